/** Stored terms. A template is a term whose variables are numbered slots of an environment. */
import { rebuild, Rebuilder } from '../../terms/copy.ts';
import { compareTerms } from '../../terms/compare.ts';
import { representationError } from '../../terms/errors.ts';
import { BYTES_PER_CELL, noteWork, willAllocate } from '../../terms/meter.ts';
import {
  argsOf,
  Blob,
  Compound,
  compoundOf,
  Cons,
  deref,
  functorOf,
  INLINE_ARITY,
  isCompound,
  NIL,
  sameBoxed,
  Var,
  type Term,
} from '../../terms/types.ts';
import { treeSize } from '../../terms/walk.ts';
import type { Bindings } from '../machine/bindings.ts';
import { unify } from '../machine/unify.ts';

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

function buildArgument(
  template: Term,
  env: Environment,
  depth: number,
  home: Compound | Cons,
): Term {
  if (typeof template !== 'object') return template;
  if (!(template instanceof Slot)) return buildObject(template, env, depth + 1);
  const known = env[template.index];
  if (known !== undefined) return deref(known);
  const variable = (env[template.index] = new Var());
  variable.home = home;
  return variable;
}

function buildObject(template: Term, env: Environment, depth: number): Term {
  if (template instanceof Compound) {
    if (depth > MAX_DEPTH) return buildIteratively(template, env);
    const { functor: principal } = template;
    const { arity } = principal;
    if (arity > INLINE_ARITY) return compoundOf(principal, buildAll(template.wide, env, depth + 1));
    const term = new Compound(principal, 0);
    if (arity > 0) term.first = buildArgument(template.first, env, depth, term);
    if (arity > 1) term.second = buildArgument(template.second, env, depth, term);
    if (arity > 2) term.third = buildArgument(template.third, env, depth, term);
    if (arity > 3) term.fourth = buildArgument(template.fourth, env, depth, term);
    return term;
  }
  if (!(template instanceof Cons)) return template;
  if (depth > MAX_DEPTH) return buildIteratively(template, env);
  const first = new Cons(NIL, NIL);
  for (let last = first, cell = template; ; cell = cell.tail) {
    last.head = buildArgument(cell.head, env, depth, last);
    if (!(cell.tail instanceof Cons)) {
      last.tail = buildArgument(cell.tail, env, depth, last);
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

/** Unifies a term with an instance of the template, building only the parts that get bound. */
export function unifyTemplate(
  m: Bindings,
  template: Term,
  source: Term,
  env: Environment,
  depth = 0,
): boolean {
  if (template instanceof Slot) {
    const known = env[template.index];
    if (known !== undefined) return unify(m, known, source);
    env[template.index] = source;
    return true;
  }
  const term = deref(source);
  if (term instanceof Var) {
    if (m.runtime.checksOccurrence) return unify(m, term, build(template, env));
    m.bind(term, build(template, env));
    return true;
  }
  if (typeof template !== 'object') return template === term;
  if (depth > MAX_DEPTH) return unify(m, build(template, env), term);
  if (template instanceof Cons) {
    return (
      term instanceof Cons &&
      unifyTemplate(m, template.head, term.head, env, depth + 1) &&
      unifyTemplate(m, template.tail, term.tail, env, depth + 1)
    );
  }
  if (!(template instanceof Compound)) return template === term || sameBoxed(template, term);
  if (!(term instanceof Compound) || term.functor !== template.functor) return false;
  const { arity } = term.functor;
  if (arity > INLINE_ARITY) return unifyTemplates(m, template.wide, term.wide, env, depth + 1);
  return (
    (arity < 1 || unifyTemplate(m, template.first, term.first, env, depth + 1)) &&
    (arity < 2 || unifyTemplate(m, template.second, term.second, env, depth + 1)) &&
    (arity < 3 || unifyTemplate(m, template.third, term.third, env, depth + 1)) &&
    (arity < 4 || unifyTemplate(m, template.fourth, term.fourth, env, depth + 1))
  );
}

export function unifyTemplates(
  m: Bindings,
  templates: readonly Term[],
  terms: readonly Term[],
  env: Environment,
  depth = 0,
): boolean {
  for (let i = 0; i < templates.length; i++) {
    if (!unifyTemplate(m, templates[i]!, terms[i]!, env, depth)) return false;
  }
  return true;
}

/** Whether the terms are instances of the templates. It binds nothing, as the head of a `=>` rule. */
export function matchTemplates(
  templates: readonly Term[],
  terms: readonly Term[],
  env: Environment,
): boolean {
  const stack: Term[] = [];
  const pushPairs = (xs: readonly Term[], ys: readonly Term[]): void =>
    xs.forEach((x, i) => stack.push(ys[i]!, x));
  pushPairs(templates, terms);
  while (stack.length > 0) {
    const template = stack.pop()!;
    const term = deref(stack.pop()!);
    if (template instanceof Slot) {
      if (compareTerms((env[template.index] ??= term), term) !== 0) return false;
    } else if (isCompound(template)) {
      if (!isCompound(term) || functorOf(term) !== functorOf(template)) return false;
      pushPairs(argsOf(template), argsOf(term));
    } else if (template !== term && !sameBoxed(template, term)) return false;
  }
  return true;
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
