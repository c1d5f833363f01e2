/** Asks the host about atomic arguments, which spares a return to the driver. */
import { takeShortcut } from '../host.ts';
import { SITE } from '../memory/registers.ts';
import { word } from '../primitives.ts';
import type { i32 } from '../primitives.ts';
import { isImmediate, isVariable } from '../terms/cells.ts';
import { DECLINED, FAILED, SUCCEEDED } from './ids.ts';
import { answer } from './outcomes.ts';

/** At most one argument is unbound, and the host's result is its value. */
export function shortcut(a: i32, b: i32): i32 {
  const output = isVariable(a) ? a : b;
  if (!isImmediate(output === a ? b : a) || !(isVariable(output) || isImmediate(output)))
    return DECLINED;
  return conclude(takeShortcut(word(SITE), a, b), output);
}

export function shortcutOfThree(a: i32, b: i32, output: i32): i32 {
  if (!isImmediate(a) || !isImmediate(b) || !isVariable(output)) return DECLINED;
  return conclude(takeShortcut(word(SITE), a, b), output);
}

// @inline
function conclude(result: i32, output: i32): i32 {
  if (result === FAILED || result === SUCCEEDED || result === DECLINED) return result;
  return answer(output, result);
}
