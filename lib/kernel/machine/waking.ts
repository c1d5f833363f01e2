/** What follows from bindings: the goals of attributed variables, and the occurs check. */
import { TRAIL_TOP, WAKE_FROM } from '../memory/registers.ts';
import { setWord, word } from '../primitives.ts';
import type { i32 } from '../primitives.ts';
import { cons, structure } from '../terms/building.ts';
import { isVariable } from '../terms/cells.ts';
import { NIL, PAIR } from '../terms/names.ts';
import { occursIn } from '../terms/walk.ts';
import { ASSIGNMENT } from './layout.ts';
import { reserveHeap } from './stacks.ts';
import { isAttributed, isWaking } from './trail.ts';

/** The place on the trail of the entry before the one that starts at `top`. */
// @inline
export function earlierEntry(top: i32): i32 {
  return (word(top - 4) & 3) === ASSIGNMENT ? top - 8 : top - 4;
}

/** The newest variable from a place on the trail that has come to contain itself, or 0. */
export function cyclicBinding(from: i32): i32 {
  let found: i32 = 0;
  for (let top = word(TRAIL_TOP); top > from; top = earlierEntry(top)) {
    const variable = word(top - 4);
    if (!isVariable(variable)) continue;
    const value = word(variable);
    setWord(variable, variable);
    if (value !== variable && occursIn(variable, value)) found = variable;
    setWord(variable, value);
    if (found !== 0) break;
  }
  return found;
}

/** A list of `Attributes-Value`, oldest first, for the bindings that have yet to wake. The heap may move. */
export function takeWakeups(): i32 {
  let wakeups = NIL;
  if (isWaking()) {
    reserveHeap((word(TRAIL_TOP) - word(WAKE_FROM)) * 5 + 8);
    for (let top = word(TRAIL_TOP); top > word(WAKE_FROM); top = earlierEntry(top)) {
      const variable = word(top - 4);
      if (isVariable(variable) && isAttributed(variable))
        wakeups = cons(structure(PAIR, word(variable + 4), word(variable), 0), wakeups);
    }
  }
  setWord(WAKE_FROM, 0);
  return wakeups;
}
