/** Reads and changes a machine's terms in place, for built-ins that cannot afford views. */
import { NEEDS_ROOM } from '../../kernel/builtins/ids.ts';
import { ARGUMENTS, HEAP_BASE, HEAP_TOP, HEAP_WANTED } from '../../kernel/memory/registers.ts';
import { BOX_SIZE, LIST, STRUCTURE, WIDE, ZERO } from '../../kernel/terms/cells.ts';
import { ATTRIBUTE, ATTRIBUTED, INTEGER_BOX, NIL } from '../../kernel/terms/names.ts';
import {
  isInteger,
  type Atomic,
  type Blob,
  type Functor,
  type Integer,
  type Term,
} from '../../terms/types.ts';
import type { Core } from '../core/core.ts';
import { det, type Builtin } from './builtin.ts';
import { loadArguments } from './calls.ts';
import type { Machine } from './machine.ts';

declare const opaque: unique symbol;

/**
 * A term of the running machine. It counts from the start of the heap, so it is good while the heap
 * moves, but only until the built-in returns. Dereferenced variables and small integers compare with `===`.
 */
export interface Cell {
  readonly [opaque]: true;
}

const asCell = (bits: number): Cell => bits as unknown as Cell;
const bitsOf = (cell: Cell): number => cell as unknown as number;

export const NIL_CELL = asCell(NIL);

/** For an integer of up to 29 bits. */
export function smallCell(value: number): Cell {
  return asCell((value << 3) | 3);
}

export function isSmallCell(cell: Cell): boolean {
  return (bitsOf(cell) & 7) === 3;
}

export function smallValue(cell: Cell): number {
  return bitsOf(cell) >> 3;
}

export function isVariableCell(cell: Cell): boolean {
  return (bitsOf(cell) & 3) === 0;
}

export function isListCell(cell: Cell): boolean {
  return (bitsOf(cell) & 3) === LIST;
}

function dereferenced(words: Int32Array, word: number): number {
  let bits = word;
  while ((bits & 3) === 0 && words[bits >> 2] !== bits) bits = words[bits >> 2]!;
  return bits;
}

/** As `det`, for a predicate that takes its arguments from `Heap.argument`. */
export function onCells(name: string, arity: number, run: (m: Machine) => boolean): Builtin {
  return {
    ...det(name, arity, run, { takesCells: true }),
    invoke: (m, args, k) => (loadArguments(m, args), run(m) ? k : null),
  };
}

/** Whatever it reads comes dereferenced, and whatever it inspects must be. Fields count from 0. */
export class Heap {
  private readonly m: Machine;
  private readonly core: Core;

  constructor(m: Machine) {
    this.m = m;
    this.core = m.core;
  }

  /** For a built-in made by `onCells`. */
  argument(index: number): Cell {
    return this.follow(this.core.words[(ARGUMENTS >> 2) + index]!);
  }

  cellOf(term: Term): Cell {
    return this.follow(this.m.cell(term));
  }

  termOf(cell: Cell): Term {
    return this.m.views.term(this.absolute(cell), 1);
  }

  deref(cell: Cell): Cell {
    return isVariableCell(cell) ? this.follow(this.wordAt(bitsOf(cell))) : cell;
  }

  /** Undefined for a variable or a compound. */
  atomicOf(cell: Cell): Atomic | undefined {
    const bits = bitsOf(cell);
    if ((bits & 3) === 3) return this.core.symbols.valueOf(bits);
    const isBox = (bits & 3) === STRUCTURE && this.wordAt(bits) >>> 8 <= INTEGER_BOX >> 8;
    return isBox ? this.core.atomicTerm(this.absolute(cell)) : undefined;
  }

  integerOf(cell: Cell): Integer | undefined {
    if (isSmallCell(cell)) return smallValue(cell);
    const atomic = this.atomicOf(cell);
    return atomic !== undefined && isInteger(atomic) ? atomic : undefined;
  }

  integer(value: Integer): Cell {
    if (typeof value === 'number' && (value << 3) >> 3 === value) return smallCell(value);
    this.core.kernel.reserveHeap(BOX_SIZE);
    return this.follow(this.core.atomicCell(value));
  }

  blobOf(cell: Cell): Blob {
    return this.core.symbols.handles[bitsOf(cell) >> 7] as Blob;
  }

  /** The `bytes` that it alone keeps alive bring the next collection of handles nearer. */
  blob(value: Blob, bytes = 0): Cell {
    if (bytes > 0) this.core.symbols.newBytes += bytes;
    return asCell(this.core.symbols.handleCell(value));
  }

  head(list: Cell): Cell {
    return this.follow(this.wordAt(bitsOf(list) - LIST));
  }

  tail(list: Cell): Cell {
    return this.follow(this.wordAt(bitsOf(list) - LIST + 4));
  }

  /** What follows its cells, which is one of them if it is cyclic. */
  endOfList(list: Cell): Cell {
    return this.follow(this.core.kernel.skipList(this.absolute(list)));
  }

  cons(head: Cell, tail: Cell): Cell {
    const at = this.take(8);
    this.setWordAt(at, this.absolute(head));
    this.setWordAt(at + 4, this.absolute(tail));
    return asCell(at + LIST);
  }

  /** The codes of a text that is not empty, before `tail`. */
  codes(text: string, tail: Cell): Cell {
    const start = asCell(this.take(8 * text.length) + LIST);
    const { words } = this.core;
    let at = this.absolute(start) >> 2;
    for (let i = 0; i < text.length; i++, at += 2) {
      const code = text.codePointAt(i)!;
      if (code > 0xffff) i++;
      words[at] = bitsOf(smallCell(code));
      words[at + 1] = ((at + 2) << 2) + LIST;
    }
    words[at - 1] = this.absolute(tail);
    words[HEAP_TOP >> 2] = at << 2;
    return start;
  }

  /** Its fields are 0. */
  structure(principal: Functor): Cell {
    const first = this.core.symbols.functorCell(principal);
    const at = this.take(4 + 4 * principal.arity);
    this.setWordAt(at, first);
    for (let i = 1; i <= principal.arity; i++) this.setWordAt(at + 4 * i, ZERO);
    return asCell(at + STRUCTURE);
  }

  hasFunctor(cell: Cell, principal: Functor): boolean {
    const bits = bitsOf(cell);
    return (
      (bits & 3) === STRUCTURE && this.wordAt(bits) === this.core.symbols.functorCell(principal)
    );
  }

  functorOf(structure: Cell): Functor {
    return this.core.symbols.functorOf(this.wordAt(bitsOf(structure)));
  }

  isStructure(cell: Cell): boolean {
    return (bitsOf(cell) & 3) === STRUCTURE && this.wordAt(bitsOf(cell)) >>> 8 > INTEGER_BOX >> 8;
  }

  isAttributed(variable: Cell): boolean {
    return this.wordAt(bitsOf(variable) - 4) === ATTRIBUTED;
  }

  arityOf(structure: Cell): number {
    const first = this.wordAt(bitsOf(structure));
    const arity = (first >> 4) & WIDE;
    return arity < WIDE ? arity : this.core.symbols.functorOf(first).arity;
  }

  field(structure: Cell, index: number): Cell {
    return this.follow(this.wordAt(bitsOf(structure) + 4 + 4 * index));
  }

  /** Backtracking does not undo this, so the structure is new, the field has just been assigned, or the value is small. */
  setField(structure: Cell, index: number, value: Cell): void {
    this.setWordAt(bitsOf(structure) + 4 + 4 * index, this.absolute(value));
  }

  /** Changes a field until backtracking. */
  assign(structure: Cell, index: number, value: Cell): void {
    const address = this.absolute(structure) - STRUCTURE + 4 + 4 * index;
    this.core.kernel.assign(address, this.absolute(value));
  }

  /** Without the occurs check. */
  unify(a: Cell, b: Cell): boolean {
    return Boolean(this.core.kernel.unify(this.absolute(a), this.absolute(b)));
  }

  attribute(variable: Cell, module: Cell): Cell | undefined {
    if (!isVariableCell(variable)) return undefined;
    const { words } = this.core;
    const at = this.absolute(variable) >> 2;
    if (words[at - 1] !== ATTRIBUTED) return undefined;
    let chain = dereferenced(words, words[at + 1]!);
    while ((chain & 3) === STRUCTURE && words[chain >> 2] === ATTRIBUTE) {
      if (dereferenced(words, words[(chain >> 2) + 1]!) === bitsOf(module))
        return this.follow(words[(chain >> 2) + 2]!);
      chain = dereferenced(words, words[(chain >> 2) + 3]!);
    }
    return undefined;
  }

  /** The attribute of a variable that is the tail of a list cell, even if it has been bound since. */
  attributeOfTail(list: Cell, module: Cell): Cell | undefined {
    const { words } = this.core;
    for (
      let bits = this.wordAt(bitsOf(list) - LIST + 4);
      (bits & 3) === 0;
      bits = words[bits >> 2]!
    ) {
      const found = this.attribute(asCell(bits - words[HEAP_BASE >> 2]!), module);
      if (found !== undefined || words[bits >> 2] === bits) return found;
    }
    return undefined;
  }

  /** A plain variable becomes bound to the attributed one. */
  putAttribute(variable: Cell, module: Cell, value: Cell): void {
    const { core } = this;
    const { kernel } = core;
    while (
      kernel.putAttribute(this.absolute(variable), bitsOf(module), this.absolute(value)) ===
      NEEDS_ROOM
    )
      kernel.reserveHeap(core.word(HEAP_WANTED));
  }

  setAttributes(variable: Cell, chain: Cell): void {
    this.core.kernel.setAttributes(this.absolute(variable), this.absolute(chain));
  }

  /** For the module of one of the variable's attributes. Hooks are called only if there are others. */
  bindOwn(variable: Cell, value: Cell): void {
    if (this.field(this.follow(this.wordAt(bitsOf(variable) + 4)), 2) === NIL_CELL)
      this.core.kernel.assign(this.absolute(variable), this.absolute(value));
    else this.unify(variable, value);
  }

  /** Lets limits and signals reach a long built-in, whose cells stay good. */
  poll(): void {
    this.m.collectionBlocks++;
    try {
      this.m.poll();
    } finally {
      this.m.collectionBlocks--;
      this.m.select();
    }
  }

  /** It ignores a tag. */
  private wordAt(offset: number): number {
    const { words } = this.core;
    return words[(words[HEAP_BASE >> 2]! + offset) >> 2]!;
  }

  private setWordAt(offset: number, word: number): void {
    const { words } = this.core;
    words[(words[HEAP_BASE >> 2]! + offset) >> 2] = word;
  }

  private absolute(cell: Cell): number {
    const bits = bitsOf(cell);
    return (bits & 3) === 3 ? bits : bits + this.core.words[HEAP_BASE >> 2]!;
  }

  private follow(word: number): Cell {
    const { words } = this.core;
    const bits = dereferenced(words, word);
    return asCell((bits & 3) === 3 ? bits : bits - words[HEAP_BASE >> 2]!);
  }

  private take(bytes: number): number {
    return this.m.runtime.writer.take(bytes);
  }
}
