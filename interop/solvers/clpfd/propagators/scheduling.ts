/** serialized/2, disjoint2/1 and cumulative/2. */
import { compound, list, Var, type Term } from '../../../../lib/foreign.ts';
import { add, subtract, type Bound } from '../bounds.ts';
import { ascending, fromIntervals, interval, type Interval } from '../domain.ts';
import type { Store } from '../store.ts';
import { ON_BOUNDS, Rule, type Operand, type Propagator } from '../rule.ts';

/**
 * Two boxes that are apart along some axis. For each axis, the operands are the start and size of
 * one box, then those of the other. So `at` names a box on an axis, and `at ^ 2` the other.
 */
class Separation extends Rule {
  run(store: Store, operands: readonly Operand[], self: Propagator): boolean {
    let [ways, way] = [0, 0];
    for (let at = 0; at < operands.length; at += 2) {
      const start = operands[at]!;
      const size = operands[at + 1]!;
      const next = operands[at ^ 2]!;
      if (add(store.minOf(start), store.minOf(size)) > store.maxOf(next)) continue;
      if (add(store.maxOf(start), store.maxOf(size)) <= store.minOf(next))
        return store.retire(self);
      if (ways++ > 0 && way !== (at ^ 2)) return true;
      way = at;
    }
    if (ways === 0) return false;
    if (ways === 2) return avoid(store, operands, way) && avoid(store, operands, way ^ 2);
    const [start, size, next] = [operands[way]!, operands[way + 1]!, operands[way ^ 2]!];
    return (
      store.within(next, add(store.minOf(start), store.minOf(size)), Infinity) &&
      store.within(start, -Infinity, subtract(store.maxOf(next), store.minOf(size))) &&
      store.within(size, -Infinity, subtract(store.maxOf(next), store.minOf(start)))
    );
  }

  goal(operands: readonly Term[]): Term {
    const at = (...places: number[]): Term[] => places.map((place) => operands[place]!);
    if (operands.length === 4) return compound('serialized', list(at(0, 2)), list(at(1, 3)));
    const boxes = [compound('r', ...at(0, 1, 4, 5)), compound('r', ...at(2, 3, 6, 7))];
    return compound('disjoint2', list(boxes));
  }
}

/** Removes the starts at which a box would be neither before the other nor after it. */
function avoid(store: Store, operands: readonly Operand[], at: number): boolean {
  const [other, otherSize] = [operands[at ^ 2]!, operands[(at ^ 2) + 1]!];
  const blocked = interval(
    add(subtract(store.maxOf(other), store.minOf(operands[at + 1]!)), 1),
    add(add(store.minOf(other), store.minOf(otherSize)), -1),
  );
  return blocked.isEmpty || store.restrict(operands[at]!, blocked.complement());
}

export const SEPARATION = new Separation(ON_BOUNDS);

/** A task, with the time `from` and before `to` in which it runs wherever it is placed. */
interface Task {
  readonly start: Operand;
  readonly duration: Operand;
  readonly use: Operand;
  readonly from: Bound;
  readonly to: Bound;
  readonly leastUse: Bound;
}

interface Stretch {
  readonly from: Bound;
  readonly to: Bound;
  readonly load: Bound;
}

/** The stretches of time in which the resource is certain to be in use. */
function profile(tasks: Task[]): Stretch[] {
  const changes: [time: Bound, change: Bound][] = [];
  for (const { from, to, leastUse } of tasks)
    if (from < to && leastUse > 0) changes.push([from, leastUse], [to, subtract(0, leastUse)]);
  changes.sort((a, b) => ascending(a[0], b[0]));
  const stretches: Stretch[] = [];
  let load: Bound = 0;
  for (let i = 0; i + 1 < changes.length; i++) {
    const [from, change] = changes[i]!;
    const to = changes[i + 1]![0];
    load = add(load, change);
    if (from < to && load > 0) stretches.push({ from, to, load });
  }
  return stretches;
}

/** The operands are the start, duration, end and use of each task. */
export class Cumulative extends Rule {
  private readonly limit: Bound;

  constructor(limit: Bound) {
    super(ON_BOUNDS, true);
    this.limit = limit;
  }

  run(store: Store, operands: readonly Operand[]): boolean {
    const tasks: Task[] = [];
    for (let i = 0; i < operands.length; i += 4) {
      const [start, duration, end, use] = operands.slice(i, i + 4) as [
        Operand,
        Operand,
        Operand,
        Operand,
      ];
      if (!this.admits(store, duration, use)) return false;
      tasks.push({
        start,
        duration,
        use,
        from: store.maxOf(start),
        to: store.minOf(end),
        leastUse: store.minOf(use),
      });
    }
    const stretches = profile(tasks);
    if (stretches.some(({ load }) => load > this.limit)) return false;
    return tasks.every((task) => this.fit(store, task, stretches));
  }

  admits(store: Store, duration: Operand, use: Operand): boolean {
    return store.within(duration, 1, Infinity) && store.within(use, 0, this.limit);
  }

  private fit(store: Store, task: Task, stretches: Stretch[]): boolean {
    const { start, duration, use, leastUse } = task;
    if (store.isFixed(start) && store.isFixed(duration) && store.isFixed(use)) return true;
    const blocked: Interval[] = [];
    for (const { from, to, load } of stretches) {
      const room = subtract(this.limit, load);
      if (from >= task.from && to <= task.to) {
        if (!store.within(use, 0, add(room, leastUse))) return false;
      } else if (leastUse > room) {
        blocked.push([add(subtract(from, store.minOf(duration)), 1), add(to, -1)]);
        if (from >= task.from && !store.within(duration, 1, subtract(from, store.minOf(start))))
          return false;
      }
    }
    return blocked.length === 0 || store.restrict(start, fromIntervals(blocked).complement());
  }

  goal(operands: readonly Term[]): Term {
    const tasks: Term[] = [];
    for (let i = 0; i < operands.length; i += 4)
      tasks.push(compound('task', ...operands.slice(i, i + 4), new Var()));
    return compound('cumulative', list(tasks), list([compound('limit', this.limit)]));
  }
}
