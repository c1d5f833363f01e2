/**
 * The byte code. An instruction is a word, and its operands follow it.
 *
 * An *operand* is a constant cell, or names a register or a slot of the frame. A *site* is three
 * words that end an instruction which the code can stop after: the registers that are in use, the
 * slots that are, and the start of the code. *Moves* are a count of bytes, then pairs of a register's
 * address and an operand.
 */
import { STUBS } from '../memory/registers.ts';
import { setWord } from '../primitives.ts';
import type { i32 } from '../primitives.ts';

/** Operand, constant. */
export const GET_CONSTANT: i32 = 0;
/** Operand, head, tail. */
export const GET_LIST: i32 = 1;
/** The same, where both are new variables in registers, given by their addresses. */
export const GET_LIST_NEW: i32 = 2;
/** Operand, bytes of arguments, functor, arguments. */
export const GET_STRUCTURE: i32 = 3;
/** Two operands. */
export const UNIFY: i32 = 4;
/** Target, operand. */
export const MOVE: i32 = 5;
/** Target, tag, bytes, cells: constants, operands, and pointers that count from the first. */
export const BUILD: i32 = 6;
/** Bytes that the code up to the next call may add to the heap. */
export const RESERVE: i32 = 7;
/** Bytes of the frame, then moves of registers to its slots. */
export const ALLOCATE: i32 = 8;
/** Moves, link, the last two words of a site. */
export const CALL: i32 = 9;
/** Moves, link. */
export const EXECUTE: i32 = 10;
export const LEAVE_AND_EXECUTE: i32 = 11;
export const PROCEED: i32 = 12;
export const LEAVE_AND_PROCEED: i32 = 13;
/** Target. It gets the clause's cut barrier. */
export const GET_BARRIER: i32 = 14;
/** Site. */
export const NECK_CUT: i32 = 15;
/** Operand, bytes of choice points to keep above the barrier, site. */
export const CUT: i32 = 16;
/** Operand. */
export const SOFT_CUT: i32 = 17;
/** Target for the barrier, address of a `TRUST`. */
export const TRY: i32 = 18;
/** Follows the last two words of a site. */
export const TRUST: i32 = 19;
/** Address. */
export const JUMP: i32 = 20;
export const FAIL: i32 = 21;
/** Site. It runs the goals that bindings have woken. */
export const WAKE: i32 = 22;
// Tests end in the address to go on at if they do not hold.
/** Built-in, operand, address. */
export const TEST_TYPE: i32 = 23;
/** Operand, address. */
export const TEST_VARIABLE: i32 = 24;
export const TEST_BOUND: i32 = 25;
/** The orders that pass, two operands, address. */
export const TEST_ORDER: i32 = 26;
export const TEST_IDENTITY: i32 = 27;
/** The orders that pass, two operands, the goal's functor, address. */
export const TEST_VALUES: i32 = 28;
// Target, two operands, the goal's functor, and the function's.
export const ADD: i32 = 29;
export const SUBTRACT: i32 = 30;
export const APPLY: i32 = 31;
/** Built-in, link, three operands, site. */
export const BUILT_IN: i32 = 32;
/** In a `=>` rule, makes the cut remove the choice point for "no rule matches" too. */
export const LOWER_BARRIER: i32 = 33;
/** For a structure of mostly void arguments. Operand, its bytes, functor, then moves to their offsets. */
export const GET_SPARSE: i32 = 34;
/** Operand, a constant, a functor or else 0 for a list, address: skips a branch whose first unification must fail. */
export const TEST_KEY: i32 = 35;
// The rest occur in stubs only.
export const RECALL: i32 = 36;
export const RETRY_SELECTED: i32 = 37;
/** What to do: see `steps.ts`. */
export const STEP: i32 = 38;
/** Why. */
export const EXIT: i32 = 39;

/** Above these bits, an instruction may hold the slot in the table of emitted code for it. */
export const OPERATION_BITS: i32 = 255;
export const ENTRY_SHIFT: i32 = 8;

// The bits of an order.
export const IS_LESS: i32 = 1;
export const IS_EQUAL: i32 = 2;
export const IS_GREATER: i32 = 4;
export const IS_UNORDERED: i32 = 8;

// An operand that is no constant holds an address or offset, above these bits.
/** The variable occurs for the first time, so the operand is written. */
export const IS_NEW: i32 = 4;
export const IS_SLOT: i32 = 8;

// @inline
export function placeOf(operand: i32, frame: i32): i32 {
  return (operand >> 4) + (frame & ((operand << 28) >> 31));
}

// The start of a clause's code.
export const CODE_SIZE: i32 = 0;
export const CODE_MARK: i32 = 4;
/** 0 once the code has been discarded. */
export const CODE_CLAUSE: i32 = 8;
/** 0 if the clause has no frame. */
export const CODE_FRAME_SIZE: i32 = 12;
/** The code in which every goal is a call, for the debugger. */
export const CODE_TRACED: i32 = 16;
/** Which variables of the head have slots, a bit for each in order, above the first of those slots. */
export const CODE_HEAD_SLOTS: i32 = 20;
export const FIRST_SLOT_BITS: i32 = 5;
export const CODE_HEADER: i32 = 24;
/** Where the last two words of a site are, from the address after it. */
export const SITE_SLOTS: i32 = -8;
export const SITE_CODE: i32 = -4;
/** For a call, its link comes before them. */
export const SITE_LINK: i32 = -12;

// Why the kernel returns to the host.
export const WANTS_CALL: i32 = 0;
export const WANTS_POLL: i32 = 1;
export const WANTS_RETURN: i32 = 2;
export const WANTS_RETRY: i32 = 3;
export const WANTS_CUT: i32 = 4;
export const WANTS_LOWERING: i32 = 5;
export const NO_RULE_MATCHES: i32 = 6;
export const FOUND_CYCLE: i32 = 7;
/** A built-in has declined. */
export const WANTS_BODY: i32 = 8;
/** A search for the host has a candidate in `SUBJECT`. */
export const FOUND_CLAUSE: i32 = 9;

// Code that belongs to no clause. Each stub is two words, after two zeros in place of a site.
export const FAIL_STUB: i32 = STUBS + 8;
export const PROCEED_STUB: i32 = FAIL_STUB + 16;
/** Calls the link in `SITE`. */
export const RECALL_STUB: i32 = FAIL_STUB + 32;
export const RETRY_SELECTED_STUB: i32 = FAIL_STUB + 48;
/** Returns to code that was stopped, with its registers. */
export const RESTORE_STUB: i32 = FAIL_STUB + 64;
/** Returns to a frame of the host. */
export const HOST_RETURN_STUB: i32 = FAIL_STUB + 80;
/** Runs the predicate in `SUBJECT`, past its wrapper. */
export const ENTER_STUB: i32 = FAIL_STUB + 96;
/** Runs the clause in `SUBJECT`. */
export const CLAUSE_STUB: i32 = FAIL_STUB + 112;
/** The alternative of a search that calls, reads or retracts the clauses that it finds, or shows them to the host. */
export const RETRY_CALL_STUB: i32 = FAIL_STUB + 128;
export const RETRY_READ_STUB: i32 = FAIL_STUB + 144;
export const RETRY_RETRACT_STUB: i32 = FAIL_STUB + 160;
export const RETRY_FIND_STUB: i32 = FAIL_STUB + 176;
export const NO_RULE_STUB: i32 = FAIL_STUB + 192;
/** The alternative of a choice point that a soft cut has disabled. */
export const DISABLED_STUB: i32 = FAIL_STUB + 208;
/** Starts the search of the store in `SUBJECT` whose clauses go to the host. */
export const FIND_STUB: i32 = FAIL_STUB + 224;
/** Goes on with the rest of a conjunction that was called as a term. */
export const BODY_STUB: i32 = FAIL_STUB + 240;
/** Marks a frame that holds the level of a call. */
export const DEPTH_STUB: i32 = FAIL_STUB + 256;
/** Where a goal that is to succeed exactly once exits, and where it fails. */
export const PROMISE_EXIT_STUB: i32 = FAIL_STUB + 272;
export const PROMISE_FAILURE_STUB: i32 = FAIL_STUB + 288;
/** Adds an answer to a table. */
export const COLLECT_STUB: i32 = FAIL_STUB + 304;
/** The alternatives that give the next answer of a complete table, and of an incomplete one. */
export const RETRY_ANSWER_STUB: i32 = FAIL_STUB + 320;
export const RETRY_FEED_STUB: i32 = FAIL_STUB + 336;
/** Where the goal of reset/3 exits. */
export const RESET_STUB: i32 = FAIL_STUB + 352;
/** Goes on with the rest of a continuation. */
export const CONTINUE_STUB: i32 = FAIL_STUB + 368;
/** Adds an answer to a table, once a lattice has joined it to the old one. */
export const JOINED_STUB: i32 = FAIL_STUB + 384;
const EXIT_STUBS: i32 = FAIL_STUB + 400;
export const HOST_RETRY_STUB: i32 = EXIT_STUBS + WANTS_RETRY * 16;

// @inline
export function exitStub(reason: i32): i32 {
  return EXIT_STUBS + (reason << 4);
}

export function writeStubs(): void {
  setWord(FAIL_STUB, FAIL);
  setWord(PROCEED_STUB, PROCEED);
  setWord(RECALL_STUB, RECALL);
  setWord(RETRY_SELECTED_STUB, RETRY_SELECTED);
  for (let stub = RESTORE_STUB; stub < EXIT_STUBS; stub += 16) setWord(stub, STEP);
  setWord(DEPTH_STUB, PROCEED);
  for (let reason = WANTS_CALL; reason <= FOUND_CLAUSE; reason++) {
    setWord(exitStub(reason), EXIT);
    setWord(exitStub(reason) + 4, reason);
  }
}
