/** The host's part in continuations: the blobs that stand for places in the code, and its own frames. */
import { CODE_CLAUSE, CODE_MARK, SITE_LINK } from '../../kernel/machine/instructions.ts';
import {
  BARRIER_PLACE,
  CALL_PLACE,
  CATCH_PLACE,
  NO_DELIMITER,
  OPAQUE_PLACE,
} from '../../kernel/machine/layout.ts';
import { list } from '../../terms/lists.ts';
import {
  Blob,
  compound,
  Compound,
  Cons,
  Float,
  functor,
  Rational,
  Str,
  Var,
  type Term,
} from '../../terms/types.ts';
import type { Core } from '../core/core.ts';
import { Frame, Frame5, isAction, PROCEED, STOP, type Continuation } from './frames.ts';
import type { Machine } from './machine.ts';
import type { Runtime } from './runtime.ts';

/** Is added to the mark of code, which is then not freed. */
const PIN = 2;
const CALL = functor('call', 1);

class Place extends Blob {
  /** Tells the instance whose address it has. */
  readonly owner: symbol;
  readonly address: number;
  /** Of the terms in its frame. */
  readonly count: number;

  constructor(owner: symbol, address: number, count: number) {
    super();
    this.owner = owner;
    this.address = address;
    this.count = count;
  }

  get type(): string {
    return 'continuation';
  }
}

/** Made apart from the place, which a closure would keep alive. */
function pin(core: Core, code: number): () => void {
  core.setWord(code + CODE_MARK, core.word(code + CODE_MARK) + PIN);
  return () => core.setWord(code + CODE_MARK, core.word(code + CODE_MARK) - PIN);
}

/** The handles of the places that an instance has captured frames at. */
export class Places {
  private readonly runtime: Runtime;
  private readonly owner = Symbol('places');
  /** They are good until symbols are next collected. */
  private readonly handles = new Map<number, number>();
  private symbolCollections = 0;

  constructor(runtime: Runtime) {
    this.runtime = runtime;
  }

  /** Or else `OPAQUE_PLACE` or `CATCH_PLACE`. */
  handleOf(address: number, count: number): number {
    const { handles } = this;
    const { core, records, system } = this.runtime;
    if (this.symbolCollections !== core.symbolCollections) handles.clear();
    this.symbolCollections = core.symbolCollections;
    const known = handles.get(address);
    if (known !== undefined) return known;
    const site = address === BARRIER_PLACE || (address & 3) === CALL_PLACE ? 0 : address & ~3;
    const code = site && core.codeAt(site);
    const clause = code && core.word(code + CODE_CLAUSE);
    const traits = clause === 0 ? undefined : records.clauseAt(clause).predicate.builtin?.traits;
    if (traits?.isOpaque === true) return OPAQUE_PLACE;
    if (traits?.catches === true && core.word(site + SITE_LINK) === system.link(CALL).address)
      return CATCH_PLACE;
    const place = new Place(this.owner, address, count);
    if (code !== 0) core.afterDeath(place, pin(core, code));
    const handle = core.symbols.handleCell(place);
    handles.set(address, handle);
    return handle;
  }

  /** 0 for any other handle. */
  addressOf(handle: number, count: number): number {
    const place = this.runtime.core.symbols.handles[handle >> 7];
    return place instanceof Place && place.owner === this.owner && place.count === count
      ? place.address
      : 0;
  }
}

function isCopied(value: unknown): value is Term {
  return (
    value instanceof Var ||
    value instanceof Compound ||
    value instanceof Cons ||
    (typeof value !== 'object' && value !== undefined) ||
    value instanceof Float ||
    value instanceof Str ||
    value instanceof Rational
  );
}

function fieldsOf(frame: Continuation): unknown[] {
  if (frame instanceof Frame) return [frame.a, frame.b];
  const { a, b, c, d, e } = frame as Frame5;
  return [a, b, c, d, e];
}

/** Marks a field whose term is kept in the goal, where it is copied with the rest. */
const TERM = Symbol('term');

/** Frames of the host, outermost first, less their terms. */
export class HostFrames extends Blob {
  private readonly frames: { resume: Continuation['resume']; fields: unknown[] }[];
  /** Of its terms. */
  readonly count: number;

  /** Their terms are put in `terms`. */
  constructor(frames: readonly Continuation[], terms: Term[]) {
    super();
    this.frames = frames.map((frame) => ({
      // oxlint-disable-next-line typescript/unbound-method -- No resume function uses `this`.
      resume: frame.resume,
      fields: fieldsOf(frame).map((value) => (isCopied(value) ? (terms.push(value), TERM) : value)),
    }));
    this.count = terms.length;
  }

  get type(): string {
    return 'continuation';
  }

  before(k: Continuation, terms: readonly Term[]): Continuation {
    let used = 0;
    return this.frames.reduce((next, { resume, fields }) => {
      const [a, b, c, d, e] = fields.map((value) => (value === TERM ? terms[used++] : value));
      return fields.length === 2
        ? new Frame(resume, next, a, b)
        : new Frame5(resume, next, a, b, c, d, e);
    }, k);
  }
}

/** The cell of a goal that does the work of the frames up to the kernel's next; or `OPAQUE_PLACE` or `NO_DELIMITER`. */
export function goalOfHostFrames(m: Machine, innermost: Continuation): number {
  const frames: Continuation[] = [];
  for (let k: Continuation | null = innermost; k !== PROCEED; k = k.next) {
    if (k === null || k === STOP) return NO_DELIMITER;
    frames.unshift(k);
  }
  if (frames.some(isAction)) return OPAQUE_PLACE;
  const terms: Term[] = [];
  const blob = new HostFrames(frames, terms);
  m.views.catchUp();
  return m.cell(compound('$resume', blob, list(terms)));
}
