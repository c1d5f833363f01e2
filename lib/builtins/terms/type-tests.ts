import { det } from '../../engine/machine/builtin.ts';
import { isList } from '../../terms/lists.ts';
import {
  Float,
  isAtomic,
  isCallable,
  isCompound,
  isInteger,
  isNumber,
  isVar,
  Rational,
  Str,
  type Term,
} from '../../terms/types.ts';
import { isGround } from '../../terms/walk.ts';

const TESTS: Record<string, (term: Term) => boolean> = {
  var: isVar,
  nonvar: (term) => !isVar(term),
  atom: (term) => typeof term === 'string',
  number: isNumber,
  integer: isInteger,
  float: (term) => term instanceof Float,
  rational: (term) => isInteger(term) || term instanceof Rational,
  string: (term) => term instanceof Str,
  atomic: isAtomic,
  compound: isCompound,
  callable: isCallable,
  is_list: isList,
  ground: isGround,
};

export const typeTests = Object.entries(TESTS).map(([name, test]) =>
  det(name, 1, (_, term) => test(term), { pure: true }),
);
