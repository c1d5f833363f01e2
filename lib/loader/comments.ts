/** The hook prolog:comment_hook/3, through which a program reads its own documentation. */
import type { Machine } from '../engine/machine/machine.ts';
import type { Task } from '../engine/machine/task.ts';
import { positionTerm } from '../streams/stream.ts';
import type { Place, ReadResult } from '../syntax/reader.ts';
import { list } from '../terms/lists.ts';
import { compound, functor, Str, type Term } from '../terms/types.ts';
import { callHook, hasClauses } from './hooks.ts';

const HOOK = functor('comment_hook', 3);

export function placeAsPosition(place: Place): Term {
  return positionTerm({ ...place, byteCount: place.charCount });
}

/** `Position-Text` for each comment. */
export function commentsTerm({ comments = [] }: ReadResult): Term {
  return list(
    comments.map(([place, text]) => compound('-', placeAsPosition(place), new Str(text))),
  );
}

export function wantsComments(m: Machine): boolean {
  return hasClauses(m.runtime.module('prolog'), HOOK);
}

export function* offerComments(m: Machine, read: ReadResult): Task<void> {
  const args = [commentsTerm(read), placeAsPosition(read), read.term];
  yield* callHook(m.runtime.module('prolog'), HOOK.name, ...args);
}
