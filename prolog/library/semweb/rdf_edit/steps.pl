:- module('$rdf_edit_steps', [apply_step/1, inverse_step/2, step_graph/2, stored_quad/2, updated/3]).
:- use_module(library(semweb/rdf_db)).

/** <module> The single changes of library(semweb/rdf_edit) */

%!  apply_step(+Step) is semidet.
%
%   Makes a change. Fails if there is nothing to change, and so nothing to undo.

apply_step(assert(S, P, O, Place)) :-
    must_be(ground, S-P-O-Place),
    \+ ( stored_quad(rdf(S, P, O, Place), Quad), Quad = rdf(_, _, O, Place) ),
    rdf_assert(S, P, O, Place).
apply_step(retract(S, P, O, Place)) :-
    findall(Quad, stored_quad(rdf(S, P, O, Place), Quad), Matched),
    selectchk(rdf(_, _, O, Place), Matched, Others),
    % A pattern also takes tagged literals with the same text, and other lines.
    rdf_retractall(S, P, O, Place),
    forall(member(rdf(_, _, Object, Other), Others), rdf_assert(S, P, Object, Other)).
apply_step(ns(register(Alias, IRI))) :-
    \+ rdf_db:ns(Alias, IRI),
    rdf_register_prefix(Alias, IRI).
apply_step(ns(unregister(Alias, IRI))) :-
    once(retract(rdf_db:ns(Alias, IRI))).
apply_step(loaded(_)).
apply_step(watermark(_)).

%!  inverse_step(+Step, -Inverse) is semidet.
%
%   Inverse undoes Step. A mark has none.

inverse_step(assert(S, P, O, Place), retract(S, P, O, Place)).
inverse_step(retract(S, P, O, Place), assert(S, P, O, Place)).
inverse_step(ns(register(Alias, IRI)), ns(unregister(Alias, IRI))).
inverse_step(ns(unregister(Alias, IRI)), ns(register(Alias, IRI))).

%!  step_graph(+Step, -Graph) is semidet.
%
%   Step changes Graph.

step_graph(Step, Graph) :-
    functor(Step, _, 4),
    arg(4, Step, Place),
    ( Place = Name:_ -> Graph = Name ; Graph = Place ).

%!  stored_quad(+Pattern, --Quad) is nondet.
%
%   Quad matches Pattern, and has its literal and its line as they are stored.

stored_quad(rdf(S, P, O, Graph), rdf(S, P, Object, Place)) :-
    (   compound(O)
    ->  distinct(S-P-Object-Place, stored_literal(rdf(S, P, O, Graph), Object, Place))
    ;   Object = O,
        in_place(S, P, O, Graph, Place)
    ).

stored_literal(rdf(S, P, O, Graph), Object, Place) :-
    in_place(S, P, O, Graph, Place),
    functor(O, _, Arity),
    arg(Arity, O, Value),
    in_place(S, P, Object, Place, Place),
    (   Object = literal(Value)
    ->  true
    ;   Object = literal(Qualified),
        (   compound(Qualified)
        ->  arg(2, Qualified, Value)
        ;   Value = type(_, Qualified)
        )
    ).

in_place(S, P, O, Graph, Place) :-
    ( compound(Graph) -> Graph = Name:_ ; Name = Graph ),
    rdf(S, P, O, Name:Line),
    ( var(Line) -> Found = Name ; Found = Name:Line ),
    ( compound(Graph) -> Graph = Name:Line ; true ),
    Place = Found.

%!  updated(+Action, +Old, -New) is det.
%
%   New is the quad Old after the action of an update.

updated(Action, rdf(S, P, O, G), New) :-
    must_be(ground, Action),
    (   memberchk(Action-Quad,
                  [ subject(X)-rdf(X, P, O, G), predicate(X)-rdf(S, X, O, G), object(X)-rdf(S, P, X, G),
                    graph(X)-rdf(S, P, O, X), source(X)-rdf(S, P, O, X)
                  ])
    ->  New = Quad
    ;   domain_error(rdf_action, Action)
    ).
