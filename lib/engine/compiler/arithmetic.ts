/** Code for arithmetic: shortcuts for small integers and floats, and the general functions behind. */
import { Compound, Float, isNumber, type Term } from '../../terms/types.ts';
import { FUNCTIONS } from '../arithmetic/functions.ts';
import type { Goal } from '../body.ts';
import { Slot } from '../template.ts';
import { hasMoreCompoundsThan } from './analysis.ts';
import type { Scope } from './scope.ts';
import { FLOATS_BEFORE_RECOMPILING, type ArithmeticSite } from './support.ts';
import { buildTerm, unifyWithAtomic, type Value } from './terms.ts';

const LARGEST_EXPRESSION = 40;

/** Given operands and a result variable: a condition that, if it holds, has set the result. */
type Shortcut = (result: string, a: string, b: string) => string;

const safe = (result: string, value: string): string =>
  `(${result}=${value})<=${Number.MAX_SAFE_INTEGER}&&${result}>=${Number.MIN_SAFE_INTEGER}`;
const when = (condition: string, result: string, value: string): string =>
  `${condition}&&(${result}=${value},true)`;
const int32 = (name: string): string => `(${name}|0)===${name}`;
const bitwise =
  (operator: string): Shortcut =>
  (r, a, b) =>
    when(`${int32(a)}&&${int32(b)}`, r, `${a}${operator}${b}`);
const quotient: Shortcut = (r, a, b) =>
  when(`${a}>=0&&${b}>0`, r, `${int32(a)}?${a}/${b}|0:Math.floor(${a}/${b})`);
const remainder: Shortcut = (r, a, b) => when(`${a}>=0&&${b}>0`, r, `${a}%${b}`);

const ON_INTEGERS = new Map<string, Shortcut>([
  ['+/2', (r, a, b) => safe(r, `${a}+${b}`)],
  ['-/2', (r, a, b) => safe(r, `${a}-${b}`)],
  // Adding zero turns -0 into 0.
  ['*/2', (r, a, b) => safe(r, `${a}*${b}+0`)],
  ['///2', quotient],
  ['div/2', quotient],
  ['mod/2', remainder],
  ['rem/2', remainder],
  ['/\\/2', (r, a, b) => when(`${b}>=0&&${b}<=4294967295`, r, `(${a}&${b})>>>0`)],
  ['\\//2', bitwise('|')],
  ['xor/2', bitwise('^')],
  [
    '>>/2',
    (r, a, b) => when(`${b}>=0&&${b}<31`, r, `${int32(a)}?${a}>>${b}:Math.floor(${a}/(1<<${b}))`),
  ],
  ['<</2', (r, a, b) => `${b}>=0&&${b}<31&&${safe(r, `${a}*(1<<${b})`)}`],
  ['min/2', (r, a, b) => when('true', r, `${a}<${b}?${a}:${b}`)],
  ['max/2', (r, a, b) => when('true', r, `${a}<${b}?${b}:${a}`)],
  ['abs/1', (r, a) => when('true', r, `${a}<0?0-${a}:${a}`)],
  ['-/1', (r, a) => when('true', r, `0-${a}`)],
]);

/** Valid if an operand is a float and the result is finite. */
const ON_FLOATS = new Map<string, (a: string, b: string) => string>([
  ['+/2', (a, b) => `${a}+${b}`],
  ['-/2', (a, b) => `${a}-${b}`],
  ['*/2', (a, b) => `${a}*${b}`],
  ['//2', (a, b) => `${a}/${b}`],
  ['-/1', (a) => `-${a}`],
  ['abs/1', (a) => `Math.abs(${a})`],
  ['sqrt/1', (a) => `Math.sqrt(${a})`],
]);

export const COMPARISONS = new Map(
  Object.entries({ '<': '<', '>': '>', '=<': '<=', '>=': '>=', '=:=': '===', '=\\=': '!==' }),
);

function areIntegers(names: string[]): string {
  return (
    names
      .filter((name) => /^[a-z]/.test(name))
      .map((name) => `typeof ${name}==='number'`)
      .join('&&') || 'true'
  );
}

/** NaN for a big integer or rational, which then takes the general way. */
function asDouble(name: string): string {
  return /^[a-z]/.test(name)
    ? `(isFloat(${name})?${name}.value:typeof ${name}==='number'?${name}:NaN)`
    : name;
}

class Evaluator {
  readonly site: string;
  readonly expectsFloats: boolean;
  private readonly scope: Scope;

  constructor(scope: Scope, goal: Goal) {
    const { body, unit } = scope.clause;
    const site: ArithmeticSite = { link: goal.link!, body, owner: unit.owner };
    this.scope = scope;
    this.site = scope.constant(site);
    this.expectsFloats = body.profile.floats >= FLOATS_BEFORE_RECOMPILING;
  }

  value(expression: Term): Value {
    const { scope } = this;
    if (isNumber(expression)) return ['', scope.constant(expression)];
    if (expression instanceof Slot && scope.known.get(expression.index) === 'number')
      return ['', scope.variable(expression.index)];
    const result = scope.routine.temporary();
    const general =
      expression instanceof Compound &&
      !hasMoreCompoundsThan(expression, LARGEST_EXPRESSION) &&
      FUNCTIONS.get(expression.functor);
    if (general && expression.arity > 0)
      return [this.operation(expression, scope.constant(general), result), result];
    const isReady = `typeof ${result}==='number'${this.expectsFloats ? `||isFloat(${result})` : ''}`;
    return [
      `${result}=${buildTerm(scope, expression)};if(!(${isReady}))${result}=operand(m,${this.site},${result});`,
      result,
    ];
  }

  private operation({ functor, args }: Compound, general: string, result: string): string {
    const operands = args.map((inner) => this.value(inner));
    const names = operands.map(([, name]) => name);
    const [a, b = a] = names as [string, string?];
    const key = `${functor.name}/${functor.arity}`;
    let code = operands.map(([steps]) => steps).join('');
    const onIntegers = args.some((inner) => inner instanceof Float)
      ? undefined
      : ON_INTEGERS.get(key);
    if (onIntegers) code += `if(${areIntegers(names)}&&${onIntegers(result, a, b)});else `;
    const onFloats = this.expectsFloats ? ON_FLOATS.get(key) : undefined;
    if (onFloats)
      code += `if(!(${areIntegers(names)})&&(${result}=${onFloats(asDouble(a), asDouble(b))})-${result}===0)${result}=newFloat(${result});else `;
    return `${code}${result}=${general}(slowly(m,${this.site},${a},${b}),${names.join()});`;
  }
}

export function evaluation(scope: Scope, goal: Goal): string {
  const [code, value] = new Evaluator(scope, goal).value(goal.args[1]!);
  return code + unifyWithAtomic(scope, goal.args[0]!, value, 'number');
}

export function comparison(scope: Scope, goal: Goal): string {
  const evaluator = new Evaluator(scope, goal);
  const [[first, a], [second, b]] = goal.args.map((side) => evaluator.value(side)) as [
    Value,
    Value,
  ];
  const operator = COMPARISONS.get(goal.link!.functor.name)!;
  const onFloats = evaluator.expectsFloats
    ? `isFloat(${a})&&isFloat(${b})?(${a}).value${operator}(${b}).value:`
    : '';
  const general = `(slowly(m,${evaluator.site},${a},${b}),compareNumbers(${a},${b})${operator}0)`;
  return `${first}${second}if(!(${areIntegers([a, b])}?${a}${operator}${b}:${onFloats}${general}))${scope.fail}`;
}
