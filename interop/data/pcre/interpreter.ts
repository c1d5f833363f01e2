/**
 * Backtracks over a pattern that no one JavaScript expression means the same as, such as one with
 * recursion or conditions. The leaves are still JavaScript's.
 */
import { resourceError, type Machine } from '../../../lib/foreign.ts';
import { literalSource } from './characters.ts';
import { assertion, EMPTY, type Leaf, type Look, type Node } from './syntax.ts';
import type { Reference, Repeat, Tree } from './syntax.ts';

/** The start and end of each group in turn, in UTF-16 units; -1 if it is unset. */
export type Spans = readonly number[];

type Step =
  | Node
  | { readonly kind: 'rest' | 'otherwise'; readonly parts: Node[]; readonly index: number }
  | { readonly kind: 'close'; readonly index: number; readonly from: number }
  | {
      readonly kind: 'round';
      readonly repeat: Repeat;
      readonly done: number;
      readonly from: number;
    }
  /** Drops the choices made since, and goes back to `to` if that is given. */
  | { readonly kind: 'commit'; readonly height: number; readonly to: number | undefined }
  | {
      readonly kind: 'return';
      readonly spans: Spans;
      readonly group: number;
      readonly from: number;
    }
  | { readonly kind: 'back'; readonly characters: number; readonly body: Node };

type Agenda = { readonly step: Step; readonly next: Agenda } | null;

export const MATCH_LIMIT = 10_000_000;
const GROUPS_PER_STEP = 64;
const STEPS_PER_POLL = 0xffff;
const FAIL = assertion('[]');

export class Interpreter {
  private readonly m: Machine;
  private readonly tree: Tree;
  private readonly text: string;
  private readonly unsetMatches: boolean;
  private choices: { agenda: Agenda; at: number; spans: Spans }[] = [];
  private agenda: Agenda = null;
  private spans: Spans = [];
  private at = 0;
  private searchStart = 0;
  private steps = 0;

  constructor(m: Machine, tree: Tree, text: string, unsetMatches: boolean) {
    this.m = m;
    this.tree = tree;
    this.text = text;
    this.unsetMatches = unsetMatches;
  }

  /** The first match that starts at `from`. */
  match(from: number, searchStart: number, mayBeEmpty: boolean): Spans | undefined {
    this.choices = [];
    this.agenda = { step: this.tree.root, next: null };
    this.spans = new Array<number>(2 * this.tree.names.length).fill(-1).with(0, from);
    this.at = from;
    this.searchStart = searchStart;
    // Closing a group copies the spans, so a step takes longer where there are many.
    const limit = MATCH_LIMIT / Math.max(1, this.tree.names.length / GROUPS_PER_STEP);
    for (const last = this.steps + limit; ;) {
      if ((++this.steps & STEPS_PER_POLL) === 0) this.m.poll();
      if (this.steps > last) throw resourceError('match_limit');
      const agenda: Agenda = this.agenda;
      if (agenda !== null) {
        this.agenda = agenda.next;
        if (this.run(agenda.step)) continue;
      } else if (mayBeEmpty || this.at > this.spans[0]!) return this.spans.with(1, this.at);
      const choice = this.choices.pop();
      if (choice === undefined) return undefined;
      ({ agenda: this.agenda, at: this.at, spans: this.spans } = choice);
    }
  }

  /** Puts a step before all that is left to do. */
  private first(step: Step): true {
    this.agenda = { step, next: this.agenda };
    return true;
  }

  private onFailure(step: Step, next = this.agenda): void {
    this.choices.push({ agenda: { step, next }, at: this.at, spans: this.spans });
  }

  private run(step: Step): boolean {
    switch (step.kind) {
      case 'leaf':
        return this.leaf(step);
      case 'sequence':
        return this.sequence(step.parts, 0);
      case 'rest':
        return this.sequence(step.parts, step.index);
      case 'choice':
        return this.choose(step.parts, 0);
      case 'otherwise':
        return this.choose(step.parts, step.index);
      case 'group':
        this.first({ kind: 'close', index: step.index, from: this.at });
        return this.first(step.body);
      case 'close':
        this.spans = this.spans.toSpliced(2 * step.index, 2, step.from, this.at);
        return true;
      case 'repeat':
        return this.round(step, 0);
      case 'round': {
        const isStuck = step.repeat.max === Infinity && step.from === this.at;
        return (isStuck && step.done >= step.repeat.min) || this.round(step.repeat, step.done);
      }
      case 'atomic':
        this.first({ kind: 'commit', height: this.choices.length, to: undefined });
        return this.first(step.body);
      case 'commit':
        this.choices.length = step.height;
        this.at = step.to ?? this.at;
        return true;
      case 'look':
        return this.branch(step, EMPTY, FAIL);
      case 'condition':
        if (step.test.kind === 'look') return this.branch(step.test, step.yes, step.no);
        return this.first(this.run(step.test) ? step.yes : step.no);
      case 'back':
        return this.stepBack(step.characters) && this.first(step.body);
      case 'isSet':
        return this.captured(step) !== undefined;
      case 'backreference':
        return this.backreference(step);
      case 'call':
        return this.call(step.indexes[0]!);
      case 'return':
        this.spans = step.spans.with(0, this.spans[0]!);
        return true;
      case 'keep':
        this.spans = this.spans.with(0, this.at);
        return true;
      case 'start':
        return this.at === this.searchStart;
    }
  }

  private call(group: number): boolean {
    for (let rest = this.agenda; rest !== null; rest = rest.next) {
      if (rest.step.kind !== 'return') continue;
      if (rest.step.from !== this.at) break;
      if (rest.step.group === group)
        throw resourceError('match_limit', 'a group calls itself without consuming any text');
    }
    this.first({ kind: 'return', spans: this.spans, group, from: this.at });
    return this.first(this.tree.groups[group]!);
  }

  private leaf(leaf: Leaf): boolean {
    const expression = (leaf.sticky ??= new RegExp(leaf.source, 'uy'));
    expression.lastIndex = this.at;
    if (!expression.test(this.text)) return false;
    this.at = expression.lastIndex;
    return true;
  }

  private sequence(parts: Node[], index: number): boolean {
    if (index + 1 < parts.length) this.first({ kind: 'rest', parts, index: index + 1 });
    return index === parts.length || this.first(parts[index]!);
  }

  private choose(parts: Node[], index: number): boolean {
    if (index + 1 < parts.length) this.onFailure({ kind: 'otherwise', parts, index: index + 1 });
    return this.first(parts[index]!);
  }

  private round(repeat: Repeat, done: number): boolean {
    if (done === repeat.max) return true;
    const again: Step = { kind: 'round', repeat, done: done + 1, from: this.at };
    if (done >= repeat.min) {
      if (repeat.isLazy) {
        this.onFailure(repeat.body, { step: again, next: this.agenda });
        return true;
      }
      this.onFailure(EMPTY);
    }
    this.first(again);
    return this.first(repeat.body);
  }

  private branch({ isBehind, isNegated, parts, widths }: Look, yes: Node, no: Node): boolean {
    const height = this.choices.length;
    const next = this.agenda;
    this.onFailure(isNegated ? yes : no, next);
    this.first(isNegated ? no : yes);
    this.first({ kind: 'commit', height, to: this.at });
    if (!isBehind) return this.choose(parts, 0);
    for (let i = parts.length - 1; i >= 0; i--)
      this.onFailure({ kind: 'back', characters: widths[i]!, body: parts[i]! });
    return false;
  }

  private stepBack(characters: number): boolean {
    for (; characters > 0 && this.at > 0; characters--)
      this.at -= (this.text.codePointAt(this.at - 2) ?? 0) > 0xffff ? 2 : 1;
    return characters === 0;
  }

  private captured({ indexes }: Reference): string | undefined {
    const { spans } = this;
    const index = indexes.find((candidate) => spans[2 * candidate + 1]! >= 0);
    return index === undefined ? index : this.text.slice(spans[2 * index], spans[2 * index + 1]);
  }

  private backreference(reference: Reference): boolean {
    const wanted = this.captured(reference);
    if (wanted === undefined) return this.unsetMatches;
    if (this.text.startsWith(wanted, this.at)) {
      this.at += wanted.length;
      return true;
    }
    if (!reference.caseless) return false;
    const source = Array.from(wanted, (one) => literalSource(one.codePointAt(0)!, false)).join('');
    return this.leaf({ kind: 'leaf', source, width: undefined, sticky: new RegExp(source, 'iuy') });
  }
}
