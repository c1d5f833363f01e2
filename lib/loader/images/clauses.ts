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

interface WrittenClause {
  readonly term: Term;
  readonly origin: Origin | undefined;
  readonly line: number;
}

function clausesIn(section: ImageReader): WrittenClause[] {
  const clauses: WrittenClause[] = [];
  let latest: Origin | undefined;
  while (section.hasMore) {
    const line = section.word();
    if (line === NO_ORIGIN) {
      clauses.push({ term: section.term(), origin: undefined, line: 0 });
      continue;
    }
    const file = section.text();
    const owner = section.text();
    if (latest?.file !== file || latest.owner !== owner) latest = { file, owner };
    clauses.push({ term: section.term(), origin: latest, line });
  }
  return clauses;
}

export function readClauses(image: ImageReader): WrittenClause[] {
  image.word();
  return clausesIn(image.section());
}

/** Gives the clauses to a predicate that has none. */
export function deferClauses(image: ImageReader, predicate: Predicate): void {
  const isSingleSided = image.word() === 1;
  const section = image.section();
  const make = ({ term, origin, line }: WrittenClause): Clause => {
    const clause = new Clause(predicate, splitClause(term, predicate.module));
    clause.origin = origin;
    clause.line = line;
    return clause;
  };
  if (section.hasMore) predicate.defer(() => clausesIn(section.copy()).map(make), isSingleSided);
}
