/** Has the kernel go through the clauses that a head may match. */
import { CLAUSE_HEAD, NODE_NEXT } from '../../kernel/database/layout.ts';
import { FIND_STUB } from '../../kernel/machine/instructions.ts';
import { SUBJECT } from '../../kernel/memory/registers.ts';
import type { Term } from '../../terms/types.ts';
import { loadArguments } from '../machine/calls.ts';
import { RUN, type Continuation, type Step } from '../machine/frames.ts';
import type { Machine } from '../machine/machine.ts';
import { applyMode } from '../machine/mode.ts';
import type { Clause } from './clause.ts';
import type { Predicate } from './predicate.ts';

/** Goes on with `k` for each clause that was there when it began, with that in `m.found`. It unifies nothing. */
export function findClauses(
  m: Machine,
  predicate: Predicate,
  args: readonly Term[],
  k: Continuation,
): Step {
  const store = predicate.clauses.visible.address;
  // A choice point of the search saves one register more, which must hold a term.
  loadArguments(m, [...args, 0]);
  m.pushFrame(k);
  m.core.setWord(SUBJECT, store);
  m.entry = FIND_STUB;
  return RUN;
}

/** Those whose heads unify with the arguments. It binds nothing. */
export function matchingClauses(m: Machine, predicate: Predicate, args: readonly Term[]): Clause[] {
  const { core, runtime } = m;
  const store = predicate.clauses.visible;
  const found: Clause[] = [];
  const from = (node: number): number =>
    core.kernel.nextCandidate(node, runtime.generation, CLAUSE_HEAD, 1);
  loadArguments(m, args);
  applyMode(m);
  for (
    let node = from(core.kernel.startOfSearch(store.address, false));
    node !== 0;
    node = from(core.word(node + NODE_NEXT))
  ) {
    const clause = store.clauseAt(node);
    if (core.kernel.headUnifies(clause.address)) found.push(clause);
  }
  return found;
}
