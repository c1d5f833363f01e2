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
import { compareKeys, fold, sortKey, type SortKey } from '../store/literal-search.ts';
import { spanOf, type Range } from '../store/sorted-nodes.ts';

type Datum = string | number;
type Keyed = { readonly value: Datum; readonly key: SortKey };
type Entries = Map<Datum, Set<Datum>>;

class LiteralMap extends Blob {
  entries: Entries | undefined = new Map();

  /** The keys in order, as of the last search, and those that have come since. */
  private sorted: Keyed[] = [];
  readonly newKeys = new Set<Datum>();

  get type(): string {
    return 'rdf_litindex';
  }

  keysIn(range: Range<SortKey>): Datum[] {
    const entries = entriesOf(this);
    if (this.newKeys.size > 0) {
      const kept = this.sorted.filter(
        ({ value }) => entries.has(value) && !this.newKeys.has(value),
      );
      for (const value of this.newKeys) kept.push({ value, key: sortKey({ value }) });
      this.sorted = kept.sort(
        (a, b) => compareKeys(a.key, b.key) || compareTerms(a.value, b.value),
      );
      this.newKeys.clear();
    }
    const found = this.sorted.slice(...spanOf(this.sorted, range));
    return found.map(({ value }) => value).filter((value) => entries.has(value));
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
  if (values === undefined) (map as LiteralMap).newKeys.add(key as Datum);
  return values === undefined;
}

function keyRange(query: Term): Range<SortKey> {
  if (query === 'all') return () => 0;
  if (!(query instanceof Compound)) throw expected('key_query', query);
  const within =
    (low: number, high: number) =>
    ([, key]: SortKey) =>
      typeof key !== 'number' || key > high ? 1 : key < low ? -1 : 0;
  const bound = (index: number): number => mustBeSmallInteger(arg(query, index));
  if (hasFunctor(query, 'ge', 1)) return within(bound(0), Infinity);
  if (hasFunctor(query, 'le', 1)) return within(-Infinity, bound(0));
  if (hasFunctor(query, 'between', 2)) return within(bound(0), bound(1));
  const isPrefix = hasFunctor(query, 'prefix', 1);
  if (!isPrefix && !hasFunctor(query, 'case', 1)) throw domainError('key_query', query);
  const text = fold(mustBeAtom(arg(query, 0)));
  return (key) =>
    isPrefix && typeof key[1] === 'string' && key[1].startsWith(text)
      ? 0
      : compareKeys(key, [1, text]);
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
    return m.unify(answer, list((map as LiteralMap).keysIn(keyRange(query))));
  }),
  det('rdf_statistics_literal_map', 2, (m, map, statistic) => {
    const sets = [...entriesOf(map).values()];
    const relations = sets.reduce((sum, values) => sum + values.size, 0);
    return m.unify(statistic, compound('size', sets.length, relations));
  }),
];
