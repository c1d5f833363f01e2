import { indicator, instantiationError, typeError } from '../../terms/errors.ts';
import { checkLimits } from '../../terms/meter.ts';
import { isChar } from '../../terms/text.ts';
import {
  Compound,
  Cons,
  deref,
  functor,
  isNumber,
  NIL,
  Str,
  Var,
  type Functor,
  type Numeric,
  type Term,
} from '../../terms/types.ts';
import { isCyclic } from '../../terms/walk.ts';
import type { Machine } from '../machine/machine.ts';
import { FUNCTIONS } from './functions.ts';
import type { ArithmeticFunction } from './numbers.ts';
import { directed, mustBeRounding } from './rounding.ts';

export { compareValues as compareNumbers } from '../../terms/compare.ts';

const MAX_DEPTH = 500;
/** Only a deeper expression can be huge by sharing its parts. */
const SHALLOW = 16;
const STEPS_PER_CHECK = 1 << 18;
export const ROUND_TOWARD = functor('roundtoward', 2);

let steps = 0;

function countStep(): void {
  if (++steps % STEPS_PER_CHECK === 0) checkLimits(0);
}

function functionFor(principal: Functor): ArithmeticFunction {
  const apply = FUNCTIONS.get(principal);
  if (apply === undefined) throw typeError('evaluable', indicator(principal));
  return apply;
}

/** The value of a dereferenced term that has no operands. */
function evaluateLeaf(m: Machine, term: Term): Numeric {
  if (isNumber(term)) return term;
  if (term instanceof Var) throw instantiationError();
  if (typeof term === 'string') return functionFor(functor(term, 0))(m);
  if (term instanceof Str) {
    // In data, "5" is not meant as the code of a character.
    if (!isChar(term.text) || m.runtime.hasDecimals) throw typeError('character', term);
    return term.text.codePointAt(0)!;
  }
  if (!(term instanceof Cons)) throw typeError('evaluable', term);
  const item = deref(term.head);
  if (deref(term.tail) !== NIL) throw typeError(NIL, term, '"x" must hold one character');
  if (typeof item === 'number' && item >= 0) return item;
  if (isChar(item)) return item.codePointAt(0)!;
  throw item instanceof Var ? instantiationError() : typeError('character', item);
}

export function evaluate(m: Machine, expression: Term, depth = 0): Numeric {
  const term = deref(expression);
  if (typeof term === 'number') return term;
  if (m.runtime.hasFloatModes && isOperation(term))
    return evaluateRounded(m, term, m.runtime.flags.get('float_rounding')!);
  if (!(term instanceof Compound)) return evaluateLeaf(m, term);
  if (depth > SHALLOW) {
    if (depth > MAX_DEPTH && term.functor !== ROUND_TOWARD) return evaluateDeep(m, term);
    countStep();
  }
  const { args } = term;
  const apply = FUNCTIONS.get(term.functor);
  if (apply === undefined) return evaluateSpecial(m, term);
  if (args.length === 2)
    return apply(m, evaluate(m, args[0]!, depth + 1), evaluate(m, args[1]!, depth + 1));
  if (args.length === 1) return apply(m, evaluate(m, args[0]!, depth + 1));
  return apply(m, ...args.map((operand) => evaluate(m, operand, depth + 1)));
}

/** roundtoward/2 is the one function whose arguments are not evaluated first. */
function evaluateSpecial(m: Machine, term: Compound): Numeric {
  if (term.functor !== ROUND_TOWARD) throw typeError('evaluable', indicator(term.functor));
  return evaluateRounded(m, term.at(0), deref(term.at(1)));
}

function isOperation(term: Term): boolean {
  return typeof term === 'string' || (term instanceof Compound && term.functor !== ROUND_TOWARD);
}

function evaluateRounded(m: Machine, expression: Term, mode: Term): Numeric {
  const target = mustBeRounding(mode);
  return evaluateDeep(m, new Compound(functor('eval', 1), expression), (principal) =>
    directed(principal, functionFor(principal), target),
  );
}

function evaluateDeep(m: Machine, root: Compound, lookUp = functionFor): Numeric {
  if (isCyclic(root)) throw typeError('expression', root, 'cyclic term');
  const open = [{ term: root, values: [] as Numeric[] }];
  for (;;) {
    const { term, values } = open.at(-1)!;
    if (values.length < term.arity) {
      const operand = deref(term.at(values.length));
      if (typeof operand === 'string') values.push(lookUp(functor(operand, 0))(m));
      else if (operand instanceof Compound && operand.functor !== ROUND_TOWARD)
        open.push({ term: operand, values: [] });
      else values.push(evaluate(m, operand));
      continue;
    }
    const value = lookUp(term.functor)(m, ...values);
    countStep();
    open.pop();
    if (open.length === 0) return value;
    open.at(-1)!.values.push(value);
  }
}
