/** Time stamps, dates and their text. */
import { det, leaf, type Builtin } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { expected, mustBeAtom, mustBeSmallInteger } from '../../terms/checks.ts';
import { domainError, representationError } from '../../terms/errors.ts';
import { mustBeText } from '../../terms/text.ts';
import {
  arg,
  compound,
  Float,
  hasFunctor,
  integer,
  isNumber,
  Var,
  type Compound,
  type Term,
} from '../../terms/types.ts';
import { mustBeSeconds } from '../io/clock.ts';
import { openSink } from '../io/sinks.ts';
import {
  clockAt,
  DAYS_PER_CYCLE,
  SECONDS_PER_DAY,
  secondsOf,
  YEARS_PER_CYCLE,
  type Clock,
} from './calendar.ts';
import { formatTime, type Moment } from './format.ts';
import { isSummerTime, localOffset, localStamp, localZoneName } from './zone.ts';

const NANOSECONDS = 1e9;

function mustBeStamp(term: Term): number {
  const stamp = mustBeSeconds(term);
  if (Math.abs(stamp) <= Number.MAX_SAFE_INTEGER) return stamp;
  throw representationError('time');
}

function dateTerm(stamp: number, offset: number, zone: string, summerTime: string): Term {
  const { year, month, day, hour, minute, second } = clockAt(stamp, offset);
  const nanoseconds = Math.floor((stamp - Math.floor(stamp)) * NANOSECONDS);
  const seconds = new Float(Math.floor(second) + nanoseconds / NANOSECONDS);
  return compound('date', year, month, day, hour, minute, seconds, offset, zone, summerTime);
}

function dateInZone(stamp: number, zone: Term): Term {
  if (zone === 'UTC') return dateTerm(stamp, 0, zone, '-');
  if (zone === 'local')
    return dateTerm(stamp, localOffset(stamp), localZoneName(stamp), String(isSummerTime(stamp)));
  if (typeof zone === 'string') throw domainError('timezone', zone);
  return dateTerm(stamp, mustBeSmallInteger(zone), '-', '-');
}

/** A stamp too large for exact arithmetic is brought near by whole cycles of the calendar. */
function dateOfStamp(given: Term, zone: Term): Term {
  const stamp = mustBeSeconds(given);
  if (!Number.isFinite(stamp) || Math.abs(stamp) <= Number.MAX_SAFE_INTEGER)
    return dateInZone(mustBeStamp(given), zone);
  const cycle = BigInt(DAYS_PER_CYCLE * SECONDS_PER_DAY);
  const [year, ...rest] = (dateInZone(Number(BigInt(stamp) % cycle), zone) as Compound).args;
  const years = (BigInt(stamp) / cycle) * BigInt(YEARS_PER_CYCLE);
  return compound('date', integer(BigInt(year as number) + years), ...rest);
}

/** The moment that a date/3 or date/9 term names. An unbound offset is bound to the local one. */
function momentOfDate(m: Machine, date: Term): Moment {
  if (!hasFunctor(date, 'date', 9) && !hasFunctor(date, 'date', 3)) throw expected('time', date);
  const hasTime = date.arity === 9;
  const field = (index: number): number => mustBeSmallInteger(arg(date, index));
  const clock: Clock = {
    year: field(0),
    month: field(1),
    day: field(2),
    hour: hasTime ? field(3) : 0,
    minute: hasTime ? field(4) : 0,
    second: hasTime ? mustBeStamp(arg(date, 5)) : 0,
  };
  const name = hasTime ? arg(date, 7) : '-';
  const zone = name instanceof Var || name === '-' ? undefined : mustBeAtom(name);
  if (hasTime && !(arg(date, 6) instanceof Var))
    return { clock, stamp: secondsOf(clock) + field(6), offset: field(6), zone };

  const stamp = localStamp(secondsOf(clock));
  const offset = localOffset(stamp);
  if (hasTime) {
    m.unify(arg(date, 6), offset);
    if (arg(date, 7) instanceof Var) m.unify(name, localZoneName(stamp));
    if (arg(date, 8) instanceof Var) m.unify(arg(date, 8), String(isSummerTime(stamp)));
  }
  return { clock: clockAt(stamp, offset), stamp, offset, zone };
}

function momentOf(m: Machine, time: Term): Moment {
  if (!isNumber(time)) return momentOfDate(m, time);
  const stamp = mustBeStamp(time);
  const offset = localOffset(stamp);
  return { clock: clockAt(stamp, offset), stamp, offset, zone: undefined };
}

function writeTime(m: Machine, target: Term, template: Term, time: Term): boolean {
  const text = formatTime(mustBeText(template), momentOf(m, time));
  const sink = openSink(m, target);
  try {
    sink.stream.write(text);
    return sink.finish();
  } finally {
    sink.release();
  }
}

export const dates: readonly Builtin[] = [
  leaf('stamp_date_time', 3, (m, stamp, date, zone) => m.unify(date, dateOfStamp(stamp, zone))),
  leaf('date_time_stamp', 2, (m, date, stamp) =>
    m.unify(stamp, new Float(momentOfDate(m, date).stamp)),
  ),
  det('format_time', 3, writeTime),
  det('format_time', 4, (m, target, template, time, locale) => {
    if (mustBeAtom(locale) !== 'posix' && locale !== 'current') throw domainError('locale', locale);
    return writeTime(m, target, template, time);
  }),
];
