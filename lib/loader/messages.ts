/** print_message/2: translation, hooks and printing. */
import type { Machine } from '../engine/machine/machine.ts';
import { instanceState, machineState } from '../engine/machine/runtime.ts';
import { solve, type Task } from '../engine/machine/task.ts';
import type { InputStream } from '../streams/input.ts';
import type { OutputStream } from '../streams/output.ts';
import { mustBeOutput } from '../streams/table.ts';
import { compareTerms } from '../terms/compare.ts';
import { Halt, Thrown } from '../terms/errors.ts';
import { list, listItems } from '../terms/lists.ts';
import { mustBeText } from '../terms/text.ts';
import {
  arg,
  compound,
  deref,
  Float,
  functor,
  hasFunctor,
  NIL,
  Var,
  type Term,
} from '../terms/types.ts';
import { callHook, hasClauses } from './hooks.ts';
import { paint } from './messages/colour.ts';
import { isPlace } from './messages/errors.ts';
import { translateMessage } from './messages/translate.ts';
import { show } from './messages/wording.ts';
import { sourcePlace } from './sources.ts';

/** The errors and warnings printed so far. */
export const messageCounts = instanceState(() => ({ error: 0, warning: 0 }));
/** The messages whose hooks are running, so that a hook may print its own message. */
const hooked = machineState((): Term[] => []);

const STYLES = new Map<Term, string>([
  ['error', '1;31'],
  ['warning', '31'],
  ['informational', '32'],
]);

function* formatted(m: Machine, format: Term, args: Term): Task<string> {
  const items = listItems(args);
  if (format === '~w' && items?.length === 1 && typeof items[0] === 'string') return items[0];
  const text = new Var();
  try {
    yield* solve(compound('format', compound('string', text), format, args), m.runtime.system);
    return mustBeText(deref(text));
  } catch (exception) {
    if (!(exception instanceof Thrown) || !hasFunctor(exception.ball, 'error', 2)) throw exception;
    return `[cannot format ${show(m, format)} with ${show(m, args)}: ${show(m, arg(exception.ball, 0))}]`;
  }
}

function* elementText(m: Machine, element: Term): Task<string> {
  if (hasFunctor(element, '-', 2)) return yield* formatted(m, arg(element, 0), arg(element, 1));
  if (hasFunctor(element, 'ansi', 3) || hasFunctor(element, 'ansi', 4))
    return yield* formatted(m, arg(element, 1), arg(element, 2));
  if (hasFunctor(element, 'url', 1)) return show(m, arg(element, 0), false);
  if (hasFunctor(element, 'url', 2)) return show(m, arg(element, 1), false);
  if (element === 'full_stop') return '.';
  const isMark = element === 'flush' || element === 'at_same_line' || element === 'eol';
  return isMark || hasFunctor(element, 'begin', 2) || hasFunctor(element, 'end', 1)
    ? ''
    : yield* formatted(m, element, NIL);
}

/** What `prolog:message_line_element/2` writes for an element, if it takes it. */
function* hookedText(m: Machine, element: Term): Task<string | undefined> {
  const hooks = m.runtime.module('prolog');
  if (!hasClauses(hooks, functor('message_line_element', 2))) return undefined;
  const [stream, text] = [new Var(), new Var()];
  const call = compound('message_line_element', stream, element);
  const goal = compound(',', compound('current_output', stream), call);
  return (yield* solve(compound('with_output_to', compound('string', text), goal), hooks))
    ? mustBeText(deref(text))
    : undefined;
}

/** The text of the elements, with `prefix` after each `nl`. */
export function* linesText(m: Machine, lines: readonly Term[], prefix = ''): Task<string> {
  let text = '';
  for (const element of lines)
    text +=
      element === 'nl'
        ? `\n${prefix}`
        : ((yield* hookedText(m, element)) ?? (yield* elementText(m, element)));
  return text;
}

/** The text of a message, without a prefix or a final newline. */
export function* messageText(m: Machine, message: Term): Task<string> {
  return yield* linesText(m, yield* translateMessage(m, message));
}

export function* printLines(
  m: Machine,
  stream: OutputStream,
  prefix: string,
  lines: readonly Term[],
  style?: string,
): Task<void> {
  const text = yield* linesText(m, lines, prefix);
  const start = lines[0] === 'at_same_line' ? '' : (stream.column > 0 ? '\n' : '') + prefix;
  const shown = style === undefined ? start + text : paint(m, stream, style, start + text);
  stream.write(shown + (lines.at(-1) === 'flush' ? '' : '\n'));
}

export function kindPrefix(kind: Term): string {
  if (kind === 'error') return 'ERROR: ';
  if (kind === 'warning') return 'Warning: ';
  return kind === 'informational' || kind === 'information' || hasFunctor(kind, 'debug', 1)
    ? '% '
    : '';
}

function* isHandled(m: Machine, kind: Term, message: Term, lines: Term[]): Task<boolean> {
  const running = hooked(m);
  if (running.some((other) => compareTerms(other, message) === 0)) return false;
  running.push(message);
  try {
    const args = [message, kind, list(lines)];
    const { user } = m.runtime;
    return (
      (yield* callHook(user, 'thread_message_hook', ...args)) ||
      (yield* callHook(user, 'message_hook', ...args))
    );
  } finally {
    running.pop();
  }
}

function* property(m: Machine, kind: Term, name: string): Task<Term | undefined> {
  const value = new Var();
  return (yield* callHook(m.runtime.user, 'message_property', kind, compound(name, value)))
    ? deref(value)
    : undefined;
}

export function* prefixText(m: Machine, prefix: Term): Task<string> {
  if (hasFunctor(prefix, 'kind', 1)) return kindPrefix(arg(prefix, 0));
  return prefix === '' ? '' : (yield* elementText(m, prefix)).replace(/^\n/, '');
}

/** What an item of the flag `message_context` adds to a prefix. The host's query is not named. */
function* contextLabel(m: Machine, item: Term): Task<string> {
  const { kind, label } = m.fiber.machine.scope;
  const text = new Var();
  if (yield* callHook(m.runtime.module('prolog'), 'message_prefix_hook', item, text))
    return `${mustBeText(deref(text))} `;
  if (item === 'thread') return kind === 'thread' ? `[Thread ${label}] ` : '';
  if (item !== 'time' && !hasFunctor(item, 'time', 1)) return '';
  const template = item === 'time' ? '%T.%3f' : arg(item, 0);
  const now = new Float(Date.now() / 1000);
  yield* solve(compound('format_time', compound('string', text), template, now), m.runtime.system);
  return `${mustBeText(deref(text))} `;
}

/** The elements for lines of text that follow a message. */
export function furtherLines(lines: readonly string[]): Term[] {
  return lines.flatMap((line) => ['nl', compound('-', '~w', list([line]))]);
}

/** The same for the program's own calls that led to an exception, if they are known. */
export function backtraceLines(exception: unknown): Term[] {
  const backtrace = exception instanceof Thrown ? exception.backtrace : undefined;
  return backtrace?.hasOwnCode ? furtherLines(['In:', ...backtrace.lines()]) : [];
}

/** Reports a message of a kind such as `error` or `warning`, with `more` elements after its own. */
export function* printMessage(
  m: Machine,
  kind: Term,
  message: Term,
  more: Term[] = [],
): Task<void> {
  const { flags, streams } = m.runtime;
  const lines = [...(yield* translateMessage(m, message)), ...more];
  if ((yield* isHandled(m, kind, message, lines)) || kind === 'silent' || lines.length === 0)
    return;
  if (flags.get('verbose') === 'silent' && (kind === 'informational' || kind === 'banner')) return;
  const chosen = yield* property(m, kind, 'stream');
  const stream = chosen === undefined ? streams.userError : mustBeOutput(m, chosen);
  const isProblem = kind === 'error' || kind === 'warning';
  const tag = isProblem ? yield* property(m, kind, 'tag') : undefined;
  const usual = tag === undefined ? compound('kind', kind) : compound('-', '~w: ', list([tag]));
  let prefix = yield* prefixText(m, (yield* property(m, kind, 'prefix')) ?? usual);
  for (const item of (isProblem && listItems(flags.get('message_context')!)) || [])
    prefix += yield* contextLabel(m, item);
  const place =
    isProblem && !(hasFunctor(message, 'error', 2) && isPlace(arg(message, 1)))
      ? sourcePlace(m)
      : undefined;
  const style = STYLES.get(kind);
  streams.flushStandard();
  if (place !== undefined) {
    yield* printLines(m, stream, prefix, [compound('url', `${place.file}:${place.line}:`)], style);
    prefix += '   ';
  }
  yield* printLines(m, stream, prefix, lines, style);
  if (!isProblem) return;
  messageCounts(m)[kind]++;
  if (flags.get(`on_${kind}`) === 'halt') throw new Halt(1);
}

/** Prints the complaint that a stream has about malformed input. */
export function* printStreamWarning(m: Machine, input: InputStream): Task<void> {
  const message = compound('io_warning', input, input.warning!);
  input.warning = undefined;
  yield* printMessage(m, 'warning', message);
}
