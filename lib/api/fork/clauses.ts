/** The clauses of a fork. They are read once for all forks of a moment, and each stores them on first use. */
import { storedTerm } from '../../engine/core/stored-terms.ts';
import type { ClauseStore } from '../../engine/database/clause-store.ts';
import { Clause, NEVER, type Origin } from '../../engine/database/clause.ts';
import type { Predicate } from '../../engine/database/predicate.ts';
import {
  CLAUSE_CELLS,
  CLAUSE_DIED,
  CLAUSE_HEAD,
  CLAUSE_SIZE,
} from '../../kernel/database/layout.ts';
import { BLOB_HANDLE } from '../../kernel/terms/cells.ts';
import type { Core } from '../../engine/core/core.ts';
import { copyTerm } from '../../terms/copy.ts';
import { Compound, functor, type Term } from '../../terms/types.ts';
import { isCopiedBlob } from './twins.ts';

const RULE = functor('$rule', 3);

/** A clause that belongs to no instance. */
interface Entry {
  /** Of its record in the original, when it was listed. */
  readonly address: number;
  /** The head of a fact, or `'$rule'(Head, Body, Guard)`, whose guard is 0 if there is none. */
  readonly term: Term;
  /** The name of a rule's `bodyModule`. */
  readonly bodyModule: string | undefined;
  readonly origin: Origin | undefined;
  readonly line: number;
}

/** The committed clauses of a predicate at one moment. */
export interface Listing {
  readonly version: string;
  readonly entries: Entry[];
  /** The addresses of those that hold a handle, of which each fork needs a copy. */
  readonly withHandles: number[];
}

const listings = new WeakMap<ClauseStore, Listing>();
/** For the predicates of a fork that have yet to be used. */
const promised = new WeakMap<Predicate, Listing>();

function holdsHandle({ words, symbols }: Core, address: number): boolean {
  const end = (address + words[(address + CLAUSE_SIZE) >> 2]!) >> 2;
  for (let at = (address + CLAUSE_CELLS) >> 2; at < end; at++)
    if ((words[at]! & 127) === BLOB_HANDLE && isCopiedBlob(symbols.valueOf(words[at]!)))
      return true;
  return false;
}

function entryOf(core: Core, address: number, clause: Clause | undefined): Entry {
  const { origin, line = 0 } = clause ?? {};
  if (clause?.isRule !== true) {
    const term = storedTerm(core, core.word(address + CLAUSE_HEAD), address, []);
    return { address, term, bodyModule: undefined, origin, line };
  }
  const { head, body, guard, bodyModule } = clause.parts();
  const term = new Compound(RULE, head, body, guard === undefined ? 0 : guard);
  return { address, term, bodyModule: bodyModule.name, origin, line };
}

export function listingOf(predicate: Predicate): Listing {
  const unused = promised.get(predicate);
  if (unused !== undefined && predicate.fill !== undefined) return unused;
  const { core, records } = predicate.module.runtime;
  const store = predicate.sharedClauses;
  const version = `${predicate.changedIn} ${store.version}`;
  const known = listings.get(store);
  if (known?.version === version) return known;
  const listing: Listing = { version, entries: [], withHandles: [] };
  for (const address of store.addresses()) {
    const clause = records.knownClauseAt(address);
    if (core.double(address + CLAUSE_DIED) !== NEVER || clause?.author !== undefined) continue;
    listing.entries.push(entryOf(core, address, clause));
    if (holdsHandle(core, address)) listing.withHandles.push(address);
  }
  listings.set(store, listing);
  return listing;
}

function clauseOf(predicate: Predicate, { term, bodyModule, origin, line }: Entry): Clause {
  const { module } = predicate;
  // Storing a term ties its variables to the instance.
  const own = copyTerm(term) as Compound;
  const clause = new Clause(
    predicate,
    bodyModule === undefined
      ? { module, head: own, body: 'true', guard: undefined, bodyModule: module }
      : {
          module,
          head: own.at(0),
          body: own.at(1),
          guard: own.at(2) === 0 ? undefined : own.at(2),
          bodyModule: module.runtime.module(bodyModule),
        },
  );
  clause.origin = origin;
  clause.line = line;
  return clause;
}

/** `early` will have the twins that are made ahead, by the addresses of their originals. */
export function promiseClauses(
  twin: Predicate,
  listing: Listing,
  early: ReadonlyMap<number, Clause>,
): void {
  promised.set(twin, listing);
  twin.defineBy(() => {
    promised.delete(twin);
    return listing.entries.map((entry) => early.get(entry.address) ?? clauseOf(twin, entry));
  });
}
