/** The text of an answer: bindings, then the constraints that remain. */
import type { Machine } from '../../engine/machine/machine.ts';
import type { Module } from '../../engine/database/modules.ts';
import { solve, type Task } from '../../engine/machine/task.ts';
import { metaArguments } from '../../loader/functional.ts';
import { savedState } from '../../loader/images/state.ts';
import { withoutCycles } from '../../syntax/cycles.ts';
import { variableName } from '../../syntax/writer.ts';
import { compareTerms } from '../../terms/compare.ts';
import { list, mustBeList } from '../../terms/lists.ts';
import {
  arg,
  argsOf,
  AttVar,
  compound,
  Compound,
  compoundOf,
  deref,
  functor,
  hasFunctor,
  isCompound,
  Var,
  type Term,
} from '../../terms/types.ts';
import { isCyclic, someVariable, termVariables } from '../../terms/walk.ts';
import { written } from './console.ts';

export type Binding = readonly [name: string, value: Term];

/** Variables of the query that have the same value. */
interface Group {
  readonly names: string[];
  value: Term;
}

export interface Answer {
  readonly groups: Group[];
  readonly goals: Term[];
  /** How many of the goals, at the end, no binding reaches. */
  readonly pending: number;
}

const PROJECT = functor('project_attributes', 2);

function* attributedIn(m: Machine, term: Term): Task<Term[]> {
  const found = new Var();
  yield* solve(compound('term_attvars', term, found), m.runtime.system);
  return mustBeList(found);
}

function* withResidue(m: Machine, term: Term): Task<[copy: Term, goals: Term[]]> {
  const [copy, residue] = [new Var(), new Var()];
  yield* solve(compound('copy_term', term, copy, residue), m.runtime.system);
  return [copy, mustBeList(residue)];
}

function* projectAttributes(m: Machine, values: Term): Task<void> {
  const attributed = list(yield* attributedIn(m, values));
  const owners = new Set<string>();
  for (const variable of mustBeList(attributed) as AttVar[])
    for (let rest = deref(variable.attributes); rest instanceof Compound; rest = arg(rest, 2))
      owners.add(arg(rest, 0) as string);
  for (const module of [...owners].map((name) => m.runtime.module(name)))
    if (module.local(PROJECT)?.isDefined)
      yield* solve(new Compound(PROJECT, list(termVariables(values)), attributed), module);
}

/** The goal without the qualifiers that it does not need in `module`. */
function unqualified(module: Module, qualified: Term): Term {
  const [home, goal] = module.strip(qualified);
  if (!(goal instanceof Compound)) return home === module ? goal : qualified;
  const predicate = home.lookup(goal.functor);
  const isReached = (home: Module): boolean =>
    home === module || predicate === module.lookup(goal.functor);
  const meta = metaArguments(predicate ?? module.lookup(goal.functor));
  const args = goal.args.map((part, i) => {
    const [inner, rest] = meta?.[i] === 0 ? module.strip(part) : [undefined, part];
    return inner === module ? rest : part;
  });
  const plain = compoundOf(goal.functor, args);
  return isReached(home) ? plain : compound(':', home.name, plain);
}

/** The grammar rules of residual_goals/1, which give constraints that no variable holds. */
export const residueCollectors = savedState('residual goals', (): Term[] => []);

function* collectedGoals(m: Machine): Task<Term[]> {
  const goals: Term[] = [];
  for (const rule of residueCollectors(m)) {
    const found = new Var();
    if (yield* solve(compound('phrase', rule, found), m.runtime.user))
      goals.push(...mustBeList(found));
  }
  return goals;
}

export function* answerFor(
  m: Machine,
  module: Module,
  bindings: Binding[],
  unreached: Term,
): Task<Answer> {
  const showsAnonymous = m.runtime.flags.get('toplevel_print_anon') !== 'false';
  let values = list(bindings.map(([, value]) => value));
  let goals = yield* collectedGoals(m);
  let pending: Term[] = [];
  if (someVariable(list([values, unreached, ...goals]), (variable) => variable instanceof AttVar)) {
    yield* projectAttributes(m, values);
    const reached = new Set(yield* attributedIn(m, list([values, ...goals])));
    [, pending] = yield* withResidue(
      m,
      list(mustBeList(unreached).filter((each) => !reached.has(each))),
    );
    const [copy, residue] = yield* withResidue(m, list([values, ...goals]));
    const [copied, ...collected] = mustBeList(copy);
    [values, goals] = [copied!, [...collected, ...residue]];
  }
  goals = [...goals, ...pending].map((goal) => unqualified(module, goal));
  const groups: Group[] = [];
  mustBeList(values).forEach((value, i) => {
    const name = bindings[i]![0];
    const group = groups.find((other) => compareTerms(other.value, value) === 0);
    const isHidden = !showsAnonymous && name.startsWith('_');
    if (isHidden && (group !== undefined || !(value instanceof Var))) return;
    if (group === undefined) groups.push({ names: [name], value });
    else group.names.push(name);
  });
  return { groups, goals, pending: pending.length };
}

/** The variables that occur more than once, in order of appearance, and those that occur once. */
function countVariables(root: Term): Map<Var, number> {
  const counts = new Map<Var, number>();
  const visits = new Map<Term, number>();
  const stack = [root];
  while (stack.length > 0) {
    const term = deref(stack.pop()!);
    if (term instanceof Var) counts.set(term, (counts.get(term) ?? 0) + 1);
    if (!isCompound(term)) continue;
    // Two visits to a shared term tell all that more would.
    const count = visits.get(term) ?? 0;
    if (count === 2) continue;
    visits.set(term, count + 1);
    const args = argsOf(term);
    for (let i = args.length - 1; i >= 0; i--) stack.push(args[i]!);
  }
  return counts;
}

/** Names for the variables of an answer. */
class Names extends Map<Var, string> {
  private readonly taken: Set<string>;

  constructor(groups: Group[]) {
    super();
    this.taken = new Set(groups.flatMap(({ names }) => names));
    for (const { names, value } of groups) if (value instanceof Var) this.set(value, names.at(-1)!);
  }

  invent(variables: Var[], candidate: (count: number) => string): void {
    let count = 0;
    for (const variable of variables.filter((each) => !this.has(each))) {
      while (this.taken.has(candidate(count))) count++;
      this.set(variable, candidate(count++));
    }
  }
}

/** Cuts cycles at variables, named after a binding where one fits. Gives the equations of the rest. */
function breakCycles(groups: Group[], goals: Term[], names: Names): [Var, Term][] {
  const whole = list([...groups.map(({ value }) => value), ...goals]);
  if (!isCyclic(whole)) return [];
  const broken = withoutCycles(whole) as Compound;
  const parts = mustBeList(arg(broken, 0));
  const equations = new Map(
    (mustBeList(arg(broken, 1)) as Compound[]).map((each) => [arg(each, 0) as Var, arg(each, 1)]),
  );
  goals.splice(0, goals.length, ...parts.slice(groups.length));
  groups.forEach((group, i) => {
    const part = parts[i] as Var;
    group.value = equations.get(part) ?? part;
    if (equations.delete(part)) names.set(part, group.names.at(-1)!);
  });
  names.invent([...equations.keys()], (count) => `_S${count + 1}`);
  return [...equations];
}

/** One item a line, without the full stop. Empty if there is nothing to show. */
export function answerText(m: Machine, module: Module, answer: Answer): string {
  const groups = answer.groups.map((group) => ({ ...group }));
  const goals = [...answer.goals];
  const names = new Names(groups);
  const equations = breakCycles(groups, goals, names);
  const bound = groups.map(({ value }) => value).filter((value) => !(value instanceof Var));
  const whole = list([...bound, ...equations.map(([, value]) => value), ...goals]);
  const counts = someVariable(whole, () => true) ? [...countVariables(whole)] : [];
  const invents = m.runtime.flags.get('toplevel_name_variables') === 'true';
  names.invent(
    counts.filter(([, count]) => invents && count > 1).map(([variable]) => variable),
    (count) => `_${variableName(count)}`,
  );
  const naming = counts
    .filter(([variable]) => invents || names.has(variable))
    .map(([variable]) => compound('=', names.get(variable) ?? '_', variable));
  const text = (term: Term, priority: number): string => {
    const own = [
      compound('priority', priority),
      compound('module', module.name),
      compound('variable_names', list(naming)),
    ];
    const shown = written(m, term, list(own, m.runtime.flags.get('answer_write_options')));
    return typeof term === 'string' && module.operators.isOperator(term) && shown[0] !== '('
      ? `(${shown})`
      : shown;
  };
  const lines = groups.flatMap(({ names: same, value }) => {
    const sides = value instanceof Var ? same : [...same, text(value, 699)];
    const pairs = sides.slice(1).map((side, i) => `${sides[i]} = ${side}`);
    return pairs.length === 0 ? [] : [pairs.join(', ')];
  });
  const where = equations.map(([name, value]) => `    ${names.get(name)} = ${text(value, 699)}`);
  if (where.length > 0) lines.push(`${lines.pop() ?? 'true'}, % where\n${where.join(',\n')}`);
  const firstPending = goals.length - answer.pending;
  const constraints = goals.map((goal, i) => {
    const parts = conjuncts(goal).map((part) => text(part, 999));
    return (i === firstPending ? '% with pending residual goals\n' : '') + parts.join(',\n');
  });
  return [...lines, ...constraints].join(',\n');
}

function conjuncts(goal: Term): Term[] {
  return hasFunctor(goal, ',', 2) ? [arg(goal, 0), ...conjuncts(arg(goal, 1))] : [goal];
}
