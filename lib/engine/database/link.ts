import { FUNCTOR_LINKS } from '../../kernel/terms/layout.ts';
import {
  LINK_FUNCTOR,
  LINK_IS_INLINED,
  LINK_IS_LOCAL,
  LINK_MODULE,
  LINK_NEXT,
  LINK_OBJECT,
  LINK_PREDICATE,
  LINK_SIZE,
  LINK_STORE,
} from '../../kernel/database/layout.ts';
import { FUNCTOR_TABLE, SCANNED } from '../../kernel/memory/registers.ts';
import type { Functor } from '../../terms/types.ts';
import type { Module } from './modules.ts';
import type { Predicate } from './predicate.ts';

/** What a name means in one module. Calls go through links, so that definitions can change. */
export class Link {
  readonly module: Module;
  readonly functor: Functor;
  /** The module's own or imported predicate. Set it with `Module.bindName`. */
  local: Predicate | undefined = undefined;
  /** The defined predicate that calls reach, once resolved. */
  target: Predicate | undefined = undefined;
  /** Whether autoload/2 has said where the predicate is, and it has yet to be loaded. */
  isPromised = false;
  private record = 0;

  constructor(module: Module, principal: Functor) {
    this.module = module;
    this.functor = principal;
  }

  /** Of its record in the kernel, which is made if need be. */
  get address(): number {
    if (this.record !== 0) return this.record;
    const { core, records } = this.module.runtime;
    const record = (this.record = core.kernel.allocate(LINK_SIZE, SCANNED));
    core.setWord(record + LINK_MODULE, core.symbols.atomCell(this.module.name));
    core.setWord(record + LINK_FUNCTOR, core.symbols.functorCell(this.functor));
    core.setWord(record + LINK_OBJECT, records.links.add(this) << 2);
    core.setWord(record + LINK_NEXT, core.word(this.chain));
    core.setWord(this.chain, record);
    this.publish();
    return record;
  }

  /** The address of the word that starts the records for its functor. */
  private get chain(): number {
    const { core } = this.module.runtime;
    return (
      core.word(FUNCTOR_TABLE) +
      ((core.word(this.record + LINK_FUNCTOR) >>> 8) << 4) +
      FUNCTOR_LINKS
    );
  }

  /** Finds the target here or in a base module, without autoloading. */
  resolve(): Predicate | undefined {
    if (this.target !== undefined) return this.target;
    this.target = this.module.lookup(this.functor);
    this.target?.callers.add(this);
    this.publish();
    return this.target;
  }

  /** Tells the kernel what it leads to. */
  publish(): void {
    const { record, target } = this;
    if (record === 0) return;
    const { core } = this.module.runtime;
    core.setWord(record + LINK_PREDICATE, target?.address ?? 0);
    core.setWord(record + LINK_STORE, target?.plainStore ?? 0);
    core.setWord(record + LINK_IS_LOCAL, Number(target === this.local));
  }

  reset(): void {
    const { record, target, module } = this;
    const { core } = module.runtime;
    target?.callers.delete(this);
    this.target = undefined;
    this.publish();
    if (record === 0 || core.word(record + LINK_IS_INLINED) === 0) return;
    if (this.resolve() === target && target?.wrapper === undefined) return;
    core.setWord(record + LINK_IS_INLINED, 0);
    module.runtime.discardAllCode();
  }

  /** For when its module is let go. Code may still hold the record, which then leads to the host. */
  forget(): void {
    const { core, records } = this.module.runtime;
    const { record } = this;
    if (record !== 0) core.setWord(record + LINK_IS_INLINED, 0);
    this.reset();
    if (record === 0) return;
    let place = this.chain;
    while (core.word(place) !== record) place = core.word(place) + LINK_NEXT;
    core.setWord(place, core.word(record + LINK_NEXT));
    records.links.take(core.word(record + LINK_OBJECT) >> 2);
    core.setWord(record + LINK_OBJECT, 0);
    this.record = 0;
  }
}
