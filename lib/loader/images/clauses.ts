/** The clauses of one predicate in an image. They are made only when something needs them. */
import { Clause, splitClause, type Origin } from '../../engine/database/clause.ts';
import type { Predicate } from '../../engine/database/predicate.ts';
import type { ImageReader, ImageWriter } from '../../terms/image.ts';
import type { Term } from '../../terms/types.ts';

/** In place of a line, for a clause that was asserted. */
const NO_ORIGIN = -1;

/** `termOf` gives a clause as it would be written in the module of its predicate. */
export function writeClauses(
  image: ImageWriter,
  clauses: readonly Clause[],
  termOf: (clause: Clause) => Term,
): void {
  image.word(Number(clauses[0]?.predicate.isSingleSided ?? false));
  image.section(() => {
    for (const clause of clauses) {
      const { origin, line } = clause;
      image.word(origin === undefined ? NO_ORIGIN : line);
      if (origin !== undefined) for (const file of [origin.file, origin.owner]) image.text(file);
      image.term(termOf(clause));
    }
  });
}

type Maker<Result> = (term: Term, origin: Origin | undefined, line: number) => Result;

function mapClauses<Result>(section: ImageReader, make: Maker<Result>): Result[] {
  const results: Result[] = [];
  let latest: Origin | undefined;
  while (section.hasMore) {
    const line = section.word();
    if (line === NO_ORIGIN) {
      results.push(make(section.term(), undefined, 0));
      continue;
    }
    const file = section.text();
    const owner = section.text();
    if (latest?.file !== file || latest.owner !== owner) latest = { file, owner };
    results.push(make(section.term(), latest, line));
  }
  return results;
}

export function readClauses(image: ImageReader): Parameters<Maker<void>>[] {
  image.word();
  return mapClauses(image.section(), (...written) => written);
}

/** Gives the clauses to a predicate that has none. */
export function deferClauses(image: ImageReader, predicate: Predicate): void {
  const isSingleSided = image.word() === 1;
  const section = image.section();
  const make: Maker<Clause> = (term, origin, line) => {
    const clause = new Clause(predicate, splitClause(term, predicate.module));
    clause.origin = origin;
    clause.line = line;
    return clause;
  };
  if (section.hasMore) predicate.defer(() => mapClauses(section.copy(), make), isSingleSided);
}
