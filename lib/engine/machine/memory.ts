/** Turns runaway memory use into a catchable error before V8 would abort the process. */
import { MACHINE } from '../../kernel/memory/registers.ts';
import { resourceError, type Thrown } from '../../terms/errors.ts';
import { noteWork } from '../../terms/meter.ts';
import { reachableBytes } from './memory-estimate.ts';
import type { Machine } from './machine.ts';

const MEGABYTE = 1 << 20;
/** Cells are half the size of SWI-Prolog's, for which programs set the flag `stack_limit`. */
const BYTES_PER_STACK_BYTE = 2;
/** The share of V8's heap that may be in use, with the kernel's memory. The rest is room to collect garbage and recover. */
const HEAP_SHARE = 0.65;
/** Garbage may fill the heap up to this share. Above 0.8, V8 gives up if it frees too little. */
const FULLEST_HEAP = 0.78;
const POLLS_PER_HEAP_CHECK = 4;
const LARGE_STACKS = 4 * MEGABYTE;
/** Spares short scripts the time that it takes to load the heap's statistics. */
const MS_BEFORE_FIRST_GLANCE = 50;
/** After a census, the program runs this many times as long before the next. */
const CENSUS_PAUSE = 4;
const CENSUS_SLACK = 1.1;
/** Growth of the heap that cannot be new garbage alone, and so ends that pause. */
const SUSPECT_GROWTH = 64 * MEGABYTE;
/** A piece of a text that is built by appending, and the link to it. */
const BYTES_PER_PIECE = 64;
const BYTES_PER_CHARACTER = 4;

export class MemoryGuard {
  /** The host's limit on all that the instance holds, whatever the flag `stack_limit` says. */
  ceiling = Infinity;
  private polls = 0;
  private nextGlance: number | undefined = undefined;
  /** Heap use at which garbage is collected to see what is really live. */
  private collectAt = 0;
  private readonly census = { bytes: 0, endedAt: 0, pausedUntil: 0, lowestHeap: Infinity };
  /** The latest long text made by appending, and the number of pieces that V8 keeps it in. */
  private readonly rope = { length: 0, pieces: 0 };

  /** Makes the next `check` a full one. */
  hurry(): void {
    this.polls = POLLS_PER_HEAP_CHECK;
  }

  check(m: Machine): void {
    if (++this.polls < POLLS_PER_HEAP_CHECK) return;
    this.polls = 0;
    this.checkHeap(m, 0);
    if (this.ceiling !== Infinity) this.checkCeiling(m);
  }

  /** For a built-in that is building a result, which only the heap's statistics can see. */
  glance(m: Machine): void {
    const now = m.runtime.platform.now();
    if (now < (this.nextGlance ??= now + MS_BEFORE_FIRST_GLANCE)) return;
    this.nextGlance = now + 1;
    this.checkHeap(m, 0);
  }

  /** Throws unless `bytes` more would fit. Built-ins call this before building a large result. */
  reserve(m: Machine, bytes: number): void {
    if (bytes > stackLimit(m)) throw stackOverflow(m);
    this.checkHeap(m, bytes);
    noteWork(bytes);
  }

  /** For joining two texts, which takes no time, and no room for the characters until they are read. */
  reserveJoin(m: Machine, first: number, second: number): void {
    const { rope } = this;
    const longer = Math.max(first, second);
    rope.pieces = longer === rope.length ? rope.pieces + 1 : 0;
    rope.length = first + second;
    if (rope.pieces % 1024 === 1023 && rope.pieces * BYTES_PER_PIECE > stackLimit(m))
      throw stackOverflow(m);
    if (Math.floor(rope.length / MEGABYTE) > Math.floor(longer / MEGABYTE))
      this.reserve(m, rope.length * BYTES_PER_CHARACTER);
  }

  private checkHeap(m: Machine, bytes: number): void {
    const { platform } = m.runtime;
    const heap = platform.heap();
    if (heap === undefined) return;
    const size = heap.limit;
    const allowed = size * HEAP_SHARE;
    const cells = kernelBytes(m);
    if (heap.used + cells < allowed / 2) this.collectAt = 0;
    // Cells that have been freed since the last look make no room on V8's heap.
    const due = Math.min(this.collectAt, cells + size * FULLEST_HEAP);
    if (heap.used + cells + bytes < Math.max(allowed, due)) return;
    m.core.collectSymbolsSoon();
    m.core.sweepClausesSoon();
    platform.collectGarbage();
    const live = platform.heap()!.used + cells;
    const isOver = live + bytes > allowed;
    // After the error there is room for a handler to run, even if nothing has been freed.
    this.collectAt = live + size * (isOver ? 0.02 : 0.12);
    if (isOver)
      throw exhausted(m, 'memory', `the JavaScript heap of ${inWords(size)} is nearly full`);
  }

  /** What the stacks of a machine may hold, in bytes. */
  stackRoom(m: Machine): number {
    return stackLimit(m) / BYTES_PER_STACK_BYTE;
  }

  admitStacks(m: Machine, bytes: number): void {
    if (bytes > this.stackRoom(m)) throw stackOverflow(m);
    m.admittedBytes = bytes;
    if (bytes > LARGE_STACKS) this.checkHeap(m, 0);
  }

  /** The heap is shared with the host, so its statistics only say when a census is needless. */
  private checkCeiling(m: Machine): void {
    const { ceiling, census } = this;
    const { platform, host, builtins, core } = m.runtime;
    const heap = platform.heap();
    const used = heap && heap.used + kernelBytes(m);
    const start = platform.now();
    let growth = 0;
    if (used !== undefined) {
      census.lowestHeap = Math.min(census.lowestHeap, used);
      growth = used - census.lowestHeap;
      if (growth < Math.max(ceiling - census.bytes, ceiling / 8)) return;
    }
    if (start < census.pausedUntil && growth < Math.max(ceiling, SUSPECT_GROWTH)) return;
    const bytes =
      kernelBytes(m) +
      reachableBytes(
        [m],
        [platform, host, builtins, core.words, core.doubles, core.kernel],
        ceiling,
      );
    const end = platform.now();
    // Data that keep growing at this rate are counted again as they pass the limit.
    const rate = Math.max(bytes - census.bytes, 0) / (start - census.endedAt);
    const isOver = bytes > ceiling;
    // After the error there is time for a handler to run, even if nothing has been freed.
    const untilFull = isOver ? Infinity : (ceiling * CENSUS_SLACK - bytes) / rate;
    census.bytes = bytes;
    census.endedAt = end;
    census.lowestHeap = used ?? Infinity;
    census.pausedUntil = end + Math.min((end - start) * CENSUS_PAUSE, untilFull || 0);
    if (isOver)
      throw exhausted(m, 'memory', `the host's memory limit of ${inWords(ceiling)} is exceeded`);
  }
}

/** The kernel's memory, without the garbage and the free room in the running machine's stacks. */
function kernelBytes(m: Machine): number {
  const { bytesInUse, kernel, tenant } = m.core;
  if (tenant !== m) return bytesInUse;
  return bytesInUse - kernel.stacksSize(MACHINE) + Math.min(m.admittedBytes, kernel.stacksInUse());
}

function stackLimit(m: Machine): number {
  return Math.min(Number(m.runtime.flags.get('stack_limit')), m.runtime.memory.ceiling);
}

function stackOverflow(m: Machine): Thrown {
  return exhausted(m, 'stack', `the stack limit of ${inWords(stackLimit(m))} is exceeded`);
}

/** The poll after the recovery frees what the error has unwound. */
function exhausted(m: Machine, resource: string, detail: string): Thrown {
  m.runtime.collector.isRequested = true;
  m.pollSoon();
  return resourceError(resource, detail);
}

function inWords(bytes: number): string {
  return bytes < MEGABYTE ? `${bytes} bytes` : `${Math.round(bytes / MEGABYTE)} MB`;
}
