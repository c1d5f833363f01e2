/** Time, and what the instance has used. */
import { coroutine, det } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { inheritedState, instanceState } from '../../engine/machine/runtime.ts';
import { messageCounts } from '../../loader/messages.ts';
import { expected, mustBeAtom } from '../../terms/checks.ts';
import { domainError } from '../../terms/errors.ts';
import { list } from '../../terms/lists.ts';
import { Float, isNumber, Rational, type Term } from '../../terms/types.ts';
import { giveWay, waitUntil } from '../../engine/scheduler/waiting.ts';
import { liveEngines } from '../control/engines.ts';
import { threadCounts } from '../threads/starting.ts';
import { threadsOf } from '../threads/thread.ts';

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

function memoryStatistic(m: Machine, key: string): Term | undefined {
  const { used, limit } = m.runtime.platform.heap() ?? { used: 0, limit: 0 };
  switch (key) {
    case 'heapused':
    case 'globalused':
    case 'global':
    case 'stack':
      return used;
    case 'memory':
    case 'core':
    case 'program':
    case 'global_stack':
      return list([used, limit - used]);
    case 'stacks':
      return list([used, 0]);
    case 'local_stack':
      return list([0, 0]);
    case 'agc':
      return collector(m).requests;
    case 'stack_shifts':
      return list([0, 0, 0]);
    case 'garbage_collection':
      return list([0, 0, 0, limit - used]);
    default:
      return UNCOUNTED.includes(key) ? 0 : undefined;
  }
}

/** These count parts that SWI-Prolog manages itself, and that JavaScript's heap has no like of. */
const UNCOUNTED = `agc_gained agc_time atom_space atoms c_stack cgc cgc_gained cgc_time codes
  collected collections functors global_shifts local local_shifts localused table_space_used
  thread_cputime trail trail_shifts trailused`.split(/\s+/);

function predicateCount({ runtime }: Machine): number {
  let count = 0;
  for (const module of runtime.modules.values())
    for (const { local } of module.links.values()) if (local?.module === module) count++;
  return count;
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
      return m.inferences;
    case 'stack_limit':
      return flags.get(key);
    case 'modules':
      return modules.size;
    case 'predicates':
      return predicateCount(m);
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

/** A full collection takes so long that programs which ask for one in a loop get only some. */
const collector = instanceState(() => ({ notBefore: 0, requests: 0 }));
const COLLECTION_SHARE = 0.1;

function collectGarbage(m: Machine): boolean {
  const { platform } = m.runtime;
  const start = platform.now();
  collector(m).requests++;
  if (start < collector(m).notBefore) return true;
  platform.collectGarbage();
  collector(m).notBefore = start + (platform.now() - start) / COLLECTION_SHARE;
  return true;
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
  det('garbage_collect', 0, collectGarbage),
  det('garbage_collect_atoms', 0, collectGarbage),
  det('garbage_collect_clauses', 0, collectGarbage),
  det('trim_stacks', 0, collectGarbage),
  det('trim_heap', 0, collectGarbage),
];
