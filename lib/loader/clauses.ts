/** Adding the clauses of a source to the program, and taking them out again. */
import { Clause, goalFunctor, splitClause, type ClauseParts } from '../engine/database/clause.ts';
import type { Machine } from '../engine/machine/machine.ts';
import type { Module } from '../engine/database/modules.ts';
import type { Predicate } from '../engine/database/predicate.ts';
import { abolishAllTables, untable } from '../engine/tabling/spaces.ts';
import type { Task } from '../engine/machine/task.ts';
import { permissionError } from '../terms/errors.ts';
import { compound, type Functor, type Term } from '../terms/types.ts';
import { warnOfOverride } from './imports.ts';
import { printMessage } from './messages.ts';
import { definable, importKinds } from './ownership.ts';
import { registerSource, styles, type Load, type Source } from './sources.ts';

/** Refuses to mix `=>` rules with ordinary clauses. */
export function mustMatchKind(predicate: Predicate, { guard }: ClauseParts): void {
  if (predicate.isSingleSided !== (guard !== undefined) && predicate.clauses.size > 0)
    throw permissionError('assert', 'procedure', predicate.indicator);
}

function store(m: Machine, load: Load, predicate: Predicate, parts: ClauseParts): Clause {
  mustMatchKind(predicate, parts);
  const clause = new Clause(predicate, parts);
  const reading = load.readings.at(-1);
  clause.origin = reading?.origin;
  clause.line = reading?.current?.line ?? 0;
  predicate.add(m, clause);
  return clause;
}

/** Adds a clause if it continues the latest predicate, which needs no checks. */
export function continuePredicate(m: Machine, load: Load, term: Term): boolean {
  const { predicate } = load;
  const parts = splitClause(term, load.module);
  if (predicate?.module !== parts.module || predicate.functor !== goalFunctor(parts.head))
    return false;
  store(m, load, predicate, parts);
  return true;
}

/** Where its first clause stands. */
function placeOf(predicate: Predicate): Term {
  const clause = predicate.clauses.visible.first;
  return clause?.origin === undefined ? 'unknown' : compound(':', clause.origin.file, clause.line);
}

/** As `definable`, with a warning if that puts an end to an import. */
export function* takeOver(m: Machine, module: Module, principal: Functor): Task<Predicate> {
  const before = module.local(principal);
  const wasWhole = before !== undefined && importKinds(m).get(module.link(principal)) === 'whole';
  const predicate = definable(module, principal);
  if (wasWhole && before !== predicate) yield* warnOfOverride(m, module, before);
  return predicate;
}

/** The text that a host gives piece by piece adds to dynamic data, as assertz/1 would. */
function isHostText({ source, throwsErrors }: Load): boolean {
  return throwsErrors && source.modified === undefined;
}

/** An auxiliary clause does not come between the clauses of the predicate being read. */
export function* addClause(m: Machine, load: Load, term: Term, isAuxiliary = false): Task<Clause> {
  const parts = splitClause(term, load.module);
  const predicate = yield* takeOver(m, parts.module, goalFunctor(parts.head));
  const { properties, isDynamic } = predicate;
  if (predicate.builtin !== undefined) predicate.abolish(m);
  if (predicate.clauses.size > 0 && !properties.has('multifile')) {
    if (load.source.predicates.has(predicate)) {
      const isScattered = !isAuxiliary && !isDynamic && load.predicate !== predicate;
      if (isScattered && !properties.has('discontiguous') && styles(m).has('discontiguous')) {
        const current = load.predicate?.indicator ?? '-';
        yield* printMessage(
          m,
          'warning',
          compound('discontiguous', predicate.indicator, current, placeOf(predicate)),
        );
      }
    } else if (
      !isDynamic ||
      !(isHostText(load) || load.isSystem || properties.has('thread_local'))
    ) {
      yield* printMessage(
        m,
        'warning',
        compound('redefine_procedure', 'static', predicate.indicator, placeOf(predicate)),
      );
      for (const clause of predicate.visibleClauses(m)) predicate.erase(m, clause);
    }
  }
  const clause = store(m, load, predicate, parts);
  load.source.predicates.add(predicate);
  if (!isAuxiliary) load.predicate = predicate;
  return clause;
}

export function unloadSource(m: Machine, source: Source): void {
  removeClauses(m, source);
  if (source.module !== undefined) source.module.edit().file = undefined;
  registerSource(m, source.file, undefined);
}

/**
 * Call this before a source is loaded again, and its result afterwards: the new clauses then stand
 * where the old ones did, among those of other sources and those that were asserted.
 */
export function keepPlaces(source: Source): () => void {
  const followers = new Map<Predicate, Set<Clause>>();
  const isOwn = ({ origin }: Clause): boolean => origin?.owner === source.file;
  for (const predicate of source.predicates) {
    const clauses = predicate.sharedClauses.held();
    const first = clauses.findIndex(isOwn);
    const later = first < 0 ? [] : clauses.slice(first).filter((clause) => !isOwn(clause));
    if (later.length > 0) followers.set(predicate, new Set(later));
  }
  return () => {
    for (const [predicate, later] of followers) {
      const clauses = predicate.edit().sharedClauses.held();
      const place = clauses.findIndex((clause) => later.has(clause));
      if (place < 0) continue;
      const rest = clauses.splice(place);
      predicate.reorder([
        ...clauses,
        ...rest.filter(isOwn),
        ...rest.filter((each) => !isOwn(each)),
      ]);
    }
  };
}

/** Removes what a source defined. Clauses that were asserted, or came from other files, stay. */
export function removeClauses(m: Machine, source: Source): void {
  source.eraseClauses(m);
  for (const predicate of source.predicates) {
    if (predicate.clauses.size > 0 || predicate.isDynamic || predicate.properties.has('multifile'))
      continue;
    predicate.edit();
    untable(predicate);
    predicate.properties.clear();
    predicate.meta = undefined;
    predicate.isTransparent = false;
    predicate.abolish(m);
  }
  // Any table may hold answers that came from the old clauses.
  abolishAllTables(m);
  m.runtime.stage?.sequels.add(abolishAllTables);
}
