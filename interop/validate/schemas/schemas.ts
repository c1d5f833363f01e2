/** XML Schemas and JSON Schemas, loaded once. Each is a rule that has the name of its file. */
import { runTaskNow, type Machine } from '../../../lib/foreign.ts';
import { inputFor, type ValidationInput } from '../documents/inputs.ts';
import { readSource } from '../documents/reading.ts';
import type { Source } from '../documents/source.ts';
import { folderOf, kindOf } from '../documents/syntaxes.ts';
import { addFinding, countChecks, type Tally } from '../rules/findings.ts';
import { JsonSchema } from './json-schema.ts';
import type { Schema } from './schema.ts';
import { XmlSchema } from './xml-schema.ts';

function load(m: Machine, given: ValidationInput): [rule: string, schema: Schema] {
  const { host } = m.runtime;
  const input = inputFor(host, given);
  const { file, syntax } = input;
  const rule = file.slice(folderOf(file).length);
  if (syntax === 'xml') return [rule, new XmlSchema(host, input)];
  if (kindOf(syntax) !== 'json')
    throw new Error(`${file}: a schema is XML Schema, or JSON Schema in JSON or YAML`);
  const read = (name: string): Source =>
    runTaskNow(m, readSource(m, name === file ? input : inputFor(host, name), {}));
  return [rule, new JsonSchema(host, file, read)];
}

export class Schemas {
  private readonly all: [rule: string, schema: Schema][];

  /** @throws if a schema cannot be read, or is wrong. */
  constructor(m: Machine, inputs: readonly ValidationInput[]) {
    this.all = inputs.map((input) => load(m, input));
  }

  get rules(): string[] {
    return this.all.map(([rule]) => rule);
  }

  get files(): string[] {
    return this.all.flatMap(([, { files }]) => files);
  }

  check(source: Source, tally: Tally): void {
    for (const [rule, schema] of this.all) {
      const count = schema.check(source, (place, message) =>
        addFinding(tally, source, place, { rule, severity: 'error', message }),
      );
      countChecks(tally, rule, count);
    }
  }
}
