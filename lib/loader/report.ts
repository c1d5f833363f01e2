/** Problems found while loading. */
import type { Machine } from '../engine/machine/machine.ts';
import type { Task } from '../engine/machine/task.ts';
import { errorIn, Thrown } from '../terms/errors.ts';
import { arg, compound, hasFunctor, type Term } from '../terms/types.ts';
import { printMessage } from './messages.ts';
import { currentLoad, sourcePlace } from './sources.ts';

/** The ball of an `error/2` exception. Any other passes on, and ends the load. */
export function errorBall(exception: unknown): Term {
  if (exception instanceof Thrown && exception.catchable && hasFunctor(exception.ball, 'error', 2))
    return exception.ball;
  throw exception;
}

/** Prints an error or, under `on_error(throw)`, throws it with the place as its context. */
export function* reportError(
  m: Machine,
  message: Term,
  place = sourcePlace(m),
  shown = message,
): Task<void> {
  if (!currentLoad(m)?.throwsErrors) return yield* printMessage(m, 'error', shown);
  const isError = hasFunctor(message, 'error', 2);
  if (place === undefined || (isError && hasFunctor(arg(message, 1), 'file', 4)))
    throw new Thrown(message);
  throw errorIn(
    isError ? arg(message, 0) : message,
    compound('file', place.file, place.line, -1, 0),
  );
}
