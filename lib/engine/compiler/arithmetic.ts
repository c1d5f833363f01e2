/** Code for arithmetic: shortcuts for small integers and floats, and the general functions behind. */
import { Compound, Float, isNumber, type Term } from '../../terms/types.ts';
import { decimalMode } from '../arithmetic/decimals.ts';
import { FUNCTIONS } from '../arithmetic/functions.ts';
import type { Goal } from '../interpreter/body.ts';
import { Slot } from '../database/template.ts';
import { hasMoreCompoundsThan } from './analysis.ts';
import { asDouble, ON_FLOATS, Unboxed } from './floats.ts';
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

class Evaluator {
  readonly site: string;
  readonly expectsFloats: boolean;
  private readonly scope: Scope;

  constructor(scope: Scope, goal: Goal) {
    const { body, unit } = scope.clause;
    const site: ArithmeticSite = { link: goal.link!, body, owner: unit.owner };
    this.scope = scope;
    this.site = scope.constant(site);
    this.expectsFloats =
      body.profile.floats >= FLOATS_BEFORE_RECOMPILING && !decimalMode(site.link.module).wasUsed;
  }

  /** Code up to the body of an `if`, in which `names` hold the values of the expressions as doubles. */
  unboxed(expressions: readonly Term[]): { test: string; names: string[] } | undefined {
    const { scope } = this;
    const isSuited =
      this.expectsFloats &&
      scope.clause.body.hasTemplates &&
      expressions.some((each) => each instanceof Compound) &&
      !expressions.some((each) => hasMoreCompoundsThan(each, LARGEST_EXPRESSION));
    const whole = new Unboxed(scope);
    const values = isSuited ? expressions.map((each) => whole.value(each)) : [undefined];
    if (values.includes(undefined)) return undefined;
    const names = values.map(() => scope.routine.temporary());
    const finite = names.map((name, i) => `(${name}=${values[i]})-${name}===0`);
    return { test: `${whole.code}if(${[...whole.conditions, ...finite].join('&&')})`, names };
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
  const [target, expression] = goal.args as [Term, Term];
  const evaluator = new Evaluator(scope, goal);
  const unboxed = evaluator.unboxed([expression]);
  const [steps, value] = evaluator.value(expression);
  const code =
    unboxed === undefined
      ? steps
      : `${unboxed.test}${value}=newFloat(${unboxed.names[0]});else{${steps}}`;
  return code + unifyWithAtomic(scope, target, value, 'number');
}

export function comparison(scope: Scope, goal: Goal): string {
  const evaluator = new Evaluator(scope, goal);
  const unboxed = evaluator.unboxed(goal.args);
  const [[first, a], [second, b]] = goal.args.map((side) => evaluator.value(side)) as [
    Value,
    Value,
  ];
  const operator = COMPARISONS.get(goal.link!.functor.name)!;
  const onFloats = evaluator.expectsFloats
    ? `isFloat(${a})&&isFloat(${b})?(${a}).value${operator}(${b}).value:`
    : '';
  const general = `(slowly(m,${evaluator.site},${a},${b}),compareNumbers(${a},${b})${operator}0)`;
  const steps = `${first}${second}if(!(${areIntegers([a, b])}?${a}${operator}${b}:${onFloats}${general}))${scope.fail}`;
  if (unboxed === undefined) return steps;
  return `${unboxed.test}{if(!(${unboxed.names.join(operator)}))${scope.fail}}else{${steps}}`;
}
