/** The kernel's variables lie at fixed addresses, where the host reads them too. */
import type { i32 } from '../primitives.ts';

// The running machine. One that is not running keeps a copy of these.
export const MACHINE: i32 = 1024;
export const HEAP_BASE: i32 = MACHINE + 0;
export const HEAP_TOP: i32 = MACHINE + 4;
/** Short of the true end by `HEAP_MARGIN`. */
export const HEAP_END: i32 = MACHINE + 8;
export const COLLECT_AT: i32 = MACHINE + 12;
/** `COLLECT_AT`, or 0 to stop the code at its next call or exit. */
export const ALARM: i32 = MACHINE + 16;
/** Variables below this are trailed when bound. */
export const BOUNDARY: i32 = MACHINE + 20;
/** The least that `BOUNDARY` may be: attributed and lasting variables lie below it. */
export const TRAIL_FLOOR: i32 = MACHINE + 24;
/** Backtracking frees nothing below this, since a lasting term is there. */
export const FROZEN: i32 = MACHINE + 28;
/** The lowest that backtracking has taken the heap since the host last looked. */
export const LOW_WATER: i32 = MACHINE + 32;
export const TRAIL_BASE: i32 = MACHINE + 36;
export const TRAIL_TOP: i32 = MACHINE + 40;
export const TRAIL_END: i32 = MACHINE + 44;
/** The place on the trail from which bindings may have goals to wake, or 0. */
export const WAKE_FROM: i32 = MACHINE + 48;
/** Choice points grow up from here, and frames down from `CONTROL_END`. */
export const CONTROL_BASE: i32 = MACHINE + 52;
export const CONTROL_END: i32 = MACHINE + 56;
export const CHOICE: i32 = MACHINE + 60;
export const FRAME: i32 = MACHINE + 64;
/** Where the code goes on after the current call, in `FRAME`. */
export const RETURN: i32 = MACHINE + 68;
/** The offset of the newest choice point whose cut the host must see. */
export const WATCHED: i32 = MACHINE + 72;
/** A lasting tree of the global variables that the machine has used. */
export const GLOBALS: i32 = MACHINE + 76;
/** The solutions that the open calls of findall/3 have found. */
export const BAG_BASE: i32 = MACHINE + 80;
export const BAG_SIZE: i32 = MACHINE + 84;
export const BAG_CAPACITY: i32 = MACHINE + 88;
/** The offset of the innermost bag, or -1. */
export const BAG_START: i32 = MACHINE + 92;
export const MODE: i32 = MACHINE + 96;
/** Where the ball is that is on its way to the newest catch/3, or 0. */
export const BALL: i32 = MACHINE + 100;
/** Calls left before the host has its next look. */
export const FUEL: i32 = MACHINE + 104;
/** The generation of the latest change to a dynamic predicate that was called: 8 bytes. */
export const NEWEST_READ: i32 = MACHINE + 112;
/** The lowest and highest offsets on the heap that setarg/3 has changed since the host last looked. */
export const CHANGED_FROM: i32 = MACHINE + 120;
export const CHANGED_TO: i32 = MACHINE + 124;
/** The inferences up to the latest grant of fuel, with that grant: 8 bytes. */
export const GRANTED: i32 = MACHINE + 128;
export const MACHINE_SIZE: i32 = 136;

// The values of `BALL`.
export const IN_HOST: i32 = 1;
export const IN_BAG: i32 = 2;

// The bits of `MODE`.
/** The host sees every call. */
export const MONITORED: i32 = 1;
export const IN_TRANSACTION: i32 = 2;
/** The host makes every change to the database. */
export const GUARDS_CHANGES: i32 = 4;
export const EVALUATES_TABLES: i32 = 8;
export const CHECKS_OCCURRENCE: i32 = 16;
/** The host does all arithmetic on floats, and all division and powers. */
export const HAS_FLOAT_MODES: i32 = 32;
/** The host has something to do at the next call or exit. */
export const WANTS_HOST: i32 = 64;
export const LIMITS_DEPTH: i32 = 128;
/** The host times the built-ins that can take long. */
export const SAMPLED: i32 = 256;
/** The machine may see other tables than the common ones, as in a thread or a transaction. */
export const HAS_OWN_TABLES: i32 = 1 << 12;
/** In these modes there is no fuel, and every goal of a clause is a call. */
export const SEES_CALLS: i32 = MONITORED | LIMITS_DEPTH;
/** What is left of the fuel in those modes when a poll is due. */
export const OVERDRAWN: i32 = -4096;

// The instance.
const INSTANCE: i32 = 1280;
/** Counts changes to the database, for the logical update view: 8 bytes. */
export const GENERATION: i32 = INSTANCE + 0;
/** Where a float is taken apart: 8 bytes. */
export const DOUBLE: i32 = INSTANCE + 8;
/** The newest choice point when the current predicate was called. */
export const CUT_TO: i32 = INSTANCE + 16;
/** The link of the current call. */
export const SITE: i32 = INSTANCE + 20;
/** What a stub or the host is to work on. During arithmetic, the place in the code, or 0 for a goal. */
export const SUBJECT: i32 = INSTANCE + 24;
/** How many functors have been added since the host last cleared this. */
export const NEW_FUNCTORS: i32 = INSTANCE + 28;
export const FUNCTOR_TABLE: i32 = INSTANCE + 32;
export const FUNCTOR_COUNT: i32 = INSTANCE + 36;
export const MEMORY_TOP: i32 = INSTANCE + 40;
export const MEMORY_IN_USE: i32 = INSTANCE + 44;
/** What the database has given up since the last sweep. */
export const RETIRED_BYTES: i32 = INSTANCE + 48;
/** The room that a built-in needs before it is called again. */
export const HEAP_WANTED: i32 = INSTANCE + 52;
/** Whether the latest copy has shared or cyclic parts. */
export const MET_SHARING: i32 = INSTANCE + 56;
/** In a transaction, the generation at which its snapshot was taken: 8 bytes. */
export const SNAPSHOT: i32 = INSTANCE + 120;

export const STUBS: i32 = 1408;
export const FREE_LISTS: i32 = 2048;
/** 256 words, each the offset at which a key was last found in a large dict. */
export const KEY_OFFSETS: i32 = 7168;

/** The argument registers, which also hold a clause's short-lived variables. */
export const ARGUMENTS: i32 = 8192;
export const MOST_ARGUMENTS: i32 = 1024;
/** Registers for parts of terms and expressions. No call or wake-up comes between their uses. */
export const TEMPORARIES: i32 = ARGUMENTS + 4 * (MOST_ARGUMENTS + 8);
/** The three arguments of a built-in that runs in the middle of a clause. */
export const OPERANDS: i32 = TEMPORARIES - 20;
/** Takes values that nothing reads. */
export const DISCARDED: i32 = (TEMPORARIES - 4) << 4;
export const REGISTERS_END: i32 = 16384;

/** The code may use this much of the heap between two looks at `ALARM`. */
export const HEAP_MARGIN: i32 = 2048;

// The kinds of block.
/** Any word in it may be the cell of an atom, a functor or a handle. */
export const SCANNED: i32 = 1;
export const OPAQUE: i32 = 2;

/** Above every address. */
export const HIGHEST: i32 = 0x7ffffff0;
