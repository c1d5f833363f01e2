/** SHACL Core, through rdf-validate-shacl. */
import type { DatasetCore, Quad, Term as Node } from '@rdfjs/types';
import type ShaclValidator from 'rdf-validate-shacl';
import type { ValidationResult } from 'rdf-validate-shacl/src/validation-report.js';
import packages from '../../packages.cts';
import { RDF, XSD } from '../../rdf/index.ts';
import { addFinding, countChecks, type Severity, type Tally } from '../rules/findings.ts';
import type { Graph } from '../documents/formats/rdf.ts';
import { START } from '../documents/lines.ts';
import type { Source } from '../documents/source.ts';
import {
  mustBeText,
  arg,
  compound,
  hasFunctor,
  type Compound,
  type Term,
} from '../../../lib/foreign.ts';

const SH = 'http://www.w3.org/ns/shacl#';
const SEVERITIES = new Map<string, Severity>([
  [`${SH}Warning`, 'warning'],
  [`${SH}Info`, 'info'],
]);
const REPEATS = { zeroOrMorePath: '*', oneOrMorePath: '+', zeroOrOnePath: '?' };

type Factory = ShaclValidator['factory'];
type Spelling = (node: Node) => string;

function nodeOf(factory: Factory, term: Term): Node {
  if (typeof term === 'string')
    return term.startsWith('_:') ? factory.blankNode(term.slice(2)) : factory.namedNode(term);
  const value = arg(term as Compound, 0);
  if (typeof value === 'string') return factory.literal(value);
  const [qualifier, content] = [mustBeText(arg(value as Compound, 0)), arg(value as Compound, 1)];
  // An XML literal of RDF/XML is a tree; constraints can test its datatype only.
  const text = typeof content === 'string' ? content : '';
  const isTagged = hasFunctor(value, 'lang', 2);
  return factory.literal(text, isTagged ? qualifier.toLowerCase() : factory.namedNode(qualifier));
}

function termOf({ termType, value }: Node): Term {
  if (termType === 'Literal') return compound('literal', value);
  return termType === 'BlankNode' ? `_:${value}` : value;
}

function datasetOf(factory: Factory, graphs: Graph[]): DatasetCore {
  const dataset = factory.dataset();
  for (const { subject, predicate, object } of graphs.flatMap((graph) => graph.statements)) {
    const nodes = [subject, predicate, object].map((term) => nodeOf(factory, term));
    dataset.add(factory.quad(...(nodes as [Quad['subject'], Quad['predicate'], Quad['object']])));
  }
  return dataset;
}

/** As in N-Triples or, given prefixes, as in Turtle. */
function spell(node: Node, prefixes: [string, string][] = []): string {
  if (node.termType === 'BlankNode') return `_:${node.value}`;
  if (node.termType === 'Literal') {
    const text = JSON.stringify(node.value);
    if (node.language !== '') return `${text}@${node.language}`;
    return node.datatype.value === `${XSD}string`
      ? text
      : `${text}^^${spell(node.datatype, prefixes)}`;
  }
  const [alias, iri] =
    prefixes.find(
      ([, start]) =>
        node.value.startsWith(start) && /^[\w.-]+$/.test(node.value.slice(start.length)),
    ) ?? [];
  return iri === undefined ? `<${node.value}>` : `${alias}:${node.value.slice(iri.length)}`;
}

export class Shapes {
  private readonly validator: ShaclValidator;
  private readonly prefixes: [string, string][];

  constructor(sources: Source[]) {
    for (const source of sources) mustBeCore(source);
    const graphs = sources.map(({ graph }) => graph!);
    const Validator = packages.shacl().default;
    const { factory } = new Validator([] as unknown as DatasetCore);
    this.validator = new Validator(datasetOf(factory, graphs));
    this.prefixes = graphs.flatMap((graph) => [...graph.prefixes]);
    if (this.validator.shapesGraph.shapesWithTarget.length === 0)
      throw new Error(`${sources.map(({ file }) => file).join(', ')}: no shape has a target`);
  }

  /** A rule is a shape that has a target. */
  get rules(): string[] {
    return this.validator.shapesGraph.shapesWithTarget.map(({ shapeNode }) =>
      spell(shapeNode, this.prefixes),
    );
  }

  check(source: Source, tally: Tally): void {
    if (source.graph === undefined) return;
    const { validator, rules } = this;
    const { factory, validationEngine: engine } = validator;
    const data = factory.clownface({ dataset: datasetOf(factory, [source.graph]) });
    validator.$data = data;
    for (const [index, shape] of validator.shapesGraph.shapesWithTarget.entries()) {
      if (shape.deactivated) continue;
      for (const focus of shape.getTargetNodes(data)) {
        countChecks(tally, rules[index]!, 1);
        engine.initReport();
        if (!engine.validateNodeAgainstShape(focus, shape, data)) continue;
        for (const result of engine.getReport().results)
          this.record(source, tally, rules[index]!, result);
      }
    }
  }

  private record(source: Source, tally: Tally, rule: string, result: ValidationResult): void {
    const { focusNode, path, value, severity, sourceConstraintComponent: component } = result;
    const prefixes = [...source.graph!.prefixes, ...this.prefixes];
    const short: Spelling = (node) => spell(node, prefixes);
    const texts = result.message.map((text) => text.value);
    const english = result.message.find((text) =>
      /^(en\b|$)/.test('language' in text ? text.language : ''),
    );
    const constraint = component.value.replace(SH, '').replace('ConstraintComponent', '');
    const problem = (english?.value ?? texts[0] ?? `Fails the ${constraint} constraint`).replace(
      /<([^<>\s]+)>/g,
      (_, iri: string) => short(this.validator.factory.namedNode(iri)),
    );
    const about = [short(focusNode), path && this.pathText(path, short)];
    if (value && !value.equals(focusNode)) about.push(short(value));
    const subject = termOf(focusNode);
    const place = source.graph!.placeOf(subject, path?.value, value ? termOf(value) : undefined);
    addFinding(tally, source, place ?? { ...START, path: focusNode.value }, {
      rule,
      severity: SEVERITIES.get(severity.value) ?? 'error',
      message: `${about.filter(Boolean).join(' ')}: ${problem}`,
      shacl: {
        focusNode: spell(focusNode),
        ...(path && { resultPath: this.pathText(path, spell) }),
        ...(value && { value: spell(value) }),
        sourceShape: spell(result.sourceShape),
        sourceConstraintComponent: spell(component),
        resultSeverity: spell(severity),
      },
    });
  }

  /** A property path as SPARQL writes it. */
  private pathText(path: Node, spelling: Spelling): string {
    if (path.termType !== 'BlankNode') return spelling(path);
    const { $shapes, factory } = this.validator;
    const { dataset } = $shapes;
    const valueOf = (node: Node, property: string): Node | undefined =>
      [...dataset.match(node, factory.namedNode(property))][0]?.object;
    const joined = (list: Node, separator: string): string => {
      const parts: string[] = [];
      for (let cell = list; valueOf(cell, `${RDF}first`); cell = valueOf(cell, `${RDF}rest`)!)
        parts.push(this.pathText(valueOf(cell, `${RDF}first`)!, spelling));
      return `(${parts.join(separator)})`;
    };
    if (valueOf(path, `${RDF}first`)) return joined(path, '/');
    const alternatives = valueOf(path, `${SH}alternativePath`);
    if (alternatives) return joined(alternatives, '|');
    for (const [name, mark] of Object.entries(REPEATS)) {
      const repeated = valueOf(path, SH + name);
      if (repeated) return this.pathText(repeated, spelling) + mark;
    }
    const inverse = valueOf(path, `${SH}inversePath`);
    return inverse ? `^${this.pathText(inverse, spelling)}` : spelling(path);
  }
}

/** The package would pass over a SPARQL constraint, and so call bad data valid. */
function mustBeCore({ file, graph, fault }: Source): void {
  if (fault !== undefined)
    throw new Error(`${file}:${fault.position.line}:${fault.position.column}: ${fault.message}`);
  if (graph === undefined) throw new Error(`${file}: shapes must be RDF, such as a .ttl file`);
  const query = graph.statements.find(({ predicate }) =>
    [`${SH}sparql`, `${SH}select`, `${SH}ask`].includes(predicate),
  );
  if (query !== undefined)
    throw new Error(`${file}:${query.line}: SPARQL is not SHACL Core; write this check as a rule`);
}
