/** Telling that a wait can never end, and saying why. */
import { errorIn, type Thrown } from '../../terms/errors.ts';
import { list } from '../../terms/lists.ts';
import { compound, Var } from '../../terms/types.ts';
import type { Fiber } from './fiber.ts';

const HELD_UP =
  'a synchronous query, a call-back or a clean-up waits for one that cannot go on before it ends';

function isHeldUp({ state, isServing, wait }: Fiber): boolean {
  return state === 'idle' || isServing || wait?.needsEventLoop === true;
}

/** The one that a fiber waits for, the one that this waits for, and so on. */
export function blockersOf(fiber: Fiber): Fiber[] {
  const chain = new Set([fiber]);
  for (const { wait, isTimed } of chain) {
    const blocker = isTimed ? undefined : wait?.blocker?.();
    if (blocker !== undefined) chain.add(blocker);
  }
  return [...chain].slice(1);
}

/** For a fiber that waits on the JavaScript stack: whether that keeps its blocker from acting. */
export function holdsUpItsBlocker(fiber: Fiber): boolean {
  return blockersOf(fiber).some(isHeldUp);
}

/** `error(deadlock([Thread-Awaited, ...]), _)`, to be raised in `victim`. */
export function deadlockError(victim: Fiber, fibers: Fiber[]): Thrown {
  const others = fibers.filter((fiber) => fiber !== victim);
  const waits = [victim, ...others].flatMap(({ machine, wait }) =>
    wait === undefined ? [] : [compound('-', machine.scope.label, wait.what ?? 'event')],
  );
  const isOwnFault = victim.isServing && (others.some(isHeldUp) || holdsUpItsBlocker(victim));
  return errorIn(
    compound('deadlock', list(waits)),
    compound('context', new Var(), isOwnFault ? HELD_UP : new Var()),
  );
}
