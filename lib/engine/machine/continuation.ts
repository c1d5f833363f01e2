/** Frames as terms, so that a continuation can be copied, stored and resumed many times. */
import { CODE_MARK, PROCEED_STUB } from '../../kernel/machine/instructions.ts';
import { FRAME_SLOTS } from '../../kernel/machine/layout.ts';
import { ZERO } from '../../kernel/terms/cells.ts';
import {
  Blob,
  compound,
  Compound,
  deref,
  Float,
  Rational,
  Str,
  Var,
  Cons,
  type Term,
} from '../../terms/types.ts';
import { Barrier } from '../core/symbols.ts';
import { READ_AHEAD } from '../core/views.ts';
import type { FrameWalk } from './frame-walk.ts';
import { Frame, Frame5, isAction, RUN, type Continuation, type Step } from './frames.ts';
import type { Machine } from './machine.ts';

/** Keeps code from ever being freed, since a continuation may be resumed at any time. */
const PINNED = 2;

/** Makes a frame again from its terms, which start at `from`. A cut in it reaches no further back than `height`. */
export type Rebuild = (
  terms: readonly Term[],
  from: number,
  next: Continuation,
  height: number,
) => Continuation;

export interface CapturedFrame {
  readonly rebuild: Rebuild;
  readonly terms: Term[];
}

/** The first argument of a frame's term, `'$cont'(Recipe, Term...)`. */
class Recipe extends Blob {
  readonly rebuild: Rebuild;

  constructor(rebuild: Rebuild) {
    super();
    this.rebuild = rebuild;
  }

  get type(): string {
    return 'continuation';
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

function captureFields(frame: Continuation): CapturedFrame {
  // oxlint-disable-next-line typescript/unbound-method -- No resume function uses `this`.
  const resume: Continuation['resume'] & { barriers?: number[] } = frame.resume;
  const barriers = resume.barriers ?? [];
  const fields = fieldsOf(frame);
  const places = fields.flatMap((value, i) =>
    isCopied(value) && !barriers.includes(i) ? [i] : [],
  );
  const terms = places.map((place) => fields[place] as Term);
  for (const place of places) fields[place] = undefined;
  const rebuild: Rebuild = (values, from, next, height) => {
    const filled = fields.slice();
    for (let i = 0; i < places.length; i++) filled[places[i]!] = values[from + i];
    for (const place of barriers) filled[place] = height;
    const [a, b, c, d, e] = filled;
    return filled.length === 2
      ? new Frame(resume, next, a, b)
      : new Frame5(resume, next, a, b, c, d, e);
  };
  return { rebuild, terms };
}

/** A frame of the kernel, less its terms. */
interface Shape {
  readonly resumeAt: number;
  /** Its words from the first slot on. */
  readonly words: readonly number[];
  /** Which of those are terms, and which are cut barriers. */
  readonly terms: readonly number[];
  readonly barriers: readonly number[];
}

function resumeInKernel(
  m: Machine,
  self: Frame5<Shape, readonly Term[], number, number, undefined>,
): Step {
  const { a: shape, b: values, c: from, d: height } = self;
  const { core } = m;
  m.pushFrame(self.next);
  const slots =
    core.kernel.pushFrame(FRAME_SLOTS + 4 * shape.words.length, shape.resumeAt) + FRAME_SLOTS;
  core.words.set(shape.words, slots >> 2);
  for (const place of shape.barriers) core.setWord(slots + 4 * place, m.cell(new Barrier(height)));
  shape.terms.forEach((place, i) => core.setWord(slots + 4 * place, m.cell(values[from + i]!)));
  m.entry = PROCEED_STUB;
  return RUN;
}

function captureInKernel(m: Machine, walk: FrameWalk): CapturedFrame {
  const { core } = m;
  const { code, frame, size, resumeAt } = walk;
  const shape = {
    resumeAt,
    words: [] as number[],
    terms: [] as number[],
    barriers: [] as number[],
  };
  const terms: Term[] = [];
  if (code !== 0) core.setWord(code + CODE_MARK, PINNED);
  for (let offset = FRAME_SLOTS; offset < size; offset += 4) {
    const word = core.word(frame + offset);
    const term = walk.holdsTerm(offset) ? m.views.term(word, READ_AHEAD) : undefined;
    if (term instanceof Barrier) shape.barriers.push(shape.words.length);
    else if (term !== undefined && terms.push(term)) shape.terms.push(shape.words.length);
    shape.words.push(term === undefined && walk.isStopped ? word : ZERO);
  }
  const rebuild: Rebuild = (values, from, next, height) =>
    new Frame5(resumeInKernel, next, shape, values, from, height, undefined);
  return { rebuild, terms };
}

/**
 * The frames that the walk passes up to the one that `isEnd` takes, where it stays. Undefined if one
 * belongs to a built-in such as findall/3. If there is no such end, the walk is over.
 */
export function captureFrames(
  m: Machine,
  walk: FrameWalk,
  isEnd: (k: Continuation) => boolean,
): CapturedFrame[] | undefined {
  let frames: CapturedFrame[] | undefined = [];
  for (; !walk.isOver && (walk.host === undefined || !isEnd(walk.host)); walk.advance()) {
    const { host } = walk;
    if (
      host === undefined ? walk.clause?.predicate.builtin?.traits.isOpaque === true : isAction(host)
    )
      frames = undefined;
    frames?.push(host === undefined ? captureInKernel(m, walk) : captureFields(host));
  }
  return frames;
}

export function frameTerm({ rebuild, terms }: CapturedFrame): Term {
  return compound('$cont', new Recipe(rebuild), ...terms);
}

/** The frame that a dereferenced `frameTerm` stands for, or undefined for any other term. */
export function frameFromTerm(
  term: Term,
  next: Continuation,
  height: number,
): Continuation | undefined {
  const recipe = term instanceof Compound && term.arity > 0 ? deref(term.at(0)) : undefined;
  return recipe instanceof Recipe
    ? recipe.rebuild((term as Compound).args, 1, next, height)
    : undefined;
}
