/** Terms as text. The work list is explicit, so that nesting has no limit. */
import { dictEntries } from '../terms/dicts.ts';
import { resourceError } from '../terms/errors.ts';
import { skipList } from '../terms/lists.ts';
import { BYTES_PER_CELL, checkLimits } from '../terms/meter.ts';
import { numberText } from '../terms/text.ts';
import {
  arg,
  argsOf,
  AttVar,
  Compound,
  Cons,
  deref,
  Float,
  functorOf,
  hasFunctor,
  isCompound,
  isDict,
  isNumber,
  NIL,
  Str,
  Var,
  type Term,
} from '../terms/types.ts';
import { classOf, isAlphanumeric, SYMBOL } from './characters.ts';
import { withoutCycles } from './cycles.ts';
import type { OperatorTable } from './operators.ts';
import { quote, quoteAtom, type QuotingOptions } from './quoting.ts';

export { quoteAtom };

export interface WriteOptions extends QuotingOptions {
  readonly operators: OperatorTable;
  readonly quoted?: boolean | undefined;
  readonly ignoreOps?: boolean | undefined;
  readonly numberVars?: boolean | undefined;
  readonly priority?: number | undefined;
  readonly maxDepth?: number | undefined;
  /** A space after each comma. */
  readonly isSpaced?: boolean | undefined;
  /** Lists as `'[|]'(H, T)` or `.(H, T)`. */
  readonly listFunctor?: string | undefined;
  /** `{a}` even when operators are ignored. */
  readonly braceTerms?: boolean | undefined;
  readonly variableNames?: ReadonlyMap<Var, string> | undefined;
  /** Gives the text for a term, or undefined to leave it to the writer. */
  readonly portray?: ((term: Term) => string | undefined) | undefined;
  /** Gives what goes between braces after an attributed variable. */
  readonly attributes?: ((variable: AttVar) => string) | undefined;
  /** The character before the text, which must stay a token of its own. */
  readonly after?: number | undefined;
  readonly stringQuote?: string | undefined;
  readonly floatText?: ((value: number) => string) | undefined;
}

/** A term to write at a priority. As an operand, an atom that is an operator gets brackets. */
interface Pending {
  readonly term: Term;
  readonly priority: number;
  readonly depth: number;
  readonly isOperand: boolean;
}

/** After a prefix operator: a space if a bracket follows, or after a minus sign a digit. */
const AFTER_PREFIX = 1;
const AFTER_MINUS = 2;
/** Before an infix operator: if that needs a space, it gets one after it too. */
const BEFORE_INFIX = 3;
const BEFORE_DICT_VALUE = 4;

type Work =
  | string
  | Pending
  | typeof AFTER_PREFIX
  | typeof AFTER_MINUS
  | typeof BEFORE_INFIX
  | typeof BEFORE_DICT_VALUE;

/** V8 allows strings twice as long, which leaves room for what the text is joined to. */
const LONGEST_TEXT = 2 ** 28;
const TOKENS_PER_CHECK = 1 << 16;
const STEPS_BEFORE_CYCLE_CHECK = 20_000;

export function variableName(number: number): string {
  return String.fromCharCode(65 + (number % 26)) + (Math.floor(number / 26) || '');
}

function wouldFuse(last: number, first: number): boolean {
  if (isAlphanumeric(first)) return isAlphanumeric(last);
  if (first === 39) return last === 39 || (last >= 48 && last <= 57);
  return classOf(first) === SYMBOL && classOf(last) === SYMBOL;
}

class Writer {
  private text = '';
  private lastCode: number;
  private situation = 0;
  private tokens = 0;
  private readonly options: WriteOptions;
  private readonly comma: string;
  private readonly maxDepth: number;

  constructor(options: WriteOptions) {
    this.options = options;
    this.lastCode = options.after ?? 32;
    if (isAlphanumeric(this.lastCode)) this.situation = AFTER_PREFIX;
    this.comma = options.isSpaced ? ', ' : ',';
    this.maxDepth = options.maxDepth || Infinity;
  }

  write(root: Term, mayBeCyclic: boolean): string {
    const { priority = 1200, after } = this.options;
    const isOperand = after !== undefined && priority < 999;
    const work: Work[] = [{ term: root, priority, depth: 1, isOperand }];
    for (let item = work.pop(), steps = 0; item !== undefined; item = work.pop()) {
      if (typeof item === 'string') this.emit(item);
      else if (typeof item === 'number') this.situation = item;
      else {
        const acyclic =
          mayBeCyclic && ++steps === STEPS_BEFORE_CYCLE_CHECK
            ? withoutCycles(root, this.options.numberVars)
            : root;
        if (acyclic !== root) return new Writer(this.options).write(acyclic, false);
        const parts = this.parts(item);
        if (typeof parts === 'string') this.emit(parts);
        else for (let i = parts.length - 1; i >= 0; i--) work.push(parts[i]!);
      }
    }
    return this.text;
  }

  private emit(token: string): void {
    if (token === '') return;
    if (++this.tokens % TOKENS_PER_CHECK === 0) checkLimits(this.tokens * BYTES_PER_CELL);
    const { situation } = this;
    const first = token.codePointAt(0)!;
    let needsSpace = wouldFuse(this.lastCode, first);
    if (situation === AFTER_PREFIX || situation === AFTER_MINUS)
      needsSpace ||=
        first === 40 || first === 123 || (situation === AFTER_MINUS && first >= 48 && first <= 57);
    if (situation === BEFORE_DICT_VALUE) needsSpace ||= first === 40;
    const written = needsSpace ? (situation === BEFORE_INFIX ? ` ${token} ` : ` ${token}`) : token;
    this.text += written;
    if (this.text.length > LONGEST_TEXT)
      throw resourceError('memory', 'the text of the term is too long');
    const last = written.charCodeAt(written.length - 1);
    this.lastCode =
      (last & 0xfc00) === 0xdc00 ? (written.codePointAt(written.length - 2) ?? last) : last;
    this.situation = 0;
  }

  private atom(name: string): string {
    return this.options.quoted ? quoteAtom(name, this.options) : name;
  }

  private parts({ term: source, priority, depth, isOperand }: Pending): string | Work[] {
    const { options } = this;
    const term = deref(source);
    if (depth > this.maxDepth) return '...';
    if (term instanceof Var) {
      const name = options.variableNames?.get(term) ?? `_${Math.abs(term.stamp)}`;
      return term instanceof AttVar && options.attributes
        ? `${name}{${options.attributes(term)}}`
        : name;
    }
    const portrayed = options.portray?.(term);
    if (portrayed !== undefined) return portrayed;
    if (typeof term === 'string')
      return isOperand && options.operators.isOperator(term)
        ? `${depth === 1 && this.lastCode !== 32 ? ' ' : ''}(${this.atom(term)})`
        : this.atom(term);
    if (isNumber(term))
      return term instanceof Float && options.floatText
        ? options.floatText(term.value)
        : numberText(term);
    if (term instanceof Str)
      return options.quoted ? quote(term.text, options.stringQuote ?? '"', options) : term.text;
    if (!isCompound(term)) return term.toString();
    if (term instanceof Cons)
      return options.listFunctor === undefined
        ? this.listParts(term, depth)
        : this.canonicalParts(term, depth);
    if (isDict(term)) return this.dictParts(term, depth);
    const block = this.blockParts(term, priority, depth);
    if (block !== undefined) return block;
    const label = options.numberVars && hasFunctor(term, '$VAR', 1) ? arg(term, 0) : undefined;
    if (typeof label === 'number') return label >= 0 ? variableName(label) : `S_${-label}`;
    if (typeof label === 'string' && /^[A-Z_]\w*$/.test(label)) return label;
    if (hasFunctor(term, '{}', 1) && (!options.ignoreOps || options.braceTerms))
      return ['{', inner(term.at(0), 1200, depth), '}'];
    return (
      (options.ignoreOps ? undefined : this.operatorParts(term, priority, depth)) ??
      this.canonicalParts(term, depth)
    );
  }

  private canonicalParts(term: Compound | Cons, depth: number): Work[] {
    const { symbol } = functorOf(term);
    const name =
      term instanceof Cons && this.options.listFunctor === '.'
        ? '.'
        : typeof symbol === 'string'
          ? this.atom(symbol)
          : symbol.name;
    const parts: Work[] = [`${name}(`];
    for (const each of argsOf(term)) {
      if (parts.length > 1) parts.push(this.comma);
      parts.push(inner(each, 999, depth));
    }
    parts.push(')');
    return parts;
  }

  private operatorParts(
    { functor: { symbol: name }, args }: Compound,
    priority: number,
    depth: number,
  ): Work[] | undefined {
    const { operators, isSpaced } = this.options;
    if (typeof name !== 'string' || args.length > 2 || args.length === 0) return undefined;
    const prefix = args.length === 1 ? operators.find('prefix', name) : undefined;
    const operator = prefix ?? operators.find(args.length === 2 ? 'infix' : 'postfix', name);
    if (operator === undefined) return undefined;
    const left = inner(args[0]!, operator.left, depth, true);
    const right = inner(args.at(-1)!, operator.right, depth, true);
    let parts: Work[];
    if (prefix !== undefined)
      parts = [this.atom(name), name === '-' ? AFTER_MINUS : AFTER_PREFIX, right];
    else if (args.length === 1) parts = [left, this.atom(name)];
    else if (name === ',') parts = [left, isSpaced ? ', ' : ',', right];
    else
      parts =
        name === '|' || name === '.'
          ? [left, name, right]
          : [left, BEFORE_INFIX, this.atom(name), right];
    return operator.priority > priority ? ['(', ...parts, ')'] : parts;
  }

  /** `a[1]` and `a{1}`, where `[]` or `{}` is a postfix operator. */
  private blockParts(
    { functor: { symbol, name }, args }: Compound,
    priority: number,
    depth: number,
  ): Work[] | undefined {
    if (args.length !== 2 || (symbol !== NIL && symbol !== '{}') || this.options.ignoreOps)
      return undefined;
    const operator = this.options.operators.find('postfix', name);
    const block = deref(args[0]!);
    if (
      operator === undefined ||
      !(symbol === NIL ? block instanceof Cons : hasFunctor(block, '{}', 1))
    )
      return undefined;
    const parts: Work[] = [inner(args[1]!, operator.left, depth, true), inner(block, 0, depth)];
    // Right after a name or a variable, braces would read as a dict.
    const operand = deref(args[1]!);
    if (symbol !== NIL && (typeof operand === 'string' || operand instanceof Var))
      parts.splice(1, 0, ' ');
    return operator.priority > priority ? ['(', ...parts, ')'] : parts;
  }

  private listParts(cell: Cons, start: number): string | Work[] {
    const parts: Work[] = [];
    let rest: Term = cell;
    // A cyclic list is cut off here; that many steps make the caller start again without cycles.
    for (let depth = start; rest instanceof Cons; rest = deref(rest.tail), depth++) {
      if (depth >= this.maxDepth && parts.length > 0) return [...parts, '|...]'];
      if (depth - start === STEPS_BEFORE_CYCLE_CHECK && skipList(rest).tail instanceof Cons)
        return [...parts, '|...]'];
      parts.push(parts.length === 0 ? '[' : this.comma, inner(rest.head, 999, depth));
    }
    if (rest !== NIL) parts.push('|', inner(rest, 999, start));
    parts.push(']');
    return parts;
  }

  private dictParts(term: Compound, depth: number): Work[] {
    const entries = dictEntries(term).flatMap(([key, value]): Work[] => [
      this.comma,
      `${typeof key === 'string' ? this.atom(key) : key}`,
      ':',
      BEFORE_DICT_VALUE,
      inner(value, 999, depth),
    ]);
    return [
      { term: term.at(0), priority: 0, depth, isOperand: false },
      '{',
      ...entries.slice(1),
      '}',
    ];
  }
}

function inner(term: Term, priority: number, outerDepth: number, isOperand = false): Pending {
  return { term, priority, depth: outerDepth + 1, isOperand };
}

export function termText(source: Term, options: WriteOptions): string {
  const term = deref(source);
  if (
    typeof term !== 'object' &&
    options.portray === undefined &&
    options.after === undefined &&
    (typeof term !== 'string' || !options.quoted)
  )
    return String(term);
  // A hook must not see a term twice, so with one the check for cycles cannot wait.
  if (options.portray !== undefined && !options.maxDepth)
    return new Writer(options).write(withoutCycles(term, options.numberVars), false);
  return new Writer(options).write(term, !options.maxDepth);
}
