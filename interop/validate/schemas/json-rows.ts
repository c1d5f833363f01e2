/** The rows of a table as objects. A cell has no type of its own, so it takes the one that the schema asks for. */
import { dictEntries, Float, type Term } from '../../../lib/foreign.ts';
import type { Row } from '../documents/tables/table.ts';
import type { Compiled, Keywords } from './json-compiler.ts';

type Part = [schema: unknown, base: string];

/** The schemas that may apply to the same value as `start` does, itself included. */
function partsOf(compiled: Compiled, start: Part[]): [Keywords, string][] {
  const found = new Map<Keywords, string>();
  for (const pending = [...start]; pending.length > 0;) {
    const [schema, base] = pending.pop()! as [Keywords, string];
    if (typeof schema !== 'object' || found.has(schema)) continue;
    found.set(schema, base);
    if (typeof schema.$ref === 'string') pending.push(compiled.follow(schema.$ref, base));
    const inner = ['allOf', 'anyOf', 'oneOf', 'not', 'if', 'then', 'else'].flatMap(
      (keyword) => schema[keyword] ?? [],
    );
    inner.push(...Object.values(schema.dependentSchemas ?? {}));
    pending.push(...inner.map((each): Part => [each, base]));
  }
  return [...found];
}

function typesOf(parts: [Keywords, string][]): Set<unknown> {
  const named = parts.flatMap(([{ type = [], enum: values = [], const: only }]) => [
    ...[type].flat(),
    ...[values, only ?? []].flat().map((each) => (each === null ? 'null' : typeof each)),
  ]);
  const isText = parts.some(([part]) => part.pattern ?? part.minLength ?? part.maxLength);
  const types = named.map((type) => (type === 'integer' ? 'number' : type));
  return new Set(types.length === 0 && isText ? ['string'] : types);
}

export class RowReader {
  /** Whether the schema is for all the rows as an array, and not for each. */
  readonly takesAll: boolean;
  /** How the schema spells each key, which in a row is in lower case. */
  private readonly names = new Map<string, string>();
  private readonly types = new Map<string, Set<unknown>>();
  private readonly otherTypes: Set<unknown>;

  constructor(compiled: Compiled) {
    const { schema } = compiled.root;
    const inside = (parts: [Keywords, string][], pick: (part: Keywords) => unknown) =>
      partsOf(
        compiled,
        parts.map(([part, base]): Part => [pick(part), base]),
      );
    const whole = partsOf(compiled, [[schema, schema.$id]]);
    this.takesAll = typesOf(whole).has('array') && !typesOf(whole).has('object');
    const parts = this.takesAll ? inside(whole, ({ items }) => items) : whole;
    const names = parts.flatMap(([{ properties, required = [] }]) => [
      ...(required as string[]),
      ...Object.keys(properties ?? {}),
    ]);
    for (const name of names) {
      const own = inside(parts, ({ properties }) => (properties as Keywords | undefined)?.[name]);
      this.names.set(name.toLowerCase(), name);
      this.types.set(name.toLowerCase(), typesOf(own));
    }
    this.otherTypes = typesOf(inside(parts, ({ additionalProperties }) => additionalProperties));
  }

  objectOf(row: Row): object {
    const entries: [string, unknown][] = [];
    for (const [key, cell] of dictEntries(row) as [string, Term][]) {
      const value = this.valueOf(row, key, cell);
      if (value !== undefined) entries.push([this.names.get(key) ?? key, value]);
    }
    return Object.fromEntries(entries);
  }

  private valueOf(row: Row, key: string, cell: Term): unknown {
    const types = this.types.get(key) ?? this.otherTypes;
    if (cell === '') return types.has('null') ? null : undefined;
    const [takesText, takesNumber] = [types.has('string'), types.has('number')];
    if (typeof cell !== 'string') {
      if (takesText && !takesNumber) return row.table.textOf(row, key).trim();
      return cell instanceof Float ? cell.value : Number(cell);
    }
    if (types.has('boolean') && /^(true|false)$/i.test(cell)) return /^t/i.test(cell);
    return takesNumber && !takesText && /^[-+]?\d+(\.\d+)?$/.test(cell) ? Number(cell) : cell;
  }
}
