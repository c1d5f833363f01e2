/** Patterns as trees. A leaf carries the JavaScript regular expression that means the same. */
import { formalError, compound, type Thrown } from '../../../lib/foreign.ts';

export type Node =
  | Leaf
  | { readonly kind: 'sequence' | 'choice'; readonly parts: Node[] }
  | { readonly kind: 'group'; readonly index: number; readonly body: Node }
  | { readonly kind: 'atomic'; readonly body: Node }
  | Look
  | Repeat
  | Reference
  | { readonly kind: 'condition'; readonly test: Test; readonly yes: Node; readonly no: Node }
  /** `\K` and `\G`. */
  | { readonly kind: 'keep' | 'start' };

export interface Leaf {
  readonly kind: 'leaf';
  readonly source: string;
  /** In characters; undefined if it varies, in which case it is at least one. */
  readonly width: 0 | 1 | undefined;
  /** Made when the interpreter first needs it. */
  sticky?: RegExp;
  /** What it matches, noted when its cost is first estimated. */
  characters?: bigint;
}

export interface Look {
  readonly kind: 'look';
  readonly isBehind: boolean;
  readonly isNegated: boolean;
  /** The alternatives, which behind must each have one width. */
  readonly parts: Node[];
  widths: number[];
}

export interface Repeat {
  readonly kind: 'repeat';
  readonly body: Node;
  readonly min: number;
  readonly max: number;
  readonly isLazy: boolean;
}

/** Matches what a group captured, runs its pattern, or tests that it is set. */
export interface Reference {
  readonly kind: 'backreference' | 'call' | 'isSet';
  readonly target: number | string;
  readonly caseless: boolean;
  /** The groups meant, known once the whole pattern is read. */
  indexes: number[];
}

export type Test = Look | Reference;

export interface Tree {
  readonly root: Node;
  /** By number; the whole pattern is group 0. */
  readonly groups: Node[];
  readonly names: (string | undefined)[];
}

/** What a pattern can switch on and off for a part of itself. */
export interface Modes {
  caseless: boolean;
  multiline: boolean;
  dotall: boolean;
  extended: boolean;
  extended_more: boolean;
  dupnames: boolean;
  auto_capture: boolean;
  greedy: boolean;
}

export interface Settings extends Modes {
  ucp: boolean;
  literal: boolean;
  dollar_endonly: boolean;
  alt_circumflex: boolean;
  match_unset_backref: boolean;
  firstline: boolean;
  anchored: boolean;
  endanchored: boolean;
  bol: boolean;
  eol: boolean;
  empty: boolean;
  empty_atstart: boolean;
  newline: 'any' | 'anycrlf' | 'cr' | 'lf' | 'crlf' | 'nul';
  bsr: 'anycrlf' | 'unicode';
}

export const character = (source: string): Leaf => ({ kind: 'leaf', source, width: 1 });
export const assertion = (source: string): Leaf => ({ kind: 'leaf', source, width: 0 });
export const EMPTY: Node = { kind: 'sequence', parts: [] };

export function patternError(problem: string): Thrown {
  return formalError(compound('syntax_error', problem));
}

export function unsupported(construct: string): Thrown {
  return patternError(`${construct} is not supported`);
}

/** Steps through a pattern. */
export class Scanner {
  readonly text: string;
  at = 0;

  constructor(text: string) {
    this.text = text;
  }

  get isAtEnd(): boolean {
    return this.at >= this.text.length;
  }

  sees(prefix: string): boolean {
    return this.text.startsWith(prefix, this.at);
  }

  eat(prefix: string): boolean {
    if (!this.sees(prefix)) return false;
    this.at += prefix.length;
    return true;
  }

  /** Consumes a match of a sticky expression. */
  take(expression: RegExp): RegExpExecArray | undefined {
    expression.lastIndex = this.at;
    const found = expression.exec(this.text) ?? undefined;
    if (found !== undefined) this.at = expression.lastIndex;
    return found;
  }

  nextCode(): number {
    const code = this.text.codePointAt(this.at)!;
    this.at += code > 0xffff ? 2 : 1;
    return code;
  }
}
