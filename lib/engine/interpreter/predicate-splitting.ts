/**
 * A large static predicate, such as the heart of an interpreter, is too long to compile as a whole.
 * So the clauses that fit one first argument form a predicate of their own, which is not.
 */
import { deref, type Term } from '../../terms/types.ts';
import { keyOf, type ClauseStore } from '../database/clause-store.ts';
import { DERIVED, type Clause } from '../database/clause.ts';
import { Predicate } from '../database/predicate.ts';
import { MOST_CLAUSES } from './selector.ts';

/** Each part holds the clauses that have a variable there, and a table of facts is better left whole. */
const MOST_OPEN_CLAUSES = 8;
const LARGEST_DIVIDED = 2000;

export class Parts {
  private readonly whole: Predicate;
  private readonly clauses: readonly Clause[];
  /** Null until it is first called, and false if it would be too long. */
  private readonly byKey = new Map<unknown, Predicate | null | false>();
  private others: Predicate | false | undefined = undefined;

  constructor(whole: Predicate, clauses: readonly Clause[]) {
    this.whole = whole;
    this.clauses = clauses;
    for (const clause of clauses)
      if (firstKey(clause) !== undefined) this.byKey.set(firstKey(clause), null);
  }

  /** The predicate that serves calls with this first argument, if there is one. */
  partFor(first: Term): Predicate | false {
    const key = keyOf(deref(first));
    if (key === undefined) return false;
    let part = this.byKey.get(key);
    if (part === undefined) return (this.others ??= this.part(undefined));
    if (part === null) this.byKey.set(key, (part = this.part(key)));
    return part;
  }

  private part(key: unknown): Predicate | false {
    // NaN is a key too.
    const fitting = this.clauses.filter((clause) => [undefined, key].includes(firstKey(clause)));
    if (fitting.length === 0 || fitting.length > MOST_CLAUSES) return false;
    const part = new Predicate(this.whole.module, this.whole.functor);
    part.isDefined = true;
    part.callsUntilMerge = 0;
    for (const clause of fitting)
      part.clauses.add(Object.assign(clause.copyFor(part), { born: DERIVED }), true);
    return part;
  }
}

function firstKey({ args }: Clause): unknown {
  return keyOf(args[0]!);
}

/** The parts of a predicate that has these clauses, if it is worth dividing. */
export function partsOf(predicate: Predicate, store: ClauseStore): Parts | undefined {
  if (!store.hasRules || store.size > LARGEST_DIVIDED || predicate.functor.arity === 0)
    return undefined;
  const clauses = store.living();
  const open = clauses.filter((clause) => firstKey(clause) === undefined);
  return open.length <= MOST_OPEN_CLAUSES ? new Parts(predicate, clauses) : undefined;
}
