/** Tells from what the interpreter has seen whether direct code is worth writing. */
import { EXIT, type Goal } from '../interpreter/body.ts';
import type { Clause } from '../database/clause.ts';
import { callsClosure } from '../interpreter/closure-site.ts';
import type { Mode } from './direct/mode.ts';
import { PROFILED_CALLS, type Predicate } from '../database/predicate.ts';
import { goalsBetween } from './analysis.ts';
import { mayBeDirect } from './direct-calls.ts';
import { specialInline } from './inline.ts';

const FEWEST_CALLS = 50;
/** Direct code loses if more calls than one in this many suspend. */
const CALLS_PER_SUSPENSION = 8;

function leavesChoices({ choicesLeft, interpretedCalls }: Predicate): boolean {
  return (
    interpretedCalls >= FEWEST_CALLS &&
    choicesLeft * CALLS_PER_SUSPENSION > Math.min(interpretedCalls, PROFILED_CALLS)
  );
}

function suspendsAt({ link, commit, next, join }: Goal, isOnce: boolean): boolean {
  const following = join ?? next;
  const isCut = following.isCut || (isOnce && following === EXIT);
  if (link === undefined) return commit === undefined && !isCut;
  const { target } = link;
  if (target === undefined || (callsClosure(link) && link.functor.arity > 1)) return false;
  const { builtin, modes } = target;
  if (builtin !== undefined) {
    const hasOneSolution = builtin.traits.pure === true && (isCut || !link.hasEnumerated);
    return (builtin.direct ?? specialInline(link)) === undefined && !hasOneSolution;
  }
  const alike = modes.filter((mode) => mode.isOnce === isCut);
  if (alike.some((mode) => mode.hasCode)) return false;
  if (alike.some((mode) => mode.isAbandoned)) return true;
  return !mayBeDirect(target) || (!isCut && leavesChoices(target));
}

export function wouldSuspend({ predicate, isOnce }: Mode, clauses: readonly Clause[]): boolean {
  if (predicate.interpretedCalls < FEWEST_CALLS) return false;
  if (!isOnce && leavesChoices(predicate)) return true;
  let suspensions = 0;
  for (const { rule } of clauses) {
    for (const goal of goalsBetween(rule?.plan?.entry ?? EXIT))
      if (goal.calls > 0 && suspendsAt(goal, isOnce)) suspensions += goal.calls;
  }
  return suspensions * CALLS_PER_SUSPENSION > predicate.interpretedCalls;
}
