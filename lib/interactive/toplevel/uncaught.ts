/** The report of a ball that no query caught. */
import { isUnknownProcedure } from '../debugger/raising.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Task } from '../../engine/machine/task.ts';
import { furtherLines, printMessage } from '../../loader/messages.ts';
import type { Backtrace, Thrown } from '../../terms/errors.ts';
import { list } from '../../terms/lists.ts';
import { arg, compound, hasFunctor, Var, type Compound } from '../../terms/types.ts';
import { adviceOnUnknown } from './advice.ts';

const INCOMPLETE =
  'Last calls and spent arguments are left out. To see them, run the query after `debug.`';

function* reportError(m: Machine, error: Compound, backtrace: Backtrace | undefined): Task<void> {
  const [formal, context] = [arg(error, 0), arg(error, 1)];
  if (hasFunctor(formal, 'no_earlier_binding', 1)) {
    const text = '$~w was not bound by a previous query';
    return yield* printMessage(m, 'error', compound('format', text, list(formal.args)));
  }
  const isUnknown = isUnknownProcedure(error);
  const isComplete = backtrace?.isComplete === true;
  const calls = backtrace?.lines() ?? [];
  // A backtrace of the query's own unknown goal would say nothing new.
  const isTelling = calls.length > (isUnknown && isComplete ? 1 : 0);
  const more = [
    ...(isUnknown ? adviceOnUnknown(m, arg(formal as Compound, 1)).map((line) => `  ${line}`) : []),
    ...(isTelling ? ['In:', ...calls] : []),
    ...(backtrace?.isComplete === false ? [INCOMPLETE] : []),
  ];
  // The backtrace names the predicate that raised the error.
  const isNamed = isTelling && isComplete && hasFunctor(context, 'context', 2);
  const message = isNamed
    ? compound('error', formal, compound('context', new Var(), context.at(1)))
    : error;
  yield* printMessage(m, 'error', message, furtherLines(more));
}

export function* reportUncaught(m: Machine, thrown: Thrown): Task<void> {
  const { ball } = thrown;
  if (ball === '$aborted') yield* printMessage(m, 'informational', ball);
  else if (hasFunctor(ball, 'error', 2)) yield* reportError(m, ball, thrown.backtrace);
  else yield* printMessage(m, 'error', compound('unhandled_exception', ball));
}
