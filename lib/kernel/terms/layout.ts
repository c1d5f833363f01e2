/** The fields of what lies beside terms: the table of functors, global variables, and spellings. */
import type { i32 } from '../primitives.ts';
import { HANDLE_TAG } from './cells.ts';

export const FUNCTOR_NAME: i32 = 0;
export const FUNCTOR_ARITY: i32 = 4;
/** The first of its links, one for each module that calls it. */
export const FUNCTOR_LINKS: i32 = 12;

export const GLOBAL_NAME: i32 = 4;
export const GLOBAL_VALUE: i32 = 8;
export const GLOBAL_LASTING: i32 = 12;
/** Whether b_setval/2 has been used on it. */
export const GLOBAL_IS_ASSIGNED: i32 = 16;
export const GLOBAL_BRANCHES: i32 = 20;
/** In place of a value. Neither is the cell of a term. */
export const UNSET: i32 = HANDLE_TAG | (1 << 31);
/** The host has the value now. */
export const GIVEN_BACK: i32 = UNSET | 32;

/** In bytes. */
export const LONGEST_SPELLING: i32 = 128;
/** Ends the spelling of a text that goes on. It is above any other word of a spelling. */
export const CUT_SHORT: i32 = 0x7fffff00;
