/** From the results of shapes to findings. */
import { ANY, spell, type Prefixes, type Triples } from '../../rdf/index.ts';
import type { Finding, Severity } from '../rules/findings.ts';
import type { Result } from './model.ts';
import { pathText } from './paths.ts';
import { SH, type ShapesGraph } from './shapes-graph.ts';

const SEVERITIES = new Map<string, Severity>([
  [`${SH}Warning`, 'warning'],
  [`${SH}Info`, 'info'],
]);

/** Puts values in the place of `{$name}` and `{?name}`. */
function fillIn(message: string, textOf: (name: string) => string | undefined): string {
  return message.replace(/\{[$?](\w+)\}/g, (whole, name: string) => textOf(name) ?? whole);
}

/** A literal by its text alone, as a message shows it. */
const inMessage = (graph: Triples, node: number, prefixes: Prefixes): string =>
  graph.isLiteral(node) ? graph.text(node) : spell(graph, node, prefixes);

/** The predicate of the data at whose line a result belongs, if there is one. */
export function predicateOf(shapes: ShapesGraph, data: Triples, result: Result): number {
  const { path } = result.shape;
  return result.predicate ?? (typeof path === 'number' ? data.adopt(shapes, path) : ANY);
}

export function describe(
  shapes: ShapesGraph,
  data: Triples,
  prefixes: Prefixes,
  { shape, focus, value, predicate, component, problem, ...own }: Result,
): Pick<Finding, 'severity' | 'message' | 'shacl'> {
  const pathIn = (given?: Prefixes): string | undefined => {
    if (predicate !== undefined) return spell(data, predicate, given);
    return shape.path === undefined ? undefined : pathText(shapes, shape.path, given);
  };
  const about = [spell(data, focus, prefixes), pathIn(prefixes)];
  if (value !== undefined && value !== focus) about.push(spell(data, value, prefixes));
  const lead = about.filter(Boolean).join(' ');
  if (component === undefined) return { severity: 'error', message: `${lead}: ${problem}` };
  const variable = (name: string): string | undefined => {
    const { variables = {} } = own;
    if (Object.hasOwn(variables, name))
      return inMessage(data, data.nodeFor(variables[name]!), prefixes);
    if (name === 'path' || name === 'PATH') return pathIn(prefixes);
    const [parameter] = shapes.values(shape.node, name);
    const node =
      name === 'this'
        ? focus
        : name === 'value'
          ? value
          : parameter && data.adopt(shapes, parameter);
    return node === undefined ? undefined : inMessage(data, node, prefixes);
  };
  const given = own.message ?? shapes.message(shape.node);
  const severity =
    own.severity ?? shapes.values(shape.node, 'severity')[0] ?? shapes.sh('Violation');
  const resultPath = pathIn();
  return {
    severity: SEVERITIES.get(shapes.text(severity)) ?? 'error',
    message: `${lead}: ${given === undefined ? problem : fillIn(given, variable)}`,
    shacl: {
      focusNode: spell(data, focus),
      ...(resultPath !== undefined && { resultPath }),
      ...(value !== undefined && { value: spell(data, value) }),
      sourceShape: spell(shapes, shape.node),
      sourceConstraintComponent: `<${component}>`,
      resultSeverity: spell(shapes, severity),
    },
  };
}
