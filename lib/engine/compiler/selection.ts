/** Code that sets `mask`, a bit for each clause that may match the arguments. */
import { compareTerms } from '../../terms/compare.ts';
import {
  argsOf,
  Compound,
  Cons,
  functor,
  functorOf,
  isCompound,
  type Term,
} from '../../terms/types.ts';
import type { Goal } from '../interpreter/body.ts';
import { Slot } from '../database/template.ts';
import { COMPARISONS } from './arithmetic.ts';
import { argumentOf, dereference, hasShape } from './terms.ts';
import type { Routine, Unit } from './unit.ts';

/** What a clause has at some place of its head; undefined if it does not reach that place. */
type Pattern = Term | undefined;

const UNIFY = functor('=', 2);
const HAS_SEVERAL = '(mask&mask-1)!==0';

/** The JavaScript variable that is true if the argument fits each clause in the mask at a glance. */
export function fitsAt(argument: string): string {
  return `${argument}Fits`;
}

function isKey(pattern: Pattern): pattern is Term {
  return pattern !== undefined && !(pattern instanceof Slot);
}

function sameShape(a: Term, b: Term): boolean {
  return isCompound(a) ? isCompound(b) && functorOf(a) === functorOf(b) : compareTerms(a, b) === 0;
}

function bits(patterns: Pattern[], holds: (pattern: Pattern) => boolean): number {
  return patterns.reduce<number>(
    (mask, pattern, i) => (holds(pattern) ? mask | (1 << i) : mask),
    0,
  );
}

/** Narrows the mask by the term in the variable `name`, and by its first argument if that helps. */
function narrow(
  unit: Unit,
  routine: Routine,
  name: string,
  patterns: Pattern[],
  isInner: boolean,
): string {
  const keys = patterns
    .filter(isKey)
    .filter((key, i, all) => all.findIndex((other) => sameShape(key, other)) === i);
  const open = bits(patterns, (pattern) => !isKey(pattern));
  const note = isInner ? '' : `${routine.local(fitsAt(name))}=true;`;
  const choice = (key: Term, test: string): string => {
    const matches = (pattern: Pattern): pattern is Term =>
      isKey(pattern) && sameShape(key, pattern);
    const firsts = patterns.map((pattern) =>
      matches(pattern) && isCompound(pattern) ? argsOf(pattern)[0] : undefined,
    );
    let deeper = '';
    if (!isInner && firsts.filter(isKey).length > 1) {
      const inner = routine.temporary();
      deeper = `${inner}=${argumentOf(name, key, 0)};${narrow(unit, routine, inner, firsts, true)}`;
    }
    return `if(${test}){mask&=${open | bits(patterns, matches)};${note}${deeper}}else `;
  };
  const rest = `mask&=${open};`;
  const group = (test: string, members: Term[], identify: (key: Term) => string): string =>
    members.length === 0
      ? ''
      : `if(${test}){${members.map((key) => choice(key, identify(key))).join('')}${rest}}else `;
  const primitives = (type: string): string =>
    group(
      `typeof ${name}==='${type}'`,
      keys.filter((key) => typeof key === type),
      (key) => `${name}===${unit.constant(key)}`,
    );
  // Testing for the likely kind first spares most terms the test for a variable.
  const likely = keys.some((key) => key instanceof Compound)
    ? 'isStructure'
    : keys.some((key) => key instanceof Cons)
      ? 'isCons'
      : undefined;
  const first = `${likely}(${name})||(${name}=deref(${name}),${likely}(${name}))`;
  const structures = group(
    first,
    keys.filter((key) => key instanceof Compound),
    (key) => `${name}.functor===${unit.constant((key as Compound).functor)}`,
  );
  const others = keys
    .filter((key) => typeof key === 'object' && !(key instanceof Compound))
    .sort((a, b) => Number(b instanceof Cons) - Number(a instanceof Cons))
    .map((key) =>
      choice(key, key instanceof Cons && likely === 'isCons' ? first : hasShape(unit, name, key)),
    );
  const cases =
    structures + others.join('') + ['string', 'number', 'bigint'].map(primitives).join('');
  return `${likely === undefined ? dereference(name) : ''}${cases}if(!isVar(${name}))${rest}`;
}

/** An expression for an operand of a guard, found in the arguments or one level inside them. */
function operandAt(unit: Unit, head: readonly Term[], operand: Term): string | undefined {
  if (typeof operand === 'number') return unit.constant(operand);
  const isOperand = (term: Term): boolean =>
    term instanceof Slot && operand instanceof Slot && term.index === operand.index;
  const direct = head.findIndex(isOperand);
  if (direct >= 0) return `a${direct}`;
  const outer = head.findIndex((term) => isCompound(term) && argsOf(term).some(isOperand));
  const pattern = head[outer];
  if (pattern === undefined || !isCompound(pattern)) return undefined;
  return `${hasShape(unit, `a${outer}`, pattern)}?${argumentOf(`a${outer}`, pattern, argsOf(pattern).findIndex(isOperand))}:undefined`;
}

/** Drops a clause that starts with a comparison of small integers that is false. */
function narrowByGuard(
  unit: Unit,
  routine: Routine,
  head: readonly Term[],
  { link, args }: Goal,
  bit: number,
): string {
  const operator =
    link?.functor.arity === 2 && link.resolve()?.builtin !== undefined
      ? COMPARISONS.get(link.functor.name)
      : undefined;
  const [left, right] = args.map((operand) => operandAt(unit, head, operand));
  if (operator === undefined || left === undefined || right === undefined) return '';
  const [a, b] = [routine.temporary(), routine.temporary()];
  return `if((mask&${bit})!==0&&mask!==${bit}){${a}=${left};${b}=${right};${dereference(a)}${dereference(b)}
    if(typeof ${a}==='number'&&typeof ${b}==='number'&&!(${a}${operator}${b}))mask^=${bit};}`;
}

/** The head, with the patterns that the body's first goals unify its variables with. */
function effectiveHead(head: readonly Term[], firstGoal: Goal): Term[] {
  const patterns = [...head];
  for (let goal = firstGoal; goal.link?.functor === UNIFY; goal = goal.next) {
    const [variable, pattern] = goal.args[0] instanceof Slot ? goal.args : goal.args.toReversed();
    const position = patterns.findIndex(
      (term) => term instanceof Slot && variable instanceof Slot && term.index === variable.index,
    );
    if (position >= 0 && isKey(pattern)) patterns[position] = pattern;
  }
  return patterns;
}

export interface Candidate {
  readonly head: readonly Term[];
  readonly firstGoal: Goal;
  /** Whether it cuts right after its guard, so that later clauses cost it nothing. */
  readonly commitsEarly: boolean;
}

/** `extra` has bits beyond those of the clauses, which are set whatever the arguments. */
export function selection(
  unit: Unit,
  routine: Routine,
  clauses: Candidate[],
  extra: number,
): string {
  let code = `mask=${2 ** clauses.length - 1};`;
  // A clause is worth ruling out early if an earlier one would leave a choice point for it.
  const firstOpen = clauses.findIndex((clause) => !clause.commitsEarly);
  const follows = (i: number): boolean => firstOpen >= 0 && i > firstOpen;
  const heads = clauses.map(({ head, firstGoal }) => effectiveHead(head, firstGoal));
  heads[0]!.forEach((_, position) => {
    const patterns = heads.map((head) => head[position]);
    if (
      patterns.filter(isKey).length < 2 &&
      !patterns.some((pattern, i) => isKey(pattern) && follows(i))
    )
      return;
    const step = narrow(unit, routine, `a${position}`, patterns, false);
    code += `${fitsAt(`a${position}`)}=false;${position === 0 ? step : `if(${HAS_SEVERAL}){${step}}`}`;
  });
  clauses.forEach(({ head, firstGoal }, i) => {
    const hasOutput = head.filter(isKey).length > 1 && i < clauses.length - 1;
    if (follows(i) || hasOutput) code += narrowByGuard(unit, routine, head, firstGoal, 1 << i);
  });
  return extra === 0 ? code : `${code}mask|=${extra};`;
}
