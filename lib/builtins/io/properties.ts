/** stream_property/2 and set_stream/2. */
import { det, eachOf, leaf, nondet, type Solutions } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { mustBeEncoding } from '../../streams/encodings.ts';
import { ByteInput, InputStream } from '../../streams/input.ts';
import { OutputStream } from '../../streams/output.ts';
import { positionTerm, type Stream } from '../../streams/stream.ts';
import { mustBeInput, mustBeOutput, mustBeStream, StreamPair } from '../../streams/table.ts';
import { expected, mustBeAtom, mustBeBoolean, mustBeNonNegative } from '../../terms/checks.ts';
import { domainError } from '../../terms/errors.ts';
import { mustBeText } from '../../terms/text.ts';
import { arg, compound, Compound, Float, NIL, Var, type Term } from '../../terms/types.ts';
import { mustBeSeconds } from './clock.ts';

type Getter = (stream: Stream, m: Machine) => Term | boolean | undefined;

function endOfStream(stream: Stream): Term | undefined {
  if (!(stream instanceof InputStream)) return undefined;
  if (stream.hasPending) return 'not';
  return stream.isPastEnd ? 'past' : stream.isExhausted ? 'at' : 'not';
}

function isOwnStream(stream: Stream, m: Machine): boolean {
  return !m.runtime.streams.standard.includes(stream as InputStream);
}

/** In SWI-Prolog's order. An entry of the stream's `settings` overrides its getter. */
const GETTERS = new Map<string, Getter>([
  ['file_name', (stream) => stream.fileName],
  ['mode', (stream) => stream.mode],
  [
    'position',
    (stream) =>
      stream.settings?.get('record_position') === 'false' ? undefined : positionTerm(stream),
  ],
  ['end_of_stream', endOfStream],
  ['error', (stream) => stream.hasFailed],
  ['eof_action', (stream) => stream.eofAction],
  ['reposition', (stream) => stream.canSeek],
  ['type', (stream) => (stream.isBinary ? 'binary' : 'text')],
  ['file_no', (stream) => stream.device?.descriptor],
  ['buffer', (stream) => stream.buffering],
  ['buffer_size', (stream) => (stream.buffering === 'false' ? undefined : stream.bufferSize)],
  ['close_on_abort', isOwnStream],
  ['tty', (stream) => stream.device?.isTerminal || undefined],
  ['encoding', (stream) => stream.encoding],
  ['locale', () => 'default'],
  ['bom', (stream) => stream.hasBom],
  ['newline', (stream) => (stream.newline === 'detect' ? undefined : stream.newline)],
  [
    'representation_errors',
    (stream) => (stream instanceof OutputStream ? stream.representationErrors : 'error'),
  ],
  ['write_errors', () => 'error'],
  ['timeout', () => 'infinite'],
  [
    'close_on_exec',
    (stream, m) => (stream.device?.descriptor === undefined ? undefined : isOwnStream(stream, m)),
  ],
]);
const NAMES = ['file_name', 'mode', 'input', 'output', 'alias', ...[...GETTERS.keys()].slice(2)];

function propertiesNamed(m: Machine, stream: Stream, name: string): Term[] {
  if (name === 'input' || name === 'output')
    return stream instanceof InputStream === (name === 'input') ? [name] : [];
  if (name === 'alias')
    return [...m.runtime.streams.aliases].flatMap(([alias, named]) =>
      named === stream ? [compound(name, alias)] : [],
    );
  const getter = GETTERS.get(name);
  const value = getter && (stream.settings?.get(name) ?? getter(stream, m));
  if (value === undefined || (name === 'tty' && value === 'false')) return [];
  return [compound(name, typeof value === 'boolean' ? String(value) : value)];
}

function streamProperty(m: Machine, handle: Term, property: Term): Solutions | boolean {
  const { aliases, open } = m.runtime.streams;
  const name = property instanceof Compound ? property.functor.name : property;
  const alias = name === 'alias' && property instanceof Compound ? arg(property, 0) : undefined;
  const streams = handle instanceof Var ? [...open] : [mustBeStream(m, handle)];
  if (typeof alias === 'string') {
    const isCurrent = alias === 'current_input' || alias === 'current_output';
    const named = isCurrent ? mustBeStream(m, alias) : aliases.get(alias);
    return (
      named !== undefined &&
      streams.includes(named) &&
      (!(handle instanceof Var) || m.unify(handle, named))
    );
  }
  if (!(handle instanceof Var) && typeof name === 'string')
    return eachOf(propertiesNamed(m, streams[0]!, name), (value) => m.unify(property, value));
  const names = name instanceof Var ? NAMES : typeof name === 'string' ? [name] : [];
  const found: [Stream, Term][] = [];
  for (const stream of streams)
    for (const each of names)
      for (const value of propertiesNamed(m, stream, each)) found.push([stream, value]);
  return eachOf(
    found,
    ([stream, value]) =>
      m.unify(property, value) && (!(handle instanceof Var) || m.unify(handle, stream)),
  );
}

function oneOf<Choice extends string>(
  domain: string,
  value: Term,
  choices: readonly Choice[],
): Choice {
  if (!choices.includes(mustBeAtom(value) as Choice)) throw domainError(domain, value);
  return value as Choice;
}

function setAlias(m: Machine, stream: Stream, alias: string): void {
  if (alias === 'current_input') m.input = mustBeInput(m, stream);
  else if (alias === 'current_output') m.output = mustBeOutput(m, stream);
  else {
    if (alias === 'user_input') mustBeInput(m, stream);
    if (alias === 'user_output' || alias === 'user_error') mustBeOutput(m, stream);
    m.runtime.streams.aliases.set(alias, stream);
  }
}

/** The value of an attribute that is kept in the stream's `settings`. */
function setting(name: string, value: Term): Term | undefined {
  if (['close_on_abort', 'close_on_exec', 'record_position', 'tty'].includes(name))
    return String(mustBeBoolean(value));
  if (name === 'write_errors') return oneOf(name, value, ['error', 'ignore']);
  if (name === 'locale') return value;
  if (name !== 'timeout') return undefined;
  const seconds = value === 'infinite' || value === 'inf' ? Infinity : mustBeSeconds(value);
  return seconds === Infinity ? 'infinite' : new Float(seconds);
}

/** False if a byte order mark that was asked for is missing. */
function setAttribute(m: Machine, stream: Stream, attribute: Compound): boolean {
  const { name } = attribute.functor;
  const value = arg(attribute, 0);
  switch (name) {
    case 'alias':
      setAlias(m, stream, mustBeAtom(value));
      break;
    case 'buffer':
      stream.buffering = oneOf(name, value, ['full', 'line', 'false']);
      if (value === 'false' && stream instanceof OutputStream) stream.flush();
      break;
    case 'buffer_size':
      if (mustBeNonNegative(value) === 0) throw domainError('not_less_than_one', value);
      stream.bufferSize = value as number;
      break;
    case 'eof_action':
      stream.eofAction = oneOf(name, value, ['eof_code', 'error', 'reset']);
      break;
    case 'type':
      stream.setEncoding(oneOf(name, value, ['text', 'binary']) === 'text' ? 'utf8' : 'octet');
      stream.isBinary = value === 'binary';
      break;
    case 'encoding':
      if (value === 'bom') return stream instanceof ByteInput && stream.detectBom();
      stream.setEncoding(mustBeEncoding(value));
      stream.isBinary = value === 'octet';
      break;
    case 'newline':
      stream.newline = oneOf(name, value, ['posix', 'dos', 'detect']);
      // Drops text that was decoded under the old rule.
      stream.setEncoding(stream.encoding);
      break;
    case 'line_position':
      stream.column = mustBeNonNegative(value);
      break;
    case 'file_name':
      stream.fileName = mustBeText(value);
      break;
    case 'representation_errors': {
      const choice = oneOf(name, value, ['error', 'prolog', 'unicode', 'xml']);
      if (stream instanceof OutputStream) stream.representationErrors = choice;
      break;
    }
    default: {
      const kept = setting(name, value);
      if (kept === undefined) throw domainError('stream_attribute', attribute);
      (stream.settings ??= new Map()).set(name, kept);
    }
  }
  return true;
}

function setStream(m: Machine, handle: Term, attribute: Term): boolean {
  const stream = mustBeStream(m, handle);
  if (!(attribute instanceof Compound)) throw expected('stream_attribute', attribute);
  if (attribute.arity !== 1) throw domainError('stream_attribute', attribute);
  if (handle instanceof StreamPair && attribute.functor.name !== 'alias')
    setAttribute(m, handle.output, attribute);
  return setAttribute(m, stream, attribute);
}

function setUserStreams(m: Machine, input: Term, output: Term, error: Term): boolean {
  const errorStream = mustBeOutput(m, error);
  [m.input, m.output] = [mustBeInput(m, input), mustBeOutput(m, output)];
  m.runtime.streams.aliases
    .set('user_input', m.input)
    .set('user_output', m.output)
    .set('user_error', errorStream);
  return true;
}

export const properties = [
  leaf('stream_property', 2, streamProperty),
  nondet('current_stream', 3, (m, object, mode, handle) =>
    eachOf(
      [...m.runtime.streams.open],
      (stream) =>
        m.unify(handle, stream) &&
        m.unify(mode, stream.mode === 'read' ? 'read' : 'write') &&
        m.unify(object, stream.fileName ?? stream.device?.descriptor ?? NIL),
    ),
  ),
  det('set_stream', 2, setStream),
  det('set_prolog_IO', 3, setUserStreams),
  det('set_system_IO', 3, setUserStreams),
];
