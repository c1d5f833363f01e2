/** Blobs, such as parsers and hash contexts, as opaque Tau terms. */
import { termText, type Blob, type Module } from '../foreign.ts';
import type { Tau, TauSubstitution } from './types.ts';

let made = 0;

/** Its methods are those that Tau asks of every term. */
export class TauHandle {
  readonly ground = true;
  readonly blob: Blob;
  private readonly serial = ++made;
  private readonly pl: Tau;
  private readonly text: string;

  constructor(pl: Tau, blob: Blob, { operators }: Module) {
    this.pl = pl;
    this.blob = blob;
    this.text = termText(blob, { operators });
  }

  unify(other: unknown): TauSubstitution | null {
    return other === this ? new this.pl.type.Substitution() : null;
  }

  equals(other: unknown): boolean {
    return other === this;
  }

  compare(other: TauHandle): number {
    return Math.sign(this.serial - other.serial);
  }

  variables(): string[] {
    return [];
  }

  apply(): this {
    return this;
  }

  clone(): this {
    return this;
  }

  rename(): this {
    return this;
  }

  toString(): string {
    return this.text;
  }

  toJavaScript(): this {
    return this;
  }
}
