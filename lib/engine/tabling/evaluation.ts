/** SLG resolution with local scheduling. A goal that meets an incomplete table is suspended. */
import { PROCEED_STUB } from '../../kernel/machine/instructions.ts';
import { CHOICE_SIZE } from '../../kernel/machine/layout.ts';
import { ARGUMENTS, NEWEST_READ } from '../../kernel/memory/registers.ts';
import * as layout from '../../kernel/tabling/layout.ts';
import { barrier, LIST } from '../../kernel/terms/cells.ts';
import { NIL } from '../../kernel/terms/names.ts';
import { existenceError } from '../../terms/errors.ts';
import { list } from '../../terms/lists.ts';
import { compound, type Term } from '../../terms/types.ts';
import type { Predicate, Wrapper } from '../database/predicate.ts';
import { enter } from '../machine/calls.ts';
import {
  frame,
  Frame,
  Frame5,
  PROCEED,
  RUN,
  type Continuation,
  type Step,
} from '../machine/frames.ts';
import type { Machine } from '../machine/machine.ts';
import { machineState } from '../machine/runtime.ts';
import { Component, Consumer } from './consumer.ts';
import { Dependencies } from './dependencies.ts';
import { dropSubsumed, improve, ruleFor, withoutModed } from './modes.ts';
import { Producer } from './producer.ts';
import { flaggedRestraints, restrainAnswer, restrainGoal, type Restraints } from './restraints.ts';
import { completeTable, keepTable, tablings, variantsOf } from './spaces.ts';
import { Table, type Delay, type Tabling } from './table.ts';
import type { Variant } from './variants.ts';
import { WatchedCalls } from './watched-calls.ts';
import { settle } from './well-founded.ts';

type Proceed = (args: Term[], k: Continuation) => Step;
/** `negation` proves that the goal has no answer, and `refresh` only fills its table. */
export type Purpose = 'answers' | 'negation' | 'refresh';

/** The incomplete tables of one machine. */
export class Evaluation {
  /** What the current derivation assumes. */
  delays: Delay | null = null;
  /** The table whose clauses are running. */
  current: Table | undefined = undefined;
  private hasDelayed = false;
  /** The address of the pool that the answers of all these tables share, or 0. */
  private pool = 0;
  /** What the flags said when the outermost table was opened. */
  private flagged: Restraints | undefined = undefined;
  private readonly m: Machine;
  private readonly stack: Table[] = [];
  private readonly components: Component[] = [];
  /** The incomplete tables whose variant has a stale table, or another machine's. */
  private readonly displaced = new Map<Variant, Table>();

  constructor(m: Machine) {
    this.m = m;
  }

  /** Whether some table is being filled. */
  get isActive(): boolean {
    return this.stack.length > 0;
  }

  call(
    tabling: Tabling,
    given: Term[],
    k: Continuation,
    proceed: Proceed,
    purpose: Purpose = 'answers',
  ): Step {
    const { m } = this;
    const { modes } = tabling;
    const variants = variantsOf(m, tabling);
    const node = variants.locate(m, tabling, given);
    const known = this.incompleteAt(node) ?? completeTable(m, node);
    const stale = known?.isComplete === true ? known.dependencies : undefined;
    if (known !== undefined && (stale?.status ?? 'valid') === 'valid')
      return this.use(known, variants.outputs(m), k, purpose);
    if (stale?.status === 'suspect') {
      stale.status = 'checking';
      return this.check(
        stale,
        0,
        frame(k, () => this.call(tabling, given, k, proceed, purpose)),
      );
    }
    if (this.stack.length === 0) this.flagged = flaggedRestraints(m);
    const args = modes.length === 0 ? given : withoutModed(given, modes);
    const restraints = purpose === 'answers' && modes.length === 0 && this.restraintsOf(tabling);
    const general = restraints ? restrainGoal(m, tabling, restraints, args) : args;
    if (general !== args)
      return this.call(
        tabling,
        general,
        new Frame(specialise, k, list(general), list(args)),
        proceed,
      );
    if (restraints) variants.locate(m, tabling, given);
    const outputs = variants.outputs(m);
    if (args !== given) variants.locate(m, tabling, args);
    const values = args === given ? outputs : variants.outputs(m);
    if (this.pool === 0) this.pool = m.core.kernel.makePool();
    const width = variants.outputCount;
    const rows = m.core.kernel.makeRows(this.pool, width, width - modes.length);
    const table = new Table(m.core, tabling, variants, node, rows);
    const producer = new Producer(this, m, this.open(table), table, outputs, k, purpose);
    producer.guard(m);
    this.current = table;
    this.assume(null);
    this.pushHostCollector(table, producer, k);
    m.core.kernel.pushCollector(table.rows, m.cell(values));
    return proceed(args, PROCEED);
  }

  /** The kernel's frame, which comes over this one, takes most answers. It passes the others on. */
  private pushHostCollector(table: Table, producer: Producer, k: Continuation): void {
    this.m.pushFrame(new Frame(collectAnswer, k, table, producer));
  }

  /** Calls a predicate that has tables, other than through its wrapper. */
  enter(tabling: Tabling, args: Term[], k: Continuation, purpose: Purpose): Step {
    const { m } = this;
    const { site } = m;
    const proceed: Proceed = (given, next) => enter(m, site, tabling.predicate, given, next);
    return this.call(tabling, args, k, proceed, purpose);
  }

  /** Evaluates a table's goal again if it is stale, and then goes on once. */
  refresh({ tabling, goal }: Table, k: Continuation): Step {
    this.m.pushChoice(k);
    return frame(k, () => this.enter(tabling, goal.instantiate(), k, 'refresh'));
  }

  /** Refreshes the tables that a suspect one called, from `start` on, until one of them changes. */
  private check(suspect: Dependencies, start: number, k: Continuation, refreshed = -1): Step {
    for (let i = start; suspect.status === 'checking'; i++) {
      const source = suspect.sourceAt(i);
      if (source === undefined) suspect.status = 'valid';
      else if (source.status === 'valid') suspect.table.restOn(source.table);
      else if (i === refreshed) suspect.status = 'dirty';
      else
        return this.refresh(
          source.table,
          frame(k, () => this.check(suspect, i, k, i)),
        );
    }
    if (suspect.table.isPersonal && suspect.table.hiding === undefined) suspect.mark('dirty');
    return k;
  }

  /** The running table has called a dynamic predicate. */
  noteCall(predicate: Predicate, args: readonly Term[]): void {
    const table = this.current!;
    const { changedIn, properties } = predicate;
    if (changedIn > table.newest) table.newest = changedIn;
    if (predicate.localClauses !== undefined) table.isPersonal = true;
    if (table.dependencies && (properties.has('incremental') || properties.has('monotonic')))
      WatchedCalls.of(predicate).watch(args, table.dependencies);
  }

  /** The running table has read what only its query may see, such as a global variable. */
  notePersonal(): void {
    this.current!.isPersonal = true;
  }

  assume(delays: Delay | null): void {
    const before = this.delays;
    if (before === delays) return;
    this.hasDelayed = true;
    this.setDelays(delays);
    this.m.onBacktrack({ undo: () => this.setDelays(before) });
  }

  private setDelays(delays: Delay | null): void {
    this.delays = delays;
    if (this.pool !== 0)
      this.m.core.setWord(this.pool + layout.POOL_IS_ASSUMING, Number(delays !== null));
  }

  private incompleteAt(node: Variant): Table | undefined {
    const table = node.value;
    if (table !== undefined && this.stack[table.position] === table) return table;
    return this.displaced.size > 0 ? this.displaced.get(node) : undefined;
  }

  private open(table: Table): Component {
    const { m, stack, components } = this;
    const component = new Component(stack.length);
    m.select();
    if (stack.length === 0) m.core.setDouble(NEWEST_READ, 0);
    m.evaluation = this;
    if (table.tabling !== this.current?.tabling) tablings(m).add(table.tabling);
    if (table.tabling.upkeep !== undefined) table.dependencies = new Dependencies(table);
    const isPlain = table.width > 0 && this.restraintsOf(table.tabling) === undefined;
    m.core.setWord(
      table.rows + layout.ROWS_RULE,
      isPlain ? ruleFor(table.tabling) : layout.ASK_HOST,
    );
    m.core.setWord(table.rows + layout.ROWS_POSITION, (table.position = stack.length));
    table.node.openCount++;
    stack.push(table);
    components.push(component);
    if (table.node.value === undefined) table.node.value = table;
    else this.displaced.set(table.node, table);
    return component;
  }

  /** Goes on when a table's clauses, or the latest work for its component, have no more solutions. */
  schedule(producer: Producer, k: Continuation): Step {
    const { component, fed } = producer;
    if (fed !== undefined) {
      producer.fed = undefined;
      fed.seen = this.m.core.word(fed.source.rows + layout.ROWS_FED);
      this.await(fed);
    }
    if (this.components.at(-1) === component) {
      const work = this.nextWork(producer, k);
      if (work !== undefined) return work;
      this.complete(component);
    }
    producer.table.isOwed = false;
    this.current = producer.caller;
    return this.use(producer.table, producer.outputs, k, producer.purpose);
  }

  private use(table: Table, outputs: Term, k: Continuation, purpose: Purpose): Step {
    if (purpose === 'refresh') return null;
    const { m, current } = this;
    const isNegated = purpose === 'negation';
    current?.restOn(table);
    if (table.dependencies !== undefined) current?.dependencies?.dependOn(table.dependencies);
    if (isNegated && table.isTrue) return null;
    if (!table.isComplete) return table.isDecided ? k : this.suspend(table, outputs, k, isNegated);
    if (isNegated) {
      if (table.count > 0) this.assume({ table, answer: undefined, rest: this.delays });
      return k;
    }
    if (table.count === 0) return null;
    // A listener may have abolished it by now, and then it has copies.
    if (table.hasUndefined || table.rows === 0)
      return giveAnswer(
        m,
        new Frame5(giveAnswer, k, this, table, itemsOf(m, m.cell(outputs)), 0, undefined),
      );
    m.core.setWord(ARGUMENTS, m.cell(outputs));
    if (k === PROCEED) m.leave();
    m.pushFrame(k);
    m.entry = m.core.kernel.giveAnswers(table.rows);
    return RUN;
  }

  private suspend(table: Table, outputs: Term, k: Continuation, isNegated: boolean): Step {
    const { m } = this;
    const { core } = m;
    m.pushFrame(k);
    core.setWord(ARGUMENTS, m.cell(outputs));
    const state = core.kernel.suspendGoal();
    if (state === 0)
      throw existenceError(
        'reset',
        compound('call_info', table.tabling.predicate.indicator),
        'Cannot catch continuation through findall/3',
      );
    const target = this.tableOf(core.word(state + layout.STATE_TARGET));
    const consumer = new Consumer(table, target, this.delays, state);
    (table.consumers ??= []).push(consumer);
    const component = this.mergeDownTo(table.position);
    if (isNegated) component.negations.push(consumer);
    else this.await(consumer);
    return null;
  }

  /** For the answers of an incomplete table. */
  private tableOf(rows: number): Table {
    return this.stack[this.m.core.word(rows + layout.ROWS_POSITION)]!;
  }

  private mergeDownTo(position: number): Component {
    const { components } = this;
    const index = components.findLastIndex(({ base }) => base <= position);
    const merged = components[index]!;
    if (index === components.length - 1) return merged;
    for (const { queue, negations } of components.splice(index + 1)) {
      for (const consumer of queue) merged.queue.push(consumer);
      for (const negation of negations) merged.negations.push(negation);
    }
    return merged;
  }

  private queueOf({ position }: Table): Consumer[] {
    return this.components.findLast(({ base }) => base <= position)!.queue;
  }

  /** Queues a consumer, or else has the kernel say when its table gains an answer. */
  private await(consumer: Consumer): void {
    const { core } = this.m;
    const { source } = consumer;
    if (consumer.seen < source.count) return void this.queueOf(source).push(consumer);
    (source.idle ??= []).push(consumer);
    if (core.word(source.rows + layout.ROWS_NEXT_GROWN) === layout.UNAWAITED)
      core.setWord(source.rows + layout.ROWS_NEXT_GROWN, layout.AWAITED);
  }

  /** Queues the idle consumers of the tables that have grown. */
  private wake(): void {
    const { core } = this.m;
    let rows = core.word(this.pool + layout.POOL_GROWN);
    core.setWord(this.pool + layout.POOL_GROWN, 0);
    while (rows !== 0 && rows !== layout.LAST_GROWN) {
      const table = this.tableOf(rows);
      const queue = this.queueOf(table);
      for (let consumer; (consumer = table.idle!.pop()) !== undefined;) queue.push(consumer);
      rows = core.word(rows + layout.ROWS_NEXT_GROWN);
      core.setWord(table.rows + layout.ROWS_NEXT_GROWN, layout.UNAWAITED);
    }
  }

  /** Undefined once the producer's component has run dry. */
  private nextWork(producer: Producer, k: Continuation): Step | undefined {
    const { queue, negations } = producer.component;
    const isWanted = ({ source, target }: Consumer): boolean =>
      source.rows !== 0 && !target.isFinished;
    this.wake();
    for (let consumer; (consumer = queue.pop()) !== undefined;) {
      if (!isWanted(consumer)) continue;
      if (consumer.seen < consumer.source.count) return this.feed(consumer, producer, k);
      this.await(consumer);
    }
    for (let consumer; (consumer = negations.pop()) !== undefined;) {
      if (!isWanted(consumer) || consumer.source.isTrue) continue;
      this.resume(
        consumer,
        { table: consumer.source, answer: undefined, rest: consumer.delays },
        producer,
        k,
        0,
      );
      this.m.entry = PROCEED_STUB;
      return RUN;
    }
    return undefined;
  }

  /** The kernel gives a consumer the answers that it has not had, but a conditional one is given alone. */
  private feed(consumer: Consumer, producer: Producer, k: Continuation): Step {
    const { m } = this;
    const { delays, seen, source } = consumer;
    const answer = source.doubts?.get(seen);
    if (answer === undefined || answer.isDead) {
      this.resume(consumer, delays, producer, k, 1);
      producer.fed = consumer;
      m.core.setWord(source.rows + layout.ROWS_FED, seen);
      m.entry = m.core.kernel.feedAnswers(source.rows);
    } else {
      const assumed =
        answer.conditions === undefined ? delays : { table: source, answer, rest: delays };
      this.resume(consumer, assumed, producer, k, 0);
      consumer.seen++;
      this.await(consumer);
      m.entry = m.core.kernel.giveAnswer(source.rows, seen);
    }
    return RUN;
  }

  /** Readies the kernel to go on with a consumer. Its cuts will spare this many more choice points. */
  private resume(
    consumer: Consumer,
    delays: Delay | null,
    producer: Producer,
    k: Continuation,
    spared: number,
  ): void {
    const { m } = this;
    producer.guard(m);
    this.current = consumer.target;
    this.assume(delays);
    this.pushHostCollector(consumer.target, producer, k);
    m.core.kernel.resumeGoal(consumer.state, barrier((m.height + spared) * CHOICE_SIZE));
  }

  addAnswer(table: Table, given: Term[]): void {
    const { m } = this;
    const { tabling } = table;
    if (table.isComplete || table.isFull) return;
    const restraints = this.restraintsOf(tabling);
    const values = restraints ? restrainAnswer(m, table, restraints, given) : given;
    if (values === undefined) return;
    const { delays } = this;
    if (tabling.modes.length > 0) return improve(m, table, values, delays);
    const index = table.find(m, values);
    const known = table.doubts?.get(index);
    if (index === layout.NO_ROW) table.add(m, values, delays === null ? undefined : [delays]);
    else if (delays !== null) known?.conditions?.push(delays);
    else if (known !== undefined) known.conditions = undefined;
  }

  private restraintsOf({ restraints }: Tabling): Restraints | undefined {
    const { flagged } = this;
    return flagged === undefined ? restraints : { ...flagged, ...restraints };
  }

  private complete({ base }: Component): void {
    const tables = this.stack.slice(base);
    const leader = tables[0]!;
    this.m.select();
    leader.newest = Math.max(leader.newest, this.m.core.double(NEWEST_READ));
    if (this.hasDelayed) {
      settle(tables);
      for (const table of tables) dropSubsumed(this.m, table);
    }
    this.popFrom(base);
    for (const table of tables) {
      table.complete();
      leader.restOn(table);
    }
    for (const table of tables) {
      table.restOn(leader);
      keepTable(this.m, table, tables.length === 1);
    }
  }

  /** Gives up the tables of a call that a ball has ended. */
  abandon({ caller, component }: Producer): void {
    this.abandonFrom(component.base, caller);
  }

  /** For a machine that is ended in the middle of an evaluation. */
  abandonAll(): void {
    this.abandonFrom(0, undefined);
  }

  private abandonFrom(base: number, caller: Table | undefined): void {
    this.current = caller;
    const tables = this.stack.slice(base);
    if (tables.length === 0) return;
    this.wake();
    this.popFrom(base);
    for (const table of tables) {
      // The caller may catch the ball, and then rests on all that led to it.
      caller?.restOn(table);
      if (table.dependencies !== undefined) caller?.dependencies?.mark('dirty');
      table.release();
    }
  }

  private popFrom(base: number): void {
    const { m } = this;
    while (this.components.length > 0 && this.components.at(-1)!.base >= base)
      this.components.pop();
    while (this.stack.length > base) {
      const table = this.stack.pop()!;
      if (table.node.value === table) table.node.value = undefined;
      else this.displaced.delete(table.node);
      table.node.openCount--;
      table.consumers?.forEach((consumer) => m.core.kernel.freeState(consumer.state));
      table.consumers = table.idle = undefined;
    }
    if (base > 0) return;
    m.core.kernel.closePool(this.pool);
    this.pool = 0;
    m.evaluation = this.current = undefined;
  }
}

export const evaluationOf = machineState((m) => new Evaluation(m));

/** The wrapper of a tabled predicate. */
export const callTabled: Wrapper = (m, predicate, args, k, proceed) => {
  const { tabling } = predicate;
  if (tabling === undefined) return proceed(args, k);
  if (predicate.wrapper === callTabled && predicate.meta === undefined)
    tabling.common.offerTo(predicate);
  return evaluationOf(m).call(tabling, args, k, proceed);
};

/** Of a list that the kernel has made. The items are read no further than is needed. */
function itemsOf(m: Machine, made: number): Term[] {
  const items: Term[] = [];
  for (let cell = made; cell !== NIL; cell = m.core.word(cell + 2))
    items.push(m.views.term(m.core.word(cell - LIST), 0));
  return items;
}

function specialise(m: Machine, self: Frame<Term, Term>): Step {
  return m.unify(self.a, self.b) ? self.next : null;
}

/** The kernel has left a list of the answer's values in the first register. */
function collectAnswer(m: Machine, { a: table, b: producer }: Frame<Table, Producer>): Step {
  producer.evaluation.addAnswer(table, itemsOf(m, m.register(ARGUMENTS)));
  if (table.isFinished && m.hasChoice(producer.height, producer.choice))
    m.cutTo(producer.height + 1);
  return null;
}

/** For a complete table that has undefined answers. */
function giveAnswer(m: Machine, self: Frame5<Evaluation, Table, Term[], number, undefined>): Step {
  const { a: evaluation, b: table } = self;
  const answer = table.answers[self.d++]!;
  if (self.d < table.answers.length) m.pushChoice(self);
  if (answer.conditions !== undefined)
    evaluation.assume({ table, answer, rest: evaluation.delays });
  return answer.unify(m, self.c) ? self.next : null;
}
