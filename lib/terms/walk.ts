/** Traversals that end on terms of any depth, and on cyclic ones. */
import { BYTES_PER_CELL, meter, noteWork } from './meter.ts';
import { argsOf, Compound, Cons, deref, isCompound, Var, type Term } from './types.ts';

/** A traversal this long starts to remember where it has been, since the term may be cyclic. */
export const UNWATCHED_STEPS = 1 << 18;
/** Remembering one compound in this many ends any cycle, and keeps the table small. */
const SAMPLING = 16;
/** Up to this many parts, recursion and a search are quicker than a stack and a set. */
const SMALL_TERM = 64;

const STEPS_PER_POLL = 1 << 16;
const RECURSIVE_STEPS = 1 << 20;
const recursion = { stepsLeft: RECURSIVE_STEPS };

/**
 * Counts a step of a recursion over two terms, and now and then tells it to start again with a
 * `PairWatch`. A small term can be cyclic, or stand for a huge tree by sharing its parts.
 */
export function isTimeToWatch(): boolean {
  if (--recursion.stepsLeft >= 0) return false;
  recursion.stepsLeft = RECURSIVE_STEPS;
  return true;
}

/** Call this at each step of a walk that may be long. It throws if a time limit has passed. */
export function pollAtStep(step: number): void {
  if (step % STEPS_PER_POLL === STEPS_PER_POLL - 1) meter.machine?.poll();
}

/** Steps at a fixed interval could fall in time with a cycle, and only ever meet its leaves. */
function isSampled(step: number): boolean {
  return Math.imul(step, 0x9e3779b9) >>> 0 < 2 ** 32 / SAMPLING;
}

/** Tells a traversal of two terms in step when it meets a pair again. */
export class PairWatch {
  private steps = 0;
  private seen: Map<Term, Term | Set<Term>> | undefined = undefined;

  isRepeat(a: Term, b: Term): boolean {
    noteWork(BYTES_PER_CELL);
    pollAtStep(this.steps);
    if (++this.steps < UNWATCHED_STEPS) return false;
    const seen = (this.seen ??= new Map<Term, Term | Set<Term>>());
    const partners = seen.get(a);
    if (partners === b || (partners instanceof Set && partners.has(b))) return true;
    if (!isSampled(this.steps)) return false;
    if (partners instanceof Set) partners.add(b);
    else seen.set(a, partners === undefined ? b : new Set([partners, b]));
    return false;
  }
}

/**
 * Whether `test` holds for an unbound variable of the term, tried depth first from the left.
 * A variable may be offered more than once.
 */
export function someVariable(term: Term, test: (variable: Var) => boolean): boolean {
  const stack = [term];
  let seen: Set<Term> | undefined;
  for (let steps = 0; stack.length > 0;) {
    const next = deref(stack.pop()!);
    if (next instanceof Var) {
      if (test(next)) return true;
    } else if (next instanceof Cons || next instanceof Compound) {
      noteWork(BYTES_PER_CELL);
      if (++steps > UNWATCHED_STEPS) {
        if ((seen ??= new Set()).has(next)) continue;
        if (isSampled(steps)) seen.add(next);
      }
      if (next instanceof Cons) stack.push(next.tail, next.head);
      else for (let i = next.arity - 1; i >= 0; i--) stack.push(next.at(i));
    }
  }
  return false;
}

/** Adds the new variables of a small term, and gives the steps that are left. Below zero, it has given up. */
function addVariables(source: Term, found: Var[], steps: number): number {
  for (let term = deref(source); typeof term === 'object' && --steps >= 0;) {
    if (term instanceof Cons) {
      steps = addVariables(term.head, found, steps);
      term = deref(term.tail);
      continue;
    }
    if (term instanceof Compound) {
      for (let i = 0; i < term.arity && steps >= 0; i++)
        steps = addVariables(term.at(i), found, steps);
    } else if (term instanceof Var && !found.includes(term)) found.push(term);
    break;
  }
  return steps;
}

export function isGround(term: Term): boolean {
  return !someVariable(term, () => true);
}

/** The distinct unbound variables, in order of first appearance. */
export function termVariables(term: Term): Var[] {
  const few: Var[] = [];
  if (addVariables(term, few, SMALL_TERM) >= 0) return few;
  const found = new Set<Var>();
  someVariable(term, (variable) => {
    found.add(variable);
    return false;
  });
  return [...found];
}

export function isCyclic(term: Term): boolean {
  const stack = [term];
  // Brent's method: a cycle soon leads from some compound that is still open back to it.
  let open: Term | undefined;
  let openAt = 0;
  for (let steps = 0; stack.length > 0; steps++) {
    if (steps > UNWATCHED_STEPS * SAMPLING) return treeSize(term) === Infinity;
    const next = deref(stack.pop()!);
    if (stack.length < openAt || (steps & (steps - 1)) === 0) [open, openAt] = [next, stack.length];
    else if (next === open) return true;
    if (next instanceof Cons) stack.push(next.tail, next.head);
    else if (next instanceof Compound) for (const child of next.args) stack.push(child);
  }
  return false;
}

/** The number of compounds in the term, were none of them shared; infinite only if it is cyclic. */
export function treeSize(term: Term): number {
  const sizes = new Map<Term, number>();
  // A null marks that the arguments of the compound below it have their sizes.
  const stack: (Term | null)[] = [term];
  while (stack.length > 0) {
    const top = stack.pop()!;
    const next = top === null ? stack.pop()! : deref(top);
    if (!isCompound(next)) continue;
    if (top === null) {
      const size = argsOf(next).reduce<number>(
        (sum, part) => sum + (sizes.get(deref(part)) ?? 0),
        1,
      );
      sizes.set(next, Math.min(size, Number.MAX_SAFE_INTEGER));
    } else if (sizes.get(next) === Infinity) return Infinity;
    else if (!sizes.has(next)) {
      sizes.set(next, Infinity);
      stack.push(next, null);
      for (const part of argsOf(next)) stack.push(part);
    }
  }
  return sizes.get(deref(term)) ?? 0;
}
