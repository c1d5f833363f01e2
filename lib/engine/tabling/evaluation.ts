/** SLG resolution with local scheduling. A goal that meets an incomplete table is suspended. */
import { existenceError } from '../../terms/errors.ts';
import { list } from '../../terms/lists.ts';
import { compound, Var, type Term } from '../../terms/types.ts';
import { captureFrames } from '../machine/continuation.ts';
import { FrameWalk } from '../machine/frame-walk.ts';
import { NEWEST_READ } from '../../kernel/memory/registers.ts';
import { frame, Frame, Frame5, type Continuation, type Step } from '../machine/frames.ts';
import type { Machine } from '../machine/machine.ts';
import { machineState } from '../machine/runtime.ts';
import { newArguments } from '../../terms/templates.ts';
import type { Predicate } from '../database/predicate.ts';
import { enter } from '../machine/calls.ts';
import { Dependencies } from './dependencies.ts';
import { Interner } from './interning.ts';
import { dropSubsumed, improvements, modedLast, withoutModed } from './modes.ts';
import { Producer } from './producer.ts';
import { flaggedRestraints, restrainAnswer, restrainGoal, type Restraints } from './restraints.ts';
import { completeTable, keepTable, tablings, variantsOf } from './spaces.ts';
import { Stored } from './stored.ts';
import {
  Answer,
  Component,
  NO_CONSUMERS,
  Table,
  type Consumer,
  type Delay,
  type Tabling,
} from './table.ts';
import { TrieNode } from './variant-trie.ts';
import { WatchedCalls } from './watched-calls.ts';
import { settle } from './well-founded.ts';

type Proceed = (args: Term[], k: Continuation) => Step;
type AnswerFrame = Frame5<Evaluation, Table, Term[], Producer | undefined, undefined>;
/** `negation` proves that the goal has no answer, and `refresh` only fills its table. */
export type Purpose = 'answers' | 'negation' | 'refresh';

/** Where the path of an answer ends that simply holds, and can never be replaced. */
const TRUE = Object.assign(new TrieNode<Answer>(), { value: new Answer([]) });

/** The incomplete tables of one machine. */
export class Evaluation {
  /** What the current derivation assumes. */
  delays: Delay | null = null;
  /** The table whose clauses are running. */
  current: Table | undefined = undefined;
  private hasDelayed = false;
  /** The ground values of the answers. */
  private interner: Interner | undefined = undefined;
  /** What the flags said when the outermost table was opened. */
  private flagged: Restraints | undefined = undefined;
  private readonly m: Machine;
  private readonly stack: Table[] = [];
  private readonly components: Component[] = [];
  /** The incomplete tables whose trie node has a stale table, or another machine's. */
  private readonly displaced = new Map<TrieNode<Table>, Table>();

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
    const args = modes.length === 0 ? given : withoutModed(given, modes);
    const variables: Var[] = [];
    const variants = variantsOf(m, tabling);
    const keys = variants.interner.internAll(args);
    const node = variants.root.locate(keys, variables);
    const outputs = modes.length === 0 ? variables : modedLast(variables, args, given, modes);
    const known = this.incompleteAt(node) ?? completeTable(m, node);
    const stale = known?.isComplete === true ? known.dependencies : undefined;
    if (known !== undefined && (stale?.status ?? 'valid') === 'valid')
      return this.use(known, outputs, k, purpose);
    if (stale?.status === 'suspect') {
      stale.status = 'checking';
      return this.check(
        stale,
        0,
        frame(k, () => this.call(tabling, given, k, proceed, purpose)),
      );
    }
    if (this.stack.length === 0) this.flagged = flaggedRestraints(m);
    const restraints = purpose === 'answers' && modes.length === 0 && this.restraintsOf(tabling);
    const general = restraints ? restrainGoal(m, tabling, restraints, args) : args;
    if (general !== args)
      return this.call(
        tabling,
        general,
        new Frame(specialise, k, list(general), list(args)),
        proceed,
      );
    const table = new Table(tabling, variants, node, keys, outputs.length);
    const producer = new Producer(this, m, this.open(table), table, outputs, k, purpose);
    producer.guard(m);
    this.current = table;
    this.assume(null);
    const values = modes.length === 0 ? variables : modedLast(variables, args, args, modes);
    return proceed(args, new Frame5(collectAnswer, k, this, table, values, producer, undefined));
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
    this.delays = delays;
    this.m.onBacktrack({ undo: () => void (this.delays = before) });
  }

  private incompleteAt(node: TrieNode<Table>): Table | undefined {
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
    if (table.variants.tables.size === 0) tablings(m).add(table.tabling);
    if (table.tabling.upkeep !== undefined) table.dependencies = new Dependencies(table);
    table.position = stack.length;
    stack.push(table);
    components.push(component);
    if (table.node.value === undefined) table.node.value = table;
    else this.displaced.set(table.node, table);
    return component;
  }

  /** Goes on when a table's clauses, or the latest work for its component, have no more solutions. */
  schedule(producer: Producer, k: Continuation): Step {
    const { component } = producer;
    if (this.components.at(-1) === component) {
      const work = this.nextWork(component, k);
      if (work !== undefined) {
        producer.guard(this.m);
        return work();
      }
      this.complete(component);
    }
    this.current = producer.caller;
    return this.use(producer.table, producer.outputs, k, producer.purpose);
  }

  private use(table: Table, outputs: Term[], k: Continuation, purpose: Purpose): Step {
    if (purpose === 'refresh') return null;
    const { m, current } = this;
    const isNegated = purpose === 'negation';
    current?.restOn(table);
    if (table.dependencies !== undefined) current?.dependencies?.dependOn(table.dependencies);
    if (isNegated && table.isTrue) return null;
    if (!table.isComplete) return table.isDecided ? k : this.suspend(table, outputs, k, isNegated);
    if (!isNegated)
      return table.answers.length === 0
        ? null
        : giveAnswer(m, new Frame5(giveAnswer, k, this, table, outputs, 0, undefined));
    if (table.answers.length > 0) this.assume({ table, answer: undefined, rest: this.delays });
    return k;
  }

  private suspend(table: Table, outputs: Term[], k: Continuation, isNegated: boolean): Step {
    const walk = new FrameWalk(this.m, k);
    const frames = captureFrames(this.m, walk, ({ resume }) => resume === collectAnswer);
    if (frames === undefined || walk.isOver)
      throw existenceError(
        'reset',
        compound('call_info', table.tabling.predicate.indicator),
        'Cannot catch continuation through findall/3',
      );
    const { b: target, c: variables } = walk.host as AnswerFrame;
    const state = new Stored([...outputs, ...variables, ...frames.flatMap(({ terms }) => terms)]);
    const consumer = {
      target,
      state,
      frames: frames.map(({ rebuild, terms }) => ({ rebuild, size: terms.length })),
      delays: this.delays,
      seen: 0,
    };
    const component = this.mergeDownTo(table.position);
    if (isNegated) component.negations.push({ table, consumer });
    else {
      if (table.consumers === NO_CONSUMERS) table.consumers = [];
      table.consumers.push(consumer);
      if (table.answers.length > 0) this.enqueue(table);
    }
    return null;
  }

  private mergeDownTo(position: number): Component {
    const { components } = this;
    while (components.at(-1)!.base > position) {
      const { queue, negations } = components.pop()!;
      for (const table of queue) components.at(-1)!.queue.push(table);
      for (const negation of negations) components.at(-1)!.negations.push(negation);
    }
    return components.at(-1)!;
  }

  private enqueue(table: Table): void {
    table.nextConsumer = 0;
    if (table.isQueued) return;
    table.isQueued = true;
    this.components.findLast(({ base }) => base <= table.position)!.queue.push(table);
  }

  private nextWork({ queue, negations }: Component, k: Continuation): (() => Step) | undefined {
    for (let table = queue.at(-1); table !== undefined; table = queue.at(-1)) {
      const consumer = table.consumers[table.nextConsumer++];
      if (consumer === undefined) queue.pop()!.isQueued = false;
      else if (consumer.seen < table.answers.length)
        return () => feed(this.m, new Frame5(feed, k, this, table, consumer, undefined, undefined));
    }
    for (let negation = negations.pop(); negation !== undefined; negation = negations.pop()) {
      const { table, consumer } = negation;
      if (!table.isTrue) return () => this.resume(consumer, table, undefined, k);
    }
    return undefined;
  }

  /** Goes on with a consumer, given an answer or else assuming that there is none. */
  resume(
    { target, state, frames, delays }: Consumer,
    table: Table,
    answer: Answer | undefined,
    k: Continuation,
  ): Step {
    const { m } = this;
    if (target.isFinished) return null;
    this.current = target;
    const terms = state.instantiate();
    if (answer !== undefined && !answer.unify(m, terms)) return null;
    this.assume(
      answer !== undefined && answer.conditions === undefined
        ? delays
        : { table, answer, rest: delays },
    );
    const values = newArguments(target.width);
    for (let i = 0; i < values.length; i++) values[i] = terms[table.width + i]!;
    let next: Continuation = new Frame5(
      collectAnswer,
      k,
      this,
      target,
      values,
      undefined,
      undefined,
    );
    for (let i = frames.length - 1, from = terms.length; i >= 0; i--) {
      const { rebuild, size } = frames[i]!;
      next = rebuild(terms, (from -= size), next, m.height);
    }
    return next;
  }

  addAnswer(table: Table, given: Term[]): void {
    const { known, tabling } = table;
    if (known === undefined || table.isFull) return;
    const restraints = this.restraintsOf(tabling);
    const values = restraints ? restrainAnswer(this.m, table, restraints, given) : given;
    if (values === undefined) return;
    const { delays } = this;
    if (tabling.modes.length > 0) {
      for (const answer of improvements(this.m, table, values, delays)) this.publish(table, answer);
      return;
    }
    const keys = restraints ? values : (this.interner ??= new Interner()).internAll(values);
    const isNew = delays === null ? known.insertsLeaf(keys, TRUE) : undefined;
    if (isNew !== undefined) return isNew ? this.publish(table, new Answer(keys)) : undefined;
    const node = known.locate(keys, []);
    if (node.value === undefined) {
      node.value = new Answer(keys);
      if (delays !== null) node.value.conditions = [delays];
      this.publish(table, node.value);
    } else if (delays === null) node.value.conditions = undefined;
    else node.value.conditions?.push(delays);
  }

  private restraintsOf({ restraints }: Tabling): Restraints | undefined {
    const { flagged } = this;
    return flagged === undefined ? restraints : { ...flagged, ...restraints };
  }

  private publish(table: Table, answer: Answer): void {
    // Most tables have one answer, and a push would make room for seventeen.
    if (table.answers.length === 0) table.answers = [answer];
    else table.answers.push(answer);
    if (table.consumers.length > 0) this.enqueue(table);
  }

  private complete({ base }: Component): void {
    const tables = this.stack.slice(base);
    const leader = tables[0]!;
    this.m.select();
    leader.newest = Math.max(leader.newest, this.m.core.double(NEWEST_READ));
    if (this.hasDelayed) {
      settle(tables);
      tables.forEach(dropSubsumed);
    }
    this.popFrom(base);
    for (const table of tables) leader.restOn(table);
    for (const table of tables) {
      if (table.answers.some(({ isDead }) => isDead))
        table.answers = table.answers.filter(({ isDead }) => !isDead);
      table.restOn(leader);
      keepTable(this.m, table);
    }
  }

  /** Gives up the tables of a call that a ball has ended. */
  abandon({ caller, component: { base } }: Producer): void {
    this.current = caller;
    for (const table of this.stack.slice(base)) {
      // The caller may catch the ball, and then rests on all that led to it.
      caller?.restOn(table);
      if (table.dependencies !== undefined) caller?.dependencies?.mark('dirty');
      table.dependencies?.discard();
    }
    this.popFrom(base);
  }

  private popFrom(base: number): void {
    while (this.components.length > 0 && this.components.at(-1)!.base >= base)
      this.components.pop();
    while (this.stack.length > base) {
      const table = this.stack.pop()!;
      if (table.node.value === table) table.node.value = undefined;
      else this.displaced.delete(table.node);
      table.known = undefined;
      table.consumers = NO_CONSUMERS;
    }
    if (base === 0) this.m.evaluation = this.current = this.interner = undefined;
  }
}

export const evaluationOf = machineState((m) => new Evaluation(m));

function specialise(m: Machine, self: Frame<Term, Term>): Step {
  return m.unify(self.a, self.b) ? self.next : null;
}

function collectAnswer(m: Machine, self: AnswerFrame): Step {
  const { b: table, d: producer } = self;
  self.a.addAnswer(table, self.c);
  if (producer !== undefined && table.isFinished && m.hasChoice(producer.height, producer.choice))
    m.cutTo(producer.height + 1);
  return null;
}

/** Gives a consumer each answer that it has not had, those found meanwhile too. */
function feed(m: Machine, self: Frame5<Evaluation, Table, Consumer, undefined, undefined>): Step {
  const { a: evaluation, b: table, c: consumer } = self;
  const answer = table.answers[consumer.seen];
  if (answer === undefined) return null;
  consumer.seen++;
  m.pushChoice(self);
  return answer.isDead ? null : evaluation.resume(consumer, table, answer, self.next);
}

function giveAnswer(m: Machine, self: Frame5<Evaluation, Table, Term[], number, undefined>): Step {
  const { a: evaluation, b: table } = self;
  const answer = table.answers[self.d++]!;
  if (self.d < table.answers.length) m.pushChoice(self);
  if (answer.conditions !== undefined)
    evaluation.assume({ table, answer, rest: evaluation.delays });
  return answer.unify(m, self.c) ? self.next : null;
}
