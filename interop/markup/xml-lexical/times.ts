/** Dates and times as XML Schema writes them. */
import {
  arg,
  compound,
  Compound,
  domainError,
  expected,
  Float,
  instantiationError,
  mustBeSmallInteger,
  syntaxError,
  type Term,
} from '../../../lib/foreign.ts';

export const XSD = 'http://www.w3.org/2001/XMLSchema#';

type Field = 'year' | 'month' | 'day' | 'hour' | 'minute' | 'second';

interface TimeType {
  readonly name: string;
  /** The name of its term. Undefined where that is a bare integer. */
  readonly functor: string | undefined;
  readonly fields: readonly Field[];
  readonly pattern: RegExp;
}

const YEAR = String.raw`(-?\d{4,})`;
const PAIR = String.raw`(\d\d)`;
const DATE = `${YEAR}-${PAIR}-${PAIR}`;
const TIME = String.raw`${PAIR}:${PAIR}:(\d\d(?:\.\d+)?)`;

function timeType(
  name: string,
  functor: string | undefined,
  fields: string,
  body: string,
): TimeType {
  const pattern = new RegExp(String.raw`^${body}(Z|[+-]\d\d:\d\d)?$`);
  return { name, functor, fields: fields.split(' ') as Field[], pattern };
}

const TYPES = [
  timeType('date', 'date', 'year month day', DATE),
  timeType('dateTime', 'date_time', 'year month day hour minute second', `${DATE}T${TIME}`),
  timeType('time', 'time', 'hour minute second', TIME),
  timeType('gYearMonth', 'year_month', 'year month', `${YEAR}-${PAIR}`),
  timeType('gMonthDay', 'month_day', 'month day', `(?:--)?${PAIR}-${PAIR}`),
  timeType('gYear', undefined, 'year', YEAR),
  timeType('gMonth', undefined, 'month', `(?:--)?${PAIR}`),
  timeType('gDay', undefined, 'day', `(?:---)?${PAIR}`),
];

function lastDay(year: number | undefined, month: number | undefined): number {
  if (month !== 2) return month === undefined || ![4, 6, 9, 11].includes(month) ? 31 : 30;
  return year === undefined || (year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0)) ? 29 : 28;
}

function checkRanges(type: TimeType, terms: readonly Term[]): number[] {
  const values = type.fields.map((field, i) => {
    const term = terms[i]!;
    return field === 'second' && term instanceof Float ? term.value : mustBeSmallInteger(term);
  });
  const of = (field: Field): number | undefined => values[type.fields.indexOf(field)];
  const ranges: Record<Field, [least: number, beyond: number]> = {
    year: [-Infinity, Infinity],
    month: [1, 13],
    day: [1, lastDay(of('year'), of('month')) + 1],
    hour: [0, of('minute') === 0 && of('second') === 0 ? 25 : 24],
    minute: [0, 60],
    second: [0, 60],
  };
  for (const [i, field] of type.fields.entries()) {
    const [least, beyond] = ranges[field];
    if (!(values[i]! >= least && values[i]! < beyond)) throw domainError(field, terms[i]!);
  }
  return values;
}

function checkZone(hours: number, minutes: number): void {
  if (hours * 60 + Math.min(minutes, 1) > 14 * 60) throw domainError('tz_hour', hours);
  if (minutes > 59) throw domainError('tz_minute', minutes);
}

/** Seconds east of Greenwich. */
function zoneOffset(zone: string): number {
  if (zone === 'Z') return 0;
  const [hours, minutes] = [Number(zone.slice(1, 3)), Number(zone.slice(4))];
  checkZone(hours, minutes);
  return (zone.startsWith('-') ? -60 : 60) * (hours * 60 + minutes) + 0;
}

function zoneText(offset: number): string {
  const [hours, minutes] = [
    Math.floor(Math.abs(offset) / 3600),
    Math.floor(Math.abs(offset) / 60) % 60,
  ];
  checkZone(hours, minutes);
  return offset === 0 ? 'Z' : `${offset < 0 ? '-' : '+'}${padded(hours, 2)}:${padded(minutes, 2)}`;
}

function padded(value: number, width: number): string {
  return (value < 0 ? '-' : '') + String(Math.abs(value)).padStart(width, '0');
}

/** The value of a text and its type's IRI. Only a `date_time` term has room for the zone. */
export function parseXsdTime(text: string, iri: string | undefined): [value: Term, iri: string] {
  const matching = TYPES.filter(({ pattern }) => pattern.test(text));
  if (matching.length === 0) throw syntaxError('xsd_time');
  if (iri === undefined && matching.length > 1) throw instantiationError();
  const type = iri === undefined ? matching[0] : matching.find(({ name }) => XSD + name === iri);
  if (type === undefined) throw domainError(compound('xsd_time', iri!), text);
  const [, ...groups] = type.pattern.exec(text)!;
  const zone = groups.pop();
  const terms: Term[] = groups.map((digits) =>
    digits.includes('.') ? new Float(Number(digits)) : Number(digits) + 0,
  );
  checkRanges(type, terms);
  const offset = zone === undefined ? undefined : zoneOffset(zone);
  // Without its zone, a time of day would be another time.
  if (offset && type.name === 'time') throw syntaxError('xsd_time');
  if (offset !== undefined && type.name === 'dateTime') terms.push(offset);
  return [
    type.functor === undefined ? terms[0]! : compound(type.functor, ...terms),
    XSD + type.name,
  ];
}

const SEPARATORS: Record<Field, string> = {
  year: '',
  month: '-',
  day: '-',
  hour: 'T',
  minute: ':',
  second: ':',
};

function typeOfValue(value: Term, iri: string | undefined): TimeType {
  const fits = ({ functor, fields }: TimeType): boolean =>
    value instanceof Compound
      ? value.functor.name === functor &&
        (value.arity === fields.length || (functor === 'date_time' && value.arity === 7))
      : functor === undefined && typeof value === 'number';
  const fitting = TYPES.filter(fits);
  if (fitting.length === 0) throw domainError('xsd_time', value);
  if (iri === undefined && fitting.length > 1) throw instantiationError();
  const type = iri === undefined ? fitting[0] : fitting.find(({ name }) => XSD + name === iri);
  if (type === undefined) throw domainError(compound('xsd_time', XSD + fitting[0]!.name), value);
  return type;
}

/** The text of a value and its type's IRI. */
export function xsdTimeText(value: Term, iri: string | undefined): [text: string, iri: string] {
  const type = typeOfValue(value, iri);
  const terms = value instanceof Compound ? value.args.map((_, i) => arg(value, i)) : [value];
  const parts = checkRanges(type, terms).map((number, i) => {
    const field = type.fields[i]!;
    const digits =
      terms[i] instanceof Float
        ? Math.min(number, 59.999999)
            .toFixed(6)
            .padStart(9, '0')
            .replace(/0{1,5}$/, '')
        : padded(number, field === 'year' ? 4 : 2);
    return i === 0 ? digits : SEPARATORS[field] + digits;
  });
  const zone = terms[6];
  if (zone !== undefined && typeof zone !== 'number') throw expected('integer', zone);
  return [parts.join('') + (zone === undefined ? '' : zoneText(zone)), XSD + type.name];
}
