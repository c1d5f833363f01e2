/** From a running program to its image. */
import type { Clause } from '../../engine/database/clause.ts';
import type { Link } from '../../engine/database/link.ts';
import type { Module } from '../../engine/database/modules.ts';
import type { Predicate } from '../../engine/database/predicate.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { defaultFlags } from '../../loader/flags.ts';
import { writeClauses } from '../../loader/images/clauses.ts';
import { savedStates } from '../../loader/images/state.ts';
import { isSystemFile, sources, type Source } from '../../loader/sources.ts';
import { termText } from '../../syntax/writer.ts';
import { compareTerms } from '../../terms/compare.ts';
import { errorIn, Thrown } from '../../terms/errors.ts';
import { ImageWriter, type Image } from '../../terms/image.ts';
import { arg, compound, type Compound, type Term } from '../../terms/types.ts';
import { ruleTerm } from '../program/database.ts';
import { declarationGoals } from './declarations.ts';
import type {
  SavedModule,
  SavedPredicate,
  SavedProgram,
  SavedSource,
  StartGoals,
} from './program.ts';
import { writeValue } from './values.ts';

type Section = (image: ImageWriter) => void;

export interface SaveOptions {
  readonly start: StartGoals;
  readonly goals: Term[];
  /** Values in place of the present ones. */
  readonly flags: Map<string, Term>;
  readonly keepsOperators: boolean;
  /** Whether make/0 is to notice changes to the source files. */
  readonly followsSources: boolean;
}

/** They describe the process or the host, and not the program. */
const PROCESS_FLAGS = new Set(
  `access_level argv associated_file break_level color_term cpu_count executable os_argv pid
  resource_database sgml_local_dtd tier tmp_dir toplevel_goal tty_control unix windows`.split(
    /\s+/,
  ),
);

const isLibrary = ({ file }: Module): boolean => isSystemFile(file);

/** One that an import has replaced is reached by no name. */
const isNamed = (predicate: Predicate): boolean =>
  !predicate.module.isForgotten && predicate.module.local(predicate.functor) === predicate;

/** Adds to the error for a handle or a cycle where that was found. */
function naming(place: () => string, write: () => void): void {
  try {
    write();
  } catch (exception) {
    if (!(exception instanceof Thrown)) throw exception;
    const [formal, context] = (exception.ball as Compound).args as [Term, Compound];
    if (typeof arg(context, 1) === 'string') throw exception;
    throw errorIn(formal, compound('context', compound('/', 'qsave_program', 2), place()));
  }
}

function clauseSection(predicate: Predicate, clauses: Clause[]): Section {
  const { operators } = predicate.module;
  const name = (): string => termText(predicate.indicator, { operators, quoted: true });
  return (image) =>
    naming(
      () => `a clause of ${name()} holds it: retract that, or declare the predicate volatile`,
      () => writeClauses(image, clauses, (clause) => ruleTerm(clause, [])),
    );
}

function savedPredicate(m: Machine, predicate: Predicate): SavedPredicate<Section>[] {
  const { builtin, isDynamic, isTransparent, meta, module, properties } = predicate;
  if (builtin !== undefined) return [];
  const isVolatile = properties.has('volatile') || properties.has('thread_local');
  const clauses = isVolatile ? [] : predicate.visibleClauses(m);
  const isChanged = isDynamic || clauses.some(({ origin }) => !isSystemFile(origin?.file));
  if (isLibrary(module) && !isChanged && !properties.has('multifile')) return [];
  const isDefined = predicate.isDefined && (isDynamic || !isVolatile);
  const section = isChanged && !isVolatile ? clauseSection(predicate, clauses) : undefined;
  return [[predicate, isDefined, isDynamic, isTransparent, meta, [...properties], section]];
}

function savedModule(module: Module, { keepsOperators }: SaveOptions): SavedModule {
  const { bases, exports, file, flags } = module;
  const operators = Object.values(module.operators.own)
    .flatMap((byName) => (keepsOperators ? [...byName.values()] : []))
    .map(({ priority, type, name }) => ({ priority, type, name }));
  return { module, bases, exports, file, flags, operators };
}

function savedSource(source: Source, { followsSources }: SaveOptions): SavedSource {
  const { file, module, includes, original } = source;
  const modified = followsSources ? source.modified : undefined;
  const predicates = new Set([...source.predicates].filter(isNamed));
  const contexts = new Map([...source.contexts].filter(([each]) => !each.isForgotten));
  return { file, module, modified, predicates, contexts, includes, original };
}

/** A weak table cannot be listed, so it is searched for each of the keys. */
function listed(state: object, keys: object[]): object {
  if (!(state instanceof WeakMap || state instanceof WeakSet)) return state;
  const present = keys.filter((key) => state.has(key));
  return state instanceof WeakSet
    ? new Set(present)
    : new Map(present.map((key) => [key, state.get(key)]));
}

function changedFlags({ runtime: { flags } }: Machine): [string, Term][] {
  const defaults = defaultFlags();
  return [...flags.keys()]
    .map((name): [string, Term] => [name, flags.get(name)!])
    .filter(([name, value]) => !defaults.has(name) || compareTerms(value, defaults.get(name)!))
    .filter(([name]) => !PROCESS_FLAGS.has(name));
}

export function saveProgram(m: Machine, options: SaveOptions): Image {
  const all = [...m.runtime.modules.values()];
  const modules = all.filter((module) => !isLibrary(module));
  const links = all.flatMap((module) => [...module.links.values()]);
  const isOwn = ({ local, module }: Link): boolean => local?.module === module;
  const predicates = links.filter(isOwn).map(({ local }) => local!);
  // What one library imports from another, it imports again.
  const programLinks = links.filter(
    ({ module, local }) => !isLibrary(module) || (local !== undefined && !isLibrary(local.module)),
  );
  const imports = programLinks.filter((link) => link.local && !isOwn(link) && isNamed(link.local));
  const loaded = [...sources(m).values()].filter(({ isLoaded }) => isLoaded);
  const weakKeys = [...modules, ...programLinks];
  const program: SavedProgram<Section> = {
    modules: modules.map((module) => savedModule(module, options)),
    conversions: m.runtime.system.operators.conversions,
    predicates: predicates.flatMap((predicate) => savedPredicate(m, predicate)),
    imports: new Map(imports.map((link) => [link, link.local!])),
    promised: programLinks.filter(({ isPromised }) => isPromised),
    sources: loaded
      .filter(({ file }) => !isSystemFile(file))
      .map((source) => savedSource(source, options)),
    states: new Map([...savedStates].map(([name, of]) => [name, listed(of(m), weakKeys)])),
    goals: [...predicates.flatMap((each) => declarationGoals(m, each)), ...options.goals],
    flags: new Map([...changedFlags(m), ...options.flags]),
    start: options.start,
  };
  const image = new ImageWriter();
  writeValue(image, loaded.map(({ file }) => file).filter(isSystemFile));
  naming(
    () => 'a record, a flag or a goal that is kept for later holds it',
    () => writeValue(image, program),
  );
  return image;
}
