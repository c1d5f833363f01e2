/** Mutexes. There is one thread, but asynchronous queries interleave, and with_mutex/2 orders them. */
import { coroutine, det, eachOf, nondet, type Solutions } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { instanceState } from '../../engine/machine/runtime.ts';
import { solve, type Task } from '../../engine/machine/task.ts';
import { expected } from '../../terms/checks.ts';
import { existenceError, permissionError, uninstantiationError } from '../../terms/errors.ts';
import { Options } from '../../terms/options.ts';
import { Blob, compound, Var, type Term } from '../../terms/types.ts';
import { waitUntil } from './waiting.ts';

class Mutex extends Blob {
  handle: Term = this;
  count = 0;
  /** The query that is inside with_mutex/2. */
  holder: Machine | undefined = undefined;

  get type(): string {
    return 'mutex';
  }
}

const mutexTable = instanceState(() => new Map<Term, Mutex>());

function create(m: Machine, alias?: string): Mutex {
  if (alias !== undefined && mutexTable(m).has(alias))
    throw permissionError('create', 'mutex', alias);
  const mutex = new Mutex();
  mutex.handle = alias ?? mutex;
  mutexTable(m).set(mutex.handle, mutex);
  return mutex;
}

function mustBeMutex(m: Machine, handle: Term, mayCreate = false): Mutex {
  if (typeof handle !== 'string' && !(handle instanceof Mutex)) throw expected('mutex', handle);
  const mutex = mutexTable(m).get(handle);
  if (mutex !== undefined) return mutex;
  if (mayCreate && typeof handle === 'string') return create(m, handle);
  throw existenceError('mutex', handle);
}

function* withMutex(m: Machine, handle: Term, goal: Term): Task<boolean> {
  const mutex = mustBeMutex(m, handle, true);
  // A synchronous query cannot let the holder finish, so it enters as the same thread would.
  if (mutex.holder !== undefined && mutex.holder !== m && m.canPark)
    yield* waitUntil(m, () => mutex.holder === undefined);
  const isOutermost = mutex.holder === undefined;
  mutex.holder ??= m;
  mutex.count++;
  try {
    return yield* solve(goal, m.context);
  } finally {
    mutex.count = Math.max(0, mutex.count - 1);
    if (isOutermost) mutex.holder = undefined;
  }
}

function mutexProperty(m: Machine, handle: Term, property: Term): Solutions | boolean {
  const chosen = handle instanceof Var ? [...mutexTable(m).values()] : [mustBeMutex(m, handle)];
  const found = chosen.flatMap((mutex) => {
    const status = compound(
      'status',
      mutex.count === 0 ? 'unlocked' : compound('locked', 'main', mutex.count),
    );
    const values = mutex.handle === mutex ? [status] : [compound('alias', mutex.handle), status];
    return values.map((value) => [mutex.handle, value] as const);
  });
  return eachOf(found, ([name, value]) => m.unify(handle, name) && m.unify(property, value));
}

function lock(m: Machine, handle: Term): boolean {
  mustBeMutex(m, handle, true).count++;
  return true;
}

export const mutexes = [
  coroutine('with_mutex', 2, withMutex, { meta: ['+', 0] }),
  det('mutex_create', 1, (m, handle) => {
    if (typeof handle !== 'string' && !(handle instanceof Var)) throw expected('mutex', handle);
    return m.unify(handle, create(m, handle instanceof Var ? undefined : handle).handle);
  }),
  det('mutex_create', 2, (m, handle, options) => {
    if (!(handle instanceof Var)) throw uninstantiationError(handle);
    return m.unify(handle, create(m, new Options(options).atom('alias')).handle);
  }),
  det('mutex_destroy', 1, (m, handle) => mutexTable(m).delete(mustBeMutex(m, handle).handle)),
  det('mutex_lock', 1, lock),
  det('mutex_trylock', 1, lock),
  det('mutex_unlock', 1, (m, handle) => {
    const mutex = mustBeMutex(m, handle);
    if (mutex.count === 0) throw permissionError('unlock', 'mutex', handle, 'not locked');
    mutex.count--;
    return true;
  }),
  det('mutex_unlock_all', 0, (m) => {
    for (const mutex of mutexTable(m).values()) mutex.count = 0;
    return true;
  }),
  nondet('mutex_property', 2, mutexProperty),
];
