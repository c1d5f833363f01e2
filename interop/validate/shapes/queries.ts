/** The SPARQL queries of shapes: their prefixes, and the rules of pre-binding in appendix A of SHACL. */
import { runTaskNow, type Machine } from '../../../lib/foreign.ts';
import { faultIn, Query, RdfNode, RdfSyntaxError, type Solution } from '../../rdf/index.ts';
import type { ShapeQuery } from './model.ts';
import { pathText, type Path } from './paths.ts';
import { reachable } from './reachable.ts';
import { OWL, type Parameter, type ShapesGraph } from './shapes-graph.ts';

const SHAPES_GRAPH = new RdfNode('NamedNode', 'x-hornbeam:shapes');

/** Where a query is used. */
export interface Use {
  readonly shape: number;
  readonly path: Path | undefined;
  /** The variables that differ from one run to the next. */
  readonly inputs: string[];
  readonly parameters: Solution;
}

/** Those of `sh:prefixes`; failing that, those of the files. */
function prefixesOf(graph: ShapesGraph, node: number): Map<string, string> {
  const imports = graph.resource(`${OWL}imports`);
  const sources = reachable(graph.values(node, 'prefixes'), (each) => graph.objects(each, imports));
  const declared = new Map<string, string>();
  for (const declaration of [...sources].flatMap((each) => graph.values(each, 'declare'))) {
    const [prefix, namespace] = ['prefix', 'namespace'].map((name) =>
      graph.single(declaration, name),
    );
    if (prefix === undefined || namespace === undefined) continue;
    const [alias, iri] = [graph.string(prefix), graph.text(namespace.value)];
    if ((declared.get(alias) ?? iri) !== iri)
      throw graph.fault(prefix, `"${alias}" has two namespaces`);
    declared.set(alias, iri);
  }
  return new Map([...graph.prefixes.toReversed(), ...declared]);
}

function mustAllowBindings(query: Query, inputs: string[], bound: string[]): void {
  for (const [i, token] of query.tokens.entries()) {
    const { text, frame } = token;
    const next = query.tokens[i + 1]?.text ?? '';
    if (text === 'MINUS' || text === 'SERVICE' || text === 'VALUES')
      throw query.faultAt(token, `SHACL does not allow ${text}`);
    if (text === 'AS' && bound.includes(next.slice(1)))
      throw query.faultAt(token, `${next} is bound already`);
    const isNested = text === 'SELECT' && frame.parent !== undefined;
    const lost = isNested ? inputs.find((name) => !query.projection(i).includes(name)) : undefined;
    if (lost !== undefined) throw query.faultAt(token, `a nested SELECT must name $${lost}`);
  }
}

/** An ASK becomes a SELECT of the inputs for which it holds. @throws if the query has a fault. */
export function readQuery(
  m: Machine,
  graph: ShapesGraph,
  parameter: Parameter,
  use: Use,
): ShapeQuery {
  const { shape, path, inputs, parameters } = use;
  const prefixes = prefixesOf(graph, parameter.shape);
  const form = graph.nameOf(parameter.predicate).toUpperCase();
  const available = { ...parameters, shapesGraph: SHAPES_GRAPH, currentShape: graph.term(shape) };
  try {
    const given = new Query(graph.string(parameter), (alias) => prefixes.get(alias));
    if (given.form !== form) throw graph.fault(parameter, `must be a query with ${form}`);
    const query = given.replacing((token) => {
      if (token.text === 'ASK')
        return `SELECT DISTINCT ${inputs.map((name) => `$${name}`).join(' ')}`;
      if (token.text !== '$PATH') return undefined;
      if (path === undefined) throw given.faultAt(token, '$PATH needs a shape with sh:path');
      return pathText(graph, path);
    });
    if (inputs.length > 0) mustAllowBindings(given, inputs, [...inputs, ...Object.keys(available)]);
    const fault = runTaskNow(m, faultIn(m, query));
    if (fault !== undefined) throw fault;
    const { variables } = query;
    const constants = Object.fromEntries(
      Object.entries(available).filter(([name]) => variables.includes(name)),
    );
    const projection = query.projection(query.tokens.findIndex(({ text }) => text === 'SELECT'));
    const tellsInputs =
      projection.includes('*') || inputs.every((name) => projection.includes(name));
    return { query, inputs, constants, isSingle: !tellsInputs || query.hasWord('LIMIT', 'OFFSET') };
  } catch (error) {
    if (!(error instanceof RdfSyntaxError)) throw error;
    throw graph.fault(parameter, `has a fault on its line ${error.line}: ${error.problem}`);
  }
}
