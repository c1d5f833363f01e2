import type { bool, i32 } from '../primitives.ts';
import { unifyResult } from '../terms/unify.ts';
import { FAILED, SUCCEEDED } from './ids.ts';

// @inline
export function outcome(holds: bool): i32 {
  return holds ? SUCCEEDED : FAILED;
}

/** Ends a built-in by unifying an argument with its result. */
// @inline
export function answer(term: i32, result: i32): i32 {
  return outcome(unifyResult(term, result));
}
