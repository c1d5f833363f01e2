/// <reference lib="esnext.disposable" preserve="true" />
import { ProgramBytes } from '../builtins/saving/index.ts';
import type { Runtime } from '../engine/machine/runtime.ts';
import { closeRuntime } from '../engine/scheduler/closing.ts';
import { sources } from '../loader/sources.ts';
import { MemoryFiles } from '../platform/memory-files.ts';
import { compound } from '../terms/types.ts';
import { Allowance } from './allowance.ts';
import { createRuntime } from './create-runtime.ts';
import { define } from './define.ts';
import { hostError } from './failures.ts';
import { copyInstance, deepCopy } from './fork/index.ts';
import { HostQuery, mustBeOpen } from './host-query.ts';
import { httpHandler } from './http-handler.ts';
import { checkOptions, withLimits } from './options.ts';
import { Prepared } from './prepared.ts';
import { runtimes } from './runtimes.ts';
import { inputDevice, outputDevice } from './standard-streams.ts';
import { DEFAULT_MEMORY, platformWith } from './surroundings.ts';
import type {
  Answer,
  Definition,
  ForkOptions,
  HttpHandler,
  HttpHandlerOptions,
  Inputs,
  Limits,
  PreparedQuery,
  PrologOptions,
  QueryOptions,
} from './types.ts';

const FORK_OPTIONS = ['stdout', 'stderr', 'stdin', 'permissions', 'limits'];
const LOAD_FILE = 'load_files(File, [on_error(throw)])';
const LOAD_TEXT =
  'setup_call_cleanup(open_string(Text, _In), load_files(Name, [stream(_In), on_error(throw)]), close(_In))';

/** A Prolog system with a database of its own. */
export class Prolog {
  readonly #runtime: Runtime;
  readonly #limits: Limits;
  readonly #options: PrologOptions;
  #texts = 0;

  constructor(options: PrologOptions = {}) {
    checkOptions(options);
    const { stdin, stdout, stderr, permissions, limits = {}, files, tier } = options;
    const platform = platformWith(files);
    this.#options = { ...options, permissions: structuredClone(permissions) };
    this.#limits = { ...limits };
    this.#runtime = createRuntime(platform, { read: true, ...permissions }, tier, {
      stdin: stdin === undefined ? platform.stdin : inputDevice(stdin),
      stdout: stdout === undefined ? platform.stdout : outputDevice(stdout),
      stderr: stderr === undefined ? platform.stderr : outputDevice(stderr),
    });
    const { memory = DEFAULT_MEMORY } = limits;
    if (memory !== undefined) this.#runtime.limitMemory(memory);
    const runtime = this.#runtime;
    runtime.scheduler.newSupervisor = () => new Allowance(runtime, this.#limits).startClock();
    runtimes.set(this, this.#runtime);
  }

  /** Loads a file. The first error ends the load, and is thrown with its file and line. */
  consult(file: string, options?: QueryOptions): void {
    this.once(LOAD_FILE, { File: file }, options);
  }

  /** Loads a program. Text loaded under the same `name` is replaced. */
  consultText(
    text: string,
    { name = this.#newName(), ...options }: QueryOptions & { name?: string } = {},
  ): void {
    this.once(LOAD_TEXT, { Text: text, Name: name }, options);
  }

  async consultAsync(file: string, options?: QueryOptions): Promise<void> {
    await this.onceAsync(LOAD_FILE, { File: file }, options);
  }

  async consultTextAsync(
    text: string,
    { name = this.#newName(), ...options }: QueryOptions & { name?: string } = {},
  ): Promise<void> {
    await this.onceAsync(LOAD_TEXT, { Text: text, Name: name }, options);
  }

  /**
   * Starts from a program that qsave_program/2 has saved, given by the name of its file or as its bytes.
   * Its initialization goals run, but not its main goal. The instance must have loaded no program yet.
   */
  restore(program: string | Uint8Array, options?: QueryOptions): void {
    const query = this.#restoration(program, options, false);
    try {
      query.next();
    } finally {
      query.close();
    }
  }

  async restoreAsync(program: string | Uint8Array, options?: QueryOptions): Promise<void> {
    const query = this.#restoration(program, options, true);
    try {
      await query.nextAsync();
    } finally {
      query.close();
    }
  }

  #restoration(
    program: unknown,
    options: QueryOptions | undefined,
    isAsynchronous: boolean,
  ): HostQuery {
    const given = program instanceof Uint8Array ? new ProgramBytes(program) : program;
    if (typeof given !== 'string' && !(given instanceof ProgramBytes))
      throw new TypeError('A saved program must be the name of a file, or a Uint8Array');
    const goal = compound(',', compound('$restore_program', given), '$resume_program');
    return new HostQuery(
      this.#runtime,
      goal,
      withLimits(options ?? {}, this.#limits),
      isAsynchronous,
    );
  }

  /** A restored program may have texts of its own. */
  #newName(): string {
    const known = sources({ runtime: this.#runtime });
    while (known.has(`text-${++this.#texts}`));
    return `text-${this.#texts}`;
  }

  /** Loads libraries, such as `semweb/turtle`, so that synchronous queries in a browser can use them. */
  async preload(...libraries: string[]): Promise<void> {
    const load = new Prepared(this.#runtime, {}, 'use_module(library(Name), [])');
    for (const name of libraries) await load.onceAsync({ Name: name });
  }

  prepare<Result = Answer>(goal: string): PreparedQuery<Result> {
    return new Prepared(this.#runtime, this.#limits, goal);
  }

  /** The first answer, or undefined if the goal fails. */
  once<Result = Answer>(goal: string, inputs?: Inputs, options?: QueryOptions): Result | undefined {
    return this.prepare<Result>(goal).once(inputs, options);
  }

  all<Result = Answer>(goal: string, inputs?: Inputs, options?: QueryOptions): Result[] {
    return this.prepare<Result>(goal).all(inputs, options);
  }

  /** The answers, each found when it is asked for. Leaving the loop runs clean-up handlers. */
  query<Result = Answer>(
    goal: string,
    inputs?: Inputs,
    options?: QueryOptions,
  ): Generator<Result, void, undefined> {
    return this.prepare<Result>(goal).query(inputs, options);
  }

  async onceAsync<Result = Answer>(
    goal: string,
    inputs?: Inputs,
    options?: QueryOptions,
  ): Promise<Result | undefined> {
    return await this.prepare<Result>(goal).onceAsync(inputs, options);
  }

  async allAsync<Result = Answer>(
    goal: string,
    inputs?: Inputs,
    options?: QueryOptions,
  ): Promise<Result[]> {
    return await this.prepare<Result>(goal).allAsync(inputs, options);
  }

  /** As `query`, but the goal may await promises, and lets the event loop run. */
  async *queryAsync<Result = Answer>(
    goal: string,
    inputs?: Inputs,
    options?: QueryOptions,
  ): AsyncGenerator<Result, void, undefined> {
    yield* this.prepare<Result>(goal).queryAsync(inputs, options);
  }

  /**
   * Makes a function a predicate. In a signature such as `double(+, -)`, the `+` arguments are
   * passed to the function, and its result binds the `-` argument; an array binds several.
   */
  define(
    signature: string,
    definition: Definition,
    options: Pick<QueryOptions, 'exact'> = {},
  ): void {
    try {
      define(this.#runtime, signature, definition, options);
    } catch (exception) {
      throw hostError(this.#runtime, exception);
    }
  }

  /**
   * A function that answers requests with the handlers of http_handler/3. If it is given `next`,
   * it leaves to that the paths which have no handler.
   */
  httpHandler(options: HttpHandlerOptions = {}): HttpHandler {
    this.once('use_module(library(http/http_dispatch), [])');
    return httpHandler(this.#runtime, options);
  }

  /**
   * An independent copy of the instance, with its program, data and defined predicates. The options
   * replace those that the instance was made with.
   */
  fork(options: ForkOptions = {}): Prolog {
    const original = this.#runtime;
    mustBeOpen(original);
    checkOptions(options, FORK_OPTIONS);
    const inherited = { ...this.#options, limits: this.#limits };
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    const fork = new Prolog({
      ...inherited,
      files: inherited.files && {},
      ...Object.fromEntries(given),
    });
    const runtime = fork.#runtime;
    const { files } = original.platform;
    if (files instanceof MemoryFiles) Object.assign(runtime.platform.files, deepCopy(files));
    runtime.host.inherit(original.host, options.permissions === undefined);
    copyInstance(original, runtime);
    fork.#texts = this.#texts;
    return fork;
  }

  /**
   * Ends the instance's queries, threads, servers and child processes, and closes its streams.
   * If a stream cannot be written out, that is thrown once all are closed.
   */
  close(): void {
    const [failure] = closeRuntime(this.#runtime);
    if (failure !== undefined) throw hostError(this.#runtime, failure);
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
