/** The constraint components of SHACL Core, section 4, by the parameter that calls for each. */
import { codePointCount, counted } from '../../../lib/foreign.ts';
import { RDF } from '../../rdf/index.ts';
import { NO_FAILURES, type Check, type Failure, type Run, type Shape } from './model.ts';
import { compareValues } from './order.ts';
import { SH, type Parameter, type ShapesGraph } from './shapes-graph.ts';

/** What a component is given beside its parameter. */
export interface Context {
  readonly graph: ShapesGraph;
  /** The shape that is the value, noted as one that the present shape depends on. */
  refer(parameter: Parameter): Shape;
  /** Throws unless the pattern can be matched. */
  tryPattern(parameter: Parameter, flags: string): void;
}

/** Undefined if there is nothing to check. */
type Component = (parameter: Parameter, context: Context) => Check | undefined;

function eachValue(problem: string, accepts: (run: Run, value: number) => boolean): Check {
  return (run, values) => {
    let failures: Failure[] | undefined;
    for (const value of values)
      if (!accepts(run, value)) (failures ??= []).push({ problem, value });
    return failures ?? NO_FAILURES;
  };
}

const LISTED = 8;

function listed(graph: ShapesGraph, members: Parameter[]): string {
  const names = members.slice(0, LISTED).map(({ value }) => graph.short(value));
  return names.join(', ') + (members.length > LISTED ? ` and ${members.length - LISTED} more` : '');
}

const NODE_KINDS: Record<string, [blank: boolean, iri: boolean, literal: boolean, words: string]> =
  {
    BlankNode: [true, false, false, 'a blank node'],
    IRI: [false, true, false, 'an IRI'],
    Literal: [false, false, true, 'a literal'],
    BlankNodeOrIRI: [true, true, false, 'a blank node or an IRI'],
    BlankNodeOrLiteral: [true, false, true, 'a blank node or a literal'],
    IRIOrLiteral: [false, true, true, 'an IRI or a literal'],
  };

const nodeKind: Component = (parameter, { graph }) => {
  const name = Object.keys(NODE_KINDS).find((each) => graph.sh(each) === parameter.value);
  if (name === undefined)
    throw graph.fault(parameter, 'must be a kind such as sh:IRI or sh:Literal');
  const [blank, iri, literal, words] = NODE_KINDS[name]!;
  return eachValue(`must be ${words}`, ({ triples }, value) => {
    if (triples.isLiteral(value)) return literal;
    return triples.isBlank(value) ? blank : iri;
  });
};

const datatype: Component = (parameter, { graph }) => {
  const iri = graph.text(graph.iri(parameter));
  return eachValue(
    `must be a valid ${graph.short(parameter.value)}`,
    (run, value) => run.triples.datatype(value) === iri && run.valueOf(value) !== undefined,
  );
};

/** How many there may be of something: `found` is within the limit if `accepts` says so. */
type Bound = readonly [words: string, accepts: (found: number, limit: number) => boolean];
const AT_LEAST: Bound = ['at least', (found, limit) => found >= limit];
const AT_MOST: Bound = ['at most', (found, limit) => found <= limit];
const ABOVE: Bound = ['more than', (found, limit) => found > limit];
const BELOW: Bound = ['less than', (found, limit) => found < limit];

function countOf(
  [words, accepts]: Bound,
  limit: number,
  which: string,
  found: number,
): readonly Failure[] {
  if (accepts(found, limit)) return NO_FAILURES;
  return [{ problem: `must have ${words} ${counted(limit, 'value')}${which}, and has ${found}` }];
}

function cardinality(bound: Bound): Component {
  return (parameter, { graph }) => {
    const limit = graph.count(parameter);
    if (graph.values(parameter.shape, 'path').length === 0)
      graph.note(parameter, 'warning', 'counts only the focus node, as its shape has no sh:path');
    return (_, values) => countOf(bound, limit, '', values.length);
  };
}

function range([words, accepts]: Bound): Component {
  return (parameter, { graph }) => {
    const { value: limit } = parameter;
    if (!graph.isLiteral(limit)) throw graph.fault(parameter, 'must be a literal');
    return eachValue(`must be ${words} ${graph.text(limit)}`, (run, value) =>
      accepts(compareValues(run.valueOf(value), run.valueOf(run.own(limit))), 0),
    );
  };
}

function length([words, accepts]: Bound): Component {
  return (parameter, { graph }) => {
    const limit = graph.count(parameter);
    return eachValue(
      `must have ${words} ${counted(limit, 'character')}`,
      ({ triples }, value) =>
        !triples.isBlank(value) && accepts(codePointCount(triples.text(value)), limit),
    );
  };
}

const pattern: Component = (parameter, context) => {
  const { graph } = context;
  const given = graph.single(parameter.shape, 'flags');
  const [source, flags] = [graph.string(parameter), given === undefined ? '' : graph.string(given)];
  context.tryPattern(parameter, flags);
  return eachValue(
    `must match ${source}`,
    (run, value) => !run.triples.isBlank(value) && run.matches(parameter, source, flags, value),
  );
};

const languageIn: Component = (parameter, { graph }) => {
  const members = graph.members(parameter);
  const ranges = members.map((member) => graph.string(member).toLowerCase());
  return eachValue(`must be in a language of ${listed(graph, members)}`, ({ triples }, value) => {
    const tag = triples.nodes.language(value);
    return (
      tag !== undefined && ranges.some((each) => each === '*' || `${tag}-`.startsWith(`${each}-`))
    );
  });
};

const uniqueLang: Component = (parameter, { graph }) => {
  if (graph.flag(parameter) !== 'true') return undefined;
  return ({ triples }, values) => {
    if (values.length < 2) return NO_FAILURES;
    const tags = values.flatMap((value) => triples.nodes.language(value) ?? []).sort();
    return tags
      .filter((tag, i) => tag === tags[i + 1] && tag !== tags[i - 1])
      .map((tag) => ({ problem: `has more than one value in the language ${tag}` }));
  };
};

/** A component that sets the values beside those of another property of the focus node. */
function pair(
  words: string,
  wrong: (values: number[], others: number[], run: Run) => number[],
): Component {
  return (parameter, { graph }) => {
    const other = graph.iri(parameter);
    const problem = `${words} ${graph.short(other)}`;
    return (run, values, focus) =>
      wrong(values, run.step(focus, other, false), run).map((value) => ({ problem, value }));
  };
}

function among(nodes: number[], others: number[], isWanted: boolean): number[] {
  const known = new Set(others);
  return nodes.filter((node) => known.has(node) === isWanted);
}

function ordered([words, accepts]: Bound): Component {
  return pair(`must be ${words} the values of`, (values, others, run) =>
    values.flatMap((value) =>
      others
        .filter((other) => !accepts(compareValues(run.valueOf(value), run.valueOf(other)), 0))
        .map(() => value),
    ),
  );
}

/** How a message names a shape, which often has no name. */
function shapeName(graph: ShapesGraph, parameter: Parameter): string {
  if (graph.isIri(parameter.value)) return graph.short(parameter.value);
  const [{ file }, { line }] = graph.locate(parameter);
  return `the shape at ${file}:${line}`;
}

function logical(
  words: string,
  accepts: (shapes: Shape[], conforms: (shape: Shape) => boolean) => boolean,
): Component {
  return (parameter, context) => {
    const { graph } = context;
    const members = graph.members(parameter);
    const shapes = members.map((member) => context.refer(member));
    const [{ file }, { line }] = graph.locate(parameter);
    const areNamed = members.every(({ value }) => graph.isIri(value));
    const which = areNamed ? listed(graph, members) : `the shapes at ${file}:${line}`;
    return eachValue(`must conform to ${words} of ${which}`, (run, value) =>
      accepts(shapes, (shape) => run.conforms(value, shape)),
    );
  };
}

function conforming(words: string, isWanted: boolean): Component {
  return (parameter, context) => {
    const shape = context.refer(parameter);
    return eachValue(
      `${words} conform to ${shapeName(context.graph, parameter)}`,
      (run, value) => run.conforms(value, shape) === isWanted,
    );
  };
}

/** The qualified shapes of the other properties of the same parents: section 4.7.3. */
function siblingsOf(graph: ShapesGraph, { shape, value }: Parameter): Parameter[] {
  return graph
    .subjects(graph.sh('property'), shape)
    .flatMap((parent) => graph.values(parent, 'property'))
    .flatMap((property) => graph.parameters(property, graph.sh('qualifiedValueShape')))
    .filter((other) => other.value !== value);
}

function qualified(bound: Bound): Component {
  return (parameter, context) => {
    const { graph } = context;
    const limit = graph.count(parameter);
    const given = graph.single(parameter.shape, 'qualifiedValueShape');
    if (given === undefined) {
      graph.note(parameter, 'warning', 'checks nothing without sh:qualifiedValueShape');
      return undefined;
    }
    const shape = context.refer(given);
    const isDisjoint = graph.isOn(parameter.shape, 'qualifiedValueShapesDisjoint');
    const siblings = isDisjoint ? siblingsOf(graph, given).map((each) => context.refer(each)) : [];
    const which = ` of ${shapeName(graph, given)}`;
    return (run, values) => {
      const qualifies = (value: number): boolean =>
        run.conforms(value, shape) && !siblings.some((other) => run.conforms(value, other));
      return countOf(bound, limit, which, values.filter(qualifies).length);
    };
  };
}

const closed: Component = ({ shape }, { graph }) => {
  if (!graph.isOn(shape, 'closed')) return undefined;
  const ignored = graph.parameters(shape, graph.sh('ignoredProperties'));
  const allowed = [
    ...graph.values(shape, 'property').flatMap((property) => graph.values(property, 'path')),
    ...ignored.flatMap((list) => graph.members(list)).map(({ value }) => value),
  ];
  const problem = `is not a property of the closed shape ${graph.short(shape)}`;
  return (run, values) => {
    const known = run.ownSet(allowed);
    return values.flatMap((node) =>
      [...new Set(run.data.predicates(node).filter((each) => !known.has(each)))].flatMap(
        (predicate) =>
          run.data.objects(node, predicate).map((value) => ({ problem, value, predicate })),
      ),
    );
  };
};

export const COMPONENTS = new Map<string, Component>(
  Object.entries<Component>({
    class(parameter, { graph }) {
      const { value: wanted } = parameter;
      if (
        graph.isLiteral(wanted) ||
        graph.objects(wanted, graph.resource(`${RDF}first`)).length > 0
      )
        throw graph.fault(parameter, 'must be one class');
      return eachValue(`must be an instance of ${graph.short(wanted)}`, (run, value) =>
        run.isInstance(value, run.own(wanted)),
      );
    },
    datatype,
    nodeKind,
    minCount: cardinality(AT_LEAST),
    maxCount: cardinality(AT_MOST),
    minExclusive: range(ABOVE),
    minInclusive: range(AT_LEAST),
    maxExclusive: range(BELOW),
    maxInclusive: range(AT_MOST),
    minLength: length(AT_LEAST),
    maxLength: length(AT_MOST),
    pattern,
    languageIn,
    uniqueLang,
    equals: pair('must have the same values as', (values, others) => [
      ...among(values, others, false),
      ...among(others, values, false),
    ]),
    disjoint: pair('must not also be a value of', (values, others) => among(values, others, true)),
    lessThan: ordered(BELOW),
    lessThanOrEquals: ordered(AT_MOST),
    not: conforming('must not', false),
    and: logical('all', (shapes, conforms) => shapes.every(conforms)),
    or: logical('one', (shapes, conforms) => shapes.some(conforms)),
    xone: logical('exactly one', (shapes, conforms) => shapes.filter(conforms).length === 1),
    node: conforming('must', true),
    qualifiedMinCount: qualified(AT_LEAST),
    qualifiedMaxCount: qualified(AT_MOST),
    closed,
    hasValue({ value }, { graph }) {
      const failures = [{ problem: `must have the value ${graph.short(value)}` }];
      return (run, values) => (values.includes(run.own(value)) ? NO_FAILURES : failures);
    },
    in(parameter, { graph }) {
      const members = graph.members(parameter);
      const nodes = members.map(({ value }) => value);
      return eachValue(`must be one of ${listed(graph, members)}`, (run, value) =>
        run.ownSet(nodes).has(value),
      );
    },
  }),
);

export const componentIri = (name: string): string =>
  `${SH}${name[0]!.toUpperCase()}${name.slice(1)}ConstraintComponent`;
