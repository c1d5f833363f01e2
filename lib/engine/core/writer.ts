/** Writes terms on a machine's heap. It keeps what they share, and their cycles. */
import { BOX_SIZE } from '../../kernel/terms/cells.ts';
import { HEAP_BASE, HEAP_END, HEAP_TOP } from '../../kernel/memory/registers.ts';
import { ATTRIBUTED, NIL as NIL_CELL } from '../../kernel/terms/names.ts';
import {
  AttVar,
  Compound,
  Cons,
  DICT,
  Float,
  INLINE_ARITY,
  NIL,
  REMEMBERED,
  remembered,
  Str,
  Var,
  type Atomic,
  type Term,
} from '../../terms/types.ts';
import { PendingList } from '../../terms/text.ts';
import type { Core } from './core.ts';
import { writeList } from './text-lists.ts';
import type { Views } from './views.ts';

const DEEPEST_RECURSION = 200;
/** In place of the offset at which a term's cell is to be stored. */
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
  /** What has been stored `NOWHERE`. */
  private result = 0;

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
      this.fill(NOWHERE, term, 0);
      const cell = this.result;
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
    if (offset === NOWHERE) this.result = cell;
    else words[(base + offset) >> 2] = (cell & 3) === 3 ? cell : cell + base;
  }

  /** It is one function, so that V8 compiles it once, and it goes down last arguments in a loop. */
  private fill(home: number, source: Term, depth: number): void {
    const { symbols } = this.core;
    for (let term = source, at = home; ;) {
      if (typeof term === 'string') return this.store(at, symbols.atomCell(term));
      if (typeof term === 'number' && (term << 3) >> 3 === term)
        return this.store(at, (term << 3) | 3);
      if (depth > DEEPEST_RECURSION) return void this.putOff.push(term, at);
      if (term instanceof Var) {
        const value = term.value ?? this.fillVariable(at, term, depth);
        if (value === undefined) return;
        term = value;
        continue;
      }
      if (!(term instanceof Compound || term instanceof Cons))
        return this.store(at, term === NIL ? NIL_CELL : this.atomic(term));
      const known = term.entry === 0 ? 0 : this.knownCell(term);
      if (known !== 0) return this.store(at, known);
      if (term instanceof Cons) {
        const { head, tail }: Cons = term;
        const start = this.take(8);
        this.store(at, start + 2);
        this.note(term, start + 2);
        this.fill(start, head, depth + 1);
        term = tail;
        at = start + 4;
        continue;
      }
      const { arity, symbol } = term.functor;
      const start = this.take(4 + 4 * arity);
      this.store(at, start + 1);
      this.store(start, symbols.functorCell(term.functor));
      this.note(term, start + 1);
      if (arity === 0) return;
      const isDict = symbol === DICT;
      const wide = arity > INLINE_ARITY ? term.wide : undefined;
      const count = isDict ? arity : arity - 1;
      at = start + 4;
      for (let i = 0; i < count; i++, at += 4) {
        const part = wide === undefined ? term.narrowAt(i) : wide[i]!;
        if (isDict && (i & 1) === 0 && typeof part === 'string')
          this.store(at, symbols.atomCellAt((arity * arity + i) >> 1, part));
        else this.fill(at, part, depth + 1);
      }
      if (isDict) return;
      term = wide === undefined ? term.narrowAt(count) : wide[count]!;
    }
  }

  /** 0 if it has yet to be written. */
  private knownCell(term: Compound | Cons): number {
    const { views } = this;
    if (term.entry < 0) return -term.entry;
    if (views.has(term)) return views.cellAt(term.entry);
    return term.entry > REMEMBERED ? views.originals.cellOf(term) : 0;
  }

  private atomic(term: Atomic): number {
    const { core } = this;
    if (term instanceof Str) return core.symbols.handleCell(term);
    if (core.words[HEAP_TOP >> 2]! > core.words[HEAP_END >> 2]!) core.kernel.reserveHeap(BOX_SIZE);
    const cell = core.atomicCell(term);
    if ((cell & 3) === 3) return cell;
    const box = cell - core.words[HEAP_BASE >> 2]!;
    if (term instanceof Float && term.entry >= REMEMBERED) this.views.originals.add(term, box);
    return box;
  }

  /** If it turns out to be bound, this only gives its value. */
  private fillVariable(at: number, variable: Var, depth: number): Term | undefined {
    const { views } = this;
    const { cells } = variable;
    if (cells === views && views.has(variable)) this.store(at, views.cellAt(variable.entry));
    else if (cells instanceof PendingList) this.store(at, this.textList(cells, depth));
    else {
      const value = this.strangersValue(variable);
      if (value !== undefined) return value;
      this.store(at, this.variable(variable, at, depth));
    }
    return undefined;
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

  private note(term: Compound | Cons, cell: number): void {
    if (term.entry >= REMEMBERED) return this.noteOriginal(term, cell);
    term.entry = -cell;
    this.written[this.count++] = term;
  }

  private noteOriginal(term: Compound | Cons, cell: number): void {
    if (term.entry > REMEMBERED) this.rewrittenParts++;
    this.views.originals.add(term, cell);
    if (term instanceof Cons) {
      this.remember(term.head);
      this.remember(term.tail);
    } else for (let i = 0, { arity } = term; i < arity; i++) this.remember(term.at(i));
  }

  /** For a part of a remembered term. */
  private remember(part: Term): void {
    if (typeof part !== 'object') return;
    const isMutable = part instanceof Compound || part instanceof Cons;
    remembered(part);
    if (isMutable ? part.entry < REMEMBERED : part instanceof Var) this.isDoubtful = true;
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
}
