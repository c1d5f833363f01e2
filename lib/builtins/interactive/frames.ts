/** Looking at frames and choice points. A frame is named by its depth in the stack, and the top is 0. */
import { goalArgs, goalFunctor } from '../../engine/database/clause.ts';
import { det } from '../../engine/machine/builtin.ts';
import { ClauseFrames } from '../../engine/machine/clause-frames.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { goalTerm } from '../../interactive/debugger/call.ts';
import { mustBeInteger, mustBeNonNegative } from '../../terms/checks.ts';
import { domainError, existenceError, indicator, instantiationError } from '../../terms/errors.ts';
import { list } from '../../terms/lists.ts';
import { arg, compound, functor, hasFunctor, Var, type Term } from '../../terms/types.ts';
import { choiceType, hasAlternatives } from './choice-points.ts';

const TOP_GOAL = functor('$c_call_prolog', 0);

/** What SWI-Prolog too gives for an argument that a frame no longer has. */
const lost = (): Term => '<garbage_collected>';

/** Passes the parts of built-ins, such as those that interpret a conjunction. */
function visible(frames: ClauseFrames): ClauseFrames {
  while (frames.clause?.predicate.builtin?.traits.isHidden === true) frames.advance();
  return frames;
}

function parentOf(frames: ClauseFrames): ClauseFrames {
  frames.advance();
  return visible(frames);
}

function mustBeFrame(m: Machine, name: Term): ClauseFrames {
  const depth = mustBeNonNegative(name);
  const frames = new ClauseFrames(m);
  while (frames.depth > depth) frames.advance();
  if (frames.depth !== depth) throw existenceError('frame', name);
  return frames;
}

function levelOf(frames: ClauseFrames): number {
  let level = 0;
  for (; frames.clause !== undefined; parentOf(frames)) level++;
  return level;
}

function indicatorOf(m: Machine, { clause }: ClauseFrames): Term {
  const { module, functor: principal } = clause?.predicate ?? {
    module: m.runtime.system,
    functor: TOP_GOAL,
  };
  return module === m.context
    ? indicator(principal)
    : compound(':', module.name, indicator(principal));
}

function goalOf(frames: ClauseFrames): Term {
  const predicate = frames.clause?.predicate;
  return predicate === undefined
    ? TOP_GOAL.symbol
    : goalTerm(predicate.functor, frames.arguments(lost), predicate);
}

function contextOf(frames: ClauseFrames): Term {
  const predicate = frames.clause?.predicate;
  if (predicate === undefined) return 'system';
  return predicate.passesContext ? (frames.context ?? lost()) : predicate.module.name;
}

/** Goes outwards to the first frame whose goal unifies with the pattern. */
function findGoal(m: Machine, frames: ClauseFrames, pattern: Term): boolean {
  const [module, goal] = m.context.strip(pattern);
  if (goal instanceof Var) throw instantiationError();
  const predicate = module.lookup(goalFunctor(goal));
  const args = list(goalArgs(goal));
  for (; frames.clause !== undefined; frames.advance()) {
    if (frames.clause.predicate !== predicate) continue;
    const actual = list(frames.arguments(lost));
    if (m.attempt(() => m.unify(args, actual))) return true;
  }
  return false;
}

/** Undefined if the frame does not have it. */
function attribute(m: Machine, frames: ClauseFrames, key: Term): Term | undefined {
  const { clause } = frames;
  if (hasFunctor(key, 'argument', 1))
    return clause && frames.arguments(lost)[Number(mustBeInteger(arg(key, 0))) - 1];
  switch (key) {
    case 'parent':
      return clause && parentOf(frames).depth;
    case 'level':
      return levelOf(frames);
    case 'top':
      return String(clause === undefined);
    case 'hidden':
      return String(clause === undefined || clause.predicate.module === m.runtime.system);
    case 'clause':
      return clause;
    case 'goal':
      return goalOf(frames);
    case 'predicate_indicator':
      return indicatorOf(m, frames);
    case 'context_module':
      return contextOf(frames);
    case 'has_alternatives':
      return String(clause !== undefined && hasAlternatives(m, frames));
    case 'pc':
      return undefined;
    default:
      throw key instanceof Var ? instantiationError() : domainError('frame_attribute', key);
  }
}

function frameAttribute(m: Machine, name: Term, key: Term, value: Term): boolean {
  const frames = mustBeFrame(m, name);
  if (key === 'parent_goal') return findGoal(m, frames, value);
  if (hasFunctor(key, 'parent_goal', 1))
    return findGoal(m, frames, value) && m.unify(key.at(0), parentOf(frames).depth);
  const found = attribute(m, frames, key);
  return found !== undefined && m.unify(value, found);
}

function choiceAttribute(m: Machine, name: Term, key: Term, value: Term): boolean {
  const height = mustBeNonNegative(name);
  if (height === 0 || height > m.height) throw existenceError('choice', name);
  if (key === 'parent') return height > 1 && m.unify(value, height - 1);
  if (key === 'type') return m.unify(value, choiceType(m, height));
  throw key instanceof Var ? instantiationError() : domainError('choice_attribute', key);
}

export const frameInspection = [
  det('prolog_current_frame', 1, (m, name) => m.unify(name, visible(new ClauseFrames(m)).depth)),
  det('prolog_frame_attribute', 3, frameAttribute),
  det('prolog_choice_attribute', 3, choiceAttribute),
];
