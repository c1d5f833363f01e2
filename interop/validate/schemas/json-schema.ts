/** JSON Schema, on JSON, YAML and TOML documents and on the rows of tables. */
import { hasFunctor, type Host } from '../../../lib/foreign.ts';
import { START } from '../documents/lines.ts';
import type { Source } from '../documents/source.ts';
import { cellPosition } from '../documents/tables/grid.ts';
import type { Row, Table } from '../documents/tables/table.ts';
import { Compiled } from './json-compiler.ts';
import { faultsOf, type Fault } from './json-faults.ts';
import { RowReader } from './json-rows.ts';
import { JsonValue } from './json-values.ts';
import type { Complain, Schema } from './schema.ts';

export class JsonSchema implements Schema {
  private readonly compiled: Compiled;
  private rowReader: RowReader | undefined;

  constructor(host: Host, file: string, read: (file: string) => Source) {
    this.compiled = new Compiled(host, file, read);
  }

  get files(): string[] {
    return this.compiled.files;
  }

  check({ documents, locator, tables = [] }: Source, complain: Complain): number {
    const own = documents.filter((document) => hasFunctor(document, 'json', 1));
    for (const document of own) {
      try {
        const json = new JsonValue(document, locator);
        for (const { steps, message } of this.faultsIn(json.value))
          complain(json.placeOf(steps), message);
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        complain({ ...START, path: '' }, 'this is nested too deeply to be checked');
      }
    }
    return tables.reduce((sum, table) => sum + this.checkTable(table, complain), own.length);
  }

  private faultsIn(value: unknown): Fault[] {
    const { validate } = this.compiled;
    return validate(value) ? [] : faultsOf(validate.errors!);
  }

  private checkTable(table: Table, complain: Complain): number {
    const reader = (this.rowReader ??= new RowReader(this.compiled));
    const { grid, layout, columns } = table;
    const said = new Set<string>();
    // What is wrong with a column is said once, at the header.
    const atHeader = (message: string, key = ''): void => {
      if (!said.has(message))
        complain({ path: '', ...cellPosition(grid, layout.header, columns.get(key)) }, message);
      said.add(message);
    };
    const report = (row: Row | undefined, { steps, message, missing, isExtra }: Fault): void => {
      const key = (missing ?? steps[reader.takesAll ? 1 : 0])?.toLowerCase();
      if (row === undefined) atHeader(message.replace(/^the array/, 'the table'));
      else if (isExtra) atHeader(message, key);
      else if (key !== undefined && !columns.has(key)) atHeader(`the column ${message}`);
      else complain(table.exact(row, key)!, message.replace(/^the object/, 'the row'));
    };
    if (reader.takesAll) {
      const rows = [...table.rows()];
      for (const fault of this.faultsIn(rows.map((row) => reader.objectOf(row))))
        report(rows[Number(fault.steps[0])], fault);
      return Math.max(1, rows.length);
    }
    let count = 0;
    for (const row of table.rows()) {
      count++;
      for (const fault of this.faultsIn(reader.objectOf(row))) report(row, fault);
    }
    return count;
  }
}
