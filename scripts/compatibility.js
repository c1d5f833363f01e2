// Rewrites the lists at the end of docs/compatibility.md from the code. Build first.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Prolog } from '../dist/index.js';

export const PAGE = join(import.meta.dirname, '../docs/compatibility.md');
const SOURCES = join(import.meta.dirname, '../prolog');
const MARK = '<!-- The rest is written by scripts/compatibility.js. -->';
const WIDTH = 100;
/** Modules that only serve other libraries. */
const INTERNAL = /^(data|persistency|validate|semweb\/support)\/|^http\/http_(body|transport)$/;

const byText = (a, b) => (a < b ? -1 : Number(a > b));

function modulesIn(folder) {
  return readdirSync(join(SOURCES, folder), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.pl'))
    .map((file) => ({
      name: file.slice(0, -3).replaceAll('\\', '/'),
      module: /^:- module\('?([^,']+)/m.exec(
        readFileSync(join(SOURCES, folder, file), 'utf8'),
      )?.[1],
    }))
    .filter(({ module }) => module !== undefined);
}

function block(words) {
  const lines = [''];
  for (const word of words.toSorted(byText)) {
    if (lines.at(-1).length + word.length >= WIDTH) lines.push('');
    lines.push(`${lines.pop()} ${word}`.trim());
  }
  return ['```text', ...lines, '```'].join('\n');
}

/** `name/1,2` for each name that the goal gives with an arity. */
function indicators(prolog, goal, inputs) {
  const arities = new Map();
  for (const { Name, Arity } of prolog.all(
    `${goal}, functor(_Head, _Name, Arity), format(atom(Name), '~w', [_Name])`,
    inputs,
  ))
    if (!/^\$./.test(Name)) arities.set(Name, new Set(arities.get(Name)).add(Arity));
  return [...arities].map(([name, all]) => `${name}/${[...all].sort((a, b) => a - b).join()}`);
}

/** The page as it should be. */
export function currentPage() {
  const prolog = new Prolog();
  const boot = modulesIn('boot');
  for (const { name } of boot)
    prolog.once('use_module(File, [])', { File: `/$hornbeam/boot/${name}.pl` });
  const predicates = indicators(
    prolog,
    `( current_predicate(_, system:_Head), \\+ predicate_property(system:_Head, imported_from(_))
     ; member(_Module, Boot), module_property(_Module, exports(_Exports)),
       member(_N/_A, _Exports), functor(_Head, _N, _A) )`,
    { Boot: boot.map(({ module }) => module) },
  );
  return [
    readFileSync(PAGE, 'utf8').split(MARK)[0] + MARK,
    '## Built-in predicates',
    block(predicates),
    '## Arithmetic functions',
    block(indicators(prolog, 'current_arithmetic_function(_Head)')),
    '## Libraries',
    `${block(modulesIn('library').flatMap(({ name }) => (INTERNAL.test(name) ? [] : [name])))}\n`,
  ].join('\n\n');
}

if (process.argv[1] === import.meta.filename) writeFileSync(PAGE, currentPage());
