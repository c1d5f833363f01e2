// What the comparisons with other programs share: a scratch folder, keys and a count of results.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Prolog } from '../../../dist/index.js';

const folder = mkdtempSync(join(tmpdir(), 'hornbeam-crypto-'));
process.chdir(folder);
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

export const prolog = new Prolog({ permissions: { read: true, write: [folder] } });
export const HELPERS = join(import.meta.dirname, 'helpers.pl');
prolog.consult(HELPERS);

export const read = (file, encoding = 'latin1') => readFileSync(file, encoding);
export const write = (file, text, encoding = 'latin1') => writeFileSync(file, text, encoding);

/** The output of a program, a character for each byte. It throws if the program fails. */
export function run(program, args, input = '') {
  const env = { ...process.env, LC_ALL: 'C.UTF-8' };
  return execFileSync(program, args, {
    input: Buffer.from(input, 'latin1'),
    env,
    stdio: 'pipe',
    encoding: 'latin1',
  });
}

export const openssl = (line, input) => run('openssl', line.split(' '), input);

export function succeeds(action) {
  try {
    return action() !== undefined;
  } catch {
    return false;
  }
}

/** Makes NAME.key, NAME.pub and a self-signed NAME.crt. */
export function makeKey(name, curve) {
  const kind = curve ? `EC -pkeyopt ec_paramgen_curve:${curve}` : 'RSA';
  openssl(`genpkey -algorithm ${kind} -out ${name}.key`);
  openssl(`pkey -in ${name}.key -pubout -out ${name}.pub`);
  openssl(`req -x509 -key ${name}.key -subj /CN=${name} -out ${name}.crt`);
}

const count = { passed: 0, failed: 0 };

export function check(about, action) {
  try {
    action();
    count.passed++;
  } catch (error) {
    count.failed++;
    console.log(`${about}: ${String(error.message).slice(0, 600)}`);
  }
}

export function report() {
  console.log(`${count.passed} passed, ${count.failed} failed`);
  process.exitCode = count.failed === 0 ? 0 : 1;
}
