/** A cursor over the text of one declaration. */
import { abridge, skipBlanks, skipName } from '../characters.ts';

/** Abandons a declaration that cannot be read. */
export class BadDeclaration {
  readonly message: string;
  readonly found: string;

  constructor(message: string, found: string) {
    this.message = message;
    this.found = found;
  }
}

export class DeclarationText {
  private readonly text: string;
  private index = 0;

  constructor(text: string) {
    this.text = text;
  }

  get isAtEnd(): boolean {
    return this.peek() === undefined;
  }

  peek(): string | undefined {
    return this.text[(this.index = skipBlanks(this.text, this.index))];
  }

  /** Takes one of `chars` if it comes next. */
  take<Char extends string>(...chars: Char[]): Char | undefined {
    this.peek();
    return this.takeAdjacent(...chars);
  }

  /** The same, where no blank may come between. */
  takeAdjacent<Char extends string>(...chars: Char[]): Char | undefined {
    const char = this.text[this.index] as Char;
    if (!chars.includes(char)) return undefined;
    this.index++;
    return char;
  }

  /** Takes one of `words`, given in lower case, if it comes next in any case. */
  keyword<Word extends string>(...words: Word[]): Word | undefined {
    const start = this.peek() === '#' ? this.index + 1 : this.index;
    const end = skipName(this.text, start);
    const word = this.text.slice(this.index, end).toLowerCase() as Word;
    if (!words.includes(word)) return undefined;
    this.index = end;
    return word;
  }

  name(): string {
    this.peek();
    const start = this.index;
    this.index = skipName(this.text, start);
    if (this.index === start) throw this.expected('Name');
    return this.text.slice(start, this.index);
  }

  /** One name, or several in parentheses. */
  names(): string[] {
    if (this.take('(') === undefined) return [this.name()];
    const names = [this.name()];
    while (this.take('|', ',', '&') !== undefined) names.push(this.name());
    if (this.take(')') === undefined) throw this.expected("Connector ('|', ',' or '&')");
    return names;
  }

  /** The text between quotes, if quotes come next. */
  literal(): string | undefined {
    const quote = this.take('"', "'");
    if (quote === undefined) return undefined;
    const start = this.index;
    const end = this.text.indexOf(quote, start);
    if (end < 0) throw this.expected('Closing quote');
    this.index = end + 1;
    return this.text.slice(start, end);
  }

  rest(): string {
    this.peek();
    return this.text.slice(this.index);
  }

  expected(what: string): BadDeclaration {
    return new BadDeclaration(`${what} expected`, abridge(this.rest()));
  }
}
