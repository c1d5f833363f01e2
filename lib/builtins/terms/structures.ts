/** Taking terms apart, building them, and changing their arguments: what the kernel declines. */
import { det, inProlog, leaf, type Builtin } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { expected, mustBeCompound, mustBeInteger, mustBeNonNegative } from '../../terms/checks.ts';
import { domainError, instantiationError, typeError } from '../../terms/errors.ts';
import { mustBeList } from '../../terms/lists.ts';
import {
  Blob,
  Compound,
  Cons,
  functor,
  functorOf,
  isAtomic,
  isCompound,
  ReservedSymbol,
  structure,
  Var,
  type Term,
} from '../../terms/types.ts';

const BYTES_PER_ARGUMENT = 48;
const MANY_ARGUMENTS = 1 << 16;

function mustBeSize(term: Term): number {
  if (typeof term === 'number' && term < 0) throw domainError('not_less_than_zero', term);
  return mustBeNonNegative(term);
}

function mustBeName(name: Term): string | ReservedSymbol {
  if (typeof name === 'string' || name instanceof ReservedSymbol) return name;
  throw expected('atom', name);
}

export function freshVariables(m: Machine, count: number): Term[] {
  if (count > MANY_ARGUMENTS) m.runtime.memory.reserve(m, count * BYTES_PER_ARGUMENT);
  const variables = new Array<Term>(count);
  for (let i = 0; i < count; i++) variables[i] = new Var();
  return variables;
}

function skeleton(m: Machine, name: Term, arity: number): Term {
  const args = freshVariables(m, arity);
  return structure(functor(mustBeName(name), arity), args);
}

function functor3(m: Machine, term: Term, name: Term, arity: Term): boolean {
  if (isCompound(term)) {
    const principal = functorOf(term);
    if (principal.arity === 0) throw domainError('compound_non_zero_arity', term);
    return m.unify(name, principal.symbol) && m.unify(arity, principal.arity);
  }
  if (!(term instanceof Var)) return m.unify(name, term) && m.unify(arity, 0);
  if (!isAtomic(name)) throw expected('atomic', name);
  if (mustBeSize(arity) === 0) return m.unify(term, name);
  if (typeof name !== 'string' && !(name instanceof ReservedSymbol)) throw typeError('atom', name);
  return m.unify(term, skeleton(m, name, arity as number));
}

function functor4(m: Machine, term: Term, name: Term, arity: Term, type: Term): boolean {
  if (term instanceof Var && type === 'compound')
    return m.unify(term, skeleton(m, name, mustBeNonNegative(arity)));
  if (term instanceof Var && arity === 0 && type instanceof Var) throw instantiationError();
  const fits =
    term instanceof Compound
      ? m.unify(name, term.functor.symbol) && m.unify(arity, term.arity)
      : functor3(m, term, name, arity);
  const kinds =
    isCompound(term) || (term instanceof Var && arity !== 0)
      ? ['compound', 'callable']
      : typeof (term instanceof Var ? name : term) === 'string'
        ? ['atom', 'callable', 'atomic']
        : ['atomic'];
  return fits && (type instanceof Var ? m.unify(type, kinds[0]!) : kinds.includes(type as string));
}

function univ(m: Machine, term: Term, parts: Term): boolean {
  if (!(term instanceof Var)) throw domainError('compound_non_zero_arity', term);
  const [name, ...args] = mustBeList(parts);
  if (name === undefined) throw domainError('non_empty_list', parts);
  if (args.length > 0) mustBeName(name);
  if (!isAtomic(name)) throw expected('atomic', name);
  return m.unify(term, name);
}

export function assign(term: Compound | Cons, position: number, value: Term): void {
  if (term instanceof Compound) term.set(position - 1, value);
  else term[position === 1 ? 'head' : 'tail'] = value;
}

/** The kernel has every case that is no error. */
function setter(name: string): Builtin {
  return det(name, 3, (_, index, given) => {
    mustBeCompound(given);
    mustBeSize(index);
    return false;
  });
}

const EACH_ARGUMENT = `
'$each_argument'(Position, Term, Value) :-
    compound_name_arity(Term, _, Arity), between(1, Arity, Each), arg(Each, Term, Found),
    Position-Value = Each-Found`;

export const structures = [
  det('functor', 3, functor3),
  det('functor', 4, functor4),
  det('=..', 2, univ),
  det('arg', 3, (_, position, term) => {
    mustBeCompound(term);
    mustBeInteger(position);
    return false;
  }),
  inProlog('$each_argument', 3, EACH_ARGUMENT, { isHidden: true }),
  det('compound_name_arity', 3, (m, term, name, arity) => {
    if (!(term instanceof Var)) throw expected('compound', term);
    return m.unify(term, skeleton(m, name, mustBeNonNegative(arity)));
  }),
  det('compound_name_arguments', 3, (_, term, name, items) => {
    if (!(term instanceof Var)) throw expected('compound', term);
    mustBeList(items);
    throw expected('atom', name);
  }),
  setter('setarg'),
  setter('nb_setarg'),
  setter('nb_linkarg'),
  leaf(
    'blob',
    2,
    (m, term, type) =>
      (typeof term === 'string' || term instanceof Blob) &&
      m.unify(type, typeof term === 'string' ? 'text' : term.type),
  ),
];
