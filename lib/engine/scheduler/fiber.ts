import type { Halt, Thrown } from '../../terms/errors.ts';
import type { Term } from '../../terms/types.ts';
import type { Machine } from '../machine/machine.ts';

/** How a goal ended, or gave an answer. */
export type Ending = boolean | Thrown | Halt;

/** What a machine waits for. With none of `isDone` and `needsEventLoop`, that is another machine. */
export interface Wait {
  /** Milliseconds after which it gives up. */
  readonly timeout?: number | undefined;
  /** Names it in the error for a deadlock. */
  readonly what?: Term;
  /** The one that must act, such as the holder of a mutex. */
  readonly blocker?: () => Fiber | undefined;
  /** For work outside this JavaScript thread. It may block for up to that many milliseconds. */
  readonly isDone?: ((milliseconds: number) => boolean) | undefined;
  /** Whether only a promise or another event can end it. */
  readonly needsEventLoop?: boolean | undefined;
}

/** Answers for the threads that a query starts, and for those that they start. */
export interface Supervisor {
  /** Puts a new thread under the host's limits. */
  watch(m: Machine): void;
  /** A thread has called halt/1. */
  halt(halt: Halt): void;
}

/** A machine as the scheduler sees it. */
export class Fiber {
  readonly machine: Machine;
  /** A query is `idle` between its answers. */
  state: 'idle' | 'ready' | 'running' | 'waiting' | 'ended' = 'idle';
  wait: Wait | undefined = undefined;
  /** Whether time alone will end the wait. A limit of the host does not count. */
  isTimed = false;
  wakeAt = Infinity;
  /** Its place among the timers, or -1. */
  timerIndex = -1;
  /** When this turn is over; 0 until the machine first looks at the clock. */
  turnEnd = 0;
  /** Whether the event loop can run once this turn is over. */
  hasEventLoop = false;
  /** Whether it waits on the JavaScript stack, beneath the turns of the others. */
  isServing = false;
  /** Above 0, signals and alarms are put off. */
  signalBlocks = 0;
  supervisor: Supervisor | undefined = undefined;
  /** For a thread, takes the end of its goal. */
  onEnd: ((ending: Ending) => void) | undefined = undefined;
  /** For an asynchronous query, settles the promise that it awaits. */
  resume: (() => void) | undefined = undefined;
  /** For an asynchronous query that ended in a turn which a synchronous one gave it. */
  ending: Ending | undefined = undefined;

  constructor(machine: Machine) {
    this.machine = machine;
  }
}
