/** The conversions of format_time/3, in the POSIX locale. */
import { existenceError } from '../../terms/errors.ts';
import { dayNumber, dayOf, modulo, weekdayOf, type Clock } from './calendar.ts';
import { localZoneName, offsetText } from './zone.ts';

export interface Moment {
  readonly clock: Clock;
  readonly stamp: number;
  readonly offset: number;
  /** Undefined for the local zone's name. */
  readonly zone: string | undefined;
}

const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday';
const MONTHS =
  'January February March April May June July August September October November December';
const CONVERSION = /%(\d*)(:z|.?)/gsu;
/** The digits of a fraction that a float can tell apart. */
const SIGNIFICANT_DIGITS = 15;

const SHORTHANDS: Record<string, string> = {
  c: '%a %b %e %T %Y',
  '+': '%c',
  D: '%m/%d/%y',
  F: '%Y-%m-%d',
  h: '%b',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  T: '%H:%M:%S',
  x: '%D',
  X: '%T',
};

const padded = (value: number, width = 2, fill = '0'): string =>
  String(value).padStart(width, fill);

export function formatTime(template: string, moment: Moment): string {
  return template.replace(CONVERSION, (_, digits: string, name: string) => {
    if (name === 'f') return fraction(moment.clock.second, digits === '' ? 6 : Number(digits));
    const shorthand = SHORTHANDS[name];
    if (shorthand !== undefined) return formatTime(shorthand, moment);
    const text = clockField(name, moment) ?? calendarField(name, moment.clock);
    if (text === undefined) throw existenceError('format', `%${name}`);
    return text;
  });
}

/** Rounded, but never up to the next second, which the other fields do not show. */
function fraction(second: number, digits: number): string {
  if (digits === 0) return '';
  const known = Math.min(digits, SIGNIFICANT_DIGITS);
  const scale = 10 ** known;
  const value = Math.min(Math.round(modulo(second, 1) * scale), scale - 1);
  return padded(value, known).padEnd(digits, '0');
}

function clockField(name: string, { clock, stamp, offset, zone }: Moment): string | undefined {
  const { hour } = clock;
  switch (name) {
    case 'H':
      return padded(hour);
    case 'k':
      return padded(hour, 2, ' ');
    case 'I':
      return padded(hour % 12 || 12);
    case 'l':
      return padded(hour % 12 || 12, 2, ' ');
    case 'p':
      return hour < 12 ? 'AM' : 'PM';
    case 'P':
      return hour < 12 ? 'am' : 'pm';
    case 'M':
      return padded(clock.minute);
    case 'S':
      return padded(Math.floor(clock.second));
    case 's':
      return String(modulo(stamp, 2) === 0.5 ? stamp - 0.5 : Math.round(stamp));
    case 'z':
      return offsetText(offset);
    case ':z':
      return offsetText(offset, ':');
    case 'Z':
      return zone ?? localZoneName(stamp);
    case 'n':
      return '\n';
    case 't':
      return '\t';
    case '%':
      return '%';
    default:
      return undefined;
  }
}

function calendarField(name: string, { year, month, day }: Clock): string | undefined {
  switch (name) {
    case 'Y':
      return String(year);
    case 'y':
      return padded(modulo(year, 100));
    case 'C':
      return padded(Math.floor(year / 100));
    case 'm':
      return padded(month);
    case 'd':
      return padded(day);
    case 'e':
      return padded(day, 2, ' ');
    default:
      return derivedField(name, dayNumber(year, month, day));
  }
}

function derivedField(name: string, days: number): string | undefined {
  const { year, month } = dayOf(days);
  const weekday = weekdayOf(days);
  const sinceMonday = modulo(weekday - 1, 7);
  const sinceNewYear = days - dayNumber(year, 1, 1);
  // An ISO week belongs to the year of its Thursday.
  const thursday = days - sinceMonday + 3;
  switch (name) {
    case 'A':
    case 'a':
      return WEEKDAYS.split(' ')[weekday]!.slice(0, name === 'a' ? 3 : undefined);
    case 'B':
    case 'b':
      return MONTHS.split(' ')[month - 1]!.slice(0, name === 'b' ? 3 : undefined);
    case 'j':
      return padded(sinceNewYear + 1, 3);
    case 'u':
      return String(sinceMonday + 1);
    case 'w':
      return String(weekday);
    case 'U':
      return padded(Math.floor((sinceNewYear - weekday + 7) / 7));
    case 'W':
      return padded(Math.floor((sinceNewYear - sinceMonday + 7) / 7));
    case 'G':
      return String(dayOf(thursday).year);
    case 'g':
      return padded(modulo(dayOf(thursday).year, 100));
    case 'V':
      return padded(Math.floor((thursday - dayNumber(dayOf(thursday).year, 1, 1)) / 7) + 1);
    default:
      return undefined;
  }
}
