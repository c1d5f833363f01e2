/** Reading terms, and the operators that guide it. */
import {
  control,
  coroutine,
  det,
  eachOf,
  nondet,
  type Builtin,
} from '../../engine/machine/builtin.ts';
import type { Continuation, Step } from '../../engine/machine/frames.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Module } from '../../engine/database/modules.ts';
import { breathe } from '../../engine/machine/slices.ts';
import { runTask, type Task } from '../../engine/machine/task.ts';
import { printMessage } from '../../loader/messages.ts';
import { commentsTerm, placeAsPosition } from '../../loader/comments.ts';
import { sourceModule } from '../../loader/sources.ts';
import { mustBeInput } from '../../streams/table.ts';
import { OPERATOR_TYPES, type OperatorType } from '../../syntax/operators.ts';
import type { Syntax } from '../../syntax/parser.ts';
import {
  ClauseReader,
  textReader,
  variableNames,
  type ReadOptions,
  type ReadResult,
  type TermReader,
} from '../../syntax/reader.ts';
import { termText } from '../../syntax/writer.ts';
import { expected, mustBeAtom, mustBeSmallInteger } from '../../terms/checks.ts';
import { domainError, instantiationError, permissionError, Thrown } from '../../terms/errors.ts';
import { list, mustBeList } from '../../terms/lists.ts';
import { Options } from '../../terms/options.ts';
import { isChar, mustBeText } from '../../terms/text.ts';
import { arg, compound, Cons, hasFunctor, NIL, Str, Var, type Term } from '../../terms/types.ts';
import { termVariables } from '../../terms/walk.ts';
import { patientTask } from '../io/patience.ts';
import { reportWarning } from '../io/stream-argument.ts';

import { variableWarnings } from '../../loader/style.ts';
import { textWithOptions } from './term-output.ts';
import { asAtom, asString, type Make } from './conversion.ts';

type Source = (syntax: Syntax, options: ReadOptions) => TermReader;

function singletonNames({ variables }: ReadResult): Term {
  return variableNames(new Map([...variables].filter(([, { occurrences }]) => occurrences === 1)));
}

/** Unlike writeq/1, this leaves `'$VAR'(N)` as it is. */
function readableText(m: Machine, term: Term): string {
  return termText(term, { operators: m.runtime.user.operators, quoted: true });
}

function report(result: ReadResult, option: string): Term | undefined {
  switch (option) {
    case 'variables':
      return list(termVariables(result.term));
    case 'variable_names':
      return variableNames(result.variables);
    case 'singletons':
      return singletonNames(result);
    case 'term_position':
      return placeAsPosition(result);
    case 'subterm_positions':
      return result.layout;
    case 'comments':
      return commentsTerm(result);
    default:
      return undefined;
  }
}

function isSyntaxError(thrown: unknown): thrown is Thrown {
  return (
    thrown instanceof Thrown &&
    hasFunctor(thrown.ball, 'error', 2) &&
    hasFunctor(arg(thrown.ball, 0), 'syntax_error', 1)
  );
}

function* read(
  m: Machine,
  source: Source,
  term: Term,
  given: Term,
  defaultOnError = 'error',
): Task<boolean> {
  const options = new Options(given, 'read_option');
  const module =
    options.read('module', (name) => m.runtime.module(mustBeAtom(name))) ?? sourceModule(m);
  options.oneOf('double_quotes', ['codes', 'chars', 'atom', 'string']);
  const unparsed = options.get('quasi_quotations');
  const quotations: Term[] = [];
  const syntax: Syntax = {
    operators: module.operators,
    flag: (name) => options.get(name) ?? module.flag(name),
    quote: (quotation, variables) =>
      unparsed === undefined
        ? module.quote(quotation, variables)
        : void quotations.push(
            compound(
              'quasi_quotation',
              module.name,
              quotation.syntax,
              new Str(quotation.text),
              quotation.result,
            ),
          ),
  };
  const onError =
    options.oneOf('syntax_errors', ['error', 'fail', 'quiet', 'dec10']) ?? defaultOnError;
  for (;;) {
    try {
      const reader = source(syntax, {
        wantsLayout: options.get('subterm_positions') !== undefined,
        wantsComments: options.get('comments') !== undefined,
      });
      let result: ReadResult | undefined;
      while ((result = reader.advance()) === undefined) yield* breathe(m);
      if (options.get('singletons') === 'warning')
        for (const warning of variableWarnings(result, new Set(['singleton'])))
          yield* printMessage(m, 'warning', warning);
      const reports = options.entries.every(
        ([name, value]) => value === 'warning' || m.unify(value, report(result, name) ?? value),
      );
      return (
        reports &&
        (unparsed === undefined || m.unify(unparsed, list(quotations))) &&
        m.unify(term, options.boolean('cycles') ? tieCycles(m, result.term) : result.term)
      );
    } catch (thrown) {
      if (onError === 'error' || !isSyntaxError(thrown)) throw thrown;
      if (onError !== 'quiet') yield* printMessage(m, 'error', thrown.ball);
      if (
        onError !== 'dec10' ||
        !hasFunctor(thrown.ball, 'error', 2) ||
        hasFunctor(arg(thrown.ball, 1), 'string', 2)
      )
        return false;
    }
  }
}

function tieCycles(m: Machine, term: Term): Term {
  if (!hasFunctor(term, '@', 2)) return term;
  for (const equation of mustBeList(term.at(1)))
    if (hasFunctor(equation, '=', 2)) m.unify(equation.at(0), equation.at(1));
  return term.at(0);
}

function readFrom(
  m: Machine,
  stream: Term,
  term: Term,
  given: Term,
  onError?: string,
): Task<boolean> {
  const input = mustBeInput(m, stream);
  const source: Source = (syntax, options) => {
    const reader = new ClauseReader(input, syntax, options);
    return {
      advance() {
        try {
          return reader.advance();
        } finally {
          reportWarning(m, input);
        }
      },
    };
  };
  return patientTask(m, input, () => read(m, source, term, given, onError));
}

function fromText(text: Term): Source {
  return (syntax, options) => textReader(mustBeText(text), syntax, options);
}

/** Reads the text if there is one, and else unifies it with what `written` gives. */
function convert(
  m: Machine,
  k: Continuation,
  term: Term,
  text: Term,
  options: Term,
  written: () => Term,
): Step {
  if (text instanceof Var) return m.unify(text, written()) ? k : null;
  return runTask(m, read(m, fromText(text), term, options), k, (isRead) => (isRead ? k : null));
}

function conversion(name: string, make: Make): Builtin {
  const written = (m: Machine, term: Term): Term => make(readableText(m, term));
  return control(
    name,
    2,
    (m, k, term, text) => convert(m, k, term, text, NIL, () => written(m, term)),
    {
      shortcut: (m, term, text) =>
        text instanceof Var ? m.unify(text, written(m, term)) : undefined,
    },
  );
}

function defineOperator(
  module: Module,
  priority: number,
  type: OperatorType,
  qualified: Term,
): void {
  const [home, given] = module.strip(qualified);
  if (given instanceof Cons)
    return mustBeList(given).forEach((each) => defineOperator(home, priority, type, each));
  const name = given === NIL ? '[]' : mustBeAtom(given);
  if (name === ',') throw permissionError('modify', 'operator', name);
  if (name === '|' && (type.length < 3 || (priority > 0 && priority <= 1000)))
    throw permissionError('create', 'operator', name);
  home.defineOperator(priority, type, name);
}

function mustBeOperatorType(type: Term): OperatorType {
  if (!OPERATOR_TYPES.includes(mustBeAtom(type) as OperatorType))
    throw domainError('operator_specifier', type);
  return type as OperatorType;
}

function mustBePriority(priority: Term): number {
  if (mustBeSmallInteger(priority) < 0 || (priority as number) > 1200)
    throw domainError('operator_priority', priority);
  return priority as number;
}

function mustBeChar(term: Term): string {
  if (isChar(term)) return term;
  throw expected('character', term);
}

export const termInput: Builtin[] = [
  det('char_conversion', 2, (m, from, to) => {
    m.context.operators.root.conversions.set(mustBeChar(from), mustBeChar(to));
    return true;
  }),
  nondet('current_char_conversion', 2, (m, from, to) => {
    const { conversions } = m.context.operators.root;
    const latin = (): string[] =>
      Array.from({ length: 256 }, (_, code) => String.fromCharCode(code));
    const chars =
      from instanceof Var ? [...new Set([...latin(), ...conversions.keys()])] : [mustBeChar(from)];
    return eachOf(
      chars,
      (char) => m.unify(from, char) && m.unify(to, conversions.get(char) ?? char),
    );
  }),
  coroutine('read', 1, (m, term) => readFrom(m, m.input, term, NIL)),
  coroutine('read', 2, (m, stream, term) => readFrom(m, stream, term, NIL)),
  coroutine('read_term', 2, (m, term, options) => readFrom(m, m.input, term, options)),
  coroutine('read_term', 3, (m, stream, term, options) => readFrom(m, stream, term, options)),
  coroutine('read_clause', 3, (m, stream, term, options) =>
    readFrom(m, stream, term, options, 'dec10'),
  ),
  coroutine('read_term_from_atom', 3, (m, text, term, options) =>
    read(m, fromText(text), term, options),
  ),
  coroutine('atom_to_term', 3, (m, text, term, names) => {
    if (text instanceof Var) throw instantiationError();
    return read(m, fromText(text), term, list([compound('variable_names', names)]));
  }),
  conversion('term_to_atom', asAtom),
  conversion('term_string', asString),
  control('term_string', 3, (m, k, term, text, options) =>
    convert(m, k, term, text, options, () => {
      const quoted = list([...mustBeList(options), compound('quoted', 'true')]);
      return new Str(textWithOptions(m, term, quoted));
    }),
  ),
  det(
    'op',
    3,
    (m, priority, type, names) => {
      defineOperator(sourceModule(m), mustBePriority(priority), mustBeOperatorType(type), names);
      return true;
    },
    { meta: ['+', '+', ':'] },
  ),
  nondet(
    'current_op',
    3,
    (m, priority, type, qualified) => {
      const [{ operators }, name] = sourceModule(m).strip(qualified);
      if (!(priority instanceof Var)) mustBePriority(priority);
      if (!(type instanceof Var)) mustBeOperatorType(type);
      if (!(name instanceof Var) && name !== NIL) mustBeAtom(name);
      const named =
        name instanceof Var
          ? operators.all()
          : (['prefix', 'infix', 'postfix'] as const).flatMap(
              (fixity) => operators.find(fixity, name === NIL ? '[]' : (name as string)) ?? [],
            );
      return eachOf(
        named,
        (each) =>
          m.unify(priority, each.priority) &&
          m.unify(type, each.type) &&
          m.unify(name, each.name === '[]' ? NIL : each.name),
      );
    },
    { meta: ['?', '?', ':'] },
  ),
];
