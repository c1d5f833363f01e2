/** The local time zone. Offsets are in seconds west of Greenwich. */
import { clockAt, dayNumber, SECONDS_PER_DAY, secondsOf } from './calendar.ts';

/** A little inside the range of `Date`. */
const LAST_STAMP = 8e12;
/** Each knows the abbreviations of its own part of the world. */
const ENGLISH_LOCALES = ['en-US', 'en-GB', 'en-AU', 'en-IN', 'en-ZA', 'en-CA', 'en-SG', 'en-HK'];

function dateAt(stamp: number): Date {
  return new Date(Math.max(-LAST_STAMP, Math.min(LAST_STAMP, Math.floor(stamp))) * 1000);
}

export function localOffset(stamp: number): number {
  const date = dateAt(stamp);
  // `getTimezoneOffset` drops the seconds that offsets had before the zones were standardised.
  const shown = secondsOf({
    year: date.getFullYear(),
    month: date.getMonth() + 1,
    day: date.getDate(),
    hour: date.getHours(),
    minute: date.getMinutes(),
    second: date.getSeconds(),
  });
  return date.getTime() / 1000 - shown;
}

/** The stamp at which the local clock shows `seconds`. A skipped or repeated hour is winter time. */
export function localStamp(seconds: number): number {
  const before = localOffset(seconds - SECONDS_PER_DAY);
  const after = localOffset(seconds + SECONDS_PER_DAY);
  return seconds + (localOffset(seconds + after) === after ? after : before);
}

export function isSummerTime(stamp: number): boolean {
  const { year } = clockAt(stamp, 0);
  const offsetIn = (month: number): number =>
    localOffset(dayNumber(year, month, 1) * SECONDS_PER_DAY);
  return localOffset(stamp) < Math.max(offsetIn(1), offsetIn(7));
}

/** `+hhmm`, east being positive. */
export function offsetText(offset: number, separator = ''): string {
  const minutes = Math.floor(Math.abs(offset) / 60);
  const two = (value: number): string => String(value).padStart(2, '0');
  return `${offset > 0 ? '-' : '+'}${two(Math.floor(minutes / 60))}${separator}${two(minutes % 60)}`;
}

/** By the offset and long name that `Date` prints, since `Intl` is slow to ask. */
const abbreviations = new Map<string, string>();

export function localZoneName(stamp: number): string {
  const date = dateAt(stamp);
  const key = date.toTimeString().slice('00:00:00 '.length);
  let name = abbreviations.get(key);
  if (name === undefined) {
    name = key.endsWith('(Coordinated Universal Time)') ? 'UTC' : abbreviationAt(date);
    abbreviations.set(key, name);
  }
  return name;
}

function abbreviationAt(date: Date): string {
  for (const locale of ENGLISH_LOCALES) {
    const parts = new Intl.DateTimeFormat(locale, { timeZoneName: 'short' }).formatToParts(date);
    const name = parts.find(({ type }) => type === 'timeZoneName')?.value ?? '';
    if (/^[A-Za-z]+$/.test(name)) return name;
  }
  return offsetText(localOffset(date.getTime() / 1000)).replace(/00$/, '');
}

/** The offset of this year's winter time. */
export function standardOffset(): number {
  const now = Date.now() / 1000;
  return Math.max(...[0, 91, 182, 273].map((days) => localOffset(now - days * SECONDS_PER_DAY)));
}
