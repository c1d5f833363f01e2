/** What library(increval) and library(tables) ask of tables. */
import { control, det, eachOf, nondet } from '../../engine/machine/builtin.ts';
import { goalArgs, goalFunctor } from '../../engine/database/clause.ts';
import { frame, type Continuation, type Step } from '../../engine/machine/frames.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { evaluationOf } from '../../engine/tabling/evaluation.ts';
import { instanceOf, qualifiedGoal } from '../../engine/tabling/goals.ts';
import { completeTables } from '../../engine/tabling/spaces.ts';
import { Callers } from '../../engine/tabling/watched-calls.ts';
import { returnTerm, trieOf } from '../terms/tries.ts';
import { mustBeTable } from './tabling.ts';

/** Monotonic tables that are not lazy must seem to follow each addition at once. */
function propagate(m: Machine, k: Continuation): Step {
  const grown = completeTables(m).filter(
    ({ tabling, dependencies }) =>
      tabling.upkeep === 'monotonic' &&
      dependencies!.status !== 'valid' &&
      dependencies!.restsOnlyOnGrowth(),
  );
  const step = (i: number): Step =>
    i === grown.length
      ? k
      : evaluationOf(m).refresh(
          grown[i]!,
          frame(k, () => step(i + 1)),
        );
  return step(0);
}

export const tableState = [
  det('$tbl_local_variant_table', 1, (m, trie) =>
    m.unify(
      trie,
      trieOf(
        completeTables(m).map((table) => [
          qualifiedGoal(table.tabling.predicate, table.goal.instantiate()),
          table,
        ]),
      ),
    ),
  ),
  det('$tbl_table_status', 4, (m, handle, status, goal, skeleton) => {
    const table = mustBeTable(handle);
    const [args, outputs] = instanceOf(table);
    return (
      m.unify(status, table.dependencies?.isValid() === false ? 'invalid' : 'complete') &&
      m.unify(goal, qualifiedGoal(table.tabling.predicate, args)) &&
      m.unify(skeleton, returnTerm(outputs))
    );
  }),
  control('$tbl_propagate', 0, propagate),
  nondet('$tbl_source', 2, (m, table, source) => {
    const { sources = [], memberships = [] } = mustBeTable(table).dependencies ?? {};
    const tables = sources.map((_, i) => mustBeTable(table).dependencies!.sourceAt(i)!.table);
    const calls = memberships.filter((each) => each instanceof Callers);
    const goals = calls.map(({ predicate, goal }) => qualifiedGoal(predicate, goal.instantiate()));
    return eachOf([...tables, ...goals], (each) => m.unify(source, each));
  }),
  det('$tbl_is_incremental', 1, (_, table) => mustBeTable(table).dependencies !== undefined),
  det('$tbl_invalidate', 1, (_, table) => {
    mustBeTable(table).dependencies?.mark('dirty');
    return true;
  }),
  nondet(
    '$tbl_caller',
    2,
    (m, qualified, table) => {
      const [module, goal] = m.context.strip(qualified);
      const callers = module.lookup(goalFunctor(goal))?.watchedCalls?.dependantsOf(goalArgs(goal));
      return eachOf([...new Set(callers)], (each) => m.unify(table, each.table));
    },
    { meta: [':', '-'] },
  ),
];
