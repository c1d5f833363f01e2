/** Reading and copying many characters at a time. */
import { coroutine, det, type Builtin } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Task } from '../../engine/machine/task.ts';
import { unitsOfPrefix, type InputStream } from '../../streams/input-stream.ts';
import { END_OF_FILE } from '../../streams/stream.ts';
import { mustBeInput, mustBeOutput } from '../../streams/table.ts';
import { mustBeSmallInteger } from '../../terms/checks.ts';
import { domainError } from '../../terms/errors.ts';
import { list, mustBeList } from '../../terms/lists.ts';
import { detach, mustBeText } from '../../terms/text.ts';
import { NIL, Str, Var, type Term } from '../../terms/types.ts';
import { mustBeSeconds } from './clock.ts';
import { textList } from './sinks.ts';
import { reportWarning } from './stream-argument.ts';
import { waitForCondition } from './waiting.ts';

const UNITS_PER_CHECK = 1 << 20;

/** Text that grows piece by piece, within the time and memory limits, however long the input. */
class Gatherer {
  text = '';
  private readonly m: Machine;
  private nextCheck = UNITS_PER_CHECK;

  constructor(m: Machine) {
    this.m = m;
  }

  add(piece: string): void {
    this.text += piece;
    if (this.text.length < this.nextCheck) return;
    this.nextCheck = this.text.length + UNITS_PER_CHECK;
    this.m.poll();
    this.m.runtime.memory.reserve(this.m, this.text.length * 2);
  }
}

/** Passes on up to `limit` characters, in pieces. Returns their number. */
function readPieces(
  m: Machine,
  input: InputStream,
  limit: number,
  take: (piece: string) => void,
): number {
  const start = input.charCount;
  for (let left = limit; left > 0; left = limit - (input.charCount - start)) {
    const chunk = input.peekChunk();
    const units = left < chunk.length ? unitsOfPrefix(chunk, left) : -1;
    if (units >= 0) input.skip(units);
    const piece =
      units >= 0
        ? detach(chunk.slice(0, units))
        : chunk === ''
          ? passEnd(input)
          : input.readChunk();
    if (piece === '') break;
    take(piece);
  }
  reportWarning(m, input);
  return input.charCount - start;
}

function passEnd(input: InputStream): string {
  input.getCode();
  return '';
}

export function readText(m: Machine, input: InputStream, limit = Infinity): string {
  const gatherer = new Gatherer(m);
  readPieces(m, input, limit, (piece) => gatherer.add(piece));
  return gatherer.text;
}

function firstOf(text: string, separators: string): number {
  if (separators.length <= 1) return separators === '' ? -1 : text.indexOf(separators);
  for (let i = 0; i < text.length; i++) {
    const char = String.fromCodePoint(text.codePointAt(i)!);
    if (separators.includes(char)) return i;
    i += char.length - 1;
  }
  return -1;
}

/** Reads up to one of the separators, and consumes that too. */
export function readUntil(
  m: Machine,
  input: InputStream,
  separators: string,
): { text: string; separator: number } {
  let gatherer: Gatherer | undefined;
  for (;;) {
    const chunk = input.peekChunk();
    const at = firstOf(chunk, separators);
    if (at < 0 && chunk !== '') {
      (gatherer ??= new Gatherer(m)).add(input.readChunk());
      continue;
    }
    const separator = at < 0 ? input.getCode() : chunk.codePointAt(at)!;
    if (at >= 0) input.skip(at + (separator > 0xffff ? 2 : 1));
    reportWarning(m, input);
    return { text: detach((gatherer?.text ?? '') + chunk.slice(0, at)), separator };
  }
}

/** Like `readUntil`, less the characters of `padding` at both ends. */
export function readField(
  m: Machine,
  input: InputStream,
  separators: string,
  padding: string,
): { text: string; separator: number } {
  if (padding === '') return readUntil(m, input, separators);
  for (
    let code = input.peekCode();
    code !== END_OF_FILE && padding.includes(String.fromCodePoint(code));
    code = input.peekCode()
  )
    input.getCode();
  const field = readUntil(m, input, separators);
  const { text } = field;
  let end = text.length;
  while (end > 0) {
    const start = end - (text.codePointAt(end - 2)! > 0xffff ? 2 : 1);
    if (!padding.includes(text.slice(start, end))) break;
    end = start;
  }
  field.text = text.slice(0, end);
  return field;
}

function mustBeLength(term: Term): number {
  const length = mustBeSmallInteger(term);
  if (length < 0) throw domainError('not_less_than_zero', term);
  return length;
}

function readString(m: Machine, handle: Term, length: Term, string: Term): boolean {
  const input = mustBeInput(m, handle);
  const start = input.charCount;
  const text = readText(m, input, length instanceof Var ? Infinity : mustBeLength(length));
  return (
    m.unify(string, new Str(text)) &&
    (!(length instanceof Var) || m.unify(length, input.charCount - start))
  );
}

function copy(m: Machine, from: Term, to: Term, limit: number): boolean {
  const [input, output] = [mustBeInput(m, from), mustBeOutput(m, to)];
  const isVerbatim =
    input.encoding === 'octet' &&
    output.encoding === 'octet' &&
    input.newline === 'posix' &&
    output.newline === 'posix';
  if (isVerbatim) {
    for (let part; (part = input.readBytes(limit)).length > 0; limit -= part.length) {
      output.writeBytes(part);
      m.poll();
    }
  } else
    readPieces(m, input, limit, (piece) => {
      output.write(piece);
      m.poll();
    });
  return true;
}

function readPending(kind: 'codes' | 'chars'): Builtin {
  return det(`read_pending_${kind}`, 3, (m, handle, items, tail) => {
    const input = mustBeInput(m, handle);
    if (input.hasPending) return m.unify(items, textList(m, kind, input.readChunk(), tail));
    return m.unify(items, NIL) && m.unify(tail, NIL);
  });
}

function* waitForInput(m: Machine, handles: Term, ready: Term, timeout: Term): Task<boolean> {
  const inputs = mustBeList(handles).map((handle) => [handle, mustBeInput(m, handle)] as const);
  const readyNow = (): Term[] =>
    inputs
      .filter(([, input]) => input.hasPending || input.device?.isReady?.(0) !== false)
      .map(([handle]) => handle);
  const seconds = timeout === 'infinite' || timeout === 'inf' ? Infinity : mustBeSeconds(timeout);
  yield* waitForCondition(m, () => readyNow().length > 0, seconds * 1000);
  return m.unify(ready, list(readyNow()));
}

export const bulkInput = [
  det('read_string', 3, readString),
  det('read_string', 5, (m, handle, separators, padding, separator, string) => {
    const field = readField(m, mustBeInput(m, handle), mustBeText(separators), mustBeText(padding));
    return m.unify(separator, field.separator) && m.unify(string, new Str(field.text));
  }),
  det('copy_stream_data', 2, (m, from, to) => copy(m, from, to, Infinity)),
  det('copy_stream_data', 3, (m, from, to, length) =>
    copy(m, from, to, mustBeSmallInteger(length)),
  ),
  det('fill_buffer', 1, (m, handle) => {
    mustBeInput(m, handle).peekCode();
    return true;
  }),
  readPending('codes'),
  readPending('chars'),
  coroutine('wait_for_input', 3, waitForInput),
];
