import { expected } from '../../terms/checks.ts';
import { mustBeText } from '../../terms/text.ts';
import { arg, hasFunctor, isNumber, type Term } from '../../terms/types.ts';

/** The text of a file name: an atom, string or list, or segments such as `dir/file`. */
export function mustBeFileName(term: Term): string {
  if (isNumber(term)) throw expected('text', term);
  let rest = '';
  for (; hasFunctor(term, '/', 2); term = arg(term, 0))
    rest = `/${mustBeText(arg(term, 1))}${rest}`;
  return mustBeText(term) + rest;
}
