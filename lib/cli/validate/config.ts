/** Reads hornbeam.yaml. Its paths count from its own folder; those given out count from the working one. */
import type { Document, Node } from 'yaml';
import packages from '../../../interop/packages.cts';
import {
  decode,
  LEVELS,
  Lines,
  mustBeCsvOptions,
  tidied,
  type CsvOptions,
  type Finding,
  type Level,
} from '../../../interop/validate/index.ts';
import { THRESHOLDS, delimiterOf, type Threshold } from './arguments.ts';
import { fs, pathFrom, paths } from './system.ts';

const NAMES = ['hornbeam.yaml', 'hornbeam.yml'];
const CONFIG_RULE = 'config';

/** Makes a warning about a line of the file. */
export type Warn = (message: string) => Finding;

export interface Entry {
  readonly files: { readonly glob: string; readonly warn: Warn }[];
  readonly rules: string[];
  readonly shapes: string[];
  readonly schemas: string[];
  readonly csv: CsvOptions;
  readonly tests: string[];
}

export interface Config {
  readonly file: string;
  readonly folder: string;
  readonly checks: Entry[];
  readonly exclude: string[];
  readonly severity: { readonly rule: string; readonly level: Level; readonly warn: Warn }[];
  readonly failOn: Threshold | undefined;
  readonly baseline: string | undefined;
}

export const linesIn = (file: string): Lines => new Lines(tidied(decode(fs().readFileSync(file))));

/** The nearest, from the working folder upwards. */
export function findConfig(folder = process.cwd()): string | undefined {
  const files = NAMES.map((name) => paths().join(folder, name));
  const file = files.find((each) => fs().existsSync(each));
  if (file !== undefined) return pathFrom('.', file);
  const above = paths().dirname(folder);
  return above === folder ? undefined : findConfig(above);
}

class Reader {
  private readonly yaml = packages.yaml();
  private readonly file: string;
  private readonly folder: string;
  private readonly lines: Lines;
  private readonly document: Document;

  constructor(file: string) {
    this.file = file;
    this.folder = paths().dirname(file);
    this.lines = linesIn(file);
    this.document = this.yaml.parseDocument(this.lines.text, {
      schema: 'failsafe',
      prettyErrors: false,
    });
  }

  read(): Config {
    const { file, folder, document } = this;
    const [error] = document.errors;
    if (error !== undefined) {
      const isGlob = /(^|[\s[,])\*/.test(this.lines.line(this.lines.positionAt(error.pos[0]).line));
      throw this.fault(error.pos[0], error.message + (isGlob ? '; put the glob in quotes' : ''));
    }
    const root = document.contents ?? undefined;
    const top = this.fields(root, ['checks', 'exclude', 'severity', 'fail-on', 'baseline']);
    const checks = this.items(top.checks).map((node) => this.entry(node));
    if (checks.length === 0) throw this.fault(top.checks, '"checks" must say which files to check');
    return {
      file,
      folder,
      checks,
      exclude: this.items(top.exclude).map((node) => this.glob(node)),
      severity: this.pairs(top.severity).map(([key, value]) => ({
        rule: this.text(key),
        level: this.choice(value, LEVELS),
        warn: this.warner(key),
      })),
      failOn: top['fail-on'] && this.choice(top['fail-on'], THRESHOLDS),
      baseline: top.baseline && this.path(top.baseline),
    };
  }

  private entry(node: Node): Entry {
    const own = this.fields(node, ['files', 'rules', 'shapes', 'schemas', 'csv', 'tests']);
    const existing = (list: Node | undefined, extension = ''): string[] =>
      this.items(list).map((item) => {
        const path = this.path(item);
        if (fs().existsSync(path) || fs().existsSync(path + extension)) return path;
        throw this.fault(item, `${this.text(item)}: no such file or folder`);
      });
    const files = this.items(own.files);
    if (files.length === 0) throw this.fault(node, 'a check needs "files"');
    return {
      files: files.map((item) => ({ glob: this.glob(item), warn: this.warner(item) })),
      rules: existing(own.rules, '.pl'),
      shapes: existing(own.shapes),
      schemas: existing(own.schemas),
      csv: own.csv === undefined ? {} : this.csv(own.csv),
      tests: existing(own.tests),
    };
  }

  private csv(node: Node): CsvOptions {
    const own = this.fields(node, ['delimiter', 'decimal', 'header-row', 'text', 'numbers']);
    const texts = (list: Node): string[] => this.items(list).map((item) => this.text(item));
    const row = own['header-row'];
    if (row !== undefined && !/^\d+$/.test(this.text(row)))
      throw this.fault(row, 'the header row must be a whole number');
    const csv = {
      ...(own.delimiter && { delimiter: delimiterOf(this.text(own.delimiter)) }),
      ...(own.decimal && { decimal: this.choice(own.decimal, ['.', ','] as const) }),
      ...(row && { headerRow: Number(this.text(row)) }),
      ...(own.text && { text: texts(own.text) }),
      ...(own.numbers && { numbers: texts(own.numbers) }),
    };
    mustBeCsvOptions(csv, (message) => this.fault(own.delimiter, message));
    return csv;
  }

  private resolved(node: Node): Node {
    const target = this.yaml.isAlias(node) ? node.resolve(this.document) : node;
    if (target !== undefined) return target;
    throw this.fault(node, 'a glob that starts with * must be in quotes');
  }

  private pairs(given: Node | undefined): [Node, Node][] {
    const node = given && this.resolved(given);
    if (node === undefined || this.isEmpty(node)) return [];
    if (!this.yaml.isMap<Node, Node | null>(node))
      throw this.fault(given, 'expected keys with values');
    return node.items.map(({ key, value }) => {
      if (value === null) throw this.fault(key, 'this key has no value');
      return [key, value];
    });
  }

  private fields<Key extends string>(node: Node | undefined, keys: Key[]): { [K in Key]?: Node } {
    const entries = this.pairs(node).map(([key, value]) => {
      const name = this.text(key);
      if ((keys as string[]).includes(name)) return [name, value];
      throw this.fault(key, `"${name}" is not a key here; the keys are ${keys.join(', ')}`);
    });
    return Object.fromEntries(entries) as { [K in Key]?: Node };
  }

  /** One item needs no list around it. */
  private items(given: Node | undefined): Node[] {
    const node = given && this.resolved(given);
    if (node === undefined || this.isEmpty(node)) return [];
    return this.yaml.isSeq<Node>(node) ? node.items : [node];
  }

  private isEmpty(node: Node): boolean {
    return this.yaml.isScalar(node) && node.value === '';
  }

  private text(given: Node): string {
    const node = this.resolved(given);
    if (this.yaml.isScalar<string>(node) && !this.isEmpty(node)) return node.value;
    throw this.fault(given, 'expected one value');
  }

  private glob(node: Node): string {
    const glob = this.text(node);
    if (glob.startsWith('!')) throw this.fault(node, 'to leave files out, list them in "exclude"');
    return glob;
  }

  private path(node: Node): string {
    return pathFrom('.', paths().resolve(this.folder, this.text(node)));
  }

  private choice<Word extends string>(node: Node, words: readonly Word[]): Word {
    const word = this.text(node) as Word;
    if (words.includes(word)) return word;
    throw this.fault(node, `expected one of "${words.join('", "')}", not "${word}"`);
  }

  private warner(node: Node): Warn {
    const position = this.lines.positionAt(node.range![0]);
    const place = { file: this.file, ...position, path: '', excerpt: this.lines.excerpt(position) };
    return (message) => ({ ...place, rule: CONFIG_RULE, severity: 'warning', message });
  }

  private fault(at: Node | number | undefined, message: string): Error {
    const { line, column } = this.lines.positionAt(
      typeof at === 'number' ? at : (at?.range?.[0] ?? 0),
    );
    return new Error(`${this.file}:${line}:${column}: ${message}`);
  }
}

export function readConfig(file: string): Config {
  if (!fs().existsSync(file)) throw new Error(`${file}: no such file`);
  return new Reader(file).read();
}
