/** The atoms and functors that have fixed cells. `lib/engine/core/known-names.ts` spells them. */
import type { i32 } from '../primitives.ts';

export const NIL: i32 = (0 << 5) | 7;
export const DICT: i32 = (1 << 5) | 7;
export const TRUE: i32 = (2 << 5) | 7;
export const FAIL: i32 = (3 << 5) | 7;
export const FALSE: i32 = (4 << 5) | 7;
export const CUT: i32 = (5 << 5) | 7;
export const LESS_SIGN: i32 = (6 << 5) | 7;
export const EQUALS_SIGN: i32 = (7 << 5) | 7;
export const GREATER_SIGN: i32 = (8 << 5) | 7;
export const SYSTEM: i32 = (9 << 5) | 7;
export const BEFORE_SIGN: i32 = (10 << 5) | 7;
export const NOT_AFTER_SIGN: i32 = (11 << 5) | 7;
export const AFTER_SIGN: i32 = (12 << 5) | 7;
export const NOT_BEFORE_SIGN: i32 = (13 << 5) | 7;
export const EMPTY_BRACES: i32 = (14 << 5) | 7;
export const INFINITE: i32 = (15 << 5) | 7;
export const DOLLAR: i32 = (16 << 5) | 7;

// The boxes come first. Each holds 64 bits as three small integers.
export const FLOAT_BOX: i32 = (1 << 8) | (3 << 4) | 15;
export const INTEGER_BOX: i32 = (2 << 8) | (3 << 4) | 15;

// Stands before an attributed variable, which its attributes follow.
export const ATTRIBUTED: i32 = (3 << 8) | (2 << 4) | 15;

// Terms that the kernel makes or takes apart.
export const CONS: i32 = (4 << 8) | (2 << 4) | 15;
export const QUALIFIED: i32 = (5 << 8) | (2 << 4) | 15;
export const PAIR: i32 = (6 << 8) | (2 << 4) | 15;
export const ATTRIBUTE: i32 = (7 << 8) | (3 << 4) | 15;
export const GLOBAL: i32 = (8 << 8) | (6 << 4) | 15;
export const RULE: i32 = (9 << 8) | (2 << 4) | 15;
export const SINGLE_SIDED_RULE: i32 = (10 << 8) | (2 << 4) | 15;
export const NUMBERED: i32 = (11 << 8) | (1 << 4) | 15;
export const EQUATION: i32 = (12 << 8) | (2 << 4) | 15;
export const CALL: i32 = (13 << 8) | (1 << 4) | 15;
export const WAKE: i32 = (14 << 8) | (1 << 4) | 15;
export const UNIFY_HOOK: i32 = (15 << 8) | (2 << 4) | 15;
export const BARRIER_GOAL: i32 = (16 << 8) | (1 << 4) | 15;
export const CUT_GOAL: i32 = (17 << 8) | (1 << 4) | 15;
export const CLAUSE_PARTS: i32 = (18 << 8) | (3 << 4) | 15;
export const CONTROL: i32 = (19 << 8) | (3 << 4) | 15;
export const COUNT: i32 = (20 << 8) | (3 << 4) | 15;
export const BRACES: i32 = (21 << 8) | (1 << 4) | 15;
export const WITNESS: i32 = (22 << 8) | (1 << 4) | 15;
export const FRAME_TERM: i32 = (23 << 8) | (1 << 4) | 15;
export const CONTINUATION: i32 = (24 << 8) | (1 << 4) | 15;
export const RESET_GOAL: i32 = (25 << 8) | (3 << 4) | 15;
export const CATCH: i32 = (26 << 8) | (3 << 4) | 15;
export const ONCE: i32 = (27 << 8) | (1 << 4) | 15;
export const IGNORE: i32 = (28 << 8) | (1 << 4) | 15;
export const FORALL: i32 = (29 << 8) | (2 << 4) | 15;
export const DICT_FUNCTION: i32 = (30 << 8) | (3 << 4) | 15;
export const EACH_ENTRY: i32 = (31 << 8) | (3 << 4) | 15;
export const ERROR: i32 = (32 << 8) | (2 << 4) | 15;
export const BROKEN_PROMISE: i32 = (33 << 8) | (3 << 4) | 15;
export const OPEN_LENGTH: i32 = (34 << 8) | (3 << 4) | 15;
export const EACH_ARGUMENT: i32 = (35 << 8) | (3 << 4) | 15;
export const DETERMINISTIC: i32 = (36 << 8) | (1 << 4) | 15;
export const CURRENT_FRAME: i32 = (37 << 8) | (1 << 4) | 15;
export const FRAME_ATTRIBUTE: i32 = (38 << 8) | (3 << 4) | 15;

// Control constructs, from `AND` to `NOT`.
export const AND: i32 = (39 << 8) | (2 << 4) | 15;
export const OR: i32 = (40 << 8) | (2 << 4) | 15;
export const BAR: i32 = (41 << 8) | (2 << 4) | 15;
export const IF: i32 = (42 << 8) | (2 << 4) | 15;
export const SOFT_IF: i32 = (43 << 8) | (2 << 4) | 15;
export const NOT: i32 = (44 << 8) | (1 << 4) | 15;

// The functions that the kernel evaluates, with `PAIR`. They come last.
export const ADD: i32 = (45 << 8) | (2 << 4) | 15;
export const MULTIPLY: i32 = (46 << 8) | (2 << 4) | 15;
export const DIVIDE: i32 = (47 << 8) | (2 << 4) | 15;
export const QUOTIENT: i32 = (48 << 8) | (2 << 4) | 15;
export const MODULO: i32 = (49 << 8) | (2 << 4) | 15;
export const REMAINDER: i32 = (50 << 8) | (2 << 4) | 15;
export const FLOORED_QUOTIENT: i32 = (51 << 8) | (2 << 4) | 15;
export const MINIMUM: i32 = (52 << 8) | (2 << 4) | 15;
export const MAXIMUM: i32 = (53 << 8) | (2 << 4) | 15;
export const POWER: i32 = (54 << 8) | (2 << 4) | 15;
export const FLOAT_POWER: i32 = (55 << 8) | (2 << 4) | 15;
export const SHIFT_LEFT: i32 = (56 << 8) | (2 << 4) | 15;
export const SHIFT_RIGHT: i32 = (57 << 8) | (2 << 4) | 15;
export const BIT_AND: i32 = (58 << 8) | (2 << 4) | 15;
export const BIT_OR: i32 = (59 << 8) | (2 << 4) | 15;
export const BIT_XOR: i32 = (60 << 8) | (2 << 4) | 15;
export const NEGATE: i32 = (61 << 8) | (1 << 4) | 15;
export const ABSOLUTE: i32 = (62 << 8) | (1 << 4) | 15;
export const SQUARE_ROOT: i32 = (63 << 8) | (1 << 4) | 15;
export const TO_FLOAT: i32 = (64 << 8) | (1 << 4) | 15;
export const ROUND: i32 = (65 << 8) | (1 << 4) | 15;
export const TO_INTEGER: i32 = (66 << 8) | (1 << 4) | 15;
export const SINE: i32 = (67 << 8) | (1 << 4) | 15;
export const COSINE: i32 = (68 << 8) | (1 << 4) | 15;
export const EXPONENTIAL: i32 = (69 << 8) | (1 << 4) | 15;
export const LOGARITHM: i32 = (70 << 8) | (1 << 4) | 15;
export const TRUNCATE: i32 = (71 << 8) | (1 << 4) | 15;
export const FLOOR: i32 = (72 << 8) | (1 << 4) | 15;
export const CEILING: i32 = (73 << 8) | (1 << 4) | 15;
export const LAST_KNOWN_FUNCTOR: i32 = CEILING;
