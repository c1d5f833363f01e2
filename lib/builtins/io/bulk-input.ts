/** Reading and copying many characters at a time. */
import { coroutine, det, type Builtin } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { breathe } from '../../engine/machine/slices.ts';
import type { Task } from '../../engine/machine/task.ts';
import { postpone } from '../../engine/machine/postponing.ts';
import { waitFor } from '../../engine/scheduler/waiting.ts';
import type { OutputStream } from '../../streams/output.ts';
import { unitsOfPrefix, type InputStream } from '../../streams/input-stream.ts';
import { END_OF_FILE } from '../../streams/stream.ts';
import { mustBeInput, mustBeOutput } from '../../streams/table.ts';
import { mustBeCount, mustBeSmallInteger } from '../../terms/checks.ts';
import { list, mustBeList } from '../../terms/lists.ts';
import { detach, mustBeText } from '../../terms/text.ts';
import { NIL, Str, Var, type Term } from '../../terms/types.ts';
import { mustBeSeconds } from './clock.ts';
import { patientStep, inputPredicate } from './patience.ts';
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

/** The text at hand, up to `limit` characters. Empty at the end. */
function readPiece(input: InputStream, limit: number): string {
  const chunk = input.peekChunk();
  const units = limit < chunk.length ? unitsOfPrefix(chunk, limit) : -1;
  if (units < 0) return chunk === '' ? passEnd(input) : input.readChunk();
  input.skip(units);
  return detach(chunk.slice(0, units));
}

function passEnd(input: InputStream): string {
  input.getCode();
  return '';
}

export function readText(m: Machine, input: InputStream, limit = Infinity): string {
  const gatherer = new Gatherer(m);
  for (const end = input.charCount + limit; input.charCount < end;) {
    const piece = readPiece(input, end - input.charCount);
    if (piece === '') break;
    gatherer.add(piece);
  }
  reportWarning(m, input);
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

function readString(m: Machine, input: InputStream, length: Term, string: Term): boolean {
  const start = input.charCount;
  const text = readText(m, input, length instanceof Var ? Infinity : mustBeCount(length));
  return (
    m.unify(string, new Str(text)) &&
    (!(length instanceof Var) || m.unify(length, input.charCount - start))
  );
}

/** Copies what is at hand, up to `limit` characters. Returns their number: 0 at the end. */
function copySome(m: Machine, input: InputStream, output: OutputStream, limit: number): number {
  m.poll();
  if (
    [input, output].every(({ encoding, newline }) => encoding === 'octet' && newline === 'posix')
  ) {
    const part = input.readBytes(limit);
    if (part.length > 0) output.writeBytes(part);
    return part.length;
  }
  const start = input.charCount;
  const piece = readPiece(input, limit);
  if (piece !== '') output.write(piece);
  reportWarning(m, input);
  return input.charCount - start;
}

/** Goes no faster than the network at either end. */
function* relay(
  m: Machine,
  input: InputStream,
  output: OutputStream,
  limit: number,
): Task<boolean> {
  for (let count = 1; limit > 0 && count > 0; limit -= count) {
    count = yield* patientStep(m, input, () => copySome(m, input, output, limit));
    const backlog = output.device?.backlog?.();
    yield* backlog === undefined ? breathe(m) : waitFor(m, backlog);
  }
  return true;
}

function copy(m: Machine, from: Term, to: Term, limit: number): boolean {
  const [input, output] = [mustBeInput(m, from), mustBeOutput(m, to)];
  const isShared = m.runtime.scheduler.threads.size > 0;
  if (
    m.canPause &&
    (isShared || input.feed !== undefined || output.device?.backlog !== undefined)
  ) {
    return postpone(m, relay(m, input, output, limit));
  }
  for (let count = 1; limit > 0 && count > 0; limit -= count)
    count = copySome(m, input, output, limit);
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
  inputPredicate('read_string', 3, readString),
  inputPredicate('read_string', 5, (m, input, separators, padding, separator, string) => {
    const field = readField(m, input, mustBeText(separators), mustBeText(padding));
    return m.unify(separator, field.separator) && m.unify(string, new Str(field.text));
  }),
  det('copy_stream_data', 2, (m, from, to) => copy(m, from, to, Infinity)),
  det('copy_stream_data', 3, (m, from, to, length) =>
    copy(m, from, to, mustBeSmallInteger(length)),
  ),
  inputPredicate('fill_buffer', 1, (_, input) => {
    input.peekCode();
    return true;
  }),
  readPending('codes'),
  readPending('chars'),
  coroutine('wait_for_input', 3, waitForInput),
];
