/** Time, and what the instance has used. */
import type { Predicate } from '../../engine/database/predicate.ts';
import { coroutine, det } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { inheritedState } from '../../engine/machine/runtime.ts';
import { messageCounts } from '../../loader/messages.ts';
import { expected, mustBeAtom } from '../../terms/checks.ts';
import { domainError } from '../../terms/errors.ts';
import { list } from '../../terms/lists.ts';
import { Float, isNumber, Rational, type Term } from '../../terms/types.ts';
import { giveWay, waitUntil } from '../../engine/scheduler/waiting.ts';
import { liveEngines } from '../control/engines.ts';
import { threadCounts } from '../threads/starting.ts';
import { threadsOf } from '../threads/thread.ts';
import { memoryStatistic } from './memory.ts';

export function mustBeSeconds(term: Term): number {
  if (!isNumber(term)) throw expected('float', term);
  if (term instanceof Rational) return Number(term.numerator) / Number(term.denominator);
  return term instanceof Float ? term.value : Number(term);
}

/** `Date.now()` follows the system's clock but has whole milliseconds; the other clock drifts. */
export function currentTime(): number {
  const fine = performance.timeOrigin + performance.now();
  const coarse = Date.now();
  return (Math.abs(fine - coarse) < 100 ? fine : coarse) / 1000;
}

const lastReadings = inheritedState(
  () => new Map<string, number>(),
  (readings) => new Map(readings),
);

/** `[Total, SinceTheLastCall]`. */
function lap(m: Machine, key: string, value: number): Term {
  const total = Math.floor(value);
  const previous = lastReadings(m).get(key) ?? 0;
  lastReadings(m).set(key, total);
  return list([total, total - previous]);
}

function predicatesOf({ runtime }: Machine): Predicate[] {
  return [...runtime.modules.values()].flatMap((module) =>
    [...module.links.values()].flatMap(({ local }) => (local?.module === module ? [local] : [])),
  );
}

function statistic(m: Machine, key: string): Term | undefined {
  const { flags, modules, platform } = m.runtime;
  switch (key) {
    case 'cputime':
    case 'process_cputime':
      return new Float(platform.cpuTime());
    case 'runtime':
      return lap(m, key, platform.cpuTime() * 1000);
    case 'system_time':
      return lap(m, key, platform.systemTime() * 1000);
    case 'walltime':
      return lap(m, key, platform.now());
    case 'real_time':
      return lap(m, key, currentTime());
    case 'epoch':
    case 'process_epoch':
      return new Float(performance.timeOrigin / 1000);
    case 'inferences':
    case 'self_inferences':
      return m.inferences;
    case 'stack_limit':
      return flags.get(key);
    case 'modules':
      return modules.size;
    case 'predicates':
      return predicatesOf(m).length;
    case 'clauses':
      return predicatesOf(m).reduce((sum, { clauses }) => sum + clauses.size, 0);
    case 'errors':
    case 'warnings':
      return messageCounts(m)[key === 'errors' ? 'error' : 'warning'];
    case 'threads':
      return m.runtime.scheduler.threads.size + 1;
    case 'engines':
      return liveEngines(m).all().length;
    case 'engines_created':
      return liveEngines(m).created;
    case 'threads_created':
      return threadsOf(m).created;
    case 'threads_peak':
      return threadCounts(m).peak;
    default:
      return memoryStatistic(m, key);
  }
}

export const clock = [
  det('get_time', 1, (m, time) => m.unify(time, new Float(currentTime()))),
  coroutine('sleep', 1, function* (m, seconds) {
    const timeout = mustBeSeconds(seconds) * 1000;
    yield* timeout > 0 ? waitUntil(m, () => false, { timeout }) : giveWay(m);
    return true;
  }),
  det('statistics', 2, (m, key, value) => {
    const found = statistic(m, mustBeAtom(key));
    if (found === undefined) throw domainError('statistics_key', key);
    return m.unify(value, found);
  }),
];
