/** The graph of a file, which is all at hand. */
import { breathe, type Machine, type Task } from '../../../lib/foreign.ts';
import {
  ANY,
  SparqlEngine,
  type RdfTerm,
  type Solution,
  type Solutions,
  type Triples,
} from '../../rdf/index.ts';
import type { Dataset, Page, ShapeQuery, Target } from './model.ts';
import { instancesIn, type ShapesGraph } from './shapes-graph.ts';
import { PendingSolutions } from './solutions.ts';

/** How many focus nodes are checked at a time. */
const PAGE = 2000;

export class LocalGraph implements Dataset, Page {
  readonly triples: Triples;
  focusNodes: number[] = [];
  private readonly m: Machine;
  private readonly shapes: ShapesGraph;
  private readonly engine = new SparqlEngine();
  private readonly pending: PendingSolutions;

  constructor(m: Machine, shapes: ShapesGraph, triples: Triples) {
    this.m = m;
    this.shapes = shapes;
    this.triples = triples;
    this.pending = new PendingSolutions(triples, (query, rows) => this.solve(query, rows));
  }

  *eachPage(targets: Target[], visit: (page: Page) => Task<void>): Task<void> {
    const found: number[][] = [];
    for (const target of targets) found.push(yield* this.nodesOf(target));
    const nodes = [...new Set(found.flat())];
    for (let from = 0; from < nodes.length; from += PAGE) {
      if (from > 0) yield* breathe(this.m);
      this.focusNodes = nodes.slice(from, from + PAGE);
      yield* visit(this);
    }
  }

  close(): void {
    this.engine.close();
  }

  objects(subject: number, predicate: number): number[] {
    return this.triples.objects(subject, predicate);
  }

  subjects(predicate: number, object: number): number[] {
    return this.triples.subjects(predicate, object);
  }

  predicates(subject: number): number[] {
    return this.triples.predicates(subject);
  }

  solutions(query: ShapeQuery, nodes: number[]): Solution[] | undefined {
    return this.pending.get(query, nodes);
  }

  get isIncomplete(): boolean {
    return this.pending.isIncomplete;
  }

  complete(): Task<void> {
    return this.pending.complete();
  }

  private *nodesOf({ kind, node, query }: Target): Task<number[]> {
    const { triples } = this;
    if (query !== undefined) {
      const rows = yield* this.solve(query, [query.constants]);
      return rows.flatMap((row) => (row.this === undefined ? [] : triples.nodeFor(row.this)));
    }
    const own = triples.adopt(this.shapes, node);
    if (kind === 'targetClass') return instancesIn(triples, own);
    if (kind === 'targetSubjectsOf') return triples.subjects(own, ANY);
    return kind === 'targetObjectsOf' ? triples.objects(ANY, own) : [own];
  }

  private *solve({ query, constants }: ShapeQuery, rows: Solution[]): Task<Solution[]> {
    const extra = constants.shapesGraph === undefined ? [] : this.shapesIn(constants.shapesGraph);
    const results = yield* this.engine.run(this.m, this.triples.view, query, { rows, extra });
    return (results as Solutions).rows;
  }

  private shapesIn(graph: RdfTerm): RdfTerm[][] {
    const { shapes } = this;
    return shapes.rows(ANY, ANY, ANY).map((row) => {
      const nodes = [shapes.subjectAt(row), shapes.predicateAt(row), shapes.objectAt(row)];
      return [...nodes.map((node) => shapes.term(node)), graph];
    });
  }
}
