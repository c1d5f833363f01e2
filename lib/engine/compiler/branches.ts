/** What code with frames and direct code share: goals and branches that stay in one function. */
import type { Goal } from '../interpreter/body.ts';
import { goalsBetween } from './analysis.ts';
import type { Inline } from './inline.ts';
import { Region, type ClauseContext, type Scope } from './scope.ts';

/** After a branch, this many goals are repeated in each side. */
const LONGEST_REPEATED_TAIL = 4;

/** Where the goals being translated end, and the code that leads on from there. */
export interface Ending {
  readonly goal: Goal;
  leave(scope: Scope): string;
}

/** Whether the goals from `join` to `end` are worth repeating in each side of a branch. */
export function isShortTail(join: Goal, end: Goal): boolean {
  const tail = [...goalsBetween(join, end)];
  return tail.length <= LONGEST_REPEATED_TAIL && tail.every((goal) => goal.operation !== 'branch');
}

export abstract class BranchCompiler {
  protected readonly clause: ClauseContext;

  constructor(clause: ClauseContext) {
    this.clause = clause;
  }

  /** Code for the goals from `start` on. It never falls through, unless `ending.leave` does. */
  abstract goals(start: Goal, scope: Scope, ending: Ending): string;

  /** Tells the region of a condition how its choice point is made, should one be needed. */
  protected abstract noteAlternative(
    region: Region,
    branch: Goal,
    before: Scope,
    inside: Scope,
  ): void;

  /** Code for shallow goals, which falls through on success and updates the scope. */
  protected inPlace(start: Goal, end: Goal, scope: Scope): string {
    return this.goals(start, scope, { goal: end, leave: () => '' });
  }

  protected inline(inline: Inline, goal: Goal, scope: Scope): string {
    return scope.wakeBefore(goal) + inline.emit(scope, goal);
  }

  /** The slots that must have a value where the sides of the branch meet. */
  protected slotsAtJoin(branch: Goal, scope: Scope): number[] {
    const { liveness, body } = this.clause;
    const used = new Set(
      [...goalsBetween(branch, branch.join)].flatMap((goal) => liveness.usedBy(goal)),
    );
    return scope
      .neededAt(branch.join!)
      .filter((slot) => scope.known.has(slot) || (used.has(slot) && slot < body.barrierSlot));
  }

  /** A branch whose sides fall through to what follows. It updates the scope. */
  protected localBranch(branch: Goal, scope: Scope): string {
    const label = this.clause.unit.freshName('joined');
    const slots = this.slotsAtJoin(branch, scope);
    const sides: Scope[] = [];
    const leave = (side: Scope): string => {
      sides.push(side);
      return `${side.initialize(slots)}break ${label};`;
    };
    const start = Object.assign(scope.fork(), { mayDefer: false });
    const code = `${label}:{${this.conditional(branch, start, { goal: branch.join!, leave })}}`;
    for (const slot of slots)
      scope.define(
        slot,
        sides.every((side) => side.known.get(slot) === 'number') ? 'number' : 'term',
      );
    scope.mayWake = sides.some((side) => side.mayWake);
    scope.mayBeStale = sides.some((side) => side.mayBeStale);
    scope.isDeterminate &&= sides.every((side) => side.isDeterminate);
    return code;
  }

  /** If-then-else without a choice point. A disjunction of tests has nothing to commit. */
  protected conditional(branch: Goal, scope: Scope, ending: Ending): string {
    const { commit, otherwise } = branch;
    const label = this.clause.unit.freshName('unless');
    const region = new Region(scope.routine);
    const inside = scope.fork();
    this.noteAlternative(region, branch, scope, inside);
    inside.regions = [...scope.regions, region];
    inside.fail = `break ${label};`;
    const end = commit ?? branch.join!;
    const condition = this.inPlace(branch.next, end, inside) + inside.wakeBefore(end);
    inside.regions = scope.regions;
    inside.fail = scope.fail;
    const then = this.goals(commit?.next ?? end, inside, ending);
    return `${region.opening}${label}:{${condition}${region.onSuccess}${then}}${region.onFailure}${this.goals(otherwise!, scope.fork(), ending)}`;
  }
}
