/** State that built-ins keep for each instance or machine. */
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

/** Declares state that each instance has its own copy of, made on first use. */
export function instanceState<State>(
  create: (runtime: Runtime) => State,
): (m: { readonly runtime: Runtime }) => State {
  return (m) => stateIn(m.runtime, create);
}

/** Declares state that each machine, that is each open query, has its own copy of. */
export function machineState<State>(create: (m: Machine) => State): (m: Machine) => State {
  return (m) => stateIn(m, create);
}
