/** Makes frames again from the list that `capturing.ts` has made, one at a time, so that depth costs nothing. */
import { pushBody } from '../builtins/calls.ts';
import { placeOfHandle } from '../host.ts';
import { FRAME } from '../memory/registers.ts';
import type { bool, i32 } from '../primitives.ts';
import { setWord, trailingZeros, word } from '../primitives.ts';
import {
  argument,
  argumentsOf,
  BLOB_HANDLE,
  deref,
  hasFunctor,
  headOf,
  isHandle,
  isList,
  isStructure,
  tailOf,
} from '../terms/cells.ts';
import { arityOf, nameOf, principalOf } from '../terms/functors.ts';
import { CALL, FRAME_TERM, NIL, SYSTEM } from '../terms/names.ts';
import { pushFrame, pushStopped } from './control.ts';
import {
  CODE_FRAME_SIZE,
  CONTINUE_STUB,
  RECALL_STUB,
  RESTORE_STUB,
  SITE_CODE,
  SITE_SLOTS,
} from './instructions.ts';
import {
  BARRIER_PLACE,
  CALL_PLACE,
  FRAME_SLOTS,
  STOPPED_BARRIER,
  STOPPED_PLACE,
  STOPPED_SITE,
  UNMASKED_SLOTS,
} from './layout.ts';
import { unmaskedBytes } from './variables.ts';

/** 0 unless the term is a frame that this instance has made. */
function placeOfItem(item: i32): i32 {
  if (!isStructure(item) || nameOf(principalOf(item)) !== nameOf(FRAME_TERM)) return 0;
  const count = arityOf(principalOf(item)) - 1;
  return count >= 0 && isHandle(argument(item, 1)) ? placeOfHandle(argument(item, 1), count) : 0;
}

function restoreWord(to: i32, from: i32, cut: i32): void {
  const cell = deref(word(from));
  const wasBarrier = (cell & 127) === BLOB_HANDLE && placeOfHandle(cell, 0) === BARRIER_PLACE;
  setWord(to, wasBarrier ? cut : cell);
}

function pushClauseFrame(item: i32, site: i32, cut: i32): void {
  const frame = pushFrame(word(site + word(site + SITE_CODE) + CODE_FRAME_SIZE), site);
  let from = argumentsOf(item) + 4;
  for (let slots = word(site + SITE_SLOTS); slots !== 0; slots &= slots - 1) {
    restoreWord(frame + FRAME_SLOTS + (trailingZeros(slots) << 2), from, cut);
    from += 4;
  }
  for (let at: i32 = 0; at < unmaskedBytes(site); at += 4)
    restoreWord(frame + UNMASKED_SLOTS + at, from + at, cut);
}

function pushStoppedFrame(item: i32, place: i32, cut: i32): void {
  const saved = (arityOf(principalOf(item)) - 1) << 2;
  const isCall = (place & 3) === CALL_PLACE;
  const registers = pushStopped(saved, RESTORE_STUB, isCall ? RECALL_STUB : place & ~3);
  if (isCall) setWord(word(FRAME) + STOPPED_SITE, place & ~3);
  setWord(word(FRAME) + STOPPED_BARRIER, cut);
  for (let at: i32 = 0; at < saved; at += 4)
    restoreWord(registers + at, argumentsOf(item) + 4 + at, cut);
}

function pushRest(frames: i32, cut: i32): void {
  if (frames === NIL) return;
  const registers = pushStopped(8, RESTORE_STUB, CONTINUE_STUB);
  setWord(registers, frames);
  setWord(registers + 4, cut);
}

/** Stopped code needs the frame of its clause, if that has one. Gives the site of that, or 0. */
function siteUnder(place: i32): i32 {
  const site = place & ~3;
  if ((place & 3) !== STOPPED_PLACE || word(site + SITE_CODE) === 0) return 0;
  return word(site + word(site + SITE_CODE) + CODE_FRAME_SIZE) === 0 ? 0 : site;
}

/** Pushes the first frame, over one for the rest. A cut in them goes to the barrier. False if they are no frames. */
export function pushContinuation(frames: i32, cut: i32): bool {
  if (!isList(frames)) return frames === NIL;
  const item = headOf(frames);
  const rest = tailOf(frames);
  if (hasFunctor(item, CALL)) {
    pushRest(rest, cut);
    pushBody(item, SYSTEM, cut);
    return true;
  }
  const place = placeOfItem(item);
  if (place === 0 || place === BARRIER_PLACE) return false;
  const site = siteUnder(place);
  if (site !== 0 && !(isList(rest) && placeOfItem(headOf(rest)) === site)) return false;
  pushRest(site === 0 ? rest : tailOf(rest), cut);
  if (site !== 0) pushClauseFrame(headOf(rest), site, cut);
  if ((place & 3) === 0) pushClauseFrame(item, place, cut);
  else pushStoppedFrame(item, place, cut);
  return true;
}
