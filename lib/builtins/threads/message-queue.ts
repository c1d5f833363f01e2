import type { Machine } from '../../engine/machine/machine.ts';
import type { Task } from '../../engine/machine/task.ts';
import { WaitList, waitUntil } from '../../engine/scheduler/waiting.ts';
import { copyTerm } from '../../terms/copy.ts';
import { existenceError } from '../../terms/errors.ts';
import { AttVar, compound, Var, type Term } from '../../terms/types.ts';
import { Handle } from './handles.ts';

interface Message {
  readonly term: Term;
  next: Message | undefined;
  isTaken: boolean;
}

interface Reader {
  readonly m: Machine;
  readonly pattern: Term;
  /** The message that it was woken for. */
  offer: Message | undefined;
}

/** Whether they unify, whatever the constraints on their variables say. */
function mayFit(m: Machine, pattern: Term, { term }: Message): boolean {
  return pattern instanceof Var || m.probe(() => m.unify(pattern, term));
}

function fits(m: Machine, pattern: Term, { term }: Message): boolean {
  if (pattern instanceof Var && !(pattern instanceof AttVar)) return true;
  const verdict = m.probe(() => m.unify(pattern, term) && (!m.isWaking || 'constrained'));
  return verdict === 'constrained'
    ? m.once(compound('\\+', compound('\\+', compound('=', pattern, term))), m.runtime.system)
    : verdict;
}

export class MessageQueue extends Handle {
  size = 0;
  /** 0 is no limit. */
  maxSize = 0;
  readonly senders = new WaitList();
  readonly readers: Reader[] = [];
  private isDestroyed = false;
  private first: Message | undefined = undefined;
  private last: Message | undefined = undefined;
  /** The thread whose own queue this is. */
  private readonly owner: Handle | undefined;

  constructor(owner?: Handle) {
    super();
    this.owner = owner;
  }

  get type(): string {
    return 'message_queue';
  }

  override get term(): Term {
    return this.owner?.term ?? super.term;
  }

  get isFull(): boolean {
    return this.maxSize > 0 && this.size >= this.maxSize;
  }

  fieldsForFork(): object {
    return { senders: new WaitList(), readers: [] };
  }

  add(term: Term): void {
    const message = { term: copyTerm(term), next: undefined, isTaken: false };
    if (this.last === undefined) this.first = message;
    else this.last.next = message;
    this.last = message;
    this.size++;
    this.offer(message);
  }

  /** Waits for room. False if the time-out came first. */
  *send(m: Machine, term: Term, timeout: number | undefined): Task<boolean> {
    const what = compound('room_in', this.term);
    if (!(yield* this.senders.until(m, () => !this.mustExist().isFull, { timeout, what })))
      return false;
    this.add(term);
    return true;
  }

  peek(m: Machine, pattern: Term): boolean {
    let message = this.first;
    while (message !== undefined && !fits(m, pattern, message)) message = message.next;
    return message !== undefined && m.unify(pattern, copyTerm(message.term));
  }

  /** Removes the first message that unifies, if there is one. */
  take(m: Machine, pattern: Term): boolean {
    let before: Message | undefined;
    let message = this.mustExist().first;
    while (message !== undefined && !fits(m, pattern, message)) message = (before = message).next;
    if (message === undefined) return false;
    if (before === undefined) this.first = message.next;
    else before.next = message.next;
    if (this.last === message) this.last = before;
    message.isTaken = true;
    this.size--;
    this.senders.wakeAll();
    return m.unify(pattern, message.term);
  }

  /** As `take`, and waits for such a message. False if the time-out came first. */
  *receive(m: Machine, pattern: Term, timeout: number | undefined): Task<boolean> {
    const { readers } = this;
    const reader: Reader = { m, pattern, offer: undefined };
    const take = (): boolean => {
      if (this.take(m, pattern)) return true;
      const { offer } = reader;
      reader.offer = undefined;
      if (offer?.isTaken === false) for (const other of readers) other.m.nudge();
      return false;
    };
    readers.push(reader);
    try {
      return yield* waitUntil(m, take, { timeout, what: compound('message_in', this.term) });
    } finally {
      if (readers[0] === reader) readers.shift();
      else readers.splice(readers.indexOf(reader), 1);
      if (reader.offer?.isTaken === false) this.offer(reader.offer);
    }
  }

  destroy(): void {
    this.isDestroyed = true;
    this.first = this.last = undefined;
    this.senders.wakeAll();
    for (const { m } of this.readers) m.nudge();
  }

  /** Wakes one reader for a message, and any before it that may not be able to run at once. */
  private offer(message: Message): void {
    for (const reader of this.readers) {
      const { m, pattern } = reader;
      if (reader.offer !== undefined || !mayFit(m, pattern, message)) continue;
      const isSure = m.fiber.state === 'waiting' && !m.fiber.isServing;
      m.nudge();
      if (!isSure) continue;
      reader.offer = message;
      return;
    }
  }

  private mustExist(): this {
    if (this.isDestroyed) throw existenceError('message_queue', this.term);
    return this;
  }
}
