import type { Machine } from '../../engine/machine/machine.ts';
import type { OutputStream } from '../../streams/output.ts';

/** Each line of the text in an ANSI style, if the stream is a terminal and `color_term` is true. */
export function paint(m: Machine, stream: OutputStream, style: string, text: string): string {
  const shows = m.runtime.flags.get('color_term') === 'true' && stream.device?.isTerminal === true;
  return shows ? text.replace(/.+/g, `\x1b[${style}m$&\x1b[0m`) : text;
}
