/** Writing terms. */
import { det, leaf, type Builtin } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { TextOutput, type OutputStream } from '../../streams/output.ts';
import { mustBeOutput } from '../../streams/table.ts';
import { classOf, SYMBOL } from '../../syntax/characters.ts';
import { termText, variableName, type WriteOptions } from '../../syntax/writer.ts';
import { expected, mustBeAtom } from '../../terms/checks.ts';
import { domainError } from '../../terms/errors.ts';
import { mustBeList } from '../../terms/lists.ts';
import { Options } from '../../terms/options.ts';
import { atomicText } from '../../terms/text.ts';
import {
  arg,
  Blob,
  compound,
  Compound,
  deref,
  Float,
  functor,
  hasFunctor,
  NIL,
  Var,
  type AttVar,
  type Term,
} from '../../terms/types.ts';
import { termVariables } from '../../terms/walk.ts';
import { onOutput, send } from '../io/stream-argument.ts';
import { singletons } from '../terms/variables.ts';
import { codePointCount } from './code-points.ts';
import { floatDirective } from './format-numbers.ts';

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

function portrayHook(m: Machine, options: Options, given: Term): WriteOptions['portray'] {
  const goal = options.get('portray_goal');
  if (goal !== undefined) return (term) => capturedOutput(m, compound('call', goal, term, given));
  const isWanted = options.boolean('portray') ?? options.boolean('portrayed');
  const wantsBlobs = options.oneOf('blobs', ['default', 'portray'], 'write_option') === 'portray';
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

function namesOf(bindings: Term): Map<Var, string> {
  const names = new Map<Var, string>();
  for (const binding of mustBeList(bindings)) {
    if (!hasFunctor(binding, '=', 2)) throw expected('variable_assignment', binding);
    const [name, variable] = [mustBeAtom(arg(binding, 0)), arg(binding, 1)];
    if (!/^[\p{Lu}\p{Lt}_]/u.test(name)) throw domainError('variable_name', name);
    if (variable instanceof Var && !names.has(variable)) names.set(variable, name);
  }
  return names;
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
  const options = new Options(given, 'write_option');
  const module = m.runtime.module(options.atom('module') ?? 'user');
  const priority = options.integer('priority');
  if (priority !== undefined && (priority < 0 || priority > 1200))
    throw domainError('operator_priority', priority);
  const floatFormat = options.text('float_format');
  const mode =
    options.oneOf('attributes', ['ignore', 'dots', 'write', 'portray'], 'write_option') ??
    m.runtime.flags.get('write_attributes');
  // One literal: V8 takes many times as long to extend a copy.
  const settings: WriteOptions = {
    operators: module.operators,
    maxCode,
    quoted: options.boolean('quoted'),
    ignoreOps: options.boolean('ignore_ops'),
    numberVars: options.boolean('numbervars') ?? options.boolean('portray'),
    maxDepth: options.integer('max_depth'),
    isSpaced: options.oneOf('spacing', ['standard', 'next_argument']) === 'next_argument',
    listFunctor: options.boolean('dotlists')
      ? '.'
      : options.boolean('no_lists')
        ? '[|]'
        : undefined,
    braceTerms: options.boolean('brace_terms'),
    quotesNonAscii: options.boolean('quote_non_ascii'),
    stringQuote: options.atom('back_quotes') === 'string' ? '`' : undefined,
    noEscapes: !(
      options.boolean('character_escapes') ?? module.flag('character_escapes') !== 'false'
    ),
    unicodeEscapes:
      options.boolean('character_escapes_unicode') ??
      m.runtime.flags.get('character_escapes_unicode') !== 'false',
    variableNames: options.read('variable_names', namesOf),
    floatText: floatFormat ? (value) => floatDirective(floatFormat, new Float(value)) : undefined,
    priority,
    after: options.boolean('partial') ? lastCode : undefined,
    portray: portrayHook(m, options, given),
    attributes: attributeWriter(m, mode, () => settings),
  };
  const text = termText(term, settings);
  const stop = options.boolean('fullstop')
    ? `${classOf(Array.from(text.slice(-2)).at(-1)?.codePointAt(0) ?? 32) === SYMBOL ? ' ' : ''}.`
    : '';
  return text + stop + (options.boolean('nl') ? '\n' : stop && ' ');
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

export function printedText(m: Machine, term: Term, maxCode?: number): string {
  return textWithOptions(m, term, m.runtime.flags.get('print_write_options') ?? NIL, maxCode);
}

export function canonicalText(m: Machine, term: Term, maxCode?: number): string {
  const lone = new Set(singletons(term));
  let next = 0;
  const variableNames = new Map(
    termVariables(term).map((variable) => [
      variable,
      lone.has(variable) ? '_' : variableName(next++),
    ]),
  );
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
  ...onOutput(det, 'write_canonical', (m, output, term) =>
    output.write(canonicalText(m, term, output.maxCode)),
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
