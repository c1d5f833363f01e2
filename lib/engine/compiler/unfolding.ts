/** Puts the bodies of small predicates in place of their calls, so that they can be part of a guard. */
import {
  compound,
  Compound,
  compoundOf,
  hasFunctor,
  isCallable,
  isCompound,
  type Term,
} from '../../terms/types.ts';
import { conjunction, conjuncts, isControl } from '../interpreter/body.ts';
import { Clause, goalArgs, goalFunctor, NEVER } from '../database/clause.ts';
import { planOf } from '../interpreter/interpreter.ts';
import type { Link } from '../database/link.ts';
import type { Module } from '../database/modules.ts';
import type { Predicate } from '../database/predicate.ts';
import { build, Slot, type Environment } from '../database/template.ts';
import { goalsBetween, hasMoreCompoundsThan } from './analysis.ts';
import { inlineForLink } from './inline.ts';
import { hasLiftable, lifted } from './lifting.ts';
import type { Unit } from './unit.ts';

const MOST_CLAUSES = 3;
const LARGEST_BODY = 24;
const LARGEST_ARGUMENT = 4;
/** How many levels of calls are unfolded, and how many calls in one clause. */
const DEPTH = 2;
const MOST_CALLS = 6;

export class Unfolder {
  private readonly unit: Unit;
  private allowance = 0;

  constructor(unit: Unit) {
    this.unit = unit;
  }

  /** An equivalent clause, which is in no predicate's store, or else the clause itself. */
  unfolded(clause: Clause): Clause {
    const { rule, predicate } = clause;
    if (rule === undefined || rule.guard !== undefined) return clause;
    const original = planOf(clause, rule);
    const calls = [...goalsBetween(original.entry)].filter(({ link }) => link !== undefined);
    const unfolds =
      calls.some(({ link }) => this.leafAt(link!, DEPTH) !== undefined) &&
      this.unit.assumesNoAttributes();
    if (!unfolds && !calls.some(({ link, args }) => hasLiftable(link!, args))) return clause;
    const env: Environment = [];
    const { module } = predicate;
    const head = clause.head(env);
    this.allowance = unfolds ? MOST_CALLS : 0;
    const body = this.rewritten(build(rule.body, env), rule.module);
    const result = new Clause(predicate, {
      module,
      head,
      guard: undefined,
      body,
      bodyModule: rule.module,
    });
    result.rule!.plan = { ...planOf(result, result.rule!), profile: original.profile };
    return result;
  }

  /** The predicate that the link leads to, if it is small and calls only what needs no frame. */
  private leafAt(link: Link, depth: number): Predicate | undefined {
    const target = link.resolve();
    if (depth === 0 || target === undefined || !isPlain(target)) return undefined;
    for (let cell = target.clauses.first; cell !== null; cell = cell.next) {
      const { rule, args, died } = cell.clause;
      if (died !== NEVER || args.some((term) => hasMoreCompoundsThan(term, LARGEST_ARGUMENT)))
        return undefined;
      if (rule !== undefined && hasMoreCompoundsThan(rule.body, LARGEST_BODY)) return undefined;
      const goals = conjuncts(rule?.body ?? 'true');
      const cuts = goals.filter((goal) => goal === '!').length;
      if (cuts > 1 || (cuts === 0 && cell.next !== null)) return undefined;
      const module = rule?.module ?? target.module;
      if (!goals.every((goal) => goal === '!' || this.isSimple(goal, module, depth)))
        return undefined;
    }
    return target;
  }

  private isSimple(goal: Term, module: Module, depth: number): boolean {
    if (goal === 'true' || goal === 'fail') return true;
    if (goal === '!' || goal === '$' || !isCallable(goal)) return false;
    const principal = goalFunctor(goal);
    if (isControl(principal))
      return goalArgs(goal).every((part) => this.isSimple(part, module, depth));
    const link = module.link(principal);
    const kind = inlineForLink(this.unit, link)?.kind;
    return kind === undefined ? this.leafAt(link, depth - 1) !== undefined : kind !== 'effect';
  }

  private rewritten(goal: Term, module: Module): Term {
    if (!isCallable(goal) || goal === '!') return goal;
    const principal = goalFunctor(goal);
    if (goal instanceof Compound && isControl(principal))
      return compoundOf(
        principal,
        goal.args.map((part) => this.rewritten(part, module)),
      );
    const link = module.link(principal);
    if (goal instanceof Compound && hasLiftable(link, goal.args)) {
      link.addDependant(this.unit.owner);
      return lifted(link, goal);
    }
    const leaf = this.leafAt(link, DEPTH);
    if (leaf === undefined || --this.allowance < 0) return goal;
    link.addDependant(this.unit.owner);
    leaf.isUnfolded = true;
    const cases: Term[] = [];
    for (let cell = leaf.clauses.first; cell !== null; cell = cell.next)
      cases.push(this.applied(cell.clause, goalArgs(goal), module));
    const whole = cases.reduceRight((rest, first) => compound(';', first, rest));
    // A bare if-then on the left of a disjunction would turn that into an if-then-else.
    return hasFunctor(whole, '->', 2) || hasFunctor(whole, '*->', 2)
      ? compound(',', whole, 'true')
      : whole;
  }

  /** The clause as a goal for these arguments. Its cut becomes `->`. */
  private applied({ args: patterns, rule }: Clause, args: readonly Term[], caller: Module): Term {
    const env: Environment = [];
    const goals: Term[] = [];
    patterns.forEach((pattern, i) => {
      const value = args[i]!;
      const isNew = pattern instanceof Slot && env[pattern.index] === undefined;
      if (isNew && !isCompound(value)) env[pattern.index] = value;
      else goals.push(compound('=', value, build(pattern, env)));
    });
    let commit = -1;
    for (const template of conjuncts(rule?.body ?? 'true')) {
      if (template === '!') commit = goals.length;
      if (template === '!' || template === 'true') continue;
      const goal = this.rewritten(build(template, env), rule!.module);
      goals.push(rule!.module === caller ? goal : compound(':', rule!.module.name, goal));
    }
    return commit < 0
      ? conjunction(goals)
      : compound('->', conjunction(goals.slice(0, commit)), conjunction(goals.slice(commit)));
  }
}

function isPlain(predicate: Predicate): boolean {
  const { builtin, meta, wrapper, isDynamic, isTransparent, isSingleSided, clauses } = predicate;
  return (
    (builtin ?? meta ?? wrapper) === undefined &&
    !(isDynamic || isTransparent || isSingleSided) &&
    clauses.size > 0 &&
    clauses.size <= MOST_CLAUSES
  );
}
