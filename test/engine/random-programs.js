// A seeded generator of terminating Prolog programs that mix control, unification and arithmetic.
import { Random } from '../support/random.js';

const PREDICATES = 4;
const ATOMIC = ['a', 'b', '[]', '0', '1', '2', '-3', '1.5', '"s"', '9007199254740993'];
const NUMBERS = ['0', '1', '2', '3', '-7', '2.5', '2147483647', '4503599627370497'];
const OPERATORS = ['+', '-', '*', '//', ' mod ', '/\\', '\\/', ' xor ', ' rem ', ' div '];
const TYPE_TESTS = ['var', 'nonvar', 'atom', 'integer', 'atomic', 'compound', 'number', 'is_list'];

class Generator extends Random {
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

const PRELUDE = `
:- style_check(-singleton), style_check(-no_effect), style_check(-var_branches), style_check(-discontiguous).
:- set_prolog_flag(optimise_unify, false).
answers(Goal, Sorted) :- findall(Goal, Goal, All), msort(All, Sorted).
either(X, X, _).
either(X, _, X).
small(X, X) :- integer(X), X < 3.
least(X, Y) :- integer(X), X > 1, !, Y = 1.
least(f(X), X) :- !.
least(X, Y) :- ( var(X) -> Y = a ; small(X, Y) ).
pair(g(X, Y), [X|Y]).
part(X, Y) :- sub_atom(abc, _, 1, _, Y), ( X = 1 ; X = Y ).
show(Term) :-
    (   cyclic_term(Term) -> write(cyclic)
    ;   copy_term_nat(Term, Copy), numbervars(Copy, 0, _), writeq(Copy)
    ),
    write(' ').
stopped(error(_, _)) :- !, write(error).
stopped(Ball) :- show(Ball).
main :- forall(query(Goal), ( show(Goal), catch(forall(Goal, show(Goal)), Ball, stopped(Ball)), nl )).
`;

/** One source text, whose main/0 prints a line of all solutions for each query. */
export function randomPrograms(firstSeed, count) {
  return (
    PRELUDE +
    Array.from(
      { length: count },
      (_, i) => `${new Generator(firstSeed + i).program()}\n${tabledProgram(firstSeed + i)}`,
    ).join('\n')
  );
}

/** The same without attributed variables, which leaves the compiler more freedom. */
export function plainPrograms(firstSeed, count) {
  const programs = Array.from({ length: count }, (_, i) => new Generator(firstSeed + i, false));
  return (
    PRELUDE + programs.map((random) => `${random.program()}\n${random.loopProgram()}`).join('\n')
  );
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
