/** Queries that follow sub-properties and inverses: rdf_has/3,4 and rdf_reachable/3,5. */
import {
  compound,
  det,
  hasFunctor,
  instantiationError,
  isGround,
  mustBeNonNegative,
  nondet,
  Var,
  type Builtin,
  type Machine,
  type Solutions,
  type Term,
} from '../../../lib/foreign.ts';
import { RDFS } from '../turtle/vocabulary.ts';
import { ANY, collect, Cursor, filterRows, joinRows, NO_ROWS, type Rows } from './cursor.ts';
import { matchingRows, objectPattern, resourceName, resourcePattern, UNKNOWN } from './patterns.ts';
import { Answers, eachRow, query } from './queries.ts';
import { sessionOf } from './store.ts';
import { OBJECT, PREDICATE, SUBJECT } from './table.ts';
import type { View } from './view.ts';

const SUB_PROPERTY_OF = `${RDFS}subPropertyOf`;

/** The nodes of a property and of all below it. */
export function withSubproperties(view: View, name: string | undefined): number[] {
  const { table } = view;
  const top = name === undefined ? 0 : table.nodes.findResource(name);
  if (top === 0) return [];
  const link = table.count(top, OBJECT) === 0 ? 0 : table.nodes.findResource(SUB_PROPERTY_OF);
  if (link === 0) return [top];
  const found = new Set([top]);
  for (const property of found) {
    const rows = new Cursor(view, ANY, link, property, ANY, false);
    for (let row = rows.next(); row !== 0; row = rows.next()) found.add(table.get(row, SUBJECT));
  }
  return [...found];
}

function has(
  m: Machine,
  subject: Term,
  predicate: Term,
  object: Term,
  real?: Term,
): Solutions | boolean {
  const { view, store } = sessionOf(m);
  const { table } = view;
  const { nodes } = table;
  if (hasFunctor(predicate, 'literal', 1)) return false;
  const s = resourcePattern(m, nodes, subject);
  const o = objectPattern(nodes, object);
  const name = predicate instanceof Var ? undefined : resourceName(m, predicate, 'atom');
  const properties = name === undefined ? [ANY] : withSubproperties(view, name);
  const forward = joinRows(properties, (p) => matchingRows(view, s, p, o, ANY, true));
  const answers = new Answers(m, table, subject, predicate, object, o);
  const inverse = name === undefined ? undefined : store.inverses.get(name);
  if (inverse === undefined && real === undefined) return eachRow(forward, answers);
  let backward = NO_ROWS;
  if (typeof o === 'number' && inverse !== undefined) {
    const rows = joinRows(withSubproperties(view, inverse), (p) =>
      matchingRows(view, o, p, s, ANY, true),
    );
    backward = filterRows(rows, (row) => !nodes.isLiteral(table.get(row, OBJECT)));
  }
  const reversed = new Answers(m, table, object, predicate, subject, s);
  const bind = (signed: number): boolean => {
    const row = Math.abs(signed);
    const used = nodes.name(table.get(row, PREDICATE));
    return (
      (signed < 0 ? reversed : answers).bind(row) &&
      (real === undefined || m.unify(real, signed < 0 ? compound('inverse_of', used) : used))
    );
  };
  return eachRow({ next: () => forward.next() || -backward.next() || 0 }, { bind });
}

/** A breadth-first search, which goes no further than it is asked. */
class Search {
  readonly found: number[];
  readonly distances = new Map<number, number>();
  private expanded = 0;
  private readonly steps: (node: number) => number[];
  private readonly limit: number;

  constructor(starts: readonly number[], steps: (node: number) => number[], limit: number) {
    this.found = [...starts];
    for (const start of starts) this.distances.set(start, 0);
    this.steps = steps;
    this.limit = limit;
  }

  at(index: number): number | undefined {
    const { found, distances } = this;
    while (found.length <= index && this.expanded < found.length) {
      const node = found[this.expanded++]!;
      const distance = distances.get(node)! + 1;
      if (distance > this.limit) break;
      for (const next of this.steps(node)) {
        if (distances.has(next)) continue;
        distances.set(next, distance);
        found.push(next);
      }
    }
    return found[index];
  }
}

function stepsAlong(m: Machine, view: View, name: string, isForward: boolean) {
  const { table } = view;
  const along = withSubproperties(view, name);
  const against = withSubproperties(view, sessionOf(m).store.inverses.get(name));
  const ends = (properties: number[], node: number, isOutward: boolean): number[] => {
    const rows: Rows = joinRows(
      properties,
      (p) => new Cursor(view, isOutward ? node : ANY, p, isOutward ? ANY : node, ANY, false),
    );
    return collect(rows).map((row) => table.get(row, isOutward ? OBJECT : SUBJECT));
  };
  return (node: number): number[] =>
    against.length === 0
      ? ends(along, node, isForward)
      : [...ends(along, node, isForward), ...ends(against, node, !isForward)];
}

function reachable(
  m: Machine,
  [subject, predicate, object, distance]: [Term, Term, Term, Term],
  limit: number,
): Solutions | boolean {
  const isForward = !(subject instanceof Var);
  if (!isForward && !isGround(object)) throw instantiationError();
  const [origin, goal] = isForward ? [subject, object] : [object, subject];
  const { view } = sessionOf(m);
  const { nodes } = view.table;
  const start = isForward ? resourcePattern(m, nodes, origin) : objectPattern(nodes, origin);
  const steps = stepsAlong(m, view, resourceName(m, predicate, 'atom'), isForward);
  const starts =
    typeof start === 'number'
      ? [start]
      : (start.candidates ?? []).filter((node) => start.accepts(node));
  if (start === UNKNOWN || starts.length === 0)
    return m.unify(goal, origin) && m.unify(distance, 0);
  const search = new Search(starts, steps, limit);
  const target = objectPattern(nodes, goal);
  const isWanted = (node: number): boolean =>
    typeof target === 'number'
      ? target === ANY || target === node
      : target.accepts(node) && (target.candidates?.includes(node) ?? true);
  let index = starts.length - 1;
  const advance = (): number | undefined => {
    let node = search.at(index++);
    while (node !== undefined && !isWanted(node)) node = search.at(index++);
    return node;
  };
  const bind = (node: number): boolean => {
    const steps = search.distances.get(node)!;
    if (typeof target !== 'number') return target.unify(m, node) && m.unify(distance, steps);
    return (
      m.unify(goal, steps === 0 && !isForward ? origin : nodes.term(node)) &&
      m.unify(distance, steps)
    );
  };
  let ahead = target === UNKNOWN ? undefined : advance();
  if (ahead === undefined || isGround(goal)) return ahead !== undefined && bind(ahead);
  return {
    next() {
      const node = ahead!;
      ahead = advance();
      return { value: bind(node), done: ahead === undefined } as IteratorResult<boolean, boolean>;
    },
  };
}

const estimateComplexity = det(
  'rdf_estimate_complexity',
  4,
  (m, subject, predicate, object, count) => {
    const { view, store, nodes } = sessionOf(m);
    const s = resourcePattern(m, nodes, subject);
    const o = objectPattern(nodes, object);
    if (s === ANY && o === ANY && predicate instanceof Var) return m.unify(count, store.count);
    const properties =
      predicate instanceof Var ? [ANY] : withSubproperties(view, resourceName(m, predicate));
    const objects = typeof o === 'number' ? [o] : (o.candidates ?? [ANY]);
    let total = 0;
    for (const p of s === UNKNOWN || o === UNKNOWN ? [] : properties)
      for (const node of objects) total += new Cursor(view, s, p, node, ANY, false).estimate;
    return m.unify(count, total);
  },
);

export const entailmentPredicates: Builtin[] = [
  query('rdf_has', 3, has),
  query('rdf_has', 4, has),
  nondet('rdf_reachable', 3, (m, s, p, o) => reachable(m, [s, p, o, new Var()], Infinity)),
  nondet('rdf_reachable', 5, (m, s, p, o, limit, distance) => {
    const steps = limit === 'infinite' || limit === 'inf' ? Infinity : mustBeNonNegative(limit);
    return reachable(m, [s, p, o, distance], steps);
  }),
  estimateComplexity,
];
