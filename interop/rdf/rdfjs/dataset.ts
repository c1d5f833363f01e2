/** The triple store as the host sees it: an RDF/JS dataset that can only be read. */
import { atomicText, Float, isInteger, type Term } from '../../../lib/foreign.ts';
import { ANY, countRows, Cursor, filterRows, joinRows, type Rows } from '../store/cursor.ts';
import type { Nodes } from '../store/nodes.ts';
import type { Store } from '../store/store.ts';
import { GRAPH, LINE, OBJECT, PREDICATE, SUBJECT, TWIN } from '../store/table.ts';
import type { View } from '../store/view.ts';
import { isBlankName, XSD } from '../turtle/vocabulary.ts';
import {
  RdfLiteral,
  RdfNode,
  RdfQuad,
  type RdfQuadLike,
  type RdfTerm,
  type RdfTermLike,
} from './terms.ts';

export type RdfPattern = RdfTermLike | null | undefined;

/** The default graphs of rdf_db and of rdf11. */
const DEFAULT_GRAPHS = ['user', 'default'];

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
    for (let row = rows.next(); row !== 0; row = rows.next()) {
      const at = (place: number): RdfTerm => this.#term(table.nodes, table.get(row, place));
      const isDefault = DEFAULT_GRAPHS.includes(table.nodes.name(table.get(row, GRAPH)));
      yield new RdfQuad(
        at(SUBJECT),
        at(PREDICATE),
        at(OBJECT),
        isDefault ? undefined : at(GRAPH),
        table.get(row, LINE),
      );
    }
  }

  #rows(view: View): Rows {
    const { table } = view;
    let patterns: number[][] = [[]];
    for (const [first, ...others] of this.#demands) {
      const choices = first === undefined ? [ANY] : this.#nodesFor(table.nodes, first);
      const agreed = choices.filter((node) =>
        others.every((term) => this.#nodesFor(table.nodes, term).includes(node)),
      );
      patterns = patterns.flatMap((start) => agreed.map((node) => [...start, node]));
    }
    const rows = joinRows(patterns, ([s, p, o, g]) => new Cursor(view, s!, p!, o!, g!, false));
    // A graph holds a triple once for each line that states it.
    return filterRows(rows, (row) => {
      for (let twin = table.get(row, TWIN); twin !== 0; twin = table.get(twin, TWIN))
        if (table.get(twin, GRAPH) === table.get(row, GRAPH) && view.shows(twin)) return false;
      return true;
    });
  }

  #nodesFor(nodes: Nodes, term: RdfTermLike): number[] {
    const { termType, value } = term;
    if (termType !== 'Literal') {
      let names = termType === 'DefaultGraph' ? DEFAULT_GRAPHS : [value];
      if (termType === 'BlankNode')
        names = value.startsWith('__') ? [`_:${value}`, value] : [`_:${value}`];
      return names.map((name) => nodes.findResource(name)).filter((node) => node !== 0);
    }
    const number = Number(value);
    const found: number[] = [];
    for (const key of [value, number, new Float(number)])
      for (let node = nodes.findValue(key); node !== 0; node = nodes.sameValue[node]!)
        if (this.#term(nodes, node).equals(term)) found.push(node);
    return found;
  }

  #term(nodes: Nodes, node: number): RdfTerm {
    if (!nodes.isLiteral(node)) {
      const name = nodes.name(node);
      return isBlankName(name)
        ? new RdfNode('BlankNode', name.replace(/^_:/, ''))
        : new RdfNode('NamedNode', name);
    }
    const value = nodes.values[node]!;
    const implied = isInteger(value)
      ? `${XSD}integer`
      : value instanceof Float
        ? `${XSD}double`
        : undefined;
    return new RdfLiteral(
      atomicText(value) ?? this.#textOf(value),
      nodes.language(node),
      nodes.datatype(node) ?? implied,
    );
  }
}
