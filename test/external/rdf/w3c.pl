% Runs the five W3C RDF 1.1 syntax suites in the folder that is its argument.
:- use_module(library(main)).
:- use_module(library(rdf)).
:- use_module(library(semweb/rdf_compare)).
:- use_module(library(semweb/rdf_db)).
:- use_module(library(semweb/rdf_ntriples)).
:- use_module(library(semweb/rdfs)).
:- use_module(library(semweb/turtle)).
:- initialization(main, main).
:- rdf_register_prefix(mf, 'http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#').
:- rdf_meta comparable_object(t, t), is_list_type(t).
:- dynamic complained/0, listening/0.

suite('rdf-turtle', turtle, 313).
suite('rdf-trig', trig, 356).
suite('rdf-n-triples', ntriples, 70).
suite('rdf-n-quads', nquads, 87).
suite('rdf-xml', xml, 166).

user:message_hook(_, Kind, _) :-
    listening,
    memberchk(Kind, [warning, error]),
    assertz(complained).

main([Root]) :-
    findall(Passed-Size, ( suite(Name, Syntax, Size), run_suite(Root, Name, Syntax, Passed) ), Counts),
    pairs_keys_values(Counts, Passes, Sizes),
    sum_list(Passes, Total),
    sum_list(Sizes, Expected),
    Failed is Expected - Total,
    format('~d passed, ~d failed~n', [Total, Failed]),
    Failed =:= 0.

run_suite(Root, Name, Syntax, Passed) :-
    atomic_list_concat([Root, Name, 'manifest.ttl'], /, Manifest),
    rdf_reset_db,
    rdf_load(Manifest, [silent(true)]),
    once(rdf(_, mf:entries, List)),
    rdfs_list_to_prolog_list(List, Tests),
    partition(passes(Syntax), Tests, Good, Bad),
    forall(member(Test, Bad), format('FAILED ~w~n', [Test])),
    length(Good, Passed),
    length(Tests, Size),
    format('~w: ~d of ~d~n', [Name, Passed, Size]).

passes(Syntax, Test) :-
    rdf(Test, rdf:type, Type),
    rdf(Test, mf:action, Input),
    (   sub_atom(Type, _, _, _, 'Negative')
    ->  \+ accepted(Syntax, Input, _)
    ;   accepted(Syntax, Input, Found),
        forall(rdf(Test, mf:result, Result), is_same_graph(Syntax, Found, Result))
    ).

% A warning counts as a refusal.
accepted(Syntax, URL, Triples) :-
    (   rdf(Manifest, mf:assumedTestBase, Assumed)
    ->  uri_resolve('.', Manifest, Folder),
        atom_concat(Folder, Name, URL),
        atom_concat(Assumed, Name, Base)
    ;   Base = URL
    ),
    retractall(complained),
    setup_call_cleanup(assertz(listening),
                       catch(read_as(Syntax, URL, Triples, [base_uri(Base), on_error(error)]),
                             error(Formal, Context),
                             is_refusal(Formal, Context)),
                       retractall(listening)),
    \+ complained.

is_refusal(Formal, Context) :-
    \+ memberchk(Formal, [syntax_error(_), existence_error(turtle_prefix, _)]),
    throw(error(Formal, Context)).

read_as(turtle, URL, Triples, Options) :- rdf_read_turtle(URL, Triples, [format(turtle)|Options]).
read_as(trig, URL, Triples, Options) :- rdf_read_turtle(URL, Triples, [format(trig)|Options]).
read_as(ntriples, URL, Triples, Options) :- rdf_read_ntriples(URL, Triples, Options).
read_as(nquads, URL, Triples, Options) :- rdf_read_nquads(URL, Triples, Options).
read_as(xml, URL, Triples, Options) :- load_rdf(URL, Triples, Options).

is_same_graph(Syntax, Found, Result) :-
    rdf_read_nquads(Result, Expected, [on_error(error)]),
    (   Syntax == xml
    ->  exclude(is_list_type, Found, Kept)
    ;   Kept = Found
    ),
    maplist(comparable, Kept, Ours),
    maplist(comparable, Expected, Theirs),
    rdf_equal_graphs(Ours, Theirs, _).

is_list_type(rdf(Cell, rdf:type, rdf:'List')) :-
    sub_atom(Cell, _, _, _, '_:List').

comparable(rdf(S, P, O), Quad) :-
    comparable(rdf(S, P, O, user), Quad).
comparable(rdf(S, P, Object, Place), rdf(S, P, O, Graph)) :-
    ( Place = Graph:_ -> true ; Graph = Place ),
    once(comparable_object(Object, O)).

comparable_object(literal(type(rdf:'XMLLiteral', Nodes)), literal(type(rdf:'XMLLiteral', Text))) :-
    is_list(Nodes),
    with_output_to(atom(Text), maplist(write_node, Nodes)).
comparable_object(literal(lang(Tag, Text)), literal(lang(Lower, Text))) :-
    downcase_atom(Tag, Lower).
comparable_object(Object, Object).

% The suite's XML literals have neither attributes nor namespaces.
write_node(element(Tag, [], Nodes)) :-
    !,
    format('<~w>', [Tag]),
    maplist(write_node, Nodes),
    format('</~w>', [Tag]).
write_node(Text) :-
    write(Text).
