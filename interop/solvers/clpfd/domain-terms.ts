/** Domains as terms: the ranges that in/2 takes, and FD sets. */
import {
  arg,
  compound,
  deref,
  domainError,
  expected,
  hasFunctor,
  instantiationError,
  isCyclic,
  isGround,
  isInteger,
  type Term,
} from '../../../lib/foreign.ts';
import { add, isFinite, type Bound } from './bounds.ts';
import { fromIntervals, interval, type Domain, type Interval } from './domain.ts';

export function boundTerm(bound: Bound): Term {
  return isFinite(bound) ? bound : bound < 0 ? 'inf' : 'sup';
}

function intervalOf(range: Term): Interval | undefined {
  if (isInteger(range)) return [range, range];
  if (!hasFunctor(range, '..', 2)) return undefined;
  const [from, to] = [arg(range, 0), arg(range, 1)];
  const first = from === 'inf' ? -Infinity : from;
  const last = to === 'sup' ? Infinity : to;
  return isInteger(first) && isInteger(last) ? [first, last] : undefined;
}

export function mustBeRange(range: Term): Domain {
  const simple = intervalOf(range);
  if (simple !== undefined) return interval(simple[0], simple[1]);
  if (!isGround(range)) throw instantiationError();
  if (isCyclic(range)) throw domainError('clpfd_domain', range);
  // Each open complement gathers its own intervals; `undefined` on the stack closes it.
  const gathered: Interval[][] = [[]];
  for (const stack: (Term | undefined)[] = [range]; stack.length > 0;) {
    const part = stack.pop();
    if (part === undefined) {
      const outside = fromIntervals(gathered.pop()!).complement();
      for (const piece of outside.intervals()) gathered.at(-1)!.push(piece);
    } else if (hasFunctor(part, '\\/', 2)) stack.push(arg(part, 1), arg(part, 0));
    else if (hasFunctor(part, '\\', 1)) {
      gathered.push([]);
      stack.push(undefined, arg(part, 0));
    } else {
      const piece = intervalOf(part);
      if (piece === undefined) throw domainError('clpfd_domain', range);
      gathered.at(-1)!.push(piece);
    }
  }
  return fromIntervals(gathered[0]!);
}

export function rangeTerm(domain: Domain): Term {
  if (domain.isEmpty) return compound('..', 1, 0);
  return domain
    .intervals()
    .map(([first, last]): Term =>
      first === last ? first : compound('..', boundTerm(first), boundTerm(last)),
    )
    .reduce((left, right) => compound('\\/', left, right));
}

/** A balanced tree of intervals. Being a plain term, it can be asserted and written. */
export function setTerm({ ends }: Domain): Term {
  const end = (bound: Bound): Term => (isFinite(bound) ? compound('n', bound) : boundTerm(bound));
  const tree = (from: number, to: number): Term => {
    if (to - from === 2) return compound('from_to', end(ends[from]!), end(ends[from + 1]!));
    const middle = from + ((to - from) >> 2) * 2;
    return compound('split', add(ends[middle - 1]!, 1), tree(from, middle), tree(middle, to));
  };
  return ends.length === 0 ? 'empty' : tree(0, ends.length);
}

function setEnd(end: Term, infinity: Bound): Bound | undefined {
  if (end === boundTerm(infinity)) return infinity;
  const value = hasFunctor(end, 'n', 1) ? arg(end, 0) : end;
  return value !== end && isInteger(value) ? value : undefined;
}

export function setDomain(set: Term): Domain | undefined {
  if (isCyclic(set)) return undefined;
  const intervals: Interval[] = [];
  for (const stack = [deref(set)]; stack.length > 0;) {
    const part = stack.pop()!;
    if (hasFunctor(part, 'split', 3)) stack.push(arg(part, 2), arg(part, 1));
    else if (hasFunctor(part, 'from_to', 2)) {
      const [first, last] = [setEnd(arg(part, 0), -Infinity), setEnd(arg(part, 1), Infinity)];
      if (first === undefined || last === undefined) return undefined;
      intervals.push([first, last]);
    } else if (part !== 'empty') return undefined;
  }
  return fromIntervals(intervals);
}

export function mustBeSet(set: Term): Domain {
  const domain = setDomain(set);
  if (domain === undefined) throw expected('fdset', set);
  return domain;
}
