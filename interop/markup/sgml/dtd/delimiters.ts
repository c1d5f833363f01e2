/** The delimiters of short references, as patterns. */

/** Patterns are matched against text that has this before it at the start of a line. */
export const LINE_START = '\0';

/** The pattern for a delimiter as it is declared, where `B` is a run of blanks. */
export function delimiterPattern(delimiter: string): RegExp {
  const source = delimiter.replace(/BB?|[^]/g, (token: string, index: number) => {
    if (token === '\n') return index === 0 ? LINE_START : '';
    if (token === '\r') return '\r?\n';
    // A run takes all its blanks, so that a delimiter with many runs cannot backtrack for ever.
    if (token.startsWith('B'))
      return `[ \t]${token === 'B' && delimiter !== 'B' ? '*' : '+'}(?![ \t])`;
    return token.replace(/[\\^$.*+?()[\]{}|]/, '\\$&');
  });
  return new RegExp(`^${source.startsWith(LINE_START) ? '' : `${LINE_START}?`}${source}`);
}
