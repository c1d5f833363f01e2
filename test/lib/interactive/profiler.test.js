import test from 'ava';
import { answers, cases, createProlog } from '../../support/prolog.js';

// Each goal runs until it has been sampled, so that no test depends on the speed of the machine.
const program = `
spin(0) :- !.
spin(N) :- M is N-1, spin(M).
until_seen(Goal, Head) :- repeat, call(Goal), profile_procedure_data(Head, _), !.
sorting :- numlist(1, 50000, List), msort(List, _).
quietly(Goal, Options) :- with_output_to(string(_), profile(Goal, Options)).
node(Head, Key, Value) :- profile_procedure_data(Head, Node), get_dict(Key, Node, Value).
`;

cases(
  'profile/1',
  [
    ['keeps the bindings of the first solution', 'quietly(member(X, [a, b]), [])', ['X = a']],
    ['fails with its goal, and stops', '\\+ quietly(fail, []), profiler(S, S)', ['S = false']],
    [
      'passes a ball on, and stops',
      'catch(quietly(throw(a), []), B, true), profiler(S, S)',
      ['B = a, S = false'],
    ],
    [
      'finds a clause',
      'quietly(until_seen(spin(100000), spin(_)), []), node(spin(_), predicate, P)',
      ['P = user:spin/1'],
    ],
    [
      'finds a built-in of the kernel',
      'quietly(until_seen(sorting, msort(_, _)), []), node(msort(_, _), predicate, P)',
      ['P = system:msort/2'],
    ],
    [
      'counts waiting under time(wall), for the callers too',
      'quietly((forall(between(1, 2, _), until_seen(sleep(0.02), sleep(_)))), [time(wall)]), node(sleep(_), ticks_self, _A), node(until_seen(_, _), ticks_siblings, _B), _A > 0, _B >= _A',
      ['true'],
    ],
    ['forgets its samples', 'reset_profiler, profile_data(_D), get_dict(nodes, _D, N)', ['N = []']],
    [
      'refuses another clock',
      'profiler(_, sundial)',
      ['raises domain_error(profiler_status,sundial)'],
    ],
  ],
  { program },
);

test('show_profile/1 prints as many rows as are asked for', async (t) => {
  const prolog = createProlog({ program });
  await answers('profile(until_seen(spin(100000), spin(_)), [top(1), cumulative(true)])', {
    prolog,
  });
  t.regex(
    prolog.stdout,
    /^Total time: [\d.]+ seconds\n {2}Self {2}With children {2}Predicate\n +[\d.]+% +[\d.]+% {2}\S+\/\d\n$/,
  );
});
