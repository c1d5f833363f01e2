/** Code for the head of a clause, and the unifications with which its body starts. */
import type { Term } from '../../terms/types.ts';
import type { Goal } from '../interpreter/body.ts';
import { Slot } from '../database/template.ts';
import { slotsIn } from './analysis.ts';
import { COMPARISONS } from './arithmetic.ts';
import { inlineFor, TYPE_TESTS } from './inline.ts';
import { lastCellAt } from './list-loops.ts';
import type { Scope } from './scope.ts';
import { fitsAt } from './selection.ts';
import { matchWith, unifyWith } from './terms.ts';

export interface Head {
  readonly isSingleSided: boolean;
  /** Whether `selection` has looked at the arguments. */
  readonly isSelected?: boolean;
  /** The expression for an argument of the call. */
  argument(position: number): string;
  /** Whether the argument was unbound in the call that led to compiling. */
  readonly outputs: readonly boolean[];
  /** Whether the clause adds to a list there, in a loop. */
  readonly extended: readonly boolean[];
  /** Given the condition under which the clause is sure to commit, code that makes use of it. */
  ifSure?(condition: string): string;
}

/** Tests that can be tried before the outputs are bound, since binding cannot change their outcome. */
interface Preview {
  code: string;
  /** The conditions under which that is so. */
  readonly settled: string[];
  readonly tests: string[];
}

/** For a guard of type tests and comparisons of small integers, which ends in the clause's cut. */
function preview(scope: Scope, start: Goal): Preview | undefined {
  const result: Preview = { code: '', settled: [], tests: [] };
  const operand = (term: Term, isSettled: (name: string) => string): string | undefined => {
    if (typeof term === 'number') return scope.constant(term);
    if (!(term instanceof Slot) || !scope.known.has(term.index)) return undefined;
    const name = scope.routine.temporary();
    result.code += `${name}=deref(${scope.variable(term.index)});`;
    result.settled.push(isSettled(name));
    return name;
  };
  let goal = start;
  for (; inlineFor(scope.clause.unit, goal)?.kind === 'test'; goal = goal.next) {
    const { name } = goal.link!.functor;
    const [operator, typeTest] = [COMPARISONS.get(name), TYPE_TESTS.get(name)];
    const names = goal.args.map((term) =>
      operand(term, (x) => (typeTest ? `!isVar(${x})` : `typeof ${x}==='number'`)),
    );
    if ((operator ?? typeTest) === undefined || names.includes(undefined)) return undefined;
    result.tests.push(`(${typeTest ? typeTest(names[0]!) : names.join(operator)})`);
  }
  return goal.operation === 'commit' ? result : undefined;
}

/** Binding distinct plain variables cannot fail. */
function areFree(names: string[]): string[] {
  return names.flatMap((name, i) => [
    `isPlainVar(${name})`,
    ...names.slice(0, i).map((other) => `${name}!==${other}`),
  ]);
}

/**
 * The code, and the goal that follows it. Outputs are built last, when the clause is likely to fit
 * and their parts are known. Only attributed variables could tell the order.
 */
export function headCode(scope: Scope, head: Head): [code: string, rest: Goal] {
  const { head: patterns, body, unit } = scope.clause;
  if (head.isSingleSided)
    return [
      patterns.map((term, i) => matchWith(scope, term, head.argument(i))).join(''),
      body.entry,
    ];
  const unified = (i: number, value = head.argument(i)): string =>
    unifyWith(scope, patterns[i]!, value, {
      isOutput: head.outputs[i]!,
      ...(head.isSelected &&
        value === head.argument(i) && { fits: scope.routine.local(fitsAt(value)) }),
      ...(head.extended[i] && { lastCell: lastCellAt(i) }),
    });
  const slots = slotsIn(patterns);
  const isLone = (term: Term): boolean =>
    term instanceof Slot && slots.indexOf(term.index) === slots.lastIndexOf(term.index);
  const positions = [...patterns.keys()];
  const late = positions.filter((i) => head.outputs[i] && !isLone(patterns[i]!));
  if (late.length === 0 || !unit.assumesNoAttributes())
    return [positions.map((i) => unified(i)).join(''), body.entry];

  let code = positions.map((i) => (late.includes(i) ? '' : unified(i))).join('');
  let rest = body.entry;
  for (; inlineFor(unit, rest)?.kind === 'unification'; rest = rest.next)
    code += inlineFor(unit, rest)!.emit(scope, rest);
  const guard = head.ifSure && preview(scope, rest);
  if (guard === undefined) return [code + late.map((i) => unified(i)).join(''), rest];

  const { settled, tests } = guard;
  const names = late.map(() => scope.routine.temporary());
  if (tests.length > 0)
    code += `${guard.code}if(${[...settled, `!(${tests.join('&&')})`].join('&&')})${scope.fail}`;
  code += late.map((i, n) => `${names[n]}=deref(${head.argument(i)});`).join('');
  code += head.ifSure!(['m.pending===null', ...settled, ...areFree(names)].join('&&'));
  return [code + late.map((i, n) => unified(i, names[n])).join(''), rest];
}
