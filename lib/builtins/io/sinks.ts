/** Output sinks, as format/3 and with_output_to/2 take them: a stream, or a term such as `atom(A)`. */
import type { Machine } from '../../engine/machine/machine.ts';
import { TextOutput, type OutputStream } from '../../streams/output.ts';
import { mustBeOutput } from '../../streams/table.ts';
import { typeError } from '../../terms/errors.ts';
import { noteWork } from '../../terms/meter.ts';
import { pendingList } from '../../terms/text.ts';
import { Compound, NIL, Str, type Term } from '../../terms/types.ts';

export interface Sink {
  readonly stream: OutputStream;
  /** Call after the output succeeded: binds a text sink, and says whether it unified. */
  finish(): boolean;
  /** Call in any case, last. */
  release(): void;
}

const BYTES_PER_CELL = 40;
const LARGE_TEXT = 1 << 20;

/** The text as a list of codes or characters, within the memory limit. */
export function textList(
  m: Machine,
  kind: 'codes' | 'chars',
  text: string,
  tail: Term = NIL,
): Term {
  if (text.length > LARGE_TEXT) m.runtime.memory.reserve(m, text.length * BYTES_PER_CELL);
  return pendingList(text, kind === 'codes', tail);
}

export function mustBeTextSink(sink: Compound): void {
  const { name, arity } = sink.functor;
  if ((name === 'atom' || name === 'string') && arity === 1) return;
  if ((name === 'codes' || name === 'chars') && (arity === 1 || arity === 2)) return;
  throw typeError('output', sink);
}

export function fillSink(m: Machine, sink: Compound, text: string): boolean {
  const { name, arity } = sink.functor;
  noteWork(text.length);
  if (name === 'codes' || name === 'chars')
    return m.unify(sink.at(0), textList(m, name, text, arity === 2 ? sink.at(1) : NIL));
  return m.unify(sink.at(0), name === 'atom' ? text : new Str(text));
}

/** The sink that a dereferenced term stands for. */
export function openSink(m: Machine, sink: Term): Sink {
  if (!(sink instanceof Compound))
    return { stream: mustBeOutput(m, sink), finish: () => true, release() {} };
  mustBeTextSink(sink);
  const { streams } = m.runtime;
  const stream = streams.add(new TextOutput());
  return {
    stream,
    finish: () => fillSink(m, sink, stream.text),
    release: () => streams.close(stream),
  };
}
