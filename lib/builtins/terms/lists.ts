/** The list predicates that are built in: length and membership. */
import { control, det, inKernel, inProlog } from '../../engine/machine/builtin.ts';
import type { Continuation, Step } from '../../engine/machine/frames.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { callLink } from '../../engine/machine/calls.ts';
import { mustBeInteger } from '../../terms/checks.ts';
import { domainError, typeError } from '../../terms/errors.ts';
import { cyclicItems, list, skipList } from '../../terms/lists.ts';
import { Cons, functor, NIL, Var, type Term } from '../../terms/types.ts';
import { freshVariables } from './structures.ts';

const FIRST_MEMBER = functor('$memberchk', 2);
const MEMBERCHK = `
'$memberchk'([Item|Rest], Wanted) :- !, ( Item = Wanted -> true ; '$memberchk'(Rest, Wanted) ).
'$memberchk'(Rest, _) :-
    nonvar(Rest), Rest \\== [], throw(error(type_error(list, Rest), context(system:memberchk/2, _)))`;

const OPEN_LENGTH = `
'$open_length'([], Length, Length).
'$open_length'([_|Tail], Length, Known) :- Next is Known + 1, '$open_length'(Tail, Length, Next)`;

function length(m: Machine, items: Term, size: Term): boolean {
  if (!(size instanceof Var) && mustBeInteger(size) < 0)
    throw domainError('not_less_than_zero', size);
  const { length: known, tail } = skipList(items);
  if (tail === NIL) return m.unify(size, known);
  if (!(tail instanceof Var)) throw typeError('list', items);
  if (tail === size) return false;
  return Number(size) >= known && m.unify(tail, list(freshVariables(m, Number(size) - known)));
}

/** For what the kernel declines: elements that wake goals, and lists that are partial, lazy or faulty. */
function memberchk(m: Machine, k: Continuation, wanted: Term, items: Term): Step {
  if (
    skipList(items).tail instanceof Cons &&
    !cyclicItems(items).some((item) => m.probe(() => m.unify(wanted, item)))
  )
    throw typeError('list', items);
  return callLink(m, m.runtime.system.link(FIRST_MEMBER), [items, wanted], k);
}

export const lists = [
  det('length', 2, length),
  inProlog('$open_length', 3, OPEN_LENGTH, { isHidden: true }),
  control('memberchk', 2, memberchk),
  inProlog('$memberchk', 2, MEMBERCHK, { isHidden: true }),
  inKernel('$skip_list', 3),
];
