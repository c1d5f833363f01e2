/** The command line of `hornbeam validate`. */
import { mustBeFormat, mustBeLevels, type Level } from '../../../interop/validate/index.ts';
import type { CsvOptions, ReportFormat } from '../../api/validator/types.ts';

export const USAGE = `Usage: hornbeam validate [option]... [FILE_OR_FOLDER]...

Checks XML, HTML, JSON, YAML, TOML, CSV, xlsx and RDF files, gzipped or not. With no rules,
shapes or schemas, does what the nearest hornbeam.yaml says, or else checks the files' syntax.
The file - is standard input.

  --rules FILE         Prolog that defines check(Rule, Document); may be repeated
  --shapes FILE        SHACL shapes, for the RDF files; may be repeated
  --schema FILE        An XML Schema or a JSON Schema; may be repeated
  --config FILE        Read this in place of hornbeam.yaml
  --exclude GLOB       Leave these files out; may be repeated
  --severity RULE=TO   off, info, warning or error; may be repeated
  --fail-on LEVEL      What gives status 1: error (the default), warning or never
  --baseline FILE      Hide the findings that this file knows
  --update-baseline    Write the present findings to the baseline
  --no-suppressions    Do not obey hornbeam-ignore comments in the data
  --test               Check fixtures against their .expected files
  --watch              Run again whenever a file changes
  --endpoint URL       Check the graph of a SPARQL endpoint against the shapes
  --fetch-contexts     Fetch the contexts that JSON-LD files name by URL
  --format FORMAT      text (the default), json, sarif, junit or github
  --max-per-rule N     In text, sum up a rule's findings after N (20); 0 shows all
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

export const THRESHOLDS = ['error', 'warning', 'never'] as const;
export type Threshold = (typeof THRESHOLDS)[number];

export interface Request {
  readonly options: {
    readonly rules: string[];
    readonly shapes: string[];
    readonly schemas: string[];
    readonly explain: boolean;
    readonly suppressions: boolean;
    readonly csv: CsvOptions;
  };
  readonly config: string | undefined;
  readonly exclude: string[];
  readonly severity: Readonly<Record<string, Level>>;
  readonly failOn: Threshold | undefined;
  readonly baseline: string | undefined;
  readonly updatesBaseline: boolean;
  readonly tests: boolean;
  readonly watches: boolean;
  readonly maxPerRule: number | undefined;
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

function readSeverity(text: string): [rule: string, level: string] {
  const [, rule, level] = /^(.+)=(\w+)$/.exec(text) ?? [];
  if (rule !== undefined) return [rule, level!];
  throw new Error(`--severity takes RULE=LEVEL, such as total=off, not "${text}"`);
}

function readThreshold(text: string | undefined): Threshold | undefined {
  if (text === undefined || THRESHOLDS.includes(text as Threshold)) return text as Threshold;
  throw new Error(`--fail-on takes one of ${THRESHOLDS.join(', ')}, not "${text}"`);
}

export const delimiterOf = (word: string): string => word.replace(/^(tab|\\t)$/, '\t');

/** Undefined if help is asked for. */
export function readRequest(args: string[]): Request | undefined {
  const { values, positionals: paths } = process.getBuiltinModule('node:util').parseArgs({
    args,
    allowPositionals: true,
    options: {
      rules: { type: 'string', multiple: true, default: [] },
      shapes: { type: 'string', multiple: true, default: [] },
      schema: { type: 'string', multiple: true, default: [] },
      config: { type: 'string' },
      exclude: { type: 'string', multiple: true, default: [] },
      severity: { type: 'string', multiple: true, default: [] },
      'fail-on': { type: 'string' },
      baseline: { type: 'string' },
      'update-baseline': { type: 'boolean', default: false },
      'no-suppressions': { type: 'boolean', default: false },
      test: { type: 'boolean', default: false },
      watch: { type: 'boolean', default: false },
      'max-per-rule': { type: 'string' },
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
  if (values['update-baseline'] && (values.test || values.watch))
    throw new Error('--update-baseline goes with neither --test nor --watch');
  if (values.watch && paths.includes('-')) throw new Error('--watch cannot read standard input');
  const { rules, shapes, explain, 'csv-header-row': headerRow, 'max-per-rule': most } = values;
  const csv: CsvOptions = {
    delimiter: values['csv-delimiter'] && delimiterOf(values['csv-delimiter']),
    decimal: values['csv-decimal'] as CsvOptions['decimal'],
    headerRow: headerRow === undefined ? undefined : mustBeCount('csv-header-row', headerRow, 0),
    text: values['csv-text'],
    numbers: values['csv-numbers'],
  };
  return {
    options: {
      rules,
      shapes,
      schemas: values.schema,
      explain,
      suppressions: !values['no-suppressions'],
      csv,
    },
    config: values.config,
    exclude: values.exclude,
    severity: mustBeLevels(Object.fromEntries(values.severity.map(readSeverity))),
    failOn: readThreshold(values['fail-on']),
    baseline: values.baseline,
    updatesBaseline: values['update-baseline'],
    tests: values.test,
    watches: values.watch,
    maxPerRule: most === undefined ? undefined : mustBeCount('max-per-rule', most, 0),
    paths,
    endpoints: values.endpoint,
    stdinName: values['stdin-name'],
    format: mustBeFormat(values.format),
    fetchesContexts: values['fetch-contexts'],
    jobs: mustBeCount('jobs', values.jobs),
    shard: readShard(values.shard),
  };
}
