/** An operator-precedence parser. Its stacks are explicit, so that nesting has no limit. */
import { dict, type DictKey } from '../terms/dicts.ts';
import { charList, codeList } from '../terms/text.ts';
import {
  compound,
  Compound,
  Cons,
  functor,
  NIL,
  Str,
  structure,
  Var,
  type Term,
} from '../terms/types.ts';
import { classOf, DIGIT } from './characters.ts';
import { Lexer, negate, SyntaxFault } from './lexer.ts';
import type { Operator, OperatorTable } from './operators.ts';
import type { Positions } from './positions.ts';
import { quoteAtom } from './quoting.ts';

/** What the reader needs of a module. */
export interface Syntax {
  readonly operators: OperatorTable;
  flag(name: string): Term | undefined;

  /** Parses the text of a quasi quotation into `result`, once the whole term is read. */
  quote?(quotation: Quotation, variables: Term): void;
}

export interface NamedVariable {
  readonly variable: Var;
  occurrences: number;
}

/** `{|Syntax||Text|}`, which stands in the term as `result`. */
export interface Quotation {
  readonly syntax: Term;
  readonly text: string;
  readonly result: Var;
}

/** An operator that waits for its right operand; `left` is undefined for a prefix one. */
interface Waiting {
  readonly operator: Operator;
  readonly left: Term | undefined;
  readonly from: number;
  readonly to: number;
  /** The one that came before it, inside the same brackets. */
  readonly earlier: Waiting | undefined;
}

/** An open bracket. */
interface Nest {
  kind: keyof typeof CLOSERS;
  /** The name of a compound, or the tag of a dict. */
  readonly name: Term;
  readonly from: number;
  readonly nameEnd: number;
  /** Where its items start on the parser's stack. */
  readonly base: number;
  readonly outer: Nest | undefined;
  /** The operators that wait outside it. */
  readonly waiting: Waiting | undefined;
  /** Whether it is itself the last of those, a postfix one. */
  readonly isBlock: boolean;
}

const [OPEN_PARENTHESIS, OPEN_BRACE, BAR] = [40, 123, 124];
const TOKENS_PER_SLICE = 1 << 14;
const DICT_START = /^\{\s*(\}|(\w+|'[^']*')\s*:)/;
const NEXT_NAME = /^\s*([a-z]\w*|[-#$&*+./:<=>?@^~\\]+|;)/;
const CLOSERS = {
  top: '',
  group: ')',
  arguments: ')',
  list: ']',
  tail: ']',
  braces: '}',
  dict: '}',
  quotation: '',
};

const TOP: Nest = {
  kind: 'top',
  name: '',
  from: 0,
  nameEnd: 0,
  base: 0,
  outer: undefined,
  waiting: undefined,
  isBlock: false,
};

export class Parser {
  readonly variables = new Map<string, NamedVariable>();
  quotations: Quotation[] | undefined = undefined;
  readonly lexer: Lexer;
  /** Set this to have subterm positions kept. */
  positions: Positions | undefined = undefined;
  /** True while the term is known to hold neither `./2` nor `:/2`. */
  isPlain = true;
  private readonly syntax: Syntax;
  private nest = TOP;
  private waiting: Waiting | undefined = undefined;
  /** The finished items of all open brackets; for a dict, keys and values in turn. */
  private readonly items: Term[] = [];
  private itemCount = 0;
  /** The operand just read; undefined while one is expected. */
  private operand: Term | undefined = undefined;
  private priority = 0;
  private hasVariablePrefix: boolean | undefined = undefined;
  /** Where the keys among the items start. */
  private keyStarts: number[] | undefined = undefined;

  constructor(text: string, syntax: Syntax) {
    this.lexer = new Lexer(text);
    this.lexer.readsEscapes = !text.includes('\\') || syntax.flag('character_escapes') !== 'false';
    this.syntax = syntax;
    this.lexer.readsFractions = text.includes('/') && syntax.flag('rational_syntax') === 'natural';
  }

  /** Parses some tokens. True at a full stop or the end of the text. Throws a `SyntaxFault`. */
  advance(): boolean {
    const { lexer } = this;
    for (let count = 0; count < TOKENS_PER_SLICE; count++) {
      lexer.next();
      if (lexer.kind === 'end' || lexer.kind === 'eof') return true;
      if (this.operand === undefined) this.readOperand();
      else this.readOperator();
    }
    return false;
  }

  /** The term, once `advance` has come to its end. Throws a `SyntaxFault`. */
  finish(): Term {
    const { lexer } = this;
    const isEmpty = this.operand === undefined && this.waiting === undefined;
    if (this.nest.kind !== 'top')
      throw this.fault(this.operand === undefined ? 'end_of_clause' : 'operator_expected');
    if (isEmpty && lexer.kind === 'end') throw this.fault('end_of_clause');
    if (isEmpty) this.token('end_of_file');
    return this.finishExpression();
  }

  private fault(problem: Term): SyntaxFault {
    return new SyntaxFault(problem, this.lexer.start);
  }

  private found(term: Term): void {
    this.operand = term;
    this.priority = 0;
  }

  private token(term: Term, from = this.lexer.start, shape = '-'): void {
    this.found(term);
    this.positions?.push(shape, from, this.lexer.end);
  }

  private wait(operator: Operator): void {
    const { start, end } = this.lexer;
    this.waiting = { operator, left: this.operand, from: start, to: end, earlier: this.waiting };
    this.operand = undefined;
  }

  private apply({ name, priority }: Operator, first: Term, second?: Term): void {
    if (name === ':' || name === '.') this.isPlain = false;
    this.operand =
      second === undefined
        ? new Compound(functor(name, 1), first)
        : name === '[|]'
          ? new Cons(first, second)
          : new Compound(functor(name, 2), first, second);
    this.priority = priority;
  }

  private open(kind: Nest['kind'], name: Term, from: number, isBlock = false): void {
    const { itemCount: base, nest: outer, waiting } = this;
    this.nest = { kind, name, from, nameEnd: this.lexer.start, base, outer, waiting, isBlock };
    this.waiting = undefined;
    if (kind === 'dict') this.readKey(true);
  }

  private leave(): void {
    const { nest } = this;
    this.itemCount = nest.base;
    this.waiting = nest.waiting;
    this.nest = nest.outer!;
  }

  /** Opens what a bracket right after a name or variable starts. Returns false if there is none. */
  private openAfter(name: Term, from: number, mayBeDict: boolean): boolean {
    const { lexer } = this;
    const { following } = lexer;
    const isCompound = following === OPEN_PARENTHESIS && !(name instanceof Var);
    const isDict =
      following === OPEN_BRACE && mayBeDict && lexer.source.charCodeAt(lexer.end + 1) !== BAR;
    if (!isCompound && !isDict) return false;
    lexer.next();
    this.open(isCompound ? 'arguments' : 'dict', name, from);
    return true;
  }

  private readOperand(): void {
    const { lexer } = this;
    const { text, start } = lexer;
    switch (lexer.kind) {
      case 'name':
      case 'quoted':
        return this.readName(text);
      case 'variable': {
        this.hasVariablePrefix ??= this.syntax.flag('var_prefix') === 'true';
        if (this.hasVariablePrefix && text[0] !== '_') return this.readName(text);
        if (
          lexer.following === OPEN_PARENTHESIS &&
          this.syntax.flag('allow_variable_name_as_functor') === 'true'
        )
          return this.readName(text);
        const variable = this.variable(text);
        return this.openAfter(variable, start, true) ? undefined : this.token(variable);
      }
      case 'number':
        return this.token(lexer.number);
      case 'string':
        return this.token(this.quotedText(text, 'double_quotes'), start, 'string_position');
      case 'backquoted':
        return this.token(this.quotedText(text, 'back_quotes'), start, 'string_position');
      default:
        if (text === '(') return this.open('group', '', start);
        if (text === '[') return this.open('list', '', start);
        if (text !== '{') return this.readOperator();
        if (lexer.following !== BAR) return this.open('braces', '', start);
        lexer.next();
        return this.open('quotation', '', start);
    }
  }

  private readName(name: string): void {
    const { lexer } = this;
    const { operators } = this.syntax;
    const { start, following } = lexer;
    if (following === OPEN_PARENTHESIS) {
      const isDot = name === '.' && this.syntax.flag('dotlists') === 'true';
      return void this.openAfter(isDot ? '[|]' : name, start, false);
    }
    const mayBeTag =
      following === OPEN_BRACE &&
      (lexer.kind === 'quoted' ||
        classOf(name.charCodeAt(0)) < DIGIT ||
        DICT_START.test(lexer.ahead));
    if (mayBeTag && this.openAfter(name, start, true)) return;
    if (
      lexer.kind === 'quoted' &&
      !(operators.isOperator(name) && !',|'.includes(name) && needsQuotes(name))
    )
      return this.token(name);
    if (name === '-' && classOf(following) === DIGIT) {
      lexer.next();
      return this.token(negate(lexer.number), start);
    }
    const prefix = operators.find('prefix', name);
    if (prefix !== undefined) this.wait(prefix);
    else if (this.followsAtom(name) && this.demotePrefix()) this.readOperator();
    else this.token(name);
  }

  /** Whether `name` is an infix operator with something after it, rather than the last operand. */
  private mayContinue(name: string): boolean {
    return (
      this.syntax.operators.find('infix', name) !== undefined &&
      !/^\s*([,|)\]}]|\.(\s|$)|$)/.test(this.lexer.ahead)
    );
  }

  /** Whether what comes next can only be an infix operator, as `is` in `rule// is det`. */
  private isInfixNext(): boolean {
    const { ahead } = this.lexer;
    const [taken = '', name = ''] = NEXT_NAME.exec(ahead) ?? [];
    const { operators } = this.syntax;
    return (
      operators.find('infix', name) !== undefined &&
      operators.find('prefix', name) === undefined &&
      !/^(\(|\s*([,|)\]}]|\.(\s|$)|$))/.test(ahead.slice(taken.length))
    );
  }

  /** Whether `name` is an infix operator whose left operand is the prefix operator before it. */
  private followsAtom(name: string): boolean {
    const last = this.waiting;
    if (last === undefined || !this.mayContinue(name)) return false;
    const { operators } = this.syntax;
    if (last.operator.priority <= operators.find('infix', name)!.left) return true;
    return operators.find('infix', NEXT_NAME.exec(this.lexer.ahead)?.[1] ?? '') === undefined;
  }

  /** Takes a prefix operator that has no operand as a plain atom. */
  private demotePrefix(): boolean {
    const last = this.waiting;
    if (last === undefined || last.left !== undefined) return false;
    this.waiting = last.earlier;
    this.found(last.operator.name);
    this.positions?.push('-', last.from, last.to);
    return true;
  }

  private readOperator(): void {
    const { kind, text, start, end } = this.lexer;
    if (kind === 'punctuation') {
      if (this.punctuate(text)) return;
    } else if (kind !== 'name' && (kind !== 'quoted' || !needsQuotes(text)))
      throw this.fault('operator_expected');
    const infix = this.syntax.operators.find('infix', text);
    const postfix = this.syntax.operators.find('postfix', text);
    const operator =
      postfix !== undefined && (!this.mayContinue(text) || this.isInfixNext()) ? postfix : infix;
    if (operator === undefined) throw this.fault('operator_expected');
    this.reduce(operator.left);
    if (this.priority > operator.left) throw this.fault('operator_clash');
    if (operator !== postfix) return this.wait(operator);
    this.apply(operator, this.operand!);
    this.positions?.operation(1, start, end);
  }

  /** Opens a bracket that is a postfix operator. Returns false if it is none. */
  private openBlock(mark: '[' | '{'): boolean {
    const operator = this.syntax.operators.find('postfix', mark === '[' ? '[]' : '{}');
    if (operator === undefined) return false;
    this.reduce(operator.left);
    this.wait(operator);
    this.open(mark === '[' ? 'list' : 'braces', '', this.lexer.start, true);
    return true;
  }

  /** Handles a bracket, or a mark that separates items. Returns false for one that is an operator. */
  private punctuate(mark: string): boolean {
    const { nest } = this;
    const { kind } = nest;
    if (mark !== ',' && mark === CLOSERS[kind]) this.close();
    else if ((mark === '[' || mark === '{') && this.openBlock(mark)) return true;
    else if (kind === 'quotation' && mark === '|') this.closeQuotation();
    else if (mark !== ',' && mark !== '|')
      throw this.fault('([{'.includes(mark) ? 'operator_expected' : 'cannot_start_term');
    else if (this.operand === undefined && !this.demotePrefix())
      throw this.fault('quoted_punctuation');
    else if (kind === 'tail') throw this.fault('list_rest');
    else if (kind === 'list' || (mark === ',' && (kind === 'arguments' || kind === 'dict'))) {
      this.finishItem();
      if (mark === '|') nest.kind = 'tail';
      if (kind === 'dict') this.readKey(false);
    } else return false;
    return true;
  }

  private readKey(isFirst: boolean): void {
    const { lexer } = this;
    lexer.next();
    if (isFirst && lexer.text === '}' && lexer.kind === 'punctuation') return this.close();
    const isNegative =
      lexer.kind === 'name' && lexer.text === '-' && classOf(lexer.following) === DIGIT;
    if (isNegative) lexer.next();
    const key =
      lexer.kind === 'number'
        ? isNegative
          ? negate(lexer.number)
          : lexer.number
        : lexer.kind === 'name' || lexer.kind === 'quoted'
          ? lexer.text
          : undefined;
    if (typeof key !== 'string' && typeof key !== 'number') throw this.fault('key_expected');
    (this.keyStarts ??= [])[this.itemCount] = lexer.start;
    this.token(key);
    this.finishItem();
    lexer.next();
    if (lexer.kind !== 'name' || !lexer.text.startsWith(':')) throw this.fault('colon_expected');
    lexer.end = lexer.start + 1;
  }

  /** Applies the waiting operators that bind at least as tightly as `limit`. */
  private reduce(limit: number): void {
    for (let last; (last = this.waiting) !== undefined && last.operator.priority <= limit;) {
      const { operator, left } = last;
      if (this.priority > operator.right) throw new SyntaxFault('operator_clash', last.to);
      this.waiting = last.earlier;
      if (left === undefined) this.apply(operator, this.operand!);
      else this.apply(operator, left, this.operand);
      this.positions?.operation(left === undefined ? 1 : 2, last.from, last.to);
    }
  }

  private finishExpression(): Term {
    if (this.operand === undefined && !this.demotePrefix())
      throw this.fault(this.waiting === undefined ? 'cannot_start_term' : 'operator_balance');
    if (this.waiting !== undefined) this.reduce(1200);
    const term = this.operand!;
    this.operand = undefined;
    return term;
  }

  private finishItem(): void {
    this.items[this.itemCount++] = this.finishExpression();
  }

  private close(): void {
    const { nest } = this;
    const isEmpty =
      this.operand === undefined && this.itemCount === nest.base && this.waiting === undefined;
    if (!isEmpty || nest.kind === 'group') this.finishItem();
    const end = this.itemCount;
    this.leave();
    if (nest.kind === 'arguments') this.closeArguments(nest, end);
    else this.closeBracket(nest, end);
    if (nest.isBlock) this.closeBlock(nest.waiting!);
  }

  /** The items of the nest end at `end`. */
  private closeArguments({ name, base, from, nameEnd }: Nest, end: number): void {
    if (name === ':' || name === '.') this.isPlain = false;
    this.found(structure(functor(name as string, end - base), this.items.slice(base, end)));
    this.positions?.canonical(end - base, from, nameEnd, this.lexer.end);
  }

  private closeBracket(nest: Nest, end: number): void {
    const { kind, base, from } = nest;
    const { items, positions } = this;
    const to = this.lexer.end;
    if (kind === 'dict') this.closeDict(nest, end);
    else if (end === base) {
      const symbol = kind === 'braces' ? '{}' : NIL;
      if (nest.isBlock || !this.openAfter(symbol, from, false)) this.token(symbol, from);
    } else if (kind === 'group') {
      this.found(items[base]!);
      positions?.enclose('parentheses_term_position', from, to);
    } else if (kind === 'braces') {
      this.found(compound('{}', items[base]!));
      positions?.enclose('brace_term_position', from, to);
    } else {
      const last = kind === 'tail' ? end - 1 : end;
      let list = kind === 'tail' ? items[last]! : NIL;
      for (let i = last - 1; i >= base; i--) list = new Cons(items[i]!, list);
      this.found(list);
      positions?.list(last - base, kind === 'tail', from, to);
    }
  }

  private closeBlock({ operator: { name, priority }, left, from, to, earlier }: Waiting): void {
    this.waiting = earlier;
    this.operand = new Compound(functor(name === '[]' ? NIL : name, 2), this.operand!, left);
    this.priority = priority;
    this.positions?.operation(2, from, to, true);
  }

  private closeDict({ name, base, from, nameEnd }: Nest, end: number): void {
    const entries = new Map<DictKey, Term>();
    for (let i = base; i < end; i += 2) {
      const key = this.items[i] as DictKey;
      if (entries.has(key))
        throw new SyntaxFault(compound('duplicate_key', key), this.keyStarts![i]!);
      entries.set(key, this.items[i + 1]!);
    }
    this.found(dict(name, entries));
    this.positions?.dict([...entries.keys()], from, nameEnd, this.lexer.end);
  }

  private closeQuotation(): void {
    const { lexer } = this;
    const close = lexer.following === BAR ? lexer.source.indexOf('|}', lexer.end + 1) : -1;
    if (close < 0) throw this.fault('end_of_file_in_quasi_quotation');
    const quotation = {
      syntax: this.finishExpression(),
      text: lexer.source.slice(lexer.end + 1, close),
      result: new Var(),
    };
    (this.quotations ??= []).push(quotation);
    this.isPlain = false;
    this.positions?.pop();
    lexer.end = close + 2;
    this.token(quotation.result, this.nest.from);
    this.leave();
  }

  private variable(name: string): Var {
    if (name === '_') return new Var();
    let entry = this.variables.get(name);
    if (entry === undefined)
      this.variables.set(name, (entry = { variable: new Var(), occurrences: 0 }));
    entry.occurrences++;
    return entry.variable;
  }

  private quotedText(text: string, flag: string): Term {
    const form = this.syntax.flag(flag);
    if (form === 'codes') return codeList(text);
    if (form === 'chars') return charList(text);
    return form === 'atom' ? text : new Str(text);
  }
}

/** Quotes make an operator a plain atom, unless it cannot be written without them. */
function needsQuotes(name: string): boolean {
  return quoteAtom(name, {}) !== name;
}
