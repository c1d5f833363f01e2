/** Replacing `Alias:Local` by IRIs, as the letters of an rdf_meta/1 declaration ask. */
import {
  arg,
  compound,
  Compound,
  compoundOf,
  deref,
  hasFunctor,
  isCompound,
  rebuild,
  type Machine,
  type Module,
  type Term,
} from '../../../lib/foreign.ts';
import { expandName, namespaceOf } from './table.ts';

export function isAbbreviation(term: Term): term is Compound {
  return (
    hasFunctor(term, ':', 2) && typeof arg(term, 0) === 'string' && typeof arg(term, 1) === 'string'
  );
}

/** Applies `convert` to an object that is a resource, or to the datatype of one that is a literal. */
export function mapObject(object: Term, convert: (resource: Term) => Term): Term {
  if (hasFunctor(object, '^^', 2)) return compound('^^', arg(object, 0), convert(arg(object, 1)));
  if (!(object instanceof Compound) || object.functor.name !== 'literal') return convert(object);
  const mapPart = (given: Term): Term => {
    const part = deref(given);
    if (!hasFunctor(part, 'type', 2)) return part;
    return compound('type', convert(arg(part, 0)), arg(part, 1));
  };
  const args = object.args.map((given) => {
    const part = mapPart(given);
    const isQuery = object.arity === 2 && part instanceof Compound;
    return isQuery ? compoundOf(part.functor, part.args.map(mapPart)) : part;
  });
  return compoundOf(object.functor, args);
}

/** Expands every known abbreviation in a term, which must not be cyclic. */
export function expandEverywhere(m: Machine, module: Module, root: Term): Term {
  return rebuild(root, (given, descend) => {
    const term = deref(given);
    if (isAbbreviation(term) && namespaceOf(m, module, arg(term, 0) as string) !== undefined)
      return expandName(m, module, term);
    return isCompound(term) ? descend(term) : term;
  });
}

export function expandArguments(m: Machine, module: Module, goal: Compound, kinds: Term[]): Term {
  const resource = (term: Term): Term =>
    isAbbreviation(term) ? expandName(m, module, term) : term;
  const args = goal.args.map((_, i) => {
    const term = arg(goal, i);
    if (kinds[i] === 'r') return resource(term);
    if (kinds[i] === 'o') return mapObject(term, resource);
    return kinds[i] === 't' ? expandEverywhere(m, module, term) : term;
  });
  return compoundOf(goal.functor, args);
}
