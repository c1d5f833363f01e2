/**
 * The limit on depth. Under it each call pushes a frame that holds its level, and the term
 * `'$depth'(Allowed, Deepest)`. So exits, backtracking and balls need to restore nothing.
 */
import {
  FRAME,
  FUEL,
  GRANTED,
  LIMITS_DEPTH,
  MODE,
  MONITORED,
  OVERDRAWN,
  RETURN,
} from '../memory/registers.ts';
import type { bool, i32 } from '../primitives.ts';
import { double, setDouble, setWord, toDouble, word } from '../primitives.ts';
import { argument, small, ZERO } from '../terms/cells.ts';
import { parentOf, popFrame, pushStopped } from './control.ts';
import { DEPTH_STUB, RESTORE_STUB } from './instructions.ts';
import { FRAME_RETURN, STOPPED_REGISTERS, STOPPED_RESUME } from './layout.ts';

const GAUGE: i32 = STOPPED_REGISTERS;
const LEVEL: i32 = STOPPED_REGISTERS + 4;

// @inline
function isLevel(frame: i32, next: i32): bool {
  return next === RESTORE_STUB && word(frame + STOPPED_RESUME) === DEPTH_STUB;
}

function pushLevel(gauge: i32, level: i32): void {
  const registers = pushStopped(8, RESTORE_STUB, DEPTH_STUB);
  setWord(registers, gauge);
  setWord(registers + 4, level);
}

function addFuel(calls: i32): void {
  setDouble(GRANTED, double(GRANTED) + toDouble(calls));
  setWord(FUEL, word(FUEL) + calls);
}

/** Switches the counting on or off, and gives what it was. */
export function setCounting(isOn: bool): bool {
  const wasOn = (word(MODE) & LIMITS_DEPTH) !== 0;
  setWord(MODE, isOn ? word(MODE) | LIMITS_DEPTH : word(MODE) & ~LIMITS_DEPTH);
  // Without fuel every call takes the slow way, where it is counted.
  if (isOn && word(FUEL) > 0) addFuel(word(FUEL) < -OVERDRAWN ? OVERDRAWN : -word(FUEL));
  else if (!isOn && wasOn && (word(MODE) & MONITORED) === 0) addFuel(-OVERDRAWN);
  return wasOn;
}

export function beginCounting(gauge: i32): void {
  pushLevel(gauge, ZERO);
  setCounting(true);
}

/** Counts a call, and says whether it may be made. A leaf calls nothing, and so needs no frame. */
export function admitCall(isLeaf: bool): bool {
  let frame = word(FRAME);
  for (let next = word(RETURN); !isLevel(frame, next); frame = parentOf(frame)) {
    next = word(frame + FRAME_RETURN);
    // A ball has left the limited goal.
    if (next === 0) return setCounting(false);
  }
  const gauge = word(frame + GAUGE);
  const level = word(frame + LEVEL) + 8;
  if (level > argument(gauge, 2)) setWord(gauge + 7, level);
  if (level > argument(gauge, 1)) return false;
  if (isLeaf) return true;
  // A last call takes the place of its caller.
  if (frame === word(FRAME) && level > small(1)) popFrame(frame);
  pushLevel(gauge, level);
  return true;
}
