% Programs that would take all memory.
:- dynamic fact/1.
:- table natural/1.

runaway(recursion, deeper(0)).
runaway(choices, choices).
runaway(findall, findall(x, repeat, _)).
runaway(findall_of_lists, ( numlist(1, 100000, List), findall(List, repeat, _) )).
runaway(assertz, ( between(1, inf, N), assertz(fact(N)), fail )).
runaway(assertz_of_lists, ( numlist(1, 100000, List), repeat, assertz(fact(List)), fail )).
runaway(atom_concat, doubled_atom(a)).
runaway(appending, ( format(atom(Piece), '~*c', [100000, 0'x]), appended(a, Piece) )).
runaway(copies, doubled_term(a)).
runaway(lists, hoard([])).
runaway(length, length(_, 10000000000)).
runaway(power, _ is 2**(2**40)).
runaway(tabling, ( natural(_), fail )).
runaway(integers, big_integers([])).
runaway(writing, ( shared(40, Term), term_to_atom(Term, _) )).
runaway(output, with_output_to(string(_), ( repeat, tab(1000), fail ))).
runaway(memory_file, ( new_memory_file(File), fill(File) )).

deeper(N) :- M is N+1, deeper(M), fact(N).
choices :- ( true ; true ), choices.
doubled_atom(Atom) :- atom_concat(Atom, Atom, Longer), doubled_atom(Longer).
appended(Atom, Piece) :- atom_concat(Atom, Piece, Longer), appended(Longer, Piece).
doubled_term(Term) :- duplicate_term(Term, Copy), doubled_term(Term-Copy).
hoard(Lists) :- length(List, 100000), hoard([List|Lists]).
big_integers(Others) :- N is random(9) + 2**4000000, big_integers([N|Others]).
shared(0, a) :- !.
shared(N, Term-Term) :- M is N-1, shared(M, Term).
natural(0).
natural(N) :- natural(M), N is M+1.

fill(File) :-
    setup_call_cleanup(
        open_memory_file(File, write, Out),
        ( repeat, tab(Out, 100000), fail ),
        ( close(Out), free_memory_file(File) )).

%!  exhausts(+Name, -Resource) is semidet.
%
%   The program runs out of Resource, and there is room for work afterwards.

exhausts(Name, Resource) :-
    runaway(Name, Goal),
    catch(Goal, error(resource_error(Resource), _), true),
    retractall(fact(_)),
    numlist(1, 20000, Numbers),
    sum_list(Numbers, 200010000).

main :-
    forall(runaway(Name, _), ( exhausts(Name, Resource), print(Name-Resource), nl )).
