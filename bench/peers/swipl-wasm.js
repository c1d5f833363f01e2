// Gives swipl-wasm a command line: `swipl-wasm.js FOLDER VARIABLES ARGUMENT...`. It sees the files
// under FOLDER, and the environment variables that are given in JSON.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import start from 'swipl-wasm/dist/swipl-node.js';

const [root, variables, ...words] = process.argv.slice(2);

/**
 * It has a file system of its own, in memory. A folder of the host is copied there when it is first
 * looked into, so a job pays only for what it reads. What the job writes stays in memory.
 */
function mirror(FS, path) {
  if (!FS.analyzePath(path).exists) FS.mkdir(path);
  const folder = FS.lookupPath(path).node;
  const operations = folder.node_ops;
  const fill = () => {
    folder.node_ops = operations;
    for (const name of readdirSync(path)) {
      const entry = join(path, name);
      const status = statSync(entry, { throwIfNoEntry: false });
      if (status?.isDirectory()) mirror(FS, entry);
      else if (status?.isFile()) {
        FS.writeFile(entry, readFileSync(entry));
        FS.utime(entry, status.atimeMs, status.mtimeMs);
      }
    }
  };
  folder.node_ops = {
    ...operations,
    lookup(parent, name) {
      fill();
      return FS.lookupNode(parent, name);
    },
    readdir(node) {
      fill();
      return operations.readdir(node);
    },
  };
}

const settings = Object.entries(JSON.parse(variables)).map(
  ([name, value]) => `:- setenv(${JSON.stringify(name)}, ${JSON.stringify(value)}).\n`,
);

const options = {
  arguments: ['-f', '/environment.pl', ...words],
  preRun: [
    ({ FS }) => {
      FS.writeFile('/environment.pl', settings.join(''));
      FS.mkdirTree(root);
      mirror(FS, root);
      FS.chdir(process.cwd());
    },
  ],
};

try {
  await start(options);
} catch (error) {
  // This is how halt/1 ends, once it has set the exit code.
  if (error.name !== 'ExitStatus') throw error;
}
