/** The user at the other end of the standard streams. */
import type { Machine } from '../../engine/machine/machine.ts';
import { transientState } from '../../engine/machine/runtime.ts';
import type { Task } from '../../engine/machine/task.ts';
import type { OutputStream } from '../../streams/output.ts';
import { Thrown } from '../../terms/errors.ts';
import { list } from '../../terms/lists.ts';
import { mustBeText } from '../../terms/text.ts';
import { compound, deref, Var, type Term } from '../../terms/types.ts';

/** A terminal with line editing, which the command supplies. */
export interface Terminal {
  /** Undefined for Ctrl-D. Ctrl-C throws `aborted()`. */
  readKey(): string | undefined;
  /** Has a line edited while other machines run. The next read gets it. */
  awaitLine(m: Machine): Task<void>;
  remember(query: string): void;
  /** Drops any Ctrl-C that was meant for an earlier query. */
  settle(): Promise<void>;
  /** Lets Ctrl-C abort what `m` runs, until the result is called. */
  listen(m: Machine): () => void;
}

export const terminalSlot = transientState((): { open?: () => Terminal } => ({}));

export function terminalOf(m: Machine): Terminal | undefined {
  const { userInput, standard } = m.runtime.streams;
  return userInput === standard[0] ? terminalSlot(m).open?.() : undefined;
}

export function isInteractive(m: Machine): boolean {
  return m.runtime.streams.userInput.device?.isTerminal === true;
}

/** Runs clean-up handlers, and passes catch/3. */
export function aborted(): Thrown {
  return new Thrown('$aborted', false);
}

/** One key; without a terminal, the first character of a line. Undefined at the end of input. */
export function readKey(m: Machine): string | undefined {
  m.runtime.streams.flushStandard();
  const terminal = terminalOf(m);
  if (terminal !== undefined) return terminal.readKey();
  const code = new Var();
  m.once(compound('get_single_char', code), m.runtime.system);
  const value = deref(code) as number;
  return value < 0 ? undefined : String.fromCodePoint(value);
}

/** Shows what a key did, to one who pressed it. */
export function echo(m: Machine, stream: OutputStream, text: string): void {
  if (isInteractive(m)) stream.write(text);
}

export function startLine(stream: OutputStream): void {
  if (stream.column > 0) stream.write('\n');
}

/** The term as write_term/2 shows it. */
export function written(m: Machine, term: Term, options: Term): string {
  const text = new Var();
  const { user } = m.runtime;
  m.once(compound('format', compound('string', text), '~W', list([term, options])), user);
  return mustBeText(deref(text));
}

export { paint } from '../../loader/messages/colour.ts';
