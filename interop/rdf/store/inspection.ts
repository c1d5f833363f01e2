/** Enumerating nodes, and facts about predicates, literals and the store as a whole. */
import {
  arg,
  compareText,
  Compound,
  det,
  domainError,
  eachOf,
  expected,
  Float,
  hasFunctor,
  list,
  mustBeAtom,
  mustBeBoolean,
  mustBeText,
  NIL,
  nondet,
  Var,
  type Builtin,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import { isBlankName, splitName } from '../turtle/vocabulary.ts';
import { ANY, collect, Cursor, joinRows } from './cursor.ts';
import { withSubproperties } from './entailment.ts';
import {
  compareLiterals,
  fold,
  literalParts,
  numericValue,
  textMatcher,
} from './literal-search.ts';
import { resourceName } from './patterns.ts';
import { sessionOf, storeOf } from './store.ts';
import { OBJECT, PREDICATE, SUBJECT } from './table.ts';
import type { View } from './view.ts';

type Role = (view: View, node: number) => boolean;

function occurs(view: View, node: number, place: number): boolean {
  if (view.table.count(node, place) === 0) return false;
  const at = (column: number): number => (column === place ? node : ANY);
  return new Cursor(view, at(SUBJECT), at(PREDICATE), at(OBJECT), ANY, false).next() !== 0;
}

const isSubject: Role = (view, node) => occurs(view, node, SUBJECT);
const isPredicate: Role = (view, node) => occurs(view, node, PREDICATE);
const isLiteral: Role = (view, node) =>
  view.table.nodes.isLiteral(node) && occurs(view, node, OBJECT);
const isResource: Role = (view, node) =>
  !view.table.nodes.isLiteral(node) && (isSubject(view, node) || occurs(view, node, OBJECT));

function nodesIn(view: View, role: Role): number[] {
  const found: number[] = [];
  for (let node = 1; node < view.table.nodes.size; node++) if (role(view, node)) found.push(node);
  return found;
}

function enumerator(name: string, role: Role): Builtin {
  return nondet(name, 1, (m, term) => {
    const { view, nodes } = sessionOf(m);
    if (typeof term === 'string') return role(view, nodes.findResource(term));
    if (!(term instanceof Var) && role !== isLiteral) return false;
    return eachOf(nodesIn(view, role), (node) => m.unify(term, nodes.term(node)));
  });
}

function predicateNames(m: Machine): string[] {
  const { view, nodes, store } = sessionOf(m);
  const used = nodesIn(view, isPredicate).map((node) => nodes.name(node));
  return [...new Set([...used, ...store.declaredPredicates])];
}

const currentPredicate = nondet('rdf_current_predicate', 1, (m, term) => {
  const { view, nodes, store } = sessionOf(m);
  if (term instanceof Var) return eachOf(predicateNames(m), (name) => m.unify(term, name));
  if (typeof term !== 'string') return false;
  return store.declaredPredicates.has(term) || isPredicate(view, nodes.findResource(term));
});

const setPredicate = det('rdf_set_predicate', 2, (m, predicate, property) => {
  const { inverses, transitives, declaredPredicates } = storeOf(m);
  const name = resourceName(m, predicate);
  if (!(property instanceof Compound) || property.arity !== 1)
    throw expected('predicate_option', property);
  const [kind, value] = [property.functor.name, arg(property, 0)];
  const unlink = (one: string): void => {
    inverses.delete(inverses.get(one) ?? one);
    inverses.delete(one);
  };
  const link = (other: string): void => {
    unlink(name);
    unlink(other);
    inverses.set(name, other).set(other, name);
    declaredPredicates.add(other);
  };
  if (kind === 'transitive') transitives[mustBeBoolean(value) ? 'add' : 'delete'](name);
  else if (kind === 'inverse_of' && value === NIL) unlink(name);
  else if (kind === 'inverse_of') link(resourceName(m, value));
  else if (kind !== 'symmetric') throw domainError('predicate_option', property);
  else if (mustBeBoolean(value)) link(name);
  else if (inverses.get(name) === name) unlink(name);
  declaredPredicates.add(name);
  return true;
});

/** predicate_fact(+Predicate, +Name, -Value) */
const predicateFact = det('predicate_fact', 3, (m, predicate, fact, value) => {
  const { view, store } = sessionOf(m);
  const [name, kind] = [mustBeAtom(predicate), mustBeAtom(fact)];
  const inverse = store.inverses.get(name);
  if (kind === 'symmetric') return m.unify(value, String(inverse === name));
  if (kind === 'transitive') return m.unify(value, String(store.transitives.has(name)));
  if (kind === 'inverse_of') return inverse !== undefined && m.unify(value, inverse);
  const properties = withSubproperties(view, name).slice(
    0,
    kind.startsWith('rdfs') ? undefined : 1,
  );
  const rows = collect(joinRows(properties, (p) => new Cursor(view, ANY, p, ANY, ANY, false)));
  if (kind === 'triples') return m.unify(value, rows.length);
  const place = kind.includes('subject') ? SUBJECT : OBJECT;
  const distinct = new Set(rows.map((row) => view.table.get(row, place))).size;
  return m.unify(value, new Float(rows.length / (distinct || 1)));
});

/** store_statistic(+Name, -Arguments) */
const statistic = det('store_statistic', 2, (m, name, values) => {
  const { view, store, transaction } = sessionOf(m);
  const measures: Record<string, () => Term[]> = {
    triples: () => [
      store.count + (transaction ? transaction.log.length - 2 * transaction.removedAt.size : 0),
    ],
    resources: () => [nodesIn(view, isResource).length],
    properties: () => [predicateNames(m).length],
    literals: () => [nodesIn(view, isLiteral).length],
    gc: () => [store.collections, store.reclaimed, 0, new Float(store.collectionTime)],
  };
  return m.unify(values, list(measures[mustBeAtom(name)]!()));
});

function compareObjects(a: Term, b: Term): number {
  const rank = (term: Term): number => {
    if (typeof term === 'string') return isBlankName(term) ? 1 : 2;
    if (hasFunctor(term, 'literal', 1)) return 0;
    throw expected('rdf_object', term);
  };
  if (rank(a) !== rank(b)) return rank(a) - rank(b);
  if (typeof a === 'string') return compareText(a, b as string);
  return compareLiterals(literalParts(arg(a as Compound, 0)), literalParts(arg(b as Compound, 0)));
}

/** Extended filtering, RFC 4647 section 3.3.2, in which only a `*` skips subtags. */
function languageMatches(tag: string[], range: string[]): boolean {
  if (range.length === 0) return true;
  if (range[0] !== '*') return tag[0] === range[0] && languageMatches(tag.slice(1), range.slice(1));
  return range.length === 1 || tag.some((_, i) => languageMatches(tag.slice(i), range.slice(1)));
}

function subtags(language: Term): string[] {
  return mustBeText(language).toLowerCase().split('-');
}

export const inspectionPredicates: Builtin[] = [
  enumerator('rdf_subject', isSubject),
  enumerator('rdf_resource', isResource),
  enumerator('rdf_current_literal', isLiteral),
  currentPredicate,
  setPredicate,
  predicateFact,
  statistic,
  det('rdf_gc', 0, (m) => {
    storeOf(m).compact();
    return true;
  }),
  det('rdf_bnode', 1, (m, name) => {
    const store = storeOf(m);
    let fresh: string;
    do fresh = `_:genid${++store.blankCount}`;
    while (store.table.nodes.findResource(fresh) !== 0);
    return m.unify(name, fresh);
  }),
  det('literal_number', 2, (m, literal, number) => {
    const value = numericValue(literalParts(literal));
    return value !== undefined && m.unify(number, value);
  }),
  det('split_name', 3, (m, iri, namespace, local) => {
    const parts = splitName(mustBeText(iri));
    return m.unify(namespace, parts[0]) && m.unify(local, parts[1]);
  }),
  det('rdf_is_bnode', 1, (_, term) => typeof term === 'string' && isBlankName(term)),
  det('rdf_compare', 3, (m, order, a, b) =>
    m.unify(order, '<=>'[Math.sign(compareObjects(a, b)) + 1]!),
  ),
  det('rdf_match_label', 3, (_, how, pattern, label) => {
    const matches = textMatcher(mustBeAtom(how), mustBeText(pattern));
    if (matches === undefined) throw domainError('search_method', how);
    return matches(fold(mustBeText(label)));
  }),
  det(
    'lang_matches',
    2,
    (_, tag, range) => tag !== '' && languageMatches(subtags(tag), subtags(range)),
  ),
  det('lang_equal', 2, (_, a, b) => subtags(a).join() === subtags(b).join()),
];
