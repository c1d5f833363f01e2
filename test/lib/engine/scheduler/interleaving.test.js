// Random queries run interleaved, as host queries and as threads. Each must see what it sees when it
// runs alone, and what they do to shared data must add up as if they had run one after another.
import test from 'ava';
import { createProlog } from '../../../support/prolog.js';
import { Random } from '../../../support/random.js';

const SEEDS = 25;
const QUERIES = 5;
const STEPS = 30;

const PROGRAM = `
:- thread_local note/1.
:- dynamic (draft/1, balance/1, entry/1) as incremental.
:- table (drafted/1, noted/1) as incremental.
:- create_prolog_flag(mood, calm, []).

balance(0).
draft(base).

drafted(X) :- draft(X).
noted(X) :- note(X).

run(Steps, Seen) :- maplist(step, Steps, Seen).

run_in_thread(Steps, Seen) :-
    message_queue_create(Queue),
    thread_create(( run(Steps, Own), thread_send_message(Queue, Own) ), Thread),
    thread_join(Thread),
    thread_get_message(Queue, Seen).

step(Step, Seen) :- ( call(Step, Found) -> Seen = Found ; Seen = failed ).

wait(done) :- pause.
compute(done) :- forall(between(1, 20000, N), atom_length(N, _)).

set_global(Key, Value, done) :- nb_setval(Key, box(Value)).
change_global(Key, Value, done) :- nb_current(Key, Box), nb_setarg(1, Box, Value).
drop_global(Key, done) :- nb_delete(Key).
get_global(Key, Box) :- nb_current(Key, Shared), duplicate_term(Shared, Box).

add_note(Value, done) :- assertz(note(Value)).
push_note(Value, done) :- asserta(note(Value)).
pop_note(Value) :- retract(note(Value)).
clear_notes(done) :- retractall(note(_)).
notes(Values) :- findall(X, note(X), Values).
tabled_notes(Values) :- abolish_table_subgoals(noted(_)), pause, setof(X, noted(X), Values).

set_mood(Value, done) :- set_prolog_flag(mood, Value).
mood(Value) :- current_prolog_flag(mood, Value).

what_if(Value, Drafts) :- snapshot(( assertz(draft(Value)), pause, drafts(Drafts), pause )).
give_up(Value, done) :- \\+ transaction(( assertz(draft(Value)), drafts(_), pause, fail )).
drafts(Plain-Tabled) :- findall(X, draft(X), Plain), setof(X, drafted(X), Tabled).

deposit :- retract(balance(Old)), pause, New is Old+1, assertz(balance(New)).
deposit_with_mutex(done) :- with_mutex(bank, deposit).
deposit_with_lock(done) :- setup_call_cleanup(mutex_lock(bank), deposit, mutex_unlock(bank)).
book(done) :- transaction(( assertz(entry(1)), pause, assertz(entry(-1)) )).
audit(Sum) :- snapshot(( findall(X, entry(X), Entries), pause, sum_list(Entries, Sum) )).

name_something(done) :- gensym(id, Id), recordz(ids, Id).

totals(Balance, Entries, Ids) :-
    findall(X, balance(X), Balance),
    aggregate_all(count, entry(_), Entries),
    findall(Id, recorded(ids, Id), All),
    msort(All, Ids).
`;

const PLAIN_STEPS =
  `wait wait wait wait wait wait compute pop_note clear_notes notes notes tabled_notes
  mood drafts deposit_with_mutex deposit_with_lock book audit name_something`.split(/\s+/);

function randomSteps(random, owner) {
  const key = () => random.pick(['a', 'b']);
  return Array.from({ length: STEPS }, (_, i) => {
    const value = `${owner}_${i}`;
    return random.pick([
      ...PLAIN_STEPS,
      ...['add_note', 'push_note', 'set_mood', 'what_if', 'give_up'].map((s) => `${s}(${value})`),
      ...['set_global', 'change_global'].map((name) => `${name}(${key()}, ${value})`),
      ...['get_global', 'get_global', 'drop_global'].map((name) => `${name}(${key()})`),
    ]);
  }).join(', ');
}

/** An instance in which earlier queries have left some state. `random` orders the ends of pauses. */
function instance(random) {
  const prolog = createProlog({ program: PROGRAM });
  const paused = [];
  const resumeOne = () => paused.splice(random.below(paused.length), 1)[0](true);
  prolog.define('pause', () => {
    setImmediate(resumeOne);
    return new Promise((resume) => paused.push(resume));
  });
  prolog.once('run([set_global(a, old), add_note(old1), add_note(old2), set_mood(old)], _)');
  return prolog;
}

const totals = (prolog) => prolog.once('totals(Balance, Entries, Ids)');

for (const runner of ['run', 'run_in_thread'])
  for (let seed = 0; seed < SEEDS; seed++)
    test.serial(`interleaved as by ${runner}/2, seed ${seed}`, async (t) => {
      const random = new Random(seed);
      const goals = Array.from(
        { length: QUERIES },
        (_, i) => `${runner}([${randomSteps(random, `q${i}`)}], Seen)`,
      );
      const together = instance(random);
      const seen = await Promise.all(goals.map((goal) => together.onceAsync(goal)));
      const inTurn = instance(random);
      for (const [i, goal] of goals.entries()) {
        t.deepEqual(seen[i], await instance(random).onceAsync(goal), goal);
        await inTurn.onceAsync(goal);
      }
      t.deepEqual(totals(together), totals(inTurn));
    });
