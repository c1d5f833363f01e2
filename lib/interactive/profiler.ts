/** A sampling profiler. The driver tells it whenever control passes between the kernel and the host. */
import type { Predicate } from '../engine/database/predicate.ts';
import { ClauseFrames, pendingLink } from '../engine/machine/clause-frames.ts';
import type { Machine, Sampler } from '../engine/machine/machine.ts';
import { WANTS_BODY, WANTS_CALL, WANTS_POLL } from '../kernel/machine/instructions.ts';
import { SITE } from '../kernel/memory/registers.ts';

/** In milliseconds, as all times here. */
const PERIOD = 0.5;
const MOST_CALLS = 512;

export const COLLECTOR = 'collector';
export type Spender = Predicate | typeof COLLECTOR;

export class Profile {
  readonly times = new Map<Spender, { self: number; total: number }>();
  samples = 0;
  time = 0;

  add(self: Spender, callers: Set<Spender>, time: number): void {
    this.samples++;
    this.time += time;
    for (const spender of callers.add(self)) {
      const times = this.times.get(spender) ?? { self: 0, total: 0 };
      this.times.set(spender, times);
      times.total += time;
      if (spender === self) times.self += time;
    }
  }
}

function isNamed(predicate: Predicate | undefined): predicate is Predicate {
  return predicate !== undefined && predicate.builtin?.traits.isHidden !== true;
}

/**
 * Whatever is running when a sample falls due gets the time since the last. A clause cannot be stopped
 * just then, so its time waits for the next poll, which comes at a random call.
 */
export class Profiler implements Sampler {
  readonly clock: 'cputime' | 'walltime';
  private readonly m: Machine;
  private readonly profile: Profile;
  /** The time that waits, by the kernel's built-in that took it, or else under undefined. */
  private readonly waiting = new Map<Predicate | undefined, number>();
  /** Why the kernel last returned, and the predicate that the host was to run. */
  private reason = WANTS_POLL;
  private called: Predicate | undefined = undefined;
  private collections: number;
  private dueAt = 0;
  private countedUpTo: number;

  constructor(m: Machine, profile: Profile, clock: Profiler['clock']) {
    this.m = m;
    this.profile = profile;
    this.clock = clock;
    this.collections = m.runtime.collector.count;
    this.countedUpTo = this.reading();
  }

  get fuel(): number {
    return 1 + Math.floor(Math.random() * MOST_CALLS);
  }

  leaveHost(): void {
    const { m, reason } = this;
    const time = this.timeDue();
    if (time === 0) return;
    if (m.runtime.collector.count !== this.collections) this.charge(COLLECTOR, time);
    else if (reason !== WANTS_POLL) this.charge(this.called ?? m.site.target, time);
  }

  leaveKernel(reason: number): void {
    const { m } = this;
    this.wait(undefined);
    this.reason = reason;
    this.called = reason === WANTS_CALL || reason === WANTS_BODY ? this.siteTarget() : undefined;
    this.collections = m.runtime.collector.count;
    if (reason !== WANTS_POLL || this.waiting.size === 0) return;
    const link = pendingLink(m);
    const pending = link === 0 ? undefined : m.runtime.records.linkAt(link).target;
    this.chargeWaiting(pending?.builtin === undefined ? pending : undefined);
  }

  timeBuiltIn(hasEnded: boolean): void {
    this.wait(hasEnded ? this.siteTarget() : undefined);
  }

  /** `running` gets the time of clauses. */
  chargeWaiting(running: Predicate | undefined): void {
    for (const [builtin, time] of this.waiting) this.charge(builtin ?? running, time);
    this.waiting.clear();
  }

  private siteTarget(): Predicate | undefined {
    return this.m.runtime.records.linkAt(this.m.core.word(SITE)).target;
  }

  private reading(): number {
    const { platform } = this.m.runtime;
    return this.clock === 'cputime' ? platform.cpuTime() * 1000 : platform.now();
  }

  /** The time since the last sample if the next is due, or else 0. */
  private timeDue(): number {
    const now = this.m.runtime.platform.now();
    if (now < this.dueAt) return 0;
    const before = this.countedUpTo;
    this.countedUpTo = this.reading();
    this.dueAt = now + PERIOD;
    return this.countedUpTo - before;
  }

  private wait(builtin: Predicate | undefined): void {
    const time = this.timeDue();
    if (time > 0) this.waiting.set(builtin, (this.waiting.get(builtin) ?? 0) + time);
  }

  /** Without a `spender` that users know, the innermost clause gets it. */
  private charge(spender: Spender | undefined, time: number): void {
    const { m } = this;
    const { platform } = m.runtime;
    const started = platform.now();
    const callers = new Set<Spender>();
    for (const frames = new ClauseFrames(m); frames.clause !== undefined; frames.advance())
      if (isNamed(frames.clause.predicate)) callers.add(frames.clause.predicate);
    const [innermost] = callers;
    const self = spender === COLLECTOR || isNamed(spender) ? spender : innermost;
    if (self !== undefined) this.profile.add(self, callers, time);
    // A deep stack takes long to go through, so it is sampled less often.
    this.countedUpTo = this.reading();
    const now = platform.now();
    this.dueAt = now + Math.max(PERIOD, 4 * (now - started));
  }
}
