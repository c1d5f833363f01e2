/** The predicates on FD sets. */
import {
  det,
  instantiationError,
  isInteger,
  list,
  mustBeInteger,
  mustBeList,
  nondet,
  Var,
  type Builtin,
  type Machine,
  type Solutions,
  type Term,
} from '../../../lib/foreign.ts';
import { add, type Bound } from './bounds.ts';
import {
  boundTerm,
  mustBeRange,
  mustBeSet,
  rangeTerm,
  setDomain,
  setTerm,
} from './domain-terms.ts';
import { EMPTY, fromValues, interval, union, type Domain } from './domain.ts';

const BYTES_PER_ELEMENT = 48;

function mustBeBound(term: Term): Bound {
  return term === 'inf' ? -Infinity : term === 'sup' ? Infinity : mustBeInteger(term);
}

function between(min: Term, max: Term): Domain {
  return interval(mustBeBound(min), mustBeBound(max));
}

function finiteSet(set: Term): Domain {
  const domain = mustBeSet(set);
  if (!domain.isFinite) throw instantiationError();
  return domain;
}

function* members(m: Machine, element: Term, domain: Domain): Solutions {
  for (const [first, last] of domain.intervals()) {
    for (let value = first; value <= last; value = add(value, 1)) {
      if (value === domain.max) return m.unify(element, value);
      yield m.unify(element, value);
    }
  }
  return false;
}

function parts(m: Machine, set: Term, min: Term, max: Term, rest: Term): boolean {
  if (set instanceof Var) {
    const [first, others] = [between(min, max), mustBeSet(rest)];
    const isApart = others.isEmpty || others.min > add(first.max, 1);
    return !first.isEmpty && isApart && m.unify(set, setTerm(union([first, others])));
  }
  const domain = mustBeSet(set);
  const last = domain.ends[1];
  if (last === undefined) return false;
  const others = domain.intersection(interval(add(last, 1), Infinity));
  return (
    m.unify(min, boundTerm(domain.min)) &&
    m.unify(max, boundTerm(last)) &&
    (rest instanceof Var ? m.unify(rest, setTerm(others)) : isSame(mustBeSet(rest), others))
  );
}

function isSame(a: Domain, b: Domain): boolean {
  return a.isSubsetOf(b) && b.isSubsetOf(a);
}

/** A predicate whose last argument is the set that it makes of the others. */
function maker(name: string, arity: number, make: (...inputs: Term[]) => Domain): Builtin {
  return det(name, arity, (m, ...args) => m.unify(args.at(-1)!, setTerm(make(...args))));
}

function combination(name: string, combine: (a: Domain, b: Domain) => Domain): Builtin {
  return maker(name, 3, (a, b) => combine(mustBeSet(a), mustBeSet(b)));
}

function relation(name: string, holds: (a: Domain, b: Domain) => boolean): Builtin {
  return det(name, 2, (_, a, b) => holds(mustBeSet(a), mustBeSet(b)));
}

function property(name: string, describe: (domain: Domain) => Term | undefined): Builtin {
  return det(name, 2, (m, set, value) => {
    const description = describe(mustBeSet(set));
    return description !== undefined && m.unify(value, description);
  });
}

export const sets: Builtin[] = [
  det('is_fdset', 1, (_, set) => setDomain(set) !== undefined),
  det('empty_interval', 2, (_, min, max) => between(min, max).isEmpty),
  det('fdset_parts', 4, parts),
  det('fdset_interval', 3, (m, set, min, max) => parts(m, set, min, max, setTerm(EMPTY))),
  det('fdset_singleton', 2, (m, set, element) => {
    if (set instanceof Var) mustBeInteger(element);
    return parts(m, set, element, element, setTerm(EMPTY));
  }),
  det('fdset_to_list', 2, (m, set, elements) => {
    const domain = finiteSet(set);
    m.reserve(Number(domain.size) * BYTES_PER_ELEMENT);
    return m.unify(elements, list(domain.values()));
  }),
  nondet('fdset_member', 2, (m, element, set) =>
    element instanceof Var
      ? members(m, element, finiteSet(set))
      : isInteger(element) && mustBeSet(set).has(element),
  ),
  property('fdset_min', (set) => (set.isEmpty ? undefined : boundTerm(set.min))),
  property('fdset_max', (set) => (set.isEmpty ? undefined : boundTerm(set.max))),
  property('fdset_size', (set) => boundTerm(set.size)),
  property('fdset_to_range', rangeTerm),
  maker('empty_fdset', 1, () => EMPTY),
  maker('list_to_fdset', 2, (elements) => fromValues(mustBeList(elements).map(mustBeInteger))),
  maker('range_to_fdset', 2, mustBeRange),
  maker('fdset_complement', 2, (set) => mustBeSet(set).complement()),
  maker('fdset_union', 2, (all) => union(mustBeList(all).map(mustBeSet))),
  maker('fdset_add_element', 3, (set, element) =>
    union([mustBeSet(set), fromValues([mustBeInteger(element)])]),
  ),
  maker('fdset_del_element', 3, (set, element) => mustBeSet(set).without(mustBeInteger(element))),
  combination('fdset_union', (a, b) => union([a, b])),
  combination('fdset_intersection', (a, b) => a.intersection(b)),
  combination('fdset_subtract', (a, b) => a.intersection(b.complement())),
  relation('fdset_disjoint', (a, b) => !a.intersects(b)),
  relation('fdset_intersect', (a, b) => a.intersects(b)),
  relation('fdset_subset', (a, b) => a.isSubsetOf(b)),
  relation('fdset_eq', isSame),
];
