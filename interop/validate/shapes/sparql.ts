/** Constraints, components and targets that are written in SPARQL: sections 5 and 6 of SHACL. */
import type { Machine } from '../../../lib/foreign.ts';
import { splitName, type Solution } from '../../rdf/index.ts';
import {
  Undecided,
  type Check,
  type Constraint,
  type Failure,
  type Run,
  type Shape,
  type Target,
} from './model.ts';
import { readQuery } from './queries.ts';
import { SH, type Parameter, type ShapesGraph } from './shapes-graph.ts';

const VALIDATORS = ['validator', 'nodeValidator', 'propertyValidator'];

/** A constraint component that the shapes define. */
interface Component {
  readonly node: number;
  readonly parameters: { name: string; predicate: number; isOptional: boolean }[];
}

/** What the failures of one query have in common. */
type Wording = Pick<Failure, 'problem' | 'message' | 'severity'>;

function failureOf(run: Run, shape: Shape, focus: number, row: Solution): Partial<Failure> {
  const { value, path, message, failure } = row;
  if (failure?.value === 'true') throw new Undecided('its query answers with ?failure');
  const fallback = shape.path === undefined ? focus : undefined;
  return {
    value: value === undefined ? fallback : run.triples.nodeFor(value),
    predicate: path?.termType === 'NamedNode' ? run.triples.nodeFor(path) : undefined,
    ...(message && { message: message.value }),
  };
}

export class SparqlReader {
  private readonly m: Machine;
  private readonly graph: ShapesGraph;
  private readonly components: Component[];

  constructor(m: Machine, graph: ShapesGraph) {
    this.m = m;
    this.graph = graph;
    this.components = [...new Set(graph.instances(`${SH}ConstraintComponent`))]
      .filter((node) => graph.nameOf(node) === '')
      .map((node) => ({
        node,
        parameters: graph.values(node, 'parameter').flatMap((declaration) =>
          graph.values(declaration, 'path').map((predicate) => ({
            name: splitName(graph.text(predicate))[1],
            predicate,
            isOptional: graph.isOn(declaration, 'optional'),
          })),
        ),
      }));
  }

  constraintsOf(shape: Shape): Constraint[] {
    const { graph } = this;
    const own = graph
      .parameters(shape.node, graph.sh('sparql'))
      .flatMap((each) => this.constraint(shape, each));
    return [...own, ...this.components.flatMap((component) => this.uses(shape, component))];
  }

  /** A value of `sh:target`, from SHACL's advanced features. */
  targets(parameter: Parameter): Target[] {
    const { m, graph } = this;
    const select = graph.single(parameter.value, 'select');
    if (select === undefined) {
      graph.note(parameter, 'error', 'is supported only with sh:select, so it is not checked');
      return [];
    }
    const use = { shape: parameter.shape, path: undefined, inputs: [], parameters: {} };
    const query = readQuery(m, graph, select, use);
    if (!query.query.variables.includes('this')) throw graph.fault(select, 'must give ?this');
    return [{ kind: 'target', node: parameter.value, query }];
  }

  private constraint(shape: Shape, parameter: Parameter): Constraint[] {
    const { graph } = this;
    const { value: node } = parameter;
    if (graph.isOn(node, 'deactivated')) return [];
    const select = graph.single(node, 'select');
    if (select === undefined) throw graph.fault(parameter, 'needs an sh:select');
    const [{ file }, { line }] = graph.locate(parameter);
    const check = this.selecting(
      shape,
      select,
      {},
      {
        problem: `is found by the query at ${file}:${line}`,
        message: graph.message(node),
        severity: graph.values(node, 'severity')[0],
      },
    );
    return [{ component: `${SH}SPARQLConstraintComponent`, check }];
  }

  /** A constraint for each choice among the values of the component's parameters. */
  private uses(shape: Shape, { node, parameters }: Component): Constraint[] {
    const { graph } = this;
    const given = parameters.map(({ predicate }) => graph.parameters(shape.node, predicate));
    const [first] = given.flat();
    const isUsed = parameters.every(({ isOptional }, i) => isOptional || given[i]!.length > 0);
    if (first === undefined || !isUsed) return [];
    const kind = shape.path === undefined ? 'nodeValidator' : 'propertyValidator';
    const [text] = [kind, 'validator']
      .flatMap((name) => graph.values(node, name))
      .flatMap(
        (validator) => graph.single(validator, 'select') ?? graph.single(validator, 'ask') ?? [],
      );
    if (text === undefined) {
      const problem = `is not checked: ${graph.short(node)} has no validator in SPARQL for this shape`;
      // One without any validator only describes, as some of DASH do.
      const checks = VALIDATORS.some((name) => graph.values(node, name).length > 0);
      graph.note(first, checks ? 'error' : 'warning', problem);
      return [];
    }
    const choices = parameters.reduce<Solution[]>(
      (earlier, { name }, i) =>
        given[i]!.length === 0
          ? earlier
          : given[i]!.flatMap(({ value }) =>
              earlier.map((each) => ({ ...each, [name]: graph.term(value) })),
            ),
      [{}],
    );
    const wording = {
      problem: `fails ${graph.short(node)}`,
      message: graph.message(shape.node) ?? graph.message(text.shape) ?? graph.message(node),
    };
    const isAsk = graph.nameOf(text.predicate) === 'ask';
    return choices.map((choice) => ({
      component: graph.text(node),
      check: isAsk
        ? this.asking(shape, text, choice, wording)
        : this.selecting(shape, text, choice, wording),
    }));
  }

  /** Each solution is a failure. */
  private selecting(shape: Shape, text: Parameter, parameters: Solution, wording: Wording): Check {
    const use = { shape: shape.node, path: shape.path, inputs: ['this'], parameters };
    const query = readQuery(this.m, this.graph, text, use);
    return (run, _, focus) =>
      (run.data.solutions(query, [focus]) ?? []).map((row) => ({
        ...wording,
        ...failureOf(run, shape, focus, row),
        variables: { ...parameters, ...row },
      }));
  }

  /** Each value without a solution is a failure. */
  private asking(shape: Shape, text: Parameter, parameters: Solution, wording: Wording): Check {
    const use = { shape: shape.node, path: shape.path, inputs: ['this', 'value'], parameters };
    const query = readQuery(this.m, this.graph, text, use);
    return (run, values, focus) =>
      values
        .filter((value) => run.data.solutions(query, [focus, value])?.length === 0)
        .map((value) => ({ ...wording, value, variables: parameters }));
  }
}
