/** XML's rules of well-formedness. library(sgml) repairs or lets pass much that other tools refuse. */
import { START, type Lines } from '../lines.ts';
import { Malformed } from '../content.ts';

const NAME = '[A-Za-z_:\\xc0-\\ufffd][\\w:.\\xb7-\\ufffd-]*';
const TAG_START = new RegExp(`</?${NAME}`, 'y');
const ATTRIBUTE = new RegExp(`[ \\t\\n]+(${NAME})[ \\t\\n]*=[ \\t\\n]*("[^"]*"|'[^']*')`, 'y');
const TAG_END = /[ \t\n]*\/?>/y;
const BARE_AMPERSAND = new RegExp(`&(?!(?:${NAME}|#\\d+|#x[\\da-fA-F]+);)`);
const FORBIDDEN = /[^\t\n -\ufffd]/;
const DOCTYPE = /<!DOCTYPE(?:[^"'[>]|"[^"]*"|'[^']*')*?(?=[[>])/y;
const SUBSET_PART = /<!--[^]*?-->|<\?[^]*?\?>|"[^"]*"|'[^']*'|\][ \t\n]*>/g;
const SECTIONS = [
  ['<!--', '-->', 'comment'],
  ['<![CDATA[', ']]>', 'CDATA section'],
  ['<?', '?>', 'processing instruction'],
] as const;

class Scanner {
  private readonly lines: Lines;
  private readonly text: string;
  private readonly open: { name: string; at: number }[] = [];
  private at = 0;
  private hasRoot = false;

  constructor(lines: Lines) {
    this.lines = lines;
    this.text = lines.text;
  }

  scan(): void {
    const { text } = this;
    const control = text.search(FORBIDDEN);
    if (control >= 0) throw this.fault('XML does not allow this control character', control);
    while (this.at < text.length) {
      if (text[this.at] !== '<') this.skipText();
      else if (text[this.at + 1] === '!' || text[this.at + 1] === '?') this.skipSection();
      else this.skipTag();
    }
    const unclosed = this.open.at(-1);
    if (unclosed) throw this.fault(`<${unclosed.name}> is never closed`, unclosed.at);
    if (!this.hasRoot) throw new Malformed('there is no root element', START);
  }

  private skipText(): void {
    const end = this.text.indexOf('<', this.at);
    const run = this.text.slice(this.at, end < 0 ? undefined : end);
    if (this.open.length === 0 && /\S/.test(run))
      throw this.fault('this text is outside the root element', this.at + run.search(/\S/));
    this.mustBeEscaped(run, this.at, ']]>');
    this.at += run.length;
  }

  private mustBeEscaped(run: string, at: number, forbidden: '<' | ']]>'): void {
    const bare = run.includes('&') ? run.search(BARE_AMPERSAND) : -1;
    if (bare >= 0) throw this.fault('"&" must be written &amp;', at + bare);
    const found = run.indexOf(forbidden);
    if (found < 0) return;
    const escaped = forbidden === '<' ? '&lt;, or a quote is missing before it' : ']]&gt;';
    throw this.fault(`"${forbidden}" must be written ${escaped}`, at + found);
  }

  private skipSection(): void {
    const { text, at } = this;
    const section = SECTIONS.find(([opener]) => text.startsWith(opener, at));
    if (section === undefined) return this.skipDoctype();
    const [opener, closer, name] = section;
    const end = text.indexOf(closer, at + opener.length);
    if (end < 0) throw this.fault(`this ${name} is never closed`, at);
    if (name === 'comment' && text.indexOf('--', at + opener.length) < end)
      throw this.fault('a comment may not hold "--"', text.indexOf('--', at + opener.length));
    this.at = end + closer.length;
  }

  private skipDoctype(): void {
    const { text, at } = this;
    if (this.hasRoot || !text.startsWith('<!DOCTYPE', at))
      throw this.fault('expected a comment, a CDATA section or, before the root, <!DOCTYPE', at);
    if (this.take(DOCTYPE) && text[this.at++] === '>') return;
    SUBSET_PART.lastIndex = this.at;
    let part: string | undefined;
    do part = SUBSET_PART.exec(text)?.[0];
    while (part !== undefined && !part.startsWith(']'));
    if (part === undefined) throw this.fault('this DOCTYPE is never closed', at);
    this.at = SUBSET_PART.lastIndex;
  }

  private skipTag(): void {
    const { at } = this;
    const start = this.take(TAG_START)?.[0];
    if (start === undefined)
      throw this.fault('"<" must be written &lt;, unless a name follows', at);
    if (start[1] === '/') return this.close(start.slice(2), at);
    if (this.hasRoot && this.open.length === 0)
      throw this.fault('a second root element starts here', at);
    this.hasRoot = true;
    let names: Set<string> | undefined;
    for (let found = this.take(ATTRIBUTE); found; found = this.take(ATTRIBUTE)) {
      const [name, value] = [found[1]!, found[2]!];
      if (names?.has(name)) throw this.fault(`the attribute ${name} is given twice`, at);
      (names ??= new Set()).add(name);
      this.mustBeEscaped(value, this.at - value.length, '<');
    }
    const end = this.take(TAG_END)?.[0];
    if (end === undefined)
      throw this.fault(`expected ">", or a space and name="value", in ${start}>`, this.at);
    if (!end.endsWith('/>')) this.open.push({ name: start.slice(1), at });
  }

  private close(name: string, at: number): void {
    if (this.take(TAG_END)?.[0].trim() !== '>') throw this.fault('expected ">"', this.at);
    const inner = this.open.pop();
    if (inner === undefined) throw this.fault(`</${name}> closes nothing`, at);
    if (inner.name === name) return;
    const { line } = this.lines.positionAt(inner.at);
    throw this.fault(`found </${name}>, but <${inner.name}> of line ${line} is still open`, at);
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private fault(message: string, offset: number): Malformed {
    return new Malformed(message, this.lines.positionAt(offset));
  }
}

export function mustBeWellFormed(lines: Lines): void {
  new Scanner(lines).scan();
}
