/** The built-ins that the kernel has. `lib/engine/core/kernel-builtins.ts` gives their names. */
import type { i32 } from '../primitives.ts';

// How a built-in ends.
export const FAILED: i32 = 0;
export const SUCCEEDED: i32 = 1;
/** It has done nothing. The predicate in TypeScript has the errors and the rare modes. */
export const DECLINED: i32 = 2;
/** It has done nothing, and needs the room in `HEAP_WANTED`. */
export const NEEDS_ROOM: i32 = 3;

/** The host has a longer list sorted in steps, so that limits and aborts reach it. */
export const SORTED_AT_ONCE: i32 = 1 << 16;

// Type tests.
export const VAR: i32 = 1;
export const NONVAR: i32 = 2;
export const ATOM: i32 = 3;
export const NUMBER: i32 = 4;
export const INTEGER: i32 = 5;
export const FLOAT: i32 = 6;
export const RATIONAL: i32 = 7;
export const ATOMIC: i32 = 8;
export const COMPOUND: i32 = 9;
export const CALLABLE: i32 = 10;
export const STRING: i32 = 11;
export const IS_LIST: i32 = 12;
export const GROUND: i32 = 13;
export const ATTVAR: i32 = 14;

// Comparisons of terms, then of values.
export const IDENTICAL: i32 = 15;
export const NOT_IDENTICAL: i32 = 16;
export const BEFORE: i32 = 17;
export const AFTER: i32 = 18;
export const NOT_AFTER: i32 = 19;
export const NOT_BEFORE: i32 = 20;
export const EQUAL: i32 = 21;
export const UNEQUAL: i32 = 22;
export const LESS: i32 = 23;
export const GREATER: i32 = 24;
export const AT_MOST: i32 = 25;
export const AT_LEAST: i32 = 26;

// These two have instructions of their own.
export const UNIFIES: i32 = 27;
export const IS: i32 = 28;

// Others that run in the middle of a clause.
export const SUCCEED: i32 = 29;
export const NEVER: i32 = 30;
export const NOT_UNIFIABLE: i32 = 31;
export const COMPARE: i32 = 32;
export const VARIANT: i32 = 33;
export const NOT_VARIANT: i32 = 34;
export const SAME_TERM: i32 = 35;
export const SUBSUMES: i32 = 36;
export const UNIFY_SOUNDLY: i32 = 37;
export const FUNCTOR: i32 = 38;
export const ARG: i32 = 39;
export const UNIV: i32 = 40;
export const NAME_ARITY: i32 = 41;
export const NAME_ARGUMENTS: i32 = 42;
export const SETARG: i32 = 43;
export const NB_SETARG: i32 = 44;
export const NB_LINKARG: i32 = 45;
export const COPY: i32 = 46;
export const COPY_PLAIN: i32 = 47;
export const DUPLICATE: i32 = 48;
export const TERM_VARIABLES: i32 = 49;
export const VARIABLES_BEFORE_TAIL: i32 = 50;
export const NUMBERVARS: i32 = 51;
export const NUMBERVARS_FROM_ZERO: i32 = 52;
export const LENGTH: i32 = 53;
export const SKIP_LIST: i32 = 54;
export const NONGROUND: i32 = 55;
export const COUNT_DEPTH: i32 = 56;
export const MEMBERCHK: i32 = 57;
export const SORT: i32 = 58;
export const MSORT: i32 = 59;
export const KEYSORT: i32 = 60;
export const SUCC: i32 = 61;
export const PLUS: i32 = 62;
export const IS_DICT: i32 = 63;
export const GET_DICT: i32 = 64;
export const DOT: i32 = 65;
export const GET_DICT_EX: i32 = 66;
export const DICT_TAG: i32 = 67;
export const PUT_ALL: i32 = 68;
export const DICT_CREATE: i32 = 69;
export const DICT_PAIRS: i32 = 70;
export const SELECT_FROM: i32 = 71;
export const OVERLAP: i32 = 72;
export const SELECT_DICT: i32 = 73;
export const B_SET_DICT: i32 = 74;
export const NB_SET_DICT: i32 = 75;
export const NB_LINK_DICT: i32 = 76;
export const UNIFIER: i32 = 77;
export const RENAME: i32 = 78;
export const DESCEND: i32 = 79;
export const GET_ATTR: i32 = 80;
export const PUT_ATTR: i32 = 81;
export const DEL_ATTR: i32 = 82;
export const GET_GLOBAL: i32 = 83;
export const CURRENT_GLOBAL: i32 = 84;
export const ACYCLIC: i32 = 85;
export const CYCLIC: i32 = 86;
export const ATTRIBUTED_VARIABLES: i32 = 87;
export const IS_DECIDED: i32 = 88;
export const B_SETVAL: i32 = 89;
export const NB_SETVAL: i32 = 90;
export const NB_LINKVAL: i32 = 91;
export const STRIP_MODULE: i32 = 92;
export const ASSERTZ: i32 = 93;
export const ASSERTA: i32 = 94;
export const GUARD: i32 = 95;
export const LEAVE_GUARD: i32 = 96;
export const BLOCK_SIGNALS: i32 = 97;
export const UNBLOCK_SIGNALS: i32 = 98;
export const WATCH: i32 = 99;
export const END_WATCH: i32 = 100;
export const HAS_ENDED: i32 = 101;
export const TAKE_BALL: i32 = 102;
export const OPEN_BAG: i32 = 103;
export const ADD_TO_BAG: i32 = 104;
export const CLOSE_BAG: i32 = 105;
// Each of these has a shortcut too, for what the kernel declines.
export const ATOM_CODES: i32 = 106;
export const ATOM_CHARS: i32 = 107;
export const STRING_CODES: i32 = 108;
export const STRING_CHARS: i32 = 109;
export const NAME: i32 = 110;
export const NUMBER_CODES: i32 = 111;
export const NUMBER_CHARS: i32 = 112;
export const ATOM_NUMBER: i32 = 113;
export const NUMBER_STRING: i32 = 114;
export const CHAR_CODE: i32 = 115;
/** A built-in of the host that has only its shortcut. */
export const SHORTCUT: i32 = 116;

// These are called as predicates are.
export const SORT_BY: i32 = 117;
export const WIDE_SHORTCUT: i32 = 118;
export const PUT_DICT: i32 = 119;
export const DEL_DICT: i32 = 120;
export const SWAP_VALUE: i32 = 121;
export const FREE_VARIABLES: i32 = 122;
export const IS_LAST: i32 = 123;
export const LIMIT_DEPTH: i32 = 124;
export const CALL_BODY: i32 = 125;
export const CALL_GOAL: i32 = 126;
export const THROW: i32 = 127;
export const PROMISE: i32 = 128;
export const CALL_AS_FROM: i32 = 129;
export const CALL_IN: i32 = 130;
export const BODY: i32 = 131;
export const RESET: i32 = 132;
export const SHIFT: i32 = 133;
export const CALL_CONTINUATION: i32 = 134;
export const PHRASE: i32 = 135;
export const BETWEEN: i32 = 136;
export const CLAUSE: i32 = 137;
export const RETRACT: i32 = 138;
export const RETRACTALL: i32 = 139;
