/** Calling term_expansion/2,4 and goal_expansion/2,4. */
import type { Clause } from '../engine/database/clause.ts';
import type { Predicate } from '../engine/database/predicate.ts';
import type { Module } from '../engine/database/modules.ts';
import type { Machine } from '../engine/machine/machine.ts';
import { solve, type Task } from '../engine/machine/task.ts';
import { listItems } from '../terms/lists.ts';
import {
  arg,
  compound,
  compoundOf,
  deref,
  functor,
  functorOf,
  hasFunctor,
  isCompound,
  Var,
  type Compound,
  type Functor,
  type Term,
} from '../terms/types.ts';
import { currentLoad, isSystemFile } from './sources.ts';

/** The form of a hook with positions, then the plain one. */
type Hooks = readonly [Functor, Functor];

export const TERM_HOOKS: Hooks = [functor('term_expansion', 4), functor('term_expansion', 2)];
export const GOAL_HOOKS: Hooks = [functor('goal_expansion', 4), functor('goal_expansion', 2)];

/** A term, and its subterm_positions term where that is known. */
export interface Placed {
  readonly term: Term;
  readonly layout?: Term | undefined;
  /** True if it is known to hold neither `./2` nor `:/2`. */
  readonly isPlain?: boolean | undefined;
}

/** A hook that has clauses, and the module that it is called in. */
export interface Hook {
  readonly module: Module;
  readonly predicate: Predicate;
}

/** The hooks that hold in a module, in the order in which they are tried. */
export function hooksIn(module: Module, kinds: Hooks, found: Hook[] = []): Hook[] {
  for (let i = 0; i < kinds.length; i++) {
    const predicate = module.link(kinds[i]!).local;
    if (predicate !== undefined && predicate.clauses.size > 0 && !isAmong(found, module, predicate))
      found.push({ module, predicate });
  }
  const { bases } = module;
  for (let i = 0; i < bases.length; i++) hooksIn(bases[i]!, kinds, found);
  return found;
}

function isAmong(hooks: readonly Hook[], module: Module, predicate: Predicate): boolean {
  return hooks.some((hook) => hook.module === module && hook.predicate === predicate);
}

const POSITION_HOOKS: Hooks = [TERM_HOOKS[0], GOAL_HOOKS[0]];

export function wantsLayout(module: Module): boolean {
  return hooksIn(module, POSITION_HOOKS).length > 0;
}

/** What tells terms apart at a glance; `ANY` for a variable, and for what is too rare to matter. */
type Subject = Functor | string | typeof ANY;
const ANY = 0;
const EVERY_SUBJECT = new Set<Subject>([ANY]);

function subjectOf(term: Term): Subject {
  return isCompound(term) ? functorOf(term) : typeof term === 'string' ? term : ANY;
}

const clauseSubjects = new WeakMap<Clause, Subject>();
const hookSubjects = new WeakMap<Predicate['clauses'], { version: number; all: Set<Subject> }>();

function subjectOfClause(clause: Clause): Subject {
  let subject = clauseSubjects.get(clause);
  if (subject === undefined)
    clauseSubjects.set(clause, (subject = subjectOf(arg(clause.head([]) as Compound, 0))));
  return subject;
}

/** Most hooks name the few terms that they are for. */
function subjectsOf({ predicate }: Hook): ReadonlySet<Subject> {
  const clauses = predicate.clauses.visible;
  let known = hookSubjects.get(clauses);
  if (known?.version !== clauses.version) {
    known = { version: clauses.version, all: new Set(clauses.held().map(subjectOfClause)) };
    hookSubjects.set(clauses, known);
  }
  const isOrdinary =
    predicate.wrapper === undefined && predicate.meta === undefined && !predicate.isSingleSided;
  return isOrdinary ? known.all : EVERY_SUBJECT;
}

export function isForEveryTerm(hook: Hook): boolean {
  return subjectsOf(hook).has(ANY);
}

/** False if a call of the hook is sure to fail. */
function mayApply(hook: Hook, term: Term): boolean {
  const subjects = subjectsOf(hook);
  return subjects.has(ANY) || subjects.has(subjectOf(term));
}

export function anyMayApply(hooks: readonly Hook[], term: Term): boolean {
  for (let i = 0; i < hooks.length; i++) if (mayApply(hooks[i]!, term)) return true;
  return false;
}

export function argumentLayout(layout: Term | undefined, index: number): Term | undefined {
  let inner = layout && deref(layout);
  while (hasFunctor(inner, 'parentheses_term_position', 3)) inner = arg(inner, 2);
  return hasFunctor(inner, 'term_position', 5) ? listItems(arg(inner, 4))?.[index] : undefined;
}

/** Our own libraries are spared the clauses that a program adds to a hook. */
function* callForLibrary(m: Machine, { module, predicate }: Hook, goal: Compound): Task<boolean> {
  const clauses = predicate.visibleClauses(m);
  const own = clauses.filter((clause) => isSystemFile(clause.origin?.file));
  if (own.length === clauses.length) return yield* solve(goal, module);
  for (const clause of own) {
    const env: Term[] = [];
    const call = compound(',', compound('=', goal, clause.head(env)), clause.body(env));
    if (yield* solve(call, module)) return true;
  }
  return false;
}

/** What a hook makes of a term, if anything. */
export function* applyHook(
  m: Machine,
  hook: Hook,
  { term, layout }: Placed,
): Task<Placed | undefined> {
  if (!mayApply(hook, term)) return undefined;
  const { functor: principal } = hook.predicate;
  const result = new Var();
  const moved = principal.arity === 2 ? undefined : new Var();
  const args = moved === undefined ? [term, result] : [term, layout ?? new Var(), result, moved];
  const goal = compoundOf(principal, args);
  const call = currentLoad(m)?.isSystem ? callForLibrary(m, hook, goal) : solve(goal, hook.module);
  return (yield* call) ? { term: deref(result), layout: moved } : undefined;
}
