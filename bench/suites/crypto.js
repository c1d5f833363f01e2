// Password hashes, and digests of files and of short texts.
import { randomBytes } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { compare, isSelected, printTable, scratchFolder } from '../measure.js';

const setup = 'use_module(library(crypto)), crypto_data_hash(a, _, [])';

function hashFile(name, megabyte, size, options) {
  if (!isSelected(name)) return undefined;
  const cwd = scratchFolder();
  for (let i = 0; i < size; i++) appendFileSync(join(cwd, 'data'), megabyte);
  return compare(name, { cwd, setup, goal: `crypto_file_hash(data, Answer, ${options})` });
}

export default async function () {
  const noise = randomBytes(1e6);
  const text = randomBytes(750_000).toString('base64');
  printTable('Cryptography', [
    await compare('PBKDF2 at cost 17, ten times', {
      setup,
      goal: `findall(H, (between(1, 10, N), crypto_password_hash(plum, H, [cost(17), salt([N])])), Answer)`,
    }),
    await hashFile('SHA-256 of a 20 MB binary file, as octets', noise, 20, '[encoding(octet)]'),
    await hashFile('SHA-256 of a 200 MB binary file, as octets', noise, 200, '[encoding(octet)]'),
    await hashFile('SHA-256 of a 200 MB binary file, recoded', noise, 200, '[encoding(utf8)]'),
    await hashFile('SHA-256 of a 200 MB text file', text, 200, '[]'),
    await compare('SHA-256 of 200,000 short atoms', {
      setup: `${setup}, length(L, 200000)`,
      goal: 'assertz((next(_, A, B) :- crypto_data_hash(A, B, []))), foldl(next, L, a, Answer)',
    }),
  ]);
}
