/** The JavaScript values behind the cells of atoms, handles and functors. */
import { FUNCTOR_ARITY, FUNCTOR_NAME } from '../../kernel/terms/layout.ts';
import {
  ATOM_TAG,
  barrier,
  BIG_INTEGER_HANDLE,
  BLOB_HANDLE,
  offsetOfBarrier,
  RATIONAL_HANDLE,
  STRING_HANDLE,
} from '../../kernel/terms/cells.ts';
import { CHOICE_SIZE } from '../../kernel/machine/layout.ts';
import { FUNCTOR_COUNT, FUNCTOR_TABLE } from '../../kernel/memory/registers.ts';
import { DICT as DICT_CELL, NIL as NIL_CELL, TRUE } from '../../kernel/terms/names.ts';
import { resourceError } from '../../terms/errors.ts';
import { TextTable } from '../../terms/text-table.ts';
import { Blob, DICT, functor, NIL, Rational, Str, type Functor } from '../../terms/types.ts';
import type { Kernel } from './instance.ts';
import { KNOWN_ATOMS, KNOWN_FUNCTORS } from './known-names.ts';

type Name = Functor['symbol'];
export type Boxed = Str | bigint | Rational | Blob;

const MOST_HANDLES = 1 << 24;
/** What a table entry and the value behind it take, beyond the characters. */
const BYTES_PER_SYMBOL = 64;
/** After a longer text, the host soon looks whether it is time to free some. */
const LONG_TEXT = 1 << 13;
const HASHED_CHARACTERS = 64;
const PLACES = 256;

let latestStamp = 0;

/** A cut barrier in a frame, as JavaScript sees it. */
export class Barrier extends Blob {
  readonly height: number;

  constructor(height: number) {
    super();
    this.height = height;
  }

  get type(): string {
    return 'barrier';
  }
}

/** Spread over the whole of a long text. */
function textHash(text: string): number {
  const step = Math.ceil(text.length / HASHED_CHARACTERS);
  let hash = text.length;
  for (let i = text.length - 1; i >= 0; i -= step)
    hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}

/** Comparing big integers of different lengths takes no time, where counting their bits does. */
const SIZES = [1 << 8, 1 << 11, 1 << 14, 1 << 17].map((bits) => ({
  bytes: bits >> 3,
  least: -1n << BigInt(bits),
  most: 1n << BigInt(bits),
}));

function bytesOf(value: bigint): number {
  for (const { bytes, least, most } of SIZES)
    if (value < most && value > least) return BYTES_PER_SYMBOL + bytes;
  return 1 << 17;
}

export function hashOf(value: Boxed): number {
  if (value instanceof Str) return textHash(value.text);
  if (value instanceof Blob) return value.id | 0;
  return Number(
    BigInt.asIntN(
      32,
      value instanceof Rational
        ? value.numerator * 31n + value.denominator
        : value ^ (value >> 32n),
    ),
  );
}

/** The mark of the first item is the bit at `offset`. Those before `from` stay. */
function freeUnmarked(
  items: unknown[],
  from: number,
  bits: Int32Array,
  offset: number,
  unused: number[],
): void {
  for (let i = items.length - 1; i >= from; i--) {
    const bit = offset + i;
    if (((bits[bit >> 5]! >> bit) & 1) !== 0 || items[i] === undefined) continue;
    items[i] = undefined;
    unused.push(i);
  }
}

export class Symbols {
  readonly atoms: (Name | undefined)[] = [];
  readonly handles: (Boxed | undefined)[] = [undefined];
  /** An estimate of what has been added since the last collection. */
  newBytes = 0;
  /** The length of all the strings that have ever had a handle. */
  stringCharacters = 0;
  private readonly atomNumbers = new TextTable(this.atoms);
  /** By a number that stands for an argument of a functor: the atom that was last there, and its cell. */
  private readonly latestNames = new Array<string>(PLACES);
  private readonly latestCells = new Int32Array(PLACES);
  private readonly charCells = new Int32Array(256);
  private functors: (Functor | undefined)[] = [];
  private readonly unusedAtoms: number[] = [];
  private readonly unusedHandles: number[] = [];
  private stamp = 0;
  private readonly memory: { readonly words: Int32Array; readonly kernel: Kernel };

  constructor(memory: Symbols['memory']) {
    this.memory = memory;
    this.forgetCells();
    for (const name of KNOWN_ATOMS)
      if (typeof name === 'string') this.atomCell(name);
      else this.atoms.push(name);
  }

  /** Call this once the kernel can be used. */
  addKnownFunctors(): void {
    const { kernel } = this.memory;
    for (const [cell, name] of KNOWN_FUNCTORS)
      if (kernel.addFunctor(this.atomCell(name), (cell >> 4) & 15) !== cell)
        throw new Error(`The known functor ${name} is out of order`);
    kernel.rehashFunctors();
  }

  get count(): number {
    return this.atomCount + this.handles.length - this.unusedHandles.length;
  }

  get atomCount(): number {
    return this.atoms.length - this.unusedAtoms.length;
  }

  atomCell(name: Name): number {
    if (typeof name !== 'string') return name === NIL ? NIL_CELL : DICT_CELL;
    return ((this.atomNumbers.numberOf(name) || this.addAtom(name)) << 5) | ATOM_TAG;
  }

  /** Quicker for a place that mostly has the same atom, as the keys of records do. */
  atomCellAt(place: number, name: string): number {
    const slot = place & (PLACES - 1);
    if (this.latestNames[slot] !== name) {
      this.latestNames[slot] = name;
      this.latestCells[slot] = this.atomCell(name);
    }
    return this.latestCells[slot]!;
  }

  private addAtom(name: string): number {
    const index = this.unusedAtoms.pop() ?? this.atoms.length;
    this.atoms[index] = name;
    this.atomNumbers.add(index);
    this.noteText(name);
    return index;
  }

  /** The atom of one character. */
  charCell(code: number): number {
    if (code >= this.charCells.length) return this.atomCell(String.fromCodePoint(code));
    return (this.charCells[code] ||= this.atomCell(String.fromCharCode(code)));
  }

  private noteText({ length }: string): void {
    this.newBytes += BYTES_PER_SYMBOL + length;
    if (length > LONG_TEXT) this.memory.kernel.noteLongWork();
  }

  /** Each use of a value gets a handle of its own, which spares a look-up. */
  handleCell(value: Boxed): number {
    if (value === NIL) return NIL_CELL;
    if (value === DICT) return DICT_CELL;
    if (value instanceof Barrier) return barrier(value.height * CHOICE_SIZE);
    const index = this.unusedHandles.pop() ?? this.handles.length;
    if (index === MOST_HANDLES)
      throw resourceError(
        'memory',
        `more than ${MOST_HANDLES} strings, big numbers and handles are in use`,
      );
    this.handles[index] = value;
    if (value instanceof Str) {
      this.noteText(value.text);
      this.stringCharacters += value.text.length;
      return (index << 7) | STRING_HANDLE;
    }
    if (value instanceof Blob) {
      this.newBytes += BYTES_PER_SYMBOL + value.burden;
      value.burden = 0;
    } else this.newBytes += bytesOf(value instanceof Rational ? value.numerator : value);
    return (
      (index << 7) |
      (typeof value === 'bigint'
        ? BIG_INTEGER_HANDLE
        : value instanceof Rational
          ? RATIONAL_HANDLE
          : BLOB_HANDLE)
    );
  }

  /** The length of the distinct strings that a run of cells holds. */
  charactersIn(from: number, to: number): number {
    const { words } = this.memory;
    const isCounted = new Uint8Array(this.handles.length);
    let characters = 0;
    for (let at = from >> 2; at < to >> 2; at++) {
      const cell = words[at]!;
      if ((cell & 127) !== STRING_HANDLE || cell < 0 || isCounted[cell >> 7] === 1) continue;
      isCounted[cell >> 7] = 1;
      characters += (this.handles[cell >> 7] as Str).text.length;
    }
    return characters;
  }

  functorCell(principal: Functor): number {
    if (principal.cellStamp !== this.stamp) {
      principal.cell = this.memory.kernel.functorFor(
        this.atomCell(principal.symbol),
        principal.arity,
      );
      principal.cellStamp = this.stamp;
    }
    return principal.cell;
  }

  /** For any immediate cell of a term. */
  valueOf(cell: number): Name | number | Boxed {
    if ((cell & 7) === 3) return cell >> 3;
    if ((cell & 31) === ATOM_TAG) return this.atoms[cell >>> 5]!;
    return cell > 0 ? this.handles[cell >> 7]! : new Barrier(offsetOfBarrier(cell) / CHOICE_SIZE);
  }

  functorOf(cell: number): Functor {
    return this.functors[cell >>> 8] ?? this.readFunctor(cell >>> 8);
  }

  private readFunctor(index: number): Functor {
    const { words } = this.memory;
    const entry = words[FUNCTOR_TABLE >> 2]! + (index << 4);
    while (this.functors.length < index) this.functors.push(undefined);
    const name = this.atoms[words[(entry + FUNCTOR_NAME) >> 2]! >>> 5]!;
    return (this.functors[index] = functor(name, words[(entry + FUNCTOR_ARITY) >> 2]!));
  }

  /** Frees those that no cell names. `machines` has the address of the registers of each. */
  collect(machines: readonly number[]): void {
    const { atoms, handles } = this;
    const { kernel } = this.memory;
    kernel.beginSymbols(atoms.length, handles.length);
    for (const machine of machines) kernel.markSymbols(machine);
    const marks = kernel.sweepFunctors() >> 2;
    const bits = this.memory.words.subarray(marks);
    freeUnmarked(atoms, KNOWN_ATOMS.length, bits, 0, this.unusedAtoms);
    freeUnmarked(handles, 1, bits, atoms.length, this.unusedHandles);
    this.atomNumbers.dropFreed();
    kernel.endSymbols();
    this.forgetCells();
    this.newBytes = 0;
  }

  private forgetCells(): void {
    this.latestNames.fill('true');
    this.latestCells.fill(TRUE);
    this.charCells.fill(0);
    this.functors = [];
    this.stamp = ++latestStamp;
  }

  get functorCount(): number {
    return this.memory.words[FUNCTOR_COUNT >> 2]!;
  }
}
