/** Problems found while loading. */
import type { Machine } from '../engine/machine/machine.ts';
import type { Task } from '../engine/machine/task.ts';
import { errorIn, Thrown } from '../terms/errors.ts';
import { arg, compound, Compound, hasFunctor, type Term } from '../terms/types.ts';
import { printMessage } from './messages.ts';
import { currentLoad, sourcePlace } from './sources.ts';

/** The ball of an `error/2` exception. Any other passes on, and ends the load. */
export function errorBall(exception: unknown): Term {
  if (exception instanceof Thrown && exception.catchable && hasFunctor(exception.ball, 'error', 2))
    return exception.ball;
  throw exception;
}

const UNWINDING = /^(\$aborted|unwind|time_limit_exceeded|inference_limit_exceeded)$/;

/** The ball of any exception but those that are to end the whole query, which pass on. */
export function reportableBall(exception: unknown): Term {
  if (!(exception instanceof Thrown) || !exception.catchable) throw exception;
  const { ball } = exception;
  const name = ball instanceof Compound ? ball.functor.name : ball;
  if (typeof name === 'string' && UNWINDING.test(name)) throw exception;
  return ball;
}

/** Prints an error or, under `on_error(throw)`, throws it with the place as its context. */
export function* reportError(
  m: Machine,
  message: Term,
  place = sourcePlace(m),
  shown = message,
  more: Term[] = [],
): Task<void> {
  if (!currentLoad(m)?.throwsErrors) return yield* printMessage(m, 'error', shown, more);
  const isError = hasFunctor(message, 'error', 2);
  if (place === undefined || (isError && hasFunctor(arg(message, 1), 'file', 4)))
    throw new Thrown(message);
  throw errorIn(
    isError ? arg(message, 0) : message,
    compound('file', place.file, place.line, -1, 0),
  );
}
