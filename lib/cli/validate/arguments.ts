/** The command line of `hornbeam validate`. */
import { mustBeFormat } from '../../../interop/validate/index.ts';
import type { CsvOptions, ReportFormat, ValidatorOptions } from '../../api/validator/types.ts';

export const USAGE = `Usage: hornbeam validate [option]... FILE_OR_FOLDER...

Checks XML, HTML, JSON, YAML, TOML, CSV, xlsx and RDF files, gzipped or not. With no rules or
shapes, checks their syntax. The file - is standard input.

  --rules FILE         Prolog that defines check(Rule, Document); may be repeated
  --shapes FILE        SHACL shapes, for the RDF files; may be repeated
  --endpoint URL       Check the graph of a SPARQL endpoint against the shapes
  --fetch-contexts     Fetch the contexts that JSON-LD files name by URL
  --format FORMAT      text (the default), json, sarif, junit or github
  --explain            Show the subgoal that failed, with its values
  --jobs N             Use N threads
  --shard I/N          Check the Ith of N parts of the files, counting from 1
  --stdin-name FILE    The name, and so the format, of standard input
  --csv-delimiter C    One character, or "tab"
  --csv-decimal MARK   "." or ","
  --csv-header-row N   The row that names the columns; 0 if none does
  --csv-text COLUMN    Keep this column as text; may be repeated
  --csv-numbers COLUMN In this column, 12.5 and 12.50 are one number; may be repeated

Exit status: 0 valid, 1 errors were found, 2 the run itself is broken.
`;

export interface Request {
  readonly options: Omit<ValidatorOptions, 'prolog'>;
  readonly paths: string[];
  readonly endpoints: string[];
  readonly stdinName: string | undefined;
  readonly format: ReportFormat;
  readonly fetchesContexts: boolean;
  readonly jobs: number;
  readonly shard: { index: number; count: number };
}

function mustBeCount(option: string, text: string, least = 1): number {
  if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
  throw new Error(`--${option} takes a whole number from ${least}, not "${text}"`);
}

function readShard(text: string): Request['shard'] {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new Error(`--shard takes I/N with I from 1 to N, such as 2/4, not "${text}"`);
}

/** Undefined if help is asked for. */
export function readRequest(args: string[]): Request | undefined {
  const { values, positionals: paths } = process.getBuiltinModule('node:util').parseArgs({
    args,
    allowPositionals: true,
    options: {
      rules: { type: 'string', multiple: true, default: [] },
      shapes: { type: 'string', multiple: true, default: [] },
      endpoint: { type: 'string', multiple: true, default: [] },
      format: { type: 'string', default: 'text' },
      explain: { type: 'boolean', default: false },
      'fetch-contexts': { type: 'boolean', default: false },
      jobs: { type: 'string', default: '1' },
      shard: { type: 'string', default: '1/1' },
      'csv-delimiter': { type: 'string' },
      'csv-decimal': { type: 'string' },
      'csv-header-row': { type: 'string' },
      'csv-text': { type: 'string', multiple: true },
      'csv-numbers': { type: 'string', multiple: true },
      'stdin-name': { type: 'string' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  if (values.help) return undefined;
  if (values.endpoint.length > 0 && values.shapes.length === 0)
    throw new Error('--endpoint needs --shapes');
  if (paths.length + values.endpoint.length === 0)
    throw new Error('name a file or folder (see hornbeam validate --help)');
  const { rules, shapes, explain, 'csv-header-row': headerRow } = values;
  const csv: CsvOptions = {
    delimiter: values['csv-delimiter']?.replace(/^(tab|\\t)$/, '\t'),
    decimal: values['csv-decimal'] as CsvOptions['decimal'],
    headerRow: headerRow === undefined ? undefined : mustBeCount('csv-header-row', headerRow, 0),
    text: values['csv-text'],
    numbers: values['csv-numbers'],
  };
  return {
    options: { rules, shapes, explain, csv },
    paths,
    endpoints: values.endpoint,
    stdinName: values['stdin-name'],
    format: mustBeFormat(values.format),
    fetchesContexts: values['fetch-contexts'],
    jobs: mustBeCount('jobs', values.jobs),
    shard: readShard(values.shard),
  };
}
