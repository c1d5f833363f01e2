/** Code that sets `mask`, a bit for each clause that may match the arguments. */
import { compareTerms } from '../../terms/compare.ts';
import { argsOf, Compound, Cons, functorOf, isCompound, type Term } from '../../terms/types.ts';
import type { Clause } from '../database/clause.ts';
import type { Body } from '../interpreter/body.ts';
import { Slot } from '../database/template.ts';
import { slotsIn } from './analysis.ts';
import { COMPARISONS } from './arithmetic.ts';
import { argumentOf, dereference, hasShape } from './terms.ts';
import type { Routine, Unit } from './unit.ts';

/** What a clause has at some place of its head; undefined if it does not reach that place. */
type Pattern = Term | undefined;

/** Stands in a head where an output was: a variable that occurs nowhere. */
export const VOID = new Slot(-1);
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

/** Whether matching the head can bind nothing, since its arguments are distinct variables. */
function isMostGeneral(head: readonly Term[]): boolean {
  const given = head.filter((term) => term !== VOID);
  return (
    given.every((term) => term instanceof Slot) && new Set(slotsIn(given)).size === given.length
  );
}

/** Drops a clause that starts with a comparison of small integers that is false. */
function narrowByGuard(
  unit: Unit,
  routine: Routine,
  { head, body }: Candidate,
  bit: number,
): string {
  const { link, args } = body.entry;
  const operator =
    link?.functor.arity === 2 && link.resolve()?.builtin !== undefined
      ? COMPARISONS.get(link.functor.name)
      : undefined;
  const [left, right] = args.map((operand) => operandAt(unit, head, operand));
  if (operator === undefined || left === undefined || right === undefined) return '';
  // The head could wake a goal before the comparison fails.
  if (!isMostGeneral(head) && !unit.assumesNoAttributes()) return '';
  const [a, b] = [routine.temporary(), routine.temporary()];
  return `if((mask&${bit})!==0&&mask!==${bit}){${a}=${left};${b}=${right};${dereference(a)}${dereference(b)}
    if(typeof ${a}==='number'&&typeof ${b}==='number'&&!(${a}${operator}${b}))mask^=${bit};}`;
}

export interface Candidate {
  readonly head: readonly Term[];
  readonly body: Body;
  /** Whether it cuts right after its guard, so that later clauses cost it nothing. */
  readonly commitsEarly: boolean;
}

/**
 * `extra` has bits beyond those of the clauses, which are set whatever the arguments. `counted`
 * has what `exactMask` needs, if a program could count the choice points of the call.
 */
export function selection(
  unit: Unit,
  routine: Routine,
  clauses: Candidate[],
  extra: number,
  counted: { clauses: readonly Clause[]; args: string } | undefined,
): string {
  let code = `mask=${2 ** clauses.length - 1};`;
  // A clause is worth ruling out early if an earlier one would leave a choice point for it.
  const firstOpen = clauses.findIndex((clause) => !clause.commitsEarly);
  const follows = (i: number): boolean => firstOpen >= 0 && i > firstOpen;
  const heads = clauses.map(({ head, body }) =>
    head.map((term, i) => (term === VOID ? term : body.keys[i])),
  );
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
  const guards = clauses.map((clause, i) => {
    const hasOutput = clause.head.filter(isKey).length > 1 && i < clauses.length - 1;
    return follows(i) || hasOutput ? narrowByGuard(unit, routine, clause, 1 << i) : '';
  });
  code +=
    counted === undefined || !follows(clauses.length - 1)
      ? guards.join('')
      : `if(${HAS_SEVERAL}){if(m.countsChoices)mask=exactMask(${unit.constant(counted.clauses)},mask,${counted.args});else{${guards.join('')}}}`;
  return extra === 0 ? code : `${code}mask|=${extra};`;
}
