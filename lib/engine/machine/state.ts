/** State that built-ins keep for each instance, thread or machine. */
import type { Scope, Setting } from '../scheduler/scope.ts';
import type { Machine } from './machine.ts';
import type { Runtime } from './runtime.ts';

function stateIn<Owner extends { state: Map<unknown, unknown> }, State>(
  owner: Owner,
  create: (owner: Owner) => State,
): State {
  let state = owner.state.get(create) as State | undefined;
  if (state === undefined) owner.state.set(create, (state = create(owner)));
  return state;
}

/**
 * Declares state that each instance has its own copy of, made on first use. A fork copies it field by
 * field, except those that an object's method `fieldsForFork` gives new values for.
 */
export function instanceState<State>(
  create: (runtime: Runtime) => State,
): (m: { readonly runtime: Runtime }) => State {
  return (m) => stateIn(m.runtime, create);
}

const transients = new WeakSet<object>();

/** As `instanceState`, for a cache or for what is running, which a fork starts without. */
export function transientState<State>(
  create: (runtime: Runtime) => State,
): (m: { readonly runtime: Runtime }) => State {
  transients.add(create);
  return instanceState(create);
}

export function isTransient(key: unknown): boolean {
  return transients.has(key as object);
}

/** Declares state that each machine, that is each open query, has its own copy of. */
export function machineState<State>(create: (m: Machine) => State): (m: Machine) => State {
  return (m) => stateIn(m, create);
}

/** Declares state that each thread has its own copy of. A query of the host counts as a thread. */
export function threadState<State>(create: (scope: Scope) => State): (m: Machine) => State {
  return (m) => stateIn(m.fiber.machine.scope, create);
}

function haveSameItems(first: Iterable<unknown>, second: Iterable<unknown>): boolean {
  const [a, b] = [[...first].flat(), [...second].flat()];
  return a.length === b.length && a.every((item, i) => item === b[i]);
}

/**
 * As `threadState`, for a set or map that a new thread starts with a copy of, and that a query leaves to
 * those that start after its end.
 */
export function inheritedState<State extends Iterable<unknown>>(
  create: () => State,
  copy: (state: State) => State,
): (m: { readonly runtime: Runtime }) => State {
  const setting: Setting<State> = { copy };
  return ({ runtime }) => {
    const { settings } = runtime.scope;
    const own = settings.getOwn(setting);
    if (own !== undefined) return own as State;
    const left = (settings.get(setting) as State | undefined) ?? create();
    const state = copy(left);
    return settings.setCopy(setting, state, () => haveSameItems(left, state)) as State;
  };
}
