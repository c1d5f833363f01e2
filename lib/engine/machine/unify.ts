import {
  argsOf,
  AttVar,
  compound,
  Compound,
  Cons,
  deref,
  functorOf,
  INLINE_ARITY,
  isCompound,
  sameBoxed,
  Var,
  type Functor,
  type Term,
} from '../../terms/types.ts';
import { formalError } from '../../terms/errors.ts';
import { isTimeToWatch, PairWatch, someVariable } from '../../terms/walk.ts';
import type { Bindings } from './bindings.ts';

const MAX_DEPTH = 400;

/** Binds the younger to the older, but a plain variable to an attributed one, which wakes nothing. */
function bindVariables(m: Bindings, a: Var, b: Var): void {
  let bindsA = a.stamp > b.stamp;
  if (a.stamp < 0 && b.stamp < 0) {
    bindsA = a instanceof AttVar === b instanceof AttVar ? !bindsA : b instanceof AttVar;
  }
  if (bindsA) m.bind(a, b);
  else m.bind(b, a);
}

/** The outcome for a term too deep or long for recursion, which may be cyclic. */
const TOO_BIG = 2;
const DIFFERENT = 0;
const UNIFIED = 1;

function unifyVariable(m: Bindings, variable: Var, other: Term): number {
  let value = other;
  for (; value instanceof Var; value = value.ref) {
    if (value.ref !== undefined) continue;
    if (value !== variable) bindVariables(m, variable, value);
    return UNIFIED;
  }
  m.bind(variable, value);
  return UNIFIED;
}

/** It tests each term for a variable just once, and is not itself recursive, so that V8 can inline it. */
function unifyRecursively(m: Bindings, a: Term, b: Term, depth: number): number {
  for (; a instanceof Var; a = a.ref) if (a.ref === undefined) return unifyVariable(m, a, b);
  for (; b instanceof Var; b = b.ref) {
    if (b.ref !== undefined) continue;
    m.bind(b, a);
    return UNIFIED;
  }
  if (typeof a === 'string') return typeof b === 'string' && a === b ? UNIFIED : DIFFERENT;
  if (typeof a === 'number') return typeof b === 'number' && a === b ? UNIFIED : DIFFERENT;
  if (typeof a !== 'object') return a === b ? UNIFIED : DIFFERENT;
  return typeof b === 'object' ? unifyObjects(m, a, b, depth) : DIFFERENT;
}

function unifyEach(m: Bindings, xs: Term[], ys: Term[], depth: number): number {
  for (let i = 0; i < xs.length; i++) {
    const outcome = unifyRecursively(m, xs[i]!, ys[i]!, depth);
    if (outcome !== UNIFIED) return outcome;
  }
  return UNIFIED;
}

function unifyObjects(m: Bindings, a: Term, b: Term, depth: number): number {
  if (depth > MAX_DEPTH) return TOO_BIG;
  while (!isTimeToWatch()) {
    if (a === b) return UNIFIED;
    if (a instanceof Compound) {
      if (!(b instanceof Compound) || a.functor !== b.functor) return DIFFERENT;
      const { arity }: Functor = a.functor;
      if (arity > INLINE_ARITY) return unifyEach(m, a.wide, b.wide, depth + 1);
      if (arity === 0) return UNIFIED;
      let outcome = arity > 1 ? unifyRecursively(m, a.first, b.first, depth + 1) : UNIFIED;
      if (outcome === UNIFIED && arity > 2)
        outcome = unifyRecursively(m, a.second, b.second, depth + 1);
      if (outcome === UNIFIED && arity > 3)
        outcome = unifyRecursively(m, a.third, b.third, depth + 1);
      if (outcome !== UNIFIED) return outcome;
      a = deref(a.narrowAt(arity - 1));
      b = deref(b.narrowAt(arity - 1));
    } else if (a instanceof Cons) {
      if (!(b instanceof Cons)) return DIFFERENT;
      const outcome = unifyRecursively(m, a.head, b.head, depth + 1);
      if (outcome !== UNIFIED) return outcome;
      a = deref(a.tail);
      b = deref(b.tail);
    } else return sameBoxed(a, b) ? UNIFIED : DIFFERENT;
    if (typeof a !== 'object' || typeof b !== 'object' || a instanceof Var || b instanceof Var)
      return unifyRecursively(m, a, b, depth);
  }
  return TOO_BIG;
}

/** Unifies without recursion. `mayBind` can refuse a binding, as the occurs check does. */
function unifyIteratively(
  m: Bindings,
  left: Term,
  right: Term,
  mayBind?: (variable: Var, value: Term) => boolean,
): boolean {
  const stack = [right, left];
  const watch = new PairWatch();
  while (stack.length > 0) {
    const a = deref(stack.pop()!);
    const b = deref(stack.pop()!);
    if (a === b) continue;
    if (isCompound(a) && isCompound(b)) {
      if (functorOf(a) !== functorOf(b)) return false;
      if (watch.isRepeat(a, b)) continue;
      const [xs, ys] = [argsOf(a), argsOf(b)];
      for (let i = xs.length - 1; i >= 0; i--) stack.push(ys[i]!, xs[i]!);
      continue;
    }
    if (mayBind && (a instanceof Var ? !mayBind(a, b) : b instanceof Var && !mayBind(b, a)))
      return false;
    if (unifyRecursively(m, a, b, 0) === DIFFERENT) return false;
  }
  return true;
}

/** On failure some bindings may remain: the caller backtracks. */
export function unify(m: Bindings, a: Term, b: Term): boolean {
  const check = m.runtime.checksOccurrence && m.runtime.flags.get('occurs_check');
  if (check === false || check === 'false') return unifyFreely(m, a, b);
  return unifyWithOccursCheck(m, a, b, check === 'error');
}

/** Unifies without the occurs check, whatever the flag says. */
export function unifyFreely(m: Bindings, a: Term, b: Term): boolean {
  const outcome = unifyRecursively(m, a, b, 0);
  return outcome === TOO_BIG ? unifyIteratively(m, a, b) : outcome === UNIFIED;
}

/** Where a variable would come to contain itself, this fails or throws. */
export function unifyWithOccursCheck(m: Bindings, a: Term, b: Term, throws = false): boolean {
  return unifyIteratively(m, a, b, (variable, value) => {
    if (!isCompound(value) || !someVariable(value, (each) => each === variable)) return true;
    if (throws) throw formalError(compound('occurs_check', variable, value));
    return false;
  });
}
