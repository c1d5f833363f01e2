/** What happens when a call reaches no predicate. */
import { autoloadIndex } from '#library';
import { callLink } from '../engine/interpreter.ts';
import type { Machine } from '../engine/machine.ts';
import type { Module } from '../engine/modules.ts';
import type { Caller } from '../engine/runtime.ts';
import { runTask, type Task } from '../engine/task.ts';
import { HOME } from '../platform/host.ts';
import { errorIn, indicator } from '../terms/errors.ts';
import { compound, Var, type Functor } from '../terms/types.ts';
import { loadFile } from './load.ts';

/** Loads the library that exports the name, if any. Exports of boot files belong to `system`. */
export function* autoload(m: Machine, module: Module, principal: Functor): Task<void> {
  const file = autoloadIndex.get(`${principal.name}/${principal.arity}`);
  if (file === undefined) return;
  if (file.startsWith('boot/'))
    yield* loadFile(m, `${HOME}/${file}`, m.runtime.system, { onlyOnce: true });
  else
    yield* loadFile(m, `${HOME}/${file}`, module, {
      onlyOnce: true,
      imports: [indicator(principal)],
    });
}

export const callUnknown: Caller = (m, link, args, k) => {
  const { module, functor: principal } = link;
  m.site = m.runtime.topSite;
  return runTask(m, autoload(m, module, principal), k, () => {
    if (link.resolve() !== undefined) return callLink(m, link, args, k);
    if (module.flag('unknown') === 'fail') return null;
    const name =
      module.name === 'user'
        ? indicator(principal)
        : compound(':', module.name, indicator(principal));
    return m.raise(
      errorIn(compound('existence_error', 'procedure', name), compound('context', name, new Var())),
    );
  });
};
