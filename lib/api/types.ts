/** The options and results of the public API. */
import type { Value } from './values.ts';

/** The values of a goal's variables, by name. Inputs and names that start with `_` are left out. */
export type Answer = Record<string, Value>;

/** Values for a goal's variables. One that is `undefined` is a `TypeError`. */
export type Inputs = Readonly<Record<string, unknown>>;

/** Takes text as it is flushed: a function, or an object such as `process.stdout`. */
export type Output = ((text: string) => unknown) | { write(text: string): unknown };

/** What a program may reach: everything, nothing, or the listed folders, hosts or commands. */
export interface Permissions {
  read?: boolean | readonly string[];
  write?: boolean | readonly string[];
  network?: boolean | readonly string[];
  listen?: boolean | readonly string[];
  process?: boolean | readonly string[];
}

export interface Limits {
  /** Milliseconds that a query may take, not counting the time between answers. */
  timeout?: number;
  /** Calls that a query may make. */
  inferences?: number;
  /** Bytes that the instance may hold, by estimate: its data and the running query. */
  memory?: number;
}

export interface PrologOptions {
  stdout?: Output;
  stderr?: Output;
  /** The text that `user_input` reads, or a function that gives the next piece and `''` at the end. */
  stdin?: string | (() => string);
  /** By default, a program may read files and do nothing else. */
  permissions?: Permissions;
  limits?: Limits;
  /** Files in memory, by name, which the program sees in place of the disk. */
  files?: Readonly<Record<string, string | Uint8Array>>;
  /** `mixed`, the default, is WebAssembly where the host allows it. `compiled` forces that, and `interpreted` JavaScript. */
  tier?: 'mixed' | 'interpreted' | 'compiled';
}

export type ForkOptions = Omit<PrologOptions, 'files' | 'tier'>;

export interface QueryOptions extends Omit<Limits, 'memory'> {
  /** Ends the query, which then throws the signal's reason. */
  signal?: AbortSignal;
  /** Keeps atoms, strings, floats and dict tags apart, as `Atom`, `PrologString`, `Float` and `Dict`. */
  exact?: boolean;
}

export interface HttpHandlerOptions {
  /** Bytes of a request's body above which it is refused with 413. The default is 64 MiB. */
  maxBodySize?: number;
  /** Milliseconds for which a client may neither send its body nor read the reply. The default is a minute. */
  idleTimeout?: number;
}

/** Takes the request and response of `node:http`, and the `next` of a framework such as Express. */
export type HttpHandler = (request: object, response: object, next?: () => void) => void;

/** A goal that is parsed once and run often. */
export interface PreparedQuery<Result = Answer> {
  once(inputs?: Inputs, options?: QueryOptions): Result | undefined;
  all(inputs?: Inputs, options?: QueryOptions): Result[];
  query(inputs?: Inputs, options?: QueryOptions): Generator<Result, void, undefined>;
  onceAsync(inputs?: Inputs, options?: QueryOptions): Promise<Result | undefined>;
  allAsync(inputs?: Inputs, options?: QueryOptions): Promise<Result[]>;
  queryAsync(inputs?: Inputs, options?: QueryOptions): AsyncGenerator<Result, void, undefined>;
}

/** Gets the `+` arguments. It may return a result, a promise of one, or a generator of them. */
export type Definition = (...inputs: never[]) => unknown;
