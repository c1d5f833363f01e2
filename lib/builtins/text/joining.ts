/** Joining and splitting text. */
import { leaf, type Solutions } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { domainError, instantiationError } from '../../terms/errors.ts';
import { list, listItems, mustBeList, skipList } from '../../terms/lists.ts';
import { charList, codeList, mustBeText } from '../../terms/text.ts';
import { Cons, deref, NIL, Str, Var, type Term } from '../../terms/types.ts';
import { asAtom, asString, mustBeAtomicText, unifyText, type Make } from './conversion.ts';

const SHORT_TEXT = 1 << 10;
/** For more, `Array.join` is the quicker. */
const FEW_PARTS = 16;
const LONG_TEXT = 1 << 20;
const BYTES_PER_PART = 64;

function reserveText(m: Machine, length: number): void {
  if (length > LONG_TEXT) m.runtime.memory.reserve(m, length * 4);
}

function* splits(m: Machine, front: Term, back: Term, whole: string, make: Make): Solutions {
  for (let at = 0; at < whole.length; at += whole.codePointAt(at)! > 0xffff ? 2 : 1) {
    yield m.unify(front, make(whole.slice(0, at))) && m.unify(back, make(whole.slice(at)));
  }
  return m.unify(front, make(whole)) && m.unify(back, make(''));
}

function concatenate(
  m: Machine,
  front: Term,
  back: Term,
  given: Term,
  read: (term: Term) => string,
  make: Make,
): Solutions | boolean {
  const a = front instanceof Var ? undefined : read(front);
  const b = back instanceof Var ? undefined : read(back);
  if (a !== undefined && b !== undefined) {
    if (a.length + b.length > SHORT_TEXT) m.runtime.memory.reserveJoin(m, a.length, b.length);
    return unifyText(m, given, a + b, make);
  }
  const whole = read(given);
  if (a !== undefined) return whole.startsWith(a) && m.unify(back, make(whole.slice(a.length)));
  if (b !== undefined)
    return whole.endsWith(b) && m.unify(front, make(whole.slice(0, whole.length - b.length)));
  return splits(m, front, back, whole, make);
}

/** text_concat/3 gives a string if it got one, else a list if it got one, else an atom. */
function likeInputs(inputs: Term[]): Make {
  if (inputs.some((term) => term instanceof Str)) return asString;
  const cell = inputs.find((term) => term instanceof Cons);
  return cell === undefined ? asAtom : typeof deref(cell.head) === 'number' ? codeList : charList;
}

function join(m: Machine, items: Term[], separator: string): string {
  if (items.length <= FEW_PARTS) {
    let text = '';
    for (let i = 0; i < items.length; i++)
      text +=
        i === 0
          ? mustBeAtomicText(items[i]!, 'text')
          : separator + mustBeAtomicText(items[i]!, 'text');
    reserveText(m, text.length);
    return text;
  }
  let length = 0;
  const parts = items.map((item) => {
    const part = mustBeAtomicText(item, 'text');
    length += part.length + separator.length;
    return part;
  });
  reserveText(m, length);
  return parts.join(separator);
}

function joinOrSplit(m: Machine, items: Term, between: Term, whole: Term): boolean {
  const separator = mustBeAtomicText(between, 'text');
  const parts = listItems(items);
  if (parts !== undefined && !parts.some((part) => part instanceof Var))
    return m.unify(whole, join(m, parts, separator));
  if (parts === undefined && !(skipList(items).tail instanceof Var)) mustBeList(items);
  if (whole instanceof Var) throw instantiationError();
  if (separator === '') throw domainError('non_empty_atom', between);
  const text = mustBeAtomicText(whole, 'text');
  reserveText(m, text.length);
  return m.unify(items, list(text.split(separator)));
}

/** The size in units of the character at `at`, if it is one of `chars`; else 0. */
function oneOfAt(chars: string, text: string, at: number): number {
  const unit = text.charCodeAt(at);
  for (let i = 0; i < chars.length; i++)
    if (chars.charCodeAt(i) === unit && chars.codePointAt(i) === text.codePointAt(at))
      return text.codePointAt(at)! > 0xffff ? 2 : 1;
  return 0;
}

function skipForward(pad: string, text: string, start: number, limit: number): number {
  let at = start;
  for (let size; at < limit && (size = oneOfAt(pad, text, at)) > 0;) at += size;
  return at;
}

function skipBack(pad: string, text: string, limit: number, end: number): number {
  let at = end;
  while (at > limit) {
    const size = at > 1 && text.codePointAt(at - 2)! > 0xffff ? 2 : 1;
    if (oneOfAt(pad, text, at - size) === 0) break;
    at -= size;
  }
  return at;
}

function nextBreak(breaks: string, text: string, start: number, end: number): number {
  let at = breaks.length === 1 ? text.indexOf(breaks, start) : start;
  if (at < 0 || at > end) return end;
  while (breaks.length > 1 && at < end && oneOfAt(breaks, text, at) === 0)
    at += text.codePointAt(at)! > 0xffff ? 2 : 1;
  return at;
}

function splitString(
  m: Machine,
  source: Term,
  separators: Term,
  padding: Term,
  parts: Term,
): boolean {
  const text = mustBeText(source);
  const breaks = mustBeText(separators);
  const pad = mustBeText(padding);
  const end = skipBack(pad, text, skipForward(pad, text, 0, text.length), text.length);
  const front = new Cons(NIL, NIL);
  // Padding is skipped before a field is sought, so separators that are also padding count as one.
  for (let start = 0, last = front, count = 1; ; count++) {
    if (pad !== '') start = skipForward(pad, text, start, end);
    const stop = breaks === '' ? end : nextBreak(breaks, text, start, end);
    const field = text.slice(start, pad === '' ? stop : skipBack(pad, text, start, stop));
    last = last.tail = new Cons(new Str(field), NIL);
    if (stop >= end) return m.unify(parts, front.tail);
    if (count % LONG_TEXT === 0) m.runtime.memory.reserve(m, count * BYTES_PER_PART);
    start = stop + (text.codePointAt(stop)! > 0xffff ? 2 : 1);
  }
}

export const joining = [
  leaf('atom_concat', 3, (m, a, b, whole) => concatenate(m, a, b, whole, mustBeAtomicText, asAtom)),
  leaf('string_concat', 3, (m, a, b, whole) =>
    concatenate(m, a, b, whole, mustBeAtomicText, asString),
  ),
  leaf('text_concat', 3, (m, a, b, whole) =>
    concatenate(m, a, b, whole, mustBeText, likeInputs([a, b, whole])),
  ),
  leaf('atomic_concat', 3, (m, a, b, whole) => m.unify(whole, join(m, [a, b], ''))),
  leaf('atomic_list_concat', 2, (m, items, whole) =>
    m.unify(whole, join(m, mustBeList(items), '')),
  ),
  leaf('atomic_list_concat', 3, joinOrSplit),
  leaf('atomics_to_string', 2, (m, items, whole) =>
    m.unify(whole, new Str(join(m, mustBeList(items), ''))),
  ),
  leaf('atomics_to_string', 3, (m, items, separator, whole) =>
    m.unify(whole, new Str(join(m, mustBeList(items), mustBeText(separator)))),
  ),
  leaf('split_string', 4, splitString),
];
