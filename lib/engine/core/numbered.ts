/** Objects that the kernel knows by a number, which is never 0. */
export class Numbered<Item> {
  readonly items: (Item | undefined)[] = [undefined, undefined, undefined];
  /** A short query needs no more than these, and so no larger arrays. */
  private readonly unused = [2, 1];

  get size(): number {
    return this.items.length - 1 - this.unused.length;
  }

  add(item: Item): number {
    const number = this.unused.pop() ?? this.items.length;
    this.items[number] = item;
    return number;
  }

  take(number: number): Item {
    const item = this.items[number]!;
    this.items[number] = undefined;
    this.unused.push(number);
    return item;
  }

  /** Removes those that do not pass. */
  keep(test: (item: Item) => boolean): void {
    for (let number = this.items.length - 1; number > 0; number--) {
      const item = this.items[number];
      if (item !== undefined && !test(item)) this.take(number);
    }
  }
}
