/** Choices that a seed repeats. */
export class Random {
  constructor(seed) {
    this.state = Math.imul(seed + 1, 0x9e3779b9) | 1;
  }

  below(limit) {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 8) % limit;
  }

  pick(choices) {
    const choice = choices[this.below(choices.length)];
    return typeof choice === 'function' ? choice() : choice;
  }
}
