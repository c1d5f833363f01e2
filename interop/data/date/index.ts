/** The parsers of library(date). Each gives a date/9 term whose fields may be out of range. */
import {
  atomicText,
  compound,
  det,
  expected,
  Float,
  type Builtin,
  type Term,
} from '../../../lib/foreign.ts';

const MONTH = '(?<month>0[1-9]|1[0-2])';
const DAY = String.raw`(?<day>0[1-9]|[12]\d|3[01])`;
const HOUR = String.raw`(?<hour>[01]\d|2[0-3])`;
const MINUTE = String.raw`(?<minute>[0-5]\d)`;
const SECOND = String.raw`(?<second>(?:[0-5]\d|60)(?:[.,]\d+)?)`;
const OFFSET = String.raw`(?<sign>[+-])(?<hoursEast>\d\d)(?::?(?<minutesEast>\d\d))?`;
const YEAR = String.raw`(?<year>-?\d{4})`;
const TIME = `(?:[T ]${HOUR}(?::?${MINUTE}(?::?${SECOND})?)?(?:Z|${OFFSET})?)?`;
const MONTH_NAMES = 'Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec';

const NOTATIONS: [format: string, pattern: RegExp][] = [
  ['iso_8601', `${YEAR}-${MONTH}(?:-${DAY}${TIME})?`],
  ['iso_8601', `${YEAR}${MONTH}${DAY}${TIME}`],
  ['iso_8601', String.raw`${YEAR}-?W(?<week>0[1-9]|[1-4]\d|5[0-3])(?:-?(?<day>[1-7]))?${TIME}`],
  ['iso_8601', String.raw`${YEAR}-?(?<day>(?!000)[0-2]\d\d|3[0-5]\d|36[0-6])${TIME}`],
  [
    'rfc_1123',
    `(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun), +${DAY} +(?<monthName>${MONTH_NAMES}) +${YEAR} +` +
      `${HOUR}:${MINUTE}:${SECOND}(?: +(?:GMT|UTC|Z|${OFFSET}))?`,
  ],
].map(([format, source]) => [format!, new RegExp(`^${source}$`)]);

/** The day of January on which an ISO week starts. The first week is the one with the 4th in it. */
function mondayOfWeek(year: number, week: number): number {
  const fourth = new Date(0);
  fourth.setUTCFullYear(year, 0, 4);
  return 4 - ((fourth.getUTCDay() + 6) % 7) + 7 * (week - 1);
}

function dateOf(fields: Record<string, string | undefined>): Term {
  const number = (name: string, absent = 0): number => Number(fields[name] ?? absent) + 0;
  const { monthName, week, second = '0', sign } = fields;
  const year = number('year');
  const month =
    monthName === undefined ? number('month', 1) : MONTH_NAMES.split('|').indexOf(monthName) + 1;
  const day = number('day', 1) + (week === undefined ? 0 : mondayOfWeek(year, Number(week)) - 1);
  const distance = number('hoursEast') * 3600 + number('minutesEast') * 60;
  const time = [number('hour'), number('minute'), new Float(Number(second.replace(',', '.')))];
  const offset = sign === '+' ? 0 - distance : distance;
  return compound('date', year, month, day, ...time, offset, '-', '-');
}

export const predicates: Builtin[] = [
  det('parse_date', 3, (m, source, format, date) => {
    const text = atomicText(source);
    if (text === undefined) throw expected('atom', source);
    for (const [name, pattern] of NOTATIONS) {
      const fields = pattern.exec(text)?.groups;
      if (fields !== undefined) return m.unify(format, name) && m.unify(date, dateOf(fields));
    }
    return false;
  }),
];
