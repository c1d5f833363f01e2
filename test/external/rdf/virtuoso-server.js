// A Virtuoso server on loopback, in a temporary folder.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** `use` gets its HTTP port, and a function that loads Turtle into a graph. */
export async function withVirtuoso(use, { maxRows = 10_000 } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'hornbeam-virtuoso-'));
  const [sqlPort, httpPort] = [await freePort(), await freePort()];
  writeFileSync(
    join(folder, 'virtuoso.ini'),
    `[Parameters]\nServerPort = 127.0.0.1:${sqlPort}\nDisableUnixSocket = 1\nNumberOfBuffers = 2000\nDirsAllowed = .\n` +
      `[HTTPServer]\nServerPort = 127.0.0.1:${httpPort}\nServerThreads = 4\nServerRoot = ${folder}\n` +
      `[SPARQL]\nResultSetMaxRows = ${maxRows}\n`,
  );
  const server = spawn('virtuoso-t', ['+foreground', '+configfile', 'virtuoso.ini'], {
    cwd: folder,
  });
  const exited = once(server, 'close');
  let log = '';
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (text) => (log += text));
  try {
    for (let waited = 0; !log.includes('Server online'); waited++) {
      if (waited > 1200 || server.exitCode !== null)
        throw new Error(`Virtuoso did not start:\n${log}`);
      await sleep(100);
    }
    const load = async (graph, turtle) => {
      writeFileSync(join(folder, 'data.ttl'), turtle);
      const client = spawn('isql-vt', [`127.0.0.1:${sqlPort}`], {
        stdio: ['pipe', 'ignore', 'inherit'],
      });
      client.stdin.end(`DB.DBA.TTLP(file_to_string('data.ttl'), '', '${graph}');\n`);
      await once(client, 'close');
    };
    await use({ httpPort, load });
  } finally {
    server.kill('SIGKILL');
    await exited;
    rmSync(folder, { recursive: true, force: true });
  }
}
