/** Loads what a group of files is checked against. */
import { Prolog } from '../../api/prolog.ts';
import { Checker, type CheckerOptions } from '../../api/validator/checker.ts';
import { writeTo } from '../../platform/node/index.ts';

/** It is plain data, so that it can be sent to a thread. */
export interface Setup extends CheckerOptions {
  readonly fetchesContexts: boolean;
}

/** What rules print goes to standard error, so that standard output is the report alone. */
export function loadChecker({ fetchesContexts, ...options }: Setup, isQuiet = false): Checker {
  const print = (text: string): unknown => isQuiet || writeTo('stderr', text);
  const permissions = { read: true, write: true, network: true, process: true };
  const prolog = new Prolog({ stdin: '', stdout: print, stderr: print, permissions });
  prolog.once('set_prolog_flag(verbose, silent)');
  // Rules may use the network, but a data file alone must not make the command do so.
  prolog.once(`create_prolog_flag(json_ld_fetch, ${fetchesContexts}, [])`);
  const checker = Checker.load(prolog, options);
  isQuiet = false;
  return checker;
}
