/** Global variables and flags. */
import { GIVEN_BACK, GLOBAL_LASTING, GLOBAL_VALUE, UNSET } from '../../kernel/terms/layout.ts';
import { evaluate } from '../../engine/arithmetic/evaluate.ts';
import { READ_AHEAD } from '../../engine/core/views.ts';
import { enter } from '../../engine/machine/calls.ts';
import { control, det, eachOf, leaf, nondet, type Builtin } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { instanceState, machineState } from '../../engine/machine/runtime.ts';
import { expected, mustBeAtom } from '../../terms/checks.ts';
import { copyTerm } from '../../terms/copy.ts';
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

const flagValues = instanceState(() => new Map<Term, Term>());

/**
 * A machine keeps the globals that it uses on its heap, where the kernel reads and sets them. It gives
 * them back to its scope when it ends, or when another wants them.
 */
class Borrowed {
  private readonly m: Machine;
  /** What the scope had for each. */
  private readonly originals = new Map<string, Term | undefined>();

  constructor(m: Machine) {
    this.m = m;
  }

  get names(): string[] {
    return [
      ...new Set([
        ...this.m.scope.lentGlobals.entries().map(([name]) => name),
        ...this.originals.keys(),
      ]),
    ];
  }

  /** The address of its structure on the heap. */
  entry(name: string): number {
    const { m, originals } = this;
    const { core, scope } = m;
    scope.lendGlobals(this);
    m.atEnd = () => scope.recallGlobals(this);
    if (originals.has(name)) return this.find(name);
    const original = scope.lentGlobals.get(name);
    originals.set(name, original);
    const value = original === undefined ? UNSET : m.cell(copyTerm(original));
    const known = this.find(name);
    if (known === 0) core.kernel.addGlobal(core.symbols.atomCell(name), value);
    else core.kernel.replaceLasting(known, value);
    return this.find(name);
  }

  value(name: string): Term | undefined {
    const cell = this.m.core.word(this.entry(name) + GLOBAL_VALUE);
    this.m.evaluation?.notePersonal();
    // Backtracking over b_setval/2 may have restored that mark.
    const value = cell === GIVEN_BACK ? this.m.core.word(this.entry(name) + GLOBAL_LASTING) : cell;
    return value === UNSET ? undefined : this.m.views.term(value, READ_AHEAD);
  }

  remove(name: string): void {
    const entry = this.entry(name);
    this.m.core.setWord(entry + GLOBAL_VALUE, UNSET);
    this.m.core.setWord(entry + GLOBAL_LASTING, UNSET);
  }

  giveBack(): void {
    const { m, originals } = this;
    const { core, scope, views } = m;
    for (const [name, original] of originals) {
      const entry = this.find(name);
      const cell = core.word(entry + GLOBAL_LASTING);
      views.catchUp();
      const value = cell === UNSET ? undefined : copyTerm(views.term(cell, READ_AHEAD));
      const isSame =
        value === original ||
        (typeof value === 'object' && original !== undefined && areVariants(value, original));
      if (!isSame) scope.lentGlobals.set(name, value);
      core.kernel.replaceLasting(entry, GIVEN_BACK);
    }
    originals.clear();
  }

  private find(name: string): number {
    const { core } = this.m;
    this.m.select();
    return core.kernel.findGlobal(core.symbols.atomCell(name));
  }
}

const borrowed = machineState((m) => new Borrowed(m));

function getValue(m: Machine, key: Term, result: Term): boolean {
  const name = mustBeAtom(key);
  let value = borrowed(m).value(name);
  const { user } = m.runtime;
  if (
    value === undefined &&
    user.lookup(EXCEPTION_HOOK)?.clauses.size &&
    m.once(compound('exception', 'undefined_global_variable', name, 'retry'), user)
  )
    value = borrowed(m).value(name);
  if (value === undefined) throw existenceError('variable', name);
  return m.unify(result, value);
}

/** The kernel declines a variable that the machine has yet to borrow. */
function setter(name: string): Builtin {
  return control(name, 2, (m, k, key, value) => {
    borrowed(m).entry(mustBeAtom(key));
    return enter(m, m.site, m.runtime.system.lookup(functor(name, 2))!, [key, value], k);
  });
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
  ...['nb_setval', 'nb_linkval', 'b_setval'].map(setter),
  det('nb_getval', 2, getValue),
  det('b_getval', 2, getValue),
  nondet('nb_current', 2, (m, key, value) => {
    const own = borrowed(m);
    m.scope.lendGlobals(own);
    const names = key instanceof Var ? own.names : typeof key === 'string' ? [key] : [];
    return eachOf(
      names.filter((name) => own.value(name) !== undefined),
      (name) => m.unify(key, name) && m.unify(value, own.value(name) ?? new Var()),
    );
  }),
  det('nb_delete', 1, (m, key) => (borrowed(m).remove(mustBeAtom(key)), true)),
  leaf(
    'flag',
    3,
    (m, key, old, value) =>
      m.unify(old, flagValues(m).get(flagKey(key)) ?? 0) && setFlag(m, key, value),
  ),
  leaf('get_flag', 2, (m, key, value) => m.unify(value, flagValues(m).get(flagKey(key)) ?? 0)),
  leaf('set_flag', 2, setFlag),
  nondet('current_flag', 1, (m, key) =>
    eachOf([...flagValues(m).keys()], (each) => m.unify(key, each)),
  ),
];
