/** What the kernel declines of the predicates on dicts: errors, and keys that are unbound. */
import { control, det, inKernel, inProlog, type Builtin } from '../../engine/machine/builtin.ts';
import { callGoal } from '../../engine/machine/calls.ts';
import type { Continuation, Step } from '../../engine/machine/frames.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { expected } from '../../terms/checks.ts';
import { dict, type DictKey } from '../../terms/dicts.ts';
import { formalError, typeError } from '../../terms/errors.ts';
import { listItems } from '../../terms/lists.ts';
import { arg, compound, Compound, Cons, isDict, NIL, Var, type Term } from '../../terms/types.ts';

const EACH_ENTRY = `
'$each_entry'(Key, Dict, Value) :-
    compound_name_arity(Dict, _, Arity), Count is Arity >> 1, between(1, Count, Each),
    Place is Each << 1, arg(Place, Dict, Found), Next is Place + 1, arg(Next, Dict, Name),
    Key-Value = Name-Found`;

function mustBeDict(term: Term): Compound {
  if (isDict(term)) return term;
  throw expected('dict', term);
}

function mustBeKey(term: Term): DictKey {
  if (typeof term === 'string' || typeof term === 'number') return term;
  throw expected('dict-key', term);
}

function entryOf(pair: Term, type: string): [DictKey, Term] {
  if (!(pair instanceof Compound)) throw expected(type, pair);
  if (pair.arity === 1) return [mustBeKey(pair.functor.symbol), pair.at(0)];
  if (pair.arity !== 2 || !['-', '=', ':'].includes(pair.functor.name)) throw typeError(type, pair);
  return [mustBeKey(arg(pair, 0)), pair.at(1)];
}

/** A dict, or one made of a list of pairs. */
function asDict(term: Term, pairType = 'key-value'): Compound {
  if (isDict(term)) return term;
  if (!(term instanceof Cons || term === NIL)) throw expected('dict-data', term);
  const pairs = listItems(term);
  if (pairs === undefined) throw typeError('list', term);
  return dict(
    new Var(),
    pairs.map((pair) => entryOf(pair, pairType)),
  );
}

/** For a predicate that the kernel declines only if `check` raises an error. */
function faulty(name: string, arity: number, check: (...args: Term[]) => unknown): Builtin {
  return det(name, arity, (_, ...args) => (check(...args), false));
}

function raiseMissingKey(key: Term, source: Term): never {
  mustBeDict(source);
  if (key !== NIL) mustBeKey(key);
  throw formalError(compound('existence_error', 'key', key, source));
}

function evaluate(m: Machine, k: Continuation, source: Term, access: Term, value: Term): Step {
  if (source instanceof Cons || source === NIL)
    return callGoal(m, compound('.', asDict(source), access, value), m.runtime.system, k);
  if (!(access instanceof Var)) raiseMissingKey(access, source);
  return callGoal(m, compound('get_dict', access, mustBeDict(source), value), m.runtime.system, k);
}

function deleteAny(m: Machine, k: Continuation, key: Term, given: Term, ...rest: Term[]): Step {
  const source = asDict(given);
  if (!(key instanceof Var)) mustBeKey(key);
  const choice = compound('get_dict', key, source, new Var());
  const goal = compound(',', choice, compound('del_dict', key, source, ...rest));
  return callGoal(m, goal, m.runtime.system, k);
}

export const dicts = [
  inKernel('is_dict', 1),
  inKernel('is_dict', 2),
  faulty('get_dict', 3, (key, source) => [mustBeDict(source), mustBeKey(key)]),
  inProlog('$each_entry', 3, EACH_ENTRY, { isHidden: true }),
  ...['get_dict_ex', 'b_set_dict', 'nb_set_dict', 'nb_link_dict'].map((name) =>
    faulty(name, 3, raiseMissingKey),
  ),
  faulty('get_dict', 5, (key, source) => [asDict(source), mustBeKey(key)]),
  faulty('put_dict', 4, (key, source) => [asDict(source), mustBeKey(key)]),
  faulty('put_dict', 3, (added, source) => [asDict(source), asDict(added)]),
  control('del_dict', 4, deleteAny),
  faulty('dict_create', 3, (_result, _tag, pairs) => asDict(pairs)),
  faulty('dict_pairs', 3, (source, _, pairs) =>
    source instanceof Var ? asDict(pairs, 'pair') : asDict(source),
  ),
  faulty(':<', 2, (part, whole) => [asDict(part), asDict(whole)]),
  faulty('>:<', 2, (a, b) => [asDict(a), asDict(b)]),
  faulty('select_dict', 3, (part, whole) => [asDict(part), asDict(whole)]),
  control('.', 3, evaluate),
];
