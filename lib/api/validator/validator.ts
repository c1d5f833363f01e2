import { Prolog } from '../prolog.ts';
import type { QueryOptions } from '../types.ts';
import { Checker } from './checker.ts';
import { reportOf } from '../../../interop/validate/index.ts';
import type {
  EndpointInput,
  ValidationInput,
  ValidationReport,
  ValidatorOptions,
} from './types.ts';

type Inputs = ValidationInput | EndpointInput | readonly (ValidationInput | EndpointInput)[];
/** The limits apply to each file. */
type RunOptions = Omit<QueryOptions, 'exact'>;

/** Rules and shapes that are loaded once, to validate many documents. */
export class Validator {
  readonly #checker: Checker;
  #queue: Promise<unknown> = Promise.resolve();

  /** @throws if the rules or the shapes do not load. */
  constructor({ prolog, ...options }: ValidatorOptions = {}) {
    const instance = prolog ?? new Prolog();
    if (prolog === undefined) instance.once('set_prolog_flag(verbose, silent)');
    this.#checker = new Checker(instance, options);
  }

  /**
   * Checks files, folders and documents in memory, as one run. A malformed file is a finding.
   * @throws if a rule throws or a file is missing.
   */
  validate(given: Inputs, options?: RunOptions): ValidationReport {
    const checker = this.#checker;
    const inputs = checker.list([given].flat());
    const tally = checker.begin(inputs);
    try {
      for (const input of inputs) checker.check(input, options);
    } finally {
      checker.end();
    }
    return reportOf(inputs, [tally]);
  }

  /** As `validate`, but rules may await promises. Runs take turns, since they share the store. */
  validateAsync(given: Inputs, options?: RunOptions): Promise<ValidationReport> {
    const report = this.#queue.then(() => this.#run(given, options));
    this.#queue = report.catch(() => {});
    return report;
  }

  async #run(given: Inputs, options?: RunOptions): Promise<ValidationReport> {
    const checker = this.#checker;
    const inputs = checker.list([given].flat());
    const tally = checker.begin(inputs);
    try {
      for (const input of inputs) await checker.checkAsync(input, options);
    } finally {
      checker.end();
    }
    return reportOf(inputs, [tally]);
  }
}
