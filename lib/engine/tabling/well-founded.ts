/** Settles the conditional answers of a finished component by the well-founded semantics. */
import type { Answer, Delay, Table } from './table.ts';

export function* literals(first: Delay | null): Generator<Delay> {
  for (let delay = first; delay !== null; delay = delay.rest) yield delay;
}

/** The least set of `open` answers closed under the conditions whose other literals pass `holds`. */
function derivable(open: ReadonlySet<Answer>, holds: (literal: Delay) => boolean): Set<Answer> {
  const derived = new Set<Answer>();
  const waiting = new Map<Answer, { head: Answer; missing: number }[]>();
  for (const head of open) {
    for (const condition of head.conditions!) {
      const all = [...literals(condition)];
      const needed = all.flatMap(({ answer }) =>
        answer !== undefined && open.has(answer) ? [answer] : [],
      );
      if (!all.every((literal) => needed.includes(literal.answer!) || holds(literal))) continue;
      const rule = { head, missing: needed.length };
      if (needed.length === 0) derived.add(head);
      for (const answer of needed)
        (waiting.get(answer) ?? waiting.set(answer, []).get(answer)!).push(rule);
    }
  }
  for (const answer of derived) {
    for (const rule of waiting.get(answer) ?? []) if (--rule.missing === 0) derived.add(rule.head);
  }
  return derived;
}

function isTrue({ table, answer }: Delay): boolean {
  return answer === undefined
    ? table.answers.every(({ isDead }) => isDead)
    : answer.conditions === undefined;
}

function isPossible({ table, answer }: Delay): boolean {
  return answer === undefined ? !table.isTrue : !answer.isDead;
}

function withoutTruths(condition: Delay): Delay {
  const open = [...literals(condition)].filter((literal) => !isTrue(literal));
  return open.reduceRight<Delay | null>((rest, literal) => ({ ...literal, rest }), null)!;
}

/** Makes each conditional answer true, dead, or undefined with only the conditions still in doubt. */
export function settle(tables: Table[]): void {
  const open = new Set(
    tables.flatMap((table) => table.answers.filter((answer) => answer.conditions !== undefined)),
  );
  for (let before = Infinity; open.size > 0 && open.size < before;) {
    before = open.size;
    for (const answer of derivable(open, isTrue)) {
      answer.conditions = undefined;
      open.delete(answer);
    }
    const possible = derivable(open, isPossible);
    for (const answer of open) if (!possible.has(answer)) answer.isDead = open.delete(answer);
  }
  for (const answer of open) {
    answer.conditions = answer
      .conditions!.filter((condition) => [...literals(condition)].every(isPossible))
      .map(withoutTruths);
  }
}
