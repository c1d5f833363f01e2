/** Property paths: section 2.3.1 of SHACL. */
import { RDF, type Prefixes } from '../../rdf/index.ts';
import { reachable } from './reachable.ts';
import type { Parameter, ShapesGraph } from './shapes-graph.ts';

/** A predicate of the shapes graph, or paths under the operator that SPARQL has for them. */
export type Path = number | { readonly operator: string; readonly parts: readonly Path[] };

const OPERATORS = Object.entries({
  alternativePath: '|',
  inversePath: '^',
  zeroOrMorePath: '*',
  oneOrMorePath: '+',
  zeroOrOnePath: '?',
});

export function readPath(graph: ShapesGraph, parameter: Parameter, open: number[] = []): Path {
  const { value } = parameter;
  if (open.includes(value)) throw graph.fault(parameter, 'contains itself');
  const read = (part: Parameter): Path => readPath(graph, part, [...open, value]);
  const readList = (list: Parameter): Path[] => {
    const parts = graph.members(list).map(read);
    if (parts.length === 0) throw graph.fault(list, 'has an empty list');
    return parts;
  };
  if (graph.isIri(value) && graph.text(value) !== `${RDF}nil`) return value;
  if (graph.objects(value, graph.resource(`${RDF}first`)).length > 0)
    return { operator: '/', parts: readList(parameter) };
  const [form, other] = OPERATORS.filter(([name]) => graph.values(value, name).length > 0);
  if (form === undefined || other !== undefined)
    throw graph.fault(parameter, 'must be an IRI, a list, or a path such as [ sh:inversePath p ]');
  const [inner, operator] = [graph.single(value, form[0])!, form[1]];
  return { operator, parts: operator === '|' ? readList(inner) : [read(inner)] };
}

/** As SPARQL writes it. */
export function pathText(graph: ShapesGraph, path: Path, prefixes: Prefixes = []): string {
  if (typeof path === 'number') return graph.short(path, prefixes);
  const { operator, parts } = path;
  const texts = parts.map((part) => pathText(graph, part, prefixes));
  if ('/|'.includes(operator)) return `(${texts.join(operator)})`;
  const isBare = typeof parts[0] === 'number' || '/|'.includes(parts[0]!.operator);
  const operand = isBare ? texts[0]! : `(${texts[0]})`;
  return operator === '^' ? `^${operand}` : operand + operator;
}

/** The neighbours of a node by one predicate of the shapes graph. */
export interface Steps {
  step(node: number, predicate: number, isInverse: boolean): number[];
}

/** The nodes that a path leads to from any of `starts`, each once. */
export function follow(steps: Steps, path: Path, starts: number[], isInverse = false): number[] {
  const distinct = (nodes: Iterable<number>): number[] => [...new Set(nodes)];
  if (typeof path === 'number')
    return distinct(starts.flatMap((node) => steps.step(node, path, isInverse)));
  const { operator, parts } = path;
  const along = (from: number[], part = parts[0]!): number[] =>
    follow(steps, part, from, isInverse);
  switch (operator) {
    case '/':
      return (isInverse ? parts.toReversed() : parts).reduce<number[]>(
        (from, part) => along(from, part),
        starts,
      );
    case '|':
      return distinct(parts.flatMap((part) => along(starts, part)));
    case '^':
      return follow(steps, parts[0]!, starts, !isInverse);
    case '?':
      return distinct([...starts, ...along(starts)]);
    default:
      return [...reachable(operator === '*' ? starts : along(starts), (node) => along([node]))];
  }
}
