// The source stands in floors: see docs/architecture.md. Imports of types count too.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import test from 'ava';

const root = join(import.meta.dirname, '..');

/** From the top down. The folders of one floor do not import each other. */
const FLOORS = [
  ['lib/cli/'],
  ['lib/tau/', 'lib/index.ts'],
  ['lib/api/'],
  ['lib/libraries/'],
  ['interop/'],
  ['lib/engine-internals.ts'],
  ['lib/foreign.ts'],
  ['lib/builtins/'],
  ['lib/interactive/'],
  ['lib/loader/'],
  ['lib/engine/'],
  ['lib/syntax/'],
  ['lib/streams/'],
  ['lib/generated.d.ts'],
  ['lib/kernel/', 'lib/platform/'],
  ['lib/terms/'],
];

const files = ['lib', 'interop'].flatMap((folder) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((name) => /\.c?ts$/.test(name))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`),
);

const imports = files.flatMap((from) =>
  [...readFileSync(join(root, from), 'utf8').matchAll(/\b(?:from |import[ (])'(\.[^']+)'/g)].map(
    ([, path]) => ({ from, to: posix.join(posix.dirname(from), path) }),
  ),
);

const floorOf = (file) => FLOORS.findIndex((floor) => floor.some((part) => file.startsWith(part)));
const partOf = (file) => FLOORS.flat().find((part) => file.startsWith(part));
const familyOf = (file) => /^interop\/([^/]+)\//.exec(file)?.[1];

function importsThat(isWrong) {
  return imports.filter(isWrong).map(({ from, to }) => `${from} imports ${to}`);
}

test('every source file stands on a floor', (t) => {
  t.true(imports.length > files.length);
  t.deepEqual(
    files.filter((file) => floorOf(file) < 0),
    [],
  );
});

test('imports point down', (t) => {
  t.deepEqual(
    importsThat(({ from, to }) => partOf(from) !== partOf(to) && floorOf(from) >= floorOf(to)),
    [],
  );
});

test('foreign libraries see nothing below the foreign interface', (t) => {
  t.deepEqual(
    importsThat(
      ({ from, to }) => partOf(from) === 'interop/' && floorOf(to) > floorOf('lib/foreign.ts'),
    ),
    [],
  );
});

test('a family is entered by its index, and the table names each library by its own', (t) => {
  const entryFor = (from) =>
    partOf(from) === 'lib/libraries/'
      ? /^interop\/[^/]+\/[^/]+\/index\.ts$/
      : /^interop\/[^/]+\/index\.ts$/;
  t.deepEqual(
    importsThat(
      ({ from, to }) =>
        familyOf(to) !== undefined && familyOf(to) !== familyOf(from) && !entryFor(from).test(to),
    ),
    [],
  );
});

test('the markup libraries and the validator have no import cycle', (t) => {
  let left = imports.filter(({ from }) => ['markup', 'validate'].includes(familyOf(from)));
  // An import is on no cycle if nothing leads to its file, or nothing leads on from its target.
  for (let count; count !== left.length;) {
    count = left.length;
    const [sources, targets] = ['from', 'to'].map((end) => new Set(left.map((each) => each[end])));
    left = left.filter(({ from, to }) => targets.has(from) && sources.has(to));
  }
  t.deepEqual(left, []);
});

test('the engine has no loose files', (t) => {
  t.deepEqual(
    files.filter((file) => posix.dirname(file) === 'lib/engine'),
    [],
  );
});
