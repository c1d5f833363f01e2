/** The fields of choice points and frames. */
import type { i32 } from '../primitives.ts';

export const CHOICE_ALTERNATIVE: i32 = 0;
export const CHOICE_FRAME: i32 = 4;
export const CHOICE_RETURN: i32 = 8;
export const CHOICE_HEAP: i32 = 12;
export const CHOICE_TRAIL: i32 = 16;
/** The frames from here up are kept. Its saved arguments start here. */
export const CHOICE_TOP: i32 = 20;
/** In bytes. */
export const CHOICE_SAVED: i32 = 24;
/** A selector or a bucket; for any other choice point, 0 or one of the roles below. */
export const CHOICE_SOURCE: i32 = 28;
/** The clauses of the selector that are left, or the next in the bucket; for catch/3, whether it wants a backtrace. */
export const CHOICE_NEXT: i32 = 32;
/** For a clean-up, what `WATCHED` was before it. */
export const CHOICE_OUTER_WATCHED: i32 = 36;
export const CHOICE_GENERATION: i32 = 40;
export const CHOICE_SIZE: i32 = 48;

/** The choice point receives balls. */
export const ACTIVE_HANDLER: i32 = 1;
/** Its goal has exited, and backtracking will make it active again. */
export const SUSPENDED_HANDLER: i32 = 2;
/** It belongs to setup_call_cleanup/3, whose clean-up the host runs if it is cut or a ball passes. */
export const CLEAN_UP: i32 = 3;
/** Signals wait for as long as it is there. */
export const BLOCKS_SIGNALS: i32 = 4;

// Among the variables in the heads of catch/3, and of the clause that runs a goal with a clean-up.
export const CATCHER_VARIABLE: i32 = 1;
export const RECOVERY_VARIABLE: i32 = 2;
export const CLEAN_UP_VARIABLE: i32 = 0;

/** The distance to the caller's frame, as a small integer, so that the stack can move. */
export const FRAME_PARENT: i32 = 0;
export const FRAME_RETURN: i32 = 4;
export const FRAME_SLOTS: i32 = 8;
/** A site has a bit for each of this many slots. Later ones always hold a term. */
export const MASKED_SLOTS: i32 = 30;
export const UNMASKED_SLOTS: i32 = FRAME_SLOTS + (MASKED_SLOTS << 2);

// A frame that belongs to no clause holds the registers of stopped code, or a handle of the host.
/** In bytes. */
export const STOPPED_SAVED: i32 = 8;
export const STOPPED_RESUME: i32 = 12;
export const STOPPED_SITE: i32 = 16;
export const STOPPED_BARRIER: i32 = 20;
export const STOPPED_REGISTERS: i32 = 24;
// The frame of reset/3 is such a frame.
export const RESET_BALL: i32 = STOPPED_REGISTERS;
export const RESET_CONTINUATION: i32 = STOPPED_REGISTERS + 4;

// The place of a captured frame is the site in its clause, or an address with one of these tags.
/** Where stopped code goes on. */
export const STOPPED_PLACE: i32 = 1;
/** The link of a call that was about to be made. */
export const CALL_PLACE: i32 = 2;
/** With no address. Its handle stands in for a cut barrier. */
export const BARRIER_PLACE: i32 = 3;

// Why a frame is not captured as it is.
/** It belongs to a built-in such as findall/3. */
export const OPAQUE_PLACE: i32 = 0;
/** It belongs to a catch/3 whose goal is running. */
export const CATCH_PLACE: i32 = 4;
/** The frames of this run have ended. */
export const NO_DELIMITER: i32 = 8;

// An entry of the trail is the address of a variable, or has one of these tags.
/** The address of a cell, above the value that it had. */
export const ASSIGNMENT: i32 = 1;
/** The offset of a suspended handler. */
export const SUSPENSION: i32 = 2;
/** A handle on a change that the host undoes. */
export const HOST_CHANGE: i32 = 3;
