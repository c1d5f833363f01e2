/** One HTTP request and its whole reply, on the standard `fetch`. */
import type { HttpExchange, HttpReply, HttpRequest } from './platform.ts';

type Head = Omit<HttpReply, 'headers' | 'body'> & {
  readonly headers: Iterable<[string, string]>;
  readonly body: ReadableStream<Uint8Array> | null;
};

/** Stands in for `fetch` when a request has its own rules of trust. */
export type Opener = (request: HttpRequest, signal: AbortSignal) => Promise<Head>;

/** A worker runs this from its source text, so it must use nothing but globals. */
export async function exchange(
  request: HttpRequest,
  controller: AbortController,
  open?: Opener,
): Promise<HttpReply> {
  const { url, method, headers, body = null, timeout, maxBytes } = request;
  const abort = (code: string): void => controller.abort(Object.assign(new Error(code), { code }));
  let timer: ReturnType<typeof setTimeout> | undefined;
  const restartTimer = (): void => {
    clearTimeout(timer);
    if (timeout < 2 ** 31) timer = setTimeout(abort, timeout, 'ETIMEDOUT');
  };
  try {
    restartTimer();
    const { signal } = controller;
    const settings = { method, headers, body, signal, redirect: 'manual' } as RequestInit;
    const reply: Head = await (request.trust && open
      ? open(request, signal)
      : fetch(url, settings));
    const parts: Uint8Array[] = [];
    let size = 0;
    for (const reader = reply.body?.getReader(); reader !== undefined;) {
      restartTimer();
      const { done, value } = await reader.read();
      if (done) break;
      size += value.length;
      if (size > maxBytes) abort('EFBIG');
      signal.throwIfAborted();
      parts.push(value);
    }
    const bytes = new Uint8Array(size);
    for (const part of parts.reverse()) bytes.set(part, (size -= part.length));
    return {
      status: reply.status,
      statusText: reply.statusText,
      headers: [...reply.headers],
      body: bytes,
      peer: reply.peer,
    };
  } catch (error) {
    // `fetch` hides the reason behind "fetch failed", and behind a list if it tried several addresses.
    const cause: unknown = controller.signal.reason ?? (error as Error).cause ?? error;
    throw cause instanceof AggregateError ? cause.errors[0] : cause;
  } finally {
    clearTimeout(timer);
  }
}

export function startExchange(request: HttpRequest, open?: Opener): HttpExchange {
  const controller = new AbortController();
  let outcome: (() => HttpReply) | undefined;
  const settled = exchange(request, controller, open).then(
    (reply) => (outcome = () => reply),
    (error: unknown) =>
      (outcome = () => {
        throw error;
      }),
  );
  return {
    settled,
    isDone: () => outcome !== undefined,
    result: () => outcome!(),
    cancel: () => controller.abort(),
  };
}
