/** SLG resolution with local scheduling. A goal that meets an incomplete table is suspended. */
import { existenceError } from '../../terms/errors.ts';
import { compound, Var, type Term } from '../../terms/types.ts';
import { captureFrames } from '../machine/continuation.ts';
import { Frame5, type Continuation, type Step } from '../machine/frames.ts';
import type { Machine } from '../machine/machine.ts';
import { machineState } from '../machine/runtime.ts';
import { newArguments } from '../database/template.ts';
import { combine, modedLast, withoutModed } from './modes.ts';
import { Producer } from './producer.ts';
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
import { settle } from './well-founded.ts';

type Proceed = (args: Term[], k: Continuation) => Step;
type AnswerFrame = Frame5<Evaluation, Table, Term[], undefined, undefined>;

/** Where the path of an answer ends that simply holds, and can never be replaced. */
const TRUE = Object.assign(new TrieNode<Answer>(), { value: new Answer([]) });

/** The incomplete tables of one machine. */
export class Evaluation {
  /** What the current derivation assumes. */
  delays: Delay | null = null;
  private hasDelayed = false;
  private readonly m: Machine;
  private readonly stack: Table[] = [];
  private readonly components: Component[] = [];
  /** The incomplete tables whose trie node another machine was using for its own. */
  private readonly displaced = new Map<TrieNode<Table>, Table>();

  constructor(m: Machine) {
    this.m = m;
  }

  /** Whether some table is being filled. */
  get isActive(): boolean {
    return this.stack.length > 0;
  }

  /** Calls a tabled goal, or with `isNegated` proves that it has no answer. */
  call(
    tabling: Tabling,
    given: Term[],
    k: Continuation,
    proceed: Proceed,
    isNegated = false,
  ): Step {
    const { modes } = tabling;
    const args = modes.length === 0 ? given : withoutModed(given, modes);
    const variables: Var[] = [];
    const node = tabling.variants.locate(args, variables);
    const outputs = modes.length === 0 ? variables : modedLast(variables, args, given, modes);
    if (node.value?.isStale) node.value.abolish();
    const known = this.tableAt(node);
    if (known !== undefined) return this.use(known, outputs, k, isNegated);
    const table = new Table(tabling, node, args, outputs.length);
    const component = this.open(table);
    new Producer(this, this.m, component, table, outputs, k, isNegated).guard(this.m);
    this.assume(null);
    const values = modes.length === 0 ? variables : modedLast(variables, args, args, modes);
    return proceed(args, new Frame5(collectAnswer, k, this, table, values, undefined, undefined));
  }

  assume(delays: Delay | null): void {
    const before = this.delays;
    if (before === delays) return;
    this.hasDelayed = true;
    this.delays = delays;
    this.m.onBacktrack({ undo: () => void (this.delays = before) });
  }

  /** The complete table, or else this machine's own incomplete one. */
  private tableAt(node: TrieNode<Table>): Table | undefined {
    const table = node.value;
    if (table !== undefined && this.stack[table.position] === table) return table;
    const own = this.displaced.size > 0 ? this.displaced.get(node) : undefined;
    return own ?? (table?.isComplete ? table : undefined);
  }

  private open(table: Table): Component {
    const { m, stack, components } = this;
    const component = new Component(stack.length);
    if (stack.length === 0) m.reads = new Set();
    table.position = stack.length;
    table.reads = m.reads!;
    table.generation = m.runtime.generation;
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
    return this.use(producer.table, producer.outputs, k, producer.isNegated);
  }

  private use(table: Table, outputs: Term[], k: Continuation, isNegated: boolean): Step {
    const { m } = this;
    if (isNegated && table.isTrue) return null;
    if (!table.isComplete) return this.suspend(table, outputs, k, isNegated);
    if (m.reads !== undefined && m.reads !== table.reads)
      for (const read of table.reads) m.reads.add(read);
    if (!isNegated)
      return table.answers.length === 0
        ? null
        : giveAnswer(m, new Frame5(giveAnswer, k, this, table, outputs, 0, undefined));
    if (table.answers.length > 0) this.assume({ table, answer: undefined, rest: this.delays });
    return k;
  }

  private suspend(table: Table, outputs: Term[], k: Continuation, isNegated: boolean): Step {
    let end: Continuation | null = k;
    while (end !== null && end.resume !== collectAnswer) end = end.next;
    const frames = end && captureFrames(k, end);
    if (!frames)
      throw existenceError(
        'reset',
        compound('call_info', table.tabling.predicate.indicator),
        'Cannot catch continuation through findall/3',
      );
    const { b: target, c: variables } = end as AnswerFrame;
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

  addAnswer(table: Table, values: Term[]): void {
    const { delays } = this;
    const { modes } = table.tabling;
    const isNew =
      modes.length === 0 && delays === null ? table.known?.insertsLeaf(values, TRUE) : undefined;
    if (isNew !== undefined) return isNew ? this.publish(table, new Answer(values)) : undefined;
    const node = table.known?.locate(
      modes.length === 0 ? values : values.slice(0, -modes.length),
      [],
    );
    if (node === undefined) return;
    const old = node.value;
    if (old !== undefined && modes.length === 0) {
      if (delays === null) old.conditions = undefined;
      else old.conditions?.push(delays);
      return;
    }
    const answer = old === undefined ? new Answer(values) : this.improve(table, old, values);
    if (answer === undefined) return;
    if (delays !== null) answer.conditions = [delays];
    this.publish(table, (node.value = answer));
  }

  private publish(table: Table, answer: Answer): void {
    // Most tables have one answer, and a push would make room for seventeen.
    if (table.answers.length === 0) table.answers = [answer];
    else table.answers.push(answer);
    if (table.consumers.length > 0) this.enqueue(table);
  }

  private improve({ tabling: { modes } }: Table, old: Answer, values: Term[]): Answer | undefined {
    const start = values.length - modes.length;
    const before = old.instantiate().slice(start);
    const after = modes.map((mode, i) => combine(this.m, mode, before[i]!, values[start + i]!));
    if (!after.every((value) => value !== undefined)) return undefined;
    const variants = new TrieNode();
    if (
      after.every((value, i) => value === before[i]) ||
      variants.locate(before, []) === variants.locate(after, [])
    )
      return undefined;
    old.isDead = true;
    return new Answer([...values.slice(0, start), ...after]);
  }

  private complete({ base }: Component): void {
    const tables = this.stack.slice(base);
    if (this.hasDelayed) settle(tables);
    this.discardFrom(base);
    for (const table of tables) {
      if (table.answers.some(({ isDead }) => isDead))
        table.answers = table.answers.filter(({ isDead }) => !isDead);
      table.node.value?.abolish();
      table.tabling.tables.add((table.node.value = table));
    }
  }

  discardFrom(base: number): void {
    while (this.components.length > 0 && this.components.at(-1)!.base >= base)
      this.components.pop();
    while (this.stack.length > base) {
      const table = this.stack.pop()!;
      if (table.node.value === table) table.node.value = undefined;
      else this.displaced.delete(table.node);
      table.known = undefined;
      table.consumers = NO_CONSUMERS;
    }
    if (base === 0) this.m.reads = undefined;
  }
}

export const evaluationOf = machineState((m) => new Evaluation(m));

function collectAnswer(_: Machine, self: AnswerFrame): Step {
  self.a.addAnswer(self.b, self.c);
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
