/** What a validation finds. */
import type { Excerpt } from '../documents/lines.ts';
import type { Place } from '../documents/content.ts';
import type { Source } from '../documents/source.ts';

/** The rule of the findings about the shapes themselves. */
export const SHAPES_RULE = 'shapes';

/** The rule of what a reader finds. */
export const SYNTAX_RULE = 'syntax';
/** The rule of the warning about a file without checks. */
export const UNCHECKED_RULE = 'unchecked';

export type Severity = 'error' | 'warning' | 'info';

/** A SHACL result, its terms written as in N-Triples and its path as in SPARQL. */
export interface ShaclResult {
  focusNode: string;
  resultPath?: string;
  value?: string;
  sourceShape: string;
  sourceConstraintComponent: string;
  resultSeverity: string;
}

export interface Finding {
  file: string;
  /** From 1. */
  line: number;
  /** From 1, in characters. */
  column: number;
  /** An XPath, a JSON pointer, a row or an IRI. Empty for the file as a whole. */
  path: string;
  rule: string;
  severity: Severity;
  message: string;
  /** The source line, for display. */
  excerpt: Excerpt;
  /** With `explain`: the goal that failed, then the goal within it that failed, and so on. */
  explanation?: string[];
  shacl?: ShaclResult;
}

/** The work of one thread. It is plain data, so that it can be sent to another. */
export interface Tally {
  readonly findings: Finding[];
  /** By rule. */
  readonly checks: Map<string, number>;
  /** The findings about the shapes themselves, which are the same in every thread. */
  notices?: Finding[];
  /** How many findings comments in the data have taken away. */
  suppressed?: number;
}

export function countChecks({ checks }: Tally, rule: string, count: number): void {
  checks.set(rule, (checks.get(rule) ?? 0) + count);
}

export function addFinding(
  tally: Tally,
  { file, lines }: Source,
  place: Place,
  what: Omit<Finding, keyof Place | 'file' | 'excerpt'>,
): void {
  const { line, column, path, excerpt = lines.excerpt(place) } = place;
  // A clone holds no slice of the file's text, which would keep all of it in memory.
  const finding = { file, line, column, path, ...what, excerpt };
  tally.findings.push(structuredClone(finding));
}
