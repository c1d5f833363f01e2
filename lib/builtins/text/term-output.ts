/** Writing terms. */
import { det, leaf, type Builtin } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { TextOutput, type OutputStream } from '../../streams/output.ts';
import { mustBeOutput } from '../../streams/table.ts';
import { classOf, SYMBOL } from '../../syntax/characters.ts';
import { termText, variableName, type WriteOptions } from '../../syntax/writer.ts';
import { Options } from '../../terms/options.ts';
import { atomicText } from '../../terms/text.ts';
import {
  arg,
  Blob,
  compound,
  Compound,
  Cons,
  deref,
  Float,
  functor,
  NIL,
  Var,
  type AttVar,
  type Term,
} from '../../terms/types.ts';
import { onOutput, send } from '../io/stream-argument.ts';
import { variableCounts } from '../terms/variables.ts';
import { codePointCount } from './code-points.ts';
import { floatDirective } from './format-numbers.ts';
import { writeOptions, type GivenOptions } from './write-options.ts';

const PORTRAY = functor('portray', 1);
const WITHIN_ATTRIBUTES = {
  priority: undefined,
  after: undefined,
  portray: undefined,
  attributes: undefined,
};

/** What the goal writes, or undefined if it fails. */
export function capturedOutput(m: Machine, goal: Term, column = 0): string | undefined {
  const { output } = m;
  const { streams } = m.runtime;
  const sink = (m.output = streams.add(new TextOutput()));
  sink.column = column;
  try {
    return m.once(compound('\\+', compound('\\+', goal))) ? sink.text : undefined;
  } finally {
    m.output = output;
    streams.close(sink);
  }
}

function portrayHook(m: Machine, options: GivenOptions, given: Term): WriteOptions['portray'] {
  const goal = options.portray_goal;
  if (goal !== undefined) return (term) => capturedOutput(m, compound('call', goal, term, given));
  const isWanted = options.portray ?? options.portrayed;
  const wantsBlobs = options.blobs === 'portray';
  if (!(isWanted || wantsBlobs) || !m.runtime.user.lookup(PORTRAY)?.clauses.size) return undefined;
  return (term) =>
    isWanted || term instanceof Blob
      ? capturedOutput(m, compound(':', 'user', compound('portray', term)))
      : undefined;
}

function attributeWriter(
  m: Machine,
  mode: Term | undefined,
  outer: () => WriteOptions,
): WriteOptions['attributes'] {
  if (mode === 'dots') return () => '...';
  if (mode === 'write')
    return (variable) => termText(variable.attributes, { ...outer(), ...WITHIN_ATTRIBUTES });
  if (mode !== 'portray') return undefined;
  return (variable: AttVar) => {
    const parts: string[] = [];
    for (let chain = deref(variable.attributes); chain instanceof Compound; chain = arg(chain, 2)) {
      const name = arg(chain, 0) as string;
      const hasHook = m.runtime.module(name).lookup(functor('attr_portray_hook', 2)) !== undefined;
      parts.push(
        (hasHook
          ? capturedOutput(
              m,
              compound(':', name, compound('attr_portray_hook', chain.at(1), variable)),
            )
          : undefined) ?? `${name} = ...`,
      );
    }
    return parts.join(', ');
  };
}

/** The term as write_term/2 writes it with these options. */
export function textWithOptions(
  m: Machine,
  term: Term,
  qualified: Term,
  maxCode?: number,
  lastCode?: number,
): string {
  const [, given] = m.context.strip(qualified);
  return textWith(m, term, writeOptions(given), given, maxCode, lastCode);
}

function textWith(
  m: Machine,
  term: Term,
  options: GivenOptions,
  given: Term,
  maxCode?: number,
  lastCode?: number,
): string {
  const module = options.module === undefined ? m.runtime.user : m.runtime.module(options.module);
  const { priority, float_format: floatFormat } = options;
  const mode = options.attributes ?? m.runtime.flags.get('write_attributes');
  // One literal: V8 takes many times as long to extend a copy.
  const settings: WriteOptions = {
    operators: module.operators,
    maxCode,
    quoted: options.quoted,
    ignoreOps: options.ignore_ops,
    numberVars: options.numbervars ?? options.portray,
    maxDepth: options.max_depth,
    isSpaced: options.spacing === 'next_argument',
    listFunctor: options.dotlists ? '.' : options.no_lists ? '[|]' : undefined,
    braceTerms: options.brace_terms,
    quotesNonAscii: options.quote_non_ascii,
    stringQuote: options.back_quotes === 'string' ? '`' : undefined,
    noEscapes: !(options.character_escapes ?? module.flag('character_escapes') !== 'false'),
    unicodeEscapes:
      options.character_escapes_unicode ??
      m.runtime.flags.get('character_escapes_unicode') !== 'false',
    variableNames: options.variable_names,
    floatText: floatFormat ? (value) => floatDirective(floatFormat, new Float(value)) : undefined,
    priority,
    after: options.partial ? lastCode : undefined,
    portray: portrayHook(m, options, given),
    attributes: attributeWriter(m, mode, () => settings),
  };
  const text = termText(term, settings);
  const stop = options.fullstop
    ? `${classOf(Array.from(text.slice(-2)).at(-1)?.codePointAt(0) ?? 32) === SYMBOL ? ' ' : ''}.`
    : '';
  return text + stop + (options.nl ? '\n' : stop && ' ');
}

export function plainText(m: Machine, term: Term): string {
  return (
    atomicText(term) ?? termText(term, { operators: m.runtime.user.operators, numberVars: true })
  );
}

export function quotedText(m: Machine, term: Term, maxCode?: number): string {
  return termText(term, {
    operators: m.runtime.user.operators,
    numberVars: true,
    quoted: true,
    maxCode,
  });
}

/** By the value of the flag, which is a copy that never changes. */
const printOptions = new WeakMap<object, GivenOptions>();

export function printedText(m: Machine, term: Term, maxCode?: number): string {
  const given = m.runtime.flags.get('print_write_options') ?? NIL;
  if (!(given instanceof Cons)) return textWithOptions(m, term, given, maxCode);
  if (!printOptions.has(given)) printOptions.set(given, writeOptions(given));
  return textWith(m, term, printOptions.get(given)!, given, maxCode);
}

export function canonicalText(m: Machine, term: Term, maxCode?: number): string {
  const variableNames = new Map<Var, string>();
  let next = 0;
  for (const [variable, count] of variableCounts(term))
    variableNames.set(variable, count === 1 ? '_' : variableName(next++));
  return termText(term, {
    operators: m.runtime.user.operators,
    quoted: true,
    ignoreOps: true,
    variableNames,
    quotesNonAscii: true,
    maxCode,
  });
}

function writeTerm(m: Machine, output: OutputStream, term: Term, options: Term): boolean {
  output.write(textWithOptions(m, term, options, output.maxCode, output.lastCode));
  return true;
}

export const termOutput: Builtin[] = [
  ...onOutput(leaf, 'write', (m, output, term) => send(m, output, plainText(m, term))),
  ...onOutput(leaf, 'writeln', (m, output, term) => send(m, output, `${plainText(m, term)}\n`)),
  ...onOutput(leaf, 'writeq', (m, output, term) =>
    send(m, output, quotedText(m, term, output.maxCode)),
  ),
  ...onOutput(det, 'print', (m, output, term) =>
    output.write(printedText(m, term, output.maxCode)),
  ),
  ...onOutput(leaf, 'write_canonical', (m, output, term) =>
    send(m, output, canonicalText(m, term, output.maxCode)),
  ),
  det('write_term', 2, (m, term, options) => writeTerm(m, m.output, term, options)),
  det('write_term', 3, (m, stream, term, options) =>
    writeTerm(m, mustBeOutput(m, stream), term, options),
  ),
  det('write_length', 3, (m, term, length, options) => {
    const size = codePointCount(textWithOptions(m, term, options));
    return size <= (new Options(options).integer('max_length') ?? size) && m.unify(length, size);
  }),
];
