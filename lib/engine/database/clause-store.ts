/** The clauses of a predicate. They are in the kernel, with their indexes. */
import {
  CHAIN_FIRST,
  CHAIN_LIVE,
  CLAUSE_STORE,
  FIRST_STEP_BITS,
  INDEX_NEXT,
  INDEX_PATH,
  INDEX_TABLE,
  NODE_CLAUSE,
  NODE_NEXT,
  STEP_BITS,
  STORE_HAS_RULES,
  STORE_INDEXES,
  STORE_VERSION,
} from '../../kernel/database/layout.ts';
import type { Core } from '../core/core.ts';
import { NEVER, type Clause } from './clause.ts';
import type { Predicate } from './predicate.ts';

/** What a predicate's clauses can be asked, wherever they are kept. */
export interface Clauses {
  /** The store that the running scope reads. */
  readonly visible: ClauseStore;
  /** The number of clauses, counting those of open transactions. */
  readonly size: number;
  add(clause: Clause, atEnd: boolean): void;
  /** Call this once the clause is no longer held. */
  noteDeath(clause: Clause): void;
}

/** Made apart from the store, which a closure would keep alive. */
function storeFreer(core: Core, record: number): () => void {
  return () => core.kernel.freeStore(record);
}

export class ClauseStore implements Clauses {
  private readonly predicate: Predicate;
  private readonly core: Core;
  private record = 0;

  constructor(predicate: Predicate, clauses: Iterable<Clause> = []) {
    this.predicate = predicate;
    this.core = predicate.module.runtime.core;
    for (const clause of clauses) this.add(clause, true);
  }

  /** Of its record in the kernel, which is made if need be. */
  get address(): number {
    if (this.record !== 0) return this.record;
    this.record = this.core.kernel.makeStore(this.predicate.functor.arity);
    this.core.afterDeath(this, storeFreer(this.core, this.record));
    return this.record;
  }

  get visible(): this {
    return this;
  }

  get size(): number {
    return this.field(CHAIN_LIVE);
  }

  /** Whether any clause has had a body. */
  get hasRules(): boolean {
    return this.field(STORE_HAS_RULES) !== 0;
  }

  /** Counts its changes. */
  get version(): number {
    return this.field(STORE_VERSION);
  }

  get first(): Clause | undefined {
    const node = this.field(CHAIN_FIRST);
    return node === 0 ? undefined : this.clauseAt(node);
  }

  /** For each index, the places of the argument that it is on, and of those around that. */
  get indexedPaths(): number[][] {
    const { core } = this;
    const paths: number[][] = [];
    for (
      let index = this.field(STORE_INDEXES);
      index !== 0;
      index = core.word(index + INDEX_NEXT)
    ) {
      const code = core.word(index + INDEX_PATH);
      if (code < 0 || core.word(index + INDEX_TABLE) === 0) continue;
      const path = [code % (1 << FIRST_STEP_BITS)];
      for (let steps = code >> FIRST_STEP_BITS; steps !== 0; steps >>= STEP_BITS)
        path.push((steps % (1 << STEP_BITS)) - 1);
      paths.push(path);
    }
    return paths;
  }

  clauseAt(node: number): Clause {
    return this.predicate.module.runtime.records.clauseAt(this.core.word(node + NODE_CLAUSE));
  }

  /** Of the records of its clauses, dead ones too. This makes no object for a fact. */
  addresses(): number[] {
    const { core } = this;
    const addresses: number[] = [];
    for (let node = this.field(CHAIN_FIRST); node !== 0; node = core.word(node + NODE_NEXT))
      addresses.push(core.word(node + NODE_CLAUSE));
    return addresses;
  }

  has(clause: Clause): boolean {
    return this.record !== 0 && this.core.word(clause.address + CLAUSE_STORE) === this.record;
  }

  /** The clauses that some machine may see. */
  held(): Clause[] {
    const clauses: Clause[] = [];
    for (let node = this.field(CHAIN_FIRST); node !== 0; node = this.core.word(node + NODE_NEXT)) {
      const clause = this.clauseAt(node);
      if (clause.isHeld) clauses.push(clause);
    }
    return clauses;
  }

  /** The clauses that have not died, for a static predicate. */
  living(): Clause[] {
    return this.held().filter(({ died }) => died === NEVER);
  }

  add(clause: Clause, atEnd: boolean): void {
    this.core.kernel.addToStore(this.address, clause.address, atEnd);
  }

  noteDeath(clause: Clause): void {
    this.core.kernel.noteDeath(this.address, clause.address);
  }

  /** Call this when a clause has changed in who sees it. */
  noteChange(): void {
    if (this.record !== 0) this.core.kernel.noteChange(this.record);
  }

  discardCode(): void {
    if (this.hasRules) this.core.kernel.discardAllCode(this.record);
  }

  /** Frees it at once. Otherwise that waits for JavaScript's collector, and for the event loop. */
  free(): void {
    if (this.record === 0) return;
    this.core.keep(this);
    this.core.kernel.freeStore(this.record);
    this.record = 0;
  }

  private field(offset: number): number {
    return this.record && this.core.word(this.record + offset);
  }
}
