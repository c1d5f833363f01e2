/** Compiles a JSON Schema with ajv, and finds the local files that it refers to. */
import type { Ajv, Options, ValidateFunction } from 'ajv';
import type { Host } from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import { relativePath } from '../documents/paths.ts';
import type { Source } from '../documents/source.ts';
import { folderOf } from '../documents/syntaxes.ts';
import { faultsOf } from './json-faults.ts';
import { JsonValue } from './json-values.ts';

export type Keywords = Record<string, unknown>;

interface SchemaFile {
  readonly file: string;
  readonly json: JsonValue;
  /** With an absolute `$id`. */
  readonly schema: Keywords & { $id: string };
  /** The year of the draft that it names. */
  readonly draft: number | undefined;
}

const DRAFT_7 = 2018;

/** Many schemas have escapes, such as `\-`, that only the older syntax allows. */
function regExp(pattern: string, flags: string): RegExp {
  try {
    return new RegExp(pattern, flags);
  } catch {
    return new RegExp(pattern);
  }
}

/** In binary, 19.99 / 0.01 is not quite whole. */
function isMultiple(unit: number, value: number): boolean {
  const count = value / unit;
  return Math.abs(count - Math.round(count)) <= Math.abs(count) * 2 * Number.EPSILON;
}

function ajvFor(draft: number): Ajv {
  const options: Options = {
    allErrors: true,
    verbose: true,
    strict: false,
    logger: false,
    ownProperties: true,
    validateSchema: false,
    code: { regExp: Object.assign(regExp, { code: 'regExp' }) },
  };
  let ajv: Ajv;
  if (draft === DRAFT_7)
    ajv = new (packages.ajv7().Ajv)({ ...options, ignoreKeywordsWithRef: true });
  else if (draft === 2019) ajv = new (packages.ajv2019().Ajv2019)(options);
  else ajv = new (packages.ajv2020().Ajv2020)(options);
  packages.ajvFormats().default(ajv);
  return ajv
    .removeKeyword('id')
    .removeKeyword('multipleOf')
    .addKeyword({ keyword: 'multipleOf', type: 'number', validate: isMultiple, errors: false });
}

function draftOf(file: string, uri: unknown): number | undefined {
  if (uri === undefined) return undefined;
  const name = /^"https?:\/\/json-schema\.org\/(.*?)\/?schema#?"$/.exec(JSON.stringify(uri))?.[1];
  if (name === '') return undefined;
  if (name === 'draft-06' || name === 'draft-07') return DRAFT_7;
  if (name === 'draft/2019-09' || name === 'draft/2020-12') return Number(name.slice(6, 10));
  throw new Error(
    `${file}: $schema is ${JSON.stringify(uri)}, but the drafts known are 6, 7, 2019-09 and 2020-12`,
  );
}

export class Compiled {
  readonly validate: ValidateFunction;
  readonly root: SchemaFile;
  private readonly loaded: SchemaFile[] = [];
  private readonly ajv: Ajv;
  private readonly draft: number;
  private readonly host: Host;
  private readonly read: (file: string) => Source;

  constructor(host: Host, file: string, read: (file: string) => Source) {
    this.host = host;
    this.read = read;
    const root = (this.root = this.open(file));
    this.draft = root.draft ?? 2020;
    this.ajv = ajvFor(this.draft);
    if (root.draft === undefined && !this.ajv.validateSchema(root.schema))
      this.ajv = ajvFor((this.draft = DRAFT_7));
    this.add(root, root.schema.$id);
    this.validate = this.compile();
  }

  get files(): string[] {
    return this.loaded.map(({ file }) => file);
  }

  /** The schema that a `$ref` names, and the base of its own references. */
  follow(reference: string, base: string): [schema: unknown, base: string] {
    const found = this.ajv.getSchema(this.ajv.opts.uriResolver.resolve(base, reference));
    return [found?.schema, found?.schemaEnv.baseId ?? base];
  }

  private compile(): ValidateFunction {
    for (const tried = new Set<string>(); ;) {
      try {
        return this.ajv.getSchema(this.root.schema.$id) as ValidateFunction;
      } catch (error) {
        const { missingSchema: uri, missingRef, message } = error as Record<string, string>;
        if (uri === undefined) throw new Error(`${this.root.file}: ${message}`, { cause: error });
        const isKnown = tried.has(uri) || this.loaded.some(({ schema }) => schema.$id === uri);
        const found = isKnown ? undefined : this.find(uri);
        if (found === undefined) throw this.unresolved(missingRef!, isKnown);
        tried.add(uri);
        this.add(found, uri);
      }
    }
  }

  private unresolved(reference: string, isFileKnown: boolean): Error {
    const { file, schema } = this.root;
    const isLocal = reference.startsWith('file:');
    const name = isLocal ? relativePath(folderOf(schema.$id), reference) : reference;
    const cause =
      isLocal || isFileKnown
        ? 'leads nowhere'
        : 'is not fetched; put a copy of it beside the schema';
    return new Error(`${file}: the $ref to ${name} ${cause}`);
  }

  private open(file: string): SchemaFile {
    const { fault, documents, locator } = this.read(file);
    if (fault !== undefined)
      throw new Error(`${file}:${fault.position.line}:${fault.position.column}: ${fault.message}`);
    const json = documents.length === 1 ? new JsonValue(documents[0]!, locator) : undefined;
    const value = typeof json?.value === 'boolean' ? { allOf: [json.value] } : json?.value;
    if (json === undefined || typeof value !== 'object' || value === null || Array.isArray(value))
      throw new Error(`${file}: a JSON Schema is one object`);
    // With `$async`, ajv would answer with a promise.
    const { $schema, $id, $async: _, ...keywords } = value as Keywords;
    const path = this.host.absolute(file).replace(/^\/?/, '/');
    const own = `file://${path.split('/').map(encodeURIComponent).join('/')}`;
    const id = new URL(typeof $id === 'string' ? $id : '', own).href.replace(/#.*/, '');
    return { file, json, schema: { ...keywords, $id: id }, draft: draftOf(file, $schema) };
  }

  private add(found: SchemaFile, uri: string): void {
    const { file, json, schema, draft = 0 } = found;
    if (draft > this.draft)
      throw new Error(`${file}: its draft is later than that of ${this.root.file}, which uses it`);
    if (!this.ajv.validateSchema(schema)) {
      const { steps, message } = faultsOf(this.ajv.errors!)[0]!;
      const { line, column } = json.placeOf(steps);
      throw new Error(`${file}:${line}:${column}: this is not JSON Schema: ${message}`);
    }
    const isTaken = this.loaded.some((each) => each.schema.$id === schema.$id);
    this.ajv.addSchema(isTaken ? { ...schema, $id: uri } : schema, uri);
    this.loaded.push(found);
  }

  /** The file that lies as the URI does from a schema's `$id`, or one beside the schema with that `$id`. */
  private find(uri: string): SchemaFile | undefined {
    const { host } = this;
    const siteOf = (text: string): string | undefined => /^.*?\/\/[^/]*/.exec(text)?.[0];
    for (const { file, schema } of this.loaded) {
      if (siteOf(uri) === undefined || siteOf(uri) !== siteOf(schema.$id)) continue;
      const path = folderOf(file) + decodeURIComponent(relativePath(folderOf(schema.$id), uri));
      const match = [path, `${path}.json`].find((each) => host.status(each)?.isFile);
      if (match !== undefined) return this.open(match);
    }
    const folder = folderOf(this.root.file);
    const names = host.status(folder || '.') === undefined ? [] : host.list(folder || '.');
    const match = names.find((name) => {
      if (!/\.(json|ya?ml)$/i.test(name)) return false;
      const { documents, locator } = this.read(folder + name);
      const value = documents[0] && new JsonValue(documents[0], locator).value;
      return [uri, `${uri}#`].includes((value as Keywords | undefined)?.$id as string);
    });
    return match === undefined ? undefined : this.open(folder + match);
  }
}
