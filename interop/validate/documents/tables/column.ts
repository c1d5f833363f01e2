/** Which cells of a column are numbers or truth values. Only the column's own cells, and the delimiter, decide that. */
import { detach, Float, integer, type Term } from '../../../../lib/foreign.ts';
import { plainNumber } from '../../../data/index.ts';
import type { CsvOptions } from './grid.ts';
import type { Written } from './records.ts';

type Mark = '.' | ',';

// A leading zero or plus sign marks a code or a telephone number, which stays text.
const SPELLINGS = {
  '.': /^[-−]?(?:0|[1-9]\d*|[1-9]\d{0,2}(?:[,'’\u00a0\u202f]\d{3})+|[1-9]\d{0,2}(?: \d{3})+(?=\.))(?:\.\d+(?:[eE][-+]?\d\d?)?|[eE][-+]\d\d?)?$/,
  ',': /^[-−]?(?:0|[1-9]\d*|[1-9]\d{0,2}(?:[.'’\u00a0\u202f]\d{3})+|[1-9]\d{0,2}(?: \d{3})+(?=,))(?:,\d+(?:[eE][-+]?\d\d?)?|[eE][-+]\d\d?)?$/,
};
const IP_ADDRESS = /^\d{1,3}(?:\.(?:[01]\d\d|2[0-4]\d|25[0-5])){3}$/;
const TRUTH_VALUES = new Set(['true', 'True', 'TRUE', 'false', 'False', 'FALSE']);
const DOLLAR = 0x24;
const BRACKET = 0x28;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const NINE = 0x39;
const TYPESET_MINUS = 0x2212;
const EXACT_DIGITS = 15;

/** A finding about a column, at one of its cells. */
export interface Remark {
  readonly record: Written;
  readonly message: string;
  /** The column cannot be read until an option settles it. */
  readonly isFatal?: true;
}

interface Example {
  readonly record: Written;
  readonly text: string;
}

const isDigit = (code: number): boolean => code >= ZERO && code <= NINE;

/** False for words, and for dates as most files have them. */
function mayBeNumber(text: string): boolean {
  if (text === '') return false;
  const first = text.charCodeAt(0);
  if (!isDigit(first)) return first === MINUS || first === TYPESET_MINUS;
  return text.length < 'YYYY-MM-DD'.length || text.charCodeAt(4) !== MINUS;
}

/** The number as JavaScript spells it, with the digits that it was given. */
function plainSpelling(text: string, mark: Mark): string | undefined {
  if (!SPELLINGS[mark].test(text) || IP_ADDRESS.test(text) || /^[-−]0$/.test(text))
    return undefined;
  return text
    .replace(mark === '.' ? /[,'’\s]/g : /[.'’\s]/g, '')
    .replace(',', '.')
    .replace('−', '-');
}

/** Where an amount is dressed as in a ledger, such as `$5`, `(5)` or `5-`, or in wide digits, the bare one. */
function undressed(text: string): string | undefined {
  const first = text === '' ? 0 : text.charCodeAt(0);
  const last = text === '' ? 0 : text.charCodeAt(text.length - 1);
  const mayBe =
    first === DOLLAR || first === BRACKET || first > 0x7f || last === MINUS || last > 0x7f;
  if (!mayBe || !/\p{Nd}/u.test(text)) return undefined;
  const bare = text
    .replace(/[\uff0c-\uff19]/g, (wide) => wide.normalize('NFKC'))
    .replace(/\s?\p{Sc}\s?/u, '')
    .replace(/^\((.*)\)$|^(.*)-$/, '-$1$2');
  return bare !== text && (SPELLINGS['.'].test(bare) || SPELLINGS[','].test(bare))
    ? bare
    : undefined;
}

const shortest = (value: number): string => `${value}${Number.isInteger(value) ? '.0' : ''}`;

/** It is shown each cell with `survey`, then settled; and, if `mayCollide`, shown them with `compare`. */
export class Column {
  readonly key: string;
  isEmpty = true;
  private readonly delimiter: string;
  private readonly isText: boolean;
  private readonly isAmounts: boolean;
  private readonly givenMark: Mark | undefined;
  private mark: Mark = '.';
  /** How many more cells can have only a decimal point than only a decimal comma. */
  private lead = 0;
  private doubtful: Example | undefined;
  private listLike: Example | undefined;
  private dressed: Example | undefined;
  /** The first truth value that has a capital, and the first cell that is no truth value. */
  private capitalTruth: string | undefined;
  private nonTruth: Example | undefined;
  /** How many more cells are truth values than are not. */
  private truthLead = 0;
  /** Bit N is set if some cell has N digits after its mark. */
  private lengths = 0;
  private isPadded = false;
  private isRounded = false;
  private readonly spellings = new Map<number, string>();
  /** The values that are written in more than one way. */
  private readonly collisions = new Set<number>();
  private collision: Remark | undefined;

  constructor(key: string, delimiter: string, { decimal, text, numbers }: CsvOptions) {
    const isNamed = (names: readonly string[] = []): boolean =>
      names.some((name) => name.toLowerCase() === key);
    this.key = key;
    this.delimiter = delimiter;
    this.isText = isNamed(text);
    this.isAmounts = isNamed(numbers);
    this.givenMark = decimal;
  }

  /** In a sheet, a cell that is stored as a number says nothing about the mark of the others. */
  surveyStored(text: string, record: Written): void {
    this.isEmpty = false;
    this.surveyTruth(text, record);
    if (text.includes('.')) this.lengths |= 1 << Math.min(text.length - text.indexOf('.'), 30);
  }

  survey(cell: string, record: Written): void {
    if (cell === '') return;
    this.isEmpty = false;
    if (this.isText) return;
    this.surveyTruth(cell, record);
    const bare = this.dressed === undefined ? undressed(cell) : undefined;
    if (bare !== undefined && !this.isAmounts) this.dressed = { record, text: cell };
    const text = this.isAmounts ? (bare ?? cell) : cell;
    if (!mayBeNumber(text)) return;
    let at = text.length - 1;
    while (at >= 0 && isDigit(text.charCodeAt(at))) at--;
    // Whole numbers and dates, which are most cells, say nothing about the mark.
    if (at < 0 || (text.charCodeAt(at) !== POINT && !/[.,]/.test(text))) return;
    const isSimple = text.length - at !== '.000'.length && plainNumber(text) !== undefined;
    const fitsPoint = isSimple || SPELLINGS['.'].test(text);
    const fitsComma = !isSimple && SPELLINGS[','].test(text);
    if (!fitsPoint && (!fitsComma || IP_ADDRESS.test(text))) return;
    // Only where semicolons separate the columns does a point often group thousands.
    const suggestsComma = fitsComma && (this.delimiter === ';' || text.includes(','));
    if (!fitsComma) this.lead++;
    else if (suggestsComma && fitsPoint) this.doubtful ??= { record, text };
    else if (suggestsComma && this.delimiter === ',') this.listLike ??= { record, text };
    else if (suggestsComma) this.lead--;
    this.lengths |= 1 << Math.min(text.length - at, 30);
    this.isPadded ||= text.charCodeAt(text.length - 1) === ZERO;
    if (text.length > EXACT_DIGITS + 1) this.isRounded ||= String(Number(text)) !== text;
  }

  private surveyTruth(text: string, record: Written): void {
    if (text.length <= 'false'.length && text.charCodeAt(0) > NINE && TRUTH_VALUES.has(text)) {
      this.truthLead++;
      if (text !== text.toLowerCase()) this.capitalTruth ??= text;
    } else {
      this.truthLead--;
      this.nonTruth ??= { record, text };
    }
  }

  /** A stray cell changes how all the others are read, which must not go unsaid. */
  truthRemark(): Remark | undefined {
    const { capitalTruth, nonTruth } = this;
    if (capitalTruth === undefined || nonTruth === undefined || this.truthLead < 0)
      return undefined;
    return {
      record: nonTruth.record,
      message: `${nonTruth.text} is no truth value, so ${capitalTruth} in this column is read as text; --csv-text ${this.option} confirms that`,
    };
  }

  /** Chooses the decimal mark, and says what doubt remains. */
  settle(): Remark | undefined {
    this.mark = this.givenMark ?? (this.lead < 0 ? ',' : '.');
    if (this.givenMark !== undefined || this.lead !== 0) return undefined;
    const options = `name the decimal mark with --csv-decimal, or keep the text with --csv-text ${this.option}`;
    if (this.doubtful !== undefined) {
      const { record, text } = this.doubtful;
      const [whole, fraction] = [text.replace(/[.,]/, ''), text.replace(',', '.')];
      return {
        record,
        message: `${text} may mean ${whole} or ${fraction}; ${options}`,
        isFatal: true,
      };
    }
    if (this.listLike === undefined) return undefined;
    const { record, text } = this.listLike;
    return {
      record,
      message: `${text} may be a number or a list, and is read as text; ${options}`,
    };
  }

  dressedRemark(): Remark | undefined {
    if (this.dressed === undefined) return undefined;
    const { record, text } = this.dressed;
    return { record, message: `${text} is read as text; ${this.choice}` };
  }

  /** Whether two cells that differ might be one float, as 12.1 and 12.10 are. */
  get mayCollide(): boolean {
    const { lengths } = this;
    return (
      !this.isAmounts && (this.isRounded || (this.isPadded && (lengths & (lengths - 1)) !== 0))
    );
  }

  compare(text: string, record: Written): void {
    const plain = mayBeNumber(text) ? plainSpelling(text, this.mark) : undefined;
    if (plain === undefined || !plain.includes('.') || /e/i.test(plain)) return;
    const value = Number(plain);
    const other = this.spellings.get(value);
    if (other === undefined) this.spellings.set(value, detach(plain));
    if (other === undefined || other === plain) return;
    this.collisions.add(value);
    const kept = plain === shortest(value) ? other : plain;
    this.collision ??= {
      record,
      message: `${other} and ${plain} are both in this column, so ${kept} is read as text; ${this.choice}`,
    };
  }

  /** Ends the comparing. */
  collisionRemark(): Remark | undefined {
    this.spellings.clear();
    return this.collision;
  }

  /** A number or an atom. */
  valueOf(cell: string): Term {
    if (this.capitalTruth !== undefined && this.nonTruth === undefined) return cell.toLowerCase();
    const text = this.isAmounts ? (undressed(cell) ?? cell) : cell;
    if (this.isText || !mayBeNumber(text)) return cell;
    const simple = this.collision === undefined ? plainNumber(text) : undefined;
    if (typeof simple === 'number' || (simple !== undefined && this.mark === '.')) return simple;
    const plain = plainSpelling(text, this.mark);
    if (plain === undefined) return cell;
    if (!/[.e]/i.test(plain)) return integer(BigInt(plain));
    const value = Number(plain);
    const isDistinct = this.collisions.has(value) && plain !== shortest(value);
    return isDistinct || !Number.isFinite(value) ? cell : new Float(value);
  }

  /** `number` is the value of a cell that a sheet stores as one. */
  storedValue(text: string, number: Term | undefined): Term {
    return number === undefined || this.isText ? this.valueOf(text) : number;
  }

  private get choice(): string {
    return `say what the column holds with --csv-numbers ${this.option} or --csv-text ${this.option}`;
  }

  private get option(): string {
    return /^[\p{L}\d_-]+$/u.test(this.key) ? this.key : JSON.stringify(this.key);
  }
}
