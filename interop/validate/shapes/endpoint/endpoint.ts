/** The graph behind a SPARQL endpoint, a page of focus nodes at a time. */
import {
  errorIn,
  compound,
  Var,
  type Machine,
  type Task,
  type Thrown,
} from '../../../../lib/foreign.ts';
import { RDFS, spellTerm, valuesOf, type RdfTerm } from '../../../rdf/index.ts';
import type { Dataset, Page, Target } from '../model.ts';
import { reachable } from '../reachable.ts';
import type { ShapesGraph } from '../shapes-graph.ts';
import { Client, CutOff } from './client.ts';
import { EndpointPage } from './page.ts';

const PAGE = 500;
const LISTED_AT_ONCE = 10_000;

type Visit = (page: Page) => Task<void>;

const failure = (message: string): Thrown =>
  errorIn(compound('endpoint_error', message), new Var());

/** The order is inside, since Virtuoso sorts only so many rows for a query that has an offset. */
const slice = (query: string, from: number, size: number): string =>
  `SELECT ?this WHERE { { ${query} ORDER BY ?this } } LIMIT ${size} OFFSET ${from}`;

export class Endpoint implements Dataset {
  private readonly shapes: ShapesGraph;
  private readonly client: Client;
  /** It shrinks until the server's replies are whole. */
  private pageSize = PAGE;

  constructor(m: Machine, shapes: ShapesGraph, url: string) {
    this.shapes = shapes;
    this.client = new Client(m, url);
  }

  *eachPage(targets: Target[], visit: Visit): Task<void> {
    const isGiven = ({ kind }: Target): boolean => kind === 'targetNode';
    const given = targets.filter(isGiven).map(({ node }) => this.shapes.term(node));
    yield* this.visitNamed(given, visit);
    const patterns: string[] = [];
    for (const target of targets)
      if (!isGiven(target)) patterns.push(`{ ${yield* this.pattern(target)} }`);
    if (patterns.length === 0) return;
    const where = (test: string): string =>
      `SELECT DISTINCT ?this WHERE { ${patterns.join(' UNION ')} FILTER (${test}) }`;
    const [named, blanks] = [where('!isBlank(?this)'), where('isBlank(?this)')];
    yield* this.listNamed(named, new Set(given.map(spellTerm)), visit);
    const count = yield* this.client.count(blanks);
    yield* this.inPages(count, visit, (from, size) => slice(blanks, from, size));
  }

  close(): void {}

  private *pattern({ kind, node, query }: Target): Task<string> {
    if (query !== undefined) return query.query.asSubquery(valuesOf([query.constants]));
    const term = this.shapes.term(node);
    if (kind === 'targetSubjectsOf') return `?this ${spellTerm(term)} ?other`;
    if (kind === 'targetObjectsOf') return `?other ${spellTerm(term)} ?this`;
    return `${valuesOf((yield* this.subclasses(term)).map((type) => ({ type })))} ?this a ?type`;
  }

  /** Servers differ on paths of any length, so the classes are gathered step by step. */
  private *subclasses(root: RdfTerm): Task<RdfTerm[]> {
    const page = new EndpointPage(this.client, [root]);
    const { triples } = page;
    const below = (type: number): number[] =>
      page.subjects(triples.resource(`${RDFS}subClassOf`), type);
    for (; ; yield* page.complete()) {
      const types = [...reachable(page.focusNodes, below)];
      if (page.isIncomplete) continue;
      return types.filter((type) => !triples.isBlank(type)).map((type) => triples.term(type));
    }
  }

  private *listNamed(query: string, skipped: Set<string>, visit: Visit): Task<void> {
    const total = yield* this.client.count(query);
    for (let listed = 0; listed < total;) {
      const rows = yield* this.client.some(slice(query, listed, LISTED_AT_ONCE));
      if (rows.length === 0) throw failure(`counts ${total} focus nodes, but lists ${listed}`);
      const terms = rows.map((row) => row.this!).filter((term) => !skipped.has(spellTerm(term)));
      yield* this.visitNamed(terms, visit);
      listed += rows.length;
    }
  }

  private visitNamed(terms: RdfTerm[], visit: Visit): Task<void> {
    return this.inPages(terms.length, visit, (from, size) => terms.slice(from, from + size));
  }

  private *inPages(
    count: number,
    visit: Visit,
    focusOf: (from: number, size: number) => RdfTerm[] | string,
  ): Task<void> {
    for (let from = 0; from < count;) {
      const size = Math.min(this.pageSize, count - from);
      try {
        yield* visit(new EndpointPage(this.client, focusOf(from, size)));
        from += size;
      } catch (error) {
        if (!(error instanceof CutOff)) throw error;
        if (size === 1) throw failure(`${error.message}, which one focus node exceeds`);
        this.pageSize = size >> 1;
      }
    }
  }
}
