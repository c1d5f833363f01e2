/** A goal as a template, and the ways to run it. */
import { Heap } from '../engine/machine/heap.ts';
import { Query } from '../engine/machine/query.ts';
import type { Runtime } from '../engine/machine/runtime.ts';
import type { Stage } from '../engine/database/stage.ts';
import { build, TemplateMaker, type Environment } from '../terms/templates.ts';
import { mayExpandGoal } from '../loader/expand.ts';
import { parseTerm } from '../syntax/reader.ts';
import { compound, deref, Var, type Term } from '../terms/types.ts';
import { Exporter, setOwn } from './exporter.ts';
import { hostError } from './failures.ts';
import { HostQuery } from './host-query.ts';
import { Importer, isOwnTerm } from './importer.ts';
import { withLimits } from './options.ts';
import type { Answer, Inputs, Limits, PreparedQuery, QueryOptions } from './types.ts';

const NO_INPUTS: Inputs = {};
const ANSWERS_ARE_READ = { keepsBindings: false };

interface Opened {
  readonly query: HostQuery;
  /** For each shown variable, unless it is an input. */
  readonly outputs: readonly (Var | undefined)[];
  readonly isExact: boolean;
}

export class Prepared<Result> implements PreparedQuery<Result> {
  /** The stage inside which its queries run, if that is not the caller's. */
  stage: Stage | undefined;
  private readonly runtime: Runtime;
  private readonly limits: Limits;
  private readonly template: Term;
  private readonly slots = new Map<string, number>();
  /** The variables that an answer holds, unless they are inputs. */
  private readonly shown: { name: string; slot: number }[] = [];

  constructor(runtime: Runtime, limits: Limits, text: string) {
    this.runtime = runtime;
    this.limits = limits;
    if (typeof text !== 'string')
      throw new TypeError(`A goal must be a string, not ${typeof text}`);
    try {
      const { term, variables } = parseTerm(text, runtime.user, { isWhole: true });
      const maker = new TemplateMaker();
      this.template = maker.make(this.expanded(term));
      maker.release();
      for (const [name, { variable }] of variables)
        this.slots.set(
          name,
          maker.variables.includes(variable)
            ? maker.variables.indexOf(variable)
            : maker.variables.push(variable) - 1,
        );
      for (const [name, slot] of this.slots) if (name[0] !== '_') this.shown.push({ name, slot });
    } catch (exception) {
      throw hostError(runtime, exception);
    }
  }

  once(inputs?: Inputs, options?: QueryOptions): Result | undefined {
    const opened = this.open(inputs, options);
    const { query } = opened;
    try {
      return query.next() ? this.answer(opened) : undefined;
    } finally {
      query.close(ANSWERS_ARE_READ);
    }
  }

  all(inputs?: Inputs, options?: QueryOptions): Result[] {
    const opened = this.open(inputs, options);
    const answers: Result[] = [];
    try {
      while (opened.query.next()) answers.push(this.answer(opened));
      return answers;
    } finally {
      opened.query.close(ANSWERS_ARE_READ);
    }
  }

  *query(inputs?: Inputs, options?: QueryOptions): Generator<Result, void, undefined> {
    const opened = this.open(inputs, options);
    const { query } = opened;
    try {
      while (query.next()) yield this.answer(opened);
    } finally {
      query.close(ANSWERS_ARE_READ);
    }
  }

  async onceAsync(inputs?: Inputs, options?: QueryOptions): Promise<Result | undefined> {
    for await (const answer of this.queryAsync(inputs, options)) return answer;
    return undefined;
  }

  async allAsync(inputs?: Inputs, options?: QueryOptions): Promise<Result[]> {
    const answers: Result[] = [];
    for await (const answer of this.queryAsync(inputs, options)) answers.push(answer);
    return answers;
  }

  async *queryAsync(
    inputs?: Inputs,
    options?: QueryOptions,
  ): AsyncGenerator<Result, void, undefined> {
    const opened = this.open(inputs, options, true);
    const { query } = opened;
    try {
      while (await query.nextAsync()) yield this.answer(opened);
    } finally {
      query.close(ANSWERS_ARE_READ);
    }
  }

  /** Goals are expanded as at the toplevel, which is how `foaf:name` and `D.key` get their meaning. */
  private expanded(goal: Term): Term {
    const { runtime } = this;
    if (!mayExpandGoal(runtime.user, goal)) return goal;
    const result = new Var();
    const query = new Query(runtime, compound('expand_goal', goal, result));
    try {
      return query.next() ? deref(result) : goal;
    } finally {
      query.close();
    }
  }

  private open(inputs = NO_INPUTS, options?: QueryOptions, isAsynchronous = false): Opened {
    const env: Environment = new Array<Term | undefined>(this.slots.size);
    let importer: Importer | undefined;
    for (const name of Object.keys(inputs)) {
      const slot = this.slots.get(name);
      if (slot === undefined) throw new TypeError(`The goal has no variable called ${name}`);
      const value = inputs[name];
      env[slot] = isOwnTerm(value)
        ? value
        : (importer ??= new Importer()).convert(value, `The input ${name}`);
    }
    const { shown } = this;
    const outputs = new Array<Var | undefined>(shown.length);
    for (let i = 0; i < shown.length; i++)
      if (env[shown[i]!.slot] === undefined) env[shown[i]!.slot] = outputs[i] = new Var();
    const query = new HostQuery(
      this.runtime,
      build(this.template, env),
      options === undefined ? this.limits : withLimits(options, this.limits),
      isAsynchronous,
    );
    if (this.stage !== undefined) query.join(this.stage);
    return { query, outputs, isExact: options?.exact === true };
  }

  private answer({ query, outputs, isExact }: Opened): Result {
    const heap = new Heap(query.machine);
    const exporter = new Exporter(heap, isExact);
    const values: Answer = {};
    for (let i = 0; i < outputs.length; i++)
      if (outputs[i] !== undefined)
        setOwn(values, this.shown[i]!.name, exporter.convert(heap.cellOf(outputs[i]!)));
    return values as Result;
  }
}
