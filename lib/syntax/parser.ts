/** An operator-precedence parser. Its stacks are explicit, so that nesting has no limit. */
import { list } from '../terms/lists.ts';
import { charList, codeList } from '../terms/text.ts';
import {
  compound,
  Float,
  functor,
  integer,
  NIL,
  Rational,
  Str,
  structure,
  Var,
  type Numeric,
  type Term,
} from '../terms/types.ts';
import { classOf, DIGIT } from './characters.ts';
import { Lexer, SyntaxFault } from './lexer.ts';
import type { Operator, OperatorTable } from './operators.ts';

/** What the reader needs of a module. */
export interface Syntax {
  readonly operators: OperatorTable;
  flag(name: string): Term | undefined;
}

export interface NamedVariable {
  readonly variable: Var;
  occurrences: number;
}

/** An open bracket, with the unfinished expression inside it. */
interface Nest {
  readonly kind: 'top' | 'group' | 'arguments' | 'list' | 'tail' | 'braces';
  readonly name: string;
  readonly items: Term[];
  /** Operators that wait for their right operand; `left` is undefined for a prefix one. */
  readonly waiting: { operator: Operator; left: Term | undefined }[];
}

const OPEN_PARENTHESIS = 40;
const CLOSERS = { top: '', group: ')', arguments: ')', list: ']', tail: ']', braces: '}' };

function negate(value: Numeric): Numeric {
  if (value instanceof Float) return new Float(-value.value);
  return value instanceof Rational
    ? new Rational(-value.numerator, value.denominator)
    : integer(-BigInt(value));
}

export class Parser {
  readonly variables = new Map<string, NamedVariable>();
  private readonly lexer: Lexer;
  private readonly syntax: Syntax;
  private readonly outer: Nest[] = [];
  private nest: Nest = { kind: 'top', name: '', items: [], waiting: [] };
  /** The operand just read; undefined while one is expected. */
  private operand: Term | undefined = undefined;
  private priority = 0;

  constructor(text: string, syntax: Syntax) {
    this.lexer = new Lexer(text);
    this.syntax = syntax;
  }

  /** Parses up to a full stop or the end of the text. Throws a `SyntaxFault`. */
  parse(): Term {
    const { lexer } = this;
    for (lexer.next(); lexer.kind !== 'end' && lexer.kind !== 'eof'; lexer.next()) {
      if (this.operand === undefined) this.readOperand();
      else this.readOperator();
    }
    if (this.nest.kind !== 'top') throw this.fault('cannot_start_term');
    return this.operand === undefined && this.nest.waiting.length === 0
      ? 'end_of_file'
      : this.finishExpression();
  }

  private fault(problem: string): SyntaxFault {
    return new SyntaxFault(problem, this.lexer.start);
  }

  private found(term: Term, priority = 0): void {
    this.operand = term;
    this.priority = priority;
  }

  private open(kind: Nest['kind'], name = ''): void {
    this.outer.push(this.nest);
    this.nest = { kind, name, items: [], waiting: [] };
  }

  private readOperand(): void {
    const { lexer } = this;
    const { text } = lexer;
    switch (lexer.kind) {
      case 'number':
        return this.found(lexer.number);
      case 'variable':
        return this.found(this.variable(text));
      case 'string':
        return this.found(this.quotedText(text, 'double_quotes'));
      case 'backquoted':
        return this.found(this.quotedText(text, 'back_quotes'));
      case 'punctuation':
        if (text === '(') return this.open('group');
        if (text === '[') return this.open('list');
        return text === '{' ? this.open('braces') : this.readOperator();
      default:
        return this.readName(text);
    }
  }

  private readName(name: string): void {
    const { lexer } = this;
    const { operators } = this.syntax;
    if (lexer.following === OPEN_PARENTHESIS) {
      lexer.next();
      return this.open('arguments', name);
    }
    if (lexer.kind === 'quoted') return this.found(name);
    if (name === '-' && classOf(lexer.following || 32) === DIGIT) {
      lexer.next();
      return this.found(negate(lexer.number));
    }
    const prefix = operators.find('prefix', name);
    if (prefix !== undefined) this.nest.waiting.push({ operator: prefix, left: undefined });
    else if (operators.find('infix', name) !== undefined && this.demotePrefix())
      this.readOperator();
    else this.found(name);
  }

  /** Takes a prefix operator that has no operand as a plain atom. */
  private demotePrefix(): boolean {
    const last = this.nest.waiting.at(-1);
    if (last === undefined || last.left !== undefined) return false;
    this.nest.waiting.pop();
    this.found(last.operator.name);
    return true;
  }

  private readOperator(): void {
    const { kind, text } = this.lexer;
    const { nest } = this;
    if (kind === 'punctuation') {
      if (text === CLOSERS[nest.kind]) return this.close();
      const isSeparator =
        nest.kind === 'list'
          ? text === ',' || text === '|'
          : nest.kind === 'arguments' && text === ',';
      if (isSeparator) {
        nest.items.push(this.finishExpression());
        if (text === '|') this.nest = { ...nest, kind: 'tail' };
        return;
      }
      if (nest.kind === 'tail' || (this.operand === undefined && !this.demotePrefix()))
        throw this.fault('cannot_start_term');
    } else if (kind !== 'name' && kind !== 'quoted') throw this.fault('operator_expected');
    const infix = this.syntax.operators.find('infix', text);
    const operator = infix ?? this.syntax.operators.find('postfix', text);
    if (operator === undefined) throw this.fault('operator_expected');
    this.reduce(operator.left);
    if (this.priority > operator.left) throw this.fault('operator_clash');
    if (infix === undefined) return this.found(compound(text, this.operand!), operator.priority);
    nest.waiting.push({ operator, left: this.operand });
    this.operand = undefined;
  }

  /** Applies the waiting operators that bind at least as tightly as `limit`. */
  private reduce(limit: number): void {
    const { waiting } = this.nest;
    while (waiting.length > 0 && waiting.at(-1)!.operator.priority <= limit) {
      const { operator, left } = waiting.pop()!;
      if (this.priority > operator.right) throw this.fault('operator_clash');
      this.found(
        left === undefined
          ? compound(operator.name, this.operand!)
          : compound(operator.name, left, this.operand!),
        operator.priority,
      );
    }
  }

  private finishExpression(): Term {
    if (this.operand === undefined && !this.demotePrefix()) throw this.fault('cannot_start_term');
    this.reduce(1200);
    const term = this.operand!;
    this.operand = undefined;
    return term;
  }

  private close(): void {
    const { kind, name, items, waiting } = this.nest;
    const isEmpty =
      kind !== 'group' && this.operand === undefined && items.length === 0 && waiting.length === 0;
    if (!isEmpty) items.push(this.finishExpression());
    this.nest = this.outer.pop()!;
    if (kind === 'group') this.found(items[0]!);
    else if (kind === 'arguments')
      this.found(structure(functor(name, items.length), items.slice()));
    else if (kind !== 'braces') this.found(list(items, kind === 'tail' ? items.pop() : NIL));
    else if (isEmpty) this.readName('{}');
    else this.found(compound('{}', items[0]!));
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
