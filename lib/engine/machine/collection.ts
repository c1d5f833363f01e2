/** When a machine's heap is collected, and how large it may grow until the next time. */
import {
  ALARM,
  COLLECT_AT,
  CONTROL_BASE,
  CONTROL_END,
  HEAP_BASE,
  HEAP_END,
  HEAP_MARGIN,
  HEAP_TOP,
  HIGHEST,
} from '../../kernel/memory/registers.ts';
import type { Machine } from './machine.ts';

/** Small enough to stay in the processor's cache. */
const NURSERY = 1 << 20;
const SMALLEST_NURSERY = 1 << 14;
/** The machines share this much, since thousands may be open. */
const ALL_NURSERIES = 1 << 24;
/** Each frame or choice point of the host counts as this much of the heap. */
const BYTES_PER_HELD = 512;
/** A stack this many times as large as is needed is given back. */
const SPARENESS = 8;
/** Above this, stacks get little room for garbage whatever the limit, since the memory ends at 2 GB. */
const ROOMY_STACKS = 1 << 29;
const MOST_SLACK = 1 << 26;
const SYMBOL_BYTES_PER_BYTE = 8;
const MOST_SYMBOL_BYTES = 1 << 28;

/** Rounds up to a size for the kernel, which refuses `HIGHEST`. */
function wholeBytes(bytes: number): number {
  return Math.min(Math.ceil(bytes / 8) * 8, HIGHEST);
}

export class Collector {
  /** Numbers the collections of the instance. */
  count = 0;
  milliseconds = 0;
  freedBytes = 0;
  /** Whether the program has asked for a collection. */
  isRequested = false;
  private charactersAtCount = 0;
  /** Of the atoms and handles that were made since the last collection. */
  private symbolBytes = 0;

  /** No binding may be waiting to wake its goals. Views before `floor` are in use on JavaScript's stack. */
  collect(m: Machine, floor: number): void {
    const { core, views } = m;
    const { kernel } = core;
    const base = m.register(HEAP_BASE);
    const before = core.word(HEAP_TOP);
    const start = m.runtime.platform.now();
    const count = ++this.count;
    this.symbolBytes = 0;
    views.originals.noteChanges();
    kernel.beginCollection(m.held.items.some((held) => held?.roots !== undefined));
    for (const held of m.held.items)
      if (held?.roots !== undefined && held.seenIn === count)
        for (const cell of held.roots()) kernel.markTerm(cell);
    views.markLive(
      (place) => place < floor || views.ownerAt(place).seenIn === count,
      (cell) => kernel.markTerm(cell + base),
    );
    kernel.planCollection();
    const forward = (cell: number): number => kernel.forward(cell + base) - base;
    views.moveCells(forward);
    views.originals.moveCells(forward);
    kernel.finishCollection();
    views.fresh = views.top;
    m.held.keep(({ seenIn }) => seenIn === count);
    this.freedBytes += before - core.word(HEAP_TOP);
    this.milliseconds += m.runtime.platform.now() - start;
  }

  /** Collects if that is due and allowed, and makes room for the code to go on. */
  makeRoom(m: Machine, floor: number, mayCollect: boolean): void {
    const { core } = m;
    const used = (): number => core.word(HEAP_TOP) - core.word(HEAP_BASE);
    const newlyHeld = Math.max(m.held.size - m.heldAtCollection, 0);
    const isFull = m.register(HEAP_TOP) + newlyHeld * BYTES_PER_HELD > core.word(COLLECT_AT);
    const isStressed = core.stress?.collects(core.kernel.stacksInUse()) === true;
    const countsStrings = mayCollect && this.areStringsDue(m);
    const freesSymbols = core.areSymbolsDue && this.paysForSymbols(m, used());
    const isForced = this.isRequested || isStressed || countsStrings || freesSymbols;
    this.isRequested = false;
    if (!isFull && !isForced) return;
    const nursery = Math.max(
      Math.min(NURSERY, ALL_NURSERIES / core.machineCount),
      SMALLEST_NURSERY,
    );
    const isWorthwhile =
      used() + m.held.size * BYTES_PER_HELD > nursery / 2 && !this.isMostlyResult(m, nursery);
    const collects = mayCollect && (isForced || isWorthwhile);
    if (collects) {
      this.collect(m, floor);
      m.runtime.memory.admitStacks(
        m,
        core.kernel.stacksInUse() + (countsStrings ? this.stringBytes(m) : 0),
      );
    }
    m.heldAtCollection = m.held.size;
    const live = core.kernel.stacksInUse() + m.held.size * BYTES_PER_HELD;
    const left = Math.min(m.runtime.memory.stackRoom(m), ROOMY_STACKS) - live;
    const room = collects
      ? nursery + Math.min(2 * live, Math.max(left, live / 8))
      : 3 * live + 4096;
    this.resize(m, wholeBytes(used() + room + HEAP_MARGIN));
  }

  /** Whether one built-in, such as a parser, has made most of the heap just now. That is seldom garbage. */
  private isMostlyResult(m: Machine, nursery: number): boolean {
    const { core } = m;
    const used = core.word(HEAP_TOP) - core.word(HEAP_BASE);
    const allowed = core.word(COLLECT_AT) - core.word(HEAP_BASE);
    return (
      used > 2 * Math.max(allowed, nursery) &&
      used < Math.min(m.runtime.memory.stackRoom(m), ROOMY_STACKS) / 8
    );
  }

  /** Dead terms keep their symbols alive. The larger the heap, the more of those it takes to collect it. */
  private paysForSymbols({ core }: Machine, heapBytes: number): boolean {
    this.symbolBytes += core.symbols.newBytes;
    const worthwhile = (heapBytes - 2 * NURSERY) * SYMBOL_BYTES_PER_BYTE;
    return this.symbolBytes >= Math.min(worthwhile, MOST_SYMBOL_BYTES);
  }

  /** Strings count toward the stack limit, but are counted only when enough are new to pass it. */
  private areStringsDue(m: Machine): boolean {
    const added = m.core.symbols.stringCharacters - this.charactersAtCount;
    return added > SMALLEST_NURSERY && added > m.runtime.memory.stackRoom(m);
  }

  /** The limit is for cells of twice the size, so a character counts as half a byte. */
  private stringBytes({ core }: Machine): number {
    this.charactersAtCount = core.symbols.stringCharacters;
    return core.symbols.charactersIn(core.word(HEAP_BASE), core.word(HEAP_TOP)) / 2;
  }

  private resize({ core }: Machine, wanted: number): void {
    const { kernel } = core;
    const size = core.word(HEAP_END) + HEAP_MARGIN - core.word(HEAP_BASE);
    if (size < wanted || size > wanted * SPARENESS)
      kernel.resizeHeap(wholeBytes(wanted + Math.min(wanted / 4, MOST_SLACK)));
    const control = (kernel.controlInUse() + NURSERY) & ~7;
    if (core.word(CONTROL_END) - core.word(CONTROL_BASE) > control * SPARENESS)
      kernel.resizeControl(2 * control);
    core.setWord(COLLECT_AT, core.word(HEAP_BASE) + wanted - HEAP_MARGIN);
    core.setWord(ALARM, core.word(COLLECT_AT));
  }
}
