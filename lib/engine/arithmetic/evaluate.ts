import { indicator, instantiationError, typeError } from '../../terms/errors.ts';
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
import type { Machine } from '../machine.ts';
import { FUNCTIONS } from './functions.ts';
import type { ArithmeticFunction } from './numbers.ts';

export { compareValues as compareNumbers } from '../../terms/compare.ts';

const MAX_DEPTH = 500;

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
    if (!isChar(term.text)) throw typeError('character', term);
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
  if (!(term instanceof Compound)) return evaluateLeaf(m, term);
  if (depth > MAX_DEPTH) return evaluateDeep(m, term);
  const { args } = term;
  const apply = functionFor(term.functor);
  if (args.length === 2)
    return apply(m, evaluate(m, args[0]!, depth + 1), evaluate(m, args[1]!, depth + 1));
  if (args.length === 1) return apply(m, evaluate(m, args[0]!, depth + 1));
  return apply(m, ...args.map((operand) => evaluate(m, operand, depth + 1)));
}

function evaluateDeep(m: Machine, root: Compound): Numeric {
  if (isCyclic(root)) throw typeError('expression', root, 'cyclic term');
  const open = [{ term: root, values: [] as Numeric[] }];
  for (;;) {
    const { term, values } = open.at(-1)!;
    if (values.length < term.args.length) {
      const operand = deref(term.args[values.length]!);
      if (operand instanceof Compound) open.push({ term: operand, values: [] });
      else values.push(evaluateLeaf(m, operand));
      continue;
    }
    const value = functionFor(term.functor)(m, ...values);
    open.pop();
    if (open.length === 0) return value;
    open.at(-1)!.values.push(value);
  }
}
