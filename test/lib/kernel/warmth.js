// Runs a random program until its predicates have selectors, and compares each run with a first one.
import { prologIn } from '../../support/forms.js';
import { Generator, PRELUDE, SMALL_PREDICATES } from '../engine/random-programs.js';

/** A predicate gets a selector after 24 calls, and loses it when it changes. */
const ROUNDS = 32;
/** The rounds in which the program, while it runs, reloads a file or makes attributed variables. */
const EVENTS = new Map([
  [2, 'reload'],
  [3, 'freeze'],
  [ROUNDS - 2, 'frozen'],
  [ROUNDS - 1, 'freeze'],
  [ROUNDS, 'reload'],
]);

const VERSIONS = [
  `${SMALL_PREDICATES} allowed(a). anyone(_).`,
  `small(X, b) :- atom(X). least(X, X) :- nonvar(X), !. least(_, 0).
   allowed(b). anyone(X) :- X \\== 1. succ(_, mine).`,
];

const DRIVER = `${PRELUDE}
:- dynamic armed/1, stored/2.
sign(X, pos) :- X > 0.
sign(X, neg) :- X =< 0.
stored(f(a), 1).
stored(f(X), Y) :- X = b, either(Y, 1, X).
stored([a|X], X) :- !.
stored([b|_], _).
matched(f(X), Y), nonvar(X) => Y = X.
matched(X, X) => true.
matched(_, Y), Y \\== 1 => either(Y, a, b).
change :- retract(armed(reload)), !, load(1), assertz(armed(restore)).
change.
late(X) :- ( armed(freeze) -> freeze(X, write(woken)) ; true ).
load(N) :- version(N, Text), open_string(Text, In), load_files(small, [stream(In)]), close(In).
${VERSIONS.map((text, i) => `version(${i}, ${JSON.stringify(text)}).`).join('\n')}
:- load(0).

:- det(sure/1).
sure(Goal) :- call(Goal).

round(Kind) :- forall(query(Goal), ( catch(run(Kind, Goal), Ball, show(Ball)), nl )).

run(plain, Goal) :- forall(Goal, show(Goal)).
run(counted, Goal) :-
    forall(call_cleanup(Goal, Last = last), show(Goal-Last)),
    forall(findnsols(1, x, Goal, Some), show(Some)),
    sure(Goal).
run(limited, Goal) :- forall(call_with_inference_limit(Goal, 12, Result), show(Goal-Result)).
run(frozen, Goal) :-
    term_variables(Goal, Variables),
    foldl(report(Goal), Variables, 0, _),
    run(counted, Goal).
run(freeze, Goal) :- with(freeze, Goal).
run(reload, Goal) :- with(reload, Goal).

report(Goal, Variable, N, Next) :- freeze(Variable, show(N-Goal)), Next is N+1.
with(Event, Goal) :-
    assertz(armed(Event)),
    catch(run(plain, Goal), Ball, show(Ball)),
    ( armed(restore) -> load(0) ; true ),
    retractall(armed(_)).
`;

/** Each takes a maker of terms and one of goals. */
const MORE_GOALS = [
  (term) => `stored(${term()}, ${term()})`,
  (term) => `clause(stored(${term()}, ${term()}), _)`,
  (term) => `matched(${term()}, ${term()})`,
  (term) => `( var(A) -> absent(${term()}), true ; true )`,
  (term) => `memberchk(${term()}, [${term()}, ${term()}])`,
  (term) => `(arg(_, g(${term()}, ${term()}), B), !)`,
  (term, goal) => `maplist([A, B]>>${goal()}, [${term()}], [${term()}])`,
  (term, goal) => `call({C}/[A]>>(${goal()}, ${goal()}), ${term()})`,
  (term, goal) => `reset((shift(${term()}), ${goal()}), B, K), call(K)`,
  (term, goal) => `(bagof(${term()}, (${goal()}, either(A, 1, 2)), D) *-> true ; true)`,
  (_, goal) => `$(${goal()})`,
  () => 'undo(write(undone))',
  () => 'between(1, 2, C)',
];

class WarmthGenerator extends Generator {
  simpleGoal(index) {
    const { variable } = this;
    const inner = () => `(${super.simpleGoal(index)})`;
    return this.pick([
      ...Array(10).fill(() => super.simpleGoal(index)),
      'change',
      () => `change, ${this.pick(['allowed', 'anyone'])}(${this.term(0)})`,
      () => `(change, succ(1, ${variable()}) ; small(${this.term(0)}, ${variable()}))`,
      () => `late(A), A = ${this.term(1)}, B = ${this.term(1)}`,
      () => `anyone(${variable()})`,
      () => `sign(${this.below(2)}, ${variable()})`,
      () => `call_cleanup(${inner()}, write(cleaned))`,
      ...Array(3).fill(() => MORE_GOALS[this.below(MORE_GOALS.length)](() => this.term(1), inner)),
      () => `T = f(${this.term(0)}), setarg(1, T, ${this.term(0)}), ${variable()} = T`,
    ]);
  }

  /** Clauses without cuts, which only their inner parts, leading unifications or guards tell apart. */
  selectionProgram() {
    const name = `${this.prefix}select`;
    const pattern = () =>
      this.pick(['f(a)', 'f(b)', '[a|_]', '[b|B]', '[a,b]', 'g(_,1)', 'g(_,2)', 'a', 'f(_)']);
    const argument = (own) => this.pick([own, own, own, pattern]);
    const start = () =>
      this.pick([
        'true',
        () => `N ${this.pick(['<', '>', '=:='])} 1`,
        () => `N ${this.pick(['<', '>', '=:='])} 1`,
        () => `A = ${pattern()}`,
        () => `A = ${pattern()}, B = ${pattern()}`,
        () => `B = ${pattern()}, A = ${pattern()}`,
      ]);
    const rest = () =>
      this.pick(['true', 'true', 'true', 'anyone(A)', 'change', 'allowed(B)', 'nonvar(A)', '!']);
    const clause = () => `${name}(N, ${argument('A')}, ${argument('B')}) :- ${start()}, ${rest()}.`;
    const given = () => this.pick(['_', pattern]);
    return [
      ...Array.from({ length: this.pick([2, 3, 4, 4, 12, 40]) }, clause),
      `${name}_fresh(N, A, R) :- ${name}(N, A, B), R = B.`,
      `${name}_asked(N, A, D) :- ${name}(N, A, _), deterministic(D).`,
      ...[name, name, `${name}_fresh`, ...(this.below(8) === 0 ? [`${name}_asked`] : [])].map(
        (called) =>
          `query(${called}(${this.below(3)}, ${given()}, ${called === name ? given() : '_'})).`,
      ),
    ]
      .filter(
        (line, _, lines) => !line.includes('deterministic') || lines.at(-1).includes('_asked'),
      )
      .join('\n');
  }
}

/** The program for a seed. Every other one has attributed variables from the start. */
export function warmthProgram(seed) {
  const random = new WarmthGenerator(seed, seed % 2 === 0);
  return `${DRIVER}${random.selectionProgram()}\n${random.program()}`;
}

function runner(seed, form) {
  let printed = '';
  const write = (text) => (printed += text);
  const prolog = prologIn(form, { stdout: write, stderr: () => {} });
  prolog.consultText(warmthProgram(seed));
  const round = prolog.prepare('round(Kind)');
  return (Kind) => {
    printed = '';
    round.once({ Kind });
    return printed.split('\n');
  };
}

/** The first line that differs from that of a first run as WebAssembly, if any. */
export function firstDifference(seed, form) {
  const firstRuns = new Map();
  const run = runner(seed, form);
  for (let round = 1; round <= ROUNDS; round++) {
    const kinds = ['plain', ...(round % 4 === 0 ? ['counted'] : [])];
    if (EVENTS.has(round)) kinds.push('limited', EVENTS.get(round));
    for (const kind of kinds) {
      if (!firstRuns.has(kind)) firstRuns.set(kind, runner(seed, 'compiled')(kind));
      const [expected, lines] = [firstRuns.get(kind), run(kind)];
      const query = expected.findIndex((line, i) => line !== lines[i]);
      if (query >= 0) return { seed, round, kind, query, want: expected[query], got: lines[query] };
    }
  }
  return undefined;
}
