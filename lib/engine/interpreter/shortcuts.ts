/** Unification, arithmetic and type tests straight from a clause's patterns, without building the goal. */
import { compareTerms } from '../../terms/compare.ts';
import {
  deref,
  isAtomic,
  isCompound,
  isInteger,
  isNumber,
  isVar,
  type Functor,
  type Numeric,
  type Term,
} from '../../terms/types.ts';
import { compareNumbers, evaluate } from '../arithmetic/evaluate.ts';
import { FUNCTIONS } from '../arithmetic/functions.ts';
import type { Machine } from '../machine/machine.ts';
import {
  instanceOf,
  SLOT,
  SMALL_INTEGER,
  STRUCTURE,
  unifyPattern,
  type Pattern,
} from './pattern.ts';
import type { Environment } from '../database/template.ts';

export interface Shortcut {
  /** A test binds nothing that existed before it. */
  readonly isTest: boolean;
  run(m: Machine, first: Pattern, env: Environment): boolean;
}

function valueOf(m: Machine, pattern: Pattern, env: Environment): Numeric {
  const { kind, first } = pattern;
  if (kind === SMALL_INTEGER) return pattern.template as number;
  const apply = kind === STRUCTURE && pattern.number === 2 && FUNCTIONS.get(pattern.functor!);
  if (apply && !m.runtime.hasFloatModes)
    return apply(m, valueOf(m, first!, env), valueOf(m, first!.next!, env));
  const term = instanceOf(pattern, env);
  return typeof term === 'number' ? term : evaluate(m, term);
}

function unification(m: Machine, left: Pattern, env: Environment): boolean {
  const right = left.next!;
  // The side that is known is the term, and the other the pattern, which may need no building.
  const known = left.kind === SLOT ? env[left.number] : undefined;
  return known === undefined
    ? unifyPattern(m, left, instanceOf(right, env), env)
    : unifyPattern(m, right, known, env);
}

function evaluation(m: Machine, result: Pattern, env: Environment): boolean {
  return unifyPattern(m, result, valueOf(m, result.next!, env), env);
}

function comparison(ifLess: boolean, ifEqual: boolean, ifGreater: boolean): Shortcut {
  return {
    isTest: true,
    run(m, left, env) {
      const order = compareNumbers(valueOf(m, left, env), valueOf(m, left.next!, env));
      return order < 0
        ? ifLess
        : order > 0
          ? ifGreater
          : order === 0
            ? ifEqual
            : ifLess && ifGreater;
    },
  };
}

function identity(isWanted: boolean): Shortcut {
  return {
    isTest: true,
    run: (_, left, env) =>
      (compareTerms(instanceOf(left, env), instanceOf(left.next!, env)) === 0) === isWanted,
  };
}

function typeTest(holds: (term: Term) => boolean): Shortcut {
  return { isTest: true, run: (_, pattern, env) => holds(deref(instanceOf(pattern, env))) };
}

/** No program can redefine these. */
const BY_ARITY = [
  undefined,
  new Map([
    ['var', typeTest(isVar)],
    ['nonvar', typeTest((term) => !isVar(term))],
    ['atom', typeTest((term) => typeof term === 'string')],
    ['integer', typeTest(isInteger)],
    ['number', typeTest(isNumber)],
    ['atomic', typeTest(isAtomic)],
    ['compound', typeTest(isCompound)],
  ]),
  new Map([
    ['=', { isTest: false, run: unification }],
    ['is', { isTest: false, run: evaluation }],
    ['==', identity(true)],
    ['\\==', identity(false)],
    ['<', comparison(true, false, false)],
    ['=<', comparison(true, true, false)],
    ['>', comparison(false, false, true)],
    ['>=', comparison(false, true, true)],
    ['=:=', comparison(false, true, false)],
    ['=\\=', comparison(true, false, true)],
  ]),
];

export function shortcutFor({ name, arity }: Functor): Shortcut | undefined {
  return arity <= 2 ? BY_ARITY[arity]?.get(name) : undefined;
}
