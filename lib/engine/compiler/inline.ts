/** Goals that compiled code runs in place, without a continuation frame. */
import { DICT, isAtomic, Var, type Term } from '../../terms/types.ts';
import type { Goal } from '../interpreter/body.ts';
import type { Link } from '../database/link.ts';
import { Slot } from '../database/template.ts';
import { slotsIn } from './analysis.ts';
import { comparison, COMPARISONS, evaluation } from './arithmetic.ts';
import { defers, directCall, suitsDirectCalls } from './direct-calls.ts';
import type { Scope } from './scope.ts';
import {
  buildTerm,
  equalsAtomic,
  isUnset,
  resolved,
  unifyWith,
  unifyWithAtomic,
  type Value,
} from './terms.ts';
import type { Unit } from './unit.ts';

export interface Inline {
  /** A `test` binds nothing. An `effect` needs real choice points. */
  readonly kind: 'test' | 'unification' | 'pure' | 'effect';
  emit(scope: Scope, goal: Goal): string;
}

function resolveAll(scope: Scope, templates: readonly Term[]): [code: string, names: string[]] {
  const values = templates.map((template) => resolved(scope, template));
  return [values.map(([code]) => code).join(''), values.map(([, name]) => name)];
}

function test(condition: (names: string[], scope: Scope, goal: Goal) => string): Inline {
  return {
    kind: 'test',
    emit(scope, goal) {
      const [code, names] = resolveAll(scope, goal.args);
      return `${code}if(!(${condition(names, scope, goal)}))${scope.fail}`;
    },
  };
}

const isInteger = (x: string): string => `typeof ${x}==='number'||typeof ${x}==='bigint'`;
const isCompound = (x: string): string => `isStructure(${x})||isCons(${x})`;

export const TYPE_TESTS = new Map(
  Object.entries<(x: string) => string>({
    var: (x) => `isVar(${x})`,
    nonvar: (x) => `!(isVar(${x}))`,
    atom: (x) => `typeof ${x}==='string'`,
    integer: isInteger,
    float: (x) => `isFloat(${x})`,
    number: (x) => `${isInteger(x)}||isFloat(${x})||${x} instanceof Rational`,
    string: (x) => `${x} instanceof Str`,
    compound: isCompound,
    atomic: (x) => `typeof ${x}!=='object'||!(isVar(${x})||${isCompound(x)})`,
  }),
);

function isConstant(template: Term): boolean {
  return isAtomic(template) && !(template instanceof Slot);
}

function identity([a, b]: string[], scope: Scope, { args: [left, right] }: Goal): string {
  if (isConstant(right!)) return equalsAtomic(scope, a!, right!);
  return isConstant(left!) ? equalsAtomic(scope, b!, left!) : `identical(${a},${b})`;
}

function unification(scope: Scope, goal: Goal): string {
  const isNew = (term: Term, other: Term): boolean =>
    isUnset(scope, term) && !slotsIn([other]).includes(term.index);
  const [left, right] = goal.args as [Term, Term];
  if (isNew(left, right) && defers(scope, left as Slot, right, goal)) return '';
  if (isNew(right, left) && defers(scope, right as Slot, left, goal)) return '';
  if (isNew(left, right) || isNew(right, left)) {
    const [slot, term] = isNew(left, right) ? [left, right] : [right, left];
    const value = buildTerm(scope, term);
    return `${scope.define((slot as Slot).index)}=${value};`;
  }
  const [source, pattern] =
    right instanceof Slot || right instanceof Var ? [right, left] : [left, right];
  const name = scope.routine.temporary();
  return `${name}=${buildTerm(scope, source)};${unifyWith(scope, pattern, name)}`;
}

/** `\=` is a plain test on two atomic terms; otherwise it may have to wake goals. */
function notUnifiable(scope: Scope, goal: Goal): string {
  const [code, [a, b]] = resolveAll(scope, goal.args);
  const general = `(m.site=${scope.constant(goal.link)},!${scope.constant(goal.link!.target!.builtin!.direct)}(m,${a},${b}))`;
  return `${code}if(typeof ${a}!=='object'&&typeof ${b}!=='object'?${a}===${b}:${general})${scope.fail}`;
}

function argument(scope: Scope, goal: Goal): string {
  const [code, [index, term]] = resolveAll(scope, goal.args.slice(0, 2));
  const found = scope.routine.temporary();
  const fetch = `if(typeof ${index}!=='number'||${index}<0)${scope.bailOut(goal)}
    if(isStructure(${term}))${found}=${index}>0&&${index}<=${term}.functor.arity?${term}.at(${index}-1):undefined;
    else if(isCons(${term}))${found}=${index}===1?${term}.head:${index}===2?${term}.tail:undefined;
    else${scope.bailOut(goal)}if(${found}===undefined)${scope.fail}`;
  return code + scope.routine.exposingAll() + fetch + unifyWith(scope, goal.args[2]!, found);
}

/** functor/3 that takes a term apart into two new variables; any other use is a plain call. */
function functorOf(scope: Scope, goal: Goal): string {
  const [term, name, arity] = goal.args as [Term, Term, Term];
  if (
    isUnset(scope, term) ||
    !isUnset(scope, name) ||
    !isUnset(scope, arity) ||
    name.index === arity.index
  )
    return builtinCall(scope, goal);
  const [code, source]: Value = resolved(scope, term);
  const slow = scope.fork();
  const general = builtinCall(slow, goal) + slow.initialize([name.index, arity.index]);
  scope.mayWake = slow.mayWake;
  const parts = `${scope.define(name.index)}=${source}.functor.symbol;${scope.define(arity.index)}=${source}.functor.arity;`;
  return `${code}if(isStructure(${source})&&${source}.functor.arity>0&&${source}.functor.symbol!==${scope.constant(DICT)}){${parts}}else{${general}}`;
}

/** An expression whose sign is the standard order of two dereferenced terms. */
function order(a: string, b: string): string {
  return `typeof ${a}==='number'&&typeof ${b}==='number'?${a}-${b}:compareTerms(${a},${b})`;
}

function ordering(scope: Scope, goal: Goal): string {
  const [result, ...sides] = goal.args as [Term, Term, Term];
  if (!isUnset(scope, result) || slotsIn(sides).includes(result.index))
    return builtinCall(scope, goal);
  const [code, [a, b]] = resolveAll(scope, sides);
  const sign = scope.routine.temporary();
  const [less, equal, greater] = ['<', '=', '>'].map((atom) => scope.constant(atom));
  const compare = `${sign}=${order(a!, b!)};${sign}=${sign}<0?${less}:${sign}>0?${greater}:${equal};`;
  return code + compare + unifyWithAtomic(scope, result, sign, 'bound');
}

function builtinCall(scope: Scope, { link, args }: Goal): string {
  const [code, names] = resolveAll(scope, args);
  scope.noteBinding();
  return `${code}${scope.routine.exposingAll()}m.site=${scope.constant(link)};if(!${scope.constant(link!.target!.builtin!.direct)}(${['m', ...names].join()}))${scope.fail}`;
}

/** A built-in that could have many solutions, but has not had so far. If it does, the interpreter goes on. */
function singleSolution(scope: Scope, goal: Goal): string {
  const link = goal.link!;
  const [code, names] = resolveAll(scope, goal.args);
  const outcome = scope.routine.temporary();
  scope.noteBinding();
  const start = `${scope.constant(link.target!.builtin!.start)}(${['m', ...names].join()})`;
  return `${code}${scope.routine.exposingAll()}m.site=${scope.constant(link)};${outcome}=${start};
    if(${outcome}!==true){if(${outcome}===false)${scope.fail}${scope.enumerate(goal, outcome)}}`;
}

/** A built-in with many solutions, of which a cut keeps the first. */
function firstSolution(scope: Scope, { link, args }: Goal): string {
  const [code, names] = resolveAll(scope, args);
  scope.noteBinding();
  const start = `${scope.constant(link!.target!.builtin!.start)}(${['m', ...names].join()})`;
  return `${code}${scope.routine.exposingAll()}m.site=${scope.constant(link)};if(!firstOf(m,${start}))${scope.fail}`;
}

const INLINES = new Map<string, Inline>([
  ['=/2', { kind: 'unification', emit: unification }],
  ['\\=/2', { kind: 'pure', emit: notUnifiable }],
  ['is/2', { kind: 'pure', emit: evaluation }],
  ['arg/3', { kind: 'pure', emit: argument }],
  ['functor/3', { kind: 'pure', emit: functorOf }],
  ['compare/3', { kind: 'pure', emit: ordering }],
  ['==/2', test(identity)],
  ['\\==/2', test((...parts) => `!${identity(...parts)}`)],
  ...[...COMPARISONS.keys()].map((name): [string, Inline] => [
    `${name}/2`,
    { kind: 'test', emit: comparison },
  ]),
  ...['<', '>', '=<', '>='].map((name): [string, Inline] => [
    `@${name}/2`,
    test(([a, b]) => `(${order(a!, b!)})${COMPARISONS.get(name)}0`),
  ]),
  ...[...TYPE_TESTS].map(([name, holds]): [string, Inline] => [
    `${name}/1`,
    test(([x]) => holds(x!)),
  ]),
]);

const PURE_CALL: Inline = { kind: 'pure', emit: builtinCall };
const SINGLE_SOLUTION: Inline = { kind: 'pure', emit: singleSolution };
const FIRST_SOLUTION: Inline = { kind: 'pure', emit: firstSolution };
const DIRECT_CALL: Inline = { kind: 'pure', emit: directCall };
const EFFECT: Inline = {
  kind: 'effect',
  emit(scope, goal) {
    const code = builtinCall(scope, goal);
    scope.noteEffect();
    return code;
  },
};

/** The code of its own that a built-in has, if any. */
export function specialInline({ target, functor }: Link): Inline | undefined {
  const isSystem = target!.module === target!.module.runtime.system && functor === target!.functor;
  return isSystem ? INLINES.get(`${functor.name}/${functor.arity}`) : undefined;
}

/** How to run a call in place, if that is possible. The unit then depends on what the name means. */
function inlineForLink(unit: Unit, link: Link): Inline | undefined {
  const target = link.resolve();
  if (target !== undefined && target.builtin === undefined) return undefined;
  link.addDependant(unit.owner);
  if (target?.builtin === undefined || target.wrapper !== undefined) return undefined;
  const special = specialInline(link);
  const { direct, start, traits } = target.builtin;
  if (special !== undefined) return special;
  if (direct !== undefined) return traits.pure ? PURE_CALL : EFFECT;
  return start !== undefined && traits.pure && !link.hasEnumerated ? SINGLE_SOLUTION : undefined;
}

/** How to run the goal in place, if it calls a built-in. */
export function inlineBuiltinFor(unit: Unit, { link, next }: Goal): Inline | undefined {
  if (link === undefined) return undefined;
  const inline = inlineForLink(unit, link);
  if (inline !== undefined || link.target?.wrapper !== undefined) return inline;
  const { start, traits } = link.target?.builtin ?? {};
  // A woken goal could fail, and ask for another solution.
  return start && traits!.pure && next.isCut && unit.assumesNoAttributes()
    ? FIRST_SOLUTION
    : undefined;
}

export function inlineFor(unit: Unit, goal: Goal): Inline | undefined {
  return (
    inlineBuiltinFor(unit, goal) ?? (goal.link && suitsDirectCalls(goal) ? DIRECT_CALL : undefined)
  );
}
