/** The records of tabling. The host reads and writes some of their fields. */
import type { i32 } from '../primitives.ts';

// A pool has one copy of each compound that its rows hold.
export const POOL_HOLDERS: i32 = 0;
/** The newest chunk of its compounds. */
export const POOL_CHUNK: i32 = 4;
export const POOL_TOP: i32 = 8;
export const POOL_END: i32 = 12;
export const POOL_SLOTS: i32 = 16;
export const POOL_SLOT_COUNT: i32 = 20;
export const POOL_COUNT: i32 = 24;
export const POOL_BYTES: i32 = 28;
/** The first of the awaited tables that have gained an answer, or 0. */
export const POOL_GROWN: i32 = 32;
/** Whether the running derivation assumes something, so that the host must add its answers. */
export const POOL_IS_ASSUMING: i32 = 36;
export const POOL_SIZE: i32 = 40;

// Rows are the goals of a predicate, or the answers of a table. Each is a note, then its cells.
export const ROWS_MARK: i32 = 0;
export const ROWS_POOL: i32 = 4;
/** The bytes of a row's cells, and of those among them by which it is found. */
export const ROWS_WIDTH: i32 = 8;
export const ROWS_KEY: i32 = 12;
export const ROWS_START: i32 = 16;
export const ROWS_COUNT: i32 = 20;
export const ROWS_CAPACITY: i32 = 24;
export const ROWS_SLOTS: i32 = 28;
export const ROWS_SLOT_COUNT: i32 = 32;
/** For goals: 0, or a block with a word for each argument, which says whether it has a mode. */
export const ROWS_MODED: i32 = 36;
// The rest is for answers.
export const ROWS_RULE: i32 = 40;
/** `UNAWAITED`, `AWAITED`, or else what follows it among the tables that have grown. */
export const ROWS_NEXT_GROWN: i32 = 44;
/** The table's place on the host's stack of incomplete ones. */
export const ROWS_POSITION: i32 = 48;
/** How many answers the consumer that is being fed has had. */
export const ROWS_FED: i32 = 52;
/** The latest generation in which a dynamic predicate that it read had changed: 8 bytes. */
export const ROWS_NEWEST: i32 = 56;
export const ROWS_SIZE: i32 = 64;

// A suspended goal.
export const STATE_SIZE: i32 = 0;
export const STATE_HAS_ATTRIBUTES: i32 = 4;
/** The answers that it adds to. */
export const STATE_TARGET: i32 = 8;
export const STATE_CELLS: i32 = 12;

export const AWAITED: i32 = 0;
export const UNAWAITED: i32 = 4;
export const LAST_GROWN: i32 = 8;

// Which of two answers with one key is kept. A larger rule is the link of the predicate that joins them.
export const KEEP_FIRST: i32 = 0;
export const KEEP_LEAST: i32 = 1;
export const KEEP_GREATEST: i32 = 2;
export const ASK_HOST: i32 = 3;

// The note of an answer. That of a goal is the answers that any call may use, or 0.
export const HOLDS: i32 = 0;
export const IS_DEAD: i32 = 4;
export const IS_CONDITIONAL: i32 = 8;

// In place of the number of a row.
export const NO_ROW: i32 = -1;
/** A term is cyclic, or has attributes. */
export const UNFIT: i32 = -2;
