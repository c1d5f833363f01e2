/** The subterm_positions terms of what a parser finds, as a stack: a whole takes the place of its parts. */
import { list } from '../terms/lists.ts';
import { compound, type Compound, type Term } from '../terms/types.ts';

const startOf = (layout: Term): number => (layout as Compound).at(0) as number;
const endOf = (layout: Term): number => (layout as Compound).at(1) as number;

/** Its methods take offsets in the text being parsed. */
export class Positions {
  private readonly stack: Term[] = [];
  /** What to add to offsets to get character counts. */
  private readonly origin: number;

  constructor(origin: number) {
    this.origin = origin;
  }

  pop(): Term {
    return this.stack.pop()!;
  }

  private take(count: number): Term[] {
    return this.stack.splice(this.stack.length - count);
  }

  push(shape: string, from: number, to: number, ...details: Term[]): void {
    this.stack.push(compound(shape, this.origin + from, this.origin + to, ...details));
  }

  /** A term with one part, in brackets. */
  enclose(shape: string, from: number, to: number): void {
    this.push(shape, from, to, this.pop());
  }

  private pushCompound(from: number, to: number, name: [number, number], args: Term[]): void {
    this.push('term_position', from, to, this.origin + name[0], this.origin + name[1], list(args));
  }

  canonical(arity: number, from: number, nameEnd: number, to: number): void {
    this.pushCompound(from, to, [from, nameEnd], this.take(arity));
  }

  /** The operator itself stands between `from` and `to`. */
  operation(arity: number, from: number, to: number, isBlock = false): void {
    const args = this.take(arity);
    const start = Math.min(from, startOf(args[0]!) - this.origin);
    const end = Math.max(to, endOf(args.at(-1)!) - this.origin);
    this.pushCompound(start, end, [from, to], isBlock ? args.reverse() : args);
  }

  list(length: number, hasTail: boolean, from: number, to: number): void {
    const tail = hasTail ? this.pop() : 'none';
    this.push('list_position', from, to, list(this.take(length)), tail);
  }

  dict(keys: readonly Term[], from: number, tagEnd: number, to: number): void {
    const parts = this.take(2 * keys.length);
    const pairs = keys.map((name, i) => {
      const [key, value] = [parts[2 * i]!, parts[2 * i + 1]!];
      const span = [startOf(key), endOf(value), endOf(key), endOf(key) + 1];
      return compound('key_value_position', ...span, name, key, value);
    });
    this.push('dict_position', from, to, this.origin + from, this.origin + tagEnd, list(pairs));
  }
}
