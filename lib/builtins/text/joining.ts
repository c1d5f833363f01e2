/** Joining, splitting and searching text. */
import {
  det,
  nondet,
  type Builtin,
  type Solutions,
  type Traits,
} from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { mustBeCount } from '../../terms/checks.ts';
import { domainError, instantiationError } from '../../terms/errors.ts';
import { list, listItems, mustBeList, skipList } from '../../terms/lists.ts';
import { charList, codeList, detach, mustBeText, shortText } from '../../terms/text.ts';
import { Cons, deref, NIL, Str, Var, type Term } from '../../terms/types.ts';
import { characterAt, unitOffsets } from './code-points.ts';
import { asAtom, asString, mustBeAtomicText, unifyText } from './conversion.ts';

type Make = (text: string) => Term;

const SHORT_TEXT = 1 << 10;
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
  const [a, b] = [
    front instanceof Var ? undefined : read(front),
    back instanceof Var ? undefined : read(back),
  ];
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
  const parts = items.map((item) => mustBeAtomicText(item, 'text'));
  reserveText(
    m,
    parts.reduce((sum, part) => sum + part.length + separator.length, 0),
  );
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

/** For a short text, several times quicker than `split`. */
function fields(text: string, separator: string): Term {
  const code = separator.charCodeAt(0);
  let result: Term = NIL;
  let end = text.length;
  for (let at = end - 1; at >= -1; at--) {
    if (at >= 0 && text.charCodeAt(at) !== code) continue;
    result = new Cons(new Str(text.slice(at + 1, end)), result);
    end = at;
  }
  return result;
}

function splitString(
  m: Machine,
  source: Term,
  separators: Term,
  padding: Term,
  parts: Term,
): boolean {
  const text = mustBeText(source);
  const [breaks, pad] = [mustBeText(separators), mustBeText(padding)];
  if (pad === '' && breaks.length === 1 && text.length < LONG_TEXT)
    return m.unify(parts, fields(text, breaks));
  const width = (at: number): number => (text.codePointAt(at)! > 0xffff ? 2 : 1);
  const isOneOf = (chars: string, at: number): boolean =>
    chars.includes(width(at) === 1 ? text[at]! : text.slice(at, at + 2));
  const skipForward = (from: number, limit: number): number => {
    while (from < limit && isOneOf(pad, from)) from += width(from);
    return from;
  };
  const skipBack = (limit: number, from: number): number => {
    for (let step; from > limit && isOneOf(pad, from - (step = from > 1 ? width(from - 2) : 1));)
      from -= step;
    return from;
  };
  const end = skipBack(skipForward(0, text.length), text.length);
  const found: Term[] = [];
  // Padding is skipped before a field is sought, so separators that are also padding count as one.
  for (let start = 0, stop = -1; stop < end; start = stop + width(stop)) {
    start = skipForward(start, end);
    for (stop = breaks === '' ? end : start; stop < end && !isOneOf(breaks, stop);)
      stop += width(stop);
    if (found.push(new Str(text.slice(start, skipBack(start, stop)))) % LONG_TEXT === 0)
      m.runtime.memory.reserve(m, found.length * BYTES_PER_PART);
  }
  return m.unify(parts, list(found));
}

function optionalSize(term: Term): number | undefined {
  return term instanceof Var ? undefined : mustBeCount(term);
}

type Attempt = (start: number, length: number) => boolean;

function* occurrences(
  text: string,
  part: string,
  offsets: number[] | undefined,
  length: number,
  attempt: Attempt,
): Solutions {
  for (let at = text.indexOf(part); at >= 0;) {
    const next =
      at < text.length ? text.indexOf(part, at + (text.codePointAt(at)! > 0xffff ? 2 : 1)) : -1;
    if (next < 0) return attempt(characterAt(offsets, at), length);
    yield attempt(characterAt(offsets, at), length);
    at = next;
  }
  return false;
}

/** Every start and length that fit the sizes that are known, of which there is at most one. */
function* ranges(
  total: number,
  before: number | undefined,
  length: number | undefined,
  after: number | undefined,
  attempt: Attempt,
): Solutions {
  const lastStart = before ?? total - (length ?? after ?? 0);
  for (let start = before ?? 0; start <= lastStart; start++) {
    const longest = length ?? total - start - (after ?? 0);
    for (
      let size = length === undefined && after === undefined ? 0 : longest;
      size <= longest;
      size++
    ) {
      if (start === lastStart && size === longest) return attempt(start, size);
      yield attempt(start, size);
    }
  }
  return false;
}

function substring(name: string, type: string, make: Make): Builtin {
  return nondet(name, 5, (m, whole, beforeTerm, lengthTerm, afterTerm, sub) => {
    const text = mustBeAtomicText(whole, type);
    const part =
      sub instanceof Var
        ? undefined
        : type === 'atom'
          ? mustBeAtomicText(sub, type)
          : mustBeText(sub);
    const offsets = unitOffsets(text);
    const total = offsets === undefined ? text.length : offsets.length - 1;
    const [before, after] = [optionalSize(beforeTerm), optionalSize(afterTerm)];
    const length =
      part === undefined
        ? optionalSize(lengthTerm)
        : (unitOffsets(part)?.length ?? part.length + 1) - 1;
    const attempt: Attempt = (start, size) => {
      if (start < 0 || size < 0 || start + size > total) return false;
      const slice =
        offsets === undefined
          ? text.slice(start, start + size)
          : text.slice(offsets[start], offsets[start + size]);
      // A short piece of a long text must not keep all of it alive.
      const fits =
        part === undefined
          ? m.unify(sub, make(size * 8 < total ? detach(slice) : slice))
          : slice === part;
      return (
        fits &&
        m.unify(beforeTerm, start) &&
        m.unify(lengthTerm, size) &&
        m.unify(afterTerm, total - start - size)
      );
    };
    if (before !== undefined && (length ?? after) !== undefined)
      return attempt(before, length ?? total - before - after!);
    if (length !== undefined && after !== undefined) return attempt(total - length - after, length);
    return part === undefined
      ? ranges(total, before, length, after, attempt)
      : occurrences(text, part, offsets, length!, attempt);
  });
}

function joiningShort(make: (text: string) => string | Str): Traits {
  return {
    shortcut(_, a, b) {
      const [start, end] = [shortText(a), shortText(b)];
      return start === undefined || end === undefined ? undefined : make(start + end);
    },
  };
}

export const joining = [
  nondet(
    'atom_concat',
    3,
    (m, a, b, whole) => concatenate(m, a, b, whole, mustBeAtomicText, asAtom),
    joiningShort(asAtom),
  ),
  nondet(
    'string_concat',
    3,
    (m, a, b, whole) => concatenate(m, a, b, whole, mustBeAtomicText, asString),
    joiningShort(asString),
  ),
  nondet('text_concat', 3, (m, a, b, whole) =>
    concatenate(m, a, b, whole, mustBeText, likeInputs([a, b, whole])),
  ),
  det('atomic_concat', 3, (m, a, b, whole) => m.unify(whole, join(m, [a, b], ''))),
  det('atomic_list_concat', 2, (m, items, whole) => m.unify(whole, join(m, mustBeList(items), ''))),
  det('atomic_list_concat', 3, joinOrSplit),
  det('atomics_to_string', 2, (m, items, whole) =>
    m.unify(whole, new Str(join(m, mustBeList(items), ''))),
  ),
  det('atomics_to_string', 3, (m, items, separator, whole) =>
    m.unify(whole, new Str(join(m, mustBeList(items), mustBeText(separator)))),
  ),
  det('split_string', 4, splitString),
  substring('sub_atom', 'atom', asAtom),
  substring('sub_string', 'string', asString),
  det('atom_prefix', 2, (_, text, prefix) => mustBeText(text).startsWith(mustBeText(prefix))),
  det('sub_atom_icasechk', 3, (m, whole, start, part) => {
    const [text, wanted] = [mustBeText(whole).toLowerCase(), mustBeText(part).toLowerCase()];
    const offsets = unitOffsets(text);
    if (typeof start === 'number') return text.startsWith(wanted, offsets?.[start] ?? start);
    return text.includes(wanted) && m.unify(start, characterAt(offsets, text.indexOf(wanted)));
  }),
];
