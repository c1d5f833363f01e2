/** Binding variables, and undoing that. */
import { undoChange } from '../host.ts';
import {
  ALARM,
  BOUNDARY,
  CHECKS_OCCURRENCE,
  CHOICE,
  CONTROL_BASE,
  FROZEN,
  HEAP_TOP,
  MODE,
  TRAIL_END,
  TRAIL_FLOOR,
  TRAIL_TOP,
  WAKE_FROM,
} from '../memory/registers.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { isVariable } from '../terms/cells.ts';
import { ATTRIBUTED } from '../terms/names.ts';
import {
  ACTIVE_HANDLER,
  ASSIGNMENT,
  CHOICE_HEAP,
  CHOICE_SOURCE,
  SUSPENDED_HANDLER,
  SUSPENSION,
} from './layout.ts';
import { growTrail } from './stacks.ts';

// @inline
export function isAttributed(variable: i32): bool {
  return word(variable - 4) === ATTRIBUTED;
}

// @inline
export function pushTrail(entry: i32): void {
  if (word(TRAIL_TOP) + 8 > word(TRAIL_END)) growTrail();
  const top = word(TRAIL_TOP);
  setWord(top, entry);
  setWord(TRAIL_TOP, top + 4);
}

function noteWaking(): void {
  const at = word(TRAIL_TOP) - 4;
  if (word(WAKE_FROM) === 0 || word(WAKE_FROM) > at) setWord(WAKE_FROM, at);
  setWord(ALARM, 0);
}

export function trailBinding(variable: i32): void {
  pushTrail(variable);
  if (isAttributed(variable) || (word(MODE) & CHECKS_OCCURRENCE) !== 0) noteWaking();
}

// @inline
export function bind(variable: i32, value: i32): void {
  if (variable < word(BOUNDARY)) {
    const top = word(TRAIL_TOP);
    if (
      top + 8 > word(TRAIL_END) ||
      isAttributed(variable) ||
      (word(MODE) & CHECKS_OCCURRENCE) !== 0
    )
      trailBinding(variable);
    else {
      setWord(top, variable);
      setWord(TRAIL_TOP, top + 4);
    }
  }
  setWord(variable, value);
}

/** Whether a binding has goals to wake, or has yet to pass the occurs check. */
// @inline
export function isWaking(): bool {
  return word(WAKE_FROM) !== 0 && word(WAKE_FROM) < word(TRAIL_TOP);
}

/** Changes a cell until backtracking. It wakes nothing. */
export function assign(address: i32, value: i32): void {
  if (address < word(BOUNDARY)) {
    pushTrail(word(address));
    setWord(word(TRAIL_TOP), address | ASSIGNMENT);
    setWord(TRAIL_TOP, word(TRAIL_TOP) + 4);
  }
  setWord(address, value);
}

/** Gives the new top of the trail. */
function undoOther(entry: i32, top: i32): i32 {
  if ((entry & 3) === ASSIGNMENT) {
    setWord(entry - ASSIGNMENT, word(top - 4));
    return top - 4;
  }
  if ((entry & 3) === SUSPENSION) {
    const choice = word(CONTROL_BASE) + entry - SUSPENSION;
    if (choice <= word(CHOICE) && word(choice + CHOICE_SOURCE) === SUSPENDED_HANDLER)
      setWord(choice + CHOICE_SOURCE, ACTIVE_HANDLER);
  } else {
    setWord(TRAIL_TOP, top);
    undoChange(entry);
  }
  return top;
}

// @inline
export function undoTo(mark: i32): void {
  let top = word(TRAIL_TOP);
  while (top > mark) {
    top -= 4;
    const entry = word(top);
    if (isVariable(entry)) setWord(entry, entry);
    else top = undoOther(entry, top);
  }
  setWord(TRAIL_TOP, mark);
}

/** Makes this the newest choice point. */
// @inline
export function setChoice(choice: i32): void {
  const heap = word(choice + CHOICE_HEAP);
  const floor = word(TRAIL_FLOOR);
  setWord(CHOICE, choice);
  setWord(BOUNDARY, heap > floor ? heap : floor);
}

/** Has every variable that there is now trailed, whatever the choice points. */
export function raiseTrailFloor(floor: i32): void {
  if (floor > word(TRAIL_FLOOR)) setWord(TRAIL_FLOOR, floor);
  setChoice(word(CHOICE));
}

/** Keeps all that is on the heap now from being freed by backtracking. */
export function freezeHeap(): void {
  setWord(FROZEN, word(HEAP_TOP));
  raiseTrailFloor(word(HEAP_TOP));
}

export function pushHostChange(handle: i32): void {
  pushTrail(handle);
}

/** For emitted code, whose functions all give a word. */
export function trailVariable(variable: i32): i32 {
  trailBinding(variable);
  return variable;
}
