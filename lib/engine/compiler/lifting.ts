/** Gives the goal of findall/3 and the like a predicate of its own, which is planned once and can be compiled. */
import {
  compound,
  Compound,
  compoundOf,
  functor,
  hasFunctor,
  type Term,
} from '../../terms/types.ts';
import { termVariables } from '../../terms/walk.ts';
import { anonymousPredicate } from '../database/anonymous.ts';
import type { Clause } from '../database/clause.ts';
import { build, type Environment } from '../database/template.ts';
import { isControl, isWholeBody, planOf } from '../interpreter/body.ts';
import { LIFTED, LiftedGoal } from '../interpreter/interpreter.ts';
import type { Link } from '../database/link.ts';
import type { Module } from '../database/modules.ts';
import { goalsBetween } from './analysis.ts';
import type { Unit } from './unit.ts';

/** The position of the goal in predicates that only call it, and never show it. */
const GOAL_POSITIONS = new Map([
  ['system:call/1', 0],
  ['system:catch/3', 0],
  ['system:not/1', 0],
  ['system:findall/3', 1],
  ['system:findall/4', 1],
  ['system:bagof/3', 1],
  ['system:setof/3', 1],
  ['aggregate:aggregate_all/3', 1],
]);
const MOST_VARIABLES = 24;

function goalPosition(link: Link): number | undefined {
  const target = link.resolve();
  if (target === undefined || target.wrapper !== undefined) return undefined;
  return GOAL_POSITIONS.get(`${target.module.name}:${target.functor.name}/${target.functor.arity}`);
}

function isLiftable(goal: Term): boolean {
  if (hasFunctor(goal, '^', 2)) return isLiftable(goal.second);
  return goal instanceof Compound && isControl(goal.functor) && isWholeBody(goal);
}

/** Whether the call, whose arguments may be templates, has a goal to lift. */
function hasLiftable(link: Link, args: readonly Term[]): boolean {
  const position = args.some(isLiftable) ? goalPosition(link) : undefined;
  return position !== undefined && isLiftable(args[position]!);
}

function liftedGoal(goal: Term, module: Module): Term {
  if (hasFunctor(goal, '^', 2)) return compound('^', goal.first, liftedGoal(goal.second, module));
  const variables = termVariables(goal);
  if (variables.length > MOST_VARIABLES) return goal;
  const head = compoundOf(functor('<meta-call>', variables.length), variables);
  const link = anonymousPredicate(module, head.functor, [{ head, body: goal }]);
  return new Compound(LIFTED, new LiftedGoal(link), head);
}

function lifted(unit: Unit, goal: Term, module: Module): Term {
  if (!(goal instanceof Compound)) return goal;
  const { functor: principal, args } = goal;
  if (isControl(principal))
    return compoundOf(
      principal,
      args.map((part) => lifted(unit, part, module)),
    );
  const link = module.link(principal);
  if (!hasLiftable(link, args)) return goal;
  link.addDependant(unit.owner);
  const position = goalPosition(link)!;
  return compoundOf(principal, args.with(position, liftedGoal(args[position]!, module)));
}

/** An equivalent clause, which is in no predicate's store, or else the clause itself. */
export function withLiftedGoals(unit: Unit, clause: Clause): Clause {
  const { rule, predicate } = clause;
  if (rule === undefined || rule.guard !== undefined) return clause;
  const { entry, profile } = planOf(clause, rule);
  if (![...goalsBetween(entry)].some(({ link, args }) => link && hasLiftable(link, args)))
    return clause;
  const env: Environment = [];
  const head = clause.head(env);
  const result = clause.rewritten(
    predicate,
    head,
    lifted(unit, build(rule.body, env), rule.module),
  );
  result.rule!.plan = { ...planOf(result, result.rule!), profile };
  return result;
}
