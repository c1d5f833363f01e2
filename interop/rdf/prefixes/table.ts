/** The prefixes that abbreviate IRIs: those of the instance, and each module's own. */
import {
  arg,
  compound,
  deref,
  functor,
  listItems,
  Var,
  versionOf,
  existenceError,
  instanceState,
  savedState,
  mustBeAtom,
  mustBeText,
  type Compound,
  type Machine,
  type Module,
} from '../../../lib/foreign.ts';
import { RDF, RDFS, XSD } from '../turtle/vocabulary.ts';

export const PREDEFINED = {
  dc: 'http://purl.org/dc/elements/1.1/',
  dcterms: 'http://purl.org/dc/terms/',
  eor: 'http://dublincore.org/2000/03/13/eor#',
  foaf: 'http://xmlns.com/foaf/0.1/',
  owl: 'http://www.w3.org/2002/07/owl#',
  rdf: RDF,
  rdfs: RDFS,
  serql: 'http://www.openrdf.org/schema/serql#',
  skos: 'http://www.w3.org/2004/02/skos/core#',
  void: 'http://rdfs.org/ns/void#',
  xsd: XSD,
};

const NAMESPACE = functor('ns', 2);

const localPrefixes = savedState('rdf prefixes', () => new Map<Module, Map<string, string>>());

const stateOf = instanceState((runtime) => ({
  global: new Map<string, string>(Object.entries(PREDEFINED)),
  local: localPrefixes({ runtime }),
  version: undefined as number | undefined,
}));

/** Once library(semweb/rdf_prefixes) is loaded, the global ones are the solutions of `rdf_db:ns/2`. */
export function prefixesOf(m: Machine): ReturnType<typeof stateOf> {
  const state = stateOf(m);
  const module = m.runtime.module('rdf_db');
  const version = versionOf(m, module, NAMESPACE);
  if (version === state.version) return state;
  state.version = version;
  const [goal, found] = [compound('ns', new Var(), new Var()), new Var()];
  m.once(compound('findall', goal, goal, found), module);
  state.global = new Map();
  for (const entry of listItems(deref(found)) as Compound[]) {
    const [alias, iri] = [arg(entry, 0), arg(entry, 1)];
    if (typeof alias === 'string' && typeof iri === 'string' && !state.global.has(alias))
      state.global.set(alias, iri);
  }
  return state;
}

export function namespaceOf(m: Machine, module: Module, alias: string): string | undefined {
  const { global, local } = prefixesOf(m);
  return local.get(module)?.get(alias) ?? global.get(alias);
}

/** Every alias that a module sees. Of two IRIs that start alike, the longer comes first. */
export function visiblePrefixes(m: Machine, module: Module): [alias: string, iri: string][] {
  const { global, local } = prefixesOf(m);
  const own = local.get(module) ?? new Map<string, string>();
  const ordered: [string, string][] = [];
  for (const entry of [...own, ...[...global].filter(([alias]) => !own.has(alias))]) {
    const shorter = ordered.findIndex(([, iri]) => iri !== entry[1] && entry[1].startsWith(iri));
    ordered.splice(shorter < 0 ? ordered.length : shorter, 0, entry);
  }
  return ordered;
}

/** The alias with the longest IRI that `iri` starts with, and the rest. */
export function abbreviate(m: Machine, module: Module, iri: string): [string, string] | undefined {
  const { global, local } = prefixesOf(m);
  let [best, length] = ['', -1];
  for (const table of [local.get(module) ?? [], global])
    for (const [alias, start] of table)
      if (start.length > length && iri.startsWith(start) && namespaceOf(m, module, alias) === start)
        [best, length] = [alias, start.length];
  return length < 0 ? undefined : [best, iri.slice(length)];
}

/** The IRI for `Alias:Local`. */
export function expandName(m: Machine, module: Module, name: Compound): string {
  const alias = mustBeAtom(arg(name, 0));
  const namespace = namespaceOf(m, module, alias);
  if (namespace === undefined) throw existenceError('rdf_prefix', alias);
  return namespace + mustBeText(arg(name, 1));
}
