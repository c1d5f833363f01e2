/** format/1,2,3. */
import { evaluate } from '../../engine/arithmetic/evaluate.ts';
import { det, eachOf, nondet, type Builtin, type Shortcut } from '../../engine/machine/builtin.ts';
import { goalFunctor, mostGeneralHead } from '../../engine/database/clause.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Module } from '../../engine/database/modules.ts';
import { savedState } from '../../loader/images/state.ts';
import type { OutputStream } from '../../streams/output.ts';
import { passText } from '../../streams/place.ts';
import { mustBeOutput } from '../../streams/table.ts';
import {
  domainError,
  existenceError,
  formalError,
  instantiationError,
  type Thrown,
} from '../../terms/errors.ts';
import { listItems } from '../../terms/lists.ts';
import { atomicText, isChar, isCode, mustBeText, textOf } from '../../terms/text.ts';
import {
  compound,
  Compound,
  Float,
  isInteger,
  isNumber,
  NIL,
  Var,
  type Functor,
  type Integer,
  type Term,
} from '../../terms/types.ts';
import { fillSink, mustBeTextSink } from '../io/sinks.ts';
import { send } from '../io/stream-argument.ts';
import { floatNotation, grouped, scaledInteger } from './format-numbers.ts';
import { templateOf, type Template } from './format-template.ts';
import { localised } from './locales.ts';
import {
  canonicalText,
  capturedOutput,
  plainText,
  printedText,
  quotedText,
  textWithOptions,
} from './term-output.ts';

const userDirectives = savedState(
  'format predicates',
  () => new Map<string, { module: Module; principal: Functor }>(),
);

function formatError(text: string): Thrown {
  return formalError(compound('format', text));
}

function wrongArgument(letter: string, culprit: Term): Thrown {
  return culprit instanceof Var
    ? instantiationError()
    : formalError(compound('format_argument_type', letter, culprit));
}

/** What the text depends on, of the place where it goes. */
type Paper = Pick<OutputStream, 'column' | 'maxCode'>;

const BLANK: Paper = { column: 0, maxCode: 0x10ffff };

class Formatter {
  /** The text up to the last column stop, and that after it. */
  private settled = '';
  private pending = '';
  /** Where `~t` asks for padding in `pending`. */
  private fills: { readonly at: number; readonly char: string }[] = [];
  private lastStop = 0;
  /** By how much texts on this line have passed their stops. Later stops move along by that. */
  private overrun = 0;
  private next = 0;
  private hasFailed = false;
  private readonly m: Machine;
  private readonly output: Paper;
  private readonly template: Template;
  private readonly args: Term[];
  private readonly own: ReturnType<typeof userDirectives>;

  constructor(m: Machine, output: Paper, template: Template, args: Term[]) {
    this.m = m;
    this.output = output;
    this.template = template;
    this.args = args;
    this.own = userDirectives(m);
  }

  /** As far as it has come. */
  get result(): string {
    return this.settled + this.pending;
  }

  get mayCallGoals(): boolean {
    return this.template.mayCallGoals || this.own.size > 0;
  }

  /** Returns false if a goal of `~@` fails. */
  run(): boolean {
    for (const { before, letter, count, hasColon } of this.template.directives) {
      this.emit(before);
      const start = this.pending.length;
      this.directive(letter, count === '*' ? this.countArgument() : count);
      if (this.hasFailed) return false;
      if (hasColon && 'df'.includes(letter))
        this.pending = this.pending.slice(0, start) + localised(this.m, this.pending.slice(start));
    }
    this.emit(this.template.end);
    if (this.next < this.args.length) throw formatError('too many arguments');
    return true;
  }

  private emit(text: string): void {
    this.pending += text;
    if (!this.template.hasColumns || !text.includes('\n')) return;
    this.settled += this.pending;
    this.pending = '';
    this.fills = [];
    this.lastStop = this.overrun = 0;
  }

  private get column(): number {
    const place = { charCount: 0, line: 1, column: this.output.column };
    passText(place, this.settled.slice(Math.max(0, this.settled.lastIndexOf('\n'))) + this.pending);
    return place.column;
  }

  private argument(): Term {
    const term = this.args[this.next++];
    if (term === undefined) throw formatError('not enough arguments');
    return term;
  }

  private countArgument(): number {
    const count = this.argument();
    if (typeof count !== 'number' || count < 0)
      throw formatError("no or negative integer for `*' argument");
    return count;
  }

  private integerArgument(letter: string): Integer {
    const term = this.argument();
    const value = typeof term === 'number' || term instanceof Float ? term : evaluate(this.m, term);
    if (!isInteger(value)) throw wrongArgument(letter, term);
    return value;
  }

  private textArgument(letter: string, read: (term: Term) => string | undefined): string {
    const term = this.argument();
    const text = read(term);
    if (text === undefined) throw wrongArgument(letter, term);
    return text;
  }

  private repeated(text: string, count: number): string {
    if (count > 1 << 20) this.m.runtime.memory.reserve(this.m, count * 4);
    return text.repeat(count);
  }

  private directive(letter: string, count: number | undefined): void {
    const own = this.own.size === 0 ? undefined : this.own.get(letter);
    if (own !== undefined) {
      const args = Array.from({ length: own.principal.arity - 1 }, () => this.argument());
      return this.emit(
        this.captured(
          compound(':', own.module.name, compound(own.principal.name, count ?? 'default', ...args)),
        ),
      );
    }
    if (letter === 't')
      this.fills.push({ at: this.pending.length, char: String.fromCodePoint(count ?? 32) });
    else if (letter === '|') this.stopAt(count ?? this.column - this.overrun);
    else if (letter === '+') this.stopAt(this.lastStop + (count ?? 8));
    else this.emit(this.text(letter, count));
  }

  private captured(goal: Term): string {
    const text = capturedOutput(this.m, goal, this.column);
    this.hasFailed = text === undefined;
    return text ?? '';
  }

  private text(letter: string, count: number | undefined): string {
    const { m } = this;
    switch (letter) {
      case 'w':
        return plainText(m, this.argument());
      case 'q':
        return quotedText(m, this.argument(), this.output.maxCode);
      case 'p':
        return printedText(m, this.argument(), this.output.maxCode);
      case 'k':
        return canonicalText(m, this.argument(), this.output.maxCode);
      case 'W':
        return textWithOptions(m, this.argument(), this.argument(), this.output.maxCode);
      case 'a':
        return this.textArgument(letter, atomicText);
      case 's': {
        const text = this.textArgument(letter, (term) =>
          isNumber(term) ? undefined : textOf(term),
        );
        return count === undefined ? text : Array.from(text).slice(0, count).join('');
      }
      case 'c':
        return this.repeated(
          this.textArgument(letter, (code) =>
            isCode(code) ? String.fromCodePoint(code) : undefined,
          ),
          count ?? 1,
        );
      case 'd':
        return count
          ? scaledInteger(this.integerArgument(letter), count)
          : String(this.integerArgument(letter));
      case 'D':
        return scaledInteger(this.integerArgument(letter), count ?? 0, ',');
      case 'I':
        return grouped(String(this.integerArgument(letter)), '_', count || 3);
      case 'e':
      case 'f':
      case 'g':
        return floatNotation(letter, evaluate(m, this.argument()), count);
      case 'E':
      case 'G': {
        const notation = letter === 'E' ? 'e' : 'g';
        return floatNotation(notation, evaluate(m, this.argument()), count).toUpperCase();
      }
      case 'r':
      case 'R': {
        if (count !== undefined && (count < 2 || count > 36)) throw domainError('radix', count);
        const digits = this.integerArgument(letter).toString(count ?? 8);
        return letter === 'R' ? digits.toUpperCase() : digits;
      }
      case 'n':
        return this.repeated('\n', count ?? 1);
      case 'N':
        return this.column === 0 ? '' : '\n';
      case '~':
        return '~';
      case '@':
        return this.captured(this.argument());
      case 'i':
        this.argument();
        return '';
      default:
        throw existenceError('format_character', letter || '\0');
    }
  }

  /** Pads what is pending up to a column. What does not divide evenly goes to the fills from the middle on. */
  private stopAt(target: number): void {
    const { pending } = this;
    const column = this.column - this.overrun;
    const fills = this.fills.length > 0 ? this.fills : [{ at: pending.length, char: ' ' }];
    const space = Math.max(0, target - column);
    let from = 0;
    fills.forEach(({ at, char }, i) => {
      const extra = (i + Math.ceil(fills.length / 2)) % fills.length < space % fills.length ? 1 : 0;
      this.settled +=
        pending.slice(from, at) + this.repeated(char, Math.floor(space / fills.length) + extra);
      from = at;
    });
    this.settled += pending.slice(from);
    this.pending = '';
    this.fills = [];
    this.lastStop = target;
    this.overrun += Math.max(0, column - target);
  }
}

/** A shortcut gives undefined if a goal may have to run. */
function format(m: Machine, sink: Term, template: Term, given: Term): boolean | undefined {
  const output = sink instanceof Compound ? undefined : mustBeOutput(m, sink);
  if (output === undefined) mustBeTextSink(sink as Compound);
  // A meta-predicate hands on its arguments qualified, with the module for the goals of `~@`.
  const [module, plain] = m.context.strip(given);
  if (module !== m.context) m.site = module.link(m.site.functor);
  const args = listItems(plain) ?? [plain];
  const formatter = new Formatter(m, output ?? BLANK, templateOf(mustBeText(template)), args);
  if (m.isInKernel && formatter.mayCallGoals) return undefined;
  if (output === undefined)
    return formatter.run() && fillSink(m, sink as Compound, formatter.result);
  try {
    return formatter.run();
  } finally {
    send(m, output, formatter.result);
  }
}

function formatPredicate(arity: number, meta: string[] | undefined, shortcut: Shortcut): Builtin {
  return det('format', arity, (...args) => shortcut(...args) === true, {
    shortcut,
    ...(meta && { meta }),
  });
}

export const formatting = [
  formatPredicate(1, undefined, (m, template) => format(m, m.output, template, NIL)),
  formatPredicate(2, ['+', ':'], (m, template, args) => format(m, m.output, template, args)),
  formatPredicate(3, ['+', '+', ':'], format),
  det(
    'format_predicate',
    2,
    (m, char, qualified) => {
      const [module, head] = m.context.strip(qualified);
      userDirectives(m).set(isChar(char) ? char : String.fromCodePoint(Number(char)), {
        module,
        principal: goalFunctor(head),
      });
      return true;
    },
    { meta: ['+', ':'] },
  ),
  nondet('current_format_predicate', 2, (m, code, head) =>
    eachOf(
      [...userDirectives(m)],
      ([char, { principal }]) =>
        m.unify(code, char.codePointAt(0)!) &&
        m.unify(m.context.strip(head)[1], mostGeneralHead(principal)),
    ),
  ),
];
