/** For built-ins that find their answers with a task, then give them one by one. */
import { control, eachOf, offer, type Builtin, type Traits } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { runTask, type Task } from '../../engine/machine/task.ts';
import type { Term } from '../../terms/types.ts';

/** Each row has a value for the leading arguments. */
export type Rows = readonly (readonly Term[])[];

/** The rows that fit are chosen first, so that the last answer leaves no choice point. */
export function eachRow(m: Machine, args: readonly Term[], rows: Rows): ReturnType<typeof eachOf> {
  const fits = (row: readonly Term[]): boolean => row.every((value, i) => m.unify(args[i]!, value));
  return eachOf(rows.length > 1 ? rows.filter((row) => m.probe(() => fits(row))) : rows, fits);
}

export function relation(
  name: string,
  arity: number,
  find: (m: Machine, ...args: Term[]) => Task<Rows> | Rows,
  traits?: Traits,
): Builtin {
  return control(
    name,
    arity,
    (m, k, ...args) => {
      const answer = (rows: Rows) => offer(m, eachRow(m, args, rows), k);
      const found = find(m, ...args);
      return 'next' in found ? runTask(m, found, k, answer) : answer(found);
    },
    traits,
  );
}
