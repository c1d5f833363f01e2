/** A value of an answer, as the text or the JSON of a cell. */
import {
  atomicText,
  Cons,
  dictEntries,
  Float,
  isCyclic,
  isDict,
  isInteger,
  isVar,
  listItems,
  NIL,
  termText,
  typeError,
  type Module,
  type Term,
} from '../../../lib/foreign.ts';

/** A number that JSON, CSV and spreadsheets can all spell. */
export function isPlainNumber(value: Term): boolean {
  return isInteger(value) || (value instanceof Float && Number.isFinite(value.value));
}

export function cellText(value: Term, { operators }: Module): string {
  if (isVar(value)) return '';
  return atomicText(value) ?? termText(value, { operators, quoted: true });
}

function jsonOf(value: Term, module: Module): string {
  if (isVar(value)) return 'null';
  const isConstant = value === 'true' || value === 'false' || value === 'null';
  if (isConstant || isPlainNumber(value)) return atomicText(value)!;
  if (isDict(value)) return jsonObject(dictEntries(value), module);
  const items = value === NIL || value instanceof Cons ? listItems(value) : undefined;
  if (items === undefined) return JSON.stringify(cellText(value, module));
  return `[${items.map((item) => jsonOf(item, module)).join(', ')}]`;
}

/** The keys stay in the given order, which those of a JavaScript object would not. */
export function jsonObject(entries: [string | number, Term][], module: Module): string {
  const members = entries.map(([key, value]) => {
    if (typeof value === 'object' && isCyclic(value)) throw typeError('acyclic_term', value);
    return `${JSON.stringify(String(key))}: ${jsonOf(value, module)}`;
  });
  return `{${members.join(', ')}}`;
}
