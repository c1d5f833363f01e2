/**
 * Gives turns to the threads and the host's queries of one instance. A turn ends when the machine
 * waits, or at a look at its limits once others are due.
 */
import type { Platform } from '../../platform/platform.ts';
import { Halt, resourceError, toThrown, type Thrown } from '../../terms/errors.ts';
import { PAUSED, type Machine, type Poller } from '../machine/machine.ts';
import type { Runtime } from '../machine/runtime.ts';
import { deadlockError, holdsUpItsBlocker } from './deadlock.ts';
import type { Ending, Fiber, Supervisor, Wait } from './fiber.ts';
import { Timers } from './timers.ts';

/** How long a machine may keep the others waiting. */
const TURN_MS = 1;
/** How long all of them may keep the event loop waiting. */
const SLICE_MS = 10;
/** setTimeout takes no longer delay. */
const LONGEST_DELAY_MS = 2 ** 31 - 1;
const LONGEST_BLOCK_MS = 16;
/** So many waits on the JavaScript stack leave room for more only if those have no time-out. */
const MANY_SERVERS = 40;
const MOST_SERVERS = 100;

export class Scheduler {
  /** The threads that have not ended. */
  readonly threads = new Set<Fiber>();
  /** The fibers that wait on the JavaScript stack, from the bottom. */
  readonly servers: Fiber[] = [];
  /** Whether the instance has been closed, and so starts no more threads. */
  isClosed = false;
  /** Gives the supervisor of a thread that no query has started. */
  newSupervisor: () => Supervisor = () => ({
    watch() {},
    halt: (halt) => this.queries.forEach((query) => this.raiseIn(query, halt)),
  });
  private readonly runtime: Runtime;
  private readonly platform: Platform;
  /** The threads that can run, from `nextReady` on. */
  private ready: Fiber[] = [];
  private nextReady = 0;
  private readonly timers = new Timers();
  /** The fibers whose waits have `isDone`. */
  private readonly outside = new Set<Fiber>();
  private outsideSeenAt = 0;
  /** The waits that time will end, and the waits and resources that an event may act on. */
  private timedWaits = 0;
  private eventSources = 0;
  private readonly synchronous: Fiber[] = [];
  private readonly asynchronous = new Set<Fiber>();
  private caughtUpAt = 0;
  private sliceEnd = 0;
  private nextSlice: Promise<void> | undefined = undefined;
  private isPumping = false;
  private suspectsDeadlock = false;
  private alarm: { at: number; timer: ReturnType<typeof setTimeout> } | undefined = undefined;

  constructor(runtime: Runtime) {
    this.runtime = runtime;
    this.platform = runtime.platform;
  }

  /** The host's queries that are looking for an answer. */
  get queries(): Fiber[] {
    return [...this.asynchronous, ...this.synchronous];
  }

  /** Whether a thread or a server needs its turns while the host's queries wait for input. */
  get hasBackground(): boolean {
    return this.threads.size + this.eventSources > 0;
  }

  get hasReady(): boolean {
    return this.nextReady < this.ready.length;
  }

  /** Runs a query to its next answer. Meanwhile threads take turns, but the event loop waits. */
  runNow(fiber: Fiber): Ending {
    this.synchronous.push(fiber);
    try {
      if (this.threads.size > 0 && this.runtime.running === undefined) this.catchUp(fiber);
      for (;;) {
        const ending = this.turn(fiber, false);
        if (ending !== PAUSED) return ending;
        this.serve(fiber);
      }
    } finally {
      this.synchronous.pop();
      this.rest();
    }
  }

  /** As `runNow`, and lets the event loop run. Each turn keeps the caller's asynchronous context. */
  async run(fiber: Fiber): Promise<Ending> {
    this.asynchronous.add(fiber);
    try {
      for (;;) {
        const ending = fiber.ending ?? this.turn(fiber, true);
        if (ending !== PAUSED) return ending;
        do {
          this.rest();
          if (fiber.state === 'waiting') await new Promise<void>((done) => (fiber.resume = done));
          await this.breath();
        } while (fiber.state === 'waiting');
      }
    } finally {
      fiber.ending = fiber.resume = undefined;
      this.asynchronous.delete(fiber);
      this.rest();
    }
  }

  /** Starts a thread. If an event has asked for it, its first turn is at once. */
  start(fiber: Fiber, onEnd: Fiber['onEnd']): void {
    fiber.onEnd = onEnd;
    this.threads.add(fiber);
    if (this.runtime.running !== undefined) return this.makeReady(fiber);
    this.runThread(fiber, true);
    this.rest();
  }

  /** Notes something that may start or wake threads, such as a server, until the result is called. */
  expectEvents(): () => void {
    let count = 1;
    this.eventSources++;
    return () => {
      this.eventSources -= count;
      count = 0;
      this.rest();
    };
  }

  /** The fiber must then pause or `serve`. It is woken at `wakeAt` at the latest. */
  beginWait(fiber: Fiber, wait: Wait, wakeAt: number, isTimed: boolean): void {
    fiber.state = 'waiting';
    fiber.wait = wait;
    fiber.wakeAt = wakeAt;
    fiber.machine.scope.waiter = fiber;
    if (wakeAt !== Infinity) this.timers.add(fiber);
    if ((fiber.isTimed = isTimed)) this.timedWaits++;
    if (wait.needsEventLoop) this.eventSources++;
    else if (wait.isDone !== undefined) this.outside.add(fiber);
  }

  /** Ends a fiber's wait, so that it looks at its limits, its signals and what it waits for. */
  wake(fiber: Fiber): void {
    const { wait } = fiber;
    if (wait === undefined) return;
    fiber.wait = undefined;
    this.timers.remove(fiber);
    if (fiber.isTimed) this.timedWaits--;
    fiber.isTimed = false;
    if (wait.needsEventLoop) this.eventSources--;
    else if (wait.isDone !== undefined) this.outside.delete(fiber);
    this.makeReady(fiber);
  }

  /** Throws in another fiber, when that next looks at its limits. */
  raiseIn(fiber: Fiber, exception: Thrown | Halt): void {
    const { pollers } = fiber.machine;
    const poller: Poller = () => {
      pollers.delete(poller);
      throw exception;
    };
    pollers.add(poller);
    this.wake(fiber);
  }

  /** Whether the running machine has had its turn, and others are due. It must then `giveWay`. */
  isTurnOver({ canPause, fiber }: Machine): boolean {
    if (!canPause || (!fiber.hasEventLoop && this.threads.size === 0)) return false;
    const now = this.platform.now();
    if (now < (fiber.turnEnd ||= now + TURN_MS)) return false;
    fiber.turnEnd = now + TURN_MS;
    this.wakeDue(now, fiber.hasEventLoop);
    return (
      this.hasReady || fiber.onEnd !== undefined || (fiber.hasEventLoop && now >= this.sliceEnd)
    );
  }

  /** The running machine must then pause. */
  giveWay({ fiber }: Machine): void {
    this.makeReady(fiber);
  }

  /** Gives the others their turns on top of the JavaScript stack, until this fiber is woken. */
  serve(fiber: Fiber): void {
    fiber.isServing = true;
    this.servers.push(fiber);
    try {
      const depth = this.servers.length;
      if (depth > MOST_SERVERS) throw resourceError('c_stack', 'too many nested waits');
      const runsOthers = depth <= MANY_SERVERS || !fiber.isTimed;
      let idleMs = 1;
      do {
        this.wakeDue(this.platform.now(), false);
        if (this.hasReady && runsOthers) this.runRound(fiber);
        else if (fiber.state === 'waiting' && !this.helpQueries(fiber)) {
          this.idle(fiber, idleMs);
          idleMs = Math.min(idleMs * 2, LONGEST_BLOCK_MS);
        }
        if (this.hasReady && fiber.state === 'waiting') this.helpQueries(fiber);
      } while (fiber.state === 'waiting');
    } finally {
      this.wake(fiber);
      this.servers.pop();
      fiber.isServing = false;
      fiber.state = 'running';
    }
  }

  /** Gives each thread that is due a turn, on top of the JavaScript stack. */
  serveOneRound(fiber: Fiber): void {
    if (this.threads.size > 0) this.serve(fiber);
  }

  /** Runs the threads until all that can have ended, after each has been given cause to. */
  drain(): void {
    const isUnfinished = (fiber: Fiber): boolean => fiber.state !== 'running' && !fiber.isServing;
    while (this.hasReady || [...this.threads].some(isUnfinished)) {
      if (this.hasReady) this.runRound(undefined, false);
      else this.platform.block(1);
      this.wakeDue(this.platform.now(), false);
    }
    this.rest();
  }

  /** A host that makes one short synchronous query after another must not starve the threads. */
  private catchUp(fiber: Fiber): void {
    if (this.platform.now() < Math.max(this.sliceEnd, this.caughtUpAt + TURN_MS)) return;
    this.serve(fiber);
    this.caughtUpAt = this.platform.now();
  }

  private makeReady(fiber: Fiber): void {
    fiber.state = 'ready';
    if (fiber.isServing) return;
    if (fiber.onEnd === undefined) return fiber.resume?.();
    this.ready.push(fiber);
    if (!this.isPumping) void this.pump();
  }

  private turn(fiber: Fiber, hasEventLoop: boolean): Ending | typeof PAUSED {
    const m = fiber.machine;
    fiber.state = 'running';
    fiber.turnEnd = 0;
    fiber.hasEventLoop = hasEventLoop;
    let ending: Ending | typeof PAUSED;
    try {
      ending = m.run();
    } catch (exception) {
      ending = exception instanceof Halt ? exception : toThrown(exception);
    }
    if (ending !== PAUSED) fiber.state = 'idle';
    return ending;
  }

  private runThread(fiber: Fiber, hasEventLoop: boolean): void {
    const ending = this.turn(fiber, hasEventLoop);
    if (ending === PAUSED) return;
    fiber.state = 'ended';
    this.threads.delete(fiber);
    fiber.onEnd!(ending);
  }

  /** Gives a turn to each thread that is ready now, unless the slice or the server's wait ends. */
  private runRound(server: Fiber | undefined, hasEventLoop = server === undefined): void {
    const isWaiting = server?.state === 'waiting';
    for (let left = this.ready.length - this.nextReady; left > 0 && this.hasReady; left--) {
      const fiber = this.ready[this.nextReady++]!;
      if (this.nextReady * 2 >= this.ready.length) {
        this.ready = this.ready.slice(this.nextReady);
        this.nextReady = 0;
      }
      this.runThread(fiber, hasEventLoop);
      if (isWaiting && (server.state !== 'waiting' || this.platform.now() >= server.wakeAt)) return;
      if (hasEventLoop && left > 1 && this.platform.now() >= this.sliceEnd) return;
    }
  }

  private async pump(): Promise<void> {
    this.isPumping = true;
    while (this.hasReady) {
      await this.breath();
      this.runRound(undefined);
    }
    this.isPumping = false;
    this.rest();
  }

  /** Lets the event loop run if that is due. */
  private breath(): Promise<void> | undefined {
    if (this.platform.now() < this.sliceEnd) return undefined;
    this.runtime.streams.flushStandard();
    return (this.nextSlice ??= this.platform.nextTurn().then(() => this.beginSlice()));
  }

  private beginSlice(): void {
    const now = this.platform.now();
    this.nextSlice = undefined;
    this.sliceEnd = now + SLICE_MS;
    this.wakeDue(now, true);
  }

  private wakeDue(now: number, hasEventLoop: boolean): void {
    for (let first; (first = this.timers.first) !== undefined && first.wakeAt <= now;)
      this.wake(first);
    if (hasEventLoop || now < this.outsideSeenAt + 1) return;
    this.outsideSeenAt = now;
    for (const fiber of this.outside) if (fiber.wait!.isDone!(0)) this.wake(fiber);
  }

  /** Asynchronous queries run inside a synchronous one only if that can go on in no other way. */
  private helpQueries({ wait }: Fiber): boolean {
    const mayNeedThem = wait!.what !== undefined && wait!.timeout === undefined;
    if (!mayNeedThem && this.synchronous.length > 0) return false;
    const ready = [...this.asynchronous].filter(
      (query) => query.state === 'ready' && !query.isServing,
    );
    for (const query of ready) {
      if (query.state !== 'ready') continue;
      const ending = this.turn(query, false);
      if (ending !== PAUSED) query.ending = ending;
    }
    return ready.length > 0;
  }

  /** Blocks for a while, as nothing can run. */
  private idle(server: Fiber, milliseconds: number): void {
    const { outside, platform } = this;
    const isHopeless = this.timedWaits === 0 && outside.size === 0;
    if (isHopeless || holdsUpItsBlocker(server)) return this.reportDeadlock(server);
    this.runtime.streams.flushStandard();
    const untilTimer = Math.max((this.timers.first?.wakeAt ?? Infinity) - platform.now(), 0);
    const [only] = outside;
    if (only === undefined) platform.block(Math.min(untilTimer, LONGEST_DELAY_MS));
    else if (outside.size > 1) platform.block(Math.min(untilTimer, 1));
    else if (only.wait!.isDone!(Math.min(untilTimer, milliseconds))) this.wake(only);
  }

  /** Before the event loop takes over: sees to it that timers ring, and a deadlock is noticed. */
  rest(): void {
    if (this.isPumping) return;
    if (this.threads.size + this.asynchronous.size > 0) this.runtime.streams.flushStandard();
    this.setAlarm(this.timers.first?.wakeAt);
    if (this.suspectsDeadlock || !this.isStuck()) return;
    // The host may be about to start the query that the others wait for.
    this.suspectsDeadlock = true;
    setTimeout(() => {
      this.suspectsDeadlock = false;
      const fibers = [...this.queries, ...this.threads];
      if (this.isStuck() && !fibers.some(({ wait }) => wait?.blocker?.()?.state === 'idle'))
        this.reportDeadlock(this.queries.at(-1)!);
    });
  }

  private isStuck(): boolean {
    const { asynchronous: queries } = this;
    if (queries.size === 0 || this.synchronous.length > 0 || this.hasReady) return false;
    if (this.timedWaits + this.eventSources + this.outside.size > 0) return false;
    for (const query of queries) if (query.state !== 'waiting') return false;
    return true;
  }

  private setAlarm(at: number | undefined): void {
    if (at === this.alarm?.at) return;
    clearTimeout(this.alarm?.timer);
    this.alarm = undefined;
    if (at === undefined) return;
    const ring = (): void => {
      this.alarm = undefined;
      this.wakeDue(this.platform.now(), true);
      this.rest();
    };
    const delay = Math.min(Math.ceil(at - this.platform.now()), LONGEST_DELAY_MS);
    this.alarm = { at, timer: setTimeout(ring, Math.max(delay, 0)) };
  }

  private reportDeadlock(victim: Fiber): void {
    this.raiseIn(victim, deadlockError(victim, [...this.queries, ...this.threads]));
  }
}
