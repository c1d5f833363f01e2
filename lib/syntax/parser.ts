/** An operator-precedence parser. Its stacks are explicit, so that nesting has no limit. */
import { dict, type DictKey } from '../terms/dicts.ts';
import { list } from '../terms/lists.ts';
import { charList, codeList } from '../terms/text.ts';
import {
  compound,
  functor,
  NIL,
  Str,
  structure,
  Var,
  type ReservedSymbol,
  type Term,
} from '../terms/types.ts';
import { classOf, DIGIT } from './characters.ts';
import { Lexer, negate, SyntaxFault } from './lexer.ts';
import type { Operator, OperatorTable } from './operators.ts';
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

/** A term and where it stands. `layout` is its subterm_positions term, if that is wanted. */
interface Phrase {
  readonly term: Term;
  readonly priority: number;
  readonly from: number;
  readonly to: number;
  readonly layout: Term | undefined;
}

/** An operator that waits for its right operand; `left` is undefined for a prefix one. */
interface Waiting {
  readonly operator: Operator;
  readonly left: Phrase | undefined;
  readonly from: number;
  readonly to: number;
}

/** An open bracket, with the unfinished expression inside it. */
interface Nest {
  kind: 'top' | 'group' | 'arguments' | 'list' | 'tail' | 'braces' | 'dict' | 'quotation';
  /** The name of a compound, or the tag of a dict. */
  readonly name: Term;
  readonly from: number;
  readonly nameEnd: number;
  /** For a dict, keys and values in turn. */
  readonly items: Phrase[];
  readonly waiting: Waiting[];
  /** What the bracket follows, where it is a postfix operator. */
  block?: Waiting;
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

export class Parser {
  readonly variables = new Map<string, NamedVariable>();
  readonly quotations: Quotation[] = [];
  readonly lexer: Lexer;
  /** What to add to offsets to get character counts; undefined if no positions are wanted. */
  layoutOrigin: number | undefined = undefined;
  private readonly syntax: Syntax;
  private readonly outer: Nest[] = [];
  private nest: Nest = { kind: 'top', name: '', from: 0, nameEnd: 0, items: [], waiting: [] };
  /** The operand just read; undefined while one is expected. */
  private operand: Phrase | undefined = undefined;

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
  finish(): Pick<Phrase, 'term' | 'layout'> {
    const { lexer } = this;
    const isEmpty = this.operand === undefined && this.nest.waiting.length === 0;
    if (this.nest.kind !== 'top')
      throw this.fault(this.operand === undefined ? 'end_of_clause' : 'operator_expected');
    if (isEmpty && lexer.kind === 'end') throw this.fault('end_of_clause');
    if (isEmpty) this.token('end_of_file');
    return this.finishExpression();
  }

  private fault(problem: Term): SyntaxFault {
    return new SyntaxFault(problem, this.lexer.start);
  }

  private found(
    term: Term,
    priority: number,
    from: number,
    to: number,
    shape: string,
    details?: (origin: number) => Term[],
  ): void {
    const origin = this.layoutOrigin;
    const layout =
      origin === undefined
        ? undefined
        : compound(shape, origin + from, origin + to, ...(details?.(origin) ?? []));
    this.operand = { term, priority, from, to, layout };
  }

  private token(term: Term, from = this.lexer.start, shape = '-'): void {
    this.found(term, 0, from, this.lexer.end, shape);
  }

  private apply(
    name: string | ReservedSymbol,
    args: Phrase[],
    priority: number,
    from: number,
    to: number,
    nameFrom: number,
    nameTo: number,
  ): void {
    const term = structure(
      functor(name, args.length),
      args.map((each) => each.term),
    );
    if (this.layoutOrigin === undefined)
      this.operand = { term, priority, from, to, layout: undefined };
    else
      this.found(term, priority, from, to, 'term_position', (origin) => [
        origin + nameFrom,
        origin + nameTo,
        layouts(args),
      ]);
  }

  private open(kind: Nest['kind'], name: Term = '', from = this.lexer.start): void {
    this.outer.push(this.nest);
    this.nest = { kind, name, from, nameEnd: this.lexer.start, items: [], waiting: [] };
    if (kind === 'dict') this.readKey(true);
  }

  /** Opens what a bracket right after a name or variable starts. Returns false if there is none. */
  private openAfter(name: Term, from: number, mayBeDict: boolean): boolean {
    const { lexer } = this;
    const isCompound = lexer.following === OPEN_PARENTHESIS && !(name instanceof Var);
    if (
      !isCompound &&
      !(
        mayBeDict &&
        lexer.following === OPEN_BRACE &&
        lexer.source.charCodeAt(lexer.end + 1) !== BAR
      )
    )
      return false;
    lexer.next();
    this.open(isCompound ? 'arguments' : 'dict', name, from);
    return true;
  }

  private readOperand(): void {
    const { lexer } = this;
    const { text, start } = lexer;
    switch (lexer.kind) {
      case 'number':
        return this.token(lexer.number);
      case 'variable': {
        if (text[0] !== '_' && this.syntax.flag('var_prefix') === 'true')
          return this.readName(text);
        if (
          lexer.following === OPEN_PARENTHESIS &&
          this.syntax.flag('allow_variable_name_as_functor') === 'true'
        )
          return this.readName(text);
        const variable = this.variable(text);
        return this.openAfter(variable, start, true) ? undefined : this.token(variable);
      }
      case 'string':
        return this.token(this.quotedText(text, 'double_quotes'), start, 'string_position');
      case 'backquoted':
        return this.token(this.quotedText(text, 'back_quotes'), start, 'string_position');
      case 'punctuation':
        if (text === '(') return this.open('group');
        if (text === '[') return this.open('list');
        if (text !== '{') return this.readOperator();
        if (lexer.following !== BAR) return this.open('braces');
        lexer.next();
        return this.open('quotation', '', start);
      default:
        return this.readName(text);
    }
  }

  private readName(name: string): void {
    const { lexer } = this;
    const { operators } = this.syntax;
    const { start, end } = lexer;
    const isDot =
      name === '.' &&
      lexer.following === OPEN_PARENTHESIS &&
      this.syntax.flag('dotlists') === 'true';
    const mayBeTag =
      lexer.following === OPEN_BRACE &&
      (lexer.kind === 'quoted' ||
        classOf(name.charCodeAt(0)) < DIGIT ||
        DICT_START.test(lexer.ahead));
    if (this.openAfter(isDot ? '[|]' : name, start, mayBeTag)) return;
    if (
      lexer.kind === 'quoted' &&
      !(operators.isOperator(name) && !',|'.includes(name) && needsQuotes(name))
    )
      return this.token(name);
    if (name === '-' && classOf(lexer.following || 32) === DIGIT) {
      lexer.next();
      return this.token(negate(lexer.number), start);
    }
    const prefix = operators.find('prefix', name);
    if (prefix !== undefined)
      this.nest.waiting.push({ operator: prefix, left: undefined, from: start, to: end });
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
    const last = this.nest.waiting.at(-1);
    if (last === undefined || !this.mayContinue(name)) return false;
    const { operators } = this.syntax;
    if (last.operator.priority <= operators.find('infix', name)!.left) return true;
    return operators.find('infix', NEXT_NAME.exec(this.lexer.ahead)?.[1] ?? '') === undefined;
  }

  /** Takes a prefix operator that has no operand as a plain atom. */
  private demotePrefix(): boolean {
    const last = this.nest.waiting.at(-1);
    if (last === undefined || last.left !== undefined) return false;
    this.nest.waiting.pop();
    this.found(last.operator.name, 0, last.from, last.to, '-');
    return true;
  }

  private readOperator(): void {
    const { kind, text, start, end } = this.lexer;
    const { nest } = this;
    if (kind === 'punctuation' && (text === '[' || text === '{') && this.openBlock(text)) return;
    if (
      kind === 'punctuation'
        ? this.punctuate(text)
        : kind !== 'name' && (kind !== 'quoted' || !needsQuotes(text))
    ) {
      if (kind === 'punctuation') return;
      throw this.fault('operator_expected');
    }
    const infix = this.syntax.operators.find('infix', text);
    const postfix = this.syntax.operators.find('postfix', text);
    const operator =
      postfix !== undefined && (!this.mayContinue(text) || this.isInfixNext()) ? postfix : infix;
    if (operator === undefined) throw this.fault('operator_expected');
    this.reduce(operator.left);
    const left = this.operand!;
    if (left.priority > operator.left) throw this.fault('operator_clash');
    if (operator === postfix)
      return this.apply(text, [left], operator.priority, left.from, end, start, end);
    nest.waiting.push({ operator, left, from: start, to: end });
    this.operand = undefined;
  }

  /** Opens a bracket that is a postfix operator. Returns false if it is none. */
  private openBlock(mark: '[' | '{'): boolean {
    const operator = this.syntax.operators.find('postfix', mark === '[' ? '[]' : '{}');
    if (operator === undefined) return false;
    this.reduce(operator.left);
    const block = { operator, left: this.operand, from: this.lexer.start, to: this.lexer.end };
    this.operand = undefined;
    this.open(mark === '[' ? 'list' : 'braces');
    this.nest.block = block;
    return true;
  }

  /** Handles a mark that closes a bracket or separates items. Returns false for one that is an operator. */
  private punctuate(mark: string): boolean {
    const { nest } = this;
    const { kind } = nest;
    if (mark === CLOSERS[kind]) this.close();
    else if (kind === 'quotation' && mark === '|') this.closeQuotation();
    else if (mark !== ',' && mark !== '|')
      throw this.fault('([{'.includes(mark) ? 'operator_expected' : 'cannot_start_term');
    else if (this.operand === undefined && !this.demotePrefix())
      throw this.fault('quoted_punctuation');
    else if (kind === 'tail') throw this.fault('list_rest');
    else if (kind === 'list' || (mark === ',' && (kind === 'arguments' || kind === 'dict'))) {
      nest.items.push(this.finishExpression());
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
      lexer.kind === 'name' && lexer.text === '-' && classOf(lexer.following || 32) === DIGIT;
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
    this.token(key);
    this.nest.items.push(this.finishExpression());
    lexer.next();
    if (lexer.kind !== 'name' || !lexer.text.startsWith(':')) throw this.fault('colon_expected');
    lexer.end = lexer.start + 1;
  }

  /** Applies the waiting operators that bind at least as tightly as `limit`. */
  private reduce(limit: number): void {
    const { waiting } = this.nest;
    while (waiting.length > 0 && waiting[waiting.length - 1]!.operator.priority <= limit) {
      const { operator, left, from, to } = waiting.pop()!;
      const right = this.operand!;
      if (right.priority > operator.right) throw new SyntaxFault('operator_clash', to);
      this.apply(
        operator.name,
        left === undefined ? [right] : [left, right],
        operator.priority,
        left?.from ?? from,
        right.to,
        from,
        to,
      );
    }
  }

  private finishExpression(): Phrase {
    if (this.operand === undefined && !this.demotePrefix())
      throw this.fault(this.nest.waiting.length > 0 ? 'operator_balance' : 'cannot_start_term');
    this.reduce(1200);
    const phrase = this.operand!;
    this.operand = undefined;
    return phrase;
  }

  private close(): void {
    const { block } = this.nest;
    this.closeBracket();
    if (block === undefined) return;
    const {
      operator: { name, priority },
      left,
      from,
      to,
    } = block;
    this.apply(
      name === '[]' ? NIL : name,
      [this.operand!, left!],
      priority,
      left!.from,
      this.lexer.end,
      from,
      to,
    );
  }

  private closeBracket(): void {
    const { kind, name, from, nameEnd, items, waiting } = this.nest;
    const to = this.lexer.end;
    const isEmpty =
      kind !== 'group' && this.operand === undefined && items.length === 0 && waiting.length === 0;
    if (!isEmpty) items.push(this.finishExpression());
    this.nest = this.outer.pop()!;
    if (kind === 'arguments') return this.apply(name as string, items, 0, from, to, from, nameEnd);
    if (kind === 'dict') return this.closeDict(name, items, from, nameEnd);
    if (kind === 'group')
      return this.found(items[0]!.term, 0, from, to, 'parentheses_term_position', () => [
        items[0]!.layout!,
      ]);
    if (isEmpty) {
      const symbol = kind === 'braces' ? '{}' : NIL;
      return this.openAfter(symbol, from, false) ? undefined : this.token(symbol, from);
    }
    if (kind === 'braces')
      return this.found(compound('{}', items[0]!.term), 0, from, to, 'brace_term_position', () => [
        items[0]!.layout!,
      ]);
    const tail = kind === 'tail' ? items.pop() : undefined;
    this.found(
      list(
        items.map((each) => each.term),
        tail?.term,
      ),
      0,
      from,
      to,
      'list_position',
      () => [layouts(items), tail?.layout ?? 'none'],
    );
  }

  private closeDict(tag: Term, items: Phrase[], from: number, tagEnd: number): void {
    const pairs = items.flatMap((key, i) => (i % 2 === 0 ? [[key, items[i + 1]!] as const] : []));
    const entries = new Map<DictKey, Term>();
    for (const [key, value] of pairs) {
      if (entries.has(key.term as DictKey))
        throw new SyntaxFault(compound('duplicate_key', key.term), key.from);
      entries.set(key.term as DictKey, value.term);
    }
    this.found(dict(tag, entries), 0, from, this.lexer.end, 'dict_position', (origin) => [
      origin + from,
      origin + tagEnd,
      list(
        pairs.map(([key, value]) =>
          compound(
            'key_value_position',
            origin + key.from,
            origin + value.to,
            origin + key.to,
            origin + key.to + 1,
            key.term,
            key.layout!,
            value.layout!,
          ),
        ),
      ),
    ]);
  }

  private closeQuotation(): void {
    const { lexer } = this;
    const close = lexer.following === BAR ? lexer.source.indexOf('|}', lexer.end + 1) : -1;
    if (close < 0) throw this.fault('end_of_file_in_quasi_quotation');
    const quotation = {
      syntax: this.finishExpression().term,
      text: lexer.source.slice(lexer.end + 1, close),
      result: new Var(),
    };
    this.quotations.push(quotation);
    lexer.end = close + 2;
    this.token(quotation.result, this.nest.from);
    this.nest = this.outer.pop()!;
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

function layouts(phrases: Phrase[]): Term {
  return list(phrases.map(({ layout }) => layout!));
}
