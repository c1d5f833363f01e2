/**
 * Terms as objects for the cells of one machine. An object is made when a cell is read, a few at a
 * time, so that a predicate pays for what it looks at. It goes back to Prolog as the same cell.
 */
import { HEAP_BASE, HIGHEST, LOW_WATER } from '../../kernel/memory/registers.ts';
import { WIDE } from '../../kernel/terms/cells.ts';
import { ATTRIBUTED, INTEGER_BOX } from '../../kernel/terms/names.ts';
import { BYTES_PER_CELL, noteWork, willAllocate } from '../../terms/meter.ts';
import {
  AttVar,
  Compound,
  compoundOf,
  Cons,
  INLINE_ARITY,
  isCompound,
  NIL,
  Var,
  type Cells,
  type Term,
  type UnreadArguments,
} from '../../terms/types.ts';
import type { Core } from './core.ts';
import { Originals } from './originals.ts';
import { FINDABLE, REPEATED, UNREAD, ViewTable } from './view-table.ts';

/** How many compounds of an argument are made at once; and then, of each part that is read. */
export const READ_AHEAD = 3;
const FIRST_AHEAD = 6;
const MOST_AHEAD = 256;
const DEEPEST_READ = 200;
/** The arguments of a wider compound are read when they are asked for. */
const WIDEST_READ = 64;
const MOST_SINGLE_READS = 32;
const BYTES_PER_ITEM = 16;
const NOT_COPIED = 'A term was kept without being copied';
/** The stamp of a variable that stands for an unread part. */
const UNREAD_STAMP = -1;

/** Whether it stands for an unread part of a term whose activation is over. */
export function isLost(term: Term): boolean {
  if (term instanceof Var)
    return term.stamp === UNREAD_STAMP && term.cells!.ageOf(term) === undefined;
  return (
    term instanceof Compound &&
    term.hasUnreadArguments &&
    (term.second as unknown as LateArguments).isLost
  );
}

export interface Resident {
  readonly core: Core;
  /** Whether all of a term must be read at once, since its views may outlast the machine. */
  readonly readsWhole: boolean;
  /** Gives it the kernel's registers. */
  select(): void;
}

class LateArguments implements UnreadArguments {
  private readonly views: Views;
  private readonly term: Compound;
  private reads = 0;

  constructor(views: Views, term: Compound) {
    this.views = views;
    this.term = term;
  }

  get isLost(): boolean {
    return !this.views.has(this.term);
  }

  at(index: number): Term {
    return ++this.reads > MOST_SINGLE_READS
      ? this.term.wide[index]!
      : this.views.argumentsOf(this.term, index, 1)[0]!;
  }

  all(): Term[] {
    return this.views.argumentsOf(this.term, 0, this.term.arity);
  }
}

export class Views extends ViewTable implements Cells {
  /** Compounds before this entry may show bindings or arguments that have changed since. */
  fresh = 1;
  readonly originals: Originals;
  private readonly machine: Resident;
  private readonly core: Core;
  private budget = 0;
  /** Grows as a predicate reads on. */
  private ahead = FIRST_AHEAD;
  /** While a whole term is read: the variables that stand for parts which were too deep. */
  private putOff: Var[] | undefined = undefined;

  constructor(machine: Resident) {
    super();
    this.machine = machine;
    this.core = machine.core;
    this.originals = new Originals(this.core);
  }

  /** Call this after the kernel has run or backtracked. */
  catchUp(): void {
    const { words } = this.core;
    const lowest = words[LOW_WATER >> 2]! - words[HEAP_BASE >> 2]!;
    words[LOW_WATER >> 2] = HIGHEST;
    if (this.highest >= lowest) this.releaseAbove(lowest);
    if (this.originals.highest >= lowest) this.originals.releaseAbove(lowest);
    this.fresh = this.top;
    this.ahead = FIRST_AHEAD;
  }

  /** The dereferenced term for a cell, with up to `budget` of its compounds made at once. */
  term(cell: number, budget: number): Term {
    this.budget = budget;
    return this.read(cell, 0);
  }

  /** For a term that is only passed on. It is not dereferenced, and costs one object at most. */
  unreadTerm(cell: number): Term {
    this.budget = 0;
    return this.read(cell, 1);
  }

  /** It has no unread parts. */
  wholeTerm(cell: number): Term {
    const putOff: Var[] = (this.putOff = []);
    try {
      const term = this.term(cell, Infinity);
      for (let part; (part = putOff.pop()) !== undefined;)
        part.value = this.term(this.cellOf(part), Infinity);
      return term;
    } finally {
      this.putOff = undefined;
    }
  }

  cellOf(view: Var | Compound | Cons): number {
    return this.cellAt(view.entry) + this.core.words[HEAP_BASE >> 2]!;
  }

  /** The remembered object whose cell a view stands for, though setarg/3 may have changed that; else the term. */
  originalOf(term: Term): Term {
    const isView = isCompound(term) && this.has(term);
    return (isView ? this.originals.at(this.cellAt(term.entry)) : undefined) ?? term;
  }

  bindingOf(variable: Var): Term | undefined {
    if (!this.has(variable)) {
      if (variable.stamp === UNREAD_STAMP) throw new Error(NOT_COPIED);
      return undefined;
    }
    this.machine.select();
    const cell = this.cellOf(variable);
    const value = (cell & 3) === 0 ? this.core.words[cell >> 2]! : cell;
    if ((cell & 3) === 0 && value === cell) return undefined;
    return this.later(value);
  }

  attributesOf(variable: Var): Term | undefined {
    if (!this.has(variable)) return undefined;
    this.machine.select();
    return this.later(this.core.words[(this.cellOf(variable) >> 2) + 1]!);
  }

  ageOf(variable: Var): number | undefined {
    return this.has(variable) ? this.cellAt(variable.entry) >> 2 : undefined;
  }

  /** Makes a variable stand for an unbound cell. */
  adopt(variable: Var, offset: number): void {
    variable.cells = this;
    this.add(variable, offset, FINDABLE);
  }

  /** For the end of the machine: each variable keeps the value that it has. */
  settle(): void {
    const bound: [Var, Term][] = [];
    for (let place = 1, { top } = this; place < top; place++) {
      const view = this.objects[place];
      const value =
        view instanceof Var && view.entry === place && view.stamp !== UNREAD_STAMP
          ? view.ref
          : undefined;
      if (value !== undefined) bound.push([view as Var, value]);
    }
    for (let place = 1; place < this.top; place++) {
      const view = this.objects[place];
      if (view instanceof AttVar && view.ref === undefined)
        view.attributes = this.attributesOf(view)!;
    }
    for (const [variable, value] of bound) variable.value = value;
  }

  /** For a compound whose arguments were left unread. */
  argumentsOf(term: Compound, from: number, count: number): Term[] {
    if (!this.has(term)) throw new Error(NOT_COPIED);
    this.machine.select();
    const start = (this.cellOf(term) >> 2) + 1 + from;
    const args = new Array<Term>(count);
    const { readsWhole } = this.machine;
    this.budget = READ_AHEAD;
    for (let i = 0; i < count; i++) {
      const cell = this.core.words[start + i]!;
      args[i] = readsWhole ? this.wholeTerm(cell) : this.read(cell, 1);
    }
    return args;
  }

  /** The items of a proper list, without objects for its cells. */
  itemsOf(list: Cons): Term[] | undefined {
    this.machine.select();
    let cell = this.cellOf(list);
    const length = this.core.kernel.lengthOfList(cell);
    if (length < 0) return undefined;
    willAllocate(length * BYTES_PER_ITEM);
    const { words } = this.core;
    const items = new Array<Term>(length);
    const budget = this.core.stress === undefined ? FIRST_AHEAD : 1;
    for (let i = 0; i < length; i++) {
      while ((cell & 3) === 0) cell = words[cell >> 2]!;
      items[i] = this.term(words[cell >> 2]!, budget);
      cell = words[(cell >> 2) + 1]!;
    }
    return items;
  }

  private get widestRead(): number {
    return this.core.stress === undefined ? WIDEST_READ : INLINE_ARITY;
  }

  private later(cell: number): Term {
    return this.machine.readsWhole
      ? this.wholeTerm(cell)
      : this.term(
          cell,
          this.core.stress === undefined ? (this.ahead = Math.min(2 * this.ahead, MOST_AHEAD)) : 1,
        );
  }

  private read(source: number, depth: number): Term {
    const { words } = this.core;
    let cell = source;
    while ((cell & 3) === 0) {
      const next = words[cell >> 2]!;
      if (next === cell) return this.variable(cell);
      cell = next;
    }
    if ((cell & 3) === 3) return this.core.symbols.valueOf(cell);
    const offset = cell - words[HEAP_BASE >> 2]!;
    const original = offset <= this.originals.highest ? this.originals.intactAt(offset) : undefined;
    if (original !== undefined) return original;
    if ((cell & 3) === 1 && words[cell >> 2]! >>> 8 <= INTEGER_BOX >> 8)
      return this.core.atomicTerm(cell);
    const known = this.find(offset, this.fresh);
    if (known !== 0) return this.objects[known]!;
    if (depth > 0 && (this.budget <= 0 || depth > DEEPEST_READ || this.isTooWide(cell)))
      return this.unread(offset);
    return (cell & 3) === 2 ? this.list(cell, offset, depth) : this.structure(cell, offset, depth);
  }

  /** An array that is only passed along should cost nothing. */
  private isTooWide(cell: number): boolean {
    if ((cell & 3) !== 1) return false;
    const principal = this.core.words[cell >> 2]!;
    return (
      ((principal >> 4) & WIDE) === WIDE &&
      this.core.symbols.functorOf(principal).arity > this.budget + READ_AHEAD
    );
  }

  private variable(cell: number): Var {
    const { words } = this.core;
    const offset = cell - words[HEAP_BASE >> 2]!;
    const known = this.find(offset, 1);
    if (known !== 0) {
      const variable = this.objects[known] as Var;
      if (known < this.fresh && this.ownerAt(known) !== this.owner)
        this.add(variable, offset, REPEATED);
      return variable;
    }
    const variable = words[(cell >> 2) - 1] === ATTRIBUTED ? new AttVar(NIL) : new Var();
    this.adopt(variable, offset);
    return variable;
  }

  private unread(offset: number): Var {
    const part = new Var();
    part.stamp = UNREAD_STAMP;
    part.cells = this;
    this.add(part, offset, UNREAD);
    this.putOff?.push(part);
    noteWork(this.ahead * BYTES_PER_CELL);
    return part;
  }

  private list(start: number, startOffset: number, depth: number): Cons {
    const { words } = this.core;
    const base = start - startOffset;
    const first = new Cons(NIL, NIL);
    for (let last = first, cell = start; ;) {
      this.add(last, cell - base, FINDABLE);
      this.budget--;
      last.head = this.read(words[cell >> 2]!, depth + 1);
      let tail = words[(cell >> 2) + 1]!;
      while ((tail & 3) === 0 && words[tail >> 2] !== tail) tail = words[tail >> 2]!;
      if (
        (tail & 3) !== 2 ||
        this.budget <= 0 ||
        (tail - base <= this.originals.highest &&
          this.originals.intactAt(tail - base) !== undefined) ||
        this.find(tail - base, this.fresh) !== 0
      ) {
        last.tail = this.read(tail, depth + 1);
        return first;
      }
      last = last.tail = new Cons(NIL, NIL);
      cell = tail;
    }
  }

  private structure(cell: number, offset: number, depth: number): Compound {
    const { words, symbols } = this.core;
    const at = cell >> 2;
    const principal = symbols.functorOf(words[at]!);
    const { arity } = principal;
    this.budget--;
    if (arity > this.widestRead && this.budget !== Infinity) {
      const vast = new Compound(principal, undefined!);
      vast.second = new LateArguments(this, vast) as never;
      this.add(vast, offset, FINDABLE);
      return vast;
    }
    if (arity > INLINE_ARITY) {
      const args = new Array<Term>(arity);
      const wide = compoundOf(principal, args);
      this.add(wide, offset, FINDABLE);
      for (let i = 0; i < arity; i++) args[i] = this.read(words[at + 1 + i]!, depth + 1);
      return wide;
    }
    const term = new Compound(principal, 0);
    this.add(term, offset, FINDABLE);
    if (arity > 0) term.first = this.read(words[at + 1]!, depth + 1);
    if (arity > 1) term.second = this.read(words[at + 2]!, depth + 1);
    if (arity > 2) term.third = this.read(words[at + 3]!, depth + 1);
    if (arity > 3) term.fourth = this.read(words[at + 4]!, depth + 1);
    return term;
  }
}
