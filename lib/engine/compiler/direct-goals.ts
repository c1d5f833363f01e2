/** Direct code for a clause body. A goal that needs a choice point or a frame suspends it. */
import { Cons, NIL, type Term } from '../../terms/types.ts';
import { EXIT, type Goal } from '../interpreter/body.ts';
import { callsClosure } from '../interpreter/closure-site.ts';
import type { Mode } from './direct/mode.ts';
import { Slot } from '../database/template.ts';
import { goalsBetween, hasMoreCompoundsThan, slotsIn } from './analysis.ts';
import { BranchCompiler, isShortTail, type Ending } from './branches.ts';
import { callOf, directCall, inputsOf, mayBeDirect, modeAt, outputSlots } from './direct-calls.ts';
import { closureCall } from './direct-closures.ts';
import type { DirectScope } from './direct-scope.ts';
import { inlineBuiltinFor } from './inline.ts';
import { handsOn, lastCellAt } from './list-loops.ts';
import type { Region, Scope } from './scope.ts';
import { buildTerm } from './terms.ts';

const LONGEST_PREFIX = 48;

const CLAUSE_END: Ending = {
  goal: EXIT,
  leave: (scope: DirectScope) =>
    scope.routine.returning(
      scope.clause.unit,
      scope.results.map((result) => buildTerm(scope, result)),
    ),
};

/** The items of a list template before the slot `end`; undefined if it does not end there. */
function itemsBefore(template: Term, end: number): Term[] | undefined {
  if (hasMoreCompoundsThan(template, LONGEST_PREFIX)) return undefined;
  const items: Term[] = [];
  let rest = template;
  for (; rest instanceof Cons; rest = rest.tail) items.push(rest.head);
  return rest instanceof Slot && rest.index === end ? items : undefined;
}

export class DirectBodyCompiler extends BranchCompiler {
  goals(start: Goal, scope: DirectScope, ending = CLAUSE_END): string {
    let code = '';
    for (let goal = start; goal !== ending.goal; goal = goal.next) {
      if (goal.operation === 'fail') return code + scope.wakeBefore(goal) + scope.fail;
      if (goal.operation === 'branch')
        return code + scope.wakeBefore(goal) + this.branch(goal, scope, ending);
      // There are no choice points to cut.
      if (goal.operation !== 'call') {
        code += scope.wakeBefore(goal);
        continue;
      }
      const link = goal.link!;
      const inline = inlineBuiltinFor(this.clause.unit, goal);
      if (inline !== undefined) {
        code += this.inline(inline, goal, scope);
        continue;
      }
      link.addDependant(this.clause.unit.owner);
      if (callsClosure(link) && goal.args.length > 1) {
        code += scope.wakeBefore(goal) + closureCall(scope, goal);
        continue;
      }
      if (link.target === undefined || !mayBeDirect(link.target)) return code + scope.bailOut(goal);
      // A compiled callee suspends if there are goals to wake, but a look-up would not.
      code += scope.wakeBefore(goal);
      const isLast = goal.next === EXIT && ending === CLAUSE_END;
      const last = isLast ? this.lastCall(goal, scope) : undefined;
      if (last !== undefined) return code + last;
      code += directCall(scope, goal);
    }
    return code + ending.leave(scope);
  }

  /**
   * Code for the goals that run while later clauses are an alternative, and the goal after them.
   * That is the clause's cut, if all ways lead through it.
   */
  guard(start: Goal, scope: DirectScope): [code: string, rest: Goal] {
    let rest = start;
    while (!['commit', 'exit', 'fail'].includes(rest.operation) && !this.cutsInside(rest))
      rest = rest.join ?? rest.next;
    if (rest.operation !== 'commit' && rest.operation !== 'fail') {
      const kindOf = (goal: Goal): unknown => inlineBuiltinFor(this.clause.unit, goal)?.kind;
      for (rest = start; (kindOf(rest) ?? 'effect') !== 'effect';) rest = rest.next;
    }
    return [this.inPlace(start, rest, scope), rest];
  }

  /** Code for the rest of a clause whose first solution is all that counts, if it has no cut. */
  toFirstSolution(start: Goal, scope: DirectScope, onSuccess: () => string): string | undefined {
    const { barrierSlot } = this.clause.body;
    if ([...goalsBetween(start)].some(({ slot }) => slot === barrierSlot)) return undefined;
    const leave = (end: Scope): string =>
      end.wakeBefore(EXIT) + onSuccess() + CLAUSE_END.leave(end);
    return this.goals(start, scope.fork(), { goal: EXIT, leave });
  }

  protected noteAlternative(region: Region, { slot, otherwise }: Goal, scope: DirectScope): void {
    const before = scope.fork();
    region.alternative = () => ({
      mark: before.routine.save(region.mark),
      slot,
      otherwise: before.placeOf(otherwise!),
    });
  }

  private cutsInside(goal: Goal): boolean {
    const { barrierSlot } = this.clause.body;
    return (
      goal.operation === 'branch' &&
      [...goalsBetween(goal, goal.join)].some(({ slot }) => slot === barrierSlot)
    );
  }

  private branch(branch: Goal, scope: DirectScope, ending: Ending): string {
    const join = branch.join!;
    // A disjunction that a cut follows needs only its first solution.
    const isOnce = scope.endsAt(join) && this.hasNoCut(branch);
    if (branch.commit === undefined && !isOnce) return scope.bailOut(branch);
    // Each side then has its own last call, and may leave its outputs to be built last.
    const endsApart =
      ending === CLAUSE_END &&
      (join === EXIT || (isShortTail(join, EXIT) && this.setsResult(branch, scope)));
    return endsApart
      ? this.conditional(branch, scope, ending)
      : this.localBranch(branch, scope) + this.goals(join, scope, ending);
  }

  /** Whether each cut in the first side of a disjunction ends a condition that starts there. */
  private hasNoCut({ next, join }: Goal): boolean {
    const goals = [...goalsBetween(next, join)];
    const isOwn = (slot: number): boolean =>
      goals.some((goal) => goal.operation === 'branch' && goal.slot === slot);
    return goals.every(({ slot }) => slot < 0 || isOwn(slot));
  }

  private setsResult(branch: Goal, scope: DirectScope): boolean {
    const open = slotsIn(scope.results).filter((slot) => !scope.known.has(slot));
    const { liveness } = this.clause;
    return [...goalsBetween(branch, branch.join)].some((goal) =>
      liveness.usedBy(goal).some((slot) => open.includes(slot)),
    );
  }

  /** Code for a last call whose outputs are the clause's own, or end its lists. */
  private lastCall(goal: Goal, scope: DirectScope): string | undefined {
    const { results, routine } = scope;
    const mode = modeAt(scope, goal);
    const outputs = outputSlots(goal, mode);
    if (outputs.length !== results.length) return undefined;
    const prefixes = results.map((result, i) => itemsBefore(result, outputs[i]!));
    const fits = (items: Term[] | undefined, i: number): items is Term[] =>
      items !== undefined &&
      (items.length === 0 || (mode === routine.mode && routine.lists.includes(i))) &&
      !slotsIn(items).some((slot) => outputs.includes(slot));
    if (!prefixes.every(fits)) return undefined;
    if (mode === routine.mode) return this.loop(goal, mode, prefixes, scope);
    if (routine.lists.length > 0 || mode.isAbandoned) return undefined;
    // Such a call leaves no record, so this mode would never pay for its suspensions.
    mode.dependants.add(this.clause.unit.owner);
    return `return ${callOf(scope, goal, mode)};`;
  }

  private loop(goal: Goal, mode: Mode, prefixes: Term[][], scope: DirectScope): string {
    const { routine } = scope;
    const { head, liveness } = this.clause;
    const names = mode.inputPositions.map(() => routine.temporary());
    let code = inputsOf(scope, goal, mode)
      .map((input, i) => `${names[i]}=${input};`)
      .join('');
    prefixes.forEach((items, output) => {
      for (const item of items) {
        const cell = routine.temporary();
        code += `${cell}=${buildTerm(scope, new Cons(item, NIL))};${routine.extending(output, cell)}`;
      }
    });
    mode.inputPositions.forEach((position, i) => {
      const cell = lastCellAt(position);
      code += `a${position}=${names[i]};`;
      if (
        routine.lastCells.includes(cell) &&
        !handsOn(head[position]!, goal.args[position]!, liveness)
      )
        code += `${cell}=undefined;`;
    });
    return `${code}continue again;`;
  }
}
