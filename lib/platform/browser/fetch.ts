/** HTTP requests on a browser's `fetch`, which takes a request's body whole. */
import { permissionError } from '../../terms/errors.ts';
import type { HttpHead, HttpRequest, Opening } from '../network.ts';
import { pendingOf } from '../pending.ts';

const NO_BYTES = new Uint8Array(0);

function headOf({ status, statusText, headers }: Response): HttpHead {
  const isDecompressed = headers.has('content-encoding');
  const kept = [...headers].filter(([name]) => !isDecompressed || name !== 'content-length');
  return { status, statusText, version: [1, 1], headers: kept };
}

export function request(
  { url, method, headers }: HttpRequest,
  mayPark: boolean,
): Opening<HttpHead> {
  if (!mayPark)
    throw permissionError(
      'open',
      'url',
      url,
      'a request from a synchronous query needs Node.js; use the asynchronous API',
    );
  const controller = new AbortController();
  const parts: Uint8Array[] = [];
  let send: () => void;
  const reply = new Promise<void>((resolve) => (send = resolve)).then(() => {
    const body = parts.length === 0 ? null : new Blob(parts as Uint8Array<ArrayBuffer>[]);
    return fetch(url, { method, headers, body, signal: controller.signal, redirect: 'manual' });
  });
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  const next = async (): Promise<Uint8Array> =>
    (await (reader ??= (await reply).body?.getReader())?.read())?.value ?? NO_BYTES;
  return {
    answer: pendingOf(reply.then(headOf)),
    read: () => pendingOf(next()),
    write: (bytes) => pendingOf(Promise.resolve(void parts.push(bytes))),
    end: () => send(),
    close: () => controller.abort(),
  };
}
