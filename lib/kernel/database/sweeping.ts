/**
 * Frees the parts of the database that were retired, unless a machine still uses them. The host calls
 * `markInUse` for each machine, then `sweep`, and then `markInUse` again to take the marks away.
 */
import { releaseClause } from '../host.ts';
import { parentOf } from '../machine/control.ts';
import {
  CODE_MARK,
  CODE_SIZE,
  RESTORE_STUB,
  RETRY_ANSWER_STUB,
  RETRY_CALL_STUB,
  RETRY_FIND_STUB,
  RETRY_SELECTED_STUB,
  SITE_CODE,
} from '../machine/instructions.ts';
import {
  CHOICE_ALTERNATIVE,
  CHOICE_FRAME,
  CHOICE_NEXT,
  CHOICE_RETURN,
  CHOICE_SIZE,
  CHOICE_SOURCE,
  CHOICE_TOP,
  FRAME_RETURN,
  STOPPED_RESUME,
} from '../machine/layout.ts';
import { free } from '../memory/allocator.ts';
import {
  CHOICE,
  CONTROL_BASE,
  FRAME,
  MACHINE,
  RETIRED_BYTES,
  RETURN,
} from '../memory/registers.ts';
import { entry, RETIRED, sizeOf, truncate } from '../memory/vector.ts';
import { countOnes, setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { ROWS_MARK } from '../tabling/layout.ts';
import { freeRows } from '../tabling/rows.ts';
import { addTo } from './chains.ts';
import {
  discardCode,
  retire,
  RETIRED_CLAUSE,
  RETIRED_NODE,
  RETIRED_ROWS,
  RETIRED_SELECTOR,
} from './clauses.ts';
import {
  CLAUSE_FLAGS,
  CLAUSE_HOLDERS,
  CLAUSE_OBJECT,
  CLAUSE_SIZE,
  IS_RETIRED,
  NODE_CLAUSE,
  NODE_NEXT,
  NODE_SIZE,
  SELECTOR_ALL,
  SELECTOR_MARK,
  SELECTOR_SIZE,
} from './layout.ts';
import { placeOfClause } from './selectors.ts';

/** The lowest bit of a node's clause, or of the mark of a selector, of rows or of code. Higher bits pin code. */
const IN_USE: i32 = 1;

// @inline
function setMark(address: i32, mark: i32): void {
  setWord(address, (word(address) & ~IN_USE) | mark);
}

function markCode(site: i32, mark: i32): void {
  if (word(site + SITE_CODE) !== 0) setMark(site + word(site + SITE_CODE) + CODE_MARK, mark);
}

/** An older choice point has the frames from `older` up. */
function markFrames(innermost: i32, innermostReturn: i32, older: i32, mark: i32): void {
  let frame = innermost;
  for (let next = innermostReturn; next !== 0; frame = parentOf(frame)) {
    markCode(next === RESTORE_STUB ? word(frame + STOPPED_RESUME) : next, mark);
    if (frame >= older) return;
    next = word(frame + FRAME_RETURN);
  }
}

/** `machine` is where its registers are. */
export function markInUse(machine: i32, isUsed: bool): void {
  const at = machine - MACHINE;
  const mark = isUsed ? IN_USE : 0;
  markFrames(word(at + FRAME), word(at + RETURN), word(word(at + CHOICE) + CHOICE_TOP), mark);
  for (let choice = word(at + CHOICE); choice > word(at + CONTROL_BASE); choice -= CHOICE_SIZE) {
    const alternative = word(choice + CHOICE_ALTERNATIVE);
    markFrames(
      word(choice + CHOICE_FRAME),
      word(choice + CHOICE_RETURN),
      word(choice - CHOICE_SIZE + CHOICE_TOP),
      mark,
    );
    if (alternative === RETRY_SELECTED_STUB)
      setMark(word(choice + CHOICE_SOURCE) + SELECTOR_MARK, mark);
    if (alternative === RETRY_ANSWER_STUB) setMark(word(choice + CHOICE_SOURCE) + ROWS_MARK, mark);
    if (alternative < RETRY_CALL_STUB || alternative > RETRY_FIND_STUB) continue;
    for (
      let node = word(choice + CHOICE_NEXT);
      node !== 0 && (word(node + NODE_CLAUSE) & IN_USE) !== mark;
      node = word(node + NODE_NEXT)
    )
      setMark(node + NODE_CLAUSE, mark);
  }
}

/** For a clause that no store holds. */
export function retireClause(clause: i32): void {
  if ((word(clause + CLAUSE_FLAGS) & IS_RETIRED) === 0)
    retire(clause, RETIRED_CLAUSE, word(clause + CLAUSE_SIZE));
  setWord(clause + CLAUSE_FLAGS, word(clause + CLAUSE_FLAGS) | IS_RETIRED);
}

function letGo(clause: i32): void {
  addTo(clause + CLAUSE_HOLDERS, -1);
  if (word(clause + CLAUSE_HOLDERS) === 0) retireClause(clause);
}

function freeClause(clause: i32): void {
  setWord(clause + CLAUSE_FLAGS, word(clause + CLAUSE_FLAGS) & ~IS_RETIRED);
  if (word(clause + CLAUSE_HOLDERS) > 0) return;
  if (word(clause + CLAUSE_OBJECT) !== 0) releaseClause(clause);
  discardCode(clause);
  free(clause, word(clause + CLAUSE_SIZE));
}

function freeUnlessUsed(block: i32, kind: i32): bool {
  if (kind === RETIRED_CLAUSE) freeClause(block);
  else if (kind === RETIRED_NODE) {
    if ((word(block + NODE_CLAUSE) & IN_USE) !== 0) return false;
    letGo(word(block + NODE_CLAUSE));
    free(block, NODE_SIZE);
  } else if (kind === RETIRED_SELECTOR) {
    if (word(block + SELECTOR_MARK) !== 0) return false;
    for (let i = countOnes(word(block + SELECTOR_ALL)) - 1; i >= 0; i--)
      letGo(word(placeOfClause(block, i)));
    free(block, word(block + SELECTOR_SIZE));
  } else if (kind === RETIRED_ROWS) {
    if (word(block + ROWS_MARK) !== 0) return false;
    freeRows(block);
  } else {
    if (word(block + CODE_MARK) !== 0) return false;
    free(block, word(block + CODE_SIZE));
  }
  return true;
}

export function sweep(): void {
  let kept: i32 = 0;
  for (let at: i32 = 0; at < sizeOf(RETIRED); at += 4) {
    const retired = word(entry(RETIRED, at));
    if (freeUnlessUsed(retired & ~7, retired & 7)) continue;
    setWord(entry(RETIRED, kept), retired);
    kept += 4;
  }
  truncate(RETIRED, kept);
  setWord(RETIRED_BYTES, 0);
}
