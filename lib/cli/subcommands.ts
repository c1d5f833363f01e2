/** The words that, given first, choose a tool in place of running a program. */
import { run as validate } from './validate/index.ts';
import { run as compat } from './compat/index.ts';

export interface Subcommand {
  readonly summary: string;
  /** Gives the exit status. An `Error` is printed, and gives status 2. */
  run(words: string[]): number | Promise<number>;
}

export const SUBCOMMANDS = new Map<string, Subcommand>([
  [
    'compat',
    {
      summary: 'Report what a SWI-Prolog program needs that Hornbeam lacks',
      run: compat,
    },
  ],
  [
    'validate',
    {
      summary: 'Check data files against Prolog rules and SHACL shapes',
      run: validate,
    },
  ],
]);
