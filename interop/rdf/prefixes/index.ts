/** The foreign part of library(semweb/rdf_prefixes). Each predicate takes the module that asks. */
import {
  arg,
  compound,
  Compound,
  copyTerm,
  det,
  eachOf,
  hasFunctor,
  savedState,
  isCyclic,
  isGround,
  mustBeAtom,
  nondet,
  typeError,
  Var,
  type Builtin,
  type Functor,
  type Machine,
  type Module,
  type Term,
} from '../../../lib/foreign.ts';
import { expandArguments, expandEverywhere, mapObject } from './expansion.ts';
import {
  abbreviate,
  expandName,
  namespaceOf,
  PREDEFINED,
  prefixesOf,
  visiblePrefixes,
} from './table.ts';

const declarationsOf = savedState('rdf_meta', () => new Map<Functor, Map<string, Term[]>>());

function moduleNamed(m: Machine, name: Term): Module {
  return m.runtime.module(mustBeAtom(name));
}

function shortened(m: Machine, module: Module, iri: Term): Term {
  const parts = typeof iri === 'string' ? abbreviate(m, module, iri) : undefined;
  return parts === undefined ? iri : compound(':', ...parts);
}

const globalId = nondet('global_id', 3, (m, name, short, iri) => {
  const module = moduleNamed(m, name);
  if (short instanceof Var) return m.unify(short, shortened(m, module, iri));
  if (!hasFunctor(short, ':', 2)) return m.unify(short, iri);
  const [alias, local] = [arg(short, 0), arg(short, 1)];
  if (isGround(short) || iri instanceof Var) return m.unify(iri, expandName(m, module, short));
  if (typeof iri !== 'string') return false;
  if (alias instanceof Var && local instanceof Var)
    return m.unify(short, shortened(m, module, iri));
  if (!(alias instanceof Var)) expandName(m, module, compound(':', alias, '') as Compound);
  const fitting = visiblePrefixes(m, module).filter(([, start]) => iri.startsWith(start));
  return fitting.some(([known, start]) =>
    m.attempt(() => m.unify(short, compound(':', known, iri.slice(start.length)))),
  );
});

const globalObject = det('global_object', 3, (m, name, short, full) => {
  const module = moduleNamed(m, name);
  if (short instanceof Var)
    return m.unify(
      short,
      mapObject(full, (iri) => shortened(m, module, iri)),
    );
  const expand = (term: Term): Term =>
    hasFunctor(term, ':', 2) ? expandName(m, module, term) : term;
  return m.unify(full, mapObject(short, expand));
});

export const predicates: Builtin[] = [
  globalId,
  globalObject,
  det('global_term', 3, (m, module, short, full) => {
    if (isCyclic(short)) throw typeError('acyclic_term', short);
    return m.unify(full, expandEverywhere(m, moduleNamed(m, module), short));
  }),
  nondet('visible_prefix', 3, (m, name, alias, iri) => {
    const module = moduleNamed(m, name);
    if (alias instanceof Var) {
      const entries = visiblePrefixes(m, module).filter(
        (entry) => iri instanceof Var || entry[1] === iri,
      );
      return eachOf(entries, (entry) => m.unify(alias, entry[0]) && m.unify(iri, entry[1]));
    }
    const found = typeof alias === 'string' ? namespaceOf(m, module, alias) : undefined;
    return found !== undefined && m.unify(iri, found);
  }),
  nondet('predefined_prefix', 2, (m, alias, iri) =>
    eachOf(
      Object.entries(PREDEFINED),
      (entry) => m.unify(alias, entry[0]) && m.unify(iri, entry[1]),
    ),
  ),
  det('set_local_prefix', 3, (m, name, alias, iri) => {
    const [{ local }, module] = [prefixesOf(m), moduleNamed(m, name)];
    local.set(module, new Map(local.get(module)).set(mustBeAtom(alias), mustBeAtom(iri)));
    return true;
  }),
  det('declare_meta', 2, (m, module, head) => {
    if (!(head instanceof Compound)) return true;
    const byModule = declarationsOf(m).get(head.functor) ?? new Map<string, Term[]>();
    byModule.set(mustBeAtom(module), head.args.map(copyTerm));
    declarationsOf(m).set(head.functor, byModule);
    return true;
  }),
  det(
    'may_have_meta',
    1,
    (m, goal) => goal instanceof Compound && declarationsOf(m).has(goal.functor),
  ),
  det('expand_arguments', 4, (m, owner, module, goal, expanded) => {
    if (!(goal instanceof Compound)) return false;
    const kinds = declarationsOf(m).get(goal.functor)?.get(mustBeAtom(owner));
    return !!kinds && m.unify(expanded, expandArguments(m, moduleNamed(m, module), goal, kinds));
  }),
];
