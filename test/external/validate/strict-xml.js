// Holds the validator to its share of the W3C's XML suite: node strict-xml.js RUNNER
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

const LEAST = { 'not-wf refused': 0.99, 'valid accepted': 0.99, 'invalid reported': 0.95 };

const command = `node ${join(import.meta.dirname, '../../../dist/cli.cjs')}`;
const { stdout, stderr } = spawnSync(process.argv[2], ['--hornbeam', command, '--list'], {
  encoding: 'utf8',
});
const short = Object.entries(LEAST).filter(([kind, share]) => {
  const [, right, all] = new RegExp(`\\b${kind} (\\d+)/(\\d+)`).exec(stdout) ?? [];
  return !(right / all >= share);
});
console.log(short.length > 0 ? stdout + stderr : stdout.trimEnd().split('\n').at(-1));
console.log(`${Object.keys(LEAST).length - short.length} passed, ${short.length} failed`);
process.exitCode = short.length > 0 ? 1 : 0;
