/** The values of literals, after XML Schema 1.1, part 2. */
import { LANG_STRING, NAME_PART, NAME_START, RDF, XSD } from '../../rdf/index.ts';

/** `number` is the nearest double, and `text` has the exact value. */
export interface Decimal {
  readonly kind: 'decimal';
  readonly number: number;
  readonly text: string;
}

/** A point in time. Points of different datatypes have no order. */
export interface Moment {
  readonly kind: 'moment';
  readonly datatype: string;
  readonly seconds: number;
  /** The digits after the point, without final zeros. */
  readonly fraction: string;
  readonly hasZone: boolean;
}

export interface Duration {
  readonly kind: 'duration';
  readonly months: number;
  readonly seconds: number;
}

export type Value =
  | Decimal
  | Moment
  | Duration
  | { readonly kind: 'float' | 'double' | 'boolean'; readonly number: number }
  | { readonly kind: 'string'; readonly text: string }
  | { readonly kind: 'unordered' };

/** Undefined if the text is not of the datatype. */
type Reader = (text: string) => Value | undefined;

const UNORDERED: Value = { kind: 'unordered' };

function matching(source: string, valueOf: Reader = () => UNORDERED): Reader {
  const form = new RegExp(`^(?:${source})$`, 'u');
  return (text) => (form.test(text) ? valueOf(text) : undefined);
}

const decimal = (text: string): Decimal => ({ kind: 'decimal', number: Number(text), text });
const string = (text: string): Value => ({ kind: 'string', text });

function integer(least?: bigint, most?: bigint): Reader {
  return matching('[+-]?\\d+', (text) => {
    const isBelow = least !== undefined && BigInt(text) < least;
    return isBelow || (most !== undefined && BigInt(text) > most) ? undefined : decimal(text);
  });
}

const signed = (bits: bigint): Reader => integer(-(1n << (bits - 1n)), (1n << (bits - 1n)) - 1n);
const unsigned = (bits: bigint): Reader => integer(0n, (1n << bits) - 1n);

const DECIMAL = '[+-]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)';

function floating(kind: 'float' | 'double'): Reader {
  return matching(`${DECIMAL}(?:[eE][+-]?\\d+)?|[+-]?INF|NaN`, (text) => {
    const number = Number(text.replace('INF', 'Infinity'));
    return { kind, number: kind === 'float' ? Math.fround(number) : number };
  });
}

export const SECONDS_A_DAY = 86_400;
const DAYS_IN_400_YEARS = 146_097;

/** Since 1970, in any year. A month or a day that is too large runs on into the next. */
export function daysTo(year: number, month: number, day: number): number {
  const months = year * 12 + month - 1;
  const era = Math.floor((months - 2000 * 12) / 4800);
  const days = Date.UTC(2000, months - 2000 * 12 - era * 4800, day) / 1000 / SECONDS_A_DAY;
  return days + era * DAYS_IN_400_YEARS;
}

const YEAR = '(?<year>-?(?:[1-9]\\d{4,}|\\d{4}))';
const MONTH = '(?<month>0[1-9]|1[0-2])';
const DAY = '(?<day>0[1-9]|[12]\\d|3[01])';
const DATE = `${YEAR}-${MONTH}-${DAY}`;
const TIME = '(?<time>(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d+)?|24:00:00(?:\\.0+)?)';
const ZONE = '(?<zone>Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))';

function secondsIn(clock: string): number {
  return (
    Number(clock.slice(0, 2)) * 3600 + Number(clock.slice(3, 5)) * 60 + Number(clock.slice(6, 8))
  );
}

function moment(datatype: string, source: string, zoned = `${ZONE}?`): Reader {
  const form = new RegExp(`^${source}${zoned}$`);
  return (text) => {
    const fields = form.exec(text)?.groups;
    if (fields === undefined) return undefined;
    // What a datatype lacks is taken from a month of 31 days in a leap year.
    const { year = 1972, month = 12, day = 1, time = '', zone } = fields;
    const days = daysTo(Number(year), Number(month), Number(day));
    if (days >= daysTo(Number(year), Number(month) + 1, 1)) return undefined;
    const clock = datatype === 'time' ? secondsIn(time) % SECONDS_A_DAY : secondsIn(time);
    const offset = zone === undefined ? 0 : secondsIn(zone.slice(1)) * (zone < '-' ? 1 : -1);
    const seconds = days * SECONDS_A_DAY + clock - offset;
    const fraction = time.slice(9).replace(/(?<!0)0+$/, '');
    return { kind: 'moment', datatype, seconds, fraction, hasZone: zone !== undefined };
  };
}

const YEARS_MONTHS = '(?:(?<Y>\\d+)Y)?(?:(?<M>\\d+)M)?';
const DAYS_TIME =
  '(?:(?<D>\\d+)D)?(?:T(?=.)(?:(?<h>\\d+)H)?(?:(?<m>\\d+)M)?(?:(?<s>\\d+(?:\\.\\d+)?)S)?)?';

function duration(source: string): Reader {
  const form = new RegExp(`^-?P(?=.)${source}$`);
  return (text) => {
    const fields = form.exec(text)?.groups;
    if (fields === undefined) return undefined;
    const part = (name: string): number => Number(fields[name] ?? 0) * (text[0] === '-' ? -1 : 1);
    const seconds = part('D') * SECONDS_A_DAY + part('h') * 3600 + part('m') * 60 + part('s');
    return { kind: 'duration', months: part('Y') * 12 + part('M'), seconds };
  };
}

const BASE64 = /^[A-Za-z\d+/]*(?:[AEIMQUYcgkosw048]=|[AQgw]==)?$/;
const STRAY_SPACE = /^ | $| {2}|[\t\n\r]/;

function base64(text: string): Value | undefined {
  const digits = text.replaceAll(' ', '');
  const isValid = !STRAY_SPACE.test(text) && digits.length % 4 === 0 && BASE64.test(digits);
  return isValid ? UNORDERED : undefined;
}

function json(text: string): Value | undefined {
  try {
    JSON.parse(text);
    return UNORDERED;
  } catch {
    return undefined;
  }
}

function makeReaders(): Map<string, Reader> {
  const ncName = matching(`[${NAME_START}_][${NAME_PART}.]*`, string);
  const xsd: Record<string, Reader> = {
    string,
    normalizedString: matching('[^\\t\\n\\r]*', string),
    token: (text) => (STRAY_SPACE.test(text) ? undefined : string(text)),
    language: matching('[a-zA-Z]{1,8}(?:-[a-zA-Z\\d]{1,8})*', string),
    NMTOKEN: matching(`[${NAME_PART}.:]+`, string),
    Name: matching(`[${NAME_START}_:][${NAME_PART}.:]*`, string),
    NCName: ncName,
    ID: ncName,
    IDREF: ncName,
    boolean: matching('true|false|1|0', (text) => ({
      kind: 'boolean',
      number: text === 'true' || text === '1' ? 1 : 0,
    })),
    decimal: matching(DECIMAL, decimal),
    integer: integer(),
    nonNegativeInteger: integer(0n),
    positiveInteger: integer(1n),
    nonPositiveInteger: integer(undefined, 0n),
    negativeInteger: integer(undefined, -1n),
    long: signed(64n),
    int: signed(32n),
    short: signed(16n),
    byte: signed(8n),
    unsignedLong: unsigned(64n),
    unsignedInt: unsigned(32n),
    unsignedShort: unsigned(16n),
    unsignedByte: unsigned(8n),
    float: floating('float'),
    double: floating('double'),
    dateTime: moment('dateTime', `${DATE}T${TIME}`),
    dateTimeStamp: moment('dateTime', `${DATE}T${TIME}`, ZONE),
    date: moment('date', DATE),
    time: moment('time', TIME),
    gYear: moment('gYear', YEAR),
    gYearMonth: moment('gYearMonth', `${YEAR}-${MONTH}`),
    gMonthDay: moment('gMonthDay', `--${MONTH}-${DAY}`),
    gMonth: moment('gMonth', `--${MONTH}`),
    gDay: moment('gDay', `---${DAY}`),
    duration: duration(YEARS_MONTHS + DAYS_TIME),
    yearMonthDuration: duration(YEARS_MONTHS),
    dayTimeDuration: duration(DAYS_TIME),
    hexBinary: matching('[\\da-fA-F]*', (text) => (text.length % 2 === 0 ? UNORDERED : undefined)),
    base64Binary: base64,
  };
  return new Map<string, Reader>([
    ...Object.entries(xsd).map(([name, reader]) => [XSD + name, reader] as const),
    [`${RDF}JSON`, json],
    [LANG_STRING, () => undefined],
  ]);
}

let readers: Map<string, Reader> | undefined;

/** Undefined if the literal is ill-typed. Any text is of a datatype that is not known here. */
export function valueOf(text: string, datatype: string, hasLanguage: boolean): Value | undefined {
  const reader = hasLanguage ? undefined : (readers ??= makeReaders()).get(datatype);
  return reader === undefined ? UNORDERED : reader(text);
}
