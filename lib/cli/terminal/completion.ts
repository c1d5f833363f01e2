/** What Tab offers: predicates, files and libraries. */
import { sources } from '#library';
import { readdirSync } from 'node:fs';
import type { Module } from '../../engine/database/modules.ts';
import { callableFrom, libraryName } from '../../interactive/toplevel/names.ts';

export interface Completions {
  /** The end of the line, with which every candidate starts. */
  readonly stem: string;
  readonly candidates: string[];
}

const CLOSED_QUOTES = /0'\\?.|(['"`])(?:\\.|(?!\1).)*\1/g;

function filesIn(module: Module, directory: string): string[] {
  const home = process.getBuiltinModule('node:os').homedir();
  try {
    const path = module.runtime.host.absolute(directory.replace(/^~\//, `${home}/`) || '.');
    return readdirSync(path, { withFileTypes: true }).map(
      (entry) => entry.name + (entry.isDirectory() ? '/' : ''),
    );
  } catch {
    return [];
  }
}

function choices(module: Module, line: string): [stem: string, names: string[]] {
  const quoted = /['"](.*\/)?(.*)$/.exec(line.replace(CLOSED_QUOTES, ' '));
  if (quoted !== null) return [quoted[2]!, filesIn(module, quoted[1] ?? '')];
  const library = /\blibrary\(([\w/]*)$/.exec(line);
  if (library !== null)
    return [library[1]!, [...sources.keys()].flatMap((path) => libraryName(path) ?? [])];
  const source = /(?:^\s*\[|\b(?:consult|ensure_loaded|use_module)\()([\w/]*\/)?(\w*)$/.exec(line);
  if (source !== null) {
    const files = filesIn(module, source[1] ?? '').filter((name) => /^\w+(\/|\.pl)$/.test(name));
    const names = files.map((name) => name.replace(/\.pl$/, ''));
    return [source[2]!, source[1] === undefined ? [...names, 'library('] : names];
  }
  const [, qualifier, stem = ''] = /(?:(\w+):)?([\p{L}\d_]*)$/u.exec(line)!;
  const home = module.runtime.modules.get(qualifier ?? module.name) ?? module;
  return [stem, stem === '' ? [] : callableFrom(home).map(({ name }) => name)];
}

/** `line` is the text before the cursor. */
export function completions(module: Module, line: string): Completions {
  const [stem, names] = choices(module, line);
  const isOffered = (name: string): boolean =>
    name.startsWith(stem) && (stem !== '' || !name.startsWith('.'));
  return { stem, candidates: [...new Set(names.filter(isOffered))].sort() };
}
