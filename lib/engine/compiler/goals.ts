/** Code for a clause body. Each call that is not the last gets a function for what follows it. */
import { EXIT, type Goal } from '../interpreter/body.ts';
import { callsClosure, ClosureSite } from '../interpreter/closure-site.ts';
import type { Predicate } from '../database/predicate.ts';
import { goalsBetween } from './analysis.ts';
import { BranchCompiler, isShortTail, type Ending } from './branches.ts';
import { inlineFor } from './inline.ts';
import { handsOn, lastCellAt } from './list-loops.ts';
import { Scope, type ClauseContext, type Region } from './scope.ts';
import { buildTerm, dereference } from './terms.ts';
import { frameValue, newFrame, Routine } from './unit.ts';

const CLAUSE_END: Ending = { goal: EXIT, leave: () => 'return --m.exits<0?k:k.resume(m,k);' };

export class BodyCompiler extends BranchCompiler {
  /** The predicate that the unit's `main` is, if a call can jump there. */
  private readonly self: Predicate | undefined;

  constructor(clause: ClauseContext, self: Predicate | undefined) {
    super(clause);
    this.self = self;
  }

  goals(start: Goal, scope: Scope, ending = CLAUSE_END): string {
    let code = '';
    for (let goal = start; goal !== ending.goal; goal = goal.next) {
      if (goal.operation === 'fail') return code + scope.wakeBefore(goal) + scope.fail;
      if (goal.operation === 'exit') return code + CLAUSE_END.leave(scope);
      if (goal.operation === 'branch')
        return code + scope.wakeBefore(goal) + this.branch(goal, scope, ending);
      const inline = inlineFor(this.clause.unit, goal);
      if (inline !== undefined) code += this.inline(inline, goal, scope);
      else if (goal.operation === 'call') return code + this.call(goal, scope, ending);
      else code += scope.wakeBefore(goal) + this.cut(goal, scope);
    }
    return code + ending.leave(scope);
  }

  /** Code for the leading goals that need no choice point, and the goal after them. */
  guard(start: Goal, scope: Scope): [code: string, rest: Goal] {
    let rest = start;
    let end = start;
    // A branch belongs to the guard only if a cut follows: otherwise it is quicker as part of the body.
    for (let hasBranch = false; ;) {
      if (!hasBranch || end.operation === 'commit') rest = end;
      if (end.operation === 'branch' && this.isShallowBranch(end))
        [hasBranch, end] = [true, end.join!];
      else if (this.isShallow(end, end.next) && end.operation === 'call') end = end.next;
      else break;
    }
    return [this.inPlace(start, rest, scope), rest];
  }

  protected noteAlternative(region: Region, branch: Goal, before: Scope, inside: Scope): void {
    const height = branch.slot >= 0 ? `${inside.define(branch.slot)}=m.height;` : '';
    region.materialize = `${height}m.pushChoiceAt(frame2(resumeInterpreted,k,${before.handover(branch.otherwise!)}),${region.mark},${region.stamp});`;
  }

  private cut({ operation, slot }: Goal, scope: Scope): string {
    const height = scope.variable(slot);
    if (operation === 'softCommit') return `softCommit(m,${height});`;
    if (operation === 'localCut') return `m.cutTo(${height}+1);`;
    if (slot !== this.clause.body.barrierSlot) return `m.cutTo(${height});`;
    const code = scope.isDeterminate ? '' : `m.cutTo(${height});`;
    scope.isDeterminate = true;
    return code;
  }

  private call(goal: Goal, scope: Scope, ending: Ending): string {
    const link = goal.link!;
    // The interpreter autoloads, or names the caller in the error.
    link.addDependant(this.clause.unit.owner);
    if (link.resolve() === undefined) return scope.bailOut(goal);
    const check = scope.mayBeStale ? scope.wakeBefore(goal) : '';
    const names = goal.args.map(() => scope.routine.temporary());
    let code =
      check + goal.args.map((template, i) => `${names[i]}=${buildTerm(scope, template)};`).join('');
    if (goal.next !== EXIT) code += `k=${this.frameFor(goal.next, scope, ending)};`;
    const args = ['m', 'k', ...names].join();
    if (callsClosure(link))
      return `${code}return ${scope.constant(new ClosureSite(link.module, names.length - 1))}.call(${args});`;
    const builtin = link.target?.wrapper === undefined ? link.target?.builtin : undefined;
    if (builtin?.start !== undefined || builtin?.code !== undefined) {
      const site = scope.constant(link);
      const call = builtin.code
        ? `${scope.constant(builtin.code)}(${args})`
        : `proceed(m,${scope.constant(builtin.start)}(${['m', ...names].join()}),k)`;
      // Out of fuel, the general way returns to the driver, which also wakes goals.
      return `${code}if(--m.fuel<0)return ${site}.code(${args});${names.map(dereference).join('')}m.site=${site};return ${call};`;
    }
    if (this.self === undefined || link.target !== this.self)
      return `${code}return ${scope.constant(link)}.code(${args});`;
    if (scope.routine.name !== 'main') return `${code}return main(${args});`;
    return code + this.loop(goal, names, scope.routine);
  }

  /** Starts `main` again with the arguments in the JavaScript variables `names`. */
  private loop({ args }: Goal, names: string[], { lastCells }: Routine): string {
    const { head, liveness } = this.clause;
    const steps = names.map((name, i) => {
      const isExposed = lastCells.includes(lastCellAt(i)) && !handsOn(head[i]!, args[i]!, liveness);
      return `a${i}=${name};${isExposed ? `${lastCellAt(i)}=undefined;` : ''}`;
    });
    return `${steps.join('')}mask=0;continue again;`;
  }

  /** Defines the function that goes on from `goal`, and returns the code that makes its frame. */
  private frameFor(goal: Goal, scope: Scope, ending: Ending): string {
    const { unit, body } = this.clause;
    const slots = scope.liveAt(goal);
    const inner = new Scope(this.clause, new Routine(unit.freshName('resume'), ['m', 'f']));
    const loads = slots.map((slot, i) => {
      const [knowledge, value] = [scope.known.get(slot), frameValue(i, slots.length)];
      // The call has probably bound a new variable, which the terms built next need not hold on to.
      return knowledge === 'fresh'
        ? `${inner.define(slot)}=deref(${value});`
        : `${inner.define(slot, knowledge)}=${value};`;
    });
    const { name } = inner.routine;
    const start = `let k=f.next;${loads.join('')}if(${inner.isStale})${inner.bailOut(goal)}`;
    unit.define(inner.routine.source(start + this.goals(goal, inner, ending)));
    const barriers = slots.flatMap((slot, i) => (slot >= body.barrierSlot ? [i] : []));
    if (barriers.length > 0) unit.define(`${name}.barriers=[${barriers.join()}];`);
    return newFrame(
      name,
      slots.map((slot) => scope.variable(slot)),
    );
  }

  /** Whether the goals can run with an alternative but no choice point. */
  private isShallow(start: Goal, end: Goal): boolean {
    for (
      let goal = start;
      goal !== end && goal.operation !== 'fail';
      goal = goal.join ?? goal.next
    ) {
      if (
        goal.operation === 'branch'
          ? !this.isShallowBranch(goal)
          : (inlineFor(this.clause.unit, goal)?.kind ?? 'effect') === 'effect'
      )
        return false;
    }
    return true;
  }

  private isShallowBranch({ next, commit, otherwise, join }: Goal): boolean {
    // A disjunction of tests, inside a condition, has the same solution on both sides.
    if (commit === undefined)
      return (
        join!.operation === 'commit' &&
        this.areTests(next, join!) &&
        this.isShallow(otherwise!, join!)
      );
    return (
      this.isShallow(next, commit) &&
      this.isShallow(commit.next, join!) &&
      this.isShallow(otherwise!, join!)
    );
  }

  private areTests(start: Goal, end: Goal): boolean {
    return [...goalsBetween(start, end)].every(
      (goal) => inlineFor(this.clause.unit, goal)?.kind === 'test',
    );
  }

  /** Whether every way through the goals stays in one JavaScript function. */
  private isLocal(start: Goal, end: Goal): boolean {
    for (
      let goal = start;
      goal !== end && goal.operation !== 'fail';
      goal = goal.join ?? goal.next
    ) {
      if (
        goal.operation === 'branch'
          ? !this.isLocalBranch(goal)
          : goal.operation === 'call' && inlineFor(this.clause.unit, goal) === undefined
      )
        return false;
    }
    return true;
  }

  private isLocalBranch(branch: Goal): boolean {
    const { next, commit, otherwise, join } = branch;
    if (commit === undefined) return this.isShallowBranch(branch);
    return (
      this.isShallow(next, commit) &&
      this.isLocal(commit.next, join!) &&
      this.isLocal(otherwise!, join!)
    );
  }

  private branch(branch: Goal, scope: Scope, ending: Ending): string {
    const join = branch.join!;
    if (this.isLocalBranch(branch) && (join !== EXIT || ending !== CLAUSE_END))
      return this.localBranch(branch, scope) + this.goals(join, scope, ending);
    const sides = isShortTail(join, ending.goal)
      ? ending
      : this.joinFunction(branch, scope, ending);
    if (branch.commit !== undefined && this.isShallow(branch.next, branch.commit))
      return this.conditional(branch, scope, sides);
    const height = branch.slot >= 0 ? `${scope.define(branch.slot)}=m.height;` : '';
    const push = `${height}m.pushChoice(${this.frameFor(branch.otherwise!, scope, sides)});`;
    scope.isDeterminate = false;
    return push + this.goals(branch.next, scope, sides);
  }

  private joinFunction(branch: Goal, scope: Scope, ending: Ending): Ending {
    const { unit } = this.clause;
    const slots = this.slotsAtJoin(branch, scope);
    const parameters = ['m', 'k', ...slots.map((slot) => `v${slot}`)];
    const inner = new Scope(this.clause, new Routine(unit.freshName('join'), parameters));
    for (const slot of slots) inner.define(slot);
    inner.noteEffect();
    unit.define(inner.routine.source(this.goals(branch.join!, inner, ending)));
    return {
      goal: branch.join!,
      leave: (side) =>
        `${side.initialize(slots)}return ${inner.routine.name}(${parameters.join()});`,
    };
  }
}
