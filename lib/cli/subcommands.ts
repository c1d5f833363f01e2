/** The words that, given first, choose a tool in place of running a program. */
export interface Subcommand {
  /** Gives the exit status. An `Error` is printed, and gives status 2. */
  run(words: string[]): number | Promise<number>;
}

export const SUBCOMMANDS = new Map<string, { summary: string; load(): Promise<Subcommand> }>([
  [
    'compat',
    {
      summary: 'Report what a SWI-Prolog program needs that Hornbeam lacks',
      load: () => import('./compat/index.ts'),
    },
  ],
  [
    'validate',
    {
      summary: 'Check data files against Prolog rules and SHACL shapes',
      load: () => import('../validate/command/index.ts'),
    },
  ],
]);
