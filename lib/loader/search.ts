/** From a file specification, such as `library(lists)`, to absolute paths. */
import type { Machine } from '../engine/machine/machine.ts';
import { solve, type Task } from '../engine/machine/task.ts';
import { HOME } from '../platform/host.ts';
import { directoryOf, resolvePath } from '../platform/paths.ts';
import { mustBeAtom } from '../terms/checks.ts';
import { domainError, errorIn, instantiationError, type Thrown } from '../terms/errors.ts';
import { isList, mustBeList } from '../terms/lists.ts';
import type { Options } from '../terms/options.ts';
import { mustBeText } from '../terms/text.ts';
import { arg, compound, Compound, deref, hasFunctor, Var, type Term } from '../terms/types.ts';
import { isGround } from '../terms/walk.ts';
import { allSolutions } from './hooks.ts';
import { prepareProgram } from './prepare.ts';
import { currentLoad, currentReading, sources } from './sources.ts';
import { unavailability } from './unavailable.ts';

const ACCESS_MODES = ['read', 'write', 'append', 'execute', 'search', 'exist', 'none'] as const;

export interface FileSearch {
  readonly extensions?: readonly string[] | undefined;
  readonly access?: readonly (typeof ACCESS_MODES)[number][] | undefined;
  /** As the option `file_type`: `prolog`, `directory`, ... */
  readonly type?: string | undefined;
  /** A directory, or a file in it. */
  readonly relativeTo?: string | undefined;
  /** Whether wildcards, `~` and `$Variable` are expanded. */
  readonly expands?: boolean | undefined;
}

export const SOURCE_SEARCH: FileSearch = { type: 'prolog', access: ['read'] };
/** Deeper than this, aliases are taken to refer to each other. */
const MAX_ALIAS_DEPTH = 16;

/** Reads the options of absolute_file_name/3. */
export function fileSearch(options: Options): FileSearch {
  const access = options.entries
    .filter(([name]) => name === 'access')
    .flatMap(([, modes]) => (isList(modes) ? mustBeList(modes) : [modes]))
    .map((mode) => {
      const known = ACCESS_MODES.find((name) => name === mustBeAtom(mode));
      if (known === undefined) throw domainError('io_mode', mode);
      return known;
    });
  return {
    access,
    extensions: options.read('extensions', (items) => mustBeList(items).map(mustBeText)),
    type: options.atom('file_type'),
    relativeTo: options.text('relative_to'),
    expands: options.boolean('expand'),
  };
}

function segments(path: Term): string {
  let rest = '';
  for (; hasFunctor(path, '/', 2); path = arg(path, 0)) rest = `/${segments(arg(path, 1))}${rest}`;
  return mustBeText(path) + rest;
}

export function isAliased(specification: Term): specification is Compound {
  return specification instanceof Compound && specification.arity === 1;
}

function* aliasPlaces(m: Machine, alias: string): Task<Term[]> {
  // A program's own library directories must not change what our libraries load.
  if (alias === 'library' && currentLoad(m)?.isSystem) return [`${HOME}/library`];
  const place = new Var();
  const places = yield* allSolutions(m, place, compound('file_search_path', alias, place));
  const programs = alias === 'path' ? m.runtime.host.getVariable('PATH') : undefined;
  return places.concat(programs?.split(programs.includes(';') ? ';' : ':') ?? []);
}

/** The paths, not yet absolute, that a specification stands for. */
export function* expandAliases(m: Machine, specification: Term, depth = 0): Task<string[]> {
  if (!isAliased(specification)) return [segments(specification)];
  if (depth > MAX_ALIAS_DEPTH) return [];
  prepareProgram(m);
  const rest = segments(arg(specification, 0));
  const paths: string[] = [];
  for (const place of yield* aliasPlaces(m, specification.functor.name))
    for (const directory of yield* expandAliases(m, place, depth + 1))
      paths.push(`${directory}/${rest}`);
  return paths;
}

function* extensionsFor(m: Machine, { extensions, type }: FileSearch): Task<readonly string[]> {
  if (extensions !== undefined) return extensions.length === 0 ? [''] : extensions;
  if (type === undefined || type === 'directory') return [''];
  const kind = type === 'source' ? 'prolog' : type;
  const extension = new Var();
  const added = yield* allSolutions(m, extension, compound('prolog_file_type', extension, kind));
  return [...added.map(mustBeText), ''];
}

function withExtension(path: string, extension: string): string {
  const ending = extension === '' || extension.startsWith('.') ? extension : `.${extension}`;
  return path.endsWith(ending) ? path : path + ending;
}

function fits(m: Machine, path: string, { access = [], type }: FileSearch): boolean {
  if (type === 'prolog' && sources(m).get(path)?.isRestored) return true;
  const { host } = m.runtime;
  const modes = access.filter((mode) => mode !== 'none');
  if (modes.length === 0 && type !== 'directory') return true;
  const status = host.status(path);
  const mayBeNew = modes.includes('write') || modes.includes('append');
  if (status === undefined ? !mayBeNew : status.isDirectory !== (type === 'directory'))
    return false;
  return modes.every((mode) => {
    if (mode === 'exist') return status !== undefined;
    if (mode === 'search') return status?.isDirectory === true;
    return host.canAccess(path, mode === 'append' ? 'write' : mode);
  });
}

function baseDirectories(
  m: Machine,
  specification: Term,
  relativeTo: string | undefined,
): string[] {
  const { host } = m.runtime;
  if (isAliased(specification)) return [host.directory];
  if (relativeTo !== undefined) {
    const base = host.absolute(relativeTo);
    return [host.status(base)?.isDirectory ? base : directoryOf(base)];
  }
  const loading = currentReading(m)?.origin.file;
  return loading === undefined
    ? [host.directory]
    : [directoryOf(host.absolute(loading)), host.directory];
}

export function* expandWildcards(m: Machine, pattern: string): Task<string[]> {
  const files = new Var();
  yield* solve(compound('expand_file_name', pattern, files), m.runtime.system);
  return mustBeList(files).map(mustBeText);
}

/** Every absolute path that the specification could mean, best first. */
function* candidates(m: Machine, source: Term, search: FileSearch): Task<string[]> {
  const specification = deref(source);
  if (!isGround(specification)) throw instantiationError();
  prepareProgram(m);
  const extensions = yield* extensionsFor(m, search);
  const found = new Set<string>();
  for (const pattern of yield* expandAliases(m, specification)) {
    if (pattern.includes('\0')) throw domainError('file_name', specification);
    for (const path of search.expands ? yield* expandWildcards(m, pattern) : [pattern])
      for (const base of baseDirectories(m, specification, search.relativeTo))
        for (const extension of extensions)
          found.add(withExtension(resolvePath(base, m.runtime.host.meaningOf(path)), extension));
  }
  return [...found];
}

/** The paths that the search accepts, best first. */
export function* findFiles(
  m: Machine,
  specification: Term,
  search: FileSearch = {},
): Task<string[]> {
  return (yield* candidates(m, specification, search)).filter((path) => fits(m, path, search));
}

/** The first of those, if any. */
export function* firstFile(
  m: Machine,
  specification: Term,
  search: FileSearch = {},
): Task<string | undefined> {
  return (yield* candidates(m, specification, search)).find((path) => fits(m, path, search));
}

export function noSuchFile(specification: Term): Thrown {
  const name = hasFunctor(specification, 'library', 1) ? segments(arg(specification, 0)) : '';
  const reason = unavailability(name);
  return errorIn(
    compound('existence_error', 'source_sink', specification),
    reason === undefined ? new Var() : compound('context', new Var(), reason),
  );
}

/** As absolute_file_name/3: the first match, or an existence error. */
export function* findFile(m: Machine, specification: Term, search: FileSearch = {}): Task<string> {
  const first = yield* firstFile(m, specification, search);
  if (first === undefined) throw noSuchFile(deref(specification));
  return first;
}
