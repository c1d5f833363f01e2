/** The calls that tables have made to a dynamic predicate, by the arguments that were ground. */
import { deref, Var, type Term } from '../../terms/types.ts';
import { isCyclic, isGround } from '../../terms/walk.ts';
import { goalArgs, type Clause } from '../database/clause.ts';
import type { Predicate } from '../database/predicate.ts';
import type { Machine } from '../machine/machine.ts';
import type { Dependencies } from './dependencies.ts';
import { tablings } from './spaces.ts';
import { Stored } from './stored.ts';
import type { Tabling } from './table.ts';
import { TrieNode } from './variant-trie.ts';

const MOST_ARGUMENTS = 30;

/** The tables that made one call. */
export class Callers extends Set<Dependencies> {
  readonly predicate: Predicate;
  readonly goal: Stored;

  constructor(predicate: Predicate, args: Term[]) {
    super();
    this.predicate = predicate;
    this.goal = new Stored(args);
  }
}

/** The calls that have the same arguments ground. */
interface Pattern {
  readonly byValues: TrieNode<Callers>;
  readonly all: Set<Dependencies>;
}

function groundPositions(args: readonly Term[]): number {
  let mask = 0;
  for (let i = 0; i < args.length && i < MOST_ARGUMENTS; i++) {
    const term = deref(args[i]!);
    if (typeof term !== 'object' || (!(term instanceof Var) && isGround(term) && !isCyclic(term)))
      mask |= 1 << i;
  }
  return mask;
}

function isAt(mask: number, position: number): boolean {
  return position < MOST_ARGUMENTS && ((mask >> position) & 1) === 1;
}

function nodeFor({ byValues }: Pattern, args: readonly Term[], mask: number) {
  return byValues.locate(
    args.filter((_, i) => isAt(mask, i)),
    [],
  );
}

export class WatchedCalls {
  private readonly patterns = new Map<number, Pattern>();
  private readonly predicate: Predicate;

  constructor(predicate: Predicate) {
    this.predicate = predicate;
  }

  static of(predicate: Predicate): WatchedCalls {
    if (predicate.watchedCalls !== undefined) return predicate.watchedCalls;
    const calls = (predicate.watchedCalls = new WatchedCalls(predicate));
    predicate.reconfigure();
    return calls;
  }

  watch(args: readonly Term[], dependant: Dependencies): void {
    const mask = groundPositions(args);
    let pattern = this.patterns.get(mask);
    if (pattern === undefined)
      this.patterns.set(mask, (pattern = { byValues: new TrieNode(), all: new Set() }));
    const general = (): Term[] => args.map((term, i) => (isAt(mask, i) ? term : new Var()));
    const node = nodeFor(pattern, args, mask);
    if (dependant.join((node.value ??= new Callers(this.predicate, general()))))
      dependant.join(pattern.all);
  }

  /** The tables that made a call which a head with these arguments may match; with none, any call. */
  dependantsOf(args: readonly Term[] = []): Dependencies[] {
    const ground = groundPositions(args);
    return [...this.patterns].flatMap(([mask, pattern]) => {
      if (pattern.all.size === 0) this.patterns.delete(mask);
      return [
        ...((mask & ~ground) === 0 ? (nodeFor(pattern, args, mask).value ?? []) : pattern.all),
      ];
    });
  }

  noteChange(m: Machine, clause: Clause): void {
    if (this.patterns.size === 0) return;
    const isGrowth = clause.predicate.properties.has('monotonic') && !clause.isErased(m);
    for (const dependant of this.dependantsOf(goalArgs(clause.head([])))) {
      if (isGrowth) dependant.noteAddition(m);
      else dependant.mark('dirty');
    }
    const isHeard = ({ upkeep, predicate }: Tabling): boolean =>
      upkeep === 'monotonic' && predicate.listeners !== undefined;
    if (isGrowth && m.evaluation === undefined && [...tablings(m)].some(isHeard))
      m.once('$tbl_propagate', m.runtime.system);
  }
}
