/** Writes terms on a machine's heap. It keeps what they share, and their cycles. */
import { BOX_SIZE } from '../../kernel/terms/cells.ts';
import { HEAP_BASE, HEAP_END, HEAP_TOP } from '../../kernel/memory/registers.ts';
import { ATTRIBUTED } from '../../kernel/terms/names.ts';
import {
  AttVar,
  Compound,
  Cons,
  DICT,
  Float,
  REMEMBERED,
  remembered,
  Var,
  type Term,
} from '../../terms/types.ts';
import { PendingList } from '../../terms/text.ts';
import type { Core } from './core.ts';
import { writeList } from './text-lists.ts';
import type { Views } from './views.ts';

const DEEPEST_RECURSION = 200;
/** In place of the offset of a cell that a new variable can live in. */
const NOWHERE = 0;
/** A remembered term of this many parts is worth keeping on the heap, once it is written a second time. */
const MANY_PARTS = 256;

/** The heap may move meanwhile, so pointers count from its start until they are stored. */
export class TermWriter {
  private readonly core: Core;
  private views!: Views;
  /** The compounds written so far, each of which has the negative of its cell in `entry`. */
  private readonly written: (Compound | Cons | undefined)[] = [];
  private count = 0;
  /** Parts that were too deep for recursion, and the offset of the cell for each. */
  private readonly putOff: Term[] = [];
  /** What stands in for unbound variables of other machines. */
  private strangers: Map<Var, number> | undefined = undefined;

  /** Whether a remembered term has a part that is not, and so may change. */
  private isDoubtful = false;
  private rewrittenParts = 0;

  constructor(core: Core) {
    this.core = core;
  }

  /** The machine must have the registers. The result is good until the heap next moves. */
  cell(views: Views, term: Term): number {
    if (typeof term === 'string') return this.core.symbols.atomCell(term);
    if (typeof term === 'number' && (term << 3) >> 3 === term) return (term << 3) | 3;
    if (term instanceof Var && term.cells === views && term.value === undefined && views.has(term))
      return views.cellOf(term);
    const { putOff } = this;
    this.views = views;
    views.originals.noteChanges();
    try {
      const cell = this.write(term, NOWHERE, 0);
      while (putOff.length > 0) this.fill(putOff.pop() as number, putOff.pop()!, 0);
      if (this.rewrittenParts > MANY_PARTS) this.freeze();
      return (cell & 3) === 3 ? cell : cell + this.core.words[HEAP_BASE >> 2]!;
    } finally {
      this.forget();
    }
  }

  /** Backtracking then spares what has been written, and only the collector frees it. */
  private freeze(): void {
    const { core } = this;
    core.kernel.freezeHeap();
    this.views.originals.frozen = core.word(HEAP_TOP) - core.word(HEAP_BASE);
  }

  private forget(): void {
    const { written } = this;
    if (this.isDoubtful) this.views.originals.distrust();
    this.isDoubtful = false;
    this.rewrittenParts = 0;
    for (let i = 0; i < this.count; i++) {
      written[i]!.entry = 0;
      written[i] = undefined;
    }
    if (this.count > 1 << 16) written.length = 0;
    if (this.putOff.length > 0) this.putOff.length = 0;
    this.count = 0;
    this.strangers = undefined;
  }

  /** Gives the offset of this many new bytes. */
  take(bytes: number): number {
    const { core } = this;
    if (core.words[HEAP_TOP >> 2]! + bytes > core.words[HEAP_END >> 2]!)
      core.kernel.reserveHeap(bytes);
    const { words } = core;
    const top = words[HEAP_TOP >> 2]!;
    words[HEAP_TOP >> 2] = top + bytes;
    return top - words[HEAP_BASE >> 2]!;
  }

  private store(offset: number, cell: number): void {
    const { words } = this.core;
    const base = words[HEAP_BASE >> 2]!;
    words[(base + offset) >> 2] = (cell & 3) === 3 ? cell : cell + base;
  }

  private fill(offset: number, term: Term, depth: number): void {
    if (typeof term === 'string') this.store(offset, this.core.symbols.atomCell(term));
    else if (typeof term === 'number' && (term << 3) >> 3 === term)
      this.store(offset, (term << 3) | 3);
    else if (depth > DEEPEST_RECURSION) this.putOff.push(term, offset);
    else this.store(offset, this.write(term, offset, depth));
  }

  private write(source: Term, home: number, depth: number): number {
    const { views, core } = this;
    let term = source;
    while (term instanceof Var) {
      if (term.value === undefined && term.cells === views && views.has(term))
        return views.cellAt(term.entry);
      if (term.value === undefined && term.cells instanceof PendingList)
        return this.textList(term.cells, depth);
      const next = term.value ?? this.strangersValue(term);
      if (next === undefined) return this.variable(term, home, depth);
      term = next;
    }
    if (term instanceof Compound || term instanceof Cons) {
      if (term.entry < 0) return -term.entry;
      if (term.entry > 0 && views.has(term)) return views.cellAt(term.entry);
      const known = term.entry > REMEMBERED ? views.originals.cellOf(term) : 0;
      if (known !== 0) return known;
      return term instanceof Cons ? this.list(term, depth) : this.structure(term, depth);
    }
    if (typeof term !== 'string' && core.words[HEAP_TOP >> 2]! > core.words[HEAP_END >> 2]!)
      core.kernel.reserveHeap(BOX_SIZE);
    const cell = core.atomicCell(term);
    if ((cell & 3) === 3) return cell;
    const box = cell - core.words[HEAP_BASE >> 2]!;
    if (term instanceof Float && term.entry >= REMEMBERED) views.originals.add(term, box);
    return box;
  }

  /** Reading it may give the registers to its machine. */
  private strangersValue(variable: Var): Term | undefined {
    if (variable.cells === undefined) return undefined;
    const { tenant } = this.core;
    const value = variable.ref;
    if (this.core.tenant !== tenant) this.core.admit(tenant!);
    return value;
  }

  private variable(variable: Var, home: number, depth: number): number {
    const { core } = this;
    const isStranger = variable.cells?.ageOf(variable) !== undefined;
    const known = isStranger ? this.strangers?.get(variable) : undefined;
    if (known !== undefined) return known;
    const { tenant } = core;
    const attributes = variable instanceof AttVar ? variable.attributes : undefined;
    if (core.tenant !== tenant) core.admit(tenant!);
    const offset =
      attributes !== undefined ? this.take(12) + 4 : home === NOWHERE ? this.take(4) : home;
    this.store(offset, offset);
    if (isStranger) (this.strangers ??= new Map()).set(variable, offset);
    else this.views.adopt(variable, offset);
    if (attributes === undefined) return offset;
    this.store(offset - 4, ATTRIBUTED);
    core.kernel.raiseTrailFloor(core.words[HEAP_TOP >> 2]!);
    this.fill(offset + 4, attributes, depth + 1);
    return offset;
  }

  /** Gives whether the term is remembered. */
  private note(term: Compound | Cons, cell: number): boolean {
    if (term.entry >= REMEMBERED) {
      if (term.entry > REMEMBERED) this.rewrittenParts++;
      this.views.originals.add(term, cell);
      return true;
    }
    term.entry = -cell;
    this.written[this.count++] = term;
    return false;
  }

  /** For a part of a remembered term. */
  private remember(part: Term): void {
    if (typeof part !== 'object') return;
    const isMutable = part instanceof Compound || part instanceof Cons;
    remembered(part);
    if (isMutable ? part.entry < REMEMBERED : part instanceof Var) this.isDoubtful = true;
  }

  private isUnwrittenOriginal(term: Cons): boolean {
    return term.entry >= REMEMBERED && this.views.originals.cellOf(term) === 0;
  }

  private textList(list: PendingList, depth: number): number {
    const { core } = this;
    const start = this.take(8 * list.text.length);
    const base = core.words[HEAP_BASE >> 2]!;
    const end = writeList(core, list, base + start);
    // A character may take two units of the text.
    core.words[HEAP_TOP >> 2] = end + 4;
    this.fill(end - base, list.tail, depth + 1);
    return start + 2;
  }

  private list(first: Cons, depth: number): number {
    const start = this.take(8);
    for (let cell = first, offset = start; ;) {
      const { head, tail } = cell;
      if (this.note(cell, offset + 2)) {
        this.remember(head);
        this.remember(tail);
      }
      this.fill(offset, head, depth + 1);
      if (!(tail instanceof Cons) || (tail.entry !== 0 && !this.isUnwrittenOriginal(tail))) {
        this.fill(offset + 4, tail, depth + 1);
        return start + 2;
      }
      const next = this.take(8);
      this.store(offset + 4, next + 2);
      cell = tail;
      offset = next;
    }
  }

  private structure(term: Compound, depth: number): number {
    const { symbols } = this.core;
    const { arity, symbol } = term.functor;
    const offset = this.take(4 + 4 * arity);
    const isRemembered = this.note(term, offset + 1);
    this.store(offset, symbols.functorCell(term.functor));
    for (let i = 0, at = offset + 4; i < arity; i++, at += 4) {
      const part = term.at(i);
      if (symbol === DICT && (i & 1) === 0 && typeof part === 'string')
        this.store(at, symbols.atomCellAt((arity * arity + i) >> 1, part));
      else {
        if (isRemembered) this.remember(part);
        this.fill(at, part, depth + 1);
      }
    }
    return offset + 1;
  }
}
