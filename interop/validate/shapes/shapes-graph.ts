/** The triples of all the shapes' files as one graph, and what is wrong with them. */
import { ANY, RDF, RDFS, spell, Triples, type Prefixes } from '../../rdf/index.ts';
import { START } from '../documents/lines.ts';
import type { Place } from '../documents/content.ts';
import type { Source } from '../documents/source.ts';
import { addFinding, SHAPES_RULE, type Severity, type Tally } from '../rules/findings.ts';
import { reachable } from './reachable.ts';

export const SH = 'http://www.w3.org/ns/shacl#';
export const OWL = 'http://www.w3.org/2002/07/owl#';

/** One value of a parameter, such as the 1 of `sh:minCount 1`. */
export interface Parameter {
  readonly shape: number;
  readonly predicate: number;
  readonly value: number;
}

export class ShapesGraph extends Triples {
  readonly sources: Source[] = [];
  readonly prefixes: [string, string][] = [];
  /** What the shapes ask for but will not be checked, and the like. */
  readonly notices: Tally = { findings: [], checks: new Map() };

  include(source: Source): void {
    const { file, graph, problems = [] } = source;
    const fault = source.fault ?? (graph === undefined ? problems.at(-1) : undefined);
    if (fault !== undefined)
      throw new Error(`${file}:${fault.position.line}:${fault.position.column}: ${fault.message}`);
    if (graph === undefined) throw new Error(`${file}: shapes must be RDF, such as a .ttl file`);
    this.sources.push(source);
    for (const { severity, position, message } of problems)
      addFinding(
        this.notices,
        source,
        { ...position, path: '' },
        { rule: SHAPES_RULE, severity, message },
      );
    this.prefixes.push(...graph.prefixes);
    const own = (node: number): number => this.adopt(graph, node);
    for (const row of graph.rows(ANY, ANY, ANY))
      this.add(own(graph.subjectAt(row)), own(graph.predicateAt(row)), own(graph.objectAt(row)));
  }

  /** The node of a name of SHACL. */
  sh(name: string): number {
    return this.resource(SH + name);
  }

  /** The name in SHACL of a node, or ''. */
  nameOf(node: number): string {
    const iri = this.text(node);
    return iri.startsWith(SH) ? iri.slice(SH.length) : '';
  }

  values(node: number, name: string): number[] {
    return this.objects(node, this.sh(name));
  }

  parameters(shape: number, predicate: number): Parameter[] {
    return this.rows(shape, predicate, ANY).map((row) => ({
      shape: this.subjectAt(row),
      predicate: this.predicateAt(row),
      value: this.objectAt(row),
    }));
  }

  /** The parameter of that name, which may have only one value. */
  single(shape: number, name: string): Parameter | undefined {
    const [first, second] = this.parameters(shape, this.sh(name));
    if (second !== undefined) throw this.fault(second, 'may have only one value');
    return first;
  }

  isOn(shape: number, name: string): boolean {
    const parameter = this.single(shape, name);
    return parameter !== undefined && /^(true|1)$/.test(this.flag(parameter));
  }

  flag(parameter: Parameter): string {
    return this.matching(parameter, /^(true|false|0|1)$/, 'true or false');
  }

  count(parameter: Parameter): number {
    return Number(this.matching(parameter, /^[+-]?\d+$/, 'a whole number'));
  }

  string(parameter: Parameter): string {
    return this.matching(parameter, /^/, 'a string');
  }

  iri(parameter: Parameter): number {
    if (!this.isIri(parameter.value)) throw this.fault(parameter, 'must be an IRI');
    return parameter.value;
  }

  /** The members of the list that is the parameter's value, each as a value of its own. */
  members(parameter: Parameter): Parameter[] {
    const [first, rest, nil] = ['first', 'rest', 'nil'].map((name) => this.resource(RDF + name));
    const members = new Map<number, Parameter>();
    for (let cell = parameter.value; cell !== nil;) {
      const [values, next] = [this.objects(cell, first!), this.objects(cell, rest!)];
      if (values.length !== 1 || next.length !== 1 || members.has(cell))
        throw this.fault(parameter, 'must be a list, such as ( a b )');
      members.set(cell, { ...parameter, value: values[0]! });
      cell = next[0]!;
    }
    return [...members.values()];
  }

  /** The instances of a class and of its subclasses. */
  instances(iri: string): number[] {
    return instancesIn(this, this.resource(iri));
  }

  /** Of the messages of a shape or a constraint, the one in English or in no language. */
  message(node: number): string | undefined {
    const all = this.values(node, 'message');
    const chosen = all.find((text) => /^en\b/.test(this.nodes.language(text) ?? 'en')) ?? all[0];
    return chosen === undefined ? undefined : this.text(chosen);
  }

  short(node: number, prefixes: Prefixes = this.prefixes): string {
    return spell(this, node, prefixes);
  }

  /** An error for a parameter that has no meaning. The shapes do not load. */
  fault(parameter: Parameter, problem: string): Error {
    const [{ file }, { line, column }] = this.locate(parameter);
    return new Error(`${file}:${line}:${column}: ${this.short(parameter.predicate)} ${problem}`);
  }

  note(parameter: Parameter, severity: Severity, problem: string): void {
    const message = `${this.short(parameter.predicate)} ${problem}`;
    addFinding(this.notices, ...this.locate(parameter), { rule: SHAPES_RULE, severity, message });
  }

  locate({ shape, predicate, value }: Parameter): [Source, Place] {
    for (const source of this.sources) {
      const graph = source.graph!;
      const [s, p, o] = [shape, predicate, value].map((node) => graph.adopt(this, node));
      if (graph.firstRow(s!, p!, ANY) !== 0) return [source, graph.placeOf(s!, p, o)!];
    }
    return [this.sources[0]!, { ...START, path: this.text(shape) }];
  }

  private matching(parameter: Parameter, form: RegExp, wanted: string): string {
    const { value } = parameter;
    if (this.isLiteral(value) && form.test(this.text(value))) return this.text(value);
    throw this.fault(parameter, `must be ${wanted}, not ${this.short(value)}`);
  }
}

export function instancesIn(graph: Triples, root: number): number[] {
  const [type, subClassOf] = [graph.resource(`${RDF}type`), graph.resource(`${RDFS}subClassOf`)];
  const classes = reachable([root], (each) => graph.subjects(subClassOf, each));
  return [...classes].flatMap((each) => graph.subjects(type, each));
}
