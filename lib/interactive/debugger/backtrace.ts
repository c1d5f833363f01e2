/** The calls that led to a place, as terms and as text. */
import { goalArgs, type Clause } from '../../engine/database/clause.ts';
import type { Predicate } from '../../engine/database/predicate.ts';
import type { ClauseFrames } from '../../engine/machine/clause-frames.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { termText } from '../../syntax/writer.ts';
import { list } from '../../terms/lists.ts';
import { compound, type Functor, type Term } from '../../terms/types.ts';
import { termVariables } from '../../terms/walk.ts';
import { clauseOf, goalTerm, isOwnCode, type Call } from './call.ts';
import { recorderOf } from './recorder.ts';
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

function entryAt(frames: ClauseFrames, clause: Clause, depth: number): Entry {
  const { predicate } = clause;
  const args = frames.arguments(() => new Omitted());
  return { depth, goal: snapshot(goalTerm(predicate.functor, args, predicate)), predicate, clause };
}

/** As `entriesFrom`, for the frames of the program's own clauses inside a call. The last has depth 1. */
function entriesOfFrames(frames: ClauseFrames, call: Call | undefined, limit: number): Entry[] {
  const entries: Entry[] = [];
  let count = 0;
  let repeats = 0;
  let predicate: Predicate | undefined;
  let endOfRecursion: ClauseFrames | undefined;
  const endRecursion = (): void => {
    if (endOfRecursion !== undefined && entries.length < limit)
      entries.push(entryAt(endOfRecursion, endOfRecursion.clause!, count));
    endOfRecursion = undefined;
    repeats = 0;
  };
  for (; frames.depth > (call?.stackDepth ?? 0); frames.advance()) {
    const clause = frames.clause!;
    const isRecorded = frames.isTraced && clause.predicate === call?.predicate;
    if (isRecorded || (clause.predicate !== predicate && !isOwnCode(clause.predicate))) continue;
    if (clause.predicate !== predicate) endRecursion();
    predicate = clause.predicate;
    count++;
    if (entries.length === limit) continue;
    if (++repeats > MOST_REPEATS) endOfRecursion = frames.copy();
    else entries.push(entryAt(frames, clause, count));
  }
  endRecursion();
  return entries.map((entry) => ({ ...entry, depth: count + 1 - entry.depth }));
}

/** The recorded calls from `innermost` outwards, after the frames of those inside it that ran unrecorded. */
export function callers(
  m: Machine,
  frames: ClauseFrames,
  innermost: Call | undefined,
  limit: number,
  callee?: Functor,
): Entry[] {
  const above = innermost?.depth ?? recorderOf(m).topDepth - 1;
  const inner = entriesOfFrames(frames, innermost, limit);
  return [
    ...inner.map((entry) => ({ ...entry, depth: entry.depth + above })),
    ...entriesFrom(innermost, limit - inner.length, callee),
  ];
}

/** `File:Line` of the clause that the entry is in, if that is in the program's source. */
function placeOf(m: Machine, entry: Entry): Term | undefined {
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

/** As library(prolog_stack) has them: a list of `frame(Depth, Place, Goal)`. */
export function entriesTerm(m: Machine, entries: readonly Entry[]): Term {
  const frameOf = (entry: Entry): Term =>
    compound('frame', entry.depth, placeOf(m, entry) ?? 'unknown', withDots(entry.goal));
  return list(entries.map(frameOf));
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
