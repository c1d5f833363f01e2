import { SHORTCUT, WIDE_SHORTCUT } from '../../kernel/builtins/ids.ts';
import { indicator } from '../../terms/errors.ts';
import { compound, type Functor, type Term } from '../../terms/types.ts';
import type { Builtin } from '../machine/builtin.ts';
import { KERNEL_BUILTINS } from '../core/kernel-builtins.ts';
import { ClauseStore, type Clauses } from './clause-store.ts';
import { NEVER, type Clause } from './clause.ts';
import type { Continuation, Step } from '../machine/frames.ts';
import type { Machine } from '../machine/machine.ts';
import type { Link } from './link.ts';
import type { Listeners } from './listeners.ts';
import type { LocalStore } from './local-clauses.ts';
import { PredicateRecord } from './predicate-record.ts';
import type { Module } from './modules.ts';
import type { Tabling } from '../tabling/table.ts';
import type { WatchedCalls } from '../tabling/watched-calls.ts';

/** Runs in place of a call, as tabling and the debugger do. `proceed` makes the call itself. */
export interface Wrapper {
  (
    m: Machine,
    predicate: Predicate,
    args: Term[],
    k: Continuation,
    proceed: (args: Term[], k: Continuation) => Step,
  ): Step;
}

function isOdd({ hasGuard, bodyModule, predicate }: Clause): boolean {
  return hasGuard || bodyModule !== predicate.module;
}

export class Predicate {
  readonly module: Module;
  readonly functor: Functor;
  private store: ClauseStore;
  /** Adds the clauses that `defer` has promised. */
  fill: (() => void) | undefined = undefined;
  /** For a thread_local predicate, what stands in their place. */
  localClauses: LocalStore | undefined = undefined;
  builtin: Builtin | undefined = undefined;
  /** False for a predicate that is only exported or mentioned, or was abolished. */
  isDefined = false;
  isDynamic = false;
  /** Whether some clause has a guard, or a body in another module, so that clause/2 must recast it. */
  hasOddClauses = false;
  /** Whether the clauses are `=>` rules. */
  isSingleSided = false;
  /** Call `reconfigure` after changing this, or any of the fields from here to `listeners`. */
  isTransparent = false;
  /** The arguments of its meta_predicate declaration. */
  meta: Term[] | undefined = undefined;
  wrapper: Wrapper | undefined = undefined;
  tabling: Tabling | undefined = undefined;
  /** Its other declarations: `multifile`, `discontiguous`, `det`, ... */
  properties = new Set<string>();
  /** The calls that incremental tables have made to it. */
  watchedCalls: WatchedCalls | undefined = undefined;
  /** Told of each clause added or removed. */
  listeners: Listeners | undefined = undefined;
  /** The links that resolved to this predicate. */
  readonly callers = new Set<Link>();
  private record: PredicateRecord | undefined = undefined;
  private changedBeforeRecord = 0;

  constructor(module: Module, principal: Functor) {
    this.module = module;
    this.functor = principal;
    this.store = new ClauseStore(this);
  }

  /** Of its record in the kernel, which is made if need be. */
  get address(): number {
    if (this.record === undefined) {
      this.record = new PredicateRecord(this, this.changedBeforeRecord);
      this.publish();
    }
    return this.record.address;
  }

  /** The same, for a call: the record then has the clauses that the running scope sees. */
  readyAddress(): number {
    const { address } = this;
    const { records, scope } = this.module.runtime;
    if (this.localClauses !== undefined && records.localScope !== scope) records.withdrawLocals();
    if (this.record!.isReady) return address;
    if (this.localClauses !== undefined) {
      records.locals.add(this);
      records.localScope = scope;
    }
    this.publish(this.clauses.visible);
    return address;
  }

  /** The address of its store, if a call needs to do nothing but choose among the clauses; else 0. */
  get plainStore(): number {
    return this.record?.plainStore ?? 0;
  }

  /** The generation of the latest change to its clauses. */
  get changedIn(): number {
    return this.record?.changedIn ?? this.changedBeforeRecord;
  }

  set changedIn(generation: number) {
    if (this.record === undefined) this.changedBeforeRecord = generation;
    else this.record.changedIn = generation;
  }

  /** Its number among the kernel's built-ins, or 0. */
  get kernelId(): number {
    const { builtin, functor, module } = this;
    const isOurs = builtin !== undefined && builtin === module.runtime.builtins.get(functor);
    const id = isOurs ? KERNEL_BUILTINS[`${functor.name}/${functor.arity}`] : undefined;
    if (id !== undefined || builtin?.traits.shortcut === undefined) return id ?? 0;
    return functor.arity <= 3 ? SHORTCUT : WIDE_SHORTCUT;
  }

  /** Whether it is a built-in that only TypeScript has. */
  get isHostedBuiltin(): boolean {
    return this.address !== 0 && this.record!.isHostedBuiltin;
  }

  /** The same, with nothing to do before it is invoked. */
  get isPlainlyHosted(): boolean {
    return this.record!.isHostedBuiltin && this.wrapper === undefined && this.meta === undefined;
  }

  /** Whether its goals run in the module of its caller. */
  get passesContext(): boolean {
    return this.isTransparent && this.meta === undefined;
  }

  /** Tells the kernel how it is called. Without a store, the first call comes to `readyAddress`. */
  private publish(
    store = this.fill === undefined && this.localClauses === undefined ? this.store : undefined,
  ): void {
    if (this.record === undefined) return;
    this.record.write(store);
    for (const link of this.callers) link.publish();
  }

  withdrawStore(): void {
    this.record?.withdrawStore();
  }

  get sharedClauses(): ClauseStore {
    this.fill?.();
    return this.store;
  }

  set sharedClauses(store: ClauseStore) {
    this.fill = undefined;
    this.store = store;
    store.noteChange();
    this.publish();
  }

  /** Gives clauses to a predicate that has none. They count as added now, and are made on first use. */
  defer(make: () => Clause[], isSingleSided: boolean): void {
    const born = (this.changedIn = ++this.module.runtime.generation);
    this.isSingleSided = isSingleSided;
    this.define().defineBy(make, born);
  }

  /** The clauses are made on first use. Those of a built-in have always been there. */
  defineBy(make: () => Clause[], born = 0): void {
    this.fill = () => {
      const clauses = make();
      this.fill = undefined;
      for (const clause of clauses) {
        clause.born = born;
        this.store.add(clause, true);
        this.hasOddClauses ||= isOdd(clause);
      }
    };
    this.publish();
  }

  get clauses(): Clauses {
    return this.localClauses ?? this.sharedClauses;
  }

  /** `Name/Arity`, qualified unless the predicate is in `user` or `system`. */
  get indicator(): Term {
    const { name } = this.module;
    return name === 'user' || name === 'system'
      ? indicator(this.functor)
      : compound(':', name, indicator(this.functor));
  }

  /** All that a program can say of the predicate but its clauses. */
  declarations() {
    const { builtin, isDefined, isDynamic, isSingleSided, isTransparent, meta, tabling, wrapper } =
      this;
    const properties = [...this.properties];
    return {
      builtin,
      isDefined,
      isDynamic,
      isSingleSided,
      isTransparent,
      localClauses: this.localClauses,
      meta,
      properties,
      tabling,
      wrapper,
    };
  }

  redeclare(declarations: ReturnType<Predicate['declarations']>): void {
    Object.assign(this, declarations, { properties: new Set(declarations.properties) });
    this.reconfigure();
    this.module.runtime.relink(this.functor);
  }

  /** Call this before a declaration changes, so that a load that fails can undo it. */
  edit(): this {
    this.module.runtime.stage?.keepPredicate(this);
    return this;
  }

  /** Makes the predicate exist, so that calls stop at it rather than at an inherited one. */
  define(): this {
    if (this.isDefined) return this;
    this.edit().isDefined = true;
    this.module.runtime.relink(this.functor);
    return this;
  }

  /** Removes the clauses and the definition. */
  abolish(m: Machine): void {
    this.edit();
    for (const clause of this.visibleClauses(m)) this.erase(m, clause);
    this.isDefined = this.isDynamic = this.isSingleSided = false;
    this.builtin = undefined;
    this.reconfigure();
  }

  /** For when it has been abolished with its module. Nothing of the instance then holds it. */
  forget(): void {
    this.record?.forget();
    this.record = undefined;
    this.store.free();
  }

  /** Makes callers take a fresh look at how the predicate is to be called. */
  reconfigure(): void {
    if (this.record === undefined) return;
    if (this.record.passesContext !== this.passesContext) this.discardCode();
    this.publish();
    for (const link of Array.from(this.callers)) link.reset();
  }

  discardCode(): void {
    this.store.discardCode();
  }

  add(m: Machine, clause: Clause, atEnd = true): void {
    this.edit();
    clause.born = ++m.runtime.generation;
    if (this.isDynamic) m.transaction?.add(clause, atEnd);
    const isSingleSided = this.clauses.size === 0 ? clause.hasGuard : this.isSingleSided;
    if (isSingleSided !== this.isSingleSided || (isOdd(clause) && !this.hasOddClauses)) {
      this.isSingleSided = isSingleSided;
      this.hasOddClauses ||= isOdd(clause);
      this.publish();
    }
    this.clauses.add(clause, atEnd);
    this.define().changed(m, clause);
    if (this.listenersNow(m)?.tell(m, atEnd ? 'assertz' : 'asserta', clause) === false)
      this.remove(m, clause);
  }

  /** Returns false if the clause was already gone, or a listener has refused. */
  erase(m: Machine, clause: Clause): boolean {
    const listeners = this.listenersNow(m);
    if (listeners !== undefined && (clause.isErased(m) || !listeners.tell(m, 'retract', clause)))
      return false;
    if (!this.remove(m, clause)) return false;
    m.runtime.listeners.erase?.tell(m, clause);
    return true;
  }

  private listenersNow({ transaction }: Machine): Listeners | undefined {
    return transaction?.isBulk === true && this.isDynamic ? undefined : this.listeners;
  }

  private remove(m: Machine, found: Clause): boolean {
    const clause = this.localClauses === undefined ? found : this.localClauses.own(found);
    if (clause.isErased(m)) return false;
    const generation = ++m.runtime.generation;
    if (m.transaction !== undefined && this.isDynamic) m.transaction.erase(clause, generation);
    else this.bury(clause, generation);
    this.changed(m, clause);
    return true;
  }

  /** Puts the clauses that it holds in another order. */
  reorder(clauses: Clause[]): void {
    this.sharedClauses = new ClauseStore(this, clauses);
    this.changedIn = ++this.module.runtime.generation;
    this.reconfigure();
  }

  /** Ends a clause's life for every machine. */
  bury(clause: Clause, generation: number): void {
    if (clause.died !== NEVER) return;
    const { runtime } = this.module;
    runtime.stage?.keepPredicate(this).noteRemoval(clause, generation);
    clause.died = generation;
    clause.lingers = this.localClauses === undefined && runtime.snapshots.retains(clause);
    if (clause.lingers) this.discardDerived();
    else this.clauses.noteDeath(clause);
  }

  changed(m: Machine, clause: Clause): void {
    this.changedIn = m.runtime.generation;
    this.discardDerived();
    this.watchedCalls?.noteChange(m, clause);
  }

  /** Call this when a clause has changed in who sees it. */
  discardDerived(): void {
    (this.localClauses?.visible ?? this.store).noteChange();
  }

  visibleClauses(m: Machine): Clause[] {
    return this.clauses.visible.held().filter((clause) => !clause.isErased(m));
  }
}
