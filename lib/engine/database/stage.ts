/**
 * A load that takes effect whole or not at all. It changes the program in place, at full speed,
 * and what it has changed is swapped out for as long as any other machine runs.
 */
import type { Machine } from '../machine/machine.ts';
import type { Predicate } from './predicate.ts';
import type { Runtime } from '../machine/runtime.ts';
import { StagedFields, StagedPredicate, type Staged } from './staged.ts';
import { Snapshots } from './transaction.ts';

export class Stage {
  readonly outer: Stage | undefined;
  isOpen = true;
  /** Those of the transactions inside it. */
  readonly snapshots = new Snapshots();
  /** What to do once it is committed. */
  readonly sequels = new Set<(m: Machine) => void>();
  /** What to do when it ends, either way. */
  readonly endings: (() => void)[] = [];
  private readonly machine: Machine;
  private readonly parts = new Map<object | string, Staged>();
  private readonly reversals = new Map<string, () => void>();
  private wasHidden = false;

  /** Opens a stage for the machine, and for those that it starts. */
  constructor(m: Machine) {
    this.machine = m;
    this.outer = m.runtime.stage;
    m.runtime.stage = m.stage = this;
  }

  /** Call this before the predicate changes. */
  keepPredicate(predicate: Predicate): StagedPredicate {
    let part = this.parts.get(predicate) as StagedPredicate | undefined;
    if (part === undefined) this.parts.set(predicate, (part = new StagedPredicate(predicate)));
    return part;
  }

  /** Call this before the fields that `read` gives change. */
  keep<Fields extends object>(
    owner: object | string,
    read: () => Fields,
    write: (fields: Fields) => void,
    onOverwrite?: (lost: Partial<Fields>) => void,
  ): void {
    if (!this.parts.has(owner)) this.parts.set(owner, new StagedFields(read, write, onOverwrite));
  }

  /** Call this before a setting of the running query changes. Others cannot see it, so it is not swapped. */
  keepSetting(name: string, reverse: () => void): void {
    const { runtime, scope } = this.machine;
    if (runtime.scope === scope && !this.reversals.has(name)) this.reversals.set(name, reverse);
  }

  commit(): void {
    const { machine: m } = this;
    const isInPlace = !this.wasHidden && !this.outer && m.runtime.sharedSnapshots.open.length === 0;
    this.close(isInPlace);
    if (!isInPlace) {
      m.runtime.generation++;
      for (const part of this.parts.values()) part.commit();
    }
    this.parts.clear();
    for (const [name, reverse] of this.reversals) this.outer?.keepSetting(name, reverse);
    for (const sequel of this.sequels) {
      sequel(m);
      this.outer?.sequels.add(sequel);
    }
  }

  rollBack(): void {
    this.close(false);
    for (const part of this.parts.values()) part.discard?.();
    for (const reverse of this.reversals.values()) reverse();
    this.parts.clear();
  }

  swap(direction: 'show' | 'hide'): void {
    const { runtime } = this.machine;
    // No stage must take this for a change of its own.
    runtime.stage = undefined;
    runtime.generation++;
    this.wasHidden = true;
    for (const part of this.parts.values()) part[direction]();
    runtime.stage = direction === 'show' ? this : this.outer;
  }

  private close(staysInPlace: boolean): void {
    const { runtime } = this.machine;
    showStage(runtime, this);
    this.snapshots.release(Infinity);
    if (!staysInPlace) this.swap('hide');
    this.isOpen = false;
    for (const action of this.endings.splice(0)) action();
    runtime.stage = this.machine.stage = this.outer;
  }
}

/** The open ones among a stage and those around it, outermost first. */
export function openStages(innermost: Stage | undefined): Stage[] {
  const nesting: Stage[] = [];
  for (let stage = innermost; stage !== undefined; stage = stage.outer)
    if (stage.isOpen) nesting.unshift(stage);
  return nesting;
}

/** Makes the program what it is inside a stage, or outside them all. */
export function showStage(runtime: Runtime, wanted: Stage | undefined): void {
  const nesting = openStages(wanted);
  while (runtime.stage !== undefined && !nesting.includes(runtime.stage))
    runtime.stage.swap('hide');
  for (const stage of nesting.slice(nesting.indexOf(runtime.stage!) + 1)) stage.swap('show');
}

/**
 * Until the result is called, what the machine changes is seen by all and never rolled back, as
 * loading a library must be. No other machine may run meanwhile.
 */
export function leaveIsolation(m: Machine): () => void {
  const { runtime, stage, transaction } = m;
  m.stage = m.transaction = undefined;
  showStage(runtime, undefined);
  const from = runtime.generation;
  return () => {
    const span: [number, number] = [from, runtime.generation];
    for (const snapshot of new Set([...runtime.snapshots.open, transaction?.snapshot]))
      snapshot?.admitted.push(span);
    m.transaction = transaction;
    showStage(runtime, (m.stage = stage));
  };
}
