/** Terms as text. The work list is explicit, so that nesting has no limit. */
import { numberText } from '../terms/text.ts';
import {
  arg,
  Compound,
  Cons,
  deref,
  hasFunctor,
  isNumber,
  NIL,
  Str,
  Var,
  type Term,
} from '../terms/types.ts';
import { classOf, isAlphanumeric, LOWER, SYMBOL } from './characters.ts';
import type { OperatorTable } from './operators.ts';

export interface WriteOptions {
  readonly operators: OperatorTable;
  readonly quoted?: boolean;
  readonly ignoreOps?: boolean;
  readonly numberVars?: boolean;
  readonly priority?: number;
}

const ESCAPES = new Map(
  Object.entries({
    '\x07': 'a',
    '\b': 'b',
    '\f': 'f',
    '\n': 'n',
    '\r': 'r',
    '\t': 't',
    '\v': 'v',
    '\\': '\\',
  }),
);

function quote(text: string, mark: string): string {
  const escaped = text.replace(/[\p{Cc}\\'"]/gu, (char) => {
    if (char === "'" || char === '"') return char === mark ? `\\${char}` : char;
    return `\\${ESCAPES.get(char) ?? `x${char.charCodeAt(0).toString(16).toUpperCase()}\\`}`;
  });
  return mark + escaped + mark;
}

/** The atom as writeq/1 writes it. */
export function quoteAtom(name: string): string {
  if (name === '!' || name === ';' || name === '{}') return name;
  const codes = Array.from(name, (char) => char.codePointAt(0)!);
  const isWord = classOf(codes[0] ?? 0) === LOWER && codes.every(isAlphanumeric);
  const isSymbol =
    name !== '' &&
    name !== '.' &&
    !name.startsWith('/*') &&
    codes.every((code) => classOf(code) === SYMBOL);
  return isWord || isSymbol ? name : quote(name, "'");
}

/** Literal text, or a term to write at a priority. An operand's operator atoms get brackets. */
type Work =
  string | { readonly term: Term; readonly priority: number; readonly isOperand?: boolean };

class Writer {
  private text = '';
  private lastCode = 32;
  private readonly options: WriteOptions;

  constructor(options: WriteOptions) {
    this.options = options;
  }

  write(term: Term): string {
    const work: Work[] = [{ term, priority: this.options.priority ?? 1200 }];
    for (let item = work.pop(); item !== undefined; item = work.pop()) {
      if (typeof item === 'string') this.emit(item);
      else
        for (const part of this.parts(deref(item.term), item.priority, item.isOperand).reverse())
          work.push(part);
    }
    return this.text;
  }

  private emit(token: string): void {
    if (token === '') return;
    const first = token.codePointAt(0)!;
    const wouldFuse = isAlphanumeric(first)
      ? isAlphanumeric(this.lastCode)
      : classOf(first) === SYMBOL && classOf(this.lastCode) === SYMBOL;
    this.text += wouldFuse ? ` ${token}` : token;
    this.lastCode = token.charCodeAt(token.length - 1);
  }

  private atom(name: string): string {
    return this.options.quoted ? quoteAtom(name) : name;
  }

  private parts(term: Term, priority: number, isOperand = false): Work[] {
    if (typeof term === 'string')
      return isOperand && this.options.operators.isOperator(term)
        ? ['(', this.atom(term), ')']
        : [this.atom(term)];
    if (term instanceof Var) return [`_G${Math.abs(term.stamp)}`];
    if (term instanceof Str) return [this.options.quoted ? quote(term.text, '"') : term.text];
    if (isNumber(term)) return [numberText(term)];
    if (term instanceof Cons) return listParts(term);
    if (!(term instanceof Compound)) return [term.toString()];
    const number =
      this.options.numberVars && hasFunctor(term, '$VAR', 1) ? arg(term, 0) : undefined;
    if (typeof number === 'number' && number >= 0)
      return [String.fromCharCode(65 + (number % 26)) + (Math.floor(number / 26) || '')];
    const sugared = this.options.ignoreOps ? undefined : this.operatorParts(term, priority);
    const args = term.args
      .flatMap((inner): Work[] => [',', { term: inner, priority: 999 }])
      .slice(1);
    return sugared ?? [`${this.atom(term.functor.name)}(`, ...args, ')'];
  }

  private operatorParts(
    { functor: { name }, args }: Compound,
    priority: number,
  ): Work[] | undefined {
    const { operators } = this.options;
    if (name === '{}' && args.length === 1) return ['{', { term: args[0]!, priority: 1200 }, '}'];
    const prefix = args.length === 1 ? operators.find('prefix', name) : undefined;
    const operator =
      args.length === 2
        ? operators.find('infix', name)
        : args.length === 1
          ? (prefix ?? operators.find('postfix', name))
          : undefined;
    if (operator === undefined) return undefined;
    const symbol = name === ',' || name === '|' ? name : this.atom(name);
    const left = { term: args[0]!, priority: operator.left, isOperand: true };
    const right = { term: deref(args.at(-1)!), priority: operator.right, isOperand: true };
    let parts: Work[] = [left, symbol];
    if (prefix !== undefined) {
      const needsSpace = isNumber(right.term)
        ? name === '-'
        : this.parts(right.term, right.priority, true)[0] === '(';
      parts = [symbol, needsSpace ? ' ' : '', right];
    } else if (args.length === 2)
      parts = isAlphanumeric(name.codePointAt(0)!)
        ? [left, ` ${symbol} `, right]
        : [left, symbol, right];
    return operator.priority > priority ? ['(', ...parts, ')'] : parts;
  }
}

function listParts(cell: Cons): Work[] {
  const parts: Work[] = [];
  let rest: Term = cell;
  for (; rest instanceof Cons; rest = deref(rest.tail))
    parts.push(parts.length === 0 ? '[' : ',', { term: rest.head, priority: 999 });
  if (rest !== NIL) parts.push('|', { term: rest, priority: 999 });
  parts.push(']');
  return parts;
}

export function termText(term: Term, options: WriteOptions): string {
  return new Writer(options).write(term);
}
