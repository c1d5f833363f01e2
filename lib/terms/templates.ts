/** A template is a term whose variables are numbered slots of an environment. */
import { rebuild, Rebuilder } from './copy.ts';
import { representationError } from './errors.ts';
import { BYTES_PER_CELL, noteWork, willAllocate } from './meter.ts';
import {
  Blob,
  Compound,
  compoundOf,
  Cons,
  INLINE_ARITY,
  isCompound,
  NIL,
  Var,
  type Term,
} from './types.ts';
import { treeSize } from './walk.ts';

export class Slot extends Blob {
  readonly index: number;

  constructor(index: number) {
    super();
    this.index = index;
  }

  get type(): string {
    return 'slot';
  }
}

/** The values of a clause's variables; undefined until first met. */
export type Environment = (Term | undefined)[];

const COMMON_SLOTS = Array.from({ length: 64 }, (_, index) => new Slot(index));

export function slotAt(index: number): Slot {
  return COMMON_SLOTS[index] ?? new Slot(index);
}

/** Turns terms into templates that share one numbering. Call `release` when done. */
export class TemplateMaker extends Rebuilder {
  readonly variables: Var[] = [];

  protected replace(variable: Var): Term {
    return (variable.ref = slotAt(this.variables.push(variable) - 1));
  }

  make(term: Term): Term {
    const template = this.rebuild(term);
    if (!this.metSharing) return template;
    // An instance shares nothing.
    const size = treeSize(template);
    if (size === Infinity) throw representationError('cyclic_term');
    willAllocate(size * BYTES_PER_CELL);
    return template;
  }

  release(): void {
    for (const variable of this.variables) variable.ref = undefined;
  }
}

const MAX_DEPTH = 400;

/** A fresh instance. Ground parts are copied too, since setarg/3 could change them. */
export function build(template: Term, env: Environment, depth = 0): Term {
  if (typeof template !== 'object') return template;
  if (template instanceof Slot) return (env[template.index] ??= new Var());
  return buildObject(template, env, depth);
}

function buildArgument(template: Term, env: Environment, depth: number): Term {
  return build(template, env, depth + 1);
}

function buildObject(template: Term, env: Environment, depth: number): Term {
  if (template instanceof Compound) {
    if (depth > MAX_DEPTH) return buildIteratively(template, env);
    const { functor: principal } = template;
    const { arity } = principal;
    if (arity > INLINE_ARITY) return compoundOf(principal, buildAll(template.wide, env, depth + 1));
    const term = new Compound(principal, 0);
    if (arity > 0) term.first = buildArgument(template.first, env, depth);
    if (arity > 1) term.second = buildArgument(template.second, env, depth);
    if (arity > 2) term.third = buildArgument(template.third, env, depth);
    if (arity > 3) term.fourth = buildArgument(template.fourth, env, depth);
    return term;
  }
  if (!(template instanceof Cons)) return template;
  if (depth > MAX_DEPTH) return buildIteratively(template, env);
  const first = new Cons(NIL, NIL);
  for (let last = first, cell = template; ; cell = cell.tail) {
    last.head = buildArgument(cell.head, env, depth);
    if (!(cell.tail instanceof Cons)) {
      last.tail = buildArgument(cell.tail, env, depth);
      return first;
    }
    last = last.tail = new Cons(NIL, NIL);
    noteWork(BYTES_PER_CELL);
  }
}

export function buildAll(templates: readonly Term[], env: Environment, depth = 0): Term[] {
  const terms = newArguments(templates.length);
  for (let i = 0; i < terms.length; i++) terms[i] = build(templates[i]!, env, depth);
  return terms;
}

export function buildIteratively(root: Term, env: Environment): Term {
  return rebuild(root, (template, descend) =>
    isCompound(template) ? descend(template) : build(template, env),
  );
}

const NO_VARIABLES: Environment = [];

/** Literals are quicker than `new Array`, and give V8 one kind of array where that gives three. */
export function newEnvironment(size: number): Environment {
  const _ = undefined;
  if (size <= 2) return size === 0 ? NO_VARIABLES : size === 1 ? [_] : [_, _];
  if (size <= 4) return size === 3 ? [_, _, _] : [_, _, _, _];
  if (size <= 6) return size === 5 ? [_, _, _, _, _] : [_, _, _, _, _, _];
  if (size <= 9) return [_, _, _, _, _, _, _, _, _];
  if (size <= 14) return [_, _, _, _, _, _, _, _, _, _, _, _, _, _];
  return new Array<undefined>(size);
}

/** An array of exactly this length, to be filled with arguments. */
export function newArguments(count: number): Term[] {
  return (count > 0 && count <= 6 ? newEnvironment(count) : new Array<undefined>(count)) as Term[];
}
