/** From a message term to the list of elements that print_message_lines/3 takes. */
import type { Machine } from '../../engine/machine/machine.ts';
import type { Task } from '../../engine/machine/task.ts';
import { Stream } from '../../streams/stream.ts';
import { list, listItems, mustBeList } from '../../terms/lists.ts';
import {
  arg,
  compound,
  deref,
  hasFunctor,
  NIL,
  Var,
  type Compound,
  type Float,
  type Term,
} from '../../terms/types.ts';
import { callHook } from '../hooks.ts';
import { formalText, streamPlace, textAfter, textBefore } from './errors.ts';
import { show, word, type Wordings } from './wording.ts';

function at(m: Machine, place: Term): string {
  return hasFunctor(place, ':', 2)
    ? `${show(m, arg(place, 0), false)}:${show(m, arg(place, 1))}`
    : '';
}

function label(m: Machine, place: Term): string {
  if (hasFunctor(place, '@', 2)) return `${label(m, arg(place, 1))}${show(m, arg(place, 0))} `;
  if (typeof place === 'string') return place === '-' ? '' : `${place}: `;
  return `${at(m, place)}: `;
}

const STYLE_WARNINGS: Wordings = {
  'branch_singleton/1': 'Singleton variable in branch: %1',
  'negation_singleton/1': 'Singleton variable in \\+: %1',
  'multiple/1': 'Singleton-marked variable appears more than once: %1',
  'unbalanced_var/1': 'Variable not introduced in all branches: %1',
  'always/2': 'Test is always %1: %2',
};

const MESSAGES: Wordings = {
  'goal_failed/2': 'Goal (%1) failed: $2',
  'initialization_failure/2': (m, _, place) => `${label(m, place)}Initialization goal failed`,
  'init_goal/3': (m, _, __, place) => `${label(m, place).replace(/:? $/, '')}: false`,
  'singletons/2': 'Singleton variables: %2',
  'compiler_warnings/2': (m, _, warnings) =>
    listItems(warnings)
      ?.map((warning) => word(m, STYLE_WARNINGS, warning))
      .join('\n'),
  'discontiguous/3': (m, name, current, earlier) =>
    [
      `Clauses of ${show(m, name)} are not together in the source-file`,
      `Earlier definition at ${at(m, earlier)}`,
      `Current predicate: ${show(m, current)}`,
      `Use :- discontiguous ${show(m, name)}. to suppress this message`,
    ].join('\n'),
  'redefine_procedure/3': (m, kind, name, earlier) =>
    `Redefined ${show(m, kind)} procedure ${show(m, name)}` +
    (earlier === 'unknown' ? '' : `\nPreviously defined at ${at(m, earlier)}`),
  'load_file/1': (m, done) =>
    hasFunctor(done, 'done', 6) && hasFunctor(arg(done, 1), 'file', 2)
      ? `${show(m, arg(arg(done, 1) as Compound, 0), false)} compiled` +
        `${arg(done, 3) === 'user' ? '' : ` into ${show(m, arg(done, 3))}`} ` +
        `${(arg(done, 4) as Float).value.toFixed(2)} sec, ${show(m, arg(done, 5))} clauses`
      : undefined,
  'undefined_export/2': 'Exported procedure $1:$2 is not defined',
  'import_private/2': 'import/1: $2 is not exported (still imported into $1)',
  'ignored_weak_import/2': (m, into, name) =>
    hasFunctor(name, ':', 2)
      ? `Local definition of ${show(m, into)}:${show(m, arg(name, 1))} overrides weak import from ${show(m, arg(name, 0))}`
      : undefined,
  'io_warning/2': (m, stream, text) =>
    (stream instanceof Stream
      ? streamPlace(m, stream, stream.line, stream.column)
      : `${show(m, stream)}: `) + show(m, text, false),
  'on_error/3': 'Halting with status 1 due to %2 errors and %3 warnings',
  'abnormal_thread_completion/2': (m, goal) =>
    `Thread running "${show(m, goal)}" died due to failure`,
  'cancel_halt/1': 'Halt cancelled: $1',
  'time_limit_exceeded/0': 'Time limit exceeded',
  'time_limit_exceeded/1': 'Time limit exceeded',
  '$aborted/0': 'Execution Aborted',
};

function elements(text: string): Term[] {
  return text
    .split('\n')
    .flatMap((line, i) => [
      ...(i > 0 ? ['nl'] : []),
      ...(line === '' ? [] : [compound('-', '~w', list([line]))]),
    ]);
}

/** What the grammar rule `Name//1` of a program or library makes of a term. */
function* fromRule(m: Machine, module: string, name: string, term: Term): Task<Term[] | undefined> {
  const lines = new Var();
  return (yield* callHook(m.runtime.module(module), name, term, lines, NIL))
    ? mustBeList(lines)
    : undefined;
}

/** For a message that wraps another: the text that leads up to it, and the other. */
function wrapped(m: Machine, term: Term): [string, Term] | undefined {
  if (hasFunctor(term, 'start_failed', 1)) return ['Prolog initialisation failed:\n', arg(term, 0)];
  if (hasFunctor(term, 'unhandled_exception', 1)) return ['Unhandled exception: ', arg(term, 0)];
  if (hasFunctor(term, 'initialization_error', 3))
    return [`${label(m, arg(term, 2))}Initialization goal raised exception:\n`, arg(term, 1)];
  const cause = hasFunctor(term, 'abnormal_thread_completion', 2) ? arg(term, 1) : undefined;
  if (hasFunctor(cause, 'exception', 1) && hasFunctor(term, 'abnormal_thread_completion', 2))
    return [`Thread running "${show(m, arg(term, 0))}" died on exception: `, arg(cause, 0)];
  const formal = hasFunctor(term, 'error', 2) ? arg(term, 0) : undefined;
  const status = hasFunctor(formal, 'thread_error', 2) ? arg(formal, 1) : undefined;
  if (hasFunctor(status, 'exception', 1) && hasFunctor(formal, 'thread_error', 2))
    return [`Thread ${show(m, arg(formal, 0))} raised an exception: `, arg(status, 0)];
  const outcome = hasFunctor(term, 'init_goal', 3) ? arg(term, 0) : undefined;
  return hasFunctor(outcome, 'goal_raised', 1) && hasFunctor(term, 'init_goal', 3)
    ? [label(m, arg(term, 2)), arg(outcome, 0)]
    : undefined;
}

export function* translateMessage(m: Machine, source: Term): Task<Term[]> {
  const term = deref(source);
  if (term instanceof Var) return elements(`Unknown message: ${show(m, term)}`);
  const own = yield* fromRule(m, 'prolog', 'message', term);
  if (own !== undefined) return own;
  if (hasFunctor(term, 'format', 2)) return [compound('-', ...term.args)];
  if (hasFunctor(term, 'message_lines', 1)) return mustBeList(arg(term, 0));
  const [lead, inner] = wrapped(m, term) ?? [];
  if (inner !== undefined) return [...elements(lead!), ...(yield* translateMessage(m, inner))];
  if (hasFunctor(term, 'error', 2) && !(arg(term, 0) instanceof Var))
    return yield* translateError(m, arg(term, 0), arg(term, 1));
  return elements(word(m, MESSAGES, term) ?? `Unknown message: ${show(m, term)}`);
}

function* translateError(m: Machine, formal: Term, context: Term): Task<Term[]> {
  const isKnown = !(context instanceof Var);
  const before = isKnown ? yield* fromRule(m, 'prolog', 'message_location', context) : undefined;
  const after = isKnown ? yield* fromRule(m, 'prolog', 'message_context', context) : undefined;
  return [
    ...(before ?? elements(textBefore(m, formal, context))),
    ...((yield* fromRule(m, 'prolog', 'error_message', formal)) ?? elements(formalText(m, formal))),
    ...(after ?? elements(textAfter(m, formal, context))),
  ];
}
