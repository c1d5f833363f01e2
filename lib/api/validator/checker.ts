/** Loaded rules, shapes and schemas, and the steps of a run, which the library and the command share. */
import {
  applySuppressions,
  Baseline,
  countChecks,
  mustBeLevels,
  Schemas,
  assignment,
  ruleName,
  Run,
  listInputs,
  mustBeCsvOptions,
  Shapes,
  type Tally,
  type Input,
  type Settings,
} from '../../../interop/validate/index.ts';
import { PrologError } from '../errors.ts';
import { hostError } from '../failures.ts';
import type { Prepared } from '../prepared.ts';
import type { Prolog } from '../prolog.ts';
import { runtimes } from '../runtimes.ts';
import type { QueryOptions } from '../types.ts';
import { Machine } from '../../engine/machine/machine.ts';
import type { Runtime } from '../../engine/machine/runtime.ts';
import { messageCounts } from '../../loader/messages.ts';
import { NIL } from '../../terms/types.ts';
import { Isolation } from './isolation.ts';
import type { EndpointInput, ValidationInput, ValidatorOptions } from './types.ts';

export interface CheckerOptions extends Omit<ValidatorOptions, 'prolog' | 'baseline'> {
  /** Whether a file without checks gets a warning. By default, if there is anything to check it against. */
  readonly expectsChecks?: boolean | undefined;
}

export class Checker {
  private readonly prolog: Prolog;
  private readonly runtime: Runtime;
  private readonly options: CheckerOptions;
  private readonly checkFile: Prepared<unknown>;
  private shapes: Shapes | undefined;
  private schemas: Schemas | undefined;
  private isolation: Isolation | undefined;

  static load(prolog: Prolog, options: CheckerOptions): Checker {
    const { rules = [], shapes = [], schemas = [], severity = {}, csv = {} } = options;
    if (![rules, shapes, schemas].every(Array.isArray))
      throw new TypeError('rules, shapes and schemas must be arrays');
    mustBeCsvOptions(csv);
    mustBeLevels(severity);
    prolog.once('use_module(library(validate), []), validate:prepare');
    const { expectsChecks = rules.length + shapes.length + schemas.length > 0 } = options;
    const checker = new Checker(prolog, { ...options, expectsChecks });
    checker.loadRules(rules);
    checker.translating(() => {
      if (shapes.length > 0) checker.shapes = new Shapes(new Machine(checker.runtime), shapes);
      if (schemas.length > 0) checker.schemas = new Schemas(new Machine(checker.runtime), schemas);
    });
    return checker;
  }

  private constructor(prolog: Prolog, options: CheckerOptions) {
    this.prolog = prolog;
    this.runtime = runtimes.get(prolog)!;
    this.options = options;
    const goal = `'$validate_rules':check_file(${options.expectsChecks})`;
    this.checkFile = prolog.prepare(goal) as Prepared<unknown>;
  }

  /** One with a copy of the program. Undefined if that cannot be made, as while it writes a journal. */
  fork(): Checker | undefined {
    if (this.isolation !== undefined) return undefined;
    let prolog: Prolog;
    try {
      prolog = this.prolog.fork();
    } catch {
      return undefined;
    }
    const fork = new Checker(prolog, this.options);
    [fork.shapes, fork.schemas] = [this.shapes, this.schemas];
    return fork;
  }

  close(): void {
    this.prolog.close();
  }

  /** The rules, shapes and schemas, with the files that they load. */
  get files(): string[] {
    const goal =
      'source_file(File), \\+ (module_property(_M, file(File)), \\+ module_property(_M, class(user)))';
    const programs = this.prolog.all<{ File: string }>(goal).map(({ File }) => File);
    return [...programs, ...this.dataFiles];
  }

  /** The names of the rules that are known before any has run. */
  rules(): string[] {
    const { checks } = this.begin([]);
    this.end();
    return [...checks.keys()];
  }

  /** In folders, the shapes, the schemas and `excluded` are passed over. */
  list(given: readonly (ValidationInput | EndpointInput)[], excluded: string[] = []): Input[] {
    const { host } = this.runtime;
    return this.translating(() => listInputs(host, given, [...this.dataFiles, ...excluded]));
  }

  readBaseline(given: ValidationInput): Baseline {
    return this.translating(() => new Baseline(this.runtime.host, given));
  }

  /** Starts a run whose rules can reach `inputs`. Call `end` when it is over. */
  begin(inputs: readonly Input[]): Tally {
    const state = assignment({ runtime: this.runtime });
    if (state.run !== undefined) throw new Error('This instance is already validating');
    this.prolog.once('validate:save_globals');
    this.isolation = new Isolation(this.runtime, (graph) => state.run!.graphs.has(graph));
    // A query that began outside would swap the stage out and in, which discards compiled code.
    this.checkFile.stage = this.isolation.stage;
    const { tally } = (state.run = new Run(inputs, this.settings(), this.isolation));
    for (const rule of [...(this.shapes?.rules ?? []), ...(this.schemas?.rules ?? [])])
      countChecks(tally, rule, 0);
    tally.notices = this.shapes?.notices ?? [];
    try {
      this.prolog.once('validate:find_rules');
    } catch (exception) {
      this.end();
      throw exception;
    }
    return tally;
  }

  end(): void {
    const state = assignment({ runtime: this.runtime });
    this.isolation!.end();
    this.isolation = this.checkFile.stage = state.run = state.input = undefined;
    this.prolog.once('validate:restore_globals');
  }

  check(input: Input, options?: QueryOptions): void {
    const finish = this.assign(input);
    try {
      this.checkFile.once(undefined, options);
    } catch (exception) {
      throw this.blamed(exception, input);
    }
    finish();
  }

  async checkAsync(input: Input, options?: QueryOptions): Promise<void> {
    const finish = this.assign(input);
    try {
      await this.checkFile.onceAsync(undefined, options);
    } catch (exception) {
      throw this.blamed(exception, input);
    }
    finish();
  }

  private get dataFiles(): string[] {
    return [...(this.shapes?.files ?? []), ...(this.schemas?.files ?? [])];
  }

  private settings(): Settings {
    const { shapes, schemas } = this;
    const { explain = false, csv = {}, severity = {} } = this.options;
    return {
      explain,
      csv,
      off: new Set(Object.keys(severity).filter((rule) => severity[rule] === 'off')),
      *inspect(m, source, tally) {
        schemas?.check(source, tally);
        if (shapes !== undefined) yield* shapes.check(m, source, tally);
      },
    };
  }

  /** Names the next file. Gives what is to be done once that has been checked. */
  private assign(input: Input): () => void {
    const state = assignment({ runtime: this.runtime });
    const from = state.run!.tally.findings.length;
    state.input = input;
    return () => {
      if (this.options.suppressions) applySuppressions(state.run!, from);
    };
  }

  private loadRules(rules: readonly ValidationInput[]): void {
    const counts = messageCounts({ runtime: this.runtime });
    for (const item of rules) {
      const { error: errorsBefore } = counts;
      if (!this.consult(item) || counts.error > errorsBefore)
        throw new Error(`${typeof item === 'string' ? item : item.file}: a directive went wrong`);
    }
    if (rules.length > 0 && this.prolog.once('validate:rule_head(_, _, _)') === undefined)
      throw new Error('The rules define no check(Rule, Document)');
  }

  private consult(item: ValidationInput): boolean {
    if (typeof item === 'string')
      return this.prolog.once('validate:load_rules(File, [])', { File: item }) !== undefined;
    const { file, content } = item;
    const text = typeof content === 'string' ? content : new TextDecoder().decode(content);
    const goal = 'validate:load_rules_text(File, Text)';
    return this.prolog.once(goal, { File: file, Text: text }) !== undefined;
  }

  private translating<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (exception) {
      throw hostError(this.runtime, exception);
    }
  }

  /** Adds the file and the rule to an error. */
  private blamed(exception: unknown, { file }: Input): unknown {
    if (!(exception instanceof PrologError)) return exception;
    const { rule, raisedAt } = assignment({ runtime: this.runtime }).run!;
    const culprit = rule === NIL ? '' : `in rule ${ruleName(this.runtime, rule)}: `;
    return new PrologError(`${raisedAt ?? file}: ${culprit}${exception.message}`, exception.term, {
      location: exception.location,
      cause: exception.cause,
    });
  }
}
