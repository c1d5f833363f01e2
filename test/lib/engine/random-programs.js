// A seeded generator of terminating Prolog programs that mix control, unification and arithmetic.
import { Random } from '../../support/random.js';

const PREDICATES = 4;
const ATOMIC = ['a', 'b', '[]', '0', '1', '2', '-3', '1.5', '"s"', '9007199254740993'];
const NUMBERS = ['0', '1', '2', '3', '-7', '2.5', '2147483647', '4503599627370497'];
const OPERATORS = ['+', '-', '*', '//', ' mod ', '/\\', '\\/', ' xor ', ' rem ', ' div '];
const TYPE_TESTS = ['var', 'nonvar', 'atom', 'integer', 'atomic', 'compound', 'number', 'is_list'];

export class Generator extends Random {
  constructor(seed, hasAttributes = true) {
    super(seed);
    this.hasAttributes = hasAttributes;
    this.prefix = `s${seed}_`;
    this.arities = Array.from({ length: PREDICATES }, () => 1 + this.below(3));
  }

  variable = () => this.pick(['A', 'B', 'C', 'D', 'E', 'A', 'B', '_']);

  term(depth = 2) {
    const inner = () => this.term(depth - 1);
    const leaves = [
      this.variable,
      this.variable,
      this.variable,
      () => this.pick(ATOMIC),
      () => this.below(3),
    ];
    if (depth === 0) return this.pick(leaves);
    return this.pick([
      ...leaves,
      () => `f(${inner()})`,
      () => `g(${inner()},${inner()})`,
      () => `[${inner()}|${inner()}]`,
    ]);
  }

  expression(depth) {
    const inner = () => this.expression(depth - 1);
    const leaves = [() => `(${this.pick(NUMBERS)})`, 'N', 'N'];
    if (depth === 0) return this.pick(leaves);
    const binary = () => `(${inner()} ${this.pick(OPERATORS)} ${inner()})`;
    return this.pick([
      ...leaves,
      binary,
      binary,
      binary,
      () => `abs(${inner()})`,
      () => `(${inner()} ${this.pick(['<<', '>>'])} ${this.below(40)})`,
    ]);
  }

  head(index) {
    return `${this.prefix}${index}(${Array.from({ length: this.arities[index] }, () => this.term()).join()})`;
  }

  simpleGoal(index) {
    const { variable } = this;
    const call = () =>
      index + 1 < PREDICATES ? this.head(index + 1 + this.below(PREDICATES - index - 1)) : 'true';
    const number = () => `(integer(A) -> N = A ; N = ${this.pick(NUMBERS)})`;
    return this.pick([
      call,
      call,
      call,
      () => `${variable()} = ${this.term()}`,
      () => `${this.term()} = ${this.term()}`,
      () => `${variable()} ${this.pick(['==', '\\==', '\\='])} ${this.term(1)}`,
      () => `${this.pick(TYPE_TESTS)}(${variable()})`,
      () => `${number()}, ${variable()} is ${this.expression(2)}`,
      () =>
        `${number()}, ${this.expression(1)} ${this.pick(['<', '>=', '=:=', '=\\='])} ${this.expression(1)}`,
      () => `either(${variable()}, ${this.term(1)}, ${this.term(1)})`,
      () =>
        `arg(${this.pick(['I', 'I', 1, 2, 3])}, g(${this.term(1)},${this.term(1)}), ${this.term(1)})`,
      () => `functor(${this.pick(['f(A)', '[B]', 'a'])}, ${variable()}, ${variable()})`,
      this.hasAttributes
        ? () => `freeze(${variable()}, ${this.pick(['fail', 'E = b', 'either(D, 1, 2)'])})`
        : () =>
            `${this.pick(['small', 'least', 'pair', 'part'])}(${this.term(1)}, ${this.term(1)})`,
      () => `write(${this.below(10)})`,
      () => this.pick(['!', '!', '!', 'true', 'fail', 'throw(ball(B))']),
    ]);
  }

  goal(index, depth) {
    if (depth === 0 || this.below(3) > 0) return this.simpleGoal(index);
    const body = () => this.body(index, depth - 1, 2);
    return this.pick([
      () => `(${body()} -> ${body()} ; ${body()})`,
      () => `(${body()} -> ${body()} ; ${body()} -> ${body()} ; ${body()})`,
      () => `((${this.pick(TYPE_TESTS)}(A) ; B == a) -> ${body()} ; ${body()})`,
      () => `(${body()} *-> ${body()} ; ${body()})`,
      () => `(${body()} ; ${body()})`,
      () => `(${body()} -> ${body()})`,
      () => `\\+ (${body()})`,
      () => `${this.pick(['call', 'once', 'ignore'])}((${body()}))`,
      () => `forall((${body()}), (${body()}))`,
      () => `findall(x, (${body()}), ${this.variable()})`,
      () => `catch((${body()}), ball(${this.variable()}), (${body()}))`,
    ]);
  }

  body(index, depth, longest) {
    // The `true` keeps a lone if-then from pairing with a following disjunction.
    return `true, ${Array.from({ length: 1 + this.below(longest) }, () => this.goal(index, depth)).join(', ')}`;
  }

  /** A clause that counts down while it takes lists apart, builds them, or hands them on. */
  loopClause(name) {
    const item = () => this.pick(['A', 'A', 'B', 'N', '_', 'f(B)', 1]);
    const lists = ['P', 'Q', 'R'];
    const head = lists.map((tail) =>
      this.pick([tail, () => `[${item()}|${tail}]`, () => `[${item()}|${tail}]`]),
    );
    const next = lists.map((tail) => (this.below(8) > 0 ? tail : this.pick([...lists, 'A', '[]'])));
    const guard = this.pick([
      'N > 0',
      'N > 0, !',
      'N > 2, !',
      'N > 0, N mod 2 =:= 0, !',
      'N > 0, small(A, B), !',
      () => `N > 0, ${this.pick(TYPE_TESTS)}(A), !`,
    ]);
    const step = this.pick([
      'true',
      'true',
      'true',
      'B = A',
      'var(A)',
      'either(A, 1, 2)',
      () => this.simpleGoal(PREDICATES),
    ]);
    return `${name}(N,${head.join()}) :- ${guard}, M is N-1, ${step.replaceAll('N', 'K')}, ${name}(M,${next.join()}).`;
  }

  /** Its queries often pass the end of one list as another, so that a loop reads what it writes. */
  loopProgram() {
    const name = `${this.prefix}loop`;
    const list = () =>
      this.pick(['X', 'Y', 'Z', '_', '_', '[0|X]', '[1,2|Y]', '[1,2,3,4,5]', '[Z|Z]']);
    return [
      ...Array.from({ length: 1 + this.below(2) }, () => this.loopClause(name)),
      `${name}(0,${this.pick(['_,_,_', '_,[],[]', '_,L,L', 'L,_,L'])}).`,
      ...Array.from({ length: 6 }, () => `query(${name}(4,${list()},${list()},${list()})).`),
    ].join('\n');
  }

  /** A goal that gives the new variable `made` a value, from those in `known`. */
  producer(name, made, known, depth) {
    const old = () => this.pick(known);
    const term = () => this.pick([old, old, 'k', () => `f(${old()})`, () => `[${old()}|${old()}]`]);
    const inner = () => this.producer(name, made, known, depth - 1);
    const test = () =>
      this.pick([
        () => `${this.pick(TYPE_TESTS)}(${old()})`,
        () => `M mod ${2 + this.below(2)} =:= 0`,
        () => `either(${old()}, ${term()}, ${term()})`,
        () => `${name()}(M, ${old()}, f(_), _)`,
      ]);
    return this.pick([
      () => `${made} = ${term()}`,
      () => `${name()}(M, ${term()}, ${made}, _)`,
      () => `${name()}(M, ${term()}, _, ${made})`,
      () => `either(${made}, ${term()}, ${term()})`,
      () => `least(${term()}, ${made})`,
      ...(depth > 0
        ? [
            () => `(${test()} -> ${inner()} ; ${inner()})`,
            () => `(${inner()}, ${test()} -> true ; ${inner()})`,
            () => `once((${inner()}))`,
            () => `once((${inner()}, true ; ${inner()}))`,
          ]
        : []),
      ...(this.hasAttributes ? [() => `freeze(${made}, ${test()})`] : []),
    ]);
  }

  /** Recursive predicates with two outputs, which their callers leave unbound. */
  functionProgram() {
    const names = [0, 1].map((i) => `${this.prefix}fun${i}`);
    const name = () => this.pick(names);
    const clause = (own) => {
      const steps = ['U', 'V'].map((made, i) =>
        this.producer(name, made, ['A', 'M', 'U'].slice(0, 2 + i), 1),
      );
      const output = (end) =>
        this.pick([end, end, `[A|${end}]`, `[U,V|${end}]`, `g(${end},V)`, 'U', 'f(_)']);
      const cut = this.below(4);
      const goals = [...steps.slice(0, this.below(3)), 'true', 'true'].toSpliced(
        cut,
        0,
        cut < 3 ? '!' : 'true',
      );
      const last = this.pick(['P, Q', 'P, Q', 'Q, P', 'P, _']);
      const input = this.pick(['A', 'A', 'f(A)', '[A|_]']);
      const [first, second] = [output('P'), output('Q')];
      const [head, late] = this.below(2) ? [first, 'true'] : ['R', `R = ${first}`];
      return `${own}(N, ${input}, ${head}, ${second}) :- N > 0, M is N-1, ${goals.join()}, ${late}, ${this.pick([own, own, name])}(M, ${this.pick(['A', 'U', 'f(A)'])}, ${last}).`;
    };
    const start = () => this.pick(['_', 'k', 'f(2)', '[f(X)|X]']);
    return [
      ...names.flatMap((own) => [
        clause(own),
        clause(own),
        `${own}(N, A, ${this.pick(['A, []', '[], A', 'f(A), _', 'B, B'])}) :- N < ${1 + this.below(2)}.`,
      ]),
      ...names.flatMap((own) => [
        `${own}_fresh(N, A, P-Q) :- ${own}(N, A, X, Y), P = X, Q = Y.`,
        ...[2, 3].map((size) => `query(limit(6, ${own}_fresh(${size}, ${start()}, _))).`),
      ]),
    ].join('\n');
  }

  program() {
    const clauses = this.arities.flatMap((_, index) =>
      Array.from({ length: 1 + this.below(4) }, () =>
        this.below(4) === 0
          ? `${this.head(index)}.`
          : `${this.head(index)} :- ${this.body(index, 2, 3)}.`,
      ),
    );
    const queries = this.arities.flatMap((_, index) =>
      [0, 1, 2].map(() => `query(${this.head(index)}).`),
    );
    return [...clauses, ...queries].join('\n');
  }
}

export const PRELUDE = `
:- style_check(-singleton), style_check(-no_effect), style_check(-var_branches), style_check(-discontiguous).
answers(Goal, Sorted) :- findall(Goal, Goal, All), msort(All, Sorted).
either(X, X, _).
either(X, _, X).
pair(g(X, Y), [X|Y]).
part(X, Y) :- sub_atom(abc, _, 1, _, Y), ( X = 1 ; X = Y ).
show(Term) :-
    (   cyclic_term(Term) -> write(cyclic)
    ;   copy_term_nat(Term, Copy), numbervars(Copy, 0, _), writeq(Copy)
    ),
    write(' ').
`;

export const SMALL_PREDICATES = `
small(X, X) :- integer(X), X < 3.
least(X, Y) :- integer(X), X > 1, !, Y = 1.
least(f(X), X) :- !.
least(X, Y) :- ( var(X) -> Y = a ; small(X, Y) ).
`;

// SWI-Prolog's own optimisation gives some of these programs wrong answers.
export const START = `:- set_prolog_flag(optimise_unify, false).${PRELUDE}${SMALL_PREDICATES}
stopped(error(_, _)) :- !, write(error).
stopped(Ball) :- show(Ball).
main :- forall(query(Goal), ( show(Goal), catch(forall(Goal, show(Goal)), Ball, stopped(Ball)), nl )).
`;

/** One source text, whose main/0 prints a line of all solutions for each query. */
export function randomPrograms(firstSeed, count) {
  return (
    START +
    Array.from(
      { length: count },
      (_, i) => `${new Generator(firstSeed + i).program()}\n${tabledProgram(firstSeed + i)}`,
    ).join('\n')
  );
}

/** The same without attributed variables, and with loops over lists. */
export function plainPrograms(firstSeed, count) {
  const programs = Array.from({ length: count }, (_, i) => new Generator(firstSeed + i, false));
  return (
    START + programs.map((random) => `${random.program()}\n${random.loopProgram()}`).join('\n')
  );
}

/** Predicates that pass outputs up, and now and then need a choice point. */
export function functionPrograms(firstSeed, count) {
  const program = (_, i) => new Generator(firstSeed + i, i > count * 0.75).functionProgram();
  return START + Array.from({ length: count }, program).join('\n');
}

/** Tabled rules over a small domain, and a moded table. */
export function tabledProgram(seed, hasNegation = false) {
  const random = new Generator(seed);
  const name = () => `t${seed}_${random.below(3)}`;
  const edge = `e${seed}`;
  const literal = (from, to) =>
    random.pick([`${name()}(${from},${to})`, `${name()}(${to},${from})`, `${edge}(${from},${to})`]);
  const negation = () =>
    hasNegation && random.below(3) === 0
      ? `, tnot(${name()}(${random.pick(['X,Y', 'Y,X', 'Y,Y'])}))`
      : '';
  const rule = (head) =>
    `${head}(X,Y) :- ${random.pick([() => literal('X', 'Y'), () => `${literal('X', 'Z')}, ${literal('Z', 'Y')}`])}${negation()}.`;
  const heads = [0, 1, 2].map((i) => `t${seed}_${i}`);
  return [
    `:- table ${heads.map((head) => `${head}/2`).join()}, far${seed}(_,_,min).`,
    ...Array.from({ length: 5 }, () => `${edge}(${random.below(4)},${random.below(4)}).`),
    ...heads.flatMap((head) => [
      rule(head),
      rule(head),
      `${head}(X,Y) :- ${edge}(X,Y)${negation()}.`,
    ]),
    `far${seed}(X,Y,1) :- ${edge}(X,Y).`,
    `far${seed}(X,Y,D) :- far${seed}(X,Z,A), far${seed}(Z,Y,B), D is A+B.`,
    ...[`${name()}(${random.below(4)},_)`, `${name()}(_,_)`, `far${seed}(_,_,_)`].map(
      (goal) => `query(answers(${goal},_)).`,
    ),
  ].join('\n');
}
