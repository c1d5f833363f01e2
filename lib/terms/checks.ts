/** Argument checks. Each takes a dereferenced term and returns its value or throws the ISO error. */
import {
  domainError,
  instantiationError,
  representationError,
  typeError,
  type Thrown,
} from './errors.ts';
import {
  Compound,
  Cons,
  isCallable,
  isCompound,
  isInteger,
  Var,
  type Integer,
  type Term,
} from './types.ts';

/** The error for a term that is not of `type`: an instantiation error if it is unbound. */
export function expected(type: Term, culprit: Term): Thrown {
  return culprit instanceof Var ? instantiationError() : typeError(type, culprit);
}

export function mustBeAtom(term: Term): string {
  if (typeof term === 'string') return term;
  throw expected('atom', term);
}

export function mustBeInteger(term: Term): Integer {
  if (isInteger(term)) return term;
  throw expected('integer', term);
}

/** An integer that a JavaScript number holds exactly. */
export function mustBeSmallInteger(term: Term): number {
  if (typeof term === 'number') return term;
  throw typeof term === 'bigint' ? representationError('int64_t') : expected('integer', term);
}

export function mustBeNonNegative(term: Term): number {
  const value = mustBeSmallInteger(term);
  if (value < 0) throw typeError('not_less_than_zero', term);
  return value;
}

/** The same, for the predicates that raise a domain error for a negative number. */
export function mustBeCount(term: Term): number {
  const count = mustBeSmallInteger(term);
  if (count < 0) throw domainError('not_less_than_zero', term);
  return count;
}

export function mustBeBoolean(term: Term): boolean {
  if (term === 'true' || term === 'on') return true;
  if (term === 'false' || term === 'off') return false;
  throw expected('bool', term);
}

export function mustBeCallable(term: Term): string | Compound | Cons {
  if (isCallable(term)) return term;
  throw expected('callable', term);
}

export function mustBeCompound(term: Term): Compound | Cons {
  if (isCompound(term)) return term;
  throw expected('compound', term);
}
