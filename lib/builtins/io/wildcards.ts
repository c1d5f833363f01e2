/** Wildcard patterns, and the files that match them. */
import { det } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { withSlashes } from '../../platform/paths.ts';
import { compareText } from '../../terms/compare.ts';
import { syntaxError } from '../../terms/errors.ts';
import { list } from '../../terms/lists.ts';
import { Options } from '../../terms/options.ts';
import { mustBeText } from '../../terms/text.ts';
import { NIL, type Term } from '../../terms/types.ts';
import { mustBeFileName } from './file-name.ts';

/** A step of a pattern maps the offsets that a match may have reached to the next ones. */
type Step = (text: readonly string[], offsets: readonly number[]) => number[];

const anyText: Step = (text, [first]) =>
  first === undefined ? [] : Array.from({ length: text.length - first + 1 }, (_, i) => first + i);

function oneCharacter(test: (char: string) => boolean): Step {
  return (text, offsets) =>
    offsets.filter((at) => at < text.length && test(text[at]!)).map((at) => at + 1);
}

/** `rest` holds the unread characters of the pattern, last first. */
function characterSet(rest: string[]): Step {
  const next = (): string => {
    const char = rest.pop();
    if (char === undefined) throw syntaxError("Unmatched '['");
    return char;
  };
  const ranges: [string, string][] = [];
  for (let char = next(); char !== ']'; char = next()) {
    const low = char === '\\' ? next() : char;
    const isRange = rest.at(-1) === '-' && rest.at(-2) !== ']';
    if (isRange) rest.pop();
    ranges.push([low, isRange ? next() : low]);
  }
  return oneCharacter((char) =>
    ranges.some(([low, high]) => compareText(low, char) <= 0 && compareText(char, high) <= 0),
  );
}

function alternatives(rest: string[]): Step {
  const branches: Step[] = [];
  for (let separator: string | undefined = ','; separator !== '}'; separator = rest.pop()) {
    if (separator === undefined) throw syntaxError("Unmatched '{'");
    branches.push(sequence(rest, ',}'));
  }
  return (text, offsets) =>
    [...new Set(branches.flatMap((branch) => branch(text, offsets)))].sort((a, b) => a - b);
}

function sequence(rest: string[], terminators: string): Step {
  const steps: Step[] = [];
  while (rest.length > 0 && !terminators.includes(rest.at(-1)!)) {
    const char = rest.pop()!;
    if (char === '*') steps.push(anyText);
    else if (char === '?') steps.push(oneCharacter(() => true));
    else if (char === '[') steps.push(characterSet(rest));
    else if (char === '{') steps.push(alternatives(rest));
    else {
      const literal = char === '\\' ? (rest.pop() ?? char) : char;
      steps.push(oneCharacter((other) => other === literal));
    }
  }
  return (text, offsets) => steps.reduce((reached, step) => step(text, reached), [...offsets]);
}

/** A regular expression would take exponential time on a pattern with many stars. */
function matcher(pattern: string): (name: string) => boolean {
  const step = sequence(Array.from(pattern).reverse(), '');
  return (name) => {
    const text = Array.from(name);
    return step(text, [0]).includes(text.length);
  };
}

function wildcardMatch(pattern: Term, name: Term, options: Term): boolean {
  const isExact = new Options(options).boolean('case_sensitive') ?? true;
  const folded = (term: Term): string =>
    isExact ? mustBeText(term) : mustBeText(term).toLowerCase();
  return matcher(folded(pattern))(folded(name));
}

function hasWildcard(text: string): boolean {
  return /[*?[{]/.test(text.replace(/\\./gs, ''));
}

function unescaped(text: string): string {
  return text.replace(/\\(.)/gs, '$1');
}

function matchingFiles(m: Machine, pattern: string): string[] {
  if (!hasWildcard(pattern)) return [unescaped(pattern)];
  const { host } = m.runtime;
  let prefixes = [''];
  for (const segment of pattern.replace(/\/+$/, '').split('/')) {
    const matches = hasWildcard(segment) ? matcher(segment) : undefined;
    prefixes = prefixes.flatMap((prefix) => {
      if (matches === undefined) return `${prefix}${unescaped(segment)}/`;
      const folder = prefix || '.';
      m.poll();
      if (host.status(folder)?.isDirectory !== true || !host.canAccess(folder, 'read')) return [];
      return host
        .list(folder)
        .filter((name) => (segment.startsWith('.') || !name.startsWith('.')) && matches(name))
        .map((name) => `${prefix}${name}/`);
    });
  }
  const paths = prefixes.map((prefix) => prefix.slice(0, -1));
  return paths.filter((path) => host.status(path) !== undefined).sort(compareText);
}

export const wildcards = [
  det('wildcard_match', 2, (_, pattern, name) => wildcardMatch(pattern, name, NIL)),
  det('wildcard_match', 3, (_, pattern, name, options) => wildcardMatch(pattern, name, options)),
  det('expand_file_name', 2, (m, pattern, files) => {
    const expanded = m.runtime.host.withVariables(withSlashes(mustBeFileName(pattern)));
    return m.unify(files, list(matchingFiles(m, withSlashes(expanded))));
  }),
];
