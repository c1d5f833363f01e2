/** The calls that led to a place, as terms and as text. */
import { goalArgs, type Clause } from '../../engine/database/clause.ts';
import type { Continuation } from '../../engine/machine/frames.ts';
import { FrameWalk } from '../../engine/machine/frame-walk.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Predicate } from '../../engine/database/predicate.ts';
import { termText } from '../../syntax/writer.ts';
import { compound, type Functor, type Term } from '../../terms/types.ts';
import { termVariables } from '../../terms/walk.ts';
import { clauseOf, goalTerm, isOwnCode, TOP_DEPTH, type Call } from './call.ts';
import { Omitted, snapshot } from './snapshot.ts';

export interface Entry {
  readonly depth: number;
  readonly goal: Term;
  readonly predicate?: Predicate | undefined;
  /** What it is calling, which may tell the clause where that is not known. */
  readonly callee?: Functor | undefined;
  readonly clause?: Clause | undefined;
}

const MOST_REPEATS = 4;

/** Innermost first, without the middle of a long recursion. `callee` is what `innermost` is calling, if that is known. */
export function entriesFrom(innermost: Call | undefined, limit: number, callee?: Functor): Entry[] {
  const entries: Entry[] = [];
  let clause: Clause | undefined;
  for (let call = innermost; call !== undefined && entries.length < limit; call = call.parent) {
    const isRepetitive =
      entries.at(-MOST_REPEATS)?.predicate === call.predicate &&
      entries.at(-1)!.predicate === call.predicate;
    if (isRepetitive) call = call.outermost;
    const { depth, predicate } = call;
    if (call.isShown) entries.push({ depth, goal: snapshot(call.goal), predicate, clause, callee });
    clause =
      call.callerClause?.predicate === call.parent?.predicate ? call.callerClause : undefined;
    callee = predicate.functor;
  }
  return entries;
}

/** Where no calls are recorded: the clauses that have goals left to run. */
export function entriesOnHeap(m: Machine, k: Continuation, limit: number): Entry[] {
  const entries: Entry[] = [];
  let count = 0;
  for (const walk = new FrameWalk(m, k); !walk.isOver; walk.advance()) {
    const { clause } = walk;
    if (clause === undefined || !isOwnCode(clause.predicate) || ++count > limit) continue;
    const { predicate } = clause;
    const args = goalArgs(clause.head([]));
    const goal = snapshot(goalTerm(predicate.functor, args, predicate));
    entries.push({ depth: -count, goal, predicate, clause });
  }
  return entries.map((entry) => ({ ...entry, depth: entry.depth + count + TOP_DEPTH }));
}

/** `File:Line` of the clause that the entry is in, if that is in the program's source. */
export function placeOf(m: Machine, entry: Entry): Term | undefined {
  const { predicate, goal, callee } = entry;
  if (predicate === undefined || !isOwnCode(predicate)) return undefined;
  const args = [...goalArgs(predicate.module.strip(goal)[1])];
  const clause = entry.clause ?? clauseOf(m, predicate, args, callee);
  return clause?.origin && compound(':', clause.origin.file, clause.line);
}

/** Turns what a snapshot left out into dots. */
export function withDots(goal: Term): Term {
  for (const variable of termVariables(goal)) if (variable instanceof Omitted) variable.ref = '...';
  return goal;
}

export function entryText(m: Machine, entry: Entry): string {
  const { operators } = m.runtime.user;
  const place = placeOf(m, entry);
  const goal = termText(withDots(entry.goal), {
    operators,
    quoted: true,
    numberVars: true,
    maxDepth: 10,
  });
  const where = place === undefined ? '' : ` at ${termText(place, { operators })}`;
  return `${`[${entry.depth}]`.padStart(6)} ${goal}${where}`;
}
