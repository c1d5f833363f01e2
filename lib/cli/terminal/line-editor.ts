/** Reads a line. node:readline edits it, but is fed key by key, so that reading can block. */
import type { Interface } from 'node:readline';
import { aborted } from '../../interactive/toplevel/console.ts';
import type { Completions } from './completion.ts';
import { CTRL_C, CTRL_D, type Keyboard } from './keyboard.ts';

export interface Surroundings {
  readonly keyboard: Keyboard;
  /** Newest first. */
  readonly history: readonly string[];
  write(text: string): void;
  columns(): number;
  complete(line: string): Completions;
}

const [CTRL_G, CTRL_R, CTRL_Z, ESCAPE] = ['\x07', '\x12', '\x1a', '\x1b'];
const BACKSPACES = ['\x7f', '\b'];
const MOST_LISTED = 120;

function commonStart([first = '', ...others]: string[]): string {
  let common = first;
  for (const other of others) while (!other.startsWith(common)) common = common.slice(0, -1);
  return common;
}

function table(names: string[], columns: number): string {
  const shown = names.slice(0, MOST_LISTED);
  const width = Math.max(...shown.map(({ length }) => length)) + 2;
  const perRow = Math.max(1, Math.floor(columns / width));
  const cells = shown.map((name, i) =>
    (i + 1) % perRow === 0 || i === shown.length - 1 ? `${name}\n` : name.padEnd(width),
  );
  const left = names.length - shown.length;
  return cells.join('') + (left > 0 ? `... and ${left} more\n` : '');
}

/** Yields for each key that it needs, and returns the line. */
export type Editing = Generator<void, string | undefined, string | undefined>;

class LineEditor {
  private readonly around: Surroundings;
  private readonly prompt: string;
  private readonly input = new (process.getBuiltinModule('node:stream').PassThrough)();
  private readonly editor: Interface;

  constructor(around: Surroundings, prompt: string) {
    this.around = around;
    this.prompt = prompt;
    const output = new (process.getBuiltinModule('node:stream').Writable)({
      decodeStrings: false,
      write: (text: string, _, done) => (around.write(text), done()),
    });
    this.editor = process.getBuiltinModule('node:readline').createInterface({
      input: this.input,
      output: Object.assign(output, { columns: around.columns() }),
      terminal: true,
      prompt,
      history: [...around.history],
      historySize: around.history.length + 1,
    });
  }

  *read(): Editing {
    const { around, editor } = this;
    try {
      for (let key = yield; key !== undefined; key = yield) {
        if (key === CTRL_R) key = yield* this.search();
        const { line } = editor;
        if (key === CTRL_C) {
          this.press('\x05');
          around.write('^C\n');
          throw aborted();
        }
        if (key === CTRL_D && line === '') break;
        if (key === CTRL_Z) this.suspend();
        // A tab in pasted text is layout.
        else if (key === '\t' && !around.keyboard.pending.includes('\r')) this.complete();
        else if (key !== ESCAPE) this.press(key);
        if (key === '\r') return line;
      }
      around.write('^D\n');
      return undefined;
    } finally {
      editor.close();
    }
  }

  private press(key: string): void {
    if (key !== '') this.input.emit('data', key);
  }

  private show(prompt: string, line: string, cursor = line.length): void {
    this.editor.setPrompt(prompt);
    Object.assign(this.editor, { line, cursor }).prompt(true);
  }

  private complete(): void {
    const { around, editor } = this;
    const { line, cursor } = editor;
    const { stem, candidates } = around.complete(line.slice(0, cursor));
    const addition = commonStart(candidates).slice(stem.length);
    if (addition !== '' || candidates.length < 2) return this.press(addition);
    // Clearing the line first leaves readline sure of where the cursor is.
    this.show('', '');
    around.write(`${this.prompt}${line}\n${table(candidates, around.columns())}`);
    this.show(this.prompt, line, cursor);
  }

  /** Searches the history as keys are typed. Gives the key that ended the search. */
  private *search(): Generator<void, string, string | undefined> {
    const { history } = this.around;
    const { line: original } = this.editor;
    let [wanted, found, isMissing] = ['', -1, false];
    for (;;) {
      const line = history[found] ?? original;
      this.show(`(${isMissing ? 'failed ' : ''}search '${wanted}') `, line);
      const key = (yield) ?? CTRL_G;
      let from = Math.max(found, 0);
      if (key === CTRL_R) from = found + 1;
      else if (BACKSPACES.includes(key)) [wanted, from] = [wanted.slice(0, -1), 0];
      else if (key >= ' ') wanted += key;
      else {
        this.show(this.prompt, key === CTRL_G ? original : line);
        return key === CTRL_G ? '' : key;
      }
      const next = history.findIndex(
        (entry, i) => i >= from && entry.includes(wanted) && (key !== CTRL_R || entry !== line),
      );
      isMissing = next < 0;
      if (!isMissing) found = next;
    }
  }

  private suspend(): void {
    if (process.platform === 'win32') return;
    this.around.keyboard.setRaw(false);
    process.kill(process.pid, 'SIGTSTP');
    this.around.keyboard.setRaw(true);
    this.editor.prompt(true);
  }
}

/** `prompt` is on the screen already. Undefined for Ctrl-D; Ctrl-C throws `aborted()`. */
export function editLine(around: Surroundings, prompt: string): Editing {
  return new LineEditor(around, prompt).read();
}
