/**
 * A loop such as append/3 binds the tail of its last list cell to a new cell with a new tail. While
 * nothing else can have seen that variable, it moves on to the new cell instead, unbound.
 */
import { Cons, type Term } from '../../terms/types.ts';
import type { Predicate } from '../database/predicate.ts';
import { Slot } from '../database/template.ts';
import { goalsBetween, hasMoreCompoundsThan, type Liveness } from './analysis.ts';
import type { ClauseContext } from './scope.ts';
import { LARGEST_MATCHED_INLINE } from './terms.ts';

/** The JavaScript variable for the last cell of the list in an argument. */
export function lastCellAt(position: number): string {
  return `last${position}`;
}

/** Whether `argument` is the variable that ends `pattern`, and occurs nowhere else. */
export function handsOn(pattern: Term, argument: Term, liveness: Liveness): boolean {
  const end =
    pattern instanceof Cons && !hasMoreCompoundsThan(pattern, LARGEST_MATCHED_INLINE)
      ? pattern.tail
      : pattern;
  return (
    end instanceof Slot &&
    argument instanceof Slot &&
    end.index === argument.index &&
    liveness.occurrencesOf(end.index) === 2
  );
}

/** Whether the clause adds a cell to the list in an argument, and recurses on its tail. */
export function extendsList(
  predicate: Predicate,
  { head, body, liveness }: ClauseContext,
  position: number,
): boolean {
  const pattern = head[position]!;
  return (
    pattern instanceof Cons &&
    [...goalsBetween(body.entry)].some(
      ({ link, args }) =>
        link?.resolve() === predicate && handsOn(pattern, args[position]!, liveness),
    )
  );
}
