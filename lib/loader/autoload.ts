/** What happens when a call reaches no predicate. */
import { callingClause } from '../engine/machine/clause-frames.ts';
import type { Continuation } from '../engine/machine/frames.ts';
import { callCounted } from '../engine/machine/calls.ts';
import type { Machine } from '../engine/machine/machine.ts';
import type { Link } from '../engine/database/link.ts';
import type { Module } from '../engine/database/modules.ts';
import type { Predicate } from '../engine/database/predicate.ts';
import { type Caller } from '../engine/machine/runtime.ts';
import { runTask, type Task } from '../engine/machine/task.ts';
import { FUEL } from '../kernel/memory/registers.ts';
import { HOME } from '../platform/host.ts';
import { errorIn, indicator } from '../terms/errors.ts';
import { list } from '../terms/lists.ts';
import { compound, deref, Var, type Functor, type Term } from '../terms/types.ts';
import { callHook, withBases } from './hooks.ts';
import { savedState } from './images/state.ts';
import { indexedFiles } from './library-index.ts';
import { loadPath } from './load.ts';
import { printMessage } from './messages.ts';
import { autoloadFile } from './ownership.ts';
import { prepareProgram } from './prepare.ts';
import { findFile, SOURCE_SEARCH } from './search.ts';
import { isSystemFile } from './sources.ts';

/** The imports that autoload/2 has put off. */
export const promisedImports = savedState(
  'promised imports',
  () => new WeakMap<Link, { file: Term; item: Term }>(),
);

/** The predicate that a call would reach, after loading the file that exports it if need be. */
export function* autoload(
  m: Machine,
  module: Module,
  principal: Functor,
): Task<Predicate | undefined> {
  prepareProgram(m);
  const known = module.lookup(principal);
  if (known !== undefined) return known;
  const options = { condition: 'not_loaded', isAutoload: true } as const;
  for (const base of withBases(module)) {
    const promised = promisedImports(m).get(base.link(principal));
    if (promised === undefined) continue;
    const file = yield* findFile(m, promised.file, SOURCE_SEARCH);
    yield* loadPath(m, file, base, { ...options, imports: list([promised.item]) });
    return module.lookup(principal);
  }
  const own = autoloadFile(principal);
  const isAllowed =
    isSystemFile(module.file) ||
    !['false', 'explicit'].includes(m.runtime.flags.get('autoload') as string);
  if (own?.startsWith('boot/')) yield* loadPath(m, `${HOME}/${own}`, m.runtime.system, options);
  else if (isAllowed) {
    const file = own === undefined ? (yield* indexedFiles(m)).get(principal) : `${HOME}/${own}`;
    const imports = list([indicator(principal)]);
    if (file !== undefined) yield* loadPath(m, file, module, { ...options, imports });
  }
  return module.lookup(principal);
}

/** A limit on inferences must not depend on what has been loaded before. */
function* uncounted<Result>(m: Machine, task: Task<Result>): Task<Result> {
  const left = m.inferenceLimit - m.inferences;
  m.inferenceLimit = Infinity;
  try {
    return yield* task;
  } finally {
    m.inferenceLimit = m.inferences + left;
    m.interrupt();
  }
}

/** Whether the call can be made after all. If not, it fails or this throws. */
function* resolveUnknown(
  m: Machine,
  { module, functor: principal }: Link,
  from: Predicate | undefined,
): Task<boolean> {
  if ((yield* uncounted(m, autoload(m, module, principal))) !== undefined) return true;
  const { user } = m.runtime;
  const name =
    module === user ? indicator(principal) : compound(':', module.name, indicator(principal));
  const action = new Var();
  if (yield* callHook(user, 'exception', 'undefined_predicate', name, action)) {
    if (deref(action) === 'fail') return false;
    if (deref(action) === 'retry' && module.lookup(principal) !== undefined) return true;
  }
  const unknown = module.flag('unknown');
  const error = errorIn(
    compound('existence_error', 'procedure', name),
    compound('context', from?.indicator ?? name, new Var()),
  );
  if (unknown === 'warning') yield* printMessage(m, 'warning', error.ball);
  else if (unknown !== 'fail') throw error;
  return false;
}

/** The predicate whose clause made the call, unless that was its last. */
function callerOf(m: Machine, k: Continuation): Predicate | undefined {
  const predicate = callingClause(m, k)?.predicate;
  return predicate?.builtin === undefined ? predicate : undefined;
}

export const callUnknown: Caller = (m, link, args, k) => {
  const from = callerOf(m, k);
  m.site = m.runtime.topSite;
  return runTask(m, resolveUnknown(m, link, from), k, (isFound) => {
    if (!isFound) return null;
    // The call is about to be counted a second time.
    m.setRegister(FUEL, m.register(FUEL) + 1);
    return callCounted(m, link, args, k);
  });
};
