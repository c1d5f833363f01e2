/** help/1 and apropos/1. */
import { autoloadIndex, sources } from '#library';
import { det } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { show } from '../../loader/messages/wording.ts';
import { instantiationError } from '../../terms/errors.ts';
import { mustBeText } from '../../terms/text.ts';
import { arg, hasFunctor, Var, type Term } from '../../terms/types.ts';
import { paint, startLine } from '../../interactive/toplevel/console.ts';
import { aboutLibrary, describes, manual, type Topic } from '../../interactive/toplevel/manual.ts';
import { callableFrom, exportsOf, nearNames } from '../../interactive/toplevel/names.ts';

const OVERVIEW = `A query ends with a full stop. At an answer, ; asks for the next and . stops.

  help(append).          Describe a predicate, or help(library(lists)).
  apropos(sort).         Find predicates by a word.
  [file].                Load file.pl; make. reloads what has changed.
  [user].                Type clauses, and end with Ctrl-D.
  listing(name).         Show the clauses of a predicate.
  trace, goal.           Step through a goal.
  time(goal).            Measure it.

Tab completes, Ctrl-R searches the history, Ctrl-C stops a query and Ctrl-D leaves.`;

function say(m: Machine, text: string): true {
  startLine(m.output);
  m.output.write(`${text}\n`);
  return true;
}

function topicText(m: Machine, { heads, text, library }: Topic): string {
  const autoloads = heads.some(({ name, arities }) => autoloadIndex.has(`${name}/${arities[1]}`));
  const source =
    library === undefined
      ? 'Built in.'
      : autoloads
        ? `In library(${library}), which loads by itself.`
        : `Needs :- use_module(library(${library})).`;
  const title = paint(m, m.output, '1', heads.map((head) => head.text).join('\n'));
  return `${title}\n${`${text}\n${source}`.trim().replace(/^(?=.)/gm, '    ')}\n`;
}

function libraryText(library: string): string | undefined {
  const path = `library/${library}.pl`;
  if (!sources.has(path)) return undefined;
  const names = exportsOf(path).map(({ name, arity }) => `${name}/${arity}`);
  const rows = names.join(' ').replace(/(.{1,74})(?: |$)/g, '    $1\n');
  return `library(${library}): ${aboutLibrary(library)}\n\n${rows}`;
}

function help(m: Machine, qualified: Term): true {
  const [, what] = m.context.strip(qualified);
  if (what instanceof Var) throw instantiationError();
  const isIndicator = hasFunctor(what, '/', 2) || hasFunctor(what, '//', 2);
  const isLibrary = hasFunctor(what, 'library', 1);
  const name = show(m, isIndicator || isLibrary ? arg(what, 0) : what, false);
  const given = isIndicator ? arg(what, 1) : undefined;
  const arity = typeof given === 'number' ? given + (hasFunctor(what, '//', 2) ? 2 : 0) : undefined;
  const found = manual().filter((topic) => !isLibrary && describes(topic, name, arity));
  if (found.length > 0) return say(m, found.map((topic) => topicText(m, topic)).join('\n'));
  const near = new Set(
    nearNames(name, undefined, callableFrom(m.context)).map((each) => each.name),
  );
  const advice = near.size > 0 ? `Did you mean ${[...near].join(', ')}?` : 'Try apropos/1.';
  return say(m, libraryText(name) ?? `No help for ${show(m, what)}. ${advice}`);
}

function apropos(m: Machine, given: Term): true {
  const word = mustBeText(given).toLowerCase();
  const has = (text: string): boolean => text.toLowerCase().includes(word);
  const [byName, byText] = [new Set<string>(), new Set<string>()];
  for (const { heads, text, library } of manual()) {
    const named = heads.filter(({ name }) => has(name));
    const summary = `${library === undefined ? '' : `(${library}) `}${text.split('\n\n')[0]}`;
    const brief = summary.replace(/\s+/g, ' ').replace(/^(.{65})..{3,}/, '$1...');
    for (const { name } of named.length === 0 && has(text) ? heads : named)
      (named.length > 0 ? byName : byText).add(`${name.padEnd(29)} ${brief}`);
  }
  const lines = [...[...byName].sort(), ...[...byText].sort()];
  return say(m, lines.join('\n') || `Nothing mentions ${word}.`);
}

export const helping = [
  det('help', 0, (m) => say(m, OVERVIEW)),
  det('help', 1, help),
  det('apropos', 1, apropos),
];
