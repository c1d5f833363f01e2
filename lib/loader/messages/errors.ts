/** The texts of `error(Formal, Context)` terms. */
import type { Machine } from '../../engine/machine/machine.ts';
import { closeStream, openFile } from '../../streams/open.ts';
import { Stream } from '../../streams/stream.ts';
import { Thrown } from '../../terms/errors.ts';
import { isList, listItems, skipList } from '../../terms/lists.ts';
import {
  arg,
  Blob,
  Cons,
  Float,
  hasFunctor,
  isDict,
  isInteger,
  NIL,
  Rational,
  Str,
  Var,
  type Term,
} from '../../terms/types.ts';
import { show, word, type Wordings } from './wording.ts';

function kindOf(term: Term): string {
  if (term instanceof Var) return 'a var';
  if (typeof term === 'string') return 'an atom';
  if (isInteger(term)) return 'an integer';
  if (term instanceof Float) return 'a float';
  if (term instanceof Rational) return 'a rational';
  if (term instanceof Str) return 'a string';
  if (term === NIL) return 'an empty_list';
  if (term instanceof Blob) return `a ${term.type}`;
  if (!(term instanceof Cons)) return isDict(term) ? 'a dict' : 'a compound';
  if (isList(term)) return 'a list';
  return skipList(term).tail instanceof Var ? 'a partial_list' : 'an invalid_list';
}

const SYNTAX: Wordings = {
  'cannot_start_term/0': 'Illegal start of term',
  'end_of_clause/0': 'Unexpected end of clause',
  'end_of_clause_expected/0': 'End of clause expected',
  'end_of_file/0': 'Unexpected end of file',
  'end_of_file_in_block_comment/0': 'End of file in /* ... */ comment',
  'end_of_file_in_quoted/1': 'End of file in quoted %1',
  'illegal_number/0': 'Illegal number',
  'list_rest/0': 'Unexpected comma or bar in rest of list',
  'operator_balance/0': 'Unbalanced operator',
  'operator_clash/0': 'Operator priority clash',
  'operator_expected/0': 'Operator expected',
  'quoted_punctuation/0': 'Operand expected, unquoted comma or bar found',
  'undefined_char_escape/1': "Unknown character escape in quoted atom or string: `\\%1'",
};

/** A name as a program in `user` would write it. */
function showName(m: Machine, name: Term): string {
  const isPlain =
    hasFunctor(name, ':', 2) && (arg(name, 0) === 'user' || arg(name, 0) === 'system');
  return show(m, isPlain ? arg(name, 1) : name);
}

const AWAITED: Wordings = {
  'message_in/1': 'a message in $1',
  'room_in/1': 'room in $1',
  'end_of/1': 'the end of $1',
  'load_of/1': 'the load of %1',
  'engine/1': 'engine $1',
  'mutex/1': 'mutex $1',
  'event/0': 'the event loop',
};

const WAITS: Wordings = {
  '-/2': (m, thread, what) => `thread ${show(m, thread)} waits for ${word(m, AWAITED, what)}`,
};

const FORMALS: Wordings = {
  'instantiation_error/0': 'Arguments are not sufficiently instantiated',
  'uninstantiation_error/1': 'Uninstantiated argument expected, found $1',
  'type_error/2': (m, type, culprit) =>
    type === 'evaluable'
      ? `Arithmetic: \`${show(m, culprit)}' is not a function`
      : `Type error: \`${show(m, type, false)}' expected, found \`${show(m, culprit)}' (${kindOf(culprit)})`,
  'domain_error/2': "Domain error: `%1' expected, found `$2'",
  'existence_error/2': (m, kind, culprit) => {
    if (kind === 'procedure') return `Unknown procedure: ${showName(m, culprit)}`;
    if (kind === 'matching_rule') return `No rule matches ${showName(m, culprit)}`;
    return `${show(m, kind, false)} \`${show(m, culprit)}' does not exist`;
  },
  'existence_error/3': "%1 `$2' does not exist in $3",
  'permission_error/3': (m, action, kind, culprit) => {
    if (hasFunctor(action, 'import_into', 1))
      return `No permission to import ${show(m, culprit)} into ${show(m, arg(action, 0))}`;
    const noun = kind === 'static_procedure' ? 'static procedure' : show(m, kind, false);
    return `No permission to ${show(m, action, false)} ${noun} \`${show(m, culprit)}'`;
  },
  'transaction_error/2': 'Transaction refused: another one has changed %2 meanwhile (%1)',
  'representation_error/1': "Cannot represent due to `%1'",
  'evaluation_error/1': "Arithmetic: evaluation error: `$1'",
  'resource_error/1': 'Not enough resources: %1',
  'syntax_error/1': (m, problem) =>
    `Syntax error: ${word(m, SYNTAX, problem) ?? show(m, problem, false)}`,
  'javascript_error/2': '%1: %2',
  'system_error/1': 'error in system call: %1',
  'io_error/2': 'I/O error in %1 on stream $2',
  'timeout_error/2': 'Timeout in %1 from $2',
  'format/1': 'Format error: %1',
  'format_argument_type/2': 'Illegal argument to format sequence ~%1: $2',
  'occurs_check/2': 'Cannot unify $1 with $2: would create an infinite tree',
  'deadlock/1': (m, waits) =>
    `Deadlock: ${listItems(waits)
      ?.map((wait) => word(m, WAITS, wait))
      .join('; ')}`,
  'thread_error/2': (m, thread, status) =>
    `Thread ${show(m, thread)} ${status === 'false' ? 'failed' : `ended with ${show(m, status)}`}`,
  'duplicate_key/1': 'Duplicate key: $1',
  'shell/2': (m, action, command) =>
    action === 'execute' ? `Could not execute \`${show(m, command, false)}'` : undefined,
  'determinism_error/4': (m, culprit, _, found, kind) =>
    `${kind === 'goal' ? 'Goal' : 'Deterministic procedure'} ${showName(m, culprit)} ${found === 'fail' ? 'failed' : 'succeeded with a choicepoint'}`,
  'conditional_compilation_error/2': (m, problem, directive) =>
    problem === 'no_if'
      ? `:- ${show(m, directive, false)} without :- if`
      : `Unterminated conditional compilation from ${show(m, directive, false)}`,
  'undefined_export/2': 'Exported procedure $1:$2 is not defined',
};

export function formalText(m: Machine, formal: Term): string {
  return word(m, FORMALS, formal) ?? `Unknown error term: ${show(m, formal)}`;
}

export function streamPlace(m: Machine, stream: Term, line: Term, column: Term): string {
  const name =
    stream instanceof Stream
      ? (stream.fileName ?? `Stream ${stream.toString()}`)
      : show(m, stream, false);
  return `${name}:${show(m, line)}:${show(m, column)}: `;
}

/** Whether the context says where in a source the error is. */
export function isPlace(context: Term): boolean {
  return hasFunctor(context, 'file', 4) || hasFunctor(context, 'stream', 4);
}

export function textBefore(m: Machine, formal: Term, context: Term): string {
  if (hasFunctor(context, 'file', 4) && arg(context, 2) === -1)
    return `${show(m, arg(context, 0), false)}:${show(m, arg(context, 1))}: `;
  if (hasFunctor(context, 'file', 4) || hasFunctor(context, 'stream', 4))
    return streamPlace(m, arg(context, 0), arg(context, 1), arg(context, 2));
  if (!hasFunctor(context, 'context', 2) || arg(context, 0) instanceof Var) return '';
  const caller = showName(m, arg(context, 0));
  return hasFunctor(formal, 'existence_error', 2) &&
    (arg(formal, 0) === 'procedure' || caller === showName(m, arg(formal, 1)))
    ? ''
    : `${caller}: `;
}

export function textAfter(m: Machine, formal: Term, context: Term): string {
  if (hasFunctor(context, 'string', 2) && typeof arg(context, 1) === 'number') {
    const [text, offset] = [show(m, arg(context, 0), false), arg(context, 1) as number];
    return `\n${text.slice(0, offset)}\n** here **\n${text.slice(offset)}`;
  }
  if (hasFunctor(context, 'file', 4) && hasFunctor(formal, 'syntax_error', 1))
    return excerpt(m, arg(context, 0), arg(context, 1), arg(context, 2));
  const detail = hasFunctor(context, 'context', 2) ? arg(context, 1) : '';
  if (detail === '' || detail instanceof Var) return '';
  return ` (${word(m, { 'already_from/1': 'already imported from $1' }, detail) ?? show(m, detail, false)})`;
}

function sourceLine(m: Machine, file: string, line: number): string | undefined {
  try {
    if (!m.runtime.host.status(file)?.isFile) return undefined;
    const stream = openFile(m, file, 'read');
    try {
      stream.acceptAnyLineEnd();
      for (let skipped = 1; skipped < line; skipped++) stream.readLine();
      return stream.readLine().trimEnd();
    } finally {
      closeStream(m, stream);
    }
  } catch (exception) {
    if (exception instanceof Thrown) return undefined;
    throw exception;
  }
}

const EXCERPT_WIDTH = 100;

/** The line of the source, with a mark under the column. */
function excerpt(m: Machine, file: Term, line: Term, column: Term): string {
  if (
    typeof file !== 'string' ||
    typeof line !== 'number' ||
    typeof column !== 'number' ||
    column < 0
  )
    return '';
  const text = sourceLine(m, file, line);
  if (!text) return '';
  const cells: string[] = [];
  for (const char of text)
    cells.push(...(char === '\t' ? Array.from(' '.repeat(8 - (cells.length % 8))) : [char]));
  const start = column < EXCERPT_WIDTH ? 0 : column - EXCERPT_WIDTH / 2;
  const number = String(line).padStart(5);
  return `\n${number} | ${cells.slice(start, start + EXCERPT_WIDTH).join('')}\n${' '.repeat(number.length)} | ${' '.repeat(column - start)}^`;
}
