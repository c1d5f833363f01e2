/** The triple store as the host sees it: an RDF/JS dataset that can only be read. */
import type { Term } from '../../../lib/foreign.ts';
import { ANY, countRows, Cursor, filterRows, joinRows, type Rows } from '../store/cursor.ts';
import type { Nodes } from '../store/nodes.ts';
import type { Store } from '../store/store.ts';
import { GRAPH, LINE, OBJECT, PREDICATE, SUBJECT, TWIN } from '../store/table.ts';
import type { View } from '../store/view.ts';
import { TermMapping } from './nodes.ts';
import { RdfQuad, type RdfQuadLike, type RdfTerm, type RdfTermLike } from './terms.ts';

export type RdfPattern = RdfTermLike | null | undefined;

const mappings = new WeakMap<Nodes, TermMapping>();

export class RdfDataset implements Iterable<RdfQuad> {
  readonly #store: Store;
  readonly #textOf: (value: Term) => string;
  /** For each place, the terms that `match` calls have demanded. */
  readonly #demands: readonly RdfTermLike[][];

  /** @internal Use `rdfDataset`. */
  constructor(
    store: Store,
    textOf: (value: Term) => string,
    demands: RdfTermLike[][] = [[], [], [], []],
  ) {
    this.#store = store;
    this.#textOf = textOf;
    this.#demands = demands;
  }

  get size(): number {
    return countRows(this.#rows(this.#store.view));
  }

  has({ subject, predicate, object, graph }: RdfQuadLike): boolean {
    return this.match(subject, predicate, object, graph).#rows(this.#store.view).next() !== 0;
  }

  match(
    subject?: RdfPattern,
    predicate?: RdfPattern,
    object?: RdfPattern,
    graph?: RdfPattern,
  ): RdfDataset {
    const demands = [subject, predicate, object, graph].map((term, place) =>
      term && term.termType !== 'Variable'
        ? [...this.#demands[place]!, term]
        : this.#demands[place]!,
    );
    return new RdfDataset(this.#store, this.#textOf, demands);
  }

  add(_quad: RdfQuadLike): never {
    throw new TypeError('This dataset is read-only: change the store with rdf_assert/4');
  }

  delete(_quad: RdfQuadLike): never {
    throw new TypeError('This dataset is read-only: change the store with rdf_retractall/4');
  }

  /** Gives the quads that were committed when the iteration began. */
  *[Symbol.iterator](): Generator<RdfQuad, void> {
    const { view } = this.#store;
    const { table } = view;
    const rows = this.#rows(view);
    const mapping = this.#mapping(table.nodes);
    for (let row = rows.next(); row !== 0; row = rows.next()) {
      const at = (place: number): RdfTerm => mapping.term(table.get(row, place));
      const graph = mapping.graph(table.get(row, GRAPH));
      yield new RdfQuad(at(SUBJECT), at(PREDICATE), at(OBJECT), graph, table.get(row, LINE));
    }
  }

  #mapping(nodes: Nodes): TermMapping {
    if (!mappings.has(nodes)) mappings.set(nodes, new TermMapping(nodes, this.#textOf));
    return mappings.get(nodes)!;
  }

  #rows(view: View): Rows {
    const mapping = this.#mapping(view.table.nodes);
    let patterns: number[][] = [[]];
    for (const [index, terms] of this.#demands.entries()) {
      const [choices = [ANY], ...others] = terms.map((term) =>
        index === 3 ? mapping.graphsFor(term) : mapping.nodesFor(term),
      );
      const agreed = choices.filter((node) => others.every((nodes) => nodes.includes(node)));
      patterns = patterns.flatMap((start) => agreed.map((node) => [...start, node]));
    }
    const rows = joinRows(patterns, ([s, p, o, g]) => new Cursor(view, s!, p!, o!, g!, false));
    const defaults = mapping.graphsFor({ termType: 'DefaultGraph', value: '' });
    return filterRows(rows, (row) => standsForQuad(view, row, mapping, defaults));
  }
}

/** Of the rows that are one quad to RDF/JS, just one counts. */
function standsForQuad(view: View, row: number, mapping: TermMapping, defaults: number[]): boolean {
  const { table } = view;
  const [object, graph] = [table.get(row, OBJECT), table.get(row, GRAPH)];
  // A graph holds a triple once for each line that states it.
  for (let twin = table.get(row, TWIN); twin !== 0; twin = table.get(twin, TWIN))
    if (table.get(twin, GRAPH) === graph && view.shows(twin)) return false;
  const [subject, predicate] = [table.get(row, SUBJECT), table.get(row, PREDICATE)];
  const graphs = defaults.includes(graph) ? defaults : [graph];
  const isEarlier = (o: number, g: number): boolean =>
    (o - object || g - graph) < 0 && new Cursor(view, subject, predicate, o, g, false).next() !== 0;
  return !mapping.equalObjects(object).some((o) => graphs.some((g) => isEarlier(o, g)));
}
