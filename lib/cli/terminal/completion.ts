/** What Tab offers: predicates, files and libraries. */
import { sources } from '#library';
import { readdirSync } from 'node:fs';
import type { Module } from '../../engine/database/modules.ts';
import { Machine } from '../../engine/machine/machine.ts';
import { callableFrom, libraryName } from '../../interactive/toplevel/names.ts';
import { termText } from '../../syntax/writer.ts';
import { mustBeList } from '../../terms/lists.ts';
import { mustBeText } from '../../terms/text.ts';
import { compound, NIL, Var, type Term } from '../../terms/types.ts';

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

/** The names in the files of `--data`: all, the keys after a `.`, or those with an RDF prefix. */
function dataNames({ runtime }: Module, qualifier: Term): string[] {
  if (!runtime.modules.has('$data_files')) return [];
  const names = new Var();
  const m = new Machine(runtime);
  try {
    m.once(compound('$data_completions', qualifier, names), runtime.user);
  } finally {
    m.end();
  }
  return mustBeList(names).map(mustBeText);
}

function choices(module: Module, line: string): [stem: string, names: string[]] {
  const spelled = (name: string): string =>
    termText(name, { operators: module.operators, quoted: true });
  const quoted = /['"](.*\/)?(.*)$/.exec(line.replace(CLOSED_QUOTES, ' '));
  if (quoted !== null) {
    const names = quoted[1] === undefined ? dataNames(module, NIL) : [];
    return [quoted[2]!, [...filesIn(module, quoted[1] ?? ''), ...names]];
  }
  const key = /\b[A-Z_]\w*\.([\p{L}\d_]*)$/u.exec(line);
  if (key !== null) return [key[1]!, dataNames(module, '.').map(spelled)];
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
  const locals = qualifier === undefined ? [] : dataNames(module, qualifier);
  if (locals.length > 0) return [stem, locals.map(spelled)];
  const home = module.runtime.modules.get(qualifier ?? module.name) ?? module;
  if (stem === '') return [stem, []];
  return [stem, [...callableFrom(home).map(({ name }) => name), ...dataNames(module, NIL)]];
}

/** `line` is the text before the cursor. */
export function completions(module: Module, line: string): Completions {
  const [stem, names] = choices(module, line);
  const isOffered = (name: string): boolean =>
    name.startsWith(stem) && (stem !== '' || !name.startsWith('.'));
  return { stem, candidates: [...new Set(names.filter(isOffered))].sort() };
}
