/** Mutexes. A thread or query that ends gives up those that it holds. */
import { coroutine, det, nondet } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { instanceState, threadState } from '../../engine/machine/state.ts';
import { solve, type Task } from '../../engine/machine/task.ts';
import { waitUntil } from '../../engine/scheduler/waiting.ts';
import { expected } from '../../terms/checks.ts';
import { existenceError, permissionError, uninstantiationError } from '../../terms/errors.ts';
import { Options } from '../../terms/options.ts';
import { compound, Var, type Term } from '../../terms/types.ts';
import { eachProperty, Handle, Handles, type Properties } from './handles.ts';
import { selfOf } from './thread.ts';

const mutexesOf = instanceState(() => new Handles<Mutex>());

/** The mutexes that a thread holds. */
const heldBy = threadState((scope) => {
  const held = new Set<Mutex>();
  scope.atEnd(() => held.forEach((mutex) => mutex.release()));
  return held;
});

class Mutex extends Handle {
  count = 0;
  /** The machine that locked it, and the mutexes of that one's thread. */
  holder: { readonly m: Machine; readonly held: Set<Mutex> } | undefined = undefined;
  isDoomed = false;
  locks = 0;
  collisions = 0;
  private readonly waiters = new Set<Machine>();
  /** The first waiter, once it has been woken only to find the mutex taken again. */
  private starved: Machine | undefined = undefined;
  private woken: Machine | undefined = undefined;

  get type(): string {
    return 'mutex';
  }

  fieldsForFork(): object {
    return {
      count: 0,
      holder: undefined,
      waiters: new Set(),
      starved: undefined,
      woken: undefined,
    };
  }

  /** A starved waiter comes first, unless this machine would be in its way while it waited. */
  tryLock(m: Machine): boolean {
    const held = heldBy(m);
    if (this.holder === undefined) {
      if (this.starved !== undefined && this.starved !== m && m.canPause) return false;
      this.holder = { m: m.fiber.machine, held: held.add(this) };
    } else if (this.holder.held !== held) return false;
    this.count++;
    this.locks++;
    return true;
  }

  *lock(m: Machine): Task<void> {
    if (this.tryLock(m)) return;
    this.collisions++;
    this.waiters.add(m);
    const tryAgain = (): boolean => {
      if (this.woken === m) this.starved = m;
      return this.tryLock(m);
    };
    try {
      yield* waitUntil(m, tryAgain, {
        what: compound('mutex', this.term),
        blocker: () => this.holder?.m.fiber,
      });
    } finally {
      this.waiters.delete(m);
      if (this.woken === m) this.starved = this.woken = undefined;
      if (this.holder === undefined) this.wakeWaiters();
    }
  }

  /** False unless the machine's thread holds it. */
  unlock(m: Machine): boolean {
    if (this.holder?.held !== heldBy(m)) return false;
    if (--this.count === 0) this.release();
    return true;
  }

  release(): void {
    const { m, held } = this.holder!;
    held.delete(this);
    this.holder = undefined;
    this.count = 0;
    if (this.isDoomed) mutexesOf(m).remove(this);
    if (this.waiters.size > 0) this.wakeWaiters();
  }

  /** The first is woken, and so is each that waits on the JavaScript stack. */
  private wakeWaiters(): void {
    const heir = (this.woken ??= this.waiters.values().next().value);
    heir?.nudge();
    for (const { machine } of heir?.runtime.scheduler.servers ?? []) machine.nudge();
  }
}

function create(m: Machine, alias: string | undefined): Mutex {
  if (alias !== undefined && mutexesOf(m).find(alias))
    throw permissionError('create', 'mutex', alias);
  return mutexesOf(m).add(new Mutex(), alias);
}

function mustBeMutex(m: Machine, name: Term, mayCreate = false): Mutex {
  if (typeof name !== 'string' && !(name instanceof Mutex)) throw expected('mutex', name);
  const mutex = mutexesOf(m).find(name);
  if (mutex !== undefined) return mutex;
  if (mayCreate && typeof name === 'string') return create(m, name);
  throw existenceError('mutex', name);
}

export function* withMutex(m: Machine, name: Term, task: Task<boolean>): Task<boolean> {
  const mutex = mustBeMutex(m, name, true);
  if (!mutex.tryLock(m)) yield* mutex.lock(m);
  try {
    return yield* task;
  } finally {
    mutex.unlock(m);
  }
}

const PROPERTIES: Properties<Mutex> = {
  alias: ({ alias }) => alias,
  status: ({ holder, count }) =>
    holder === undefined ? 'unlocked' : compound('locked', selfOf(holder.m).term, count),
};

export const mutexes = [
  coroutine('with_mutex', 2, (m, name, goal) => withMutex(m, name, solve(goal, m.context)), {
    meta: ['+', 0],
  }),
  det('mutex_create', 1, (m, name) => {
    if (typeof name !== 'string' && !(name instanceof Var)) throw expected('mutex', name);
    return m.unify(name, create(m, name instanceof Var ? undefined : name).term);
  }),
  det('mutex_create', 2, (m, name, options) => {
    if (!(name instanceof Var)) throw uninstantiationError(name);
    return m.unify(name, create(m, new Options(options).atom('alias')).term);
  }),
  det('mutex_destroy', 1, (m, name) => {
    const mutex = mustBeMutex(m, name);
    mutex.isDoomed = true;
    if (mutex.holder === undefined) mutexesOf(m).remove(mutex);
    return true;
  }),
  coroutine('mutex_lock', 1, function* (m, name) {
    yield* mustBeMutex(m, name, true).lock(m);
    return true;
  }),
  det('mutex_trylock', 1, (m, name) => mustBeMutex(m, name, true).tryLock(m)),
  det('mutex_unlock', 1, (m, name) => {
    if (mustBeMutex(m, name).unlock(m)) return true;
    throw permissionError('unlock', 'mutex', name, 'not locked');
  }),
  det('mutex_unlock_all', 0, (m) => {
    for (const mutex of heldBy(m)) mutex.release();
    return true;
  }),
  nondet('mutex_property', 2, (m, name, property) => {
    const chosen = name instanceof Var ? mutexesOf(m).all() : [mustBeMutex(m, name)];
    return eachProperty(m, [name, chosen], property, PROPERTIES, 'mutex_property');
  }),
  det('$mutex_counts', 3, (m, name, locks, collisions) => {
    const mutex = mustBeMutex(m, name);
    return m.unify(locks, mutex.locks) && m.unify(collisions, mutex.collisions);
  }),
];
