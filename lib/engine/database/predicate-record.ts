/** What the kernel knows of a predicate. */
import { SCANNED } from '../../kernel/memory/registers.ts';
import { CALL_GOAL, CALL_IN } from '../../kernel/builtins/ids.ts';
import * as layout from '../../kernel/database/layout.ts';
import type { Term } from '../../terms/types.ts';
import type { Core } from '../core/core.ts';
import type { ClauseStore } from './clause-store.ts';
import type { Predicate } from './predicate.ts';

/** The kernel has a bit for each of this many meta arguments. */
const MOST_META_ARGUMENTS = 31;
const PLAIN = layout.IS_READABLE | layout.IS_SEALED | layout.IS_HIDDEN;

/** Whether an argument of a meta_predicate declaration asks for a module qualifier. */
export function isModuleSensitive(specifier: Term): boolean {
  return (
    typeof specifier === 'number' || specifier === ':' || specifier === '^' || specifier === '//'
  );
}

export class PredicateRecord {
  readonly address: number;
  isHostedBuiltin = false;
  passesContext: boolean;
  plainStore = 0;
  private readonly predicate: Predicate;
  private readonly core: Core;

  constructor(predicate: Predicate, changedIn: number) {
    const { core, records } = predicate.module.runtime;
    this.predicate = predicate;
    this.core = core;
    this.passesContext = predicate.passesContext;
    this.address = core.kernel.allocate(layout.PREDICATE_SIZE, SCANNED);
    this.changedIn = changedIn;
    core.setWord(
      this.address + layout.PREDICATE_MODULE,
      core.symbols.atomCell(predicate.module.name),
    );
    core.setWord(this.address + layout.PREDICATE_OBJECT, records.predicates.add(predicate) << 2);
  }

  get changedIn(): number {
    return this.core.double(this.address + layout.PREDICATE_CHANGED);
  }

  set changedIn(generation: number) {
    this.core.setDouble(this.address + layout.PREDICATE_CHANGED, generation);
  }

  /** Whether the kernel has all that it needs to call it. */
  get isReady(): boolean {
    const { address, core } = this;
    return (
      (core.word(address + layout.PREDICATE_STORE) |
        core.word(address + layout.PREDICATE_BUILT_IN)) !==
      0
    );
  }

  /** The record stays, for a clause of it that is still running. */
  forget(): void {
    const { address, core } = this;
    const { records } = this.predicate.module.runtime;
    records.predicates.take(core.word(address + layout.PREDICATE_OBJECT) >> 2);
    core.setWord(address + layout.PREDICATE_OBJECT, 0);
    this.withdrawStore();
  }

  withdrawStore(): void {
    this.core.setWord(this.address + layout.PREDICATE_STORE, 0);
  }

  write(clauses: ClauseStore | undefined): void {
    const { address, core, predicate } = this;
    const { builtin, kernelId, passesContext, wrapper } = predicate;
    const meta =
      predicate.meta ?? (builtin?.text === undefined ? undefined : builtin.traits.meta) ?? [];
    const positions = meta.reduce<number>(
      (bits, each, i) =>
        isModuleSensitive(each) && i < MOST_META_ARGUMENTS ? bits | (1 << i) : bits,
      0,
    );
    this.isHostedBuiltin =
      builtin !== undefined &&
      builtin.text === undefined &&
      (kernelId === 0 || builtin.traits.shortcut !== undefined);
    const isHosted =
      (this.isHostedBuiltin && kernelId === 0) ||
      wrapper !== undefined ||
      meta.findLastIndex(isModuleSensitive) >= MOST_META_ARGUMENTS;
    const flags = this.flags(clauses !== undefined) | (isHosted ? layout.IS_HOSTED : 0);
    const store = this.isHostedBuiltin || kernelId !== 0 ? 0 : (clauses?.address ?? 0);
    const saved = 4 * (predicate.functor.arity + Number(passesContext));
    if (store !== 0 && core.word(store + layout.STORE_SAVED) !== saved) {
      core.setWord(store + layout.STORE_SAVED, saved);
      clauses!.noteChange();
    }
    core.setWord(address + layout.PREDICATE_STORE, store);
    core.setWord(address + layout.PREDICATE_FLAGS, flags);
    core.setWord(address + layout.PREDICATE_BUILT_IN, kernelId);
    core.setWord(address + layout.PREDICATE_META, positions);
    core.setWord(address + layout.PREDICATE_GOALS, 0);
    this.passesContext = passesContext;
    this.plainStore = (flags & ~PLAIN) === 0 && positions === 0 ? store : 0;
  }

  private flags(hasStore: boolean): number {
    const { predicate } = this;
    const { builtin, isDynamic, isSingleSided, localClauses, module, properties } = predicate;
    const isSystem = module.name === 'system' || module.name.startsWith('$');
    const isPrivate = isSystem || module.runtime.flags.get('protect_static_code') === 'true';
    const isObserved =
      (localClauses !== undefined && !(hasStore && localClauses.opensToKernel())) ||
      predicate.listeners !== undefined ||
      predicate.watchedCalls !== undefined;
    const isWatched =
      localClauses !== undefined || properties.has('incremental') || properties.has('monotonic');
    const when = (holds: boolean, flag: number): number => (holds ? flag : 0);
    return (
      when(isDynamic || localClauses !== undefined, layout.IS_DYNAMIC) |
      when(predicate.passesContext, layout.IS_TRANSPARENT) |
      when(isSingleSided, layout.IS_SINGLE_SIDED) |
      when(properties.has('det') && predicate.tabling === undefined, layout.IS_DET) |
      when(isDynamic && !isObserved && !isSingleSided, layout.IS_OPEN) |
      when(
        (isDynamic || !isPrivate) && builtin === undefined && !predicate.hasOddClauses,
        layout.IS_READABLE,
      ) |
      when(isDynamic && isWatched, layout.IS_WATCHED) |
      when(builtin !== undefined, layout.IS_SEALED) |
      when(
        builtin?.traits.isHidden === true ||
          predicate.kernelId === CALL_GOAL ||
          predicate.kernelId === CALL_IN,
        layout.IS_HIDDEN,
      )
    );
  }
}
