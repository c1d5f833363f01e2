/** Earlier queries, kept in a text file: one a line, oldest first. */
import { appendFileSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const KEPT = 1000;
const QUOTED_OR_LAYOUT = /(0'\\?.|(['"`])(?:\\.|(?!\2).)*\2)|(?:\s*(?:%[^\n]*)?\n)+\s*/gs;

/** The query on one line, with the same meaning. */
function oneLine(query: string): string {
  return query
    .replace(QUOTED_OR_LAYOUT, (_, quoted?: string) => quoted?.replaceAll('\n', '\\n') ?? ' ')
    .trim();
}

export class History {
  /** Newest first. */
  readonly entries: string[] = [];
  private readonly file: string;

  constructor() {
    const home = process.getBuiltinModule('node:os').homedir();
    this.file = process.env['HORNBEAM_HISTORY'] ?? join(home, '.hornbeam_history');
    this.withFile((file) => {
      const lines = readFileSync(file, 'utf8').split('\n').filter(Boolean);
      const kept = lines.slice(-KEPT);
      this.entries.push(...kept.toReversed());
      if (lines.length < 2 * KEPT) return;
      const draft = `${file}.${process.pid}`;
      writeFileSync(draft, `${kept.join('\n')}\n`, { mode: 0o600 });
      renameSync(draft, file);
    });
  }

  add(query: string): void {
    const entry = oneLine(query);
    if (entry === '' || entry === this.entries[0]) return;
    this.entries.unshift(entry);
    // Appending lets several sessions share the file.
    this.withFile((file) => appendFileSync(file, `${entry}\n`, { mode: 0o600 }));
  }

  private withFile(use: (file: string) => void): void {
    try {
      if (this.file !== '') use(this.file);
    } catch {
      // Without its file, the history lasts for the session.
    }
  }
}
