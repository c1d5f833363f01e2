import {
  argsOf,
  AttVar,
  compound,
  Compound,
  Cons,
  deref,
  functorOf,
  isCompound,
  sameBoxed,
  Var,
  type Term,
} from '../terms/types.ts';
import { formalError } from '../terms/errors.ts';
import { PairWatch, someVariable } from '../terms/walk.ts';
import type { Bindings } from './bindings.ts';

const MAX_DEPTH = 400;
const MAX_SPINE = 100_000;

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

function unifyRecursively(m: Bindings, a: Term, b: Term, depth: number): number {
  for (let spine = 0; ;) {
    if (a instanceof Var) {
      if (a.ref !== undefined) {
        a = a.ref;
        continue;
      }
      b = deref(b);
      if (!(b instanceof Var)) m.bind(a, b);
      else if (a !== b) bindVariables(m, a, b);
      break;
    }
    if (b instanceof Var) {
      if (b.ref !== undefined) {
        b = b.ref;
        continue;
      }
      m.bind(b, a);
      break;
    }
    if (typeof a !== 'object') return a === b ? UNIFIED : DIFFERENT;
    if (typeof b !== 'object') return DIFFERENT;
    if (a === b) break;
    if (depth > MAX_DEPTH || ++spine > MAX_SPINE) return TOO_BIG;
    if (a instanceof Compound) {
      if (!(b instanceof Compound) || a.functor !== b.functor) return DIFFERENT;
      const last: number = a.arity - 1;
      if (last < 0) break;
      for (let i = 0; i < last; i++) {
        const outcome = unifyRecursively(m, a.at(i), b.at(i), depth + 1);
        if (outcome !== UNIFIED) return outcome;
      }
      a = a.at(last);
      b = b.at(last);
    } else if (a instanceof Cons) {
      if (!(b instanceof Cons)) return DIFFERENT;
      const outcome = unifyRecursively(m, a.head, b.head, depth + 1);
      if (outcome !== UNIFIED) return outcome;
      a = a.tail;
      b = b.tail;
    } else return sameBoxed(a, b) ? UNIFIED : DIFFERENT;
  }
  return UNIFIED;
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
  if (m.runtime.checksOccurrence)
    return unifyWithOccursCheck(m, a, b, m.runtime.flags.get('occurs_check') === 'error');
  return unifyFreely(m, a, b);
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
