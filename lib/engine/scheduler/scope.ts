/** What SWI-Prolog keeps for a thread, and how the host's queries pass it on to later ones. */
import type { Stream } from '../../streams/stream.ts';
import type { Term } from '../../terms/types.ts';
import type { LocalClauses } from '../database/local-clauses.ts';
import type { Predicate } from '../database/predicate.ts';
import type { Poller } from '../machine/machine.ts';
import type { Fiber } from './fiber.ts';
import { Layer } from './layer.ts';

/** State that a new thread starts with a copy of. */
export interface Setting<State = unknown> {
  copy(state: State): State;
}

/** Keeps global variables on a machine's heap. */
export interface Borrower {
  giveBack(): void;
}

/** The private state of a thread, an engine or a query of the host. */
export class Scope {
  readonly kind: 'root' | 'query' | 'thread';
  /** The values of nb_setval/2, of which a machine may have newer ones. */
  readonly lentGlobals: Layer<string, Term>;
  /** The Prolog flags that differ from the instance's defaults. */
  readonly flags: Layer<string, Term>;
  /** Where `user_input`, `user_output` and `user_error` have been redirected. */
  readonly aliases: Layer<string, Stream>;
  readonly settings: Layer<Setting, unknown>;
  readonly clauses: Layer<Predicate, LocalClauses>;
  /** What built-ins keep for it, and no other scope inherits: see `threadState`. */
  get state(): Map<unknown, unknown> {
    return (this.ownState ??= new Map());
  }

  /** The alias or number of its thread. */
  label: string | number = 'main';
  /** Handles the signals that other threads send. */
  poller: Poller | undefined = undefined;
  /** The fiber to wake for such a signal. */
  waiter: Fiber | undefined = undefined;
  /** For a query, its number, and `newestOpen` as that was before it. */
  serial = 0;
  openBefore = 0;
  private borrower: Borrower | undefined = undefined;
  private ownState: Map<unknown, unknown> | undefined = undefined;
  private endings: (() => void)[] | undefined = undefined;

  /** A query sees all that `parent` has now. A thread gets only its flags, aliases and settings. */
  constructor(kind: Scope['kind'], parent?: Scope) {
    const lender = kind === 'query' ? parent : undefined;
    const creator = kind === 'thread' ? parent : undefined;
    this.kind = kind;
    this.lentGlobals = lender?.globals.lend() ?? new Layer();
    this.clauses = lender?.clauses.lend() ?? new Layer();
    this.flags = lender?.flags.lend() ?? creator?.flags.copy() ?? new Layer();
    this.aliases = lender?.aliases.lend() ?? creator?.aliases.copy() ?? new Layer();
    this.settings = lender?.settings.lend() ?? new Layer();
    if (creator === undefined) return;
    for (const [setting, state] of creator.settings.entries())
      this.settings.set(setting, setting.copy(state));
  }

  get globals(): Layer<string, Term> {
    this.recallGlobals(this.borrower);
    return this.lentGlobals;
  }

  lendGlobals(borrower: Borrower): void {
    if (this.borrower !== borrower) this.recallGlobals(this.borrower);
    this.borrower = borrower;
  }

  /** Takes them back, if this one has them. */
  recallGlobals(borrower: Borrower | undefined): void {
    if (borrower === undefined || this.borrower !== borrower) return;
    this.borrower = undefined;
    borrower.giveBack();
  }

  /** The root scope never ends. */
  atEnd(action: () => void): void {
    if (this.kind !== 'root') (this.endings ??= []).push(action);
  }

  end(): void {
    for (let action; (action = this.endings?.pop()) !== undefined;) action();
    if (this.kind === 'thread') for (const [, local] of this.clauses.ownEntries()) local?.free();
  }
}

/** The scopes of one instance. */
export class Scopes {
  /** Holds what ended queries have left. The command runs all its goals in it. */
  readonly root = new Scope('root');
  /** Numbers the queries. */
  opened = 0;
  /** No query that is open has a higher number. */
  newestOpen = 0;
  private openQueries = 0;
  /** The query that may have borrowed thread_local clauses. */
  private borrower: Scope | undefined = undefined;
  private hasForked = false;

  /** Whether a scope other than the running one may have flags of its own. */
  get areMany(): boolean {
    return this.hasForked || this.openQueries > 1;
  }

  /** Whether the scope may work on the root's own thread_local clauses: if it is the only query. */
  mayBorrow(scope: Scope): boolean {
    if (this.openQueries === 1 && scope.kind === 'query') this.borrower = scope;
    return this.borrower === scope;
  }

  fork(creator: Scope): Scope {
    this.hasForked = true;
    return new Scope('thread', creator);
  }

  /** The scope of a new query, which sees what has been left until now. */
  open(): Scope {
    const { borrower, root } = this;
    if (borrower !== undefined)
      for (const [, local] of borrower.clauses.ownEntries()) local?.endLoan(root);
    this.borrower = undefined;
    this.openQueries++;
    const scope = new Scope('query', root);
    scope.openBefore = this.newestOpen;
    scope.serial = this.newestOpen = ++this.opened;
    return scope;
  }

  /** Leaves a query's state to the queries that start later. */
  close(scope: Scope): void {
    const { root } = this;
    this.borrower = undefined;
    scope.end();
    if (this.newestOpen === scope.serial) this.newestOpen = scope.openBefore;
    if (--this.openQueries === 0) {
      this.newestOpen = 0;
      root.globals.reclaim();
      root.flags.reclaim();
      root.aliases.reclaim();
      root.settings.reclaim();
      root.clauses.reclaim();
    }
    scope.globals.handBack(root.globals);
    scope.flags.handBack(root.flags);
    scope.aliases.handBack(root.aliases);
    scope.settings.handBack(root.settings);
    if (scope.clauses.hasOwn)
      for (const [, local] of scope.clauses.ownEntries()) local?.leaveTo(root);
  }
}
