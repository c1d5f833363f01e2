/** From the regular expressions of XPath, which `sh:pattern` takes, to those of our matcher. */
import { NAME_PART, NAME_START } from '../../rdf/index.ts';

const BLOCKS: Record<string, string> = {
  BasicLatin: '0-7f',
  'Latin-1Supplement': '80-ff',
  'LatinExtended-A': '100-17f',
  'LatinExtended-B': '180-24f',
  CombiningDiacriticalMarks: '300-36f',
  Greek: '370-3ff',
  GreekandCoptic: '370-3ff',
  Cyrillic: '400-4ff',
  Armenian: '530-58f',
  Hebrew: '590-5ff',
  Arabic: '600-6ff',
  Devanagari: '900-97f',
  Thai: 'e00-e7f',
  LatinExtendedAdditional: '1e00-1eff',
  GreekExtended: '1f00-1fff',
  GeneralPunctuation: '2000-206f',
  CurrencySymbols: '20a0-20cf',
  Hiragana: '3040-309f',
  Katakana: '30a0-30ff',
  CJKUnifiedIdeographs: '4e00-9fff',
  HangulSyllables: 'ac00-d7af',
};

const withHexEscapes = (source: string): string =>
  source.replace(/\\u\{?((?<=\{)[\da-f]+|[\da-f]{4})\}?/gi, '\\x{$1}');

/** The members of the classes whose meaning differs. The upper-case letter is the complement. */
const CLASSES: Record<string, string> = {
  s: ' \\t\\n\\r',
  w: '\\p{L}\\p{M}\\p{N}\\p{S}',
  i: withHexEscapes(`${NAME_START}_:`),
  c: withHexEscapes(`${NAME_PART}.:`),
};

const TOKEN = /\\[pP]\{[^}]*\}|\\u[\da-fA-F]{4}|\\.|-\[|\[\^|./gsu;

/** The class that an escape stands for, unless the matcher reads the escape as XPath does. */
function classOf(token: string): string | undefined {
  const [, letter, block] = /^\\([swicSWIC]$|[pP](?=\{Is))(?:\{Is(.*)\})?/.exec(token) ?? [];
  if (letter === undefined) return undefined;
  if (block !== undefined && !Object.hasOwn(BLOCKS, block))
    throw new SyntaxError(`the block Is${block} is not supported; give its range`);
  const members =
    block === undefined ? CLASSES[letter.toLowerCase()] : BLOCKS[block]!.replace(/\w+/g, '\\x{$&}');
  return `[${letter < 'a' ? '^' : ''}${members}]`;
}

const plain = (token: string): string => (token.startsWith('\\u') ? withHexEscapes(token) : token);

/** Reads on from the opening bracket, and gives an expression for one character. */
function readClass(tokens: string[], isNegated: boolean): string {
  let members = '';
  let subtracted = '';
  const complements: string[] = [];
  for (let token = tokens.pop(); token !== ']'; token = tokens.pop()) {
    if (token === undefined) throw new SyntaxError('a [ is not closed');
    const named = classOf(token);
    if (token === '-[')
      subtracted = `(?!${readClass(tokens, tokens.at(-1) === '^' && tokens.pop() !== undefined)})`;
    else if (named === undefined) members += plain(token).replace(/^[[^]/, '\\$&');
    else if (named.startsWith('[^')) complements.push(named);
    else members += named.slice(1, -1);
  }
  if (complements.length + subtracted.length === 0) return `[${isNegated ? '^' : ''}${members}]`;
  const any = [...(members === '' ? [] : [`[${members}]`]), ...complements].join('|');
  return `(?:${subtracted}${isNegated ? `(?!${any})(?s:.)` : `(?:${any})`})`;
}

/** What XPath lacks, such as a look-ahead, is left as it is. @throws SyntaxError */
export function fromXPath(pattern: string, flags: string): [pattern: string, flags: string] {
  if (flags.includes('q')) return [pattern, flags.replace(/[msx]/g, '')];
  const tokens = (pattern.match(TOKEN) ?? []).toReversed();
  const isDotAll = flags.includes('s') || /^\(\?[a-z]*s/.test(pattern);
  let source = '';
  for (let token = tokens.pop(); token !== undefined; token = tokens.pop()) {
    if (token === '-[') {
      tokens.push(tokens.at(-1) === '^' ? `[${tokens.pop()}` : '[');
      source += '-';
    } else if (token.startsWith('[')) source += readClass(tokens, token === '[^');
    else if (token === '.' && !isDotAll) source += '[^\\n\\r]';
    else if (!flags.includes('x') || !/^[ \t\n\r]$/.test(token))
      source += classOf(token) ?? plain(token);
  }
  return [source, flags.replaceAll('x', '')];
}
