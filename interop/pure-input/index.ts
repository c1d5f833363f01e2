/** Lazy lists over streams. A block is read once and kept while its place in the list is. */
import {
  arg,
  AttVar,
  Blob,
  codeList,
  compound,
  Cons,
  deref,
  det,
  hasFunctor,
  mustBeInput,
  NIL,
  readText,
  skipList,
  TextInput,
  unitsOfPrefix,
  type Builtin,
  type InputStream,
  type Machine,
  type Term,
} from '../../lib/foreign.ts';

const BLOCK_SIZE = 4096;

interface Place {
  readonly charCount: number;
  readonly line: number;
  readonly column: number;
}

/** The attribute of the variable at the end of the part of a list that has been read. */
class Block extends Blob {
  readonly input: InputStream;
  readonly start: Place;
  text = '';
  private codes: Term | undefined = undefined;

  constructor(input: InputStream) {
    super();
    this.input = input;
    this.start = { charCount: input.charCount, line: input.line, column: input.column };
  }

  get type(): string {
    return 'lazy_input';
  }

  variable(): AttVar {
    return new AttVar(compound('att', 'pure_input', this, NIL));
  }

  /** Takes only what is at hand, so that a pipe or call-back is not asked ahead. */
  list(m: Machine): Term {
    if (this.codes !== undefined) return this.codes;
    const chunk = mustBeInput(m, this.input).peekChunk();
    if (chunk === '') return (this.codes = NIL);
    const count = unitsOfPrefix(chunk, BLOCK_SIZE) < 0 ? Array.from(chunk).length : BLOCK_SIZE;
    this.text = readText(m, this.input, count);
    let last = (this.codes = codeList(this.text, new Block(this.input).variable())) as Cons;
    while (last.tail instanceof Cons) last = last.tail;
    blocksByLastCell.set(last, this);
    return this.codes;
  }

  /** The place `count` characters before the end. */
  placeBeforeEnd(count: number): Place {
    const reader = Object.assign(new TextInput(this.text), this.start);
    for (let left = Array.from(this.text).length - count; left > 0; left--) reader.getCode();
    return reader;
  }
}

const blocksByLastCell = new WeakMap<Cons, Block>();

function locate(rest: Term): { input: InputStream; place: Place } | undefined {
  const { length, tail } = skipList(rest);
  for (let count = 1, cell = rest; count <= length; count++, cell = deref((cell as Cons).tail)) {
    const block = blocksByLastCell.get(cell as Cons);
    if (block !== undefined) return { input: block.input, place: block.placeBeforeEnd(count) };
  }
  let attributes = tail instanceof AttVar && length === 0 ? deref(tail.attributes) : NIL;
  for (; hasFunctor(attributes, 'att', 3); attributes = arg(attributes, 2)) {
    const block = arg(attributes, 1);
    if (block instanceof Block) return { input: block.input, place: block.start };
  }
  return undefined;
}

function location(rest: Term): Term {
  const found = locate(rest);
  if (found === undefined) return compound('-', 'end_of_file', skipList(rest).length);
  const { input, place } = found;
  const counts = [place.line, place.column, place.charCount];
  return input.fileName === undefined
    ? compound('stream', input, ...counts)
    : compound('file', input.fileName, ...counts);
}

export const predicates: Builtin[] = [
  det('stream_to_lazy_list', 2, (m, stream, codes) =>
    m.unify(codes, new Block(mustBeInput(m, stream)).variable()),
  ),
  det(
    'attr_unify_hook',
    2,
    (m, block, value) => block instanceof Block && m.unify(value, block.list(m)),
  ),
  det('location', 2, (m, rest, place) => m.unify(place, location(rest))),
];
