/**
 * Checks and reads everyday XML in one pass, to the terms of load_xml/3. A document with anything
 * else (a DOCTYPE, a rare letter in a name, a fault) is left to the full check and the full parser.
 */
import { compound, Compound, Cons, functor, NIL, type Term } from '../../../../lib/foreign.ts';
import {
  GREATER_THAN,
  hasAt,
  SLASH,
  referencedCharacter,
  TreeBuilder,
  type Place,
} from '../../../markup/index.ts';
import type { Lines } from '../lines.ts';

const PAIR = functor('=', 2);
const MOST_ATTRIBUTES = 100;
const ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', apos: "'", quot: '"' }));

const LETTER =
  'A-Za-z_:\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u3001-\\ud7ff';
const NAME = new RegExp(`[${LETTER}][${LETTER}\\d.-]*`, 'y');
const ATTRIBUTE = new RegExp(`[ \\t\\n]+(${NAME.source}) ?= ?(?:"([^"<]*)"|'([^'<]*)')`, 'y');
const TAG_END = /[ \t\n]*\/?>/y;
const DECLARATION =
  /^<\?xml[ \t\n]+version=(["'])1\.0\1(?:[ \t\n]+encoding=(["'])[A-Za-z][\w.-]*\2)?(?:[ \t\n]+standalone=(["'])(?:yes|no)\3)? *\?>/;
const INSTRUCTION = /<\?(?!xml[\s?])([a-z_][\w.-]*(?:[ \t\n][^>]*)?)\?>/iy;
const CONTROL = /[^\t\n -\ufffd]/;

/** Works out its line and column only if a finding asks. */
class PlaceInText implements Place {
  readonly file: string;
  private readonly lines: Lines;
  private readonly offset: number;

  constructor(file: string, lines: Lines, offset: number) {
    this.file = file;
    this.lines = lines;
    this.offset = offset;
  }

  get line(): number {
    return this.lines.positionAt(this.offset).line;
  }

  get column(): number {
    return this.lines.positionAt(this.offset).column - 1;
  }
}

/** Undefined if a reference is unknown or malformed. */
function expanded(written: string): string | undefined {
  let text = '';
  let copied = 0;
  for (let at = written.indexOf('&'); at >= 0; at = written.indexOf('&', copied)) {
    const end = written.indexOf(';', at);
    const name = end < 0 ? '' : written.slice(at + 1, end);
    const char = /^#[\dx]/.test(name) ? referencedCharacter(name) : ENTITIES.get(name);
    if (char === undefined || (char !== '\r' && CONTROL.test(char))) return undefined;
    text += written.slice(copied, at) + char;
    copied = end + 1;
  }
  return copied === 0 ? written : text + written.slice(copied);
}

type Sink = Pick<TreeBuilder, 'begin' | 'end'> & { add(node: Term): unknown };

/** Each step gives false where the document turns out not to be plain. */
export class PlainXml {
  private readonly lines: Lines;
  private readonly file: string;
  private readonly text: string;
  private readonly tree: Sink;
  private readonly open: string[] = [];
  private at: number;
  /** The text since the last tag. */
  private content = '';
  private hasRoot = false;

  constructor(lines: Lines, file: string, tree: Sink) {
    this.lines = lines;
    this.file = file;
    this.tree = tree;
    this.text = lines.text;
    this.at = DECLARATION.exec(this.text)?.[0].length ?? 0;
  }

  get isAtEnd(): boolean {
    return this.at >= this.text.length;
  }

  get isComplete(): boolean {
    return this.hasRoot && this.open.length === 0;
  }

  step(): boolean {
    const { text, at } = this;
    if (text[at] !== '<') return this.readText();
    if (at + 1 === text.length) return false;
    const mark = text[at + 1];
    if (mark === '!') return text.startsWith('<!--', at) ? this.skipComment() : this.readSection();
    if (this.content !== '') this.tree.add(this.content);
    this.content = '';
    if (mark === '/') return this.readEndTag();
    return mark === '?' ? this.readInstruction() : this.readStartTag();
  }

  private readText(): boolean {
    const { text, at } = this;
    const end = text.indexOf('<', at);
    const written = text.slice(at, (this.at = end < 0 ? text.length : end));
    if (this.open.length === 0) return !/[^ \t\n]/.test(written);
    if (!/[&\]]/.test(written)) this.content += written;
    else {
      const added = expanded(written);
      if (added === undefined || written.includes(']]>')) return false;
      this.content += added;
    }
    return true;
  }

  private skipComment(): boolean {
    const end = this.text.indexOf('--', this.at + 4);
    this.at = end + 3;
    return end >= 0 && this.text[end + 2] === '>';
  }

  private readSection(): boolean {
    const { text, at } = this;
    const end = text.startsWith('<![CDATA[', at) ? text.indexOf(']]>', at) : -1;
    if (end < 0 || this.open.length === 0) return false;
    this.content += text.slice(at + '<![CDATA['.length, end);
    this.at = end + 3;
    return true;
  }

  private readInstruction(): boolean {
    const found = this.take(INSTRUCTION);
    if (found !== null) this.tree.add(compound('pi', found[1]!));
    return found !== null;
  }

  private readEndTag(): boolean {
    const { text, at } = this;
    const name = this.open.pop();
    if (name === undefined) return false;
    const close = at + 2 + name.length;
    this.at = close + 1;
    this.tree.end();
    return close < text.length && text[close] === '>' && hasAt(text, at + 2, name);
  }

  private readStartTag(): boolean {
    const { text, at, open } = this;
    if (this.hasRoot && open.length === 0) return false;
    this.hasRoot = true;
    this.at++;
    if (!this.skip(NAME) || this.at === text.length) return false;
    const name = text.slice(at + 1, this.at);
    let attributes: Term | undefined = NIL;
    if (text.charCodeAt(this.at) === GREATER_THAN) this.at++;
    else if ((attributes = this.readAttributes()) === undefined || !this.skip(TAG_END))
      return false;
    this.tree.begin(name, attributes, new PlaceInText(this.file, this.lines, at));
    if (text.charCodeAt(this.at - 2) === SLASH) this.tree.end();
    else open.push(name);
    return true;
  }

  private readAttributes(): Term | undefined {
    const start = new Cons(NIL, NIL);
    const names: string[] = [];
    for (let last = start, found = this.take(ATTRIBUTE); found; found = this.take(ATTRIBUTE)) {
      const name = found[1]!;
      const value = expanded((found[2] ?? found[3]!).replace(/[\t\n]/g, ' '));
      if (
        value === undefined ||
        (name === 'xml:space' && value !== 'preserve') ||
        names.includes(name)
      )
        return undefined;
      if (names.push(name) > MOST_ATTRIBUTES) return undefined;
      last = last.tail = new Cons(new Compound(PAIR, name, value), NIL);
    }
    return start.tail;
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found !== null) this.at = pattern.lastIndex;
    return found;
  }
}

/** The nodes of a document whose lines end with LF. Undefined unless it is plain and well-formed. */
export function readPlainXml(lines: Lines, file: string): Term | undefined {
  if (CONTROL.test(lines.text)) return undefined;
  const tree = new TreeBuilder();
  const reader = new PlainXml(lines, file, tree);
  while (!reader.isAtEnd) if (!reader.step()) return undefined;
  return reader.isComplete ? tree.nodes : undefined;
}
