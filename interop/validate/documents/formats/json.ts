/** Strict JSON and JSON Lines, with the place of every value. */
import {
  compound,
  dict,
  Float,
  integer,
  list,
  NIL,
  remembered,
  Str,
  type Term,
} from '../../../../lib/foreign.ts';
import { START, type Lines } from '../lines.ts';
import { Malformed, type Content } from '../content.ts';
import { SpotLocator, stepsTo, type Spot } from '../spots.ts';

const SCALAR = /-?(?:0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?|true|false|null/y;
const SPACE = /[ \t\n]*/y;
const STRING_STOP = /["\\\n]/g;
const HINTS: [RegExp, string][] = [
  [/^[/#]/, 'JSON has no comments'],
  [/^-?(NaN|Infinity)/, 'JSON has no NaN or Infinity'],
  [/^\u00a0/, 'a no-break space'],
];

/** The `json(Value)` documents whose values are these spots, with JSON pointers for paths. */
export function jsonContent(lines: Lines, spots: Spot[]): Content {
  const escaped = (step: string): string => `/${step.replaceAll('~', '~0').replaceAll('/', '~1')}`;
  return {
    documents: spots
      .filter(({ parent }) => !parent)
      .map(({ term }) => remembered(compound('json', term))),
    locator: new SpotLocator(
      () => spots,
      (spot) => ({
        ...lines.positionAt(spot.at as number),
        path: stepsTo(spot).map(escaped).join(''),
      }),
    ),
  };
}

interface Container {
  readonly spot: Spot;
  readonly closer: string;
  readonly members: Map<string, Spot>;
}

class JsonParser {
  readonly spots: Spot[] = [];
  private readonly lines: Lines;
  private at = 0;

  constructor(lines: Lines) {
    this.lines = lines;
  }

  /** Skips white space. Empty at the end. */
  peek(): string {
    SPACE.lastIndex = this.at;
    SPACE.test(this.lines.text);
    return this.lines.text.charAt((this.at = SPACE.lastIndex));
  }

  readValue(): void {
    const open: Container[] = [];
    do {
      const spot = this.beginMember(open.at(-1));
      const opener = this.peek();
      if (opener === '[' || opener === '{') {
        this.at++;
        const closer = opener === '[' ? ']' : '}';
        open.push({ spot, closer, members: new Map() });
        if (this.peek() !== closer) continue;
      } else spot.term = opener === '"' ? new Str(this.readString()) : this.readScalar();
      while (open.length > 0 && !this.takes(',')) this.close(open.pop()!);
    } while (open.length > 0);
  }

  expected(what: string): Malformed {
    const { text } = this.lines;
    if (this.peek() === '')
      return this.fault(`expected ${what}, but the file ends`, text.trimEnd().length);
    const found = String.fromCodePoint(text.codePointAt(this.at)!);
    const rest = text.slice(this.at, this.at + 'Infinity'.length + 1);
    const hint = HINTS.find(([pattern]) => pattern.test(rest))?.[1];
    return this.fault(
      `expected ${what}, but found ${JSON.stringify(found)}${hint ? ` (${hint})` : ''}`,
      this.at,
    );
  }

  private beginMember(container: Container | undefined): Spot {
    const first = this.peek();
    const { at } = this;
    let step = String(container?.members.size ?? '');
    if (first === container?.closer)
      throw this.fault(
        `JSON allows no comma before "${first}"`,
        this.lines.text.lastIndexOf(',', at),
      );
    if (container?.closer === '}') {
      if (first !== '"') throw this.expected('a key in double quotes');
      step = this.readString();
      if (container.members.has(step)) throw this.fault(`the key "${step}" is given twice`, at);
      if (!this.takes(':')) throw this.expected('":"');
    }
    const spot = { term: NIL, parent: container?.spot, step, at };
    container?.members.set(step, spot);
    this.spots.push(spot);
    return spot;
  }

  private close({ spot, closer, members }: Container): void {
    if (!this.takes(closer)) throw this.expected(`"," or "${closer}"`);
    const entries = Array.from(members, ([key, { term }]) => [key, term] as const);
    spot.term = closer === ']' ? list(entries.map(([, term]) => term)) : dict('json', entries);
  }

  private readString(): string {
    const { text } = this.lines;
    const start = this.at;
    STRING_STOP.lastIndex = start + 1;
    let stop: string | undefined;
    while ((stop = STRING_STOP.exec(text)?.[0]) === '\\') STRING_STOP.lastIndex++;
    if (stop !== '"') throw this.fault('this string is not closed on its line', start);
    this.at = STRING_STOP.lastIndex;
    try {
      return JSON.parse(text.slice(start, this.at)) as string;
    } catch {
      throw this.fault('this string has a bad escape or a control character', start);
    }
  }

  private readScalar(): Term {
    SCALAR.lastIndex = this.at;
    const [word, fraction, exponent] = SCALAR.exec(this.lines.text) ?? [];
    if (word === undefined) throw this.expected('a value');
    const isFloat = (fraction ?? exponent) !== undefined;
    if (isFloat && !Number.isFinite(Number(word)))
      throw this.fault('this number is too large', this.at);
    this.at += word.length;
    if (isFloat) return new Float(Number(word));
    return /^[tfn]/.test(word) ? word : integer(BigInt(word));
  }

  private takes(char: string): boolean {
    if (this.peek() !== char) return false;
    this.at++;
    return true;
  }

  private fault(message: string, offset: number): Malformed {
    return new Malformed(message, this.lines.positionAt(offset));
  }
}

export function readJson(lines: Lines, isSequence: boolean): Content {
  const parser = new JsonParser(lines);
  if (isSequence) while (parser.peek() !== '') parser.readValue();
  else parser.readValue();
  if (parser.peek() !== '')
    throw parser.expected('the end of the file (a file of many values is named .jsonl)');
  const content = jsonContent(lines, parser.spots);
  if (!isSequence || content.documents.length !== 1 || !/^\s*\[\s*\{/.test(lines.text))
    return content;
  const message = 'this is one array, and so one document; JSON Lines has a value on each line';
  return { ...content, problems: [{ severity: 'warning', message, position: START }] };
}
