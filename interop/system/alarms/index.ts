/** library(time). An alarm is noticed at the machine's next poll, a few thousand inferences apart. */
import {
  arg,
  Blob,
  copyTerm,
  det,
  eachOf,
  expected,
  Float,
  hasFunctor,
  isInteger,
  machineState,
  NIL,
  nondet,
  Options,
  permissionError,
  Thrown,
  typeError,
  Var,
  type Builtin,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';

const alarmsOf = machineState(() => new Set<Alarm>());

class Alarm extends Blob {
  readonly goal: Term;
  /** Seconds since 1970. */
  time: number;
  status: 'inactive' | 'scheduled' | 'done' = 'inactive';
  private readonly owner: Machine;
  /** If its goal is throw/1. It can then ring inside arithmetic, where no goal can run. */
  private readonly ball: Term | undefined;
  private readonly removesItself: boolean;

  constructor(owner: Machine, time: number, goal: Term, removesItself: boolean) {
    super();
    this.owner = owner;
    this.time = time;
    this.goal = copyTerm(owner.context.qualify(goal));
    const plain = hasFunctor(this.goal, ':', 2) ? arg(this.goal, 1) : this.goal;
    const ball = hasFunctor(plain, 'throw', 1) ? arg(plain, 0) : undefined;
    this.ball = ball instanceof Var ? undefined : ball;
    this.poll.onlyThrows = this.ball !== undefined;
    this.removesItself = removesItself;
    alarmsOf(owner).add(this);
  }

  get type(): string {
    return 'alarm';
  }

  /** `m` is the owner, or an engine that it is running. */
  private readonly poll = Object.assign(
    (m: Machine): void => {
      if (this.status !== 'scheduled' || this.poll.dueIn() > 0) return;
      this.stop('done');
      if (this.removesItself) this.remove();
      if (this.ball !== undefined) throw new Thrown(this.ball);
      m.once(copyTerm(this.goal));
    },
    { dueIn: (): number => (this.time - now()) * 1000, onlyThrows: false },
  );

  install(): void {
    if (this.status === 'scheduled') throw permissionError('install', 'alarm', this);
    this.status = 'scheduled';
    this.owner.pollers.add(this.poll);
  }

  stop(status: 'inactive' | 'done'): void {
    this.status = status;
    this.owner.pollers.delete(this.poll);
  }

  remove(): void {
    this.stop('done');
    alarmsOf(this.owner).delete(this);
  }
}

function now(): number {
  return Date.now() / 1000;
}

function seconds(term: Term): number {
  if (term instanceof Float) return term.value;
  if (isInteger(term)) return Number(term);
  throw expected('float', term);
}

function scheduler(name: string, origin: () => number): Builtin[] {
  const schedule = (m: Machine, time: Term, goal: Term, id: Term, given: Term = NIL): boolean => {
    const options = new Options(given);
    const alarm = new Alarm(m, origin() + seconds(time), goal, options.boolean('remove') ?? false);
    if (options.boolean('install') ?? true) alarm.install();
    return m.unify(id, alarm);
  };
  return [
    det(name, 3, schedule, { meta: ['+', 0, '-'] }),
    det(name, 4, schedule, { meta: ['+', 0, '-', '+'] }),
  ];
}

function onAlarm(name: string, arity: number, act: (alarm: Alarm, extra: Term) => void): Builtin {
  return det(name, arity, (_, alarm, extra) => {
    if (!(alarm instanceof Alarm)) throw typeError('alarm', alarm);
    act(alarm, extra);
    return true;
  });
}

export const predicates = [
  ...scheduler('alarm', now),
  ...scheduler('alarm_at', () => 0),
  onAlarm('remove_alarm', 1, (alarm) => alarm.remove()),
  onAlarm('uninstall_alarm', 1, (alarm) => alarm.stop('inactive')),
  onAlarm('install_alarm', 1, (alarm) => alarm.install()),
  onAlarm('install_alarm', 2, (alarm, time) => {
    alarm.time = now() + seconds(time);
    alarm.install();
  }),
  nondet('current_alarm', 4, (m, time, goal, id, status) =>
    eachOf(
      [...alarmsOf(m)],
      (alarm) =>
        m.unify(id, alarm) &&
        m.unify(time, new Float(alarm.time)) &&
        m.unify(m.context.qualify(goal), copyTerm(alarm.goal)) &&
        m.unify(status, alarm.status),
    ),
  ),
];
