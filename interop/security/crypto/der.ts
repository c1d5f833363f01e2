/** A view of DER data, which node-forge parses. */
import type { asn1 } from 'node-forge';
import { latin1Text } from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import { textBytes } from './bytes.ts';

const CONTEXT_CLASS = 0x80;
const UTF8_STRING = 12;
const UTC_TIME = 23;
const GENERALIZED_TIME = 24;

export class Der {
  private readonly node: asn1.Asn1;

  private constructor(node: asn1.Asn1) {
    this.node = node;
  }

  static parse(bytes: Uint8Array): Der {
    // The declarations of node-forge lack the form with options.
    const options = { decodeBitStrings: false } as unknown as boolean;
    return new Der(packages.forge().asn1.fromDer(latin1Text(bytes), options));
  }

  get children(): Der[] {
    const { value } = this.node;
    return Array.isArray(value) ? value.map((child) => new Der(child)) : [];
  }

  /** The number of a context-specific tag such as `[3]`. */
  get contextTag(): number | undefined {
    return Number(this.node.tagClass) === CONTEXT_CLASS ? this.node.type : undefined;
  }

  /** The child at the end of a path of indexes. */
  at(...path: number[]): Der {
    return path.reduce<Der>((parent, index) => {
      const child = parent.children.at(index);
      if (child === undefined) throw new Error('a field is missing');
      return child;
    }, this);
  }

  tagged(tag: number): Der[] {
    return this.children.filter((child) => child.contextTag === tag);
  }

  hasType(type: number): boolean {
    return this.contextTag === undefined && Number(this.node.type) === type;
  }

  get isTime(): boolean {
    return this.hasType(UTC_TIME) || this.hasType(GENERALIZED_TIME);
  }

  private get content(): string {
    if (typeof this.node.value !== 'string') throw new Error('a field has the wrong type');
    return this.node.value;
  }

  get bytes(): Uint8Array {
    return textBytes(this.content, 'octet');
  }

  /** A bit string, after the byte that counts its unused bits. */
  get bits(): Uint8Array {
    return this.bytes.subarray(1);
  }

  /** The whole encoding, with tag and length. */
  get encoded(): Uint8Array {
    return textBytes(packages.forge().asn1.toDer(this.node).getBytes(), 'octet');
  }

  get text(): string {
    return this.hasType(UTF8_STRING) ? new TextDecoder().decode(this.bytes) : this.content;
  }

  get oid(): string {
    return packages.forge().asn1.derToOid(this.content);
  }

  /** Seconds since 1970. */
  get time(): number {
    const { utcTimeToDate, generalizedTimeToDate } = packages.forge().asn1;
    const date = (this.hasType(UTC_TIME) ? utcTimeToDate : generalizedTimeToDate)(this.content);
    if (Number.isNaN(date.getTime())) throw new Error('a time is malformed');
    return Math.floor(date.getTime() / 1000);
  }
}
