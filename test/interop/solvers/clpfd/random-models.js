// Seeded random constraint models over four variables with small domains, as Prolog text.

export const VARIABLES = ['A', 'B', 'C', 'D'];

const COMPARISONS = ['#=', '#\\=', '#<', '#=<', '#>', '#>='];
const CONNECTIVES = ['#/\\', '#\\/', '#\\', '#==>', '#<==', '#<==>'];
const OPERATORS = ['+', '+', '-', '-', '*', '*', '//', 'div', 'mod', 'rem'];

export class Models {
  constructor(seed) {
    this.state = seed;
  }

  between(low, high) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return low + Math.floor((this.state / 2 ** 32) * (high - low + 1));
  }

  pick(items) {
    return items[this.between(0, items.length - 1)];
  }

  /** Calls one of the functions. */
  either(...makers) {
    return this.pick(makers)();
  }

  list(length, make) {
    return `[${Array.from({ length }, (_, i) => make(i)).join(',')}]`;
  }

  integer(low = -4, high = 6) {
    return `(${this.between(low, high)})`;
  }

  operand() {
    return this.between(0, 3) === 0 ? this.integer() : this.pick(VARIABLES);
  }

  operands(length) {
    const first = this.between(0, 3);
    return this.list(length, (i) =>
      this.between(0, 5) === 0 ? this.operand() : VARIABLES[(first + i) % 4],
    );
  }

  domain() {
    const low = this.between(-5, 1);
    const high = low + this.between(2, 6);
    return `(${low})..(${high})${this.pick(['', '', ` \\/ (${high + 2})..(${high + 3})`])}`;
  }

  expression(depth) {
    if (depth === 0) return this.operand();
    const part = () => this.expression(this.between(0, depth - 1));
    const infix = () => `(${part()} ${this.pick(OPERATORS)} ${part()})`;
    return this.either(
      infix,
      infix,
      infix,
      () => `${this.pick(['min', 'max'])}(${part()},${part()})`,
      () => this.pick([`abs(${part()})`, `-(${part()})`, `abs(A-${this.operand()})`]),
      () => `(${part()} ^ ${this.between(0, 3)})`,
    );
  }

  comparison() {
    const side = () => this.expression(this.between(0, 2));
    return `${side()} ${this.pick(COMPARISONS)} ${side()}`;
  }

  formula(depth) {
    if (depth === 0)
      return this.between(0, 5) > 0 ? this.comparison() : `${this.operand()} in ${this.domain()}`;
    const part = () => `(${this.formula(this.between(0, depth - 1))})`;
    return this.between(0, 6) === 0
      ? `#\\ ${part()}`
      : `${part()} ${this.pick(CONNECTIVES)} ${part()}`;
  }

  global() {
    const size = this.between(2, 4);
    const rows = () =>
      this.list(this.between(4, 14), () => this.list(2, () => this.integer(-2, 3)));
    const task = (i) =>
      `task(${VARIABLES[i]},${this.pick([1, 2, 3, 'D'])},_,${this.pick([0, 1, 2, 'D'])},_)`;
    const box = () =>
      `r(${this.operand()},${this.pick([1, 2, 3, 'D'])},${this.operand()},${this.between(0, 3)})`;
    const arc = () => `arc(${this.pick('pq')},${this.integer(-1, 2)},${this.pick('pq')})`;
    return this.either(
      () => `${this.pick(['all_different', 'all_distinct'])}(${this.operands(size)})`,
      () => `sum(${this.operands(size)},${this.pick(COMPARISONS)},${this.operand()})`,
      () =>
        `scalar_product(${this.list(size, () => this.integer())},${this.operands(size)},` +
        `${this.pick(COMPARISONS)},${this.expression(1)})`,
      () => `element(${this.operand()},${this.operands(size)},${this.operand()})`,
      () => `tuples_in([[A,B],[${this.pick('BC')},D]],${rows()})`,
      () => `tuples_in([[B,C]],${rows()}) #<==> D #> 0`,
      () => `lex_chain(${this.list(this.between(2, 3), () => this.operands(size))})`,
      () => `chain(${this.operands(size)},${this.pick(['#=', '#<', '#=<', '#>', '#>='])})`,
      () => `circuit(${this.pick(['[A,B,C]', '[A,B,C,D]', '[B,5,A,D,C]'])})`,
      () => `serialized(${this.operands(size)},${this.list(size, () => this.between(0, 3))})`,
      () => `cumulative(${this.list(3, task)},[limit(${this.between(1, 3)})])`,
      () => `disjoint2(${this.list(this.between(2, 3), box)})`,
      () =>
        `global_cardinality([A,B,C],${this.list(size, (i) => `(${i - 1})-${this.pick('__D1')}`)},` +
        `${this.pick(['[]', '[consistency(value)]'])})`,
      () => `automaton([A,B,C],[source(p),sink(q)],${this.list(7, arc)})`,
      () =>
        `zcompare(${this.pick(['(<)', '(=)', '(>)', '_'])},${this.operand()},${this.operand()})`,
    );
  }

  /** The goal that gives the variables their domains, and the goal that constrains them. */
  model() {
    const constraints = Array.from({ length: this.between(1, 3) }, () =>
      this.either(
        () => this.comparison(),
        () => this.comparison(),
        () => this.formula(this.between(1, 2)),
        () => this.global(),
        () => this.global(),
      ),
    );
    if (this.between(0, 4) === 0) constraints.push(`A = ${this.pick('BCD')}`);
    return {
      domains: VARIABLES.map((name) => `${name} in ${this.domain()}`).join(', '),
      constraints: constraints.join(', '),
    };
  }
}
