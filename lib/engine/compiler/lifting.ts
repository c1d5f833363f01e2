/** Gives the goal of findall/3 and the like a predicate of its own, which is planned once and can be compiled. */
import {
  compound,
  Compound,
  compoundOf,
  functor,
  hasFunctor,
  isCompound,
  Var,
  type Term,
} from '../../terms/types.ts';
import { termVariables } from '../../terms/walk.ts';
import { anonymousPredicate } from '../database/anonymous.ts';
import type { Clause } from '../database/clause.ts';
import { build, type Environment } from '../database/template.ts';
import { conjunction, isControl, isWholeBody, planOf } from '../interpreter/body.ts';
import { LIFTED, LiftedGoal } from '../interpreter/interpreter.ts';
import type { Link } from '../database/link.ts';
import type { Module } from '../database/modules.ts';
import { goalsBetween } from './analysis.ts';
import { COMPARISONS } from './arithmetic.ts';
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
const PLANNED = new Set(['once/1', 'ignore/1', 'forall/2']);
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

/** Whether the argument is a goal that is planned as part of the call, or lifted in its turn. */
function isInnerGoal(link: Link, args: readonly Term[], position: number): boolean {
  const { name, arity } = link.functor;
  if (isControl(link.functor) || PLANNED.has(`${name}/${arity}`)) return true;
  if (name === ':' || name === '^') return position === 1;
  return hasLiftable(link, args) && position === goalPosition(link);
}

/** The goal with a variable for each compound that it passes on. `data` takes their definitions. */
function withoutData(goal: Term, module: Module, data: Term[]): Term {
  if (!(goal instanceof Compound)) return goal;
  const { functor: principal, args } = goal;
  if (principal.name === 'is' || COMPARISONS.has(principal.name)) return goal;
  const link = module.link(principal);
  const parts = args.map((part, position) => {
    if (!isCompound(part)) return part;
    if (isInnerGoal(link, args, position)) return withoutData(part, module, data);
    const variable = new Var();
    data.push(compound('=', variable, part));
    return variable;
  });
  return compoundOf(principal, parts);
}

/**
 * The body of a clause that stands for a called goal. That has one of each of its terms however
 * often a part of it is retried, as nb_setarg/3 can show, so the body builds them first.
 */
export function bodyForCalled(goal: Term, module: Module): Term {
  const data: Term[] = [];
  const rest = withoutData(goal, module, data);
  return conjunction([...data, rest]);
}

function liftedGoal(goal: Term, module: Module): Term {
  if (hasFunctor(goal, '^', 2)) return compound('^', goal.first, liftedGoal(goal.second, module));
  const variables = termVariables(goal);
  if (variables.length > MOST_VARIABLES) return goal;
  const head = compoundOf(functor('<meta-call>', variables.length), variables);
  const link = anonymousPredicate(module, head.functor, [
    { head, body: bodyForCalled(goal, module) },
  ]);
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
