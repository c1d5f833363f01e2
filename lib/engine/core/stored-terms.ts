/** Reads the terms of a stored clause as objects that belong to no machine. */
import { INTEGER_BOX } from '../../kernel/terms/names.ts';
import { BYTES_PER_CELL, noteWork } from '../../terms/meter.ts';
import { Compound, compoundOf, Cons, NIL, Var, type Term } from '../../terms/types.ts';
import type { Core } from './core.ts';

/** The variables of one instance of a clause, by their place in it. */
export type Environment = (Term | undefined)[];

/** `start` is the address of the clause. */
export function storedTerm(core: Core, root: number, start: number, env: Environment): Term {
  const { words, symbols } = core;
  const unfinished: (Compound | Cons)[] = [];
  const cells: number[] = [];
  const read = (cell: number): Term => {
    if ((cell & 3) === 0) return (env[(cell - start) >> 2] ??= new Var());
    if ((cell & 3) === 3 || ((cell & 3) === 1 && words[cell >> 2]! >>> 8 <= INTEGER_BOX >> 8))
      return core.atomicTerm(cell);
    const principal = (cell & 3) === 1 ? symbols.functorOf(words[cell >> 2]!) : undefined;
    const term =
      principal === undefined
        ? new Cons(NIL, NIL)
        : compoundOf(principal, new Array<Term>(principal.arity));
    unfinished.push(term);
    cells.push(cell >> 2);
    noteWork(BYTES_PER_CELL);
    return term;
  };
  const result = read(root);
  for (let term; (term = unfinished.pop()) !== undefined;) {
    const at = cells.pop()!;
    if (term instanceof Cons) {
      term.head = read(words[at]!);
      term.tail = read(words[at + 1]!);
    } else for (let i = 0; i < term.arity; i++) term.set(i, read(words[at + 1 + i]!));
  }
  return result;
}
