/** The proleptic Gregorian calendar, over more years than `Date` holds. */

export const SECONDS_PER_DAY = 86_400;
const MILLISECONDS_PER_DAY = 1000 * SECONDS_PER_DAY;
/** The calendar repeats after this long, so any date can be moved to where `Date` works. */
export const YEARS_PER_CYCLE = 400;
export const DAYS_PER_CYCLE = 146_097;
const THURSDAY = 4;

export interface Day {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export interface Clock extends Day {
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
}

export function modulo(value: number, base: number): number {
  return value - Math.floor(value / base) * base;
}

/** Days since 1970-01-01. Month and day may lie outside their ranges. */
export function dayNumber(year: number, month: number, day: number): number {
  const sinceEpoch = year - 1970 + Math.floor((month - 1) / 12);
  const first = Date.UTC(1970 + modulo(sinceEpoch, YEARS_PER_CYCLE), modulo(month - 1, 12));
  const cycles = Math.floor(sinceEpoch / YEARS_PER_CYCLE);
  return cycles * DAYS_PER_CYCLE + first / MILLISECONDS_PER_DAY + day - 1;
}

/** From 0 for Sunday. */
export function weekdayOf(days: number): number {
  return modulo(days + THURSDAY, 7);
}

export function dayOf(days: number): Day {
  const date = new Date(modulo(days, DAYS_PER_CYCLE) * MILLISECONDS_PER_DAY);
  return {
    year: date.getUTCFullYear() + Math.floor(days / DAYS_PER_CYCLE) * YEARS_PER_CYCLE,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
  };
}

/** What a clock `offset` seconds west of Greenwich shows at `stamp`. */
export function clockAt(stamp: number, offset: number): Clock {
  const whole = Math.floor(stamp);
  const { year, month, day } = dayOf(Math.floor((whole - offset) / SECONDS_PER_DAY));
  const time = modulo(whole - offset, SECONDS_PER_DAY);
  return {
    year,
    month,
    day,
    hour: Math.floor(time / 3600),
    minute: Math.floor(time / 60) % 60,
    second: (time % 60) + (stamp - whole),
  };
}

/** The stamp at which a clock in Greenwich shows this. */
export function secondsOf({ year, month, day, hour, minute, second }: Clock): number {
  return dayNumber(year, month, day) * SECONDS_PER_DAY + hour * 3600 + minute * 60 + second;
}
