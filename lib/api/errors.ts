import type { Value } from './values.ts';

export interface SourceLocation {
  /** Undefined for the text of a query. */
  readonly file?: string;
  /** From 1. */
  readonly line: number;
  /** From 0, where it is known. */
  readonly column?: number;
}

/** A ball that no catch/3 caught. */
export class PrologError extends Error {
  override readonly name: string = 'PrologError';
  /** The ball, such as `error(type_error(integer, a), _)`. */
  readonly term: Value;
  /** For a syntax error, or an error while loading. */
  readonly location: SourceLocation | undefined;

  constructor(
    message: string,
    term: Value,
    options: { location?: SourceLocation | undefined; cause?: unknown } = {},
  ) {
    super(message, options.cause === undefined ? {} : { cause: options.cause });
    this.term = term;
    this.location = options.location;
  }
}
