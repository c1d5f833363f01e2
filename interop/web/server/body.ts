/** Receiving the body of a request. No handler starts before that, so a slow client ties up none. */
import type { IncomingMessage, ServerResponse } from 'node:http';
import { joinBytes } from '../../../lib/foreign.ts';

/** How long a refused client may go on sending, so that it gets to read the refusal. */
const LINGER_MS = 5000;
const LONGEST_TIMER = 2 ** 31 - 1;
/** What all the bodies that are arriving at one server may take together, if no body may be larger. */
const LARGEST_TOTAL = 2 ** 30;

const REFUSALS = {
  408: 'The request has taken too long to arrive',
  413: 'The body of the request is too large',
  500: 'The handler was stopped',
  503: 'The server cannot answer this request now',
};

export interface Intake {
  readonly maxBodySize: number;
  /** The milliseconds of silence that a client is allowed. */
  readonly timeout: number;
  /** The bytes of the bodies that are arriving. */
  arriving: number;
}

export function startTimer(action: () => void, milliseconds: number): NodeJS.Timeout {
  return setTimeout(action, Math.min(milliseconds, LONGEST_TIMER)).unref();
}

/** A reply for which no Prolog code runs. */
export function refuse(response: ServerResponse, status: keyof typeof REFUSALS): void {
  if (response.headersSent) return void response.destroy();
  const { req: request } = response;
  const text = `${REFUSALS[status]}.\n`;
  response.writeHead(status, {
    'Content-Type': 'text/plain; charset=UTF-8',
    'Content-Length': text.length,
    ...(status === 408 && { Connection: 'close' }),
  });
  response.end(text);
  if (request.complete) return;
  const timer = startTimer(() => request.socket.destroy(), LINGER_MS);
  request.on('end', () => clearTimeout(timer)).resume();
}

export function hasBody({ headers }: IncomingMessage): boolean {
  return headers['content-length'] !== undefined || headers['transfer-encoding'] !== undefined;
}

/** The body that a parser such as Express's has taken already. */
function parsedBody(request: IncomingMessage & { body?: unknown }): Uint8Array {
  const { body = '', headers } = request;
  if (body instanceof Uint8Array) return body;
  const type = headers['content-type'] ?? '';
  const fields = (): string[][] =>
    Object.entries(body!).flatMap(([name, values]) =>
      [values]
        .flat()
        .map((value: unknown) => [name, typeof value === 'string' ? value : JSON.stringify(value)]),
    );
  if (/json/i.test(type) && typeof body !== 'string')
    return new TextEncoder().encode(JSON.stringify(body));
  return new TextEncoder().encode(
    typeof body === 'string' ? body : String(new URLSearchParams(fields())),
  );
}

export function receiveBody(
  intake: Intake,
  response: ServerResponse,
  take: (body: Uint8Array) => void,
): void {
  const { req: request } = response;
  const { maxBodySize } = intake;
  if (Number(request.headers['content-length']) > maxBodySize) return refuse(response, 413);
  if (request.readableEnded) return take(parsedBody(request));
  const parts: Uint8Array[] = [];
  let size = 0;
  const stop = (status?: 408 | 413 | 503): void => {
    clearTimeout(timer);
    request.off('data', onData).off('end', onEnd).off('close', stop);
    intake.arriving -= size;
    if (status !== undefined) refuse(response, status);
  };
  const onData = (part: Uint8Array): void => {
    timer.refresh();
    parts.push(part);
    size += part.length;
    intake.arriving += part.length;
    if (size > maxBodySize) stop(413);
    else if (intake.arriving > Math.max(LARGEST_TOTAL, maxBodySize)) stop(503);
  };
  const onEnd = (): void => {
    stop();
    take(parts.length === 1 ? parts[0]! : joinBytes(parts));
  };
  const timer = startTimer(() => stop(408), intake.timeout);
  request.on('data', onData).on('end', onEnd).on('close', stop);
}
