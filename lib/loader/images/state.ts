import { instanceState, type Runtime } from '../../engine/machine/runtime.ts';

type StateOf<State> = (m: { readonly runtime: Runtime }) => State;

export const savedStates = new Map<string, StateOf<object>>();

/**
 * As `instanceState`, for what a saved program keeps. It may hold terms, functors, modules and
 * predicates, in arrays, maps, sets and plain objects. The keys of a weak map or set are modules or links.
 */
export function savedState<State extends object>(
  name: string,
  create: (runtime: Runtime) => State,
): StateOf<State> {
  const stateOf = instanceState(create);
  savedStates.set(name, stateOf);
  return stateOf;
}
