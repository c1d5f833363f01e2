/** The loop. It keeps the place in the code, the top of the heap and the frame in locals. */
import { runBuiltIn } from '../builtins/dispatch.ts';
import { FAILED, SUCCEEDED } from '../builtins/ids.ts';
import { hasType } from '../builtins/tests.ts';
import {
  CLAUSE_CODE,
  LINK_STORE,
  MASK_CODE,
  SELECTOR_HAS_MORE_TESTS,
  SELECTOR_SAVED,
  STORE_SELECTOR,
} from '../database/layout.ts';
import { codeOf, runClause, runSelected, selectedClause } from '../database/search.ts';
import { selectFurther, selectQuickly } from '../database/selectors.ts';
import {
  ALARM,
  CHOICE,
  CONTROL_BASE,
  CUT_TO,
  FRAME,
  FUEL,
  HEAP_TOP,
  MODE,
  OPERANDS,
  RETURN,
  SEES_CALLS,
  SITE,
  SUBJECT,
  WATCHED,
} from '../memory/registers.ts';
import { callEmitted, setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { apply, orderOfValues } from '../terms/arithmetic.ts';
import {
  areSmall,
  barrier,
  deref,
  isHandle,
  isImmediate,
  isList,
  isStructure,
  isVariable,
  LIST,
  offsetOfBarrier,
  small,
  STRUCTURE,
} from '../terms/cells.ts';
import { areIdentical, compare } from '../terms/compare.ts';
import { unifyCells, unifyConstant } from '../terms/unify.ts';
import {
  hasControlRoom,
  popChoice,
  popFrame,
  restoreArguments,
  undoChoice,
  writeChoice,
  writeFrame,
} from './control.ts';
import * as op from './instructions.ts';
import {
  DISABLED_STUB,
  exitStub,
  IS_EQUAL,
  IS_GREATER,
  IS_LESS,
  IS_NEW,
  placeOf,
  RETRY_SELECTED_STUB,
  WANTS_CUT,
} from './instructions.ts';
import {
  CHOICE_ALTERNATIVE,
  CHOICE_FRAME,
  CHOICE_NEXT,
  CHOICE_SIZE,
  CHOICE_SOURCE,
} from './layout.ts';
import { frameTop, growControl, reserveHeap } from './stacks.ts';
import { call, declineAt, interruptCall, interruptExit, step, stopAt, wakeAt } from './steps.ts';
import { bind, setChoice } from './trail.ts';

/** The words at the start of the memory are always 0. */
const NO_PLACE: i32 = 0;

// @inline
function read(operand: i32, frame: i32): i32 {
  return isImmediate(operand) ? operand : word(placeOf(operand, frame));
}

// @inline
function isNew(operand: i32): bool {
  return (operand & 7) === IS_NEW;
}

/** Fills a cell of a new term. It gets no bound variable, whose cell setarg/3 might change. */
// @inline
function writeCell(address: i32, operand: i32, frame: i32): void {
  if (isNew(operand)) {
    setWord(address, address);
    setWord(placeOf(operand, frame), address);
  } else setWord(address, deref(read(operand, frame)));
}

/** Matches a cell of a term that is there. */
// @inline
function matchCell(address: i32, operand: i32, frame: i32): bool {
  if (!isNew(operand)) return unifyCells(read(operand, frame), word(address));
  setWord(placeOf(operand, frame), word(address));
  return true;
}

/** For different cells. */
// @inline
function mayBeIdentical(a: i32, b: i32): bool {
  if (isStructure(a)) return isStructure(b) && word(a - STRUCTURE) === word(b - STRUCTURE);
  return isList(a) ? isList(b) : isHandle(a);
}

// @inline
function orderOfSmall(a: i32, b: i32): i32 {
  return a < b ? IS_LESS : a === b ? IS_EQUAL : IS_GREATER;
}

/** Stores an operand, which may make a variable. It gives the top of the heap. */
// @inline
function put(address: i32, operand: i32, frame: i32, heap: i32): i32 {
  if (!isNew(operand)) {
    setWord(address, read(operand, frame));
    return heap;
  }
  writeCell(heap, operand, frame);
  setWord(address, heap);
  return heap + 4;
}

/** The host makes a cut that removes a choice point which it watches. */
function cutWatched(choice: i32, resume: i32): i32 {
  setWord(SUBJECT, choice - word(CONTROL_BASE));
  stopAt(resume);
  return exitStub(WANTS_CUT);
}

function cutSoftly(offset: i32): void {
  const choice = word(CONTROL_BASE) + offset + CHOICE_SIZE;
  if (choice > word(CHOICE) || word(choice + CHOICE_FRAME) !== word(FRAME)) return;
  if (choice === word(CHOICE)) popChoice();
  else setWord(choice + CHOICE_ALTERNATIVE, DISABLED_STUB);
}

/** Runs from an address until the host is wanted, and says why. */
export function run(start: i32): i32 {
  let p = start;
  let heap = word(HEAP_TOP);
  let frame = word(FRAME);
  while (true) {
    // What to do if the instruction ends in `break`: call this link, go to `next`, or else fail.
    let link: i32 = 0;
    let next: i32 = 0;
    let instruction = word(p);
    if (instruction > op.OPERATION_BITS) {
      p = callEmitted(instruction >> op.ENTRY_SHIFT, heap, frame);
      heap = word(HEAP_TOP);
      frame = word(FRAME);
      instruction = word(p) & op.OPERATION_BITS;
    }
    switch (instruction) {
      case op.GET_CONSTANT:
        if (!unifyConstant(word(placeOf(word(p + 4), frame)), word(p + 8))) break;
        p += 12;
        continue;
      case op.GET_LIST_NEW:
      case op.GET_LIST: {
        const term = deref(word(placeOf(word(p + 4), frame)));
        if (isList(term)) {
          if (instruction === op.GET_LIST_NEW) {
            setWord(word(p + 8) >> 4, word(term - LIST));
            setWord(word(p + 12) >> 4, word(term + 2));
          } else if (
            !matchCell(term - LIST, word(p + 8), frame) ||
            !matchCell(term + 2, word(p + 12), frame)
          )
            break;
        } else if (isVariable(term)) {
          writeCell(heap, word(p + 8), frame);
          writeCell(heap + 4, word(p + 12), frame);
          bind(term, heap + LIST);
          heap += 8;
        } else break;
        p += 16;
        continue;
      }
      case op.GET_STRUCTURE: {
        const term = deref(word(placeOf(word(p + 4), frame)));
        const end = p + 16 + word(p + 8);
        if (isStructure(term)) {
          if (word(term - STRUCTURE) !== word(p + 12)) break;
          const distance = term + 3 - p - 16;
          for (p += 16; p < end && matchCell(p + distance, word(p), frame);) p += 4;
          if (p < end) break;
        } else if (isVariable(term)) {
          const made = heap + STRUCTURE;
          setWord(heap, word(p + 12));
          heap += 4;
          for (p += 16; p < end; p += 4) {
            writeCell(heap, word(p), frame);
            heap += 4;
          }
          // Last, so that a cycle passes through the variable, where the occurs check looks for it.
          bind(term, made);
        } else break;
        continue;
      }
      case op.GET_SPARSE: {
        const term = deref(word(placeOf(word(p + 4), frame)));
        const end = p + 20 + word(p + 16);
        if (isStructure(term)) {
          if (word(term - STRUCTURE) !== word(p + 12)) break;
          for (p += 20; p < end && matchCell(term + word(p), word(p + 4), frame);) p += 8;
          if (p < end) break;
        } else if (isVariable(term)) {
          const made = heap + STRUCTURE;
          const top = heap + word(p + 8);
          setWord(heap, word(p + 12));
          for (heap += 4; heap < top; heap += 4) setWord(heap, heap);
          for (p += 20; p < end; p += 8) writeCell(made + word(p), word(p + 4), frame);
          bind(term, made);
        } else break;
        continue;
      }
      case op.TEST_KEY: {
        const term = deref(word(placeOf(word(p + 4), frame)));
        const key = isStructure(term) ? word(term - STRUCTURE) : isList(term) ? 0 : term;
        p += key === word(p + 8) || isVariable(term) ? 16 : 12 + word(p + 12);
        continue;
      }
      case op.UNIFY:
        if (!unifyCells(read(word(p + 4), frame), read(word(p + 8), frame))) break;
        p += 12;
        continue;
      case op.MOVE:
        heap = put(placeOf(word(p + 4), frame), word(p + 8), frame, heap);
        p += 12;
        continue;
      case op.BUILD: {
        const first = heap;
        const target = placeOf(word(p + 4), frame);
        const term = first + word(p + 8);
        const end = p + 16 + word(p + 12);
        for (p += 16; p < end; p += 4) {
          const cell = word(p);
          if (isVariable(cell)) writeCell(heap, cell, frame);
          else setWord(heap, isImmediate(cell) ? cell : cell + first);
          heap += 4;
        }
        setWord(target, term);
        continue;
      }
      case op.RESERVE:
        setWord(HEAP_TOP, heap);
        heap += reserveHeap(word(p + 4));
        p += 8;
        continue;
      case op.ALLOCATE: {
        const top = frameTop(frame) - word(p + 4);
        if (!hasControlRoom(top)) {
          setWord(HEAP_TOP, heap);
          growControl(word(p + 4));
          frame = word(FRAME);
          continue;
        }
        writeFrame(top, frame);
        frame = top;
        const end = p + 12 + word(p + 8);
        for (p += 12; p < end; p += 8) setWord(frame + word(p), word(word(p + 4)));
        continue;
      }
      case op.CALL:
      case op.EXECUTE:
      case op.LEAVE_AND_EXECUTE: {
        const end = p + 8 + word(p + 4);
        for (p += 8; p < end; p += 8) heap = put(word(p), word(p + 4), frame, heap);
        link = word(p);
        if (instruction === op.CALL) setWord(RETURN, p + 12);
        else if (instruction === op.LEAVE_AND_EXECUTE) frame = popFrame(frame);
        break;
      }
      case op.RECALL:
        link = word(SITE);
        break;
      case op.LEAVE_AND_PROCEED:
      case op.PROCEED:
        if (instruction === op.LEAVE_AND_PROCEED) frame = popFrame(frame);
        if (heap <= word(ALARM)) {
          p = word(RETURN);
          continue;
        }
        setWord(HEAP_TOP, heap);
        next = interruptExit();
        break;
      case op.GET_BARRIER:
        setWord(placeOf(word(p + 4), frame), barrier(word(CUT_TO) - word(CONTROL_BASE)));
        p += 8;
        continue;
      case op.NECK_CUT:
      case op.CUT: {
        let choice = word(CUT_TO);
        if (instruction === op.CUT) {
          choice =
            word(CONTROL_BASE) +
            offsetOfBarrier(deref(word(placeOf(word(p + 4), frame)))) +
            word(p + 8);
          p += 8;
        }
        p += 16;
        if (choice >= word(CHOICE)) continue;
        if (choice - word(CONTROL_BASE) >= word(WATCHED)) {
          setChoice(choice);
          continue;
        }
        setWord(HEAP_TOP, heap);
        next = cutWatched(choice, p);
        break;
      }
      case op.SOFT_CUT:
        cutSoftly(offsetOfBarrier(word(placeOf(word(p + 4), frame))));
        p += 8;
        continue;
      case op.TRY: {
        const top = frameTop(frame);
        if (!hasControlRoom(top)) {
          setWord(HEAP_TOP, heap);
          growControl(0);
          frame = word(FRAME);
          continue;
        }
        const alternative = p + 8 + word(p + 8);
        setWord(placeOf(word(p + 4), frame), barrier(word(CHOICE) - word(CONTROL_BASE)));
        setWord(writeChoice(alternative, frame, alternative, heap, top, 0) + CHOICE_SOURCE, 0);
        p += 12;
        continue;
      }
      case op.TRUST:
        popChoice();
        p += 4;
        continue;
      case op.JUMP:
        p += 4 + word(p + 4);
        continue;
      case op.FAIL:
        break;
      case op.WAKE:
        p += 16;
        if (word(ALARM) !== 0) continue;
        setWord(HEAP_TOP, heap);
        next = wakeAt(p);
        break;
      case op.TEST_VARIABLE:
      case op.TEST_BOUND:
        p += 8;
        if (
          isVariable(deref(word(placeOf(word(p - 4), frame)))) ===
          (instruction === op.TEST_VARIABLE)
        )
          p += 4;
        else if (word(p) === 0) break;
        else p += word(p);
        continue;
      case op.TEST_TYPE:
        p += 12;
        if (hasType(word(p - 8), deref(word(placeOf(word(p - 4), frame))))) p += 4;
        else if (word(p) === 0) break;
        else p += word(p);
        continue;
      case op.TEST_ORDER:
      case op.TEST_IDENTITY:
      case op.TEST_VALUES: {
        const passing = word(p + 4);
        const a = deref(read(word(p + 8), frame));
        const b = deref(read(word(p + 12), frame));
        let order = IS_LESS;
        p += instruction === op.TEST_VALUES ? 20 : 16;
        if (areSmall(a, b)) order = orderOfSmall(a, b);
        else if (instruction === op.TEST_VALUES) {
          setWord(HEAP_TOP, heap);
          setWord(SUBJECT, p);
          order = orderOfValues(a, b, word(p - 4));
        } else if (a === b) order = IS_EQUAL;
        else if (instruction === op.TEST_ORDER) order = 1 << (compare(a, b) + 1);
        else if (mayBeIdentical(a, b) && areIdentical(a, b)) order = IS_EQUAL;
        if ((order & passing) !== 0) p += 4;
        else if (word(p) === 0) break;
        else p += word(p);
        continue;
      }
      case op.ADD:
      case op.SUBTRACT:
      case op.APPLY: {
        const a = deref(read(word(p + 8), frame));
        const b = deref(read(word(p + 12), frame));
        let value = instruction === op.ADD ? (a >> 3) + (b >> 3) : (a >> 3) - (b >> 3);
        if (instruction !== op.APPLY && areSmall(a, b) && (value << 3) >> 3 === value)
          value = small(value);
        else {
          setWord(HEAP_TOP, heap);
          setWord(SUBJECT, p);
          value = apply(word(p + 20), a, b, word(p + 16));
          heap = word(HEAP_TOP);
        }
        setWord(placeOf(word(p + 4), frame), value);
        p += 24;
        continue;
      }
      case op.BUILT_IN: {
        heap = put(OPERANDS, word(p + 12), frame, heap);
        heap = put(OPERANDS + 4, word(p + 16), frame, heap);
        setWord(HEAP_TOP, put(OPERANDS + 8, word(p + 20), frame, heap));
        setWord(SITE, word(p + 8));
        const result = runBuiltIn(word(p + 4), OPERANDS);
        p += 36;
        if (result === SUCCEEDED) {
          heap = word(HEAP_TOP);
          continue;
        }
        if (result !== FAILED) next = declineAt(p);
        break;
      }
      case op.LOWER_BARRIER:
        setWord(CUT_TO, word(CUT_TO) - CHOICE_SIZE);
        p += 4;
        continue;
      case op.RETRY_SELECTED: {
        const choice = word(CHOICE);
        const mask = word(choice + CHOICE_NEXT);
        restoreArguments(choice);
        setWord(CUT_TO, choice - CHOICE_SIZE);
        if ((mask & (mask - 1)) === 0) popChoice();
        else setWord(choice + CHOICE_NEXT, mask & (mask - 1));
        const clause = selectedClause(word(choice + CHOICE_SOURCE), mask);
        p = (word(MODE) & SEES_CALLS) === 0 ? codeOf(clause) : runClause(clause);
        continue;
      }
      case op.STEP:
        setWord(HEAP_TOP, heap);
        next = step(p);
        break;
      default:
        setWord(HEAP_TOP, heap);
        return word(p + 4);
    }
    if (link !== 0) {
      const fuel = word(FUEL) - 1;
      const selector = word(word(link + LINK_STORE) + STORE_SELECTOR);
      setWord(FUEL, fuel);
      if (fuel < 0 || heap > word(ALARM)) {
        setWord(HEAP_TOP, heap);
        next = interruptCall(link);
      } else if (selector === 0) {
        setWord(HEAP_TOP, heap);
        next = call(link);
      } else {
        let place = selectQuickly(selector);
        let mask = word(place);
        if ((mask & (mask - 1)) !== 0 && word(selector + SELECTOR_HAS_MORE_TESTS) !== 0) {
          mask = selectFurther(selector, mask);
          place = NO_PLACE;
        }
        setWord(CUT_TO, word(CHOICE));
        if ((mask & (mask - 1)) !== 0) {
          const saved = word(selector + SELECTOR_SAVED);
          const top = frameTop(frame) - saved;
          if (hasControlRoom(top)) {
            const choice = writeChoice(RETRY_SELECTED_STUB, frame, word(RETURN), heap, top, saved);
            setWord(choice + CHOICE_SOURCE, selector);
            setWord(choice + CHOICE_NEXT, mask & (mask - 1));
          } else {
            setWord(HEAP_TOP, heap);
            next = runSelected(selector, mask);
          }
        }
        if (mask !== 0 && next === 0) {
          p = word(place + MASK_CODE);
          if (p !== 0) continue;
          const clause = selectedClause(selector, mask);
          p = codeOf(clause);
          if (place !== NO_PLACE && word(clause + CLAUSE_CODE) !== 0) setWord(place + MASK_CODE, p);
          continue;
        }
      }
    }
    if (next !== 0) {
      p = next;
      heap = word(HEAP_TOP);
    } else {
      const choice = word(CHOICE);
      heap = undoChoice(choice);
      p = word(choice + CHOICE_ALTERNATIVE);
    }
    frame = word(FRAME);
  }
}
