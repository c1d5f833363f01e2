/** Literal maps: sets of atoms or integers under atom or integer keys, for indexes that programs keep. */
import {
  arg,
  Blob,
  compareTerms,
  compound,
  Compound,
  det,
  domainError,
  existenceError,
  expected,
  hasFunctor,
  list,
  mustBeAtom,
  mustBeList,
  mustBeSmallInteger,
  type Builtin,
  type Term,
} from '../../../lib/foreign.ts';
import { compareLiterals, fold } from '../store/literal-search.ts';

type Datum = string | number;
type Entries = Map<Datum, Set<Datum>>;

class LiteralMap extends Blob {
  entries: Entries | undefined = new Map();

  get type(): string {
    return 'rdf_litindex';
  }
}

function entriesOf(map: Term): Entries {
  if (!(map instanceof LiteralMap)) throw expected('rdf_litindex', map);
  if (map.entries === undefined) throw existenceError('rdf_litindex', map);
  return map.entries;
}

function mustBeDatum(term: Term): Datum {
  if (typeof term === 'string' || typeof term === 'number') return term;
  throw expected('atom or integer', term);
}

/** Whether the key is new. */
function insert(map: Term, key: Term, value: Term): boolean {
  const entries = entriesOf(map);
  const values = entries.get(mustBeDatum(key));
  entries.set(mustBeDatum(key), (values ?? new Set<Datum>()).add(mustBeDatum(value)));
  return values === undefined;
}

function keyTest(query: Term): (key: Datum) => boolean {
  if (query === 'all') return () => true;
  if (!(query instanceof Compound)) throw expected('key_query', query);
  const within = (low: number, high: number) => (key: Datum) =>
    typeof key === 'number' && key >= low && key <= high;
  const bound = (index: number): number => mustBeSmallInteger(arg(query, index));
  if (hasFunctor(query, 'ge', 1)) return within(bound(0), Infinity);
  if (hasFunctor(query, 'le', 1)) return within(-Infinity, bound(0));
  if (hasFunctor(query, 'between', 2)) return within(bound(0), bound(1));
  const isPrefix = hasFunctor(query, 'prefix', 1);
  if (!isPrefix && !hasFunctor(query, 'case', 1)) throw domainError('key_query', query);
  const text = fold(mustBeAtom(arg(query, 0)));
  return (key) =>
    typeof key === 'string' && (isPrefix ? fold(key).startsWith(text) : fold(key) === text);
}

const find = det('rdf_find_literal_map', 3, (m, map, keys, found) => {
  const wanted: Set<Datum>[] = [];
  const unwanted: Set<Datum>[] = [];
  for (const key of mustBeList(keys)) {
    const isNegated = hasFunctor(key, 'not', 1);
    const values = entriesOf(map).get(mustBeDatum(isNegated ? arg(key, 0) : key));
    (isNegated ? unwanted : wanted).push(values ?? new Set());
  }
  const [smallest, ...others] = wanted.sort((a, b) => a.size - b.size);
  if (smallest === undefined) throw domainError('keywords', keys);
  const values = [...smallest].filter(
    (value) => others.every((set) => set.has(value)) && !unwanted.some((set) => set.has(value)),
  );
  return m.unify(found, list(values.sort(compareTerms)));
});

export const predicates: Builtin[] = [
  find,
  det('rdf_new_literal_map', 1, (m, map) => m.unify(map, new LiteralMap())),
  det('rdf_destroy_literal_map', 1, (_, map) => {
    entriesOf(map);
    (map as LiteralMap).entries = undefined;
    return true;
  }),
  det('rdf_reset_literal_map', 1, (_, map) => {
    entriesOf(map).clear();
    return true;
  }),
  det('rdf_insert_literal_map', 3, (_, map, key, value) => {
    insert(map, key, value);
    return true;
  }),
  det(
    'rdf_insert_literal_map',
    4,
    (m, map, key, value, count) => insert(map, key, value) && m.unify(count, entriesOf(map).size),
  ),
  det('rdf_delete_literal_map', 2, (_, map, key) => {
    entriesOf(map).delete(mustBeDatum(key));
    return true;
  }),
  det('rdf_delete_literal_map', 3, (_, map, key, value) => {
    const values = entriesOf(map).get(mustBeDatum(key));
    if (values?.delete(mustBeDatum(value)) && values.size === 0)
      entriesOf(map).delete(mustBeDatum(key));
    return true;
  }),
  det('rdf_keys_in_literal_map', 3, (m, map, query, answer) => {
    const entries = entriesOf(map);
    if (hasFunctor(query, 'key', 1)) {
      const values = entries.get(mustBeDatum(arg(query, 0)));
      return values !== undefined && m.unify(answer, values.size);
    }
    const keys = [...entries.keys()].filter(keyTest(query));
    return m.unify(answer, list(keys.sort((a, b) => compareLiterals({ value: a }, { value: b }))));
  }),
  det('rdf_statistics_literal_map', 2, (m, map, statistic) => {
    const sets = [...entriesOf(map).values()];
    const relations = sets.reduce((sum, values) => sum + values.size, 0);
    return m.unify(statistic, compound('size', sets.length, relations));
  }),
];
