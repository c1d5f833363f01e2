/** Switching the profiler, and reading what it has found. library(statistics) makes the report. */
import { det } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { threadState } from '../../engine/machine/state.ts';
import { COLLECTOR, Profile, Profiler, type Spender } from '../../interactive/profiler.ts';
import { mustBeAtom } from '../../terms/checks.ts';
import { domainError, indicator } from '../../terms/errors.ts';
import { list } from '../../terms/lists.ts';
import { compound, deref, Float, type Term } from '../../terms/types.ts';

const profileOf = threadState(() => new Profile());

function switchProfiler(m: Machine, old: Term, wanted: Term): boolean {
  if (!m.unify(old, m.sampler instanceof Profiler ? m.sampler.clock : 'false')) return false;
  const status = mustBeAtom(deref(wanted));
  const clock = status === 'true' ? 'cputime' : status;
  if (clock !== 'false' && clock !== 'cputime' && clock !== 'walltime')
    throw domainError('profiler_status', wanted);
  if (m.sampler instanceof Profiler) m.sampler.chargeWaiting(undefined);
  m.sampler = clock === 'false' ? undefined : new Profiler(m, profileOf(m), clock);
  m.interrupt();
  return true;
}

function nameOf(spender: Spender): Term {
  return spender === COLLECTOR
    ? compound(':', 'system', compound('/', '$garbage_collect', 1))
    : compound(':', spender.module.name, indicator(spender.functor));
}

/** Each row is `times(Predicate, Self, WithChildren)`. All times are in milliseconds. */
function readProfile(m: Machine, samples: Term, time: Term, rows: Term): boolean {
  const profile = profileOf(m);
  const found = [...profile.times].map(([spender, { self, total }]) =>
    compound('times', nameOf(spender), new Float(self), new Float(total)),
  );
  return (
    m.unify(samples, profile.samples) &&
    m.unify(time, new Float(profile.time)) &&
    m.unify(rows, list(found))
  );
}

export const profiling = [
  det('profiler', 2, switchProfiler),
  det('reset_profiler', 0, (m) => Boolean(Object.assign(profileOf(m), new Profile()))),
  det('$profile', 3, readProfile),
];
