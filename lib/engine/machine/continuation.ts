/** Frames as terms, so that a continuation can be copied, stored and resumed many times. */
import { CODE_MARK, COLLECT_STUB, PROCEED_STUB } from '../../kernel/machine/instructions.ts';
import { CHOICE_SIZE, FRAME_SLOTS, STOPPED_RESUME } from '../../kernel/machine/layout.ts';
import { barrier, ZERO } from '../../kernel/terms/cells.ts';
import { typeError } from '../../terms/errors.ts';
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
import type { FrameWalk } from './frame-walk.ts';
import { Frame, Frame5, isAction, PROCEED, RUN, type Continuation, type Step } from './frames.ts';
import type { Machine } from './machine.ts';

/** Keeps code from ever being freed, since a continuation may be resumed at any time. */
const PINNED = 2;

/** A frame, less its terms. It is the first argument of the frame's term, `'$cont'(Recipe, Term...)`. */
export abstract class Recipe extends Blob {
  /** The number of its terms. */
  abstract readonly size: number;

  get type(): string {
    return 'continuation';
  }

  /** Pushes the frame, whose terms start at `from`. A cut in it reaches no further back than `height`. */
  abstract push(m: Machine, terms: readonly Term[], from: number, height: number): void;
}

/** Frames from the inside out, and the terms of them all. */
export interface Captured {
  readonly recipes: Recipe[];
  readonly terms: Term[];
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

function goOn(m: Machine): Step {
  m.entry = PROCEED_STUB;
  return RUN;
}

/** As `PROCEED`, but it releases no views, since the frames that were pushed with this one use them too. */
const GO_ON: Continuation = new Frame(goOn, PROCEED, undefined, undefined);

class HostRecipe extends Recipe {
  readonly size: number;
  private readonly resume: Continuation['resume'] & { barriers?: number[] };
  private readonly fields: unknown[];
  /** Which of those are terms. */
  private readonly places: number[] = [];

  /** The frame's terms are added to `terms`. */
  constructor(frame: Continuation, terms: Term[]) {
    super();
    // oxlint-disable-next-line typescript/unbound-method -- No resume function uses `this`.
    this.resume = frame.resume;
    this.fields = fieldsOf(frame).map((value, place) => {
      if (!isCopied(value) || this.resume.barriers?.includes(place) === true) return value;
      terms.push(value);
      this.places.push(place);
      return undefined;
    });
    this.size = this.places.length;
  }

  push(m: Machine, terms: readonly Term[], from: number, height: number): void {
    const { places, resume } = this;
    const filled = this.fields.slice();
    for (let i = 0; i < places.length; i++) filled[places[i]!] = terms[from + i];
    for (const place of resume.barriers ?? []) filled[place] = height;
    const [a, b, c, d, e] = filled;
    m.pushFrame(
      filled.length === 2
        ? new Frame(resume, GO_ON, a, b)
        : new Frame5(resume, GO_ON, a, b, c, d, e),
    );
  }
}

/** Among the words of a frame, these stand for a term and for a cut barrier. No other word is negative. */
const TERM = -1;
const BARRIER = -2;

class KernelRecipe extends Recipe {
  readonly size: number;
  private readonly resumeAt: number;
  /** From the first slot on. */
  private readonly words: number[] = [];

  /** For the walk's current frame, whose terms are added to `terms`. */
  constructor({ core, views }: Machine, walk: FrameWalk, terms: Term[]) {
    super();
    const { code, frame, size } = walk;
    const before = terms.length;
    if (code !== 0) core.setWord(code + CODE_MARK, PINNED);
    for (let offset = FRAME_SLOTS; offset < size; offset += 4) {
      const word = core.word(frame + offset);
      const term = walk.holdsTerm(offset) ? views.unreadTerm(word) : undefined;
      if (term === undefined) this.words.push(walk.isStopped ? word : ZERO);
      else this.words.push(term instanceof Barrier ? BARRIER : (terms.push(term), TERM));
    }
    this.resumeAt = walk.resumeAt;
    this.size = terms.length - before;
  }

  push(m: Machine, terms: readonly Term[], from: number, height: number): void {
    const { words } = this;
    const { core } = m;
    const slots =
      core.kernel.pushFrame(FRAME_SLOTS + 4 * words.length, this.resumeAt) + FRAME_SLOTS;
    for (let i = 0, next = from; i < words.length; i++) {
      const word = words[i]!;
      core.setWord(
        slots + 4 * i,
        word === TERM
          ? m.cell(terms[next++]!)
          : word === BARRIER
            ? barrier(height * CHOICE_SIZE)
            : word,
      );
    }
  }
}

/**
 * The frames that the walk passes up to the one that `isEnd` takes, where it stays. Undefined if one
 * belongs to a built-in such as findall/3. If there is no such end, the walk is over.
 */
export function captureFrames(
  m: Machine,
  walk: FrameWalk,
  isEnd: (k: Continuation) => boolean,
): Captured | undefined {
  let captured: Captured | undefined = { recipes: [], terms: [] };
  for (; !walk.isOver && (walk.host === undefined || !isEnd(walk.host)); walk.advance()) {
    const { host } = walk;
    if (host === GO_ON) continue;
    if (
      host === undefined ? walk.clause?.predicate.builtin?.traits.isOpaque === true : isAction(host)
    )
      captured = undefined;
    else if (host !== undefined) captured?.recipes.push(new HostRecipe(host, captured.terms));
    // The frame that collects a table's answers may outlast the table, and the host's does the same work.
    else if (!walk.isStopped || m.core.word(walk.frame + STOPPED_RESUME) !== COLLECT_STUB)
      captured?.recipes.push(new KernelRecipe(m, walk, captured.terms));
  }
  return captured;
}

export function isAllInKernel({ recipes }: Captured): boolean {
  return recipes.every((recipe) => recipe instanceof KernelRecipe);
}

/** Pushes frames again. Theirs are the last of the terms. */
export function pushFrames(m: Machine, { recipes, terms }: Captured, height: number): void {
  for (let i = recipes.length - 1, from = terms.length; i >= 0; i--)
    recipes[i]!.push(m, terms, (from -= recipes[i]!.size), height);
}

export function frameTerms({ recipes, terms }: Captured): Term[] {
  let from = 0;
  return recipes.map((recipe) =>
    compound('$cont', recipe, ...terms.slice(from, (from += recipe.size))),
  );
}

/** The reverse, for dereferenced terms. */
export function framesOf(frames: readonly Term[]): Captured {
  const captured: Captured = { recipes: [], terms: [] };
  for (const frame of frames) {
    const recipe = frame instanceof Compound && frame.arity > 0 ? deref(frame.at(0)) : undefined;
    if (!(recipe instanceof Recipe) || (frame as Compound).arity !== 1 + recipe.size)
      throw typeError('continuation', frame);
    captured.recipes.push(recipe);
    for (let i = 1; i <= recipe.size; i++) captured.terms.push((frame as Compound).at(i));
  }
  return captured;
}
