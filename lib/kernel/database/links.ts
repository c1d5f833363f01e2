/** What a name means in a module. The host fills these in. */
import { FUNCTOR_LINKS } from '../terms/layout.ts';
import { makeLink, resolveLink } from '../host.ts';
import { setWord, word } from '../primitives.ts';
import type { i32 } from '../primitives.ts';
import { argument, deref, hasFunctor, isSymbol } from '../terms/cells.ts';
import { functorEntry } from '../terms/functors.ts';
import { DICT, QUALIFIED } from '../terms/names.ts';
import { LINK_MODULE, LINK_NEXT, LINK_PREDICATE } from './layout.ts';

const MOST_QUALIFIERS: i32 = 1000;

let innermost: i32 = 0;

export function linkFor(module: i32, principal: i32): i32 {
  const first = functorEntry(principal) + FUNCTOR_LINKS;
  let place = first;
  while (word(place) !== 0 && word(word(place) + LINK_MODULE) !== module)
    place = word(place) + LINK_NEXT;
  const link = word(place);
  if (link === 0) return makeLink(module, principal);
  if (place === first) return link;
  // Many modules may call one name, so the latest goes to the front.
  setWord(place, word(link + LINK_NEXT));
  setWord(link + LINK_NEXT, word(first));
  setWord(first, link);
  return link;
}

/** 0 if the name has no definition. */
// @inline
export function predicateOf(link: i32): i32 {
  if (word(link + LINK_PREDICATE) === 0) resolveLink(link);
  return word(link + LINK_PREDICATE);
}

/** Takes off `Module:` qualifiers. What is left is still qualified if they are cyclic, or no atoms. */
export function stripModule(qualified: i32, context: i32): i32 {
  let term = deref(qualified);
  innermost = context;
  for (let count: i32 = 0; count < MOST_QUALIFIERS && hasFunctor(term, QUALIFIED); count++) {
    const name = argument(term, 1);
    if (!isSymbol(name) || name <= DICT) break;
    innermost = name;
    term = argument(term, 2);
  }
  return term;
}

/** The module that `stripModule` last found. */
// @inline
export function strippedModule(): i32 {
  return innermost;
}
