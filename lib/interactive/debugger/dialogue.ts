/** What the debugger prints at a port, and the keys that it takes. */
import type { Machine } from '../../engine/machine/machine.ts';
import { runTaskNow } from '../../engine/machine/task.ts';
import { messageText } from '../../loader/messages.ts';
import { Halt, indicator } from '../../terms/errors.ts';
import { list } from '../../terms/lists.ts';
import { compound, NIL, type Term } from '../../terms/types.ts';
import { aborted, echo, paint, readKey, startLine, written } from '../toplevel/console.ts';
import { entriesFrom, entryText, withDots } from './backtrace.ts';
import type { Call } from './call.ts';
import { recorderOf } from './recorder.ts';
import { debugSettings, type Port } from './settings.ts';

export type Action = 'creep' | 'skip' | 'up' | 'retry' | 'fail' | 'ignore';

export interface Stop {
  readonly port: Port;
  readonly call: Call;
  readonly goal: Term;
  readonly ball: Term | undefined;
  readonly isSpied: boolean;
  readonly waits: boolean;
}

/** A command that returns nothing stays at the port. */
type Command = readonly [
  keys: string,
  name: string,
  meaning: string,
  run: (m: Machine, stop: Stop) => Action | void,
];

const say = (m: Machine, text: string): void => m.runtime.streams.userError.write(`${text}\n`);

function runOn(m: Machine, name: string, { predicate }: Call): void {
  m.once(compound(name, compound(':', predicate.module.name, indicator(predicate.functor))));
}

function writeWith(m: Machine, ...more: Term[]): void {
  const options = [compound('quoted', 'true'), compound('spacing', 'next_argument'), ...more];
  m.runtime.flags.set('debugger_write_options', list(options));
}

function showCallers(m: Machine, { call, goal }: Stop): void {
  const callers = entriesFrom(call, 20).slice(1);
  for (const entry of [{ depth: call.depth, goal }, ...callers])
    say(m, `   ${entryText(m, entry)}`);
}

function leap(m: Machine): Action {
  debugSettings(m).isTracing = false;
  return 'creep';
}

function raise(exception: unknown): never {
  throw exception;
}

const COMMANDS: readonly Command[] = [
  ['c \r\n', 'creep', 'go to the next port (also Space, Enter)', () => 'creep'],
  ['s', 'skip', 'run this goal unseen', () => 'skip'],
  ['u', 'up', 'run unseen to the end of the caller', () => 'up'],
  ['l', 'leap', 'run to the next spy point', leap],
  [
    'r',
    'retry',
    'start this goal again; side effects stay',
    (m, { call: { predicate, depth } }) => {
      say(m, `retry ${written(m, predicate.indicator, NIL)} at level ${depth}`);
      return 'retry';
    },
  ],
  ['f', 'fail', 'make this goal fail', () => 'fail'],
  ['i', 'ignore', 'make this goal succeed without running it', () => 'ignore'],
  ['g', 'goals', 'show the callers', showCallers],
  ['L', 'listing', 'list this predicate', (m, { call }) => runOn(m, 'listing', call)],
  ['+', 'spy this', 'set a spy point here', (m, { call }) => runOn(m, 'spy', call)],
  ['-', 'no spy', 'remove the spy point', (m, { call }) => runOn(m, 'nospy', call)],
  ['w', 'write', 'show goals in full', (m) => writeWith(m)],
  [
    'p',
    'print',
    'show goals abridged',
    (m) => writeWith(m, compound('portray', 'true'), compound('max_depth', 10)),
  ],
  [
    'm',
    'exception details',
    'show the exception',
    (m, { ball }) =>
      say(m, ball === undefined ? 'No exception here' : runTaskNow(m, messageText(m, ball))),
  ],
  [
    'b',
    'break',
    'open a toplevel; Ctrl-D comes back',
    (m) => void m.once('break', m.runtime.system),
  ],
  [
    'n',
    'no debug',
    'go on without the debugger',
    (m) => (m.runtime.flags.set('debug', 'false'), leap(m)),
  ],
  ['a', 'abort', 'give up the query', () => raise(aborted())],
  ['e', 'exit', 'leave Prolog', () => raise(new Halt(1))],
  [
    'h?',
    'help',
    'show this list',
    (m) => COMMANDS.forEach(([keys, name, meaning]) => say(m, `  ${keys[0]}  ${name}: ${meaning}`)),
  ],
];

const COLOURS = { call: 32, exit: 32, redo: 33, fail: 31, exception: 35 };

function portLine(m: Machine, { port, call, goal, isSpied }: Stop): string {
  const { flags, streams } = m.runtime;
  const { meta, builtin, isTransparent } = call.predicate;
  const marks = `${isTransparent || (builtin?.traits.meta && !meta) ? '^' : ' '}${isSpied ? '*' : ' '}`;
  const label = `${port[0]!.toUpperCase()}${port.slice(1)}:`;
  const text = written(m, withDots(goal), flags.get('debugger_write_options')!);
  return `${marks} ${paint(m, streams.userError, `1;${COLOURS[port]}`, label)} (${call.depth}) ${text}`;
}

function ask(m: Machine, stop: Stop): Action {
  const { streams } = m.runtime;
  const stream = streams.userError;
  for (;;) {
    streams.flushStandard();
    startLine(stream);
    stream.write(`${portLine(m, stop)}${stop.waits ? ' ? ' : '\n'}`);
    if (!stop.waits) return 'creep';
    // When the input has ended, nobody is there to ask.
    const key = readKey(m) ?? 'n';
    const command = COMMANDS.find(([keys]) => keys.includes(key));
    echo(m, stream, command?.[1] ?? 'Unknown option (h for help)');
    stream.write('\n');
    const action = command?.[3](m, stop);
    if (action !== undefined) return action;
  }
}

/** Prints the port and asks what to do. The Prolog that this runs is not traced. */
export function converse(m: Machine, stop: Stop): Action {
  const recorder = recorderOf(m);
  const { monitor } = m;
  m.monitor = undefined;
  recorder.stop();
  try {
    return ask(m, stop);
  } finally {
    recorder.start();
    m.monitor = monitor;
  }
}
