/** Global variables and flags. */
import { evaluate } from '../../engine/arithmetic/evaluate.ts';
import { det, eachOf, nondet } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { instanceState, machineState } from '../../engine/machine/runtime.ts';
import { expected, mustBeAtom } from '../../terms/checks.ts';
import { lastingCopy } from '../../terms/copy.ts';
import { existenceError } from '../../terms/errors.ts';
import {
  compound,
  deref,
  functor,
  functorOf,
  isCompound,
  Var,
  type Term,
} from '../../terms/types.ts';
import { areVariants } from './variables.ts';

const EXCEPTION_HOOK = functor('exception', 3);

const backtrackable = machineState(() => new Map<string, Term | undefined>());
const flagValues = instanceState(() => new Map<Term, Term>());

function lookUp(m: Machine, name: string): Term | undefined {
  const { globals } = m.scope;
  m.evaluation?.notePersonal();
  const own = backtrackable(m).get(name) ?? globals.getOwn(name);
  if (own !== undefined) return own;
  const left = globals.get(name);
  if (typeof left !== 'object') return left;
  // The query may bind the variables of what an earlier one left, or change its arguments.
  const copy = lastingCopy(left);
  return globals.setCopy(name, copy, () => areVariants(left, copy));
}

function getValue(m: Machine, key: Term, result: Term): boolean {
  const name = mustBeAtom(key);
  let value = lookUp(m, name);
  const { user } = m.runtime;
  if (
    value === undefined &&
    user.lookup(EXCEPTION_HOOK)?.clauses.size &&
    m.once(compound('exception', 'undefined_global_variable', name, 'retry'), user)
  )
    value = lookUp(m, name);
  if (value === undefined) throw existenceError('variable', name);
  return m.unify(result, value);
}

function setLasting(m: Machine, key: Term, value: Term): boolean {
  const own = backtrackable(m);
  const name = mustBeAtom(key);
  if (own.size > 0) own.delete(name);
  m.scope.globals.set(name, value);
  return true;
}

function flagKey(key: Term): Term {
  if (isCompound(key)) return functorOf(key).symbol;
  if (typeof key === 'string' || typeof key === 'number') return key;
  throw expected('key', key);
}

function setFlag(m: Machine, key: Term, given: Term): boolean {
  const value = deref(given);
  flagValues(m).set(flagKey(key), typeof value === 'string' ? value : evaluate(m, value));
  return true;
}

export const globals = [
  det('nb_setval', 2, (m, key, value) => setLasting(m, key, lastingCopy(value))),
  det('nb_linkval', 2, setLasting),
  det('b_setval', 2, (m, key, value) => {
    const [own, name] = [backtrackable(m), mustBeAtom(key)];
    const before = own.get(name);
    m.onBacktrack({ undo: () => void own.set(name, before) });
    own.set(name, value);
    return true;
  }),
  det('nb_getval', 2, getValue),
  det('b_getval', 2, getValue),
  nondet('nb_current', 2, (m, key, value) => {
    const names =
      key instanceof Var
        ? [
            ...new Set([
              ...m.scope.globals.entries().map(([name]) => name),
              ...backtrackable(m).keys(),
            ]),
          ]
        : typeof key === 'string'
          ? [key]
          : [];
    return eachOf(
      names.filter((name) => lookUp(m, name) !== undefined),
      (name) => m.unify(key, name) && m.unify(value, lookUp(m, name)!),
    );
  }),
  det('nb_delete', 1, (m, key) => {
    backtrackable(m).delete(mustBeAtom(key));
    m.scope.globals.set(mustBeAtom(key), undefined);
    return true;
  }),
  det(
    'flag',
    3,
    (m, key, old, value) =>
      m.unify(old, flagValues(m).get(flagKey(key)) ?? 0) && setFlag(m, key, value),
  ),
  det('get_flag', 2, (m, key, value) => m.unify(value, flagValues(m).get(flagKey(key)) ?? 0)),
  det('set_flag', 2, setFlag),
  nondet('current_flag', 1, (m, key) =>
    eachOf([...flagValues(m).keys()], (each) => m.unify(key, each)),
  ),
];
