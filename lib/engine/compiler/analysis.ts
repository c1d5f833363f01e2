/** Facts about templates and bodies that code generation needs. */
import { argsOf, isCompound, type Term } from '../../terms/types.ts';
import type { Body, Goal } from '../interpreter/body.ts';
import { Slot } from '../database/template.ts';

/** Every occurrence of a slot in the templates. */
export function slotsIn(templates: readonly Term[]): number[] {
  const slots: number[] = [];
  const stack = [...templates];
  for (let term = stack.pop(); term !== undefined; term = stack.pop()) {
    if (term instanceof Slot) slots.push(term.index);
    else if (isCompound(term)) for (const inner of argsOf(term)) stack.push(inner);
  }
  return slots;
}

export function hasMoreCompoundsThan(template: Term, limit: number): boolean {
  const stack = [template];
  let size = 0;
  for (let term = stack.pop(); term !== undefined; term = stack.pop()) {
    if (!isCompound(term)) continue;
    const args = argsOf(term);
    size += 1 + (args.length >> 3);
    if (size > limit) return true;
    stack.push(...args);
  }
  return false;
}

/** The goals that can be reached from `start` without passing `end`. */
export function goalsBetween(start: Goal, end?: Goal): Set<Goal> {
  const found = new Set<Goal>();
  const stack = [start];
  for (let goal = stack.pop(); goal !== undefined; goal = stack.pop()) {
    if (goal === end || found.has(goal) || goal.operation === 'exit' || goal.operation === 'fail')
      continue;
    found.add(goal);
    stack.push(goal.next);
    if (goal.otherwise !== undefined) stack.push(goal.otherwise);
  }
  return found;
}

/** Which slots are still needed at each goal of a body. */
export class Liveness {
  private readonly body: Body;
  private readonly live = new Map<Goal, ReadonlySet<number>>();
  private readonly occurrences = new Map<number, number>();

  constructor(body: Body, head: readonly Term[]) {
    this.body = body;
    const inGoals = [...goalsBetween(body.entry)].flatMap((goal) => this.usedBy(goal));
    for (const slot of [...slotsIn(head), ...inGoals])
      this.occurrences.set(slot, (this.occurrences.get(slot) ?? 0) + 1);
  }

  /** Whether the variable occurs no more than once in the clause. */
  isVoid(slot: number): boolean {
    return this.occurrencesOf(slot) <= 1;
  }

  occurrencesOf(slot: number): number {
    return this.occurrences.get(slot) ?? 0;
  }

  usedBy(goal: Goal): number[] {
    if (goal.operation === 'call') return this.body.hasTemplates ? slotsIn(goal.args) : [];
    return goal.operation !== 'branch' && goal.slot >= 0 ? [goal.slot] : [];
  }

  at(goal: Goal): ReadonlySet<number> {
    if (goal.operation === 'exit' || goal.operation === 'fail') return new Set();
    let slots = this.live.get(goal);
    if (slots === undefined) {
      const needed = new Set([
        ...this.usedBy(goal),
        ...this.at(goal.next),
        ...(goal.otherwise ? this.at(goal.otherwise) : []),
      ]);
      if (goal.operation === 'branch') needed.delete(goal.slot);
      this.live.set(goal, (slots = needed));
    }
    return slots;
  }
}
