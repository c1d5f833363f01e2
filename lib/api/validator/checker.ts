/** Loaded rules and shapes, and the steps of a run, which the library and the command share. */
import {
  countChecks,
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
import type { Prolog } from '../prolog.ts';
import { runtimes } from '../runtimes.ts';
import type { PreparedQuery, QueryOptions } from '../types.ts';
import { Machine } from '../../engine/machine/machine.ts';
import type { Runtime } from '../../engine/machine/runtime.ts';
import { messageCounts } from '../../loader/messages.ts';
import { NIL } from '../../terms/types.ts';
import { Isolation } from './isolation.ts';
import type { EndpointInput, ValidationInput, ValidatorOptions } from './types.ts';

export class Checker {
  private readonly prolog: Prolog;
  private readonly runtime: Runtime;
  private readonly settings: Settings;
  private readonly shapes: Shapes | undefined;
  private readonly checkFile: PreparedQuery;
  private isolation: Isolation | undefined;

  constructor(prolog: Prolog, options: Omit<ValidatorOptions, 'prolog'>) {
    const { rules = [], shapes = [], explain = false, csv = {} } = options;
    if (!Array.isArray(rules) || !Array.isArray(shapes))
      throw new TypeError('rules and shapes must be arrays');
    mustBeCsvOptions(csv);
    this.prolog = prolog;
    this.runtime = runtimes.get(prolog)!;
    prolog.once('use_module(library(validate), []), validate:prepare');
    this.loadRules(rules);
    this.checkFile = prolog.prepare(`validate:check_file(${rules.length + shapes.length > 0})`);
    this.shapes = shapes.length > 0 ? this.loadShapes(shapes) : undefined;
    this.settings = { explain, csv, off: new Set(), inspect: this.shapes?.check.bind(this.shapes) };
  }

  list(given: readonly (ValidationInput | EndpointInput)[]): Input[] {
    return this.translating(() => listInputs(this.runtime.host, given, this.shapes?.files ?? []));
  }

  /** Starts a run whose rules can reach `inputs`. Call `end` when it is over. */
  begin(inputs: readonly Input[]): Tally {
    const state = assignment({ runtime: this.runtime });
    if (state.run !== undefined) throw new Error('This instance is already validating');
    this.prolog.once('validate:save_globals');
    this.isolation = new Isolation(this.runtime, (graph) => state.run!.graphs.has(graph));
    const { tally } = (state.run = new Run(inputs, this.settings, this.isolation));
    for (const rule of this.shapes?.rules ?? []) countChecks(tally, rule, 0);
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
    this.isolation = state.run = state.input = undefined;
    this.prolog.once('validate:restore_globals');
  }

  check(input: Input, options?: QueryOptions): void {
    assignment({ runtime: this.runtime }).input = input;
    try {
      this.checkFile.once(undefined, options);
    } catch (exception) {
      throw this.blamed(exception, input);
    }
  }

  async checkAsync(input: Input, options?: QueryOptions): Promise<void> {
    assignment({ runtime: this.runtime }).input = input;
    try {
      await this.checkFile.onceAsync(undefined, options);
    } catch (exception) {
      throw this.blamed(exception, input);
    }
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

  private loadShapes(shapes: readonly ValidationInput[]): Shapes {
    return this.translating(() => new Shapes(new Machine(this.runtime), shapes));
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
