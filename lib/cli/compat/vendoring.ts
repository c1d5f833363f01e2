/** Copies, from the user's own SWI-Prolog, the plain Prolog libraries that a program needs. */
import { copyFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, isAbsolute, join, relative } from 'node:path';

const ASK_FOLDERS = `current_prolog_flag(home, Home), writeln(Home),
  forall(absolute_file_name(library(.), Folder, [file_type(directory), solutions(all)]), writeln(Folder))`;
const LOADS_NATIVE_CODE = /^[^%\n]*\b(use|load)_foreign_library\(/m;
/** Debian keeps the licence apart from the rest. */
const DEBIAN_LICENCE = '/usr/share/doc/swi-prolog-core/copyright';

export class Vendor {
  /** The source of each copy, by its path in the folder. */
  readonly copies = new Map<string, string>();
  readonly libraryFolders: string[];
  private readonly home: string;

  constructor() {
    // An import would cost every start of the command some milliseconds.
    const { spawnSync } = process.getBuiltinModule('node:child_process');
    const words = ['-q', '-f', 'none', '--no-packs', '-g', ASK_FOLDERS, '-t', 'halt'];
    const { status, stdout, error } = spawnSync('swipl', words, { encoding: 'utf8' });
    if (status !== 0)
      throw new Error(
        `--vendor copies from SWI-Prolog, but swipl did not run${error ? ` (${error.message})` : ''}`,
      );
    const [home, ...folders] = stdout.trim().split(/\r?\n/);
    this.home = home!;
    this.libraryFolders = folders;
  }

  /**
   * Notes a file to be copied, if it is one of SWI-Prolog's. False if it could not run here.
   * `library` is the name by which the program asks for it, if it does.
   */
  take(file: string, library: string | undefined): boolean {
    const [place] = this.libraryFolders
      .map((folder) => relative(folder, file))
      .filter((path) => !path.startsWith('..') && !isAbsolute(path))
      .sort((a, b) => a.length - b.length);
    if (place === undefined) return true;
    if (LOADS_NATIVE_CODE.test(readFileSync(file, 'latin1'))) return false;
    // The same file may be both library(clp/clpb) and library(clpb).
    this.copies.set(library === undefined ? place : join(`${library}.pl`), file);
    return true;
  }

  /** Each file has its own licence at its top. SWI-Prolog's general one goes with them. */
  writeTo(folder: string): void {
    const licence = [join(this.home, 'LICENSE'), DEBIAN_LICENCE].find(existsSync);
    const extra = licence === undefined ? [] : [['LICENSE.swi-prolog', licence] as const];
    for (const [place, file] of [...this.copies, ...extra]) {
      mkdirSync(dirname(join(folder, place)), { recursive: true });
      copyFileSync(file, join(folder, place));
    }
  }
}
