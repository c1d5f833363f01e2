/** What one call of sgml_parse/2 asks for. */
import type { InputStream, Module, Term } from '../../../../lib/foreign.ts';

export const EVENTS = ['begin', 'end', 'cdata', 'pi', 'decl', 'error', 'xmlns', 'urlns'] as const;
export const UNITS = ['file', 'element', 'content', 'declaration', 'input'] as const;

export interface Callback {
  readonly module: Module;
  readonly name: string;
  /** The arguments of a closure, which go before the event's. */
  readonly args: readonly Term[];
}

export interface ParseOptions {
  source: InputStream | undefined;
  document: Term | undefined;
  unit: (typeof UNITS)[number];
  contentLength: number;
  maxErrors: number;
  syntaxErrors: 'print' | 'quiet' | 'style';
  textIsString: boolean;
  readonly callbacks: Partial<Record<(typeof EVENTS)[number], Callback>>;
  /** Shared with the parses that call-backs start. */
  readonly counts: { errors: number };
}
