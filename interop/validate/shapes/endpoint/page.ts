/**
 * Some focus nodes of an endpoint, with as much of their surroundings as the shapes have asked for.
 * A blank node can be named only within one reply. So all that touches blank nodes is fetched in one
 * joint query, which reaches each by the steps that led to it, and is repeated when it grows.
 */
import type { Task } from '../../../../lib/foreign.ts';
import { spellTerm, Triples, valuesOf, type RdfTerm, type Solution } from '../../../rdf/index.ts';
import { Undecided, type Page, type ShapeQuery } from '../model.ts';
import { PendingSolutions } from '../solutions.ts';
import { CutOff, type Client } from './client.ts';

/** A predicate as SPARQL writes it, after `^` if it is followed backwards; or this. */
const TO_PREDICATES = '*';
/** The start of the routes from the page's focus nodes, if those are blank. */
const BLANK_FOCUS = 0;
const MAX_BLANK_STEPS = 32;
const NODES_A_QUERY = 500;

interface Route {
  readonly start: number;
  /** Separated by spaces. */
  readonly steps: string;
}

/** By a node and a step, where that leads. */
type Links = Map<string, Set<number>>;

function addTo<Key>(map: Map<Key, Set<number>>, key: Key, node: number): void {
  if (map.get(key)?.add(node) === undefined) map.set(key, new Set([node]));
}

function stepPattern(from: string, step: string, to: string): string {
  if (step === TO_PREDICATES) return `${from} ${to} ?any .`;
  return step.startsWith('^') ? `${to} ${step.slice(1)} ${from} .` : `${from} ${step} ${to} .`;
}

const further = ({ start, steps }: Route, step: string): Route => ({
  start,
  steps: `${steps} ${step}`.trimStart(),
});

export class EndpointPage implements Page {
  readonly triples = new Triples();
  focusNodes: number[] = [];
  private readonly client: Client;
  /** A subquery that gives the focus nodes as `?this`, if they are blank. */
  private readonly blankFocus: string | undefined;
  private readonly pending: PendingSolutions;
  /** Those between named nodes, which hold for good. */
  private readonly settled: Links = new Map();
  private joint: Links = new Map();
  /** By step, the named nodes that it has yet to be taken from. */
  private readonly missing = new Map<string, Set<number>>();
  /** The routes of the joint query: by their steps, the nodes that they start from. */
  private readonly branches = new Map<string, Set<number>>();
  private readonly newRoutes: Route[] = [];
  /** The shortest route to each blank node of the last joint reply. */
  private routes = new Map<number, Route>();

  constructor(client: Client, focus: RdfTerm[] | string) {
    this.client = client;
    this.pending = new PendingSolutions(this.triples, (query, rows) => this.solve(query, rows));
    if (typeof focus !== 'string')
      this.focusNodes = focus.map((term) => this.triples.nodeFor(term));
    else {
      this.blankFocus = focus;
      this.newRoutes.push({ start: BLANK_FOCUS, steps: '' });
    }
  }

  objects(subject: number, predicate: number): number[] {
    return this.triples.isLiteral(subject) ? [] : this.follow(subject, this.spell(predicate));
  }

  subjects(predicate: number, object: number): number[] {
    return this.follow(object, `^${this.spell(predicate)}`);
  }

  predicates(subject: number): number[] {
    return this.triples.isLiteral(subject) ? [] : this.follow(subject, TO_PREDICATES);
  }

  solutions(query: ShapeQuery, nodes: number[]): Solution[] | undefined {
    const terms = [
      ...nodes.map((node) => this.triples.term(node)),
      ...Object.values(query.constants),
    ];
    if (query.constants.shapesGraph !== undefined)
      throw new Undecided('an endpoint has no $shapesGraph');
    if (terms.some(({ termType }) => termType === 'BlankNode'))
      throw new Undecided('a query to an endpoint cannot be given a blank node');
    return this.pending.get(query, nodes);
  }

  get isIncomplete(): boolean {
    return this.missing.size + this.newRoutes.length > 0 || this.pending.isIncomplete;
  }

  /** @throws CutOff */
  *complete(): Task<void> {
    for (const [step, wanted] of this.missing) {
      const nodes = [...wanted];
      for (let from = 0; from < nodes.length; from += NODES_A_QUERY)
        yield* this.fetchStep(step, nodes.slice(from, from + NODES_A_QUERY));
    }
    this.missing.clear();
    if (this.newRoutes.length > 0) yield* this.fetchJoint();
    yield* this.pending.complete();
  }

  private follow(node: number, step: string): number[] {
    const key = `${node} ${step}`;
    const known = this.settled.get(key) ?? this.joint.get(key);
    if (known !== undefined) return [...known];
    if (!this.triples.isBlank(node)) addTo(this.missing, step, node);
    // A blank node of the shapes is in no triple of the endpoint.
    else if (this.routes.has(node)) {
      const route = further(this.routes.get(node)!, step);
      if (route.steps.split(' ').length > MAX_BLANK_STEPS)
        throw new Undecided(`it leads through more than ${MAX_BLANK_STEPS} blank nodes`);
      if (this.branches.get(route.steps)?.has(route.start) !== true) this.newRoutes.push(route);
    }
    return [];
  }

  private spell(node: number): string {
    return spellTerm(this.triples.term(node));
  }

  /** Gives each node as `?this`, and its number as `?start`, since a server may rewrite a literal. */
  private values(nodes: number[]): string {
    return `VALUES (?start ?this) { ${nodes.map((node) => `(${node} ${this.spell(node)})`).join(' ')} }`;
  }

  private *fetchStep(step: string, nodes: number[]): Task<void> {
    const pattern = `${this.values(nodes)} ${stepPattern('?this', step, '?to')}`;
    let rows: Solution[];
    try {
      rows = yield* this.client.all(`SELECT DISTINCT ?start ?to WHERE { ${pattern} }`);
    } catch (error) {
      if (!(error instanceof CutOff) || nodes.length === 1) throw error;
      yield* this.fetchStep(step, nodes.slice(0, nodes.length >> 1));
      return yield* this.fetchStep(step, nodes.slice(nodes.length >> 1));
    }
    for (const node of nodes) this.settled.set(`${node} ${step}`, new Set());
    for (const { start, to } of rows) {
      const key = `${start!.value} ${step}`;
      if (to!.termType !== 'BlankNode') this.settled.get(key)?.add(this.triples.nodeFor(to!));
      else if (this.settled.delete(key))
        this.newRoutes.push({ start: Number(start!.value), steps: step });
    }
  }

  /** The pattern of a route, whose last step leads from `?from`, if that is blank, to `?to`. */
  private branch(steps: string, starts: number[], index: number): string {
    const list = steps === '' ? [] : steps.split(' ');
    const names = [
      '?this',
      ...list.map((_, i) => ['?to', '?from'][list.length - 1 - i] ?? `?n${i}`),
    ];
    const patterns = list.map((step, i) => stepPattern(names[i]!, step, names[i + 1]!));
    const filters = names.slice(1, -1).map((name) => `FILTER (isBlank(${name}))`);
    const origin = starts[0] === BLANK_FOCUS ? `{ ${this.blankFocus} }` : this.values(starts);
    // Virtuoso fails on a BIND in the group of a FILTER.
    return `{ { ${origin} ${[...patterns, ...filters].join(' ')} } BIND (${index} AS ?branch) }`;
  }

  private *fetchJoint(): Task<void> {
    const { triples } = this;
    for (const { start, steps } of this.newRoutes.splice(0)) addTo(this.branches, steps, start);
    const branches = [...this.branches]
      .sort(([a], [b]) => a.split(' ').length - b.split(' ').length || a.length - b.length)
      .flatMap(([steps, all]) =>
        [
          [...all].filter((node) => node === BLANK_FOCUS),
          [...all].filter((node) => node !== BLANK_FOCUS),
        ]
          .filter((starts) => starts.length > 0)
          .map((starts) => ({ steps, starts })),
      );
    const union = branches
      .map(({ steps, starts }, i) => this.branch(steps, starts, i))
      .join(' UNION ');
    const rows = yield* this.client.all(
      `SELECT DISTINCT ?branch ?start ?this ?from ?to WHERE { ${union} }`,
    );
    [this.joint, this.routes] = [new Map(), new Map()];
    if (this.blankFocus !== undefined) this.focusNodes = [];
    for (const row of rows.sort((a, b) => Number(a.branch!.value) - Number(b.branch!.value))) {
      const { steps } = branches[Number(row.branch!.value)]!;
      const start = Number(row.start?.value ?? BLANK_FOCUS);
      const to = triples.nodeFor(row.to ?? row.this!);
      const from = row.from ?? (start === BLANK_FOCUS ? row.this : undefined);
      if (steps === '') this.focusNodes.push(to);
      else
        addTo(this.joint, `${from ? triples.nodeFor(from) : start} ${steps.split(' ').at(-1)}`, to);
      if (triples.isBlank(to) && !this.routes.has(to)) this.routes.set(to, { start, steps });
    }
  }

  private solve({ query }: ShapeQuery, rows: Solution[]): Task<Solution[]> {
    return this.client.all(query.asSubquery(valuesOf(rows)));
  }
}
