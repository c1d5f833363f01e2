/** The clauses of a fork. They share their templates with the originals, and are made on first use. */
import { ClauseStore, type Cell } from '../../engine/database/clause-store.ts';
import { Clause, NEVER } from '../../engine/database/clause.ts';
import type { Predicate } from '../../engine/database/predicate.ts';
import { Compound, Cons, type Term } from '../../terms/types.ts';
import { isCopiedBlob } from './twins.ts';

/** The committed clauses of a store at one moment, which all forks of that moment use. */
export interface Listing {
  readonly version: string;
  readonly clauses: Clause[];
  /** Those that hold a handle, of which each fork needs a copy. */
  readonly withHandles: Clause[];
}

const listings = new WeakMap<ClauseStore, Listing>();

function holdsHandle({ args, rule }: Clause): boolean {
  const pending = rule === undefined ? [...args] : [...args, rule.body, rule.guard ?? 0];
  for (let term; (term = pending.pop()) !== undefined;) {
    if (term instanceof Cons) pending.push(term.head, term.tail);
    else if (term instanceof Compound) for (const item of term.args) pending.push(item);
    else if (isCopiedBlob(term)) return true;
  }
  return false;
}

export function listingOf(predicate: Predicate, store: ClauseStore): Listing {
  const version = `${predicate.changedIn} ${store.version}`;
  const known = listings.get(store);
  if (known?.version === version) return known;
  const clauses = store.held().filter(({ author, died }) => author === undefined && died === NEVER);
  const listing = { version, clauses, withHandles: clauses.filter(holdsHandle) };
  listings.set(store, listing);
  return listing;
}

export class ForkedStore extends ClauseStore {
  /** Twins that had to be made ahead, because something refers to them or they hold handles. */
  readonly early = new Map<Clause, Clause>();
  /** A closure hides the original from the estimate of the fork's memory. */
  fill: (() => void) | undefined;

  constructor(predicate: Predicate, { clauses }: Listing, hasRules: boolean) {
    super();
    this.hasRules = hasRules;
    this.fill = () => {
      const { early } = this;
      this.fill = undefined;
      for (const clause of clauses)
        super.add((early.size > 0 && early.get(clause)) || new Clause(predicate, clause), true);
      early.clear();
    };
  }

  override get size(): number {
    this.fill?.();
    return super.size;
  }

  override get first(): Cell | null {
    this.fill?.();
    return super.first;
  }

  override add(clause: Clause, atEnd: boolean): void {
    this.fill?.();
    super.add(clause, atEnd);
  }

  override candidates(args: Term[], arity: number): Cell | null {
    this.fill?.();
    return super.candidates(args, arity);
  }
}
