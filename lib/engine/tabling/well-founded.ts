/** Settles the conditional answers of a finished component by the well-founded semantics. */
import type { Answer, Delay, Table } from './table.ts';

export function* literals(first: Delay | null): Generator<Delay> {
  for (let delay = first; delay !== null; delay = delay.rest) yield delay;
}

/** A conditional answer whose truth is being found. */
class Head {
  readonly answer: Answer;
  readonly table: Table;
  /** Those of its rules that may still hold. */
  liveRules = 0;
  /** The rules that need it to be true. */
  readonly uses: Rule[] = [];

  constructor(answer: Answer, table: Table) {
    this.answer = answer;
    this.table = table;
  }

  get isOpen(): boolean {
    return this.answer.conditions !== undefined && !this.answer.isDead;
  }
}

/** One condition of an answer. */
interface Rule {
  readonly head: Head;
  /** Its literals that are not yet true. */
  pending: number;
  /** While support is traced, the open answers that it still needs. */
  missing: number;
  isDead: boolean;
}

function isTrue({ table, answer }: Delay): boolean {
  return answer === undefined ? table.isFalse : answer.conditions === undefined;
}

function isPossible({ table, answer }: Delay): boolean {
  return answer === undefined ? !table.isTrue : !answer.isDead;
}

class Program {
  private readonly heads = new Map<Answer, Head>();
  private readonly rules: Rule[] = [];
  /** The rules that need a table to have no answer. */
  private readonly negations = new Map<Table, Rule[]>();
  /** Heads that have been found true or false, and whose uses have yet to hear of it. */
  private readonly decided: Head[] = [];

  constructor(heads: Head[]) {
    for (const head of heads) this.heads.set(head.answer, head);
    for (const head of heads) for (const each of head.answer.conditions!) this.addRule(head, each);
    for (const { head, pending } of this.rules) if (pending === 0) this.decide(head, true);
    for (const head of heads) if (head.liveRules === 0) this.decide(head, false);
  }

  solve(): void {
    do this.propagate();
    while (this.dropUnfounded());
  }

  private addRule(head: Head, condition: Delay): void {
    const open = [...literals(condition)].filter((literal) => !isTrue(literal));
    if (!open.every(isPossible)) return;
    const rule = { head, pending: open.length, missing: 0, isDead: false };
    const { negations } = this;
    this.rules.push(rule);
    head.liveRules++;
    for (const { table, answer } of open) {
      if (answer !== undefined) this.heads.get(answer)?.uses.push(rule);
      else (negations.get(table) ?? negations.set(table, []).get(table)!).push(rule);
    }
  }

  private decide(head: Head, truth: boolean): void {
    if (!head.isOpen) return;
    if (truth) head.answer.conditions = undefined;
    else head.answer.isDead = true;
    this.decided.push(head);
  }

  private propagate(): void {
    for (let head; (head = this.decided.pop()) !== undefined;) {
      const { answer, table, uses } = head;
      for (const rule of uses) this.note(rule, !answer.isDead);
      const negations = this.negations.get(table);
      if (!negations || (answer.isDead && !table.isFalse)) continue;
      this.negations.delete(table);
      for (const rule of negations) this.note(rule, answer.isDead);
    }
  }

  /** One literal of the rule has turned out true, or false. */
  private note(rule: Rule, truth: boolean): void {
    if (rule.isDead) return;
    rule.isDead = !truth;
    if (truth ? --rule.pending === 0 : --rule.head.liveRules === 0) this.decide(rule.head, truth);
  }

  /** Makes false the answers that only each other support. Returns whether there were any. */
  private dropUnfounded(): boolean {
    const open = [...this.heads.values()].filter(({ isOpen }) => isOpen);
    for (const rule of this.rules) rule.missing = rule.isDead ? Infinity : 0;
    for (const { uses } of open) for (const rule of uses) rule.missing++;
    const supported = new Set<Head>();
    for (const { head, missing } of this.rules) if (missing === 0) supported.add(head);
    for (const { isOpen, uses } of supported)
      if (isOpen) for (const rule of uses) if (--rule.missing === 0) supported.add(rule.head);
    for (const head of open) if (!supported.has(head)) this.decide(head, false);
    return this.decided.length > 0;
  }
}

function withoutTruths(condition: Delay): Delay {
  const open = [...literals(condition)].filter((literal) => !isTrue(literal));
  return open.reduceRight<Delay | null>((rest, literal) => ({ ...literal, rest }), null)!;
}

/** Makes each conditional answer true, dead, or undefined with only the conditions still in doubt. */
export function settle(tables: Table[]): void {
  const heads: Head[] = [];
  for (const table of tables)
    for (const answer of table.doubts?.values() ?? [])
      if (answer.conditions !== undefined && !answer.isDead) heads.push(new Head(answer, table));
  if (heads.length === 0) return;
  new Program(heads).solve();
  for (const { answer, isOpen } of heads) {
    if (!isOpen) continue;
    answer.conditions = answer
      .conditions!.filter((condition) => [...literals(condition)].every(isPossible))
      .map(withoutTruths);
  }
}
