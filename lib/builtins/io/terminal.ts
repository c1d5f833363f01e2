/** The user's terminal. */
import { det, leaf } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { END_OF_FILE } from '../../streams/stream.ts';
import { formalError } from '../../terms/errors.ts';
import { mustBeText } from '../../terms/text.ts';
import { deref, type Term } from '../../terms/types.ts';

const END_OF_TRANSMISSION = 4;

function inRawMode<Result>(m: Machine, run: () => Result): Result {
  const { streams } = m.runtime;
  const { device } = streams.userInput;
  if (device?.isTerminal !== true) return run();
  streams.nextPrompt = '';
  device.setRaw?.(true);
  try {
    return run();
  } finally {
    device.setRaw?.(false);
  }
}

/** Without a terminal, a key is the first visible character of a line. */
function readKey(m: Machine): number {
  const input = m.runtime.streams.userInput;
  if (input.device?.isTerminal !== true) {
    const line = input.readLine();
    return line.replace(/^[ \t]+/, '').codePointAt(0) ?? END_OF_FILE;
  }
  const code = inRawMode(m, () => input.getCode());
  input.column = 0;
  return code === END_OF_TRANSMISSION ? END_OF_FILE : code;
}

function terminalSize(m: Machine, rows: Term, columns: Term): boolean {
  const { device } = m.runtime.streams.userOutput;
  const size = device?.isTerminal ? device.windowSize?.() : undefined;
  if (size === undefined) throw formalError('system_error', 'Inappropriate ioctl for device');
  return m.unify(rows, size[0]) && m.unify(columns, size[1]);
}

export const terminal = [
  leaf('prompt', 2, (m, old, next) => {
    const { streams } = m.runtime;
    if (!m.unify(old, streams.prompt)) return false;
    streams.prompt = mustBeText(deref(next));
    return true;
  }),
  det('prompt1', 1, (m, text) => {
    m.runtime.streams.nextPrompt = mustBeText(text);
    return true;
  }),
  det('get_single_char', 1, (m, code) => m.unify(code, readKey(m))),
  det('with_tty_raw', 1, (m, goal) => inRawMode(m, () => m.once(goal)), { meta: [0] }),
  det('tty_size', 2, terminalSize),
];
