/** The command line. Options end at the first word that is none, as in `swipl`. */
import { TIERS } from '../engine/machine/runtime.ts';
import type { Term } from '../terms/types.ts';
import { readSearchPaths, type SearchPath } from './search-paths.ts';
import { SUBCOMMANDS } from './subcommands.ts';

export const USAGE = `Usage: hornbeam [option ...] [file.pl ...] [--] [argument ...]
       hornbeam [option ...] [-o File] -c file.pl ... [--Option=Value ...]
       hornbeam tool [argument ...]

Without -t or a main goal, the toplevel opens.

  -g Goal              Run Goal after loading; may be repeated
  -t Goal              Run Goal in place of the toplevel, then halt
  -s File              Load File
  -l File              Load File, but do not start its main goal
  -f File, -F File     Load File before all others (none: no file)
  -c File ...          Load the files, and save the program in a.out or the file after -o
  --goal=Goal          With -c, as the other options of qsave_program/2: what it runs
  -x File              Start from a saved program
  -p Alias=Dir:Dir     Add directories to a file search path
  -D Flag=Value        Set a Prolog flag
  -q, --quiet          Print no informational messages
  -O                   Set the flag optimise
  --data File ...      Load data files to query them, as hornbeam validate reads them
  --csv-Option=Value   For those that are tables: see hornbeam validate --help
  --stdin-name File    The name, and so the format, of the data file -
  --query Goal         Print all answers of Goal, then halt
  --sparql Query       Print the results of a SPARQL query, or of a .rq file, then halt
  --format Format      For those: table, csv, tsv or json
  --on-error=Action    print, halt or status: what a printed error leads to
  --on-warning=Action  The same for warnings
  --stack-limit=Size   Limit the memory of a query, as in 512m or 2g
  --tier=Tier          mixed, interpreted or compiled
  --engine=Engine      hornbeam, or tau to run on Tau Prolog
  --help, --version

Tools, each with its own --help:
${[...SUBCOMMANDS].map(([name, { summary }]) => `  ${name.padEnd(21)}${summary}\n`).join('')}`;

export class UsageError extends Error {}

export interface Invocation {
  /** From -f, then from -s and -l, then the others: the order in which they load. */
  readonly initFiles: string[];
  readonly scripts: string[];
  readonly files: string[];
  readonly dataFiles: string[];
  /** How to read the data files, by name. */
  readonly dataOptions: Map<string, string[]>;
  readonly goals: string[];
  readonly searchPaths: SearchPath[];
  readonly flags: Map<string, Term>;
  /** The saved program to start from. */
  image?: string;
  /** With -c, where to save the program, and the text of each option for that. */
  output?: string;
  readonly saveOptions: [name: string, value: string][];
  toplevel?: string;
  query?: string;
  sparql?: string;
  format?: string;
  startsMain: boolean;
  engine?: string;
  /** Set if the command only prints something. */
  request?: 'help' | 'version';
}

const ACTIONS = ['print', 'halt', 'status'];
/** The switches of `swipl`, with the flag that each sets. */
const SWITCHES = new Map([
  ['debug', 'generate_debug_info'],
  ['debug_on_interrupt', 'debug_on_interrupt'],
  ['packs', 'packs'],
  ['signals', 'signals'],
  ['tty', 'tty_control'],
]);
const SAVE_OPTIONS =
  'goal toplevel autoload class op emulator foreign stand_alone init_file obfuscate undefined verbose';
/** Features that a program can only be asked to do without. */
const DISPENSABLE = /^--(no-?(threads|pce)|(threads|pce)=false)$/;

function choice(option: string, value: string, choices: readonly string[]): string {
  if (choices.includes(value)) return value;
  throw new UsageError(`${option} takes one of ${choices.join(', ')}, not "${value}"`);
}

function size(option: string, value: string): number {
  const [, digits, unit] = /^(\d+)([bkmg]?)$/.exec(value.toLowerCase()) ?? [];
  if (digits === undefined)
    throw new UsageError(`${option} takes a size such as 512m, not "${value}"`);
  return Number(digits) * 1024 ** 'bkmg'.indexOf(unit!);
}

function split(text: string): [string, string | undefined] {
  const at = text.indexOf('=');
  return at < 0 ? [text, undefined] : [text.slice(0, at), text.slice(at + 1)];
}

function readLongOption(invocation: Invocation, word: string): void {
  const [option, value = ''] = split(word);
  const name = option.slice(2).replaceAll('-', '_');
  const negated = name.replace(/^no_?/, '');
  const { flags } = invocation;
  if (name === 'help' || name === 'version') invocation.request = name;
  else if (name === 'quiet') flags.set('verbose', value === 'false' ? 'normal' : 'silent');
  else if (name === 'on_error' || name === 'on_warning')
    flags.set(name, choice(option, value, ACTIONS));
  else if (name === 'stack_limit' || name === 'table_space') flags.set(name, size(option, value));
  else if (name === 'engine') invocation.engine = choice(option, value, ['hornbeam', 'tau']);
  else if (name === 'tier') flags.set(name, choice(option, value, TIERS));
  else if (SAVE_OPTIONS.split(' ').includes(name))
    invocation.saveOptions.push([name, value || 'true']);
  else if (SWITCHES.has(name))
    flags.set(SWITCHES.get(name)!, choice(option, value || 'true', ['true', 'false']));
  else if (SWITCHES.has(negated)) flags.set(SWITCHES.get(negated)!, 'false');
  else if (!DISPENSABLE.test(word)) throw new UsageError(`unknown option ${option}`);
}

function upToOption(words: string[]): string[] {
  const count = words.findIndex((each) => /^-./.test(each));
  return words.splice(0, count < 0 ? Infinity : count);
}

/** A Prolog source among them is loaded as usual. */
function readDataFiles({ dataFiles, files }: Invocation, word: string, words: string[]): void {
  const [, attached] = split(word);
  const given = attached === undefined ? upToOption(words) : [attached];
  if (!given[0]) throw new UsageError('--data needs a file');
  for (const file of given) (/\.(pl|prolog)$/.test(file) ? files : dataFiles).push(file);
}

function readDataOption({ dataOptions }: Invocation, word: string, words: string[]): void {
  const [option, value = words.shift()] = split(word);
  const name = /^--(?:csv-(delimiter|decimal|header-row|text|numbers)|(stdin-name))$/
    .exec(option)
    ?.findLast(Boolean);
  if (name === undefined) throw new UsageError(`unknown option ${option}`);
  if (value === undefined) throw new UsageError(`${option} needs a value`);
  const key = name.replace('-', '_');
  const meant = key === 'delimiter' ? value.replace(/^(tab|\\t)$/, '\t') : value;
  dataOptions.set(key, [...(dataOptions.get(key) ?? []), meant]);
}

function readQueryOption(invocation: Invocation, word: string, words: string[]): void {
  const [option, value = words.shift()] = split(word);
  if (value === undefined) throw new UsageError(`${option} needs a value`);
  if (option === '--query') invocation.query = value;
  else if (option === '--sparql') invocation.sparql = value;
  else invocation.format = choice(option, value, ['table', 'csv', 'tsv', 'json']);
}

function readValueOption(invocation: Invocation, letter: string, value: string): void {
  const [name, setting] = split(value);
  if (letter === 'g') invocation.goals.push(value);
  else if (letter === 't') invocation.toplevel = value;
  else if (letter === 'x') invocation.image = value;
  else if (letter === 'o') invocation.output = value;
  else if (letter === 'D')
    invocation.flags.set(
      name,
      /^-?\d{1,15}$/.test(setting ?? '') ? Number(setting) : (setting ?? 'true'),
    );
  else if (letter === 'p') {
    const paths = readSearchPaths(value);
    if (paths === undefined) throw new UsageError(`-p takes Alias=Directory, not "${value}"`);
    invocation.searchPaths.push(...paths);
  } else if (letter === 's' || letter === 'l') invocation.scripts.push(value);
  else if (value !== 'none') invocation.initFiles.push(value);
  if (letter === 'l') invocation.startsMain = false;
}

function readShortOptions(invocation: Invocation, word: string, words: string[]): void {
  for (let i = 1; i < word.length; i++) {
    const letter = word[i]!;
    if (letter === 'q') invocation.flags.set('verbose', 'silent');
    else if (letter === 'O') invocation.flags.set('optimise', 'true');
    else if ('gtslfFpDxo'.includes(letter)) {
      const isAttached = letter === 'D' && i + 1 < word.length;
      const value = isAttached ? word.slice(i + 1) : words.shift();
      if (value === undefined) throw new UsageError(`-${letter} needs a value`);
      readValueOption(invocation, letter, value);
      if (isAttached) return;
    } else throw new UsageError(`unknown option -${letter}`);
  }
}

/** Gives what to do, and the words that are left for the program. */
export function readArguments(given: readonly string[]): [Invocation, string[]] {
  const words = [...given];
  const invocation: Invocation = {
    initFiles: [],
    scripts: [],
    files: [],
    dataFiles: [],
    dataOptions: new Map(),
    goals: [],
    saveOptions: [],
    searchPaths: [],
    flags: new Map(),
    startsMain: true,
  };
  let saves = false;
  while (words[0] !== undefined && words[0] !== '--' && /^-./.test(words[0])) {
    const word = words.shift()!;
    if (split(word)[0] === '--data') readDataFiles(invocation, word, words);
    else if (/^--(query|sparql|format)(=|$)/.test(word)) readQueryOption(invocation, word, words);
    else if (/^--(csv|stdin)-/.test(word)) readDataOption(invocation, word, words);
    else if (word === '-c') {
      saves = true;
      invocation.files.push(...upToOption(words));
    } else if (word.startsWith('--')) readLongOption(invocation, word);
    else readShortOptions(invocation, word, words);
  }
  if (invocation.format !== undefined && (invocation.query ?? invocation.sparql) === undefined)
    throw new UsageError('--format goes with --query or --sparql');
  if (invocation.query !== undefined && invocation.sparql !== undefined)
    throw new UsageError('give --query or --sparql, not both');
  const [saveOption] = invocation.saveOptions;
  if (saves) invocation.output ??= 'a.out';
  else if (invocation.output !== undefined || saveOption !== undefined)
    throw new UsageError(`${saveOption ? `--${saveOption[0]}` : '-o'} goes with -c`);
  if (invocation.engine === 'tau' && (saves || invocation.image !== undefined))
    throw new UsageError('Tau Prolog has no saved programs');
  if (saves) invocation.files.push(...upToOption(words));
  if (saves && invocation.files.length === 0) throw new UsageError('-c needs a file');
  if (words.length > 0 && words[0] !== '--' && invocation.image === undefined) {
    do invocation.files.push(words.shift()!);
    while (/^[^-].*\.(pl|prolog)$/.test(words[0] ?? ''));
  }
  return [invocation, words.slice(words[0] === '--' ? 1 : 0)];
}
