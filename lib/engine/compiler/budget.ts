/**
 * Decides when code is compiled, and whether it is shared. V8 optimises only some thirty functions a
 * second, so the more there are, the hotter the next must be. Predicates that differ only in their
 * constants, as generated ones and the rules of a grammar often do, count once: they share code.
 */
import { argsOf, isCompound, type Term } from '../../terms/types.ts';
import type { Clause } from '../database/clause.ts';
import { transientState } from '../machine/state.ts';
import { Slot } from '../database/template.ts';
import { evaluate, type Factory, type Unit } from './unit.ts';

/** About as many interpreted calls as V8 takes to optimise one function. */
const LONGEST_DELAY = 30_000;
/** Code of its own is quicker, since V8 folds its constants. */
const UNSHARED_COPIES = 3;
const EAGER_COMPILATIONS = 40;
/** The delay may have grown while code was waiting. */
const ENOUGH_OF_DELAY = 0.75;
const MOST_REMEMBERED = 4096;
const LONGEST_OUTLINE = 200;

/** A number that is the same for clauses that differ only in names. */
function outlineOf(clauses: readonly Clause[]): number {
  const stack: Term[] = clauses.flatMap(({ args, rule }) => [...args, rule?.body ?? 0]);
  let hash = stack.length;
  for (let steps = 0; stack.length > 0 && steps < LONGEST_OUTLINE; steps++) {
    const term = stack.pop()!;
    const parts = isCompound(term) ? argsOf(term).slice(0, LONGEST_OUTLINE) : [];
    stack.push(...parts);
    hash = (Math.imul(hash, 31) + (term instanceof Slot ? -1 - term.index : parts.length)) | 0;
  }
  return hash;
}

function tally<Key>(counts: Map<Key, number>, key: Key): number {
  if (counts.size === MOST_REMEMBERED) counts.clear();
  const count = (counts.get(key) ?? 0) + 1;
  counts.set(key, count);
  return count;
}

class Budget {
  /** The calls that code must have had, beyond the usual number, to be compiled now. */
  delay = 0;
  private compilations = 0;
  private readonly waited = new WeakMap<object, number>();
  private readonly outlines = new Map<number, number>();
  private readonly uses = new Map<string, number>();
  private readonly shared = new Map<string, Factory>();

  /** Whether it still compiles all that hot code calls, as suits a small program. */
  get isEager(): boolean {
    return this.compilations < EAGER_COMPILATIONS;
  }

  /** The number of further calls for which the owner, with these clauses, should stay interpreted. */
  delayFor(owner: object, clauses: readonly Clause[]): number {
    const waited = this.waited.get(owner);
    const isCopy =
      waited === undefined &&
      clauses.length > 0 &&
      tally(this.outlines, outlineOf(clauses)) > UNSHARED_COPIES;
    if (isCopy || (waited ?? 0) >= this.delay * ENOUGH_OF_DELAY) {
      this.waited.set(owner, Infinity);
      return 0;
    }
    this.waited.set(owner, this.delay);
    return this.delay - (waited ?? 0);
  }

  link(unit: Unit): unknown {
    const { source } = unit;
    let factory = this.shared.get(source);
    if (factory === undefined) {
      factory = evaluate(source);
      this.compilations++;
      this.delay = Math.min(this.delay + 50 + (this.delay >> 4), LONGEST_DELAY);
      if (this.shared.size === MOST_REMEMBERED) this.shared.clear();
      if (tally(this.uses, source) > UNSHARED_COPIES) this.shared.set(source, factory);
    }
    return unit.link(factory);
  }
}

export const budgetOf = transientState(() => new Budget());
