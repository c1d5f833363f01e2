/** The operations of unicode_map/3, on the platform's Unicode tables. */
export const OPERATIONS =
  'stable compat compose decompose ignore rejectna nlf2ls nlf2ps nlf2lf stripcc casefold charbound lump stripmark'.split(
    ' ',
  );

const LUMPS: readonly [RegExp, string][] = [
  [/\p{Zs}/gu, ' '],
  [/[\u2018\u2019\u02bc\u02c8]/g, "'"],
  [/[\p{Pd}\u2212]/gu, '-'],
  [/[\u2044\u2215]/g, '/'],
  [/\u2236/g, ':'],
  [/[\u2039\u2329\u3008]/g, '<'],
  [/[\u203a\u232a\u3009]/g, '>'],
  [/\u2216/g, '\\'],
  [/[\u02c4\u02c6\u2038\u2303]/g, '^'],
  [/[\p{Pc}\u02cd]/gu, '_'],
  [/\u02cb/g, '`'],
  [/\u2223/g, '|'],
  [/\u223c/g, '~'],
];

export const IGNORABLE = /\p{Default_Ignorable_Code_Point}|(?![\t-\r\x85])\p{Cc}/gu;

/** Character by character, since folding knows no final sigma. The dotless i folds to itself. */
export function folded(text: string): string {
  return text.replace(/[^ı]/gsu, (char) => char.toLowerCase().toUpperCase().toLowerCase());
}

function lineBreakFor(asked: ReadonlySet<string>): string | undefined {
  if (asked.has('nlf2lf') || (asked.has('nlf2ls') && asked.has('nlf2ps'))) return '\n';
  if (asked.has('nlf2ls')) return '\u2028';
  if (asked.has('nlf2ps')) return '\u2029';
  return asked.has('stripcc') ? ' ' : undefined;
}

export function mapped(given: string, asked: ReadonlySet<string>): string {
  const lineBreak = lineBreakFor(asked);
  const normalizes = asked.has('compose') || asked.has('decompose');
  const decomposed = (text: string): string =>
    normalizes ? text.normalize(asked.has('compat') ? 'NFKD' : 'NFD') : text;
  let text = decomposed(asked.has('ignore') ? given.replace(IGNORABLE, '') : given);
  if (asked.has('stripmark')) text = text.replace(/\p{M}/gu, '');
  if (asked.has('casefold')) text = decomposed(folded(text));
  if (asked.has('lump')) {
    for (const [pattern, plain] of LUMPS) text = text.replace(pattern, plain);
    if (lineBreak === '\n') text = text.replace(/[\u2028\u2029]/g, '\n');
  }
  if (lineBreak !== undefined)
    text = text.replace(asked.has('stripcc') ? /\r\n|[\n-\r\x85]/g : /\r\n|[\n\r\x85]/g, lineBreak);
  if (asked.has('stripcc')) text = text.replaceAll('\t', ' ').replace(/(?!\n)\p{Cc}/gu, '');
  if (asked.has('compose')) text = text.normalize('NFC');
  if (!asked.has('charbound')) return text;
  return Array.from(new Intl.Segmenter().segment(text), ({ segment }) => `\xff${segment}`).join('');
}
