/** Lazy lists over streams. A block is read once and kept while its place in the list is. */
import { AttVar, engineOf } from '../../../lib/engine-internals.ts';
import {
  arg,
  Blob,
  codeList,
  compound,
  Cons,
  deref,
  det,
  hasFunctor,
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
const BLOCKS_WITH_LISTS = 16;

interface Place {
  readonly charCount: number;
  readonly line: number;
  readonly column: number;
}

/** The attribute of the variable at the end of the part of a list that has been read. */
class Block extends Blob {
  readonly input: InputStream;
  readonly start: Place;
  /** The block before, without the list that would keep all earlier input alive. */
  private readonly before: { readonly text: string; readonly start: Place };
  private text: string | undefined = undefined;
  private next: Block | undefined = undefined;
  private codes: Term | undefined = undefined;
  /** The latest blocks of the input, which still have their lists. */
  private readonly recent: Block[];
  /** The variable that stands for this block in the newest list built up to here. */
  private variable: AttVar | undefined = undefined;

  constructor(input: InputStream, before?: Block) {
    super();
    this.input = input;
    this.recent = before?.recent ?? [];
    this.start = { charCount: input.charCount, line: input.line, column: input.column };
    this.before = { text: before?.text ?? '', start: (before ?? this).start };
  }

  get type(): string {
    return 'lazy_input';
  }

  newVariable(): AttVar {
    return (this.variable = new AttVar(compound('att', 'pure_input', this, NIL)));
  }

  list(m: Machine): Term {
    this.release(m);
    const text = (this.text ??= this.read(m));
    if (text === '') return NIL;
    // After `release`, backtracking may have left the end of the old list bound.
    if (this.codes !== undefined && this.next!.variable!.ref === undefined) return this.codes;
    if (this.next === undefined) {
      this.next = new Block(this.input, this);
      if (this.recent.push(this) > BLOCKS_WITH_LISTS) this.recent.shift()!.shed();
    }
    return (this.codes = codeList(text, this.next.newVariable()));
  }

  /**
   * Drops the list until it is looked at again. Once a dead cell is in V8's old generation, it would
   * otherwise have each later cell copied there too, which takes three times as long as the parse.
   */
  shed(): void {
    const variable = this.variable!;
    const [text, end] = [this.text!, this.next!.variable!];
    this.codes = undefined;
    if (variable.ref === undefined || end.ref === undefined) return;
    const set = (value: Term | undefined): void =>
      void Object.defineProperty(variable, 'ref', { value, writable: true, enumerable: true });
    const get = (): Term | undefined => (set(codeList(text, end)), variable.ref);
    Object.defineProperty(variable, 'ref', { get, set, enumerable: false });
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

  /**
   * The trail keeps an attributed variable for good, and with it all the input after it. A positive
   * stamp lets the trail drop this one as it would a plain variable.
   */
  private release(m: Machine): void {
    const { variable } = this;
    if (variable?.ref === undefined || variable.stamp > 0) return;
    const age = (variable.stamp = -variable.stamp);
    engineOf(m).onBacktrack({
      undo: () => void (variable.stamp = -age),
      isNeedless: (stamp) => age >= stamp,
    });
  }

  /** The place `count` characters before this block. */
  placeBefore(count: number): Place {
    const { text, start } = this.before;
    const reader = Object.assign(new TextInput(text), start);
    for (let left = Array.from(text).length - count; left > 0; left--) reader.getCode();
    return reader;
  }
}

function blockOf(variable: Var): Block | undefined {
  let attributes = variable instanceof AttVar ? deref(variable.attributes) : NIL;
  for (; hasFunctor(attributes, 'att', 3); attributes = arg(attributes, 2)) {
    const block = arg(attributes, 1);
    if (block instanceof Block) return block;
  }
  return undefined;
}

/** Walks to the next seam between blocks. It is still there when its variable is bound. */
function locate(rest: Term): { input: InputStream; place: Place } | undefined {
  for (let count = 0, term: Term | undefined = rest; count <= BLOCK_SIZE;) {
    if (term instanceof Cons) {
      term = term.tail;
      count++;
    } else if (term instanceof Var) {
      const block = blockOf(term);
      if (block !== undefined) return { input: block.input, place: block.placeBefore(count) };
      term = term.ref;
    } else break;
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
  det('stream_to_lazy_list', 2, (m, stream, codes) => {
    return m.unify(codes, new Block(mustBeInput(m, stream)).newVariable());
  }),
  det(
    'attr_unify_hook',
    2,
    (m, block, value) =>
      block instanceof Block && patiently(m, block.input, () => m.unify(value, block.list(m))),
  ),
  det('location', 2, (m, rest, place) => m.unify(place, location(rest))),
];
