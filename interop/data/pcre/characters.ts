/** Characters, escapes and classes of a pattern, as JavaScript source for the `u` flag. */
import { textFromCodes } from '../../../lib/foreign.ts';
import { patternError, type Scanner, type Settings } from './syntax.ts';

/** What stands between a class's brackets, and whether all other characters are meant. */
interface CharacterSet {
  readonly members: string;
  readonly isNegated: boolean;
}

export const VERTICAL_SPACE = String.raw`\n-\r\x85\u2028\u2029`;
const HORIZONTAL_SPACE = String.raw`\t \xa0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000`;
const UNICODE_SPACE = String.raw`\p{Z}\t-\r\x85\u180e`;
const ALPHANUMERIC = String.raw`\p{L}\p{N}`;
const VISIBLE = String.raw`\p{L}\p{M}\p{N}\p{P}\p{S}\p{Cf}`;

/** Each class for ASCII, then for the option `ucp`. */
const CLASSES = new Map<string, [ascii: string, unicode?: string]>([
  ['alnum', ['A-Za-z0-9', ALPHANUMERIC]],
  ['alpha', ['A-Za-z', '\\p{L}']],
  ['ascii', ['\\x00-\\x7f']],
  ['blank', ['\\t ', HORIZONTAL_SPACE]],
  ['cntrl', ['\\x00-\\x1f\\x7f', '\\p{Cc}']],
  ['digit', ['0-9', '\\p{Nd}']],
  ['graph', ['!-~', VISIBLE]],
  ['lower', ['a-z', '\\p{Ll}']],
  ['print', [' -~', `${VISIBLE}\\p{Zs}`]],
  ['punct', ['!-/:-@\\[-`{-~', '\\p{P}$+<=>^`|~']],
  ['space', ['\\t-\\r ', UNICODE_SPACE]],
  ['upper', ['A-Z', '\\p{Lu}']],
  ['word', ['A-Za-z0-9_', `${ALPHANUMERIC}_`]],
  ['xdigit', ['0-9A-Fa-f']],
]);

const SPECIAL_PROPERTIES = new Map([
  ['l&', '\\p{LC}'],
  ['lc', '\\p{LC}'],
  ['xan', ALPHANUMERIC],
  ['xsp', UNICODE_SPACE],
  ['xps', UNICODE_SPACE],
  ['xwd', `${ALPHANUMERIC}_`],
]);

const CONTROLS: Record<string, number> = { a: 7, e: 27, f: 12, n: 10, r: 13, t: 9 };
const LAST_CASED = 0x1e943;

export function classMembers(name: string, { ucp }: Settings): string {
  const forms = CLASSES.get(name);
  if (forms === undefined) throw patternError('unknown POSIX class name');
  return (ucp ? forms[1] : undefined) ?? forms[0];
}

const escaped = (code: number): string => `\\u{${code.toString(16)}}`;

let casedCharacters: string | undefined;

/** The other cases of the members. Spelling them out lets a part of a pattern ignore case. */
function otherCases(members: string): string {
  casedCharacters ??= textFromCodes(
    Array.from({ length: LAST_CASED + 1 }, (_, code) => code),
  ).replace(/\P{Changes_When_Casemapped}+/gu, '');
  return casedCharacters.match(new RegExp(`[${members}]`, 'giu'))?.join('') ?? '';
}

export function literalSource(code: number, caseless: boolean): string {
  const source = escaped(code);
  const cases = caseless && code >= 0x41 ? otherCases(source) : '';
  return cases === '' ? source : `[${cases}]`;
}

export function setSource({ members, isNegated }: CharacterSet): string {
  return `[${isNegated ? '^' : ''}${members}]`;
}

function propertyMembers(name: string): string {
  const special = SPECIAL_PROPERTIES.get(name.toLowerCase());
  if (special !== undefined) return special;
  const [, key, value] = /^(?:(\w+)[:=])?(\w*)$/.exec(name) ?? [];
  const titled = value?.toLowerCase().replace(/(?<=^|_)[a-z]/g, (letter) => letter.toUpperCase());
  const prefixes = key === undefined ? ['scx=', ''] : [`${key}=`];
  // JavaScript also knows the categories by long names, which PCRE does not; that does no harm.
  for (const candidate of prefixes.flatMap((prefix) => [prefix + value, prefix + titled])) {
    try {
      return new RegExp(`\\p{${candidate}}`, 'u').source;
    } catch {
      continue;
    }
  }
  throw patternError('unknown property after \\P or \\p');
}

/** Reads an escape such as `\d` or `\p{Lu}`, whose backslash has been read. */
export function setEscape(scanner: Scanner, settings: Settings): CharacterSet | undefined {
  const property = scanner.take(/([pP])(?:\{(\^?)([^}]*)\}|([A-Za-z]))/y);
  if (property !== undefined) {
    const [, letter, caret, long, short] = property;
    const isNegated = (letter === 'P') !== (caret === '^');
    return { members: propertyMembers(long ?? short!), isNegated };
  }
  const letter = scanner.take(/[dswhv]/iy)?.[0];
  if (letter === undefined) return undefined;
  const members = {
    d: classMembers('digit', settings),
    s: classMembers('space', settings),
    w: classMembers('word', settings),
    h: HORIZONTAL_SPACE,
    v: VERTICAL_SPACE,
  }[letter.toLowerCase()]!;
  return { members, isNegated: letter < 'a' };
}

/** Reads an escape that stands for one character, whose backslash has been read. */
export function codeEscape(scanner: Scanner): number {
  if (scanner.isAtEnd) throw patternError('\\ at end of pattern');
  const hex = scanner.take(/(?:x\{|N\{U\+)([\dA-Fa-f]+)\}|x(?!\{)([\dA-Fa-f]{0,2})/y);
  const octal = hex === undefined ? scanner.take(/o\{([0-7]+)\}|([0-7]{1,3})/y) : undefined;
  const digits = hex ?? octal;
  if (digits !== undefined) {
    const code = Number.parseInt(`0${digits[1] ?? digits[2]}`, hex === undefined ? 8 : 16);
    if (code <= 0x10ffff && (code < 0xd800 || code > 0xdfff)) return code;
    throw patternError('the escape is not a Unicode character');
  }
  const control = scanner.take(/c([ -~])/y);
  if (control !== undefined) return control[1]!.toUpperCase().charCodeAt(0) ^ 0x40;
  const letter = scanner.take(/[A-Za-z]/y)?.[0];
  if (letter === undefined) return scanner.nextCode();
  const code = CONTROLS[letter];
  if (code === undefined) throw patternError('unrecognized character follows \\');
  return code;
}

/** The members of a class as written: codes, sets, and '-' for a hyphen that may make a range. */
function classItems(scanner: Scanner, settings: Settings): (number | CharacterSet | '-')[] {
  const items: (number | CharacterSet | '-')[] = [];
  for (let isQuoted = false; ;) {
    if (scanner.isAtEnd) throw patternError('missing terminating ] for character class');
    if (scanner.eat('\\E')) isQuoted = false;
    else if (isQuoted) items.push(scanner.nextCode());
    else if (scanner.eat('\\Q')) isQuoted = true;
    else if (items.length > 0 && scanner.eat(']')) return items;
    else if (settings.extended_more && scanner.take(/[ \t]/y)) continue;
    else if (scanner.eat('-')) items.push('-');
    else if (scanner.eat('\\b')) items.push(8);
    else if (scanner.eat('\\')) items.push(setEscape(scanner, settings) ?? codeEscape(scanner));
    else items.push(posixClass(scanner, settings) ?? scanner.nextCode());
  }
}

function posixClass(scanner: Scanner, settings: Settings): CharacterSet | undefined {
  const [, caret, name] = scanner.take(/\[:(\^?)(\w+):\]/y) ?? [];
  if (name === undefined) return undefined;
  const ignoresCase = settings.caseless && !settings.ucp && (name === 'upper' || name === 'lower');
  return {
    members: classMembers(ignoresCase ? 'alpha' : name, settings),
    isNegated: caret === '^',
  };
}

/** Reads a class whose opening bracket has been read. */
export function classSource(scanner: Scanner, settings: Settings): string {
  if (scanner.take(/:\w+:\]/y))
    throw patternError('POSIX named classes are supported only within a class');
  const isNegated = scanner.eat('^');
  const items = classItems(scanner, settings);
  const codeOf = (item: number | '-'): number => (item === '-' ? 0x2d : item);
  const complements: string[] = [];
  let literals = '';
  let members = '';
  for (let i = 0; i < items.length; i++) {
    const item = items[i]!;
    const last = items[i + 1] === '-' ? items[i + 2] : undefined;
    if (last !== undefined) {
      if (typeof item === 'object' || typeof last === 'object')
        throw patternError('invalid range in character class');
      if (codeOf(last) < codeOf(item)) throw patternError('range out of order in character class');
      literals += `${escaped(codeOf(item))}-${escaped(codeOf(last))}`;
      i += 2;
    } else if (typeof item !== 'object') literals += escaped(codeOf(item));
    else if (item.isNegated) complements.push(setSource(item));
    else members += item.members;
  }
  members += literals + (settings.caseless ? otherCases(literals) : '');
  if (complements.length === 0) return setSource({ members, isNegated });
  // As a look-ahead, so that members in common give backtracking no second way to match.
  return `(?:(?${isNegated ? '!' : '='}[${members}]|${complements.join('|')})[^])`;
}
