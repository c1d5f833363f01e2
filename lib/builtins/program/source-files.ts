/** What is loaded, and what is being loaded. */
import { goalFunctor } from '../../engine/database/clause.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { placeAsPosition } from '../../loader/comments.ts';
import { generalHead } from '../../loader/indicators.ts';
import { knownName } from '../../loader/load.ts';
import {
  isSystemFile,
  openLoads,
  sourceModule,
  sourcePlace,
  sources,
  type Load,
  type Reading,
  type Source,
} from '../../loader/sources.ts';
import { directoryOf } from '../../platform/paths.ts';
import { variableNames } from '../../syntax/reader.ts';
import { compound, Float, isCallable, NIL, Var, type Term } from '../../terms/types.ts';
import { scopeOf } from './predicates.ts';
import { relation, type Rows } from './solutions.ts';

/** A file whose initialization goals are running has been read. */
function inReading(value: (reading: Reading, load: Load, m: Machine) => Term | undefined) {
  return (m: Machine): Term | undefined => {
    const load = openLoads(m).findLast(({ readings }) => readings.length > 0);
    return load && value(load.readings.at(-1)!, load, m);
  };
}

const isReload = inReading((_, { source }) => (source.loadCount > 1 ? 'true' : undefined));

const LOAD_CONTEXT = new Map<Term, (m: Machine) => Term | undefined>([
  ['module', (m) => sourceModule(m).name],
  ['dialect', (m) => m.runtime.flags.get('emulated_dialect') ?? 'swi'],
  ['file', inReading(({ origin }) => origin.file)],
  ['source', inReading((_, { source }) => source.file)],
  ['directory', inReading(({ origin }, _, m) => directoryOf(m.runtime.host.absolute(origin.file)))],
  [
    'script',
    inReading(({ origin }, { source }) => String(source.isScript && origin.file === source.file)),
  ],
  ['reload', isReload],
  ['reloading', isReload],
  ['stream', inReading(({ stream }) => stream)],
  ['term', inReading(({ current }) => current?.term)],
  ['variable_names', inReading(({ current }) => current && variableNames(current.variables))],
  ['term_position', inReading(({ current }) => current && placeAsPosition(current))],
]);

function loadContext(m: Machine, given: Term): Rows {
  const rows: Term[][] = [];
  for (const key of given instanceof Var ? LOAD_CONTEXT.keys() : [given]) {
    const value = LOAD_CONTEXT.get(key)?.(m);
    if (value !== undefined) rows.push([key, value]);
  }
  return rows;
}

function matching(m: Machine, file: Term): Source[] {
  const known = sources(m);
  if (file instanceof Var)
    return [...known.values()].filter((source) => !isSystemFile(source.file));
  const source =
    typeof file === 'string'
      ? (known.get(file) ?? known.get(knownName(m, m.runtime.host.absolute(file))))
      : undefined;
  return source === undefined ? [] : [source];
}

function propertiesOf(m: Machine, source: Source): Term[] {
  const { original } = source;
  return [
    ...(source.modified === undefined ? [] : [compound('modified', new Float(source.modified))]),
    ...(source.module === undefined ? [] : [compound('module', source.module.name)]),
    ...Array.from(source.contexts, ([module, place]) =>
      compound(
        'load_context',
        module.name,
        place === undefined ? 'user' : compound(':', place.file, place.line),
        NIL,
      ),
    ),
    compound('source', 'file'),
    ...Array.from(source.includes, ([file, { modified }]) =>
      compound('includes', file, new Float(modified)),
    ),
    ...(original === undefined
      ? []
      : [compound('derived_from', original[0], new Float(original[1]))]),
    compound('load_count', source.loadCount),
    compound('number_of_clauses', source.ownClauses(m).length),
  ];
}

function inclusions(m: Machine): Rows {
  return [...sources(m).values()].flatMap(({ includes }) =>
    [...includes].flatMap(([file, { place }]) =>
      place === undefined ? [] : [[file, compound('included_in', place.file, place.line)]],
    ),
  );
}

function definitions(m: Machine, given: Term, file: Term): Rows {
  const scope = scopeOf(m, given);
  const wanted = isCallable(scope.term) ? goalFunctor(scope.term) : undefined;
  const named = wanted && new Set(scope.modules.flatMap((module) => module.lookup(wanted) ?? []));
  return (file instanceof Var ? [...sources(m).values()] : matching(m, file)).flatMap((source) =>
    [...(named ?? source.predicates)].flatMap((predicate) => {
      if (!source.predicates.has(predicate)) return [];
      const { module, functor: principal } = predicate;
      const isReached = scope.isOpen || scope.modules[0]!.lookup(principal) === predicate;
      return isReached && predicate.clauses.size > 0
        ? [
            [
              scope.rebuild(module, generalHead(principal)),
              file instanceof Var ? source.file : file,
            ],
          ]
        : [];
    }),
  );
}

export const sourceFiles = [
  relation('prolog_load_context', 2, loadContext, {
    // Many hooks ask this of every term.
    shortcut: (m, key, value) =>
      key === 'module' ? m.unify(value, sourceModule(m).name) : undefined,
  }),
  relation('source_location', 2, (m) => {
    const place = sourcePlace(m);
    return place === undefined ? [] : [[place.file, place.line]];
  }),
  relation('source_file', 1, (m, file) =>
    matching(m, file).map((source) => [file instanceof Var ? source.file : file]),
  ),
  relation('source_file', 2, definitions, { meta: [':', '?'] }),
  relation('source_file_property', 2, (m, file) => [
    ...matching(m, file).flatMap((source) =>
      propertiesOf(m, source).map((property) => [
        file instanceof Var ? source.file : file,
        property,
      ]),
    ),
    ...inclusions(m),
  ]),
];
