/** Running one query, and offering its answers one by one. */
import { frame, type Continuation, type Step } from '../../engine/machine/frames.ts';
import { callGoal } from '../../engine/machine/calls.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Module } from '../../engine/database/modules.ts';
import { instanceState } from '../../engine/machine/runtime.ts';
import { runTask, solve, type Task } from '../../engine/machine/task.ts';
import { isControl } from '../../terms/connectives.ts';
import { TOP_DEPTH } from '../debugger/call.ts';
import { recorderOf } from '../debugger/recorder.ts';
import { debugSettings } from '../debugger/settings.ts';
import { watchCalls } from '../debugger/tracer.ts';
import { callHook } from '../../loader/hooks.ts';
import { expected, mustBeAtom } from '../../terms/checks.ts';
import { copyTerm } from '../../terms/copy.ts';
import { list, mustBeList } from '../../terms/lists.ts';
import {
  arg,
  compound,
  Compound,
  deref,
  hasFunctor,
  NIL,
  Var,
  type Term,
} from '../../terms/types.ts';
import { answerFor, answerText, type Binding } from './answer.ts';
import { echo, isInteractive, paint, readKey, startLine } from './console.ts';

/** The latest value of each variable name, for `$Name`. */
export const earlierBindings = instanceState(() => new Map<string, Term>());

const KEYS = `
  ; Space Tab n r   the next answer
  *                 all the answers
  . Enter c a       stop
  w                 write terms in full
  p                 abridge them again
  t                 trace the search for the next answer
  b                 open a toplevel; Ctrl-D comes back
`;

function setAnswerOptions(m: Machine, isAbridged: boolean): void {
  const always = [compound('quoted', 'true'), compound('spacing', 'next_argument')];
  const brief = [compound('portray', 'true'), compound('max_depth', 10)];
  const options = isAbridged ? [...always, ...brief] : [...always, compound('numbervars', 'true')];
  m.runtime.flags.set('answer_write_options', list(options));
}

function* shownBindings(m: Machine, names: Term): Task<Binding[]> {
  const expanded = new Var();
  const isExpanded = yield* callHook(m.runtime.user, 'expand_answer', names, expanded);
  return mustBeList(isExpanded ? expanded : names).map((each) => {
    if (!hasFunctor(each, '=', 2)) throw expected('variable_assignment', each);
    return [mustBeAtom(arg(each, 0)), each.at(1)];
  });
}

class Dialogue {
  private readonly m: Machine;
  private readonly module: Module;
  private readonly names: Term;
  /** Constrained variables that the bindings may not reach. */
  private readonly residue: Term;
  private wantsAll = false;
  private lastLine: number;

  constructor(m: Machine, module: Module, names: Term, residue: Term) {
    this.m = m;
    this.module = module;
    this.names = names;
    this.residue = residue;
    this.lastLine = m.runtime.streams.userOutput.line;
  }

  /** Shows a solution, and says whether another is wanted. */
  *offer(isUndefined: boolean, mayHaveMore: boolean): Task<boolean> {
    const { m, module } = this;
    const bindings = yield* shownBindings(m, this.names);
    const answer = yield* answerFor(m, module, bindings, this.residue);
    for (const [name, value] of bindings)
      if (!(deref(value) instanceof Var)) earlierBindings(m).set(name, copyTerm(value));
    const text = (): string => {
      const verdict = isUndefined ? this.styled('1;36', 'undefined') : '';
      const parts = [answerText(m, module, answer), verdict].filter((part) => part !== '');
      return parts.join(',\n') || this.styled('1', 'true');
    };
    const first = text();
    this.begin();
    if (!mayHaveMore)
      this.write(`${first}${/[#$&*+\-./:<=>?@\\^~]$/.test(first) ? ' ' : ''}.${this.ending}`);
    else this.write(`${first} `);
    const wantsMore = mayHaveMore && (yield* this.ask(text));
    this.lastLine = m.runtime.streams.userOutput.line;
    return wantsMore;
  }

  fail(): void {
    this.begin();
    this.write(`${this.styled('1;31', 'false.')}${this.ending}`);
  }

  private *ask(text: () => string): Task<boolean> {
    const { m } = this;
    const output = m.runtime.streams.userOutput;
    for (;;) {
      const key = this.wantsAll ? '*' : readKey(m);
      if (key === undefined || '.\r\nca'.includes(key)) {
        if (isInteractive(m)) this.write(`.${this.ending}`);
        else if (key !== undefined) this.write('\n');
        return false;
      }
      if ('; \tnr*t'.includes(key)) {
        this.wantsAll = key === '*';
        if (key === 't') yield* solve('trace', m.runtime.system);
        echo(m, output, key === 't' ? '; [trace]\n' : ';\n');
        if (this.wantsAll && !isInteractive(m)) this.write(';\n');
        output.column = 0;
        return true;
      }
      if (key === 'w' || key === 'p') {
        setAnswerOptions(m, key === 'p');
        this.write(`[${key === 'w' ? 'write' : 'print'}]\n${text()} `);
      } else if (key === 'b') {
        this.write('[break]\n');
        yield* solve('break', m.runtime.system);
        this.write(`${text()} `);
      } else {
        echo(m, output, '\n');
        const isHelp = key === 'h' || key === '?';
        this.write(`${isHelp ? KEYS : `Unknown action: ${key} (h for help)`}\nAction? `);
      }
    }
  }

  /** Input that stops in the middle of a line counts as text on that line, as in `swipl`. */
  private begin(): void {
    const { streams } = this.m.runtime;
    const { userInput: input, userOutput: output } = streams;
    streams.flushStandard();
    if (input.column > 0 && output.line === this.lastLine) output.write('\n');
    else startLine(output);
  }

  private get ending(): string {
    return this.m.runtime.flags.get('toplevel_extra_white_line') === 'true' ? '\n\n' : '\n';
  }

  private styled(style: string, text: string): string {
    return paint(this.m, this.m.runtime.streams.userOutput, style, text);
  }

  private write(text: string): void {
    this.m.runtime.streams.userOutput.write(text);
  }
}

/** Runs `goal`, and shows its answers. `names` is a list of `Name = Variable`. */
export function showAnswers(m: Machine, k: Continuation, goal: Term, names: Term): Step {
  const module = m.context;
  const { flags } = m.runtime;
  const residue = flags.get('toplevel_residue_vars') === 'true' ? new Var() : NIL;
  const dialogue = new Dialogue(m, module, names, residue);
  const recorder = recorderOf(m);
  const condition = new Var();
  m.pushChoice(
    frame(k, () => {
      recorder.stop();
      dialogue.fail();
      return k;
    }),
  );
  const { height } = m;
  const solved = frame(k, () => {
    recorder.stop();
    const byVariables = flags.get('prompt_alternatives_on') === 'groundness';
    const mayHaveMore = byVariables ? deref(names) !== NIL : m.hasChoicesAbove(height);
    const offer = dialogue.offer(deref(condition) !== 'true', mayHaveMore);
    return runTask(m, offer, k, (wantsMore) => {
      if (!wantsMore) return k;
      watchCalls(m);
      return null;
    });
  });
  if (flags.get('debug') !== 'true') debugSettings(m).isTracing = false;
  recorder.enter(undefined);
  recorder.topDepth = TOP_DEPTH + (goal instanceof Compound && isControl(goal.functor) ? 1 : 0);
  watchCalls(m);
  const watched = residue === NIL ? goal : compound('call_residue_vars', goal, residue);
  return callGoal(m, compound('call_delays', watched, condition), module, solved);
}
