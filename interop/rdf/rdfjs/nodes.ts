/** The store's nodes as RDF/JS terms, and back. Several nodes can be one term, as `"a"@en` and `"a"@EN` are. */
import { atomicText, Float, isInteger, type Term } from '../../../lib/foreign.ts';
import type { Nodes } from '../store/nodes.ts';
import { isBlankName, XSD } from '../turtle/vocabulary.ts';
import { RdfLiteral, RdfNode, type RdfGraph, type RdfTerm, type RdfTermLike } from './terms.ts';

/** The default graphs of rdf_db and of rdf11. */
const DEFAULT_GRAPHS = ['user', 'default'];

/** A name may hold a file's URL, but writers put a label after `_:` as it is. No two names share one. */
function labelOf(name: string): string {
  if (/^_:[A-Za-z\d]\w*$/.test(name)) return name.slice(2);
  return name.replace(/[^A-Za-z\d]/g, (char) => `_${char.charCodeAt(0).toString(16)}_`);
}

export function nameOf(label: string): string {
  if (!label.startsWith('_')) return `_:${label}`;
  return label.replace(/_([\da-f]+)_/g, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );
}

export class TermMapping {
  private readonly nodes: Nodes;
  private readonly textOf: (value: Term) => string;
  /** The literals whose value is not an atom, by their text. */
  private readonly others = new Map<string, number[]>();
  private indexed = 0;

  constructor(nodes: Nodes, textOf: (value: Term) => string) {
    this.nodes = nodes;
    this.textOf = textOf;
  }

  term(node: number): RdfTerm {
    const { nodes } = this;
    if (!nodes.isLiteral(node)) {
      const name = nodes.name(node);
      return isBlankName(name)
        ? new RdfNode('BlankNode', labelOf(name))
        : new RdfNode('NamedNode', name);
    }
    const value = nodes.values[node]!;
    const implied = isInteger(value)
      ? `${XSD}integer`
      : value instanceof Float
        ? `${XSD}double`
        : undefined;
    return new RdfLiteral(
      atomicText(value) ?? this.textOf(value),
      nodes.language(node),
      nodes.datatype(node) ?? implied,
    );
  }

  graph(node: number): RdfGraph {
    if (DEFAULT_GRAPHS.includes(this.nodes.name(node))) return new RdfNode('DefaultGraph', '');
    return this.term(node) as RdfGraph;
  }

  graphsFor(term: RdfTermLike): number[] {
    const names = term.termType === 'DefaultGraph' ? DEFAULT_GRAPHS : [this.resourceName(term)];
    return this.resources(names).filter((node) => this.graph(node).equals(term));
  }

  nodesFor(term: RdfTermLike): number[] {
    const candidates =
      term.termType === 'Literal'
        ? this.literals(term.value)
        : this.resources([this.resourceName(term)]);
    return candidates.filter((node) => this.term(node).equals(term));
  }

  /** The nodes that are the same term as an object, itself too. */
  equalObjects(node: number): number[] {
    return this.nodes.isLiteral(node) ? this.nodesFor(this.term(node)) : [node];
  }

  private resourceName({ termType, value }: RdfTermLike): string {
    return termType === 'BlankNode' ? nameOf(value) : value;
  }

  private resources(names: string[]): number[] {
    return names.map((name) => this.nodes.findResource(name)).filter((node) => node !== 0);
  }

  private literals(text: string): number[] {
    const { nodes, others } = this;
    for (; this.indexed < nodes.size; this.indexed++) {
      if (typeof nodes.values[this.indexed] === 'string') continue;
      const { value } = this.term(this.indexed);
      others.set(value, [...(others.get(value) ?? []), this.indexed]);
    }
    const found = [...(others.get(text) ?? [])];
    for (let node = nodes.findValue(text); node !== 0; node = nodes.sameValue[node]!)
      found.push(node);
    return found;
  }
}
