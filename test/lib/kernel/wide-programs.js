// Seeded programs whose clauses have more variables and arguments than there are registers for.
import { Random } from '../../support/random.js';
import { START } from '../engine/random-programs.js';

const LEVELS = 3;

class WideGenerator extends Random {
  constructor(seed) {
    super(seed);
    this.name = `w${seed}_`;
    this.arities = Array.from({ length: LEVELS }, () => this.pick([2, 4, 7, 12, 28, 31, 36]));
  }

  several = (count, make) => Array.from({ length: count }, make);
  old = () => `V${this.below(this.variables)}`;
  /** Often a variable that only an earlier branch has set, if any has. */
  fresh = () => (this.below(12) === 0 ? this.old() : `V${this.variables++}`);
  constant = () => this.pick(['a', '[]', '1', '7', '2.5', '"s"', '4503599627370497']);

  term = () =>
    this.pick([
      this.old,
      this.old,
      this.old,
      this.constant,
      () => `f(${this.old()},${this.constant()})`,
      () => `[${this.constant()},g(${this.old()})|${this.pick(['[]', '_'])}]`,
    ]);

  test = () =>
    this.pick([
      () => `${this.pick(['var', 'nonvar', 'atomic', 'compound', 'ground'])}(${this.old()})`,
      () => `${this.old()} ${this.pick(['==', '\\==', '=', '\\='])} ${this.term()}`,
    ]);

  /** Only some of them call, so that long stretches keep their variables in registers. */
  goal(depth) {
    const { fresh, old, term, test } = this;
    const given = term();
    const branch = () => this.body(1 + this.below(4), depth - 1);
    const again = (start, make) => {
      const end = this.variables;
      this.variables = start;
      const text = make();
      this.variables = Math.max(end, this.variables);
      return text;
    };
    const start = this.variables;
    return this.pick([
      () => `${fresh()} = ${given}`,
      () => `${given} = ${fresh()}`,
      () => `p(${given},${old()},k) = p(${fresh()},${fresh()},${fresh()})`,
      () => `arg(2, p(k,${given}), ${fresh()})`,
      () => `copy_term_nat(${given}, ${fresh()})`,
      () => `succ(${this.pick([1, 1e12])}, ${fresh()})`,
      () => `(N = 3, ${fresh()} is N*1.5+${this.below(9)})`,
      () => `\\+ \\+ (${test()} ; true)`,
      ...(this.calls
        ? [
            () => `id(${given}, ${fresh()})`,
            () => `once(either(${fresh()}, ${given}, b))`,
            () => `freeze(${old()}, id(_, _))`,
          ]
        : []),
      ...(depth > 0
        ? [
            () => `(${test()} -> ${branch()} ; ${again(start, branch)})`,
            () =>
              `(${test()}, ${test()} -> ${branch()} ; ${test()} -> ${again(start, branch)} ; true)`,
            () => `(${branch()}, ${test()} -> true ; ${again(start, branch)})`,
            () => this.pick([() => `(true, ${branch()} ; ${again(start, branch)})`, '!', 'true']),
          ]
        : []),
    ]);
  }

  body = (length, depth) => `true, ${this.several(length, () => this.goal(depth)).join(', ')}`;

  clause(level) {
    this.variables = 1;
    this.calls = this.below(2) === 0;
    const head = this.several(this.arities[level], () => `V${this.variables++}`);
    const body = this.body(this.pick([1, 3, 10, 25]), this.below(3));
    const kept = `[${this.several(this.pick([2, 10, 40]), this.old).join()}|Rest]`;
    const next =
      level + 1 < LEVELS
        ? `${this.name}${level + 1}(Rest,${this.several(this.arities[level + 1], this.term).join()})`
        : 'Rest = []';
    const end = this.pick([`Out = ${kept}, ${next}`, `${next}, Out = ${kept}`]);
    return `${this.name}${level}(Out,${head.join()}) :- ${body}, ${end}.`;
  }

  program() {
    const given = () => this.pick([this.constant, '_', 'f(_,a)', 'X']);
    const query = () =>
      `query(limit(3, ${this.name}0(_,${this.several(this.arities[0], given).join()}))).`;
    const clauses = this.arities.flatMap((_, level) => this.several(2, () => this.clause(level)));
    return [...clauses, ...this.several(3, query)].join('\n');
  }
}

/** One source text, whose main/0 prints a line for each query. */
export function widePrograms(firstSeed, count) {
  const programs = Array.from({ length: count }, (_, i) =>
    new WideGenerator(firstSeed + i).program(),
  );
  return `${START}id(X, X).\n${programs.join('\n')}`;
}
