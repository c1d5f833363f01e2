/** Taking a connection away from HTTP. */
import type { Socket } from 'node:net';
import { pendingOf, permissionError, type Channel } from '../../../lib/foreign.ts';
import type { Exchange } from './site.ts';

const NO_BYTES = new Uint8Array(0);

/** The socket, and the header lines that the handler has written for the reply. */
export function takeSocket(exchange: Exchange): [Socket, string[]] {
  const { response, fields } = exchange;
  if (response.headersSent || exchange.isFinished)
    throw permissionError('upgrade', 'http_reply', exchange, 'the reply has begun');
  exchange.isFinished = true;
  exchange.status = 101;
  exchange.limitTime(Infinity);
  exchange.releaseWorker();
  const { socket } = response.req;
  // These are the HTTP parser's.
  socket.removeAllListeners('data').removeAllListeners('end').removeAllListeners('timeout');
  const lines = [...fields.values()].flatMap(([name, values]) =>
    [values].flat().map((value) => `${name}: ${value}`),
  );
  return [socket, lines];
}

export function switchProtocol(exchange: Exchange): Channel {
  const [socket, lines] = takeSocket(exchange);
  socket.write(['HTTP/1.1 101 Switching Protocols', ...lines, '', ''].join('\r\n'), 'latin1');
  const parts = socket.iterator({ destroyOnReturn: false }) as AsyncIterator<Uint8Array, undefined>;
  return {
    read: () => pendingOf(parts.next().then(({ value }) => value ?? NO_BYTES)),
    write: (bytes) =>
      pendingOf(
        new Promise((resolve, reject) =>
          socket.write(bytes, (error) => (error ? reject(error) : resolve())),
        ),
      ),
    end: () => void socket.end(),
    close: () => socket.destroySoon(),
  };
}
