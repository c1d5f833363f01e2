/** The findings that a project knows of. Each is known by what its line says, not by where the line is. */
import { compareText, type Host } from '../../../lib/foreign.ts';
import { bytesOf } from '../documents/bytes.ts';
import type { ValidationInput } from '../documents/inputs.ts';
import { relativePath } from '../documents/paths.ts';
import { folderOf } from '../documents/syntaxes.ts';
import { decode, tidied } from '../documents/text.ts';
import { jsonText } from './escapes.ts';
import { lineHash } from './fingerprint.ts';
import type { Finding, ValidationReport } from './types.ts';

const VERSION = 1;

interface Entry {
  /** From the baseline's folder. */
  readonly file: string;
  readonly rule: string;
  readonly message: string;
  readonly hash: string;
  count: number;
}

const keyOf = ({ file, rule, message, hash }: Entry): string =>
  JSON.stringify([file, rule, message, hash]);

function isEntry(entry: Partial<Entry> | null): boolean {
  const texts = [entry?.file, entry?.rule, entry?.message, entry?.hash];
  return texts.every((text) => typeof text === 'string') && Number.isInteger(entry!.count);
}

function entriesIn(file: string, text: string): Entry[] {
  if (text.trim() === '') return [];
  try {
    const { version, findings } = JSON.parse(text) as { version: unknown; findings: Entry[] };
    if (version === VERSION && Array.isArray(findings) && findings.every(isEntry)) return findings;
  } catch (error) {
    throw new Error(`${file}: this is not a baseline: ${(error as Error).message}`, {
      cause: error,
    });
  }
  throw new Error(`${file}: this is not a baseline of version ${VERSION}`);
}

export class Baseline {
  readonly file: string;
  private readonly host: Host;
  private readonly folder: string;
  private readonly entries: Entry[];

  constructor(host: Host, given: ValidationInput) {
    const data = typeof given === 'string' ? { file: given } : given;
    if (typeof given === 'string' && host.status(given) === undefined)
      throw new Error(`${given}: there is no such baseline; --update-baseline writes one`);
    this.file = data.file;
    this.host = host;
    this.folder = folderOf(host.absolute(data.file));
    this.entries = entriesIn(data.file, tidied(decode(bytesOf(host, data))));
  }

  /** The findings that are new, and how many known ones are no longer in the files that were checked. */
  sift(findings: Finding[], files: readonly string[]): { fresh: Finding[]; fixed: number } {
    const left = new Map(this.entries.map((entry) => [keyOf(entry), { ...entry }]));
    const fresh = findings.filter((finding) => {
      const entry = left.get(keyOf(this.entryFor(finding)));
      return entry === undefined || entry.count-- <= 0;
    });
    const checked = new Set(files.map((file) => this.nameOf(file)));
    const gone = [...left.values()].filter(({ file, count }) => count > 0 && checked.has(file));
    return { fresh, fixed: gone.reduce((sum, { count }) => sum + count, 0) };
  }

  /** The text of a baseline of the report. It keeps what is known of files that were not checked. */
  updated({ findings, files }: ValidationReport): string {
    const entries = new Map<string, Entry>();
    for (const entry of findings.map((finding) => this.entryFor(finding))) {
      const key = keyOf(entry);
      entries.set(key, { ...entry, count: (entries.get(key)?.count ?? 0) + 1 });
    }
    const checked = new Set(files.map((file) => this.nameOf(file)));
    for (const entry of this.entries)
      if (!checked.has(entry.file) && this.host.status(this.folder + entry.file) !== undefined)
        entries.set(keyOf(entry), entry);
    const sorted = [...entries].sort(([a], [b]) => compareText(a, b));
    return jsonText({ version: VERSION, findings: sorted.map(([, entry]) => entry) });
  }

  private nameOf(file: string): string {
    return file.includes('://') ? file : relativePath(this.folder, this.host.absolute(file));
  }

  private entryFor({ file, rule, message, excerpt }: Finding): Entry {
    return {
      file: this.nameOf(file),
      rule,
      // A message may point to another line, which moves too.
      message: message.replace(/\b(line|row) \d+/g, '$1 N'),
      hash: lineHash(excerpt.text),
      count: 1,
    };
  }
}
