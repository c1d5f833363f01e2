/** Lazy lists over streams. A block is read once and kept while its place in the list is. */
import { heapOf, isListCell, type Cell, type Heap } from '../../../lib/engine-internals.ts';
import {
  Blob,
  compound,
  det,
  mustBeInput,
  NIL,
  patiently,
  readText,
  skipList,
  TextInput,
  unitsOfPrefix,
  Var,
  type Builtin,
  type InputStream,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';

const BLOCK_SIZE = 512;
const BYTES_PER_BLOCK = 2 * BLOCK_SIZE;
const MODULE = 'pure_input';

interface Place {
  readonly charCount: number;
  readonly line: number;
  readonly column: number;
}

/** The attribute of the variable at the end of the part of a list that has been read. */
class Block extends Blob {
  readonly input: InputStream;
  readonly start: Place;
  /** Of the block before, which itself would keep all earlier input alive. */
  private readonly before: { readonly text: string; readonly start: Place };
  private text: string | undefined = undefined;
  private next: Block | undefined = undefined;

  constructor(input: InputStream, before?: Block) {
    super();
    this.input = input;
    this.start = { charCount: input.charCount, line: input.line, column: input.column };
    this.before = { text: before?.text ?? '', start: (before ?? this).start };
  }

  get type(): string {
    return 'lazy_input';
  }

  newVariable(heap: Heap): Cell {
    const variable = heap.cellOf(new Var());
    heap.putAttribute(variable, heap.cellOf(MODULE), heap.blob(this, BYTES_PER_BLOCK));
    return heap.deref(variable);
  }

  /** Backtracking frees the list, so it is built each time. */
  list(m: Machine): Term {
    const text = (this.text ??= this.read(m));
    const heap = heapOf(m);
    if (text === '') return NIL;
    this.next ??= new Block(this.input, this);
    return heap.termOf(heap.codes(text, this.next.newVariable(heap)));
  }

  /** Takes only what is at hand, so that a pipe or call-back is not asked ahead. */
  private read(m: Machine): string {
    const chunk = mustBeInput(m, this.input).peekChunk();
    return readText(
      m,
      this.input,
      unitsOfPrefix(chunk, BLOCK_SIZE) < 0 ? Array.from(chunk).length : BLOCK_SIZE,
    );
  }

  /** The place `count` characters before this block. */
  placeBefore(count: number): Place {
    const { text, start } = this.before;
    const reader = Object.assign(new TextInput(text), start);
    for (let left = Array.from(text).length - count; left > 0; left--) reader.getCode();
    return reader;
  }
}

/** Walks to the next seam between blocks. It is still there when its variable is bound. */
function locate(heap: Heap, rest: Term): { input: InputStream; place: Place } | undefined {
  const module = heap.cellOf(MODULE);
  let list = heap.cellOf(rest);
  let attribute = heap.attribute(list, module);
  let count = 0;
  for (; attribute === undefined && isListCell(list) && count < BLOCK_SIZE; count++) {
    attribute = heap.attributeOfTail(list, module);
    list = heap.tail(list);
  }
  const block = attribute === undefined ? undefined : heap.termOf(attribute);
  return block instanceof Block
    ? { input: block.input, place: block.placeBefore(count) }
    : undefined;
}

function location(m: Machine, rest: Term): Term {
  const found = locate(heapOf(m), rest);
  if (found === undefined) return compound('-', 'end_of_file', skipList(rest).length);
  const { input, place } = found;
  const counts = [place.line, place.column, place.charCount];
  return input.fileName === undefined
    ? compound('stream', input, ...counts)
    : compound('file', input.fileName, ...counts);
}

export const predicates: Builtin[] = [
  det('stream_to_lazy_list', 2, (m, stream, codes) => {
    const heap = heapOf(m);
    return m.unify(codes, heap.termOf(new Block(mustBeInput(m, stream)).newVariable(heap)));
  }),
  det(
    'attr_unify_hook',
    2,
    (m, block, value) =>
      block instanceof Block && patiently(m, block.input, () => m.unify(value, block.list(m))),
  ),
  det('location', 2, (m, rest, place) => m.unify(place, location(m, rest))),
];
