/** The tools that message texts are written with. */
import type { Machine } from '../../engine/machine/machine.ts';
import { termText } from '../../syntax/writer.ts';
import { Compound, deref, type Term } from '../../terms/types.ts';

/**
 * Texts by `name/arity`. In a text, `$1` is the first argument as writeq/1 shows it, and `%1` as
 * write/1 does. A function that returns undefined does not know the term.
 */
export type Wordings = Record<
  string,
  string | ((m: Machine, ...args: Term[]) => string | undefined)
>;

export function show(m: Pick<Machine, 'runtime'>, term: Term, quoted = true): string {
  return termText(term, { operators: m.runtime.user.operators, quoted, numberVars: true });
}

export function word(m: Machine, wordings: Wordings, term: Term): string | undefined {
  if (typeof term !== 'string' && !(term instanceof Compound)) return undefined;
  const [name, args] =
    typeof term === 'string' ? [term, []] : [term.functor.name, term.args.map(deref)];
  const wording = wordings[`${name}/${args.length}`];
  if (typeof wording !== 'string') return wording?.(m, ...args);
  return wording.replace(/([$%])(\d)/g, (_, style, index) =>
    show(m, args[Number(index) - 1]!, style === '$'),
  );
}

/** `1 file`, `2 files`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
