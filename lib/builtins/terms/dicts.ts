/** Dicts. Their functional notation is evaluated by ./3, in the boot file for dicts. */
import {
  control,
  det,
  eachOf,
  inKernel,
  nondet,
  offer,
  type Builtin,
  type Solutions,
} from '../../engine/machine/builtin.ts';
import { callGoal } from '../../engine/machine/calls.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { expected } from '../../terms/checks.ts';
import { compareTerms } from '../../terms/compare.ts';
import { dict, dictEntries, type DictKey } from '../../terms/dicts.ts';
import { formalError, typeError, type Thrown } from '../../terms/errors.ts';
import { list, mustBeList } from '../../terms/lists.ts';
import {
  arg,
  compound,
  Compound,
  compoundOf,
  Cons,
  deref,
  DICT,
  functor,
  isDict,
  NIL,
  Var,
  type Term,
} from '../../terms/types.ts';

const FEW_KEYS = 16;

function mustBeDict(term: Term): Compound {
  if (isDict(term)) return term;
  throw expected('dict', term);
}

function mustBeKey(term: Term): DictKey {
  if (typeof term === 'string' || typeof term === 'number') return term;
  throw expected('dict-key', term);
}

function missingKey(key: Term, source: Term): Thrown {
  return formalError(compound('existence_error', 'key', key, source));
}

/** The index of the key's value; if it is absent, the complement of where that would go. */
function indexOf(source: Compound, key: DictKey): number {
  let low = 0;
  let high = source.arity >> 1;
  // Keys are seldom absent, and equality is far quicker to test than order.
  if (high <= FEW_KEYS)
    for (let i = 0; i < high; i++) if (source.at(2 * i + 2) === key) return 2 * i + 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    const order = compareTerms(source.at(2 * middle + 2), key);
    if (order === 0) return 2 * middle + 1;
    if (order < 0) low = middle + 1;
    else high = middle;
  }
  return ~(2 * low + 1);
}

function valueOf(source: Compound, key: DictKey): Term | undefined {
  const index = indexOf(source, key);
  return index < 0 ? undefined : source.at(index);
}

function dictOf(args: Term[]): Compound {
  return compoundOf(functor(DICT, args.length), args);
}

function withValue(source: Compound, key: DictKey, value: Term): Compound {
  const index = indexOf(source, key);
  return dictOf(
    index < 0 ? source.args.toSpliced(~index, 0, value, key) : source.args.with(index, value),
  );
}

/** Puts the entries of `changes` into `source`, or takes their keys out. Both are in order already. */
function changed(tag: Term, source: Compound, changes: Compound, isAdding: boolean): Compound {
  const args = [tag];
  let from = 1;
  for (let i = 1; i < changes.arity; i += 2) {
    const key = arg(changes, i + 1) as DictKey;
    const index = indexOf(source, key);
    for (const end = index < 0 ? ~index : index; from < end; from++) args.push(source.at(from));
    if (index >= 0) from += 2;
    if (isAdding) args.push(changes.at(i), key);
  }
  for (; from < source.arity; from++) args.push(source.at(from));
  return dictOf(args);
}

function pairEntries(pairs: Term): [DictKey, Term][] {
  if (isDict(pairs)) return dictEntries(pairs);
  return mustBeList(pairs).map((pair) => {
    if (!(pair instanceof Compound)) throw expected('pair', pair);
    if (pair.arity === 1) return [pair.functor.name, pair.at(0)];
    if (pair.arity !== 2 || !['-', '=', ':'].includes(pair.functor.name))
      throw typeError('pair', pair);
    return [mustBeKey(arg(pair, 0)), pair.at(1)];
  });
}

/** A dict, or one made of a list of pairs. */
function asDict(term: Term): Compound {
  return term instanceof Cons || term === NIL
    ? dict(new Var(), pairEntries(term))
    : mustBeDict(term);
}

function getDict(m: Machine, key: Term, given: Term, value: Term): Solutions | boolean {
  const source = mustBeDict(given);
  if (key instanceof Var)
    return eachOf(
      dictEntries(source),
      ([name, found]) => m.unify(key, name) && m.unify(value, found),
    );
  const found = valueOf(source, mustBeKey(key));
  return found !== undefined && m.unify(value, found);
}

/** Unifies the tags, and the values of the first dict's keys. A key that the second lacks may be allowed. */
function overlay(m: Machine, part: Compound, whole: Compound, allowsMissing: boolean): boolean {
  return (
    m.unify(part.at(0), whole.at(0)) &&
    dictEntries(part).every(([key, value]) => {
      const found = valueOf(whole, key);
      return found === undefined ? allowsMissing : m.unify(value, found);
    })
  );
}

function setter(name: string, assigner: string): Builtin {
  return control(name, 3, (m, k, key, source, value) => {
    const index = indexOf(mustBeDict(source), mustBeKey(key));
    if (index < 0) throw missingKey(key, source);
    return callGoal(m, compound(assigner, index + 1, source, value), m.runtime.system, k);
  });
}

export const dicts = [
  inKernel('is_dict', 1),
  det('is_dict', 2, (m, term, tag) => isDict(term) && m.unify(tag, term.at(0))),
  nondet('get_dict', 3, getDict),
  det('get_dict_ex', 3, (m, key, source, value) => {
    const found = valueOf(mustBeDict(source), mustBeKey(key));
    if (found === undefined) throw missingKey(key, source);
    return m.unify(value, found);
  }),
  det('get_dict', 5, (m, key, given, old, result, value) => {
    const source = asDict(given);
    const found = valueOf(source, mustBeKey(key));
    return (
      found !== undefined &&
      m.unify(old, found) &&
      m.unify(result, withValue(source, key as DictKey, value))
    );
  }),
  det('put_dict', 4, (m, key, source, value, result) =>
    m.unify(result, withValue(asDict(source), mustBeKey(key), value)),
  ),
  det('put_dict', 3, (m, added, given, result) => {
    const source = asDict(given);
    return m.unify(result, changed(source.at(0), source, asDict(added), true));
  }),
  nondet('del_dict', 4, (m, key, given, value, result) => {
    const source = asDict(given);
    const remove = (name: DictKey): boolean => {
      const index = indexOf(source, name);
      return (
        index >= 0 &&
        m.unify(value, source.at(index)) &&
        m.unify(result, dictOf(source.args.toSpliced(index, 2)))
      );
    };
    if (!(key instanceof Var)) return remove(mustBeKey(key));
    return eachOf(dictEntries(source), ([name]) => m.unify(key, name) && remove(name));
  }),
  det('dict_create', 3, (m, result, tag, pairs) =>
    m.unify(result, isDict(pairs) ? pairs : dict(tag, pairEntries(pairs))),
  ),
  det('dict_pairs', 3, (m, source, tag, pairs) => {
    if (source instanceof Var) return m.unify(source, dict(tag, pairEntries(pairs)));
    const whole = asDict(source);
    const entries = dictEntries(whole).map((entry) => compound('-', ...entry));
    return m.unify(tag, whole.at(0)) && m.unify(pairs, list(entries));
  }),
  det(':<', 2, (m, part, whole) => overlay(m, asDict(part), asDict(whole), false)),
  det('>:<', 2, (m, a, b) => overlay(m, asDict(a), asDict(b), true)),
  det('select_dict', 3, (m, given, source, rest) => {
    const [part, whole] = [asDict(given), asDict(source)];
    return overlay(m, part, whole, false) && m.unify(rest, changed(new Var(), whole, part, false));
  }),
  setter('b_set_dict', 'setarg'),
  setter('nb_set_dict', 'nb_setarg'),
  setter('nb_link_dict', 'nb_linkarg'),
  control('.', 3, (m, k, object, access, value) => {
    const [source, key] = [asDict(deref(object)), deref(access)];
    if (key instanceof Compound)
      return callGoal(m, compound('$dict_function', key, source, value), m.runtime.system, k);
    if (!(key instanceof Var) && valueOf(source, mustBeKey(key)) === undefined)
      throw missingKey(key, source);
    return offer(m, getDict(m, key, source, value), k);
  }),
];
