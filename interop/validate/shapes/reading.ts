/** From a shapes graph to its rules: the shapes that have targets, and all that they depend on. */
import { arg, atomicText, Compound, Thrown, type Machine } from '../../../lib/foreign.ts';
import { patternMatcher } from '../../data/index.ts';
import { ANY, RDFS } from '../../rdf/index.ts';
import { componentIri, COMPONENTS, type Context } from './constraints.ts';
import type { Rule, Shape, Target } from './model.ts';
import { readPath } from './paths.ts';
import { fromXPath } from './patterns.ts';
import { markCycles } from './recursion.ts';
import { OWL, SH, type Parameter, type ShapesGraph } from './shapes-graph.ts';
import { SparqlReader } from './sparql.ts';
import { hasConstraints, noteUndefinedComponents, noteUnknownNames } from './vocabulary.ts';

const TARGETS = ['targetClass', 'targetNode', 'targetSubjectsOf', 'targetObjectsOf'];

/** By shape. A shape that is a class targets its own instances. */
function targetsIn(graph: ShapesGraph, sparql: SparqlReader): Map<number, Target[]> {
  const targets = new Map<number, Target[]>();
  const add = (shape: number, target: Target): void => {
    if (!targets.has(shape)) targets.set(shape, []);
    targets.get(shape)!.push(target);
  };
  for (const kind of TARGETS)
    for (const each of graph.parameters(ANY, graph.sh(kind))) {
      if (kind !== 'targetNode' && graph.isLiteral(each.value)) graph.iri(each);
      add(each.shape, { kind, node: each.value });
    }
  for (const each of graph.parameters(ANY, graph.sh('target')))
    if (!graph.isOn(each.shape, 'deactivated'))
      for (const target of sparql.targets(each)) add(each.shape, target);
  const declared = new Set(
    ['NodeShape', 'PropertyShape'].flatMap((name) => graph.instances(SH + name)),
  );
  for (const node of new Set([RDFS, OWL].flatMap((each) => graph.instances(`${each}Class`))))
    if (declared.has(node) || hasConstraints(graph, node)) add(node, { kind: 'targetClass', node });
  return targets;
}

function tryPattern(m: Machine, graph: ShapesGraph, parameter: Parameter, flags: string): void {
  if (/[^imsxq]/.test(flags))
    throw graph.fault(parameter, `takes the flags i, m, s, x and q, not "${flags}"`);
  try {
    patternMatcher(m, ...fromXPath(graph.text(parameter.value), flags));
  } catch (error) {
    if (!(error instanceof SyntaxError || error instanceof Thrown)) throw error;
    let cause = error instanceof Thrown ? error.ball : error.message;
    while (cause instanceof Compound) cause = arg(cause, 0);
    throw graph.fault(parameter, `is no regular expression: ${atomicText(cause)}`);
  }
}

class Reader {
  readonly shapes = new Map<number, Shape>();
  readonly sparql: SparqlReader;
  private readonly m: Machine;
  private readonly graph: ShapesGraph;

  constructor(m: Machine, graph: ShapesGraph) {
    this.m = m;
    this.graph = graph;
    this.sparql = new SparqlReader(m, graph);
  }

  /** The shape has no constraints until `fill` comes to it. */
  shapeAt(node: number): Shape {
    if (!this.shapes.has(node)) {
      const given = this.graph.single(node, 'path');
      const path = given && readPath(this.graph, given);
      const shape = {
        node,
        path,
        constraints: [],
        properties: [],
        references: [],
        cycle: undefined,
      };
      this.shapes.set(node, shape);
    }
    return this.shapes.get(node)!;
  }

  fill(shape: Shape): void {
    const { m, graph } = this;
    if (graph.isOn(shape.node, 'deactivated')) return;
    const context: Context = {
      graph,
      refer: (parameter) => this.refer(shape, parameter),
      tryPattern: (parameter, flags) => tryPattern(m, graph, parameter, flags),
    };
    for (const parameter of graph.parameters(shape.node, ANY)) {
      const name = graph.nameOf(parameter.predicate);
      if (name === 'property') this.addProperty(shape, parameter);
      const check = COMPONENTS.get(name)?.(parameter, context);
      if (check !== undefined) shape.constraints.push({ component: componentIri(name), check });
    }
    shape.constraints.push(...this.sparql.constraintsOf(shape));
  }

  private addProperty(shape: Shape, parameter: Parameter): void {
    const { graph } = this;
    const { value } = parameter;
    if (graph.values(value, 'path').length > 0) shape.properties.push(this.refer(shape, parameter));
    // SHACL's own vocabulary, which is never imported, has the parameters of its components.
    else if (graph.nameOf(value) === '' && !graph.isOn(value, 'deactivated'))
      graph.note(parameter, 'error', `${graph.short(value)} has no sh:path, so it is not checked`);
  }

  private refer(from: Shape, parameter: Parameter): Shape {
    const { graph } = this;
    const { value } = parameter;
    if (graph.isLiteral(value)) throw graph.fault(parameter, 'must be a shape, not a literal');
    if (graph.isIri(value) && graph.predicates(value).length === 0)
      graph.note(
        parameter,
        'warning',
        `${graph.short(value)} is not defined, so all conforms to it`,
      );
    const shape = this.shapeAt(value);
    from.references.push(shape);
    return shape;
  }
}

/** @throws if a shape has no meaning. */
export function readRules(m: Machine, graph: ShapesGraph): Rule[] {
  const reader = new Reader(m, graph);
  const rules = [...targetsIn(graph, reader.sparql)].map(([node, targets]) => ({
    name: graph.short(node),
    shape: reader.shapeAt(node),
    targets: graph.isOn(node, 'deactivated') ? [] : targets,
  }));
  for (const shape of reader.shapes.values()) reader.fill(shape);
  noteUnknownNames(graph, reader.shapes);
  noteUndefinedComponents(graph, reader.shapes);
  markCycles(reader.shapes.values());
  return rules;
}
