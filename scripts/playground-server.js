// Serves the playground, and the browser build under /hornbeam/, to this computer alone.
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';

const root = join(import.meta.dirname, '..');
const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.pl': 'text/plain',
};

/** Gives the listening server. `policy` is its Content-Security-Policy. */
export async function servePlayground(
  port,
  policy = "default-src 'self' data:; script-src 'self' 'wasm-unsafe-eval'",
) {
  const server = createServer((request, response) => {
    // Parsing as a URL resolves any `..`.
    const path =
      URL.parse(request.url, 'http://localhost')?.pathname.replace(/\/$/, '/index.html') ?? '';
    const file = path.startsWith('/hornbeam/')
      ? join(root, 'dist/browser', path.slice('/hornbeam'.length))
      : join(root, 'playground', path);
    const headers = {
      'content-type': `${TYPES[extname(file)]}; charset=utf-8`,
      'content-security-policy': policy,
    };
    readFile(file).then(
      (body) => response.writeHead(200, headers).end(body),
      () => response.writeHead(404).end('Not found'),
    );
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return server;
}
