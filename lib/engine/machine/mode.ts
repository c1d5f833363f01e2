import {
  CHECKS_OCCURRENCE,
  EVALUATES_TABLES,
  GUARDS_CHANGES,
  HAS_FLOAT_MODES,
  HAS_OWN_TABLES,
  HEAP_TOP,
  HIGHEST,
  IN_TRANSACTION,
  LIMITS_DEPTH,
  MODE,
  MONITORED,
  SAMPLED,
  SNAPSHOT,
  TRAIL_FLOOR,
  WANTS_HOST,
} from '../../kernel/memory/registers.ts';
import type { Machine } from './machine.ts';
import { checksOccurrence } from './occurs-check.ts';

/** Tells the kernel what it must leave to the host. */
export function applyMode(m: Machine): void {
  const { runtime, core } = m;
  const before = m.register(MODE);
  let mode = before & (WANTS_HOST | LIMITS_DEPTH);
  if (m.monitor !== undefined) mode |= MONITORED;
  if (m.sampler !== undefined) mode |= SAMPLED;
  if (m.evaluation !== undefined) mode |= EVALUATES_TABLES;
  if (m.transaction !== undefined) {
    mode |= IN_TRANSACTION;
    core.setDouble(SNAPSHOT, m.transaction.snapshot.generation);
  }
  if (m.transaction !== undefined || m.scope.kind === 'thread') mode |= HAS_OWN_TABLES;
  if (runtime.guardsChanges || m.transaction !== undefined) mode |= GUARDS_CHANGES;
  if (runtime.hasFloatModes || runtime.hasExactModes || runtime.hasDecimals)
    mode |= HAS_FLOAT_MODES;
  if (runtime.checksOccurrence && checksOccurrence(m)) mode |= CHECKS_OCCURRENCE;
  if (runtime.records.localScope !== m.scope && runtime.records.localScope !== undefined)
    runtime.records.withdrawLocals();
  if (mode === before) return;
  core.setWord(MODE, mode);
  if (((mode ^ before) & MONITORED) !== 0) m.refuel(0);
  if (((mode ^ before) & CHECKS_OCCURRENCE) === 0) return;
  core.setWord(TRAIL_FLOOR, (mode & CHECKS_OCCURRENCE) === 0 ? core.word(HEAP_TOP) : HIGHEST);
  core.kernel.raiseTrailFloor(0);
}
