/** Declaring, inspecting and abolishing tables. */
import { control, det, eachOf, nondet, type Builtin } from '../../engine/machine/builtin.ts';
import { goalArgs, goalFunctor } from '../../engine/database/clause.ts';
import { frame, type Continuation, type Step } from '../../engine/machine/frames.ts';
import { callGoal } from '../../engine/machine/calls.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Module } from '../../engine/database/modules.ts';
import type { Predicate } from '../../engine/database/predicate.ts';
import { callTabled, evaluationOf } from '../../engine/tabling/evaluation.ts';
import { abstracted, RESTRAINTS, type Restraint } from '../../engine/tabling/restraints.ts';
import { headOf, instanceOf } from '../../engine/tabling/goals.ts';
import {
  abolishWithDependants,
  completeTable,
  completeTables,
  tablings,
  untable,
  variantsOf,
} from '../../engine/tabling/spaces.ts';
import {
  type Answer,
  type Delay,
  type Mode,
  Table,
  type Tabling,
} from '../../engine/tabling/table.ts';
import { Variants } from '../../engine/tabling/variants.ts';
import { literals } from '../../engine/tabling/well-founded.ts';
import { TrieNode } from '../../engine/tabling/variant-trie.ts';
import { mustBeFunctorIndicator } from '../../loader/indicators.ts';
import { expected, mustBeAtom, mustBeCallable, mustBeNonNegative } from '../../terms/checks.ts';
import { domainError, indicator, permissionError } from '../../terms/errors.ts';
import { list } from '../../terms/lists.ts';
import {
  arg,
  compound,
  Cons,
  deref,
  hasFunctor,
  isCompound,
  NIL,
  structure,
  Var,
  type Term,
} from '../../terms/types.ts';
import { returnTerm } from '../terms/tries.ts';

/** `subsumptive` only chooses how the same answers are found. */
const PROPERTIES = [
  'variant',
  'subsumptive',
  'incremental',
  'monotonic',
  'lazy',
  'opaque',
  'dynamic',
  'shared',
  'private',
];

function restraintOf(property: Term): [Restraint, number] | undefined {
  const name = Object.keys(RESTRAINTS).find((each) => hasFunctor(property, each, 1));
  return name === undefined
    ? undefined
    : [name as Restraint, mustBeNonNegative(goalArgs(property).map(deref)[0]!)];
}

export function parts(term: Term): Term[] {
  if (term instanceof Cons || hasFunctor(term, ',', 2))
    return goalArgs(term).flatMap((part) => parts(deref(part)));
  return term === NIL ? [] : [term];
}

function modeOf(module: Module, specifier: Term, position: number): Mode[] {
  if (specifier instanceof Var || specifier === 'index' || specifier === '+') return [];
  const kind = specifier === '-' ? 'first' : specifier;
  if (kind === 'first' || kind === 'last' || kind === 'min' || kind === 'max' || kind === 'sum')
    return [{ kind, position }];
  if (!hasFunctor(specifier, 'lattice', 1) && !hasFunctor(specifier, 'po', 1))
    throw domainError('tabled_mode', specifier);
  const [outer, named] = module.strip(specifier.at(0));
  const [home, principal] = hasFunctor(named, '/', 2)
    ? mustBeFunctorIndicator(outer, named)
    : [outer, goalFunctor(named)];
  return [
    {
      kind: specifier.functor.name as 'lattice' | 'po',
      goal: compound(':', home.name, principal.symbol),
      position,
    },
  ];
}

/** Visits the predicates of a table/1 argument, with their modes and properties. */
function eachTabled(
  context: Module,
  specification: Term,
  properties: Term[],
  visit: (predicate: Predicate, modes: Mode[], properties: Term[]) => void,
): void {
  const [module, term] = context.strip(specification);
  if (term === NIL || term instanceof Cons || hasFunctor(term, ',', 2)) {
    for (const part of parts(term)) eachTabled(module, part, properties, visit);
  } else if (hasFunctor(term, 'as', 2)) {
    const added = parts(arg(term, 1)).map((property) => {
      if (!restraintOf(property) && !PROPERTIES.includes(property as string))
        throw domainError('table_option', property);
      return property;
    });
    eachTabled(module, arg(term, 0), [...properties, ...added], visit);
  } else if (hasFunctor(term, '/', 2) || hasFunctor(term, '//', 2)) {
    const [home, principal] = mustBeFunctorIndicator(module, term);
    visit(home.own(principal), [], properties);
  } else {
    const modes = goalArgs(mustBeCallable(term)).flatMap((specifier, i) =>
      modeOf(module, deref(specifier), i),
    );
    visit(module.own(goalFunctor(term)), modes, properties);
  }
}

function declare(predicate: Predicate, modes: Mode[], properties: Term[]): void {
  const flag = (name: string): Term | undefined =>
    predicate.module.runtime.flags.get(`table_${name}`);
  const has = (property: string, opposite?: string): boolean =>
    properties.includes(property) ||
    (opposite !== undefined && !properties.includes(opposite) && flag(property) === 'true');
  const restraints = properties.map(restraintOf).filter((entry) => entry !== undefined);
  const monotonic = has('lazy') || flag('monotonic') === 'lazy' ? 'lazy' : 'monotonic';
  const tabling: Tabling = {
    predicate,
    modes,
    upkeep: has('monotonic') ? monotonic : has('incremental', 'opaque') ? 'incremental' : undefined,
    restraints: restraints.length === 0 ? undefined : Object.fromEntries(restraints),
    isShared: has('shared', 'private'),
    common: new Variants(),
    ofThreads: new Map(),
  };
  untable(predicate);
  predicate.tabling = tabling;
  predicate.properties.add('tabled');
  for (const kind of ['incremental', 'monotonic']) if (has(kind)) predicate.properties.add(kind);
  if (has('dynamic')) predicate.isDynamic = true;
  predicate.wrapper = callTabled;
  predicate.define().reconfigure();
}

export function tablingOf(m: Machine, qualified: Term): [Tabling | undefined, Term[], Module] {
  const [module, goal] = m.context.strip(qualified);
  const predicate = module.lookup(goalFunctor(goal));
  return [predicate?.tabling, [...goalArgs(goal)], module];
}

function negate(m: Machine, k: Continuation, goal: Term): Step {
  const [tabling, args] = tablingOf(m, goal);
  if (tabling === undefined)
    throw permissionError(
      'tnot',
      'non_tabled_procedure',
      indicator(goalFunctor(m.context.strip(goal)[1])),
    );
  return evaluationOf(m).enter(tabling, args, k, 'negation');
}

/** The table's goal, or its instance for an answer, as seen from `context`. */
function goalTerm(m: Machine, context: Module, table: Table, answer?: Answer): Term {
  const { predicate } = table.tabling;
  const [args, outputs] = instanceOf(table);
  answer?.unify(m, outputs);
  const isPlain = [context, m.runtime.user, m.runtime.system].some(
    (module) => module.local(predicate.functor) === predicate,
  );
  const goal = headOf(predicate, args);
  return isPlain ? goal : compound(':', predicate.module.name, goal);
}

function literalsOf(first: Delay | null): Delay[] {
  return [...literals(first)].reverse();
}

function joinTerms(operator: string, terms: Term[]): Term {
  return terms.length === 0
    ? 'true'
    : terms.reduceRight((rest, term) => compound(operator, term, rest));
}

function conditionTerm(m: Machine, context: Module, delays: Delay | null): Term {
  return joinTerms(
    ',',
    literalsOf(delays).map(({ table, answer }) =>
      answer ? goalTerm(m, context, table, answer) : compound('tnot', goalTerm(m, context, table)),
    ),
  );
}

export function mustBeTable(term: Term): Table {
  if (term instanceof Table) return term;
  throw expected('table', term);
}

/** The different ways in which an answer is undefined. */
function conditionTerms(m: Machine, context: Module, { conditions = [] }: Answer): Term[] {
  const distinct = new TrieNode();
  const bodies = conditions.map((condition) => conditionTerm(m, context, condition));
  return [...new Map(bodies.map((body) => [distinct.locate([body], []), body])).values()];
}

/** The clauses that explain why the literals are undefined. */
function residualProgram(m: Machine, context: Module, delays: Delay | null): Term {
  const reached = new Map<Answer, Table>();
  const reach = (condition: Delay | null): void => {
    for (const { table, answer } of literalsOf(condition))
      for (const each of answer ? [answer] : table.answers) reached.set(each, table);
  };
  reach(delays);
  const clauses: Term[] = [];
  for (const [answer, table] of reached) {
    answer.conditions?.forEach(reach);
    const body = joinTerms(';', conditionTerms(m, context, answer));
    clauses.push(compound(':-', goalTerm(m, context, table, answer), body));
  }
  return list(clauses);
}

function reportingDelays(name: string, describe: typeof conditionTerm): Builtin {
  return control(
    name,
    2,
    (m, k, goal, result) => {
      const evaluation = evaluationOf(m);
      const { delays: outer } = evaluation;
      const { context } = m;
      evaluation.assume(null);
      return callGoal(
        m,
        goal,
        context,
        frame(k, () => {
          const { delays } = evaluation;
          evaluation.assume(
            literalsOf(delays).reduce<Delay | null>(
              (rest, literal) => ({ ...literal, rest }),
              outer,
            ),
          );
          return m.unify(result, describe(m, context, delays)) ? k : null;
        }),
      );
    },
    { meta: [0, ':'] },
  );
}

function abolishing(
  name: string,
  arity: number,
  applies: (tabling: Tabling, argument: Term) => boolean,
): Builtin {
  return det(name, arity, (m, argument) => {
    for (const tabling of tablings(m))
      if (applies(tabling, argument)) variantsOf(m, tabling).abolish();
    return true;
  });
}

export const tabling = [
  det(
    'table',
    1,
    (m, specification) => {
      eachTabled(m.context, specification, [], declare);
      return true;
    },
    { meta: [':'] },
  ),
  det(
    'untable',
    1,
    (m, specification) => {
      eachTabled(m.context, specification, [], untable);
      return true;
    },
    { meta: [':'] },
  ),
  control('tnot', 1, negate, { meta: [0] }),
  reportingDelays('call_delays', conditionTerm),
  reportingDelays('call_residual_program', residualProgram),
  abolishing('abolish_all_tables', 0, () => true),
  abolishing('abolish_private_tables', 0, ({ isShared }) => !isShared),
  abolishing('abolish_shared_tables', 0, ({ isShared }) => isShared),
  abolishing(
    'abolish_monotonic_tables',
    0,
    ({ upkeep }) => upkeep === 'monotonic' || upkeep === 'lazy',
  ),
  abolishing('abolish_nonincremental_tables', 0, ({ upkeep }) => upkeep === undefined),
  abolishing('abolish_nonincremental_tables', 1, ({ upkeep }) => upkeep === undefined),
  det('size_abstract_term', 3, (m, size, term, result) => {
    const args = abstracted([...goalArgs(term)], mustBeNonNegative(size));
    return m.unify(result, isCompound(term) ? structure(goalFunctor(term), args) : term);
  }),
  nondet('$tbl_answer', 4, (m, table, context, result, lists) =>
    eachOf(mustBeTable(table).answers, (answer) => {
      const module = m.runtime.module(mustBeAtom(context));
      const conditions = conditionTerms(m, module, answer);
      return m.unify(result, returnTerm(answer.instantiate())) && m.unify(lists, list(conditions));
    }),
  ),
  abolishing(
    'abolish_module_tables',
    1,
    ({ predicate }, name) => predicate.module.name === mustBeAtom(name),
  ),
  det(
    'abolish_table_subgoals',
    1,
    (m, goal) => {
      const [found, args] = tablingOf(m, goal);
      const matches = ({ goal: stored }: Table): boolean => m.probe(() => stored.unify(m, args));
      abolishWithDependants(m, found ? variantsOf(m, found).all().filter(matches) : []);
      return true;
    },
    { meta: [':'] },
  ),
  nondet(
    'current_table',
    2,
    (m, qualified, handle) => {
      const [module, goal] = m.context.strip(qualified);
      if (goal instanceof Var) {
        const tables = completeTables(m).filter(
          (table) => table.tabling.predicate.module === module,
        );
        return eachOf(
          tables,
          (table) => m.unify(goal, goalTerm(m, module, table)) && m.unify(handle, table),
        );
      }
      const [found, args] = tablingOf(m, qualified);
      const table = found && completeTable(m, variantsOf(m, found).locate(m, found, args));
      return table !== undefined && m.unify(handle, table);
    },
    { meta: [':', '-'] },
  ),
];
