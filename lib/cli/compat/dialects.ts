/** SWI-Prolog's libraries that emulate other Prolog systems. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sources } from '#library';

export const EMULATED_DIALECTS = 'bim commons hprolog ifprolog sicstus sicstus4 xsb yap'.split(' ');
const OF_A_DIALECT = /(^|[\\/])dialect[\\/]/;

/**
 * A dialect's library names the usual one by a relative path. This points such a path at Hornbeam's
 * own, since a copy beside it would be a second module of the same name.
 */
export function relinked(file: string, content: string): string {
  if (!OF_A_DIALECT.test(file)) return content;
  return content.replace(/'\.\.\/\.\.\/(?:clp\/)?(\w+)'/g, (path, name: string) =>
    sources.has(`library/${name}.pl`) ? `swi(library/${name})` : path,
  );
}

export function relinkCopies(folder: string, places: Iterable<string>): void {
  for (const place of places) {
    if (!OF_A_DIALECT.test(place)) continue;
    const copy = join(folder, place);
    writeFileSync(copy, relinked(place, readFileSync(copy, 'latin1')), 'latin1');
  }
}
