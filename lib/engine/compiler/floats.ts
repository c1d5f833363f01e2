/** Code for arithmetic on floats. A whole expression is computed at once, and boxed just once. */
import { Compound, Float, type Term } from '../../terms/types.ts';
import { Slot } from '../database/template.ts';
import type { Scope } from './scope.ts';

/** Valid if an operand is a float and the result is finite. */
export const ON_FLOATS = new Map<string, (a: string, b: string) => string>([
  ['+/2', (a, b) => `${a}+${b}`],
  ['-/2', (a, b) => `${a}-${b}`],
  ['*/2', (a, b) => `${a}*${b}`],
  ['//2', (a, b) => `${a}/${b}`],
  ['-/1', (a) => `-${a}`],
  ['abs/1', (a) => `Math.abs(${a})`],
  ['sqrt/1', (a) => `Math.sqrt(${a})`],
]);

/** NaN for a big integer or rational, which then takes the general way. */
export function asDouble(name: string): string {
  return /^[a-z]/.test(name)
    ? `(isFloat(${name})?${name}.value:typeof ${name}==='number'?${name}:NaN)`
    : name;
}

/** An expression as JavaScript computes it. The value is right if it is finite and the conditions hold. */
export class Unboxed {
  /** Statements to run first. */
  code = '';
  readonly conditions: string[] = [];
  private readonly scope: Scope;
  private readonly names = new Map<number, string>();

  constructor(scope: Scope) {
    this.scope = scope;
  }

  /** Undefined if the expression has a part that needs the general way. */
  value(expression: Term): string | undefined {
    if (typeof expression === 'number') return this.scope.constant(expression);
    if (expression instanceof Float) return `${this.scope.constant(expression)}.value`;
    if (expression instanceof Slot)
      return this.scope.known.has(expression.index) ? asDouble(this.nameOf(expression)) : undefined;
    if (!(expression instanceof Compound)) return undefined;
    const { functor, args } = expression;
    const operation = ON_FLOATS.get(`${functor.name}/${functor.arity}`);
    const operands = operation && args.map((operand) => this.value(operand));
    if (operands === undefined || operands.includes(undefined)) return undefined;
    // On integers alone the operation would be exact.
    if (!args.some((operand) => operand instanceof Compound || operand instanceof Float)) {
      const tests = args.flatMap((each) =>
        each instanceof Slot ? `isFloat(${this.nameOf(each)})` : [],
      );
      if (tests.length === 0) return undefined;
      this.conditions.push(`(${tests.join('||')})`);
    }
    const [a, b = a] = operands as [string, string?];
    // Only a division could hide an overflow.
    const isDivisor = functor.name === '/' && args[1] instanceof Compound;
    return `(${operation!(a, isDivisor ? this.finite(b) : b)})`;
  }

  /** The same value, or NaN in place of an infinity. */
  private finite(value: string): string {
    const name = this.scope.routine.temporary();
    return `(${name}=${value},${name}-${name}===0?${name}:NaN)`;
  }

  private nameOf({ index }: Slot): string {
    const { scope, names } = this;
    if (scope.isBound(index)) return scope.variable(index);
    let name = names.get(index);
    if (name === undefined) {
      names.set(index, (name = scope.routine.temporary()));
      this.code += `${name}=${scope.variable(index)};if(!isFloat(${name}))${name}=deref(${name});`;
    }
    return name;
  }
}
