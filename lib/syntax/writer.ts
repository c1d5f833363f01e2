/** Terms as text. The work list is explicit, so that nesting has no limit. */
import { dictEntries } from '../terms/dicts.ts';
import { skipList } from '../terms/lists.ts';
import { numberText } from '../terms/text.ts';
import {
  arg,
  AttVar,
  Compound,
  Cons,
  deref,
  Float,
  hasFunctor,
  isDict,
  isNumber,
  NIL,
  Str,
  Var,
  type Atomic,
  type Term,
} from '../terms/types.ts';
import { withoutCycles } from './cycles.ts';
import type { Operator, OperatorTable } from './operators.ts';
import { quote, quoteAtom, type QuotingOptions } from './quoting.ts';
import {
  AFTER_MINUS,
  AFTER_PREFIX,
  BEFORE_DICT_VALUE,
  BEFORE_INFIX,
  TokenText,
  type Situation,
} from './token-text.ts';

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
class Pending {
  readonly term: Term;
  readonly priority: number;
  readonly depth: number;
  readonly isOperand: boolean;

  constructor(term: Term, priority: number, depth: number, isOperand = false) {
    this.term = term;
    this.priority = priority;
    this.depth = depth;
    this.isOperand = isOperand;
  }
}

/** Arguments, or what is left of a list, of which `count` items have been written. */
class Sequence {
  rest: readonly Term[] | Term;
  readonly depth: number;
  count = 0;

  constructor(rest: readonly Term[] | Cons, depth: number) {
    this.rest = rest;
    this.depth = depth;
  }
}

type Work = string | Situation | Pending | Sequence;

const STEPS_BEFORE_CYCLE_CHECK = 20_000;

export function variableName(number: number): string {
  return String.fromCharCode(65 + (number % 26)) + (Math.floor(number / 26) || '');
}

class Writer {
  /** What is yet to be written, the next last. */
  private readonly work: Work[] = [];
  private readonly out: TokenText;
  private readonly options: WriteOptions;
  private readonly comma: string;
  private readonly maxDepth: number;

  constructor(options: WriteOptions) {
    this.options = options;
    this.out = new TokenText(options.after ?? 32);
    this.comma = options.isSpaced ? ', ' : ',';
    this.maxDepth = options.maxDepth || Infinity;
  }

  write(root: Term, mayBeCyclic: boolean): string {
    const { work, out, options } = this;
    const { priority = 1200, after } = options;
    this.begin(root, priority, 1, after !== undefined && priority < 999);
    for (let steps = 1; work.length > 0; steps++) {
      const item = work.pop()!;
      if (typeof item === 'string') out.add(item);
      else if (typeof item === 'number') out.situation = item;
      else if (item instanceof Sequence) this.continueSequence(item);
      else this.begin(item.term, item.priority, item.depth, item.isOperand);
      if (steps !== STEPS_BEFORE_CYCLE_CHECK || !mayBeCyclic) continue;
      const acyclic = withoutCycles(root, options.numberVars);
      if (acyclic !== root) return new Writer(options).write(acyclic, false);
    }
    return out.text;
  }

  private atom(name: string): string {
    return this.options.quoted ? quoteAtom(name, this.options) : name;
  }

  /** Writes the start of a term, and leaves the rest as work. */
  private begin(source: Term, priority: number, depth: number, isOperand: boolean): void {
    const term = deref(source);
    const given =
      depth > this.maxDepth
        ? '...'
        : term instanceof Var
          ? undefined
          : this.options.portray?.(term);
    if (given !== undefined) this.out.add(given);
    else if (term instanceof Compound) this.beginCompound(term, priority, depth);
    else if (term instanceof Cons) this.beginList(term, depth);
    else this.out.add(this.leafText(term, depth, isOperand));
  }

  private leafText(term: Atomic | Var, depth: number, isOperand: boolean): string {
    const { options } = this;
    if (typeof term === 'string')
      return isOperand && options.operators.isOperator(term)
        ? `${depth === 1 && this.out.lastCode !== 32 ? ' ' : ''}(${this.atom(term)})`
        : this.atom(term);
    if (isNumber(term))
      return term instanceof Float && options.floatText
        ? options.floatText(term.value)
        : numberText(term);
    if (term instanceof Str)
      return options.quoted ? quote(term.text, options.stringQuote ?? '"', options) : term.text;
    if (!(term instanceof Var)) return term.toString();
    const name = options.variableNames?.get(term) ?? `_${term.age}`;
    return term instanceof AttVar && options.attributes
      ? `${name}{${options.attributes(term)}}`
      : name;
  }

  private beginList(cell: Cons, depth: number): void {
    const { listFunctor } = this.options;
    if (listFunctor !== undefined)
      return this.beginArguments(
        listFunctor === '.' ? '.' : this.atom('[|]'),
        [cell.head, cell.tail],
        depth,
      );
    this.out.addClose('[');
    this.work.push(new Sequence(cell, depth));
  }

  private beginArguments(name: string, args: readonly Term[], depth: number): void {
    this.out.add(name || '(');
    if (name !== '') this.out.addClose('(');
    this.work.push(new Sequence(args, depth));
  }

  private continueSequence(sequence: Sequence): void {
    const { out } = this;
    const { rest, count, depth } = sequence;
    if (isArguments(rest)) {
      if (count === rest.length) return out.addClose(')');
      return this.beginItem(sequence, rest[count]!, depth);
    }
    if (rest === NIL) return out.addClose(']');
    if (!(rest instanceof Cons)) {
      out.addClose('|');
      this.work.push(']');
      return this.begin(rest, 999, depth + 1, false);
    }
    const isEndless = count === STEPS_BEFORE_CYCLE_CHECK && skipList(rest).tail instanceof Cons;
    if (isEndless || (count > 0 && depth + count >= this.maxDepth)) return out.addClose('|...]');
    sequence.rest = deref(rest.tail);
    this.beginItem(sequence, rest.head, depth + count);
  }

  private beginItem(sequence: Sequence, item: Term, outerDepth: number): void {
    if (sequence.count++ > 0) this.out.addClose(this.comma);
    this.work.push(sequence);
    this.begin(item, 999, outerDepth + 1, false);
  }

  private beginCompound(term: Compound, priority: number, depth: number): void {
    const { options } = this;
    const { symbol, arity } = term.functor;
    if (isDict(term)) return this.schedule(this.dictParts(term, depth));
    if (arity === 1 && symbol === '$VAR' && options.numberVars) {
      const label = labelText(arg(term, 0));
      if (label !== undefined) return this.out.add(label);
    }
    if (arity === 1 && symbol === '{}' && (!options.ignoreOps || options.braceTerms))
      return this.schedule(['{', new Pending(term.at(0), 1200, depth + 1), '}']);
    const mayBeOperation = (arity === 1 || arity === 2) && !options.ignoreOps;
    if (
      mayBeOperation &&
      (this.beginBlock(term, priority, depth) || this.beginOperation(term, priority, depth))
    )
      return;
    this.beginArguments(
      typeof symbol === 'string' ? this.atom(symbol) : symbol.name,
      term.args,
      depth,
    );
  }

  private schedule(parts: readonly Work[]): void {
    for (let i = parts.length - 1; i >= 0; i--) this.work.push(parts[i]!);
  }

  private bracket({ priority }: Operator, limit: number): void {
    if (priority <= limit) return;
    this.out.add('(');
    this.work.push(')');
  }

  /** Returns false if the name is no operator. */
  private beginOperation(term: Compound, priority: number, depth: number): boolean {
    const { work } = this;
    const { operators } = this.options;
    const { symbol: name, arity } = term.functor;
    if (typeof name !== 'string') return false;
    const prefix = arity === 1 ? operators.find('prefix', name) : undefined;
    const operator = prefix ?? operators.find(arity === 2 ? 'infix' : 'postfix', name);
    if (operator === undefined) return false;
    this.bracket(operator, priority);
    if (prefix !== undefined || arity === 2)
      work.push(new Pending(term.at(arity - 1), operator.right, depth + 1, true));
    if (prefix !== undefined) {
      work.push(name === '-' ? AFTER_MINUS : AFTER_PREFIX, this.atom(name));
      return true;
    }
    if (arity === 1) work.push(this.atom(name));
    else if (name === ',') work.push(this.comma);
    else if (name === '|' || name === '.') work.push(name);
    else work.push(this.atom(name), BEFORE_INFIX);
    work.push(new Pending(term.at(0), operator.left, depth + 1, true));
    return true;
  }

  /** `a[1]` and `a{1}`, where `[]` or `{}` is a postfix operator. Returns false for any other term. */
  private beginBlock(term: Compound, priority: number, depth: number): boolean {
    const { symbol, name, arity } = term.functor;
    if (arity !== 2 || (symbol !== NIL && symbol !== '{}')) return false;
    const operator = this.options.operators.find('postfix', name);
    const [block, operand] = [arg(term, 0), arg(term, 1)];
    const isBlock = symbol === NIL ? block instanceof Cons : hasFunctor(block, '{}', 1);
    if (operator === undefined || !isBlock) return false;
    this.bracket(operator, priority);
    // Right after a name or a variable, braces would read as a dict.
    const gap =
      symbol !== NIL && (typeof operand === 'string' || operand instanceof Var) ? ' ' : '';
    this.schedule([
      new Pending(operand, operator.left, depth + 1, true),
      gap,
      new Pending(block, 0, depth + 1),
    ]);
    return true;
  }

  private dictParts(term: Compound, depth: number): Work[] {
    const entries = dictEntries(term).flatMap(([key, value]): Work[] => [
      this.comma,
      `${typeof key === 'string' ? this.atom(key) : key}`,
      ':',
      BEFORE_DICT_VALUE,
      new Pending(value, 999, depth + 1),
    ]);
    return [new Pending(term.at(0), 0, depth), '{', ...entries.slice(1), '}'];
  }
}

const isArguments = (rest: Sequence['rest']): rest is readonly Term[] => Array.isArray(rest);

/** How `'$VAR'(Label)` is written, if not as any other compound. */
function labelText(label: Term): string | undefined {
  if (typeof label === 'number') return label >= 0 ? variableName(label) : `S_${-label}`;
  return typeof label === 'string' && /^[A-Z_]\w*$/.test(label) ? label : undefined;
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
