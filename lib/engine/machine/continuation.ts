/** Frames as terms, so that a continuation can be copied, stored and resumed many times. */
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
import { EXIT, Goal, unsetAt, type Body } from '../interpreter/body.ts';
import { ONCE } from '../interpreter/slot-sets.ts';
import { goalsBetween } from '../compiler/analysis.ts';
import { Frame, Frame5, Frame9, isAction, type Continuation } from './frames.ts';
import { resumeBody, type BodyFrame } from '../interpreter/interpreter.ts';
import {
  newArguments,
  newEnvironment,
  TemplateMaker,
  type Environment,
} from '../database/template.ts';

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
  if (frame instanceof Frame5) return [frame.a, frame.b, frame.c, frame.d, frame.e];
  const { a, b, c, d, e, f, g, h, i } = frame as Frame9;
  return [a, b, c, d, e, f, g, h, ...(Array.isArray(i) ? (i as unknown[]) : [i])];
}

function frameOf(
  resume: Continuation['resume'],
  next: Continuation,
  fields: unknown[],
): Continuation {
  if (fields.length === 2) return new Frame(resume, next, fields[0], fields[1]);
  if (fields.length === 5)
    return new Frame5(resume, next, fields[0], fields[1], fields[2], fields[3], fields[4]);
  const [a, b, c, d, e, f, g, h, i] = fields;
  return new Frame9(resume, next, a, b, c, d, e, f, g, h, fields.length > 9 ? fields.slice(8) : i);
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
    const filled: unknown[] = newArguments(fields.length);
    for (let i = 0; i < fields.length; i++) filled[i] = fields[i];
    for (let i = 0; i < places.length; i++) filled[places[i]!] = values[from + i];
    for (const place of barriers) filled[place] = height;
    return frameOf(resume, next, filled);
  };
  return { rebuild, terms };
}

/** The rest of a called control construct, with slots in place of its variables. */
function withTemplates(body: Body, start: Goal): [Body, Goal, Term[]] {
  const goals = [...goalsBetween(start)];
  const maker = new TemplateMaker();
  const args = goals.map((goal) => goal.args.map((term) => maker.make(term)));
  maker.release();
  const shift = maker.variables.length;
  const copies = new Map(
    goals.map((goal) => [
      goal,
      new Goal(goal.operation, EXIT, goal.slot < 0 ? -1 : goal.slot + shift),
    ]),
  );
  const copyOf = (goal: Goal | undefined): Goal | undefined => goal && (copies.get(goal) ?? goal);
  goals.forEach((goal, i) => {
    const { link, next, otherwise, join, commit } = goal;
    Object.assign(copyOf(goal)!, {
      link,
      args: args[i],
      next: copyOf(next),
      otherwise: copyOf(otherwise),
      join: copyOf(join),
      commit: copyOf(commit),
    });
    if (link !== undefined) copyOf(goal)!.prepare();
  });
  const entry = copyOf(start)!;
  return [
    {
      ...body,
      entry,
      variableCount: shift,
      barrierSlot: shift,
      size: body.size + shift,
      hasTemplates: true,
    },
    entry,
    maker.variables,
  ];
}

function variablesOf(body: Body, goal: Goal, env: Environment): Term[] {
  const unset = unsetAt(goal);
  return Array.from({ length: body.variableCount }, (_, slot) =>
    unset.has(slot) ? 0 : (env[slot] ?? 0),
  );
}

function captureBody({ a, b, c: env, d: unseen }: BodyFrame): CapturedFrame {
  const [body, goal, terms] = a.hasTemplates ? [a, b, variablesOf(a, b, env)] : withTemplates(a, b);
  const rebuild: Rebuild = (values, from, next, height) => {
    const fresh = newEnvironment(body.size);
    for (let i = 0; i < body.size; i++)
      fresh[i] = i < body.variableCount ? values[from + i] : height;
    return new Frame5(resumeBody, next, body, goal, fresh, unseen & ~ONCE, undefined);
  };
  return { rebuild, terms };
}

/** The frames from `k` up to `end`; undefined if one belongs to a built-in such as findall/3. */
export function captureFrames(k: Continuation, end: Continuation): CapturedFrame[] | undefined {
  const frames: CapturedFrame[] = [];
  for (let frame = k; frame !== end; frame = frame.next!) {
    if (isAction(frame)) return undefined;
    frames.push(
      frame.resume === resumeBody ? captureBody(frame as BodyFrame) : captureFields(frame),
    );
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
