// Consulting a large file.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

const fact = (_, i) => `part(${i}, 'Part ${i}', kind_${i % 100}, [${i % 7}, ${(i % 1000) / 8}]).\n`;

/** 200,000 facts at scale 1. */
export default function (cwd, scale) {
  const length = 200_000 * scale;
  writeFileSync(join(cwd, 'facts.pl'), Array.from({ length }, fact).join(''));
  return {
    'consult facts': { cwd, goal: `consult('facts.pl'), part(${length - 1}, Answer, _, _)` },
  };
}
