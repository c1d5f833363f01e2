/**
 * Templates as the interpreter runs them. All nodes have one shape and say what they are, where a
 * template needs several tests of its class at each step.
 */
import {
  argsOf,
  Compound,
  Cons,
  deref,
  INLINE_ARITY,
  NIL,
  sameBoxed,
  Var,
  type Functor,
  type Term,
} from '../../terms/types.ts';
import type { Bindings } from '../machine/bindings.ts';
import {
  build,
  newArguments,
  Slot,
  unifyTemplate,
  type Environment,
} from '../database/template.ts';
import { unify } from '../machine/unify.ts';

export const SLOT = 0;
const ATOM = 1;
export const SMALL_INTEGER = 2;
const OTHER_ATOMIC = 3;
const LIST_CELL = 4;
export const STRUCTURE = 5;
/** A wide or deep part, which stays a template. */
const TEMPLATE = 6;

const MAX_DEPTH = 24;

export class Pattern {
  readonly kind: number;
  readonly template: Term;
  /** The index of a slot, or the arity of a structure. */
  readonly number: number;
  readonly functor: Functor | undefined;
  /** Its first argument, and the argument after it. */
  readonly first: Pattern | null;
  readonly next: Pattern | null;

  constructor(template: Term, next: Pattern | null, depth: number) {
    const kind = kindOf(template, depth);
    this.kind = kind;
    this.template = template;
    this.number =
      kind === SLOT
        ? (template as Slot).index
        : kind === STRUCTURE
          ? (template as Compound).arity
          : 0;
    this.functor = kind === STRUCTURE ? (template as Compound).functor : undefined;
    this.first =
      kind === STRUCTURE || kind === LIST_CELL
        ? patternsOf(argsOf(template as Cons), depth + 1)
        : null;
    this.next = next;
  }
}

function kindOf(template: Term, depth: number): number {
  if (typeof template === 'string') return ATOM;
  if (typeof template === 'number') return SMALL_INTEGER;
  if (template instanceof Slot) return SLOT;
  if (template instanceof Cons) return depth < MAX_DEPTH ? LIST_CELL : TEMPLATE;
  if (!(template instanceof Compound)) return OTHER_ATOMIC;
  return depth < MAX_DEPTH && template.arity <= INLINE_ARITY ? STRUCTURE : TEMPLATE;
}

/** The first of a chain with a pattern for each template. */
export function patternsOf(templates: readonly Term[], depth = 0): Pattern | null {
  let first = null;
  for (let i = templates.length - 1; i >= 0; i--) first = new Pattern(templates[i]!, first, depth);
  return first;
}

export function instanceOf(pattern: Pattern, env: Environment): Term {
  if (pattern.kind === SLOT) return (env[pattern.number] ??= new Var());
  return pattern.kind < LIST_CELL ? pattern.template : structureOf(pattern, env);
}

function argumentOf(pattern: Pattern, env: Environment, home: Compound | Cons): Term {
  if (pattern.kind !== SLOT)
    return pattern.kind < LIST_CELL ? pattern.template : structureOf(pattern, env);
  const known = env[pattern.number];
  if (known !== undefined) return deref(known);
  const variable = (env[pattern.number] = new Var());
  variable.home = home;
  return variable;
}

function structureOf(pattern: Pattern, env: Environment): Term {
  if (pattern.kind === TEMPLATE) return build(pattern.template, env);
  const { first } = pattern;
  if (pattern.kind === LIST_CELL) {
    const cell = new Cons(NIL, NIL);
    cell.head = argumentOf(first!, env, cell);
    cell.tail = argumentOf(first!.next!, env, cell);
    return cell;
  }
  const term = new Compound(pattern.functor!, 0);
  for (let i = 0, part = first; part !== null; i++, part = part.next)
    term.setNarrow(i, argumentOf(part, env, term));
  return term;
}

/** An instance of each of the `count` patterns in a chain. */
export function instancesOf(first: Pattern | null, count: number, env: Environment): Term[] {
  const terms = newArguments(count);
  for (let i = 0, pattern = first; pattern !== null; i++, pattern = pattern.next)
    terms[i] = instanceOf(pattern, env);
  return terms;
}

/** Unifies a term with an instance of the pattern, building only the parts that get bound. */
export function unifyPattern(m: Bindings, pattern: Pattern, term: Term, env: Environment): boolean {
  if (pattern.kind !== SLOT) return unifyShape(m, pattern, term, env);
  const known = env[pattern.number];
  if (known !== undefined) return unify(m, known, term);
  env[pattern.number] = term;
  return true;
}

function unifyShape(m: Bindings, pattern: Pattern, source: Term, env: Environment): boolean {
  const { kind, template, first } = pattern;
  for (let term = source; ;) {
    if (kind === LIST_CELL) {
      if (term instanceof Cons)
        return (
          unifyPattern(m, first!, term.head, env) && unifyPattern(m, first!.next!, term.tail, env)
        );
    } else if (kind === STRUCTURE) {
      if (term instanceof Compound) {
        if (term.functor !== pattern.functor) return false;
        for (let i = 0, part = first; part !== null; i++, part = part.next)
          if (!unifyPattern(m, part, term.narrowAt(i), env)) return false;
        return true;
      }
    } else if (kind === ATOM) {
      if (typeof term === 'string') return term === template;
    } else if (kind === SMALL_INTEGER) {
      if (typeof term === 'number') return term === template;
    } else if (kind === TEMPLATE) return unifyTemplate(m, template, term, env);
    if (!(term instanceof Var))
      return kind === OTHER_ATOMIC && (term === template || sameBoxed(template, term));
    if (term.ref === undefined) {
      const value = kind < LIST_CELL ? template : structureOf(pattern, env);
      if (m.runtime.checksOccurrence) return unify(m, term, value);
      m.bind(term, value);
      return true;
    }
    term = term.ref;
  }
}

export function unifyPatterns(
  m: Bindings,
  first: Pattern | null,
  terms: readonly Term[],
  env: Environment,
): boolean {
  for (let i = 0, pattern = first; pattern !== null; i++, pattern = pattern.next)
    if (!unifyPattern(m, pattern, terms[i]!, env)) return false;
  return true;
}
