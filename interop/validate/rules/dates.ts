/** Days of the calendar, as text. */
import {
  atomicText,
  det,
  domainError,
  mustBeText,
  type Builtin,
  type Term,
} from '../../../lib/foreign.ts';

const MILLISECONDS_A_DAY = 86_400_000;
const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const PARTS: Record<string, string> = {
  YYYY: '(?<year>\\d{4})',
  MMM: `(?<month>${MONTHS.join('|')})`,
  MM: '(?<month>\\d\\d)',
  M: '(?<month>\\d\\d?)',
  DD: '(?<day>\\d\\d)',
  D: '(?<day>\\d\\d?)',
};

function formOf(pattern: string): RegExp {
  const fields = pattern.match(/Y+|M+|D+/g) ?? [];
  const letters = fields.filter((field) => field in PARTS).map((field) => field[0]);
  const isWhole = fields.length === 3 && new Set(letters).size === 3;
  if (!isWhole) throw domainError('date_pattern', pattern, 'it needs YYYY, MM and DD, once each');
  const source = pattern.replace(
    /Y+|M+|D+|[$()*+.?[\\\]^{|}]/g,
    (part) => PARTS[part] ?? `\\${part}`,
  );
  return new RegExp(`^${source}$`, 'i');
}

const ISO = formOf('YYYY-MM-DD');
let latest = { pattern: 'YYYY-MM-DD', form: ISO };

function dateIn(value: Term, form: RegExp): Date | undefined {
  const parts = form.exec(atomicText(value) ?? '')?.groups;
  if (parts === undefined) return undefined;
  const [year, day] = [Number(parts.year), Number(parts.day)];
  const month = Number(parts.month) - 1 || Math.max(0, MONTHS.indexOf(parts.month!.toLowerCase()));
  const date = new Date(0);
  date.setUTCFullYear(year, month, day);
  return date.getUTCMonth() === month && date.getUTCDate() === day ? date : undefined;
}

export const datePredicates: Builtin[] = [
  // iso_day(+Value, -Day) counts from 1970.
  det('iso_day', 2, (m, value, day) => {
    const date = dateIn(value, ISO);
    return date !== undefined && m.unify(day, date.getTime() / MILLISECONDS_A_DAY);
  }),
  det('parse_date', 3, (m, value, given, result) => {
    const pattern = mustBeText(given);
    if (latest.pattern !== pattern) latest = { pattern, form: formOf(pattern) };
    const date = dateIn(value, latest.form);
    return date !== undefined && m.unify(result, date.toISOString().slice(0, 10));
  }),
];
