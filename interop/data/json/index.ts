/** The foreign part of library(http/json). */
import {
  coroutine,
  det,
  expected,
  mustBeInput,
  mustBeText,
  openSink,
  Options,
  patientTask,
  TextInput,
  type Builtin,
  type InputStream,
  type Machine,
  type Task,
  type Term,
} from '../../../lib/foreign.ts';
import { decodeOctets } from '../scanning/octets.ts';
import { dialectOf, type Style } from './dialect.ts';
import { JsonReader } from './reader.ts';
import { ValueView } from './values.ts';
import { JsonWriter, type Layout } from './writer.ts';

function* read(
  m: Machine,
  input: InputStream,
  style: Term,
  value: Term,
  options: Term,
): Task<boolean> {
  const restore = input.isBinary ? decodeOctets(input) : undefined;
  try {
    const reader = new JsonReader(m, input, dialectOf(style as Style, new Options(options)));
    return m.unify(value, yield* reader.read());
  } finally {
    restore?.();
  }
}

function layoutOf(options: Options): Layout {
  const size = (name: string, least: 0 | 1, standard: number): number => {
    const value = options.get(name) ?? standard;
    if (typeof value === 'number' && value >= least) return value;
    throw expected(least === 0 ? 'nonneg' : 'positive_integer', value);
  };
  return {
    width: size('width', 0, 72),
    indent: size('indent', 0, 0),
    step: size('step', 1, 2),
    tab: size('tab', 1, 8),
  };
}

export const predicates: Builtin[] = [
  coroutine('read_json', 4, (m, style, stream, value, options) => {
    const input = mustBeInput(m, stream);
    return patientTask(m, input, () => read(m, input, style, value, options));
  }),
  coroutine('parse_json', 4, (m, style, text, value, options) =>
    read(m, new TextInput(mustBeText(text)), style, value, options),
  ),
  det('write_json', 6, (m, style, target, value, options, hasWriteHook, hasPairsHook) => {
    const given = new Options(options);
    const view = new ValueView(m, dialectOf(style as Style, given), {
      serializeUnknown: given.boolean('serialize_unknown') ?? false,
      hasWriteHook: hasWriteHook === 'true',
      hasPairsHook: hasPairsHook === 'true',
      options,
    });
    const sink = openSink(m, target);
    try {
      new JsonWriter(m, sink.stream, view, layoutOf(given)).write(value);
      return sink.finish();
    } finally {
      sink.release();
    }
  }),
];
