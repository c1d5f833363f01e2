/** Derivations that wait for the answers of incomplete tables. */
import { ARGUMENTS } from '../../kernel/memory/registers.ts';
import { compoundOf, functor, type Compound, type Term } from '../../terms/types.ts';
import type { Captured, Recipe } from '../machine/continuation.ts';
import type { Machine } from '../machine/machine.ts';
import type { Delay, Table } from './table.ts';

/** A suspended derivation for `target`, resumed with each answer of `source`. */
export class Consumer {
  readonly source: Table;
  readonly target: Table;
  readonly delays: Delay | null;
  /** How many of the answers it has had. */
  seen = 0;
  private readonly recipes: Recipe[];
  /** The address of its terms in the kernel. */
  private readonly state: number;

  constructor(
    m: Machine,
    source: Table,
    target: Table,
    delays: Delay | null,
    { recipes, terms }: Captured,
  ) {
    this.source = source;
    this.target = target;
    this.delays = delays;
    this.recipes = recipes;
    m.core.setWord(ARGUMENTS, m.cell(compoundOf(functor('$', terms.length), terms)));
    this.state = m.core.kernel.keepState();
  }

  /** Its frames, with a new copy of the terms. */
  restore(m: Machine): Captured {
    const state = m.views.term(m.core.kernel.restoreState(this.state), 0) as Compound;
    return { recipes: this.recipes, terms: state.args as Term[] };
  }

  free({ core }: Machine): void {
    core.kernel.freeState(this.state);
  }
}

/** Tables that depend on each other, and so complete together. */
export class Component {
  /** Where its tables start on the stack of incomplete ones. */
  readonly base: number;
  /** The consumers that have not had every answer. */
  readonly queue: Consumer[] = [];
  /** Negations that wait for the component to run dry. */
  readonly negations: Consumer[] = [];

  constructor(base: number) {
    this.base = base;
  }
}
