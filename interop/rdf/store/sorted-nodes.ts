/** Literals in the order of some key, for a dictionary that keeps growing. */
import type { Nodes } from './nodes.ts';

/** Negative for a key before the wanted ones, positive for one after them. */
export type Range<Key> = (key: Key) => number;

export class SortedNodes<Key> {
  private readonly nodes: Nodes;
  private readonly keyOf: (literal: number) => Key | undefined;
  private readonly compare: (a: Key, b: Key) => number;
  /** Each is sorted, and more than twice as long as the next. */
  private readonly runs: { key: Key; node: number }[][] = [];
  private indexed = 1;
  /** The rows that searches have scanned for want of the latest literals. */
  private scanned = 0;

  constructor(
    nodes: Nodes,
    keyOf: (literal: number) => Key | undefined,
    compare: (a: Key, b: Key) => number,
  ) {
    this.nodes = nodes;
    this.keyOf = keyOf;
    this.compare = compare;
  }

  /** The literals in a range, in order. Undefined if it is quicker to scan that many rows. */
  within(range: Range<Key>, rows: number): number[] | undefined {
    if ((this.scanned += rows) < this.nodes.size - this.indexed) return undefined;
    this.catchUp();
    const spans = this.runs.map((run) => spanOf(run, range));
    if (spans.reduce((count, [start, end]) => count + end - start, 0) > rows) return undefined;
    const found = spans.flatMap((span, i) => this.runs[i]!.slice(...span));
    return this.sorted(found).map(({ node }) => node);
  }

  private catchUp(): void {
    const { nodes, runs } = this;
    let run: (typeof runs)[number] = [];
    for (this.scanned = 0; this.indexed < nodes.size; this.indexed++) {
      const key = nodes.isLiteral(this.indexed) ? this.keyOf(this.indexed) : undefined;
      if (key !== undefined) run.push({ key, node: this.indexed });
    }
    if (run.length === 0) return;
    while (runs.length > 0 && runs.at(-1)!.length <= 2 * run.length) run = runs.pop()!.concat(run);
    runs.push(this.sorted(run));
  }

  private sorted<Entry extends { key: Key }>(entries: Entry[]): Entry[] {
    return entries.sort((a, b) => this.compare(a.key, b.key));
  }
}

/** Where the sorted entries that are in a range start and end. */
export function spanOf<Key>(
  entries: { key: Key }[],
  range: Range<Key>,
): [start: number, end: number] {
  return [
    partitionPoint(entries, ({ key }) => range(key) < 0),
    partitionPoint(entries, ({ key }) => range(key) <= 0),
  ];
}

function partitionPoint<Item>(items: Item[], isBefore: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isBefore(items[middle]!)) low = middle + 1;
    else high = middle;
  }
  return low;
}
