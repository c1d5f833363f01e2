/** A thread as programs see it: its name, status, queue and signals. */
import type { Listeners } from '../../engine/database/listeners.ts';
import { blocksSignals } from '../../engine/machine/clean-ups.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Runtime } from '../../engine/machine/runtime.ts';
import { transientState } from '../../engine/machine/state.ts';
import type { Scope } from '../../engine/scheduler/scope.ts';
import { WaitList } from '../../engine/scheduler/waiting.ts';
import { expected } from '../../terms/checks.ts';
import { copyTerm } from '../../terms/copy.ts';
import { existenceError } from '../../terms/errors.ts';
import { compound, type Term } from '../../terms/types.ts';
import { Handle, Handles } from './handles.ts';
import { MessageQueue } from './message-queue.ts';

export class Thread extends Handle {
  /** `running`, `true`, `false`, `exception(Ball)` or `exited(Term)`. */
  status: Term = 'running';
  isDetached = false;
  isDebugged = true;
  /** Undefined once it has ended, and for `main` while no query is that. */
  scope: Scope | undefined = undefined;
  /** Undefined for `main` and the other queries of the host, and once it has ended. */
  machine: Machine | undefined = undefined;
  /** The count when it ended. */
  inferences = 0;
  readonly exitHooks: Term[] = [];
  exitListeners: Listeners | undefined = undefined;
  /** The goals that wait to interrupt it, and the patterns of those that must wait longer. */
  signals: Term[] = [];
  blockedSignals: Term[] = [];
  readonly joiners = new WaitList();
  private number = 0;
  private ownQueue: MessageQueue | undefined = undefined;

  get type(): string {
    return 'thread';
  }

  get queue(): MessageQueue {
    return (this.ownQueue ??= new MessageQueue(this));
  }

  /** Makes this the thread of the machines that run in the scope. */
  enter(scope: Scope): this {
    this.number = this.serial;
    this.scope = scope;
    scope.label = this.alias ?? this.serial;
    scope.state.set(Thread, this);
    return this;
  }

  /** Has it call a goal, at its next look at its limits or in the middle of a wait. */
  signal(goal: Term): void {
    const { scope } = this;
    if (scope === undefined || this.status !== 'running') return;
    this.signals.push(copyTerm(goal));
    scope.poller = (m) => this.handleSignals(m);
    scope.waiter?.machine.nudge();
  }

  /** Ends it with a ball that catch/3 cannot hold back. Its clean-up handlers run. */
  abort(): void {
    this.signal(compound(':', 'system', 'abort'));
  }

  end(threads: Handles<Thread>): void {
    this.inferences = this.machine?.inferences ?? 0;
    this.scope = this.machine = undefined;
    this.ownQueue?.destroy();
    if (this.isDetached) threads.remove(this);
    this.joiners.wakeAll();
  }

  override toString(): string {
    return `<thread>(${this.number},0x${this.id.toString(16)})`;
  }

  private handleSignals(m: Machine): void {
    const { fiber } = m;
    const isDue = (goal: Term): boolean =>
      !this.blockedSignals.some((pattern) => m.probe(() => m.unify(pattern, goal)));
    for (
      let at;
      this.signals.length > 0 && !blocksSignals(m) && (at = this.signals.findIndex(isDue)) >= 0;
    ) {
      const [goal] = this.signals.splice(at, 1);
      fiber.signalBlocks++;
      try {
        m.once(goal!, m.runtime.user);
      } finally {
        fiber.signalBlocks--;
        // If this one has thrown, the next must not wait long.
        if (this.signals.length > 0) m.pollSoon();
      }
    }
  }
}

export const threadsOf = transientState(() => {
  const threads = new Handles<Thread>();
  threads.add(new Thread(), 'main');
  return threads;
});

/** The thread that the machine runs in. A query of the host is `main`, unless another open one is. */
export function selfOf(m: Machine): Thread {
  const { scope } = m.fiber.machine;
  return (scope.state.get(Thread) as Thread | undefined) ?? threadForQuery(m.runtime, scope);
}

function threadForQuery(runtime: Runtime, scope: Scope): Thread {
  const threads = threadsOf({ runtime });
  const main = threads.find('main')!;
  if (main.scope === undefined || scope.kind === 'root') {
    scope.atEnd(() => Object.assign(main, { scope: undefined, signals: [], blockedSignals: [] }));
    return main.enter(scope);
  }
  const thread = threads.add(new Thread(), undefined);
  thread.isDetached = true;
  scope.atEnd(() => {
    thread.status = 'true';
    thread.end(threads);
  });
  return thread.enter(scope);
}

export function findThread(m: Machine, name: Term): Thread | undefined {
  return typeof name === 'number' ? threadsOf(m).withNumber(name) : threadsOf(m).find(name);
}

export function mustBeThread(m: Machine, name: Term): Thread {
  // A query takes the name `main` when it first has to do with threads.
  selfOf(m);
  const thread = findThread(m, name);
  if (thread !== undefined) return thread;
  const isName = typeof name === 'string' || typeof name === 'number' || name instanceof Thread;
  throw isName ? existenceError('thread', name) : expected('thread', name);
}
