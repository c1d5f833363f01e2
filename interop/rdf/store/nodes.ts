/** The dictionary that numbers resources and literals from 1. */
import { Compound, detach, functor, TextTable, type Term } from '../../../lib/foreign.ts';
import { decodeValue, encodeValue } from './values.ts';

export const LITERAL = functor('literal', 1);
export const LANG = functor('lang', 2);
export const TYPE = functor('type', 2);

/** A qualifier is one of these two, the node of a datatype, or `languageQualifier` of a tag's node. */
export const RESOURCE = 0;
export const PLAIN = -1;

/** Its own inverse. */
export function languageQualifier(tag: number): number {
  return -1 - tag;
}

export function grown(array: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(Math.max(length, Math.ceil(array.length * 1.5)));
  larger.set(array);
  return larger;
}

function keyOf(value: Term): string | number {
  return typeof value === 'number' ? value : JSON.stringify(encodeValue(value));
}

export class Nodes {
  /** The name of a resource, or the value of a literal without its qualifier. */
  readonly values: Term[] = [''];
  qualifiers = new Int32Array(256);
  /** Chains the literals that have the same value, oldest first. */
  sameValue = new Int32Array(256);
  private readonly resources = new TextTable(this.values);
  private readonly texts = new TextTable(this.values);
  private readonly otherValues = new Map<string | number, number>();

  get size(): number {
    return this.values.length;
  }

  /** 0 if unknown. */
  findResource(name: string): number {
    return this.resources.numberOf(name);
  }

  resource(name: string): number {
    let node = this.resources.numberOf(name);
    if (node === 0) this.resources.add((node = this.add(detach(name), RESOURCE)));
    return node;
  }

  /** The head of the `sameValue` chain for a ground value, or 0. */
  findValue(value: Term): number {
    if (typeof value === 'string') return this.texts.numberOf(value);
    return this.otherValues.get(keyOf(value)) ?? 0;
  }

  literal(value: Term, qualifier: number): number {
    let last = 0;
    for (let node = this.findValue(value); node !== 0; node = this.sameValue[(last = node)]!)
      if (this.qualifiers[node] === qualifier) return node;
    let own = this.values[last]!;
    if (last === 0) own = typeof value === 'string' ? detach(value) : copyOf(value);
    const node = this.add(own, qualifier);
    if (last !== 0) this.sameValue[last] = node;
    else if (typeof own === 'string') this.texts.add(node);
    else this.otherValues.set(keyOf(own), node);
    return node;
  }

  isLiteral(node: number): boolean {
    return this.qualifiers[node] !== RESOURCE;
  }

  name(resource: number): string {
    return this.values[resource] as string;
  }

  language(literal: number): string | undefined {
    const qualifier = this.qualifiers[literal]!;
    return qualifier < PLAIN ? this.name(languageQualifier(qualifier)) : undefined;
  }

  datatype(literal: number): string | undefined {
    const qualifier = this.qualifiers[literal]!;
    return qualifier > RESOURCE ? this.name(qualifier) : undefined;
  }

  term(node: number): Term {
    if (this.qualifiers[node] === RESOURCE) return this.values[node]!;
    return new Compound(LITERAL, this.qualifiedValue(node));
  }

  /** The argument of `literal/1`. */
  qualifiedValue(literal: number): Term {
    const qualifier = this.qualifiers[literal]!;
    const stored = this.values[literal]!;
    const value = typeof stored === 'object' ? copyOf(stored) : stored;
    if (qualifier === PLAIN) return value;
    if (qualifier > RESOURCE) return new Compound(TYPE, this.values[qualifier]!, value);
    return new Compound(LANG, this.values[languageQualifier(qualifier)]!, value);
  }

  /** The number here of a node of another dictionary. */
  adopt(other: Nodes, node: number): number {
    const qualifier = other.qualifiers[node]!;
    if (qualifier === RESOURCE) return this.resource(other.name(node));
    return this.literal(
      other.values[node]!,
      this.qualifier(other.language(node), other.datatype(node)),
    );
  }

  qualifier(language: string | undefined, datatype: string | undefined): number {
    if (language !== undefined) return languageQualifier(this.resource(language));
    return datatype === undefined ? PLAIN : this.resource(datatype);
  }

  private add(value: Term, qualifier: number): number {
    const node = this.values.push(value) - 1;
    if (node === this.qualifiers.length) {
      this.qualifiers = grown(this.qualifiers, 0);
      this.sameValue = grown(this.sameValue, 0);
    }
    this.qualifiers[node] = qualifier;
    return node;
  }
}

/** Shares nothing that backtracking or setarg/3 could change. */
function copyOf(value: Term): Term {
  return decodeValue(encodeValue(value));
}
