import { Prolog } from '../prolog.ts';
import type { QueryOptions } from '../types.ts';
import { Checker } from './checker.ts';
import { Forks } from './forks.ts';
import { reportOf, type Input } from '../../../interop/validate/index.ts';
import type {
  EndpointInput,
  ValidationInput,
  ValidationReport,
  ValidatorOptions,
} from './types.ts';

type Inputs = ValidationInput | EndpointInput | readonly (ValidationInput | EndpointInput)[];
/** The limits apply to each file. */
type RunOptions = Omit<QueryOptions, 'exact'>;

/** Rules, shapes and schemas that are loaded once, to validate many documents. */
export class Validator {
  readonly #checker: Checker;
  readonly #forks: Forks;
  readonly #review: Parameters<typeof reportOf>[2];

  /** @throws if the rules, shapes, schemas or baseline do not load. */
  constructor({ prolog, baseline, ...options }: ValidatorOptions = {}) {
    const instance = prolog ?? new Prolog();
    if (prolog === undefined) instance.once('set_prolog_flag(verbose, silent)');
    this.#checker = Checker.load(instance, options);
    this.#forks = new Forks(this.#checker, prolog !== undefined);
    this.#review = {
      severity: { ...options.severity },
      baseline: baseline === undefined ? undefined : this.#checker.readBaseline(baseline),
    };
  }

  /**
   * Checks files, folders and documents in memory, as one run. A malformed file is a finding.
   * @throws if a rule throws or a file is missing.
   */
  validate(given: Inputs, options?: RunOptions): ValidationReport {
    const checker = this.#checker;
    const inputs = this.#list(given);
    const tally = checker.begin(inputs);
    try {
      for (const input of inputs) checker.check(input, options);
    } finally {
      checker.end();
    }
    return reportOf(inputs, [tally], this.#review);
  }

  /** As `validate`, but rules may await promises. Runs overlap, each on a copy of the program. */
  async validateAsync(given: Inputs, options?: RunOptions): Promise<ValidationReport> {
    const inputs = this.#list(given);
    return this.#forks.use(async (checker) => {
      const tally = checker.begin(inputs);
      try {
        for (const input of inputs) await checker.checkAsync(input, options);
      } finally {
        checker.end();
      }
      return reportOf(inputs, [tally], this.#review);
    });
  }

  /** The text of a baseline that hides the findings of `report`, once it is saved as `file`. */
  formatBaseline(report: ValidationReport, file: string): string {
    return this.#checker.readBaseline({ file, content: '' }).updated(report);
  }

  #list(given: Inputs): Input[] {
    return this.#checker.list([given].flat(), [this.#review?.baseline?.file ?? []].flat());
  }
}
