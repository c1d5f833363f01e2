/** format/1,2,3. */
import { evaluate } from '../../engine/arithmetic/evaluate.ts';
import { det, eachOf, nondet } from '../../engine/machine/builtin.ts';
import { goalFunctor, mostGeneralHead } from '../../engine/database/clause.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Module } from '../../engine/database/modules.ts';
import { savedState } from '../../loader/images/state.ts';
import { TextOutput, type OutputStream } from '../../streams/output.ts';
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
  Float,
  isInteger,
  isNumber,
  NIL,
  Var,
  type Functor,
  type Integer,
  type Term,
} from '../../terms/types.ts';
import { openSink } from '../io/sinks.ts';
import { floatNotation, grouped, scaledInteger } from './format-numbers.ts';
import { localised } from './locales.ts';
import {
  canonicalText,
  capturedOutput,
  plainText,
  printedText,
  quotedText,
  textWithOptions,
} from './term-output.ts';

const DIRECTIVE = /(?:(\d+)|(\*)|`(.))?(:?)(.?)/suy;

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

class Formatter {
  /** The text up to the last column stop, and that after it. */
  private settled = '';
  private pending = '';
  /** Where `~t` asks for padding in `pending`. */
  private fills: { readonly at: number; readonly char: string }[] = [];
  private lastStop: number | undefined = undefined;
  private next = 0;
  private hasFailed = false;
  private readonly m: Machine;
  private readonly output: OutputStream;
  private readonly args: Term[];

  constructor(m: Machine, output: OutputStream, args: Term[]) {
    this.m = m;
    this.output = output;
    this.args = args;
  }

  /** Returns false if a goal of `~@` fails. */
  run(format: string): boolean {
    try {
      let at = 0;
      for (let tilde; (tilde = format.indexOf('~', at)) >= 0;) {
        this.emit(format.slice(at, tilde));
        const plain = format[tilde + 1] ?? '';
        if (plain >= 'a' && plain <= 'z') {
          at = tilde + 2;
          this.directive(plain, undefined);
          if (this.hasFailed) return false;
          continue;
        }
        DIRECTIVE.lastIndex = tilde + 1;
        const [whole, digits, star, char, colon, letter] = DIRECTIVE.exec(format)!;
        at = tilde + 1 + whole.length;
        const start = this.pending.length;
        this.directive(
          letter!,
          digits !== undefined
            ? Number(digits)
            : star !== undefined
              ? this.countArgument()
              : char?.codePointAt(0),
        );
        if (this.hasFailed) return false;
        if (colon && 'df'.includes(letter!))
          this.pending =
            this.pending.slice(0, start) + localised(this.m, this.pending.slice(start));
      }
      this.emit(format.slice(at));
      if (this.next < this.args.length) throw formatError('too many arguments');
      return true;
    } finally {
      this.output.write(this.settled + this.pending);
    }
  }

  private emit(text: string): void {
    this.pending += text;
    if (!text.includes('\n')) return;
    this.settled += this.pending;
    this.pending = '';
    this.fills = [];
    this.lastStop = 0;
  }

  private get column(): number {
    const measure = new TextOutput();
    measure.column = this.output.column;
    measure.write(this.settled.slice(Math.max(0, this.settled.lastIndexOf('\n'))) + this.pending);
    return measure.column;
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
    const value = term instanceof Float ? term : evaluate(this.m, term);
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
    const own = userDirectives(this.m).get(letter);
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
    else if (letter === '|') this.stopAt(count ?? this.column);
    else if (letter === '+') this.stopAt((this.lastStop ?? 0) + (count ?? 8));
    else this.emit(this.text(letter, count));
  }

  private captured(goal: Term): string {
    const text = capturedOutput(this.m, goal, this.column);
    this.hasFailed = text === undefined;
    return text ?? '';
  }

  private text(letter: string, count: number | undefined): string {
    const { m } = this;
    const { maxCode } = this.output;
    switch (letter) {
      case 'w':
        return plainText(m, this.argument());
      case 'q':
        return quotedText(m, this.argument(), maxCode);
      case 'p':
        return printedText(m, this.argument(), maxCode);
      case 'k':
        return canonicalText(m, this.argument(), maxCode);
      case 'W':
        return textWithOptions(m, this.argument(), this.argument(), maxCode);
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

  /** Pads what is pending up to a column. What does not divide evenly goes to the last fills. */
  private stopAt(target: number): void {
    const { column, pending } = this;
    const fills = this.fills.length > 0 ? this.fills : [{ at: pending.length, char: ' ' }];
    const space = Math.max(0, target - column);
    let from = 0;
    fills.forEach(({ at, char }, i) => {
      const extra = fills.length - i <= space % fills.length ? 1 : 0;
      this.settled +=
        pending.slice(from, at) + this.repeated(char, Math.floor(space / fills.length) + extra);
      from = at;
    });
    this.settled += pending.slice(from);
    this.pending = '';
    this.fills = [];
    this.lastStop = Math.max(target, column);
  }
}

function format(m: Machine, output: OutputStream, template: Term, given: Term): boolean {
  // A meta-predicate hands on its arguments qualified, with the module for the goals of `~@`.
  const [module, plain] = m.context.strip(given);
  if (module !== m.context) m.site = module.link(m.site.functor);
  return new Formatter(m, output, listItems(plain) ?? [plain]).run(mustBeText(template));
}

export const formatting = [
  det('format', 1, (m, template) => format(m, m.output, template, NIL)),
  det('format', 2, (m, template, args) => format(m, m.output, template, args), {
    meta: ['+', ':'],
  }),
  det(
    'format',
    3,
    (m, target, template, args) => {
      const sink = openSink(m, target);
      try {
        return format(m, sink.stream, template, args) && sink.finish();
      } finally {
        sink.release();
      }
    },
    { meta: ['+', '+', ':'] },
  ),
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
