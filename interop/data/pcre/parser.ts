/** Reads PCRE2 syntax. It recurses on parentheses, whose depth is limited as in PCRE2. */
import {
  classMembers,
  classSource,
  codeEscape,
  literalSource,
  setEscape,
  setSource,
} from './characters.ts';
import { endOfLine, endOfText, lineBreak, notNewline, startOfLine } from './lines.ts';
import {
  assertion,
  character,
  EMPTY,
  patternError,
  Scanner,
  unsupported,
  type Look,
  type Modes,
  type Node,
  type Reference,
  type Settings,
  type Test,
  type Tree,
} from './syntax.ts';

export const PARENTHESES_LIMIT = 250;
const REPEAT_LIMIT = 65_535;
const QUANTIFIER = /([*+?])|\{(\d+)(?:(,)(\d*))?\}/y;
const MODE_LETTERS: Record<string, keyof Modes> = {
  i: 'caseless',
  m: 'multiline',
  s: 'dotall',
  x: 'extended',
  J: 'dupnames',
  n: 'auto_capture',
  U: 'greedy',
};

const oneOf = (parts: Node[]): Node => (parts.length === 1 ? parts[0]! : { kind: 'choice', parts });

export function parsePattern(pattern: string, settings: Settings): Tree {
  return new Parser(pattern, settings).tree();
}

class Parser extends Scanner {
  private settings: Settings;
  private readonly groups: Node[] = [];
  private readonly names: (string | undefined)[] = [undefined];
  private readonly references: Reference[] = [];
  private readonly lookBehinds: Look[] = [];
  private lastGroup = 0;
  private depth = 0;
  private isQuoted: boolean;

  constructor(pattern: string, settings: Settings) {
    super(pattern);
    this.settings = { ...settings };
    this.isQuoted = settings.literal;
  }

  tree(): Tree {
    while (!this.isQuoted && this.leadingOption());
    const body = oneOf(this.alternatives());
    if (!this.isAtEnd) throw patternError('unmatched closing parenthesis');
    this.groups[0] = body;
    for (const reference of this.references) this.resolve(reference);
    for (const look of this.lookBehinds) look.widths = look.parts.map((part) => this.width(part));
    const root: Node = this.settings.endanchored
      ? { kind: 'sequence', parts: [body, assertion('$')] }
      : body;
    return { root, groups: this.groups, names: this.names };
  }

  private leadingOption(): boolean {
    const name = this.take(/\(\*(UTF8?|UCP|ANYCRLF|ANY|CRLF|CR|LF|NUL)\)/y)?.[1];
    if (name === 'UCP') this.settings.ucp = true;
    else if (name?.startsWith('UTF') === false)
      this.settings.newline = name.toLowerCase() as Settings['newline'];
    return name !== undefined;
  }

  private resolve(reference: Reference): void {
    const { target } = reference;
    reference.indexes = this.names.flatMap((name, index) =>
      name === target || index === target ? [index] : [],
    );
    if (reference.indexes.length === 0 || (target === 0 && reference.kind !== 'call'))
      throw patternError('reference to non-existent subpattern');
  }

  /** With `sharesNumbers`, each alternative numbers its groups from the same start. */
  private alternatives(sharesNumbers = false): Node[] {
    const first = this.lastGroup;
    let highest = first;
    const parts: Node[] = [];
    do {
      if (sharesNumbers) this.lastGroup = first;
      parts.push(this.sequence());
      highest = Math.max(highest, this.lastGroup);
    } while (this.eat('|'));
    this.lastGroup = highest;
    return parts;
  }

  private sequence(): Node {
    const parts: Node[] = [];
    for (this.skipIgnored(); !this.isAtEnd; this.skipIgnored()) {
      if (!this.isQuoted && (this.sees('|') || this.sees(')'))) break;
      const item = this.item();
      if (item !== undefined) parts.push(this.quantified(item));
    }
    return parts.length === 1 ? parts[0]! : { kind: 'sequence', parts };
  }

  private skipIgnored(): void {
    while (!this.settings.literal) {
      const { extended, extended_more } = this.settings;
      if (this.eat('\\E')) this.isQuoted = false;
      else if (this.isQuoted) return;
      else if (this.eat('\\Q')) this.isQuoted = true;
      else if (this.take(/\(\?#[^)]*\)/y)) continue;
      else if (!((extended || extended_more) && this.take(/[\t-\r \x85\u2028\u2029]+|#[^\n]*/y)))
        return;
    }
  }

  private quantified(body: Node): Node {
    this.skipIgnored();
    const isRepeatable = !(body.kind === 'leaf' && body.width === 0);
    const found = isRepeatable && !this.isQuoted ? this.take(QUANTIFIER) : undefined;
    if (found === undefined) return body;
    const [, symbol, least, comma, most] = found;
    const min = symbol === undefined ? Number(least) : Number(symbol === '+');
    let max = symbol === '?' ? 1 : Infinity;
    if (symbol === undefined && most !== '') max = comma === undefined ? min : Number(most);
    if ((max === Infinity ? min : max) > REPEAT_LIMIT)
      throw patternError('number too big in {} quantifier');
    if (max < min) throw patternError('numbers out of order in {} quantifier');
    this.skipIgnored();
    if (!this.isQuoted && this.eat('+'))
      return { kind: 'atomic', body: { kind: 'repeat', body, min, max, isLazy: false } };
    const isLazy = (!this.isQuoted && this.eat('?')) === this.settings.greedy;
    return { kind: 'repeat', body, min, max, isLazy };
  }

  /** Undefined for an option setting. */
  private item(): Node | undefined {
    const { settings } = this;
    if (this.isQuoted) return this.literal(this.nextCode());
    if (this.take(QUANTIFIER)) throw patternError('quantifier does not follow a repeatable item');
    if (this.eat('(')) return this.parenthesised();
    if (this.eat('[[:<:]]')) return this.boundary('(?<!W)(?=W)');
    if (this.eat('[[:>:]]')) return this.boundary('(?<=W)(?!W)');
    if (this.eat('[')) return character(classSource(this, settings));
    if (this.eat('.')) return character(settings.dotall ? '[^]' : notNewline(settings));
    if (this.eat('^')) return assertion(startOfLine(settings));
    if (this.eat('$')) return assertion(endOfLine(settings));
    return this.eat('\\') ? this.escape() : this.literal(this.nextCode());
  }

  private literal(code: number): Node {
    return character(literalSource(code, this.settings.caseless));
  }

  /** In `template`, W stands for a word character. */
  private boundary(template: string): Node {
    return assertion(template.replaceAll('W', `[${classMembers('word', this.settings)}]`));
  }

  private escape(): Node {
    const { settings } = this;
    const set = setEscape(this, settings);
    if (set !== undefined) return character(setSource(set));
    const letter = this.take(/[AbBCGKRXzZ]|N(?!\{U\+)/y)?.[0];
    switch (letter) {
      case undefined:
        return this.escapedReference() ?? this.literal(codeEscape(this));
      case 'A':
        return assertion('^');
      case 'z':
        return assertion('$');
      case 'Z':
        return assertion(endOfText(settings));
      case 'b':
        return this.boundary(settings.ucp ? '(?:(?<=W)(?!W)|(?<!W)(?=W))' : '\\b');
      case 'B':
        return this.boundary(settings.ucp ? '(?:(?<=W)(?=W)|(?<!W)(?!W))' : '\\B');
      case 'N':
        return character(notNewline(settings));
      case 'R':
        return { kind: 'leaf', source: lineBreak(settings), width: undefined };
      case 'K':
        return { kind: 'keep' };
      case 'G':
        return { kind: 'start' };
      default:
        throw unsupported(`\\${letter}`);
    }
  }

  private escapedReference(): Node | undefined {
    const call = this.take(/g(?:<([+-]?\w+)>|'([+-]?\w+)')/y);
    if (call !== undefined) return this.reference('call', call[1] ?? call[2]!);
    const named = this.take(/[gk]\{([+-]?\w+)\}|g([+-]?\d+)|k<(\w+)>|k'(\w+)'/y);
    if (named !== undefined) return this.reference('backreference', named.slice(1).join(''));
    const digits = this.take(/[1-9]\d*/y)?.[0];
    if (digits === undefined) return undefined;
    if (digits.length === 1 || digits >= '8' || Number(digits) <= this.lastGroup)
      return this.reference('backreference', digits);
    this.at -= digits.length;
    return undefined;
  }

  private reference(kind: Reference['kind'], text: string): Reference {
    let target: number | string = /^[+-]?\d+$/.test(text) ? Number(text) : text;
    if (text.startsWith('+')) target = this.lastGroup + Number(text);
    if (text.startsWith('-')) target = this.lastGroup + 1 + Number(text) || -1;
    const reference = { kind, target, caseless: this.settings.caseless, indexes: [] };
    this.references.push(reference);
    return reference;
  }

  private parenthesised(): Node | undefined {
    if (this.take(/\*F(?:AIL)?\)/y)) return assertion('[]');
    const verb = this.take(/\*[A-Za-z:][^)]*\)/y);
    if (verb !== undefined) throw unsupported(`(${verb[0]}`);
    if (!this.eat('?')) return this.settings.auto_capture ? this.group(undefined) : this.plain();
    const look = this.look();
    if (look !== undefined) return look;
    if (this.eat('>')) return { kind: 'atomic', body: this.plain() };
    if (this.eat('|')) return { kind: 'choice', parts: this.enclosed(true) };
    if (this.eat('(')) return this.condition();
    const name = this.take(/P?<([A-Za-z_]\w*)>|'([A-Za-z_]\w*)'/y);
    if (name !== undefined) return this.group(name[1] ?? name[2]);
    if (this.take(/P?<|'/y))
      throw patternError('syntax error in subpattern name (missing terminator?)');
    const call = this.take(/R\)|([+-]?\d+)\)|(?:&|P>)(\w+)\)/y);
    if (call !== undefined) return this.reference('call', call[1] ?? call[2] ?? '0');
    const same = this.take(/P=(\w+)\)/y);
    return same === undefined ? this.modes() : this.reference('backreference', same[1]!);
  }

  private modes(): Node | undefined {
    const [, reset, on, off = '', end] =
      this.take(/(\^?)([imsxJnU]*)(?:-([imsxJnU]*))?([:)])/y) ?? [];
    if (on === undefined) throw patternError('unrecognized character after (? or (?-');
    const outer = this.settings;
    const inner = { ...outer };
    const apply = (letters: string, isOn: boolean): void => {
      for (const letter of letters) inner[MODE_LETTERS[letter]!] = isOn !== 'nU'.includes(letter);
      if (letters.includes('x')) inner.extended_more = isOn && letters.includes('xx');
    };
    apply(reset === '' ? '' : 'imnsx', false);
    apply(on, true);
    apply(off, false);
    this.settings = inner;
    if (end === ')') return undefined;
    const body = this.plain();
    this.settings = outer;
    return body;
  }

  /** Follows `(?`. */
  private look(): Look | undefined {
    const [, behind, sign] = this.take(/(<?)([=!])/y) ?? [];
    if (sign === undefined) return undefined;
    const [isBehind, isNegated] = [behind === '<', sign === '!'];
    const look: Look = { kind: 'look', isBehind, isNegated, parts: this.enclosed(), widths: [] };
    if (isBehind) this.lookBehinds.push(look);
    return look;
  }

  private condition(): Node {
    const test = this.test();
    const [yes, no = EMPTY, extra] = this.enclosed();
    if (extra !== undefined)
      throw patternError('conditional subpattern contains more than two branches');
    return { kind: 'condition', test, yes: yes!, no };
  }

  private test(): Test {
    if (this.eat('DEFINE)'))
      return { kind: 'look', isBehind: false, isNegated: true, parts: [EMPTY], widths: [] };
    const group = this.take(/(?:<(\w+)>|'(\w+)'|(?!R\d*\))([+-]?\w+))\)/y);
    if (group !== undefined) return this.reference('isSet', group.slice(1).join(''));
    const look = this.eat('?') ? this.look() : undefined;
    if (look === undefined) throw unsupported('this kind of condition');
    return look;
  }

  private group(name: string | undefined): Node {
    const index = ++this.lastGroup;
    const namesake = name === undefined ? -1 : this.names.indexOf(name);
    if (namesake >= 0 && namesake !== index && !this.settings.dupnames)
      throw patternError('two named subpatterns have the same name (PCRE2_DUPNAMES not set)');
    this.names[index] ??= name;
    const group: Node = { kind: 'group', index, body: this.plain() };
    this.groups[index] ??= group;
    return group;
  }

  private plain(): Node {
    return { kind: 'choice', parts: this.enclosed() };
  }

  /** The alternatives up to the closing parenthesis, where the modes set inside end. */
  private enclosed(sharesNumbers = false): Node[] {
    if (++this.depth > PARENTHESES_LIMIT) throw patternError('parentheses are too deeply nested');
    const { settings } = this;
    const parts = this.alternatives(sharesNumbers);
    if (!this.eat(')')) throw patternError('missing closing parenthesis');
    this.settings = settings;
    this.depth--;
    return parts;
  }

  /** The number of characters that a part of a look-behind matches. */
  private width(node: Node): number {
    const same = (parts: Node[]): number | undefined => {
      const widths = new Set(parts.map((part) => this.width(part)));
      return widths.size === 1 ? [...widths][0] : undefined;
    };
    let width: number | undefined;
    if (node.kind === 'leaf') width = node.width;
    else if (node.kind === 'look' || node.kind === 'start') width = 0;
    else if (node.kind === 'group' || node.kind === 'atomic') width = this.width(node.body);
    else if (node.kind === 'choice') width = same(node.parts);
    else if (node.kind === 'condition') width = same([node.yes, node.no]);
    else if (node.kind === 'sequence')
      width = node.parts.reduce((sum, part) => sum + this.width(part), 0);
    else if (node.kind === 'repeat' && node.min === node.max)
      width = node.min * this.width(node.body);
    if (width === undefined) throw patternError('lookbehind assertion is not fixed length');
    return width;
  }
}
