/** The arguments of the store's predicates, as nodes and as patterns. */
import {
  arg,
  Compound,
  expected,
  hasFunctor,
  instantiationError,
  isCyclic,
  isGround,
  mustBeAtom,
  mustBeSmallInteger,
  QUALIFIED,
  typeError,
  Var,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import { expandName } from '../prefixes/table.ts';
import { XSD } from '../turtle/vocabulary.ts';
import {
  ANY,
  collect,
  Cursor,
  filterRows,
  joinRows,
  NO_ROWS,
  rowsOf,
  type Rows,
} from './cursor.ts';
import {
  compareKeys,
  compileSearch,
  literalParts,
  searchIndex,
  type Literal,
  type Search,
} from './literal-search.ts';
import { LITERAL, PLAIN, type Nodes } from './nodes.ts';
import { GRAPH, LINE, OBJECT, type Table } from './table.ts';
import type { View } from './view.ts';

const XSD_STRING = `${XSD}string`;

/** Stands for an argument that no triple can match. */
export const UNKNOWN = -1;

export function resourceName(m: Machine, term: Term, type = 'iri'): string {
  if (typeof term === 'string') return term;
  if (hasFunctor(term, ':', 2)) return expandName(m, m.context, term);
  throw expected(type, term);
}

export function resourcePattern(m: Machine, nodes: Nodes, term: Term): number {
  if (typeof term === 'string') return nodes.findResource(term) || UNKNOWN;
  if (term instanceof Var) return ANY;
  if (hasFunctor(term, 'literal', 1)) return UNKNOWN;
  return nodes.findResource(resourceName(m, term, 'atom')) || UNKNOWN;
}

/** The node for the object of a new triple. */
export function objectNode(m: Machine, nodes: Nodes, term: Term): number {
  if (typeof term === 'string') return nodes.resource(term);
  if (hasFunctor(term, ':', 2)) return nodes.resource(resourceName(m, term));
  if (!hasFunctor(term, 'literal', 1)) throw expected('rdf_object', term);
  const { value, language, datatype } = literalParts(arg(term, 0));
  const qualifier = nodes.qualifier(
    language === undefined ? undefined : mustBeAtom(language),
    datatype === undefined ? undefined : resourceName(m, datatype),
  );
  if (typeof value === 'object' && isCyclic(value)) throw typeError('acyclic_term', value);
  return nodes.literal(value, qualifier);
}

export function graphAndLine(term: Term): [name: string, line: number] {
  if (typeof term === 'string') return [term, 0];
  if (!hasFunctor(term, ':', 2)) throw expected('rdf_graph', term);
  const line = mustBeSmallInteger(arg(term, 1));
  if (line < 0 || line > 0x7fffffff) throw typeError('line_number', line);
  return [mustBeAtom(arg(term, 0)), line];
}

export function graphTerm(table: Table, row: number): Term {
  const name = table.nodes.name(table.get(row, GRAPH));
  const line = table.get(row, LINE);
  return line === 0 ? name : new Compound(QUALIFIED, name, line);
}

/** An object that is a `literal/1` or `literal/2` term. */
export class LiteralPattern {
  /** The only literals that can match, if they are known without a scan. */
  candidates: readonly number[] | undefined = undefined;
  private readonly nodes: Nodes;
  private readonly result: Term;
  private readonly shape: Literal;
  private readonly isSearch: boolean;
  private test: ((literal: number) => boolean) | undefined = undefined;
  private narrow: Search['narrow'] = undefined;

  constructor(nodes: Nodes, term: Term) {
    if (!(term instanceof Compound) || term.functor.name !== 'literal' || term.arity > 2)
      throw typeError('rdf_object', term);
    this.nodes = nodes;
    this.isSearch = term.functor !== LITERAL;
    this.result = arg(term, term.arity - 1);
    this.shape = literalParts(this.result);
    const query = arg(term, 0);
    if (!this.isSearch) {
      const { value } = this.shape;
      if (!(value instanceof Var) && isGround(value)) this.candidates = withValue(nodes, value);
    } else if (hasFunctor(query, '$value', 1)) {
      // For rdf11, in which a plain literal is an xsd:string: the value, however it is qualified.
      this.candidates = withValue(nodes, arg(query, 0));
    } else if (hasFunctor(query, 'plain', 1)) {
      const wanted = literalParts(arg(query, 0));
      if (!isGround(wanted.value)) throw instantiationError();
      this.candidates = withValue(nodes, wanted.value);
      this.test = (node) =>
        agrees(wanted.language, nodes.language(node)) &&
        agrees(wanted.datatype, nodes.datatype(node));
    } else {
      const search = compileSearch(nodes, query);
      [this.candidates, this.test, this.narrow] = [
        search.candidates,
        search.accepts,
        search.narrow,
      ];
    }
  }

  accepts(node: number): boolean {
    const { nodes } = this;
    if (!nodes.isLiteral(node)) return false;
    const { language, datatype } = this.shape;
    // As in SWI-Prolog, lang(_, Text) also matches a plain literal.
    if (language instanceof Var) {
      if (nodes.datatype(node) !== undefined) return false;
    } else if (language !== undefined && language !== nodes.language(node)) return false;
    const isString = datatype === XSD_STRING && nodes.qualifiers[node] === PLAIN;
    if (datatype !== undefined && !isString && !agrees(datatype, nodes.datatype(node)))
      return false;
    return this.test === undefined || this.test(node);
  }

  unify(m: Machine, node: number): boolean {
    const { nodes, result, shape } = this;
    const qualified = nodes.qualifiedValue(node);
    if (result instanceof Var) return m.unify(result, qualified);
    if (nodes.qualifiers[node] === PLAIN) return m.unify(shape.value, qualified);
    return m.unify(result, result === shape.value ? arg(qualified as Compound, 1) : qualified);
  }

  rows(view: View, s: number, p: number, g: number, isDistinct: boolean): Rows {
    const { table } = view;
    const among = (candidates: readonly number[]): Rows =>
      joinRows(
        candidates.filter((node) => this.accepts(node)),
        (o) => new Cursor(view, s, p, o, g, isDistinct),
      );
    if (this.candidates !== undefined) return among(this.candidates);
    const all = new Cursor(view, s, p, ANY, g, isDistinct);
    const narrowed = s === ANY ? this.narrow?.(all.estimate) : undefined;
    if (narrowed !== undefined) return among(narrowed);
    const rows = filterRows(all, (row) => this.accepts(table.get(row, OBJECT)));
    if (this.narrow === undefined || s !== ANY) return rows;
    const index = searchIndex(this.nodes);
    const compare = (a: number, b: number): number =>
      compareKeys(index.key(a), index.key(b)) || a - b;
    return rowsOf(
      collect(rows).sort((a, b) => compare(table.get(a, OBJECT), table.get(b, OBJECT))),
    );
  }
}

function agrees(wanted: Term | undefined, found: string | undefined): boolean {
  return wanted instanceof Var ? found !== undefined : wanted === found;
}

function withValue(nodes: Nodes, value: Term): number[] {
  const found: number[] = [];
  for (let node = nodes.findValue(value); node !== 0; node = nodes.sameValue[node]!)
    found.push(node);
  return found;
}

export function objectPattern(nodes: Nodes, term: Term): number | LiteralPattern {
  if (typeof term === 'string') return nodes.findResource(term) || UNKNOWN;
  return term instanceof Var ? ANY : new LiteralPattern(nodes, term);
}

export function matchingRows(
  view: View,
  s: number,
  p: number,
  o: number | LiteralPattern,
  g: number,
  isDistinct: boolean,
): Rows {
  if (s === UNKNOWN || p === UNKNOWN || o === UNKNOWN || g === UNKNOWN) return NO_ROWS;
  if (typeof o !== 'number') return o.rows(view, s, p, g, isDistinct);
  return new Cursor(view, s, p, o, g, isDistinct);
}

/** The rows for the arguments of rdf/4. */
export function rowsInGraph(
  m: Machine,
  view: View,
  subject: Term,
  predicate: Term,
  o: number | LiteralPattern,
  graph: Term,
): Rows {
  const { table } = view;
  const { nodes } = table;
  const hasLine = hasFunctor(graph, ':', 2);
  const name = hasLine ? arg(graph, 0) : graph;
  if (typeof name !== 'string' && !(name instanceof Var)) throw typeError('rdf_graph', graph);
  const s = resourcePattern(m, nodes, subject);
  const p = resourcePattern(m, nodes, predicate);
  const rows = matchingRows(view, s, p, o, resourcePattern(m, nodes, name), false);
  const line = hasLine ? arg(graph, 1) : undefined;
  return typeof line === 'number' ? filterRows(rows, (row) => table.get(row, LINE) === line) : rows;
}
