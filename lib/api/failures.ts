/** Exceptions as they cross between Prolog and the host. */
import { Machine } from '../engine/machine/machine.ts';
import type { Runtime } from '../engine/machine/runtime.ts';
import { runTaskNow } from '../engine/machine/task.ts';
import { messageText } from '../loader/messages.ts';
import { termText } from '../syntax/writer.ts';
import { formalError, Halt, Thrown } from '../terms/errors.ts';
import { mustBeText } from '../terms/text.ts';
import { arg, compound, hasFunctor, Str, type Term } from '../terms/types.ts';
import { treeSize } from '../terms/walk.ts';
import { PrologError, type SourceLocation } from './errors.ts';
import { exported } from './exporter.ts';
import { Importer } from './importer.ts';

/** No time limit holds while the message is made, and a ball that shares its parts can be vast. */
const LARGEST_DESCRIBED = 100_000;

/** The exceptions of defined predicates by their messages, to be the cause if a ball gets out. */
const causes = new WeakMap<Str, unknown>();
const balls = new WeakMap<PrologError, Term>();

/** The ball for an exception that a defined predicate threw. */
export function ballFor(exception: unknown): Thrown {
  if (exception instanceof PrologError)
    return new Thrown(
      balls.get(exception) ?? new Importer().convert(exception.term, 'The term of the error'),
    );
  const isError = exception instanceof Error;
  const text = new Str(isError ? exception.message : String(exception));
  causes.set(text, exception);
  return formalError(compound('javascript_error', isError ? exception.name : 'Error', text));
}

function locationOf(context: Term): SourceLocation | undefined {
  if (hasFunctor(context, 'string', 2)) {
    const lines = mustBeText(arg(context, 0))
      .slice(0, Number(arg(context, 1)))
      .split('\n');
    return { line: lines.length, column: lines.at(-1)!.length };
  }
  if (!hasFunctor(context, 'file', 4)) return undefined;
  const column = Number(arg(context, 2));
  return {
    file: mustBeText(arg(context, 0)),
    line: Number(arg(context, 1)),
    ...(column >= 0 && { column }),
  };
}

function describe(runtime: Runtime, ball: Term): string {
  const plain = (): string =>
    termText(ball, { operators: runtime.user.operators, quoted: true, maxDepth: 12 });
  if (hasFunctor(ball, 'unwind', 1))
    return `The program called ${plain().slice('unwind('.length, -1)}`;
  const size = treeSize(ball);
  if (size > LARGEST_DESCRIBED && size < Infinity) return `Unhandled exception: ${plain()}`;
  if (ball === 'inference_limit_exceeded') return 'Inference limit exceeded';
  const m = new Machine(runtime);
  try {
    return runTaskNow(m, messageText(m, ball))
      .trimEnd()
      .replace(/^Unknown message: /, 'Unhandled exception: ');
  } catch {
    // A program's own message rules may be at fault.
    return plain();
  } finally {
    m.end();
  }
}

/** What the host gets for an exception of a query. */
export function hostError(runtime: Runtime, exception: unknown): unknown {
  if (!(exception instanceof Thrown || exception instanceof Halt)) return exception;
  const ball =
    exception instanceof Halt
      ? compound('unwind', compound('halt', exception.status))
      : exception.ball;
  const [formal, context] = hasFunctor(ball, 'error', 2) ? [arg(ball, 0), arg(ball, 1)] : [];
  const text = hasFunctor(formal, 'javascript_error', 2) ? arg(formal, 1) : undefined;
  const error = new PrologError(describe(runtime, ball), exported(runtime, ball, false), {
    location: context === undefined ? undefined : locationOf(context),
    cause: text instanceof Str ? causes.get(text) : undefined,
  });
  balls.set(error, ball);
  return error;
}
