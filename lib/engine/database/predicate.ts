import { indicator } from '../../terms/errors.ts';
import { compound, type Functor, type Term } from '../../terms/types.ts';
import type { Builtin } from '../machine/builtin.ts';
import { ClauseStore } from './clause-store.ts';
import { NEVER, type Clause } from './clause.ts';
import type { Mode } from '../compiler/direct/mode.ts';
import type { Code, Continuation, Step } from '../machine/frames.ts';
import type { Machine } from '../machine/machine.ts';
import type { Link } from './link.ts';
import type { Listeners } from './listeners.ts';
import type { Mirror } from '../interpreter/compiled-clause-reading.ts';
import type { LocalStore } from './local-clauses.ts';
import type { Module } from './modules.ts';
import type { Parts } from '../interpreter/predicate-splitting.ts';
import type { Selector } from '../interpreter/selector.ts';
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

export const PROFILED_CALLS = 1000;

export class Predicate {
  readonly module: Module;
  readonly functor: Functor;
  private store = new ClauseStore();
  /** Adds the clauses that `defer` has promised. */
  private fill: (() => void) | undefined = undefined;
  /** For a thread_local predicate, what stands in their place. */
  localClauses: LocalStore | undefined = undefined;
  /** What calls use once the predicate is warm: see `merging.ts`. */
  runnable: ClauseStore | undefined = undefined;
  selector: Selector | undefined = undefined;
  parts: Parts | undefined = undefined;
  callsUntilMerge = 24;
  merges = 0;
  /** What clause/2 calls once it has read the predicate often. */
  mirror: Mirror | undefined = undefined;
  builtin: Builtin | undefined = undefined;
  /** False for a predicate that is only exported or mentioned, or was abolished. */
  isDefined = false;
  isDynamic = false;
  /** Whether the engine has made it of a called goal, and must treat it as one. */
  isAnonymous = false;
  /** Whether the clauses are `=>` rules. */
  isSingleSided = false;
  /** Call `reconfigure` after changing this, `meta`, `wrapper` or `isDynamic`. */
  isTransparent = false;
  /** The arguments of its meta_predicate declaration. */
  meta: Term[] | undefined = undefined;
  wrapper: Wrapper | undefined = undefined;
  tabling: Tabling | undefined = undefined;
  /** Declarations that do not change how it is called: `multifile`, `discontiguous`, ... */
  properties = new Set<string>();
  /** The calls that incremental tables have made to it. */
  watchedCalls: WatchedCalls | undefined = undefined;
  /** Told of each clause added or removed. */
  listeners: Listeners | undefined = undefined;
  /** The generation of the latest change to its clauses. */
  changedIn = 0;
  /** The compiled form, once the predicate is hot. */
  code: Code | undefined = undefined;
  calls = 0;
  /** The calls that the interpreter has run, and the choice points that the first of them left. */
  interpretedCalls = 0;
  choicesLeft = 0;
  /** Whether it is called often, and in a way that direct code may suit. */
  isDirect = false;
  readonly modes: Mode[] = [];
  /** The links that resolved to this predicate. */
  readonly callers = new Set<Link>();

  constructor(module: Module, principal: Functor) {
    this.module = module;
    this.functor = principal;
  }

  get sharedClauses(): ClauseStore {
    this.fill?.();
    return this.store;
  }

  set sharedClauses(store: ClauseStore) {
    this.fill = undefined;
    this.store = store;
  }

  /** Gives clauses to a predicate that has none. They count as added now, and are made on first use. */
  defer(make: () => Clause[], isSingleSided: boolean): void {
    const born = (this.changedIn = ++this.module.runtime.generation);
    this.isSingleSided = isSingleSided;
    this.define().discardDerived();
    this.fill = () => {
      const clauses = make();
      this.fill = undefined;
      for (const clause of clauses) {
        clause.born = born;
        this.store.add(clause, true);
      }
    };
  }

  get clauses(): ClauseStore {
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

  /** Makes callers take a fresh look at how the predicate is to be called. */
  reconfigure(): void {
    this.mirror = undefined;
    this.runnable = this.selector = this.parts = undefined;
    this.discardCode();
    this.discardDirectCode();
    const clauses = this.localClauses ?? this.store;
    for (let cell = clauses.hasRules ? clauses.first : null; cell !== null; cell = cell.next) {
      const { rule } = cell.clause;
      rule?.discardCode();
      if (rule !== undefined) rule.plan = undefined;
    }
    for (const link of this.callers) link.reset();
  }

  discardCode(): void {
    this.calls = 0;
    if (this.code === undefined) return;
    this.code = undefined;
    for (const link of this.callers) link.refreshCode();
  }

  private discardDirectCode(): void {
    for (const mode of this.modes) mode.discardCode();
    if (this.isDirect) this.setDirect(false);
  }

  setDirect(isDirect: boolean): void {
    this.isDirect = isDirect;
    this.calls = 0;
    for (const link of this.callers) link.refreshCode();
  }

  add(m: Machine, clause: Clause, atEnd = true): void {
    this.edit();
    clause.born = ++m.runtime.generation;
    if (this.isDynamic) m.transaction?.add(clause, atEnd);
    if (this.clauses.size === 0) this.isSingleSided = clause.rule?.guard !== undefined;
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
    this.sharedClauses = ClauseStore.of(clauses);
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
    if (!clause.lingers) this.clauses.noteDeath(clause);
  }

  changed(m: Machine, clause: Clause): void {
    this.changedIn = m.runtime.generation;
    this.discardDerived();
    this.watchedCalls?.noteChange(m, clause);
  }

  /** Forgets what was made from the clauses as a whole. */
  discardDerived(): void {
    this.runnable = this.selector = this.parts = undefined;
    if (this.isDynamic) return;
    this.discardCode();
    this.discardDirectCode();
  }

  visibleClauses(m: Machine, store = this.clauses): Clause[] {
    const found: Clause[] = [];
    for (let cell = store.first; cell !== null; cell = cell.next) {
      if (!cell.clause.isErased(m)) found.push(cell.clause);
    }
    return found;
  }
}
