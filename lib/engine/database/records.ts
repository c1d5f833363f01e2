/** Finds the objects for the kernel's records. */
import {
  CLAUSE_OBJECT,
  CLAUSE_PREDICATE,
  LINK_FUNCTOR,
  LINK_MODULE,
  LINK_OBJECT,
  PREDICATE_OBJECT,
} from '../../kernel/database/layout.ts';
import { functor } from '../../terms/types.ts';
import { Numbered } from '../core/numbered.ts';
import type { Runtime } from '../machine/runtime.ts';
import type { Scope } from '../scheduler/scope.ts';
import { Clause } from './clause.ts';
import type { Link } from './link.ts';
import type { Predicate } from './predicate.ts';

/** A record holds its object's number times 4, so that it looks like no atom. */
export class Records {
  readonly links = new Numbered<Link>();
  readonly predicates = new Numbered<Predicate>();
  readonly clauses = new Numbered<Clause>();
  /** The thread_local predicates whose records have the store of `localScope`. */
  readonly locals = new Set<Predicate>();
  localScope: Scope | undefined = undefined;
  private readonly runtime: Runtime;

  constructor(runtime: Runtime) {
    this.runtime = runtime;
  }

  linkAt(address: number): Link {
    const { core } = this.runtime;
    const link = this.links.items[core.words[(address + LINK_OBJECT) >> 2]! >> 2];
    // Code may outlast a temporary module, and another may have its name by now.
    return (
      link ??
      this.runtime
        .module(core.atomicTerm(core.word(address + LINK_MODULE)) as string)
        .link(core.symbols.functorOf(core.word(address + LINK_FUNCTOR)))
    );
  }

  predicateAt(address: number): Predicate {
    const { core, system } = this.runtime;
    return (
      this.predicates.items[core.word(address + PREDICATE_OBJECT) >> 2] ??
      system.own(functor('$forgotten', 0))
    );
  }

  /** A fact that the kernel has added gets its object when one is first needed. */
  clauseAt(address: number): Clause {
    const { core } = this.runtime;
    return (
      this.knownClauseAt(address) ??
      new Clause(this.predicateAt(core.word(address + CLAUSE_PREDICATE)), address)
    );
  }

  knownClauseAt(address: number): Clause | undefined {
    return this.clauses.items[this.runtime.core.word(address + CLAUSE_OBJECT) >> 2];
  }

  /** Call this when another scope runs, or when a scope's thread_local clauses go to another store. */
  withdrawLocals(): void {
    for (const predicate of this.locals) predicate.withdrawStore();
    this.locals.clear();
    this.localScope = undefined;
  }
}
