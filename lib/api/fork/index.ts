/** Makes a new instance a copy of a loaded one. Compiled code and tables are made again when needed. */
import { Clause, NEVER } from '../../engine/database/clause.ts';
import { Link } from '../../engine/database/link.ts';
import { LocalClauses, makeThreadLocal } from '../../engine/database/local-clauses.ts';
import { Module } from '../../engine/database/modules.ts';
import { Predicate } from '../../engine/database/predicate.ts';
import { showStage } from '../../engine/database/stage.ts';
import { Runtime } from '../../engine/machine/runtime.ts';
import { isTransient } from '../../engine/machine/state.ts';
import { Variants } from '../../engine/tabling/variants.ts';
import { ByteInput } from '../../streams/input.ts';
import { Stream } from '../../streams/stream.ts';
import { functor } from '../../terms/types.ts';
import { listingOf, promiseClauses } from './clauses.ts';
import { Twins } from './twins.ts';

function mustBeForkable({ modules }: Runtime): void {
  const attached = modules.get('persistency')?.local(functor('attached', 3));
  if (attached?.clauses.visible.living().length)
    throw new Error('An instance cannot be forked while db_attach/2 holds a journal');
}

class Fork {
  private readonly from: Runtime;
  private readonly to: Runtime;
  private readonly twins = new Twins((value) => this.counterpart(value));
  /** For each predicate of the fork, the clauses that something refers to or that hold handles. */
  private readonly early = new Map<Predicate, Map<number, Clause>>();

  constructor(from: Runtime, to: Runtime) {
    this.from = from;
    this.to = to;
  }

  copy(): void {
    const { from, to, twins } = this;
    to.generation = Math.max(from.generation, to.generation);
    for (const [channel, listeners] of Object.entries(from.listeners))
      Object.assign(to.listeners, { [channel]: twins.of(listeners) });
    to.hasFloatModes = from.hasFloatModes;
    to.keepsArguments = from.keepsArguments;
    for (const module of from.modules.values()) this.copyModule(module);
    for (const [key, state] of from.state)
      if (!isTransient(key)) to.state.set(key, twins.of(state));
    this.copyScope();
    twins.finish();
    for (const [twin, clauses] of this.early) if (clauses.size > 0) twin.fill?.();
    to.relinkAll();
  }

  private counterpart(value: object): object | undefined {
    const { from, to, twins } = this;
    if (value instanceof Module) return to.module(value.name);
    if (value instanceof Link) return twins.of(value.module).link(value.functor);
    if (value instanceof Predicate) return this.copyPredicate(value);
    if (value instanceof Clause) return this.copyClause(value);
    if (value instanceof Runtime) return to;
    if (!(value instanceof Stream)) return undefined;
    const standard = to.streams.standard[from.streams.standard.findIndex((each) => each === value)];
    return standard ?? Object.assign(new ByteInput({}), { isClosed: true });
  }

  private copyModule(module: Module): void {
    const { twins } = this;
    const twin = twins.of(module);
    const { own, parent, conversions } = module.operators;
    twin.bases = module.bases.map((base) => twins.of(base));
    twin.exports = new Set(module.exports);
    twin.file = module.file;
    for (const [name, value] of module.flags) twin.flags.set(name, value);
    const owner = [...module.bases, this.from.system, this.from.user].find(
      ({ operators }) => operators === parent,
    );
    twin.operators.parent = owner && twins.of(owner).operators;
    for (const fixity of ['prefix', 'infix', 'postfix'] as const)
      twin.operators.own[fixity] = new Map(own[fixity]);
    for (const [char, other] of conversions) twin.operators.conversions.set(char, other);
    twins.weakKeys.push(module);
    for (const link of module.links.values()) {
      twins.weakKeys.push(link);
      if (link.local === undefined) continue;
      if (link.local.module === module) twins.weakKeys.push(link.local);
      twin.link(link.functor).local = twins.of(link.local);
    }
  }

  private copyPredicate(predicate: Predicate): Predicate {
    const { twins } = this;
    const { builtin, changedIn, hasOddClauses, tabling } = predicate;
    const module = twins.of(predicate.module);
    const twin =
      builtin?.text === undefined
        ? new Predicate(module, predicate.functor)
        : module.install(builtin);
    Object.assign(twin, predicate.declarations(), {
      properties: new Set(predicate.properties),
      localClauses: undefined,
      tabling: tabling && {
        ...tabling,
        predicate: twin,
        common: new Variants(),
        ofThreads: new Map(),
      },
      changedIn,
      hasOddClauses,
      listeners: twins.of(predicate.listeners),
    });
    if (predicate.localClauses !== undefined) makeThreadLocal(twin);
    twin.reconfigure();
    if (builtin !== undefined || predicate.localClauses !== undefined) return twin;
    const listing = listingOf(predicate);
    if (listing.entries.length === 0) return twin;
    const early = new Map<number, Clause>();
    this.early.set(twin, early);
    promiseClauses(twin, listing, early);
    for (const address of listing.withHandles)
      twins.later(() => twins.of(this.from.records.clauseAt(address)));
    return twin;
  }

  private copyClause(clause: Clause): Clause {
    const { twins } = this;
    const { born, origin, line } = clause;
    const predicate = twins.of(clause.predicate);
    const { head, body, guard } = clause.parts();
    const isAlive = clause.author === undefined && clause.died === NEVER;
    const twin = new Clause(
      predicate,
      {
        module: predicate.module,
        head: twins.of(head),
        body: twins.of(body),
        guard: twins.of(guard),
        bodyModule: twins.of(clause.bodyModule),
      },
      { born, died: isAlive ? NEVER : born },
    );
    if (isAlive) this.early.get(predicate)?.set(clause.address, twin);
    return Object.assign(twin, { origin, line });
  }

  private copyScope(): void {
    const { from, to, twins } = this;
    const [old, own] = [from.scopes.root, to.scopes.root];
    // Opening a query ends the loan of thread_local clauses to another.
    from.scopes.close(from.scopes.open());
    for (const [name, value] of old.globals.entries()) own.globals.set(name, twins.of(value));
    for (const [name, value] of old.aliases.entries()) own.aliases.set(name, twins.of(value));
    for (const [setting, state] of old.settings.entries()) own.settings.set(setting, state);
    for (const [predicate, { store }] of old.clauses.entries()) {
      const local = new LocalClauses(twins.of(predicate));
      own.clauses.set(twins.of(predicate), local);
      // A clause can be indexed only once it is whole.
      const clauses = store.living().map((clause) => twins.of(clause));
      twins.finish();
      for (const clause of clauses) local.add(clause, true);
    }
    for (const name of from.flags.keys())
      if (name !== 'tier') to.flags.setDefault(name, from.flags.get(name)!);
    to.setOccursCheck(to.flags.get('occurs_check') as string);
  }
}

/** Copies what a query that started now would see. */
export function copyInstance(from: Runtime, to: Runtime): void {
  const { running } = from;
  from.running = undefined;
  showStage(from, undefined);
  try {
    mustBeForkable(from);
    new Fork(from, to).copy();
  } finally {
    showStage(from, running?.stage);
    from.running = running;
  }
}

/** A copy of plain data, such as a file system in memory. */
export function deepCopy<Value>(value: Value): Value {
  const twins = new Twins(() => undefined);
  const twin = twins.of(value);
  twins.finish();
  return twin;
}
