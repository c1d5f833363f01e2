import type { Term } from '../../terms/types.ts';
import { Frame, type Continuation, type Step } from '../machine/frames.ts';
import type { Machine } from '../machine/machine.ts';
import type { Component, Consumer } from './consumer.ts';
import type { Evaluation, Purpose } from './evaluation.ts';
import type { Table } from './table.ts';

/** The first call of a table. Its choice point goes on with the evaluation, and a ball discards it. */
export class Producer {
  readonly height: number;
  readonly choice: Continuation;
  readonly evaluation: Evaluation;
  readonly component: Component;
  readonly table: Table;
  /** A list of the caller's terms that an answer is for. */
  readonly outputs: Term;
  readonly purpose: Purpose;
  /** The table whose clause made the call. */
  readonly caller: Table | undefined;
  /** The consumer that the kernel is feeding, above the choice point. */
  fed: Consumer | undefined = undefined;

  constructor(
    evaluation: Evaluation,
    m: Machine,
    component: Component,
    table: Table,
    outputs: Term,
    k: Continuation,
    purpose: Purpose,
  ) {
    this.height = m.height;
    this.choice = new Frame(schedule, k, this, undefined);
    this.evaluation = evaluation;
    this.component = component;
    this.table = table;
    this.outputs = outputs;
    this.purpose = purpose;
    this.caller = evaluation.current;
  }

  guard(m: Machine): void {
    m.pushHandler(this.choice, (thrown) => {
      this.evaluation.abandon(this);
      return m.raise(thrown);
    });
  }
}

function schedule(_: Machine, { a: producer, next }: Frame<Producer, undefined>): Step {
  return producer.evaluation.schedule(producer, next);
}
