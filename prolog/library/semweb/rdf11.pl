:- module(rdf11,
          [ rdf/3, rdf/4, rdf_has/3, rdf_has/4, rdf_reachable/3, rdf_reachable/5,
            rdf_assert/3, rdf_assert/4, rdf_retractall/3, rdf_retractall/4,
            rdf_update/4, rdf_update/5, {}/1, rdf_where/1,
            rdf_subject/1, rdf_predicate/1, rdf_object/1, rdf_node/1, rdf_literal/1,
            rdf_bnode/1, rdf_iri/1, rdf_name/1, rdf_term/1,
            rdf_is_iri/1, rdf_is_literal/1, rdf_is_name/1, rdf_is_object/1,
            rdf_is_predicate/1, rdf_is_subject/1, rdf_is_term/1,
            rdf_canonical_literal/2, rdf_lexical_form/2, rdf_compare/3,
            rdf_default_graph/1, rdf_default_graph/2, rdf_create_bnode/1,
            rdf_estimate_complexity/4,
            rdf_list/1, rdf_list/2, rdf_length/2, rdf_member/2, rdf_last/2, rdf_nth0/3, rdf_nth1/3,
            rdf_nextto/2, rdf_nextto/3, rdf_assert_list/2, rdf_assert_list/3, rdf_retract_list/1,
            op(110, xfx, @), op(650, xfx, ^^), op(1150, fx, rdf_meta)
          ]).
:- reexport(rdf_db,
            except([ rdf/3, rdf/4, rdf_has/3, rdf_has/4, rdf_reachable/3, rdf_reachable/5,
                     rdf_assert/3, rdf_assert/4, rdf_retractall/3, rdf_retractall/4,
                     rdf_update/4, rdf_update/5, rdf_subject/1, rdf_node/1, rdf_bnode/1,
                     rdf_is_literal/1, rdf_is_resource/1, rdf_literal_value/2, rdf_compare/3,
                     rdf_current_literal/1, rdf_current_predicate/1, rdf_estimate_complexity/4
                   ])).
:- use_module(support/values).
:- autoload(library(semweb/support/constraints), [constrain/1]).

/** <module> The triple store with literals as values: 42^^xsd:integer, "text"@en */

:- create_prolog_flag(rdf_default_graph, default, [type(atom), keep(true)]).

:- rdf_meta
    rdf(r, r, o), rdf(r, r, o, r), rdf_has(r, r, o), rdf_has(r, r, o, -),
    rdf_reachable(r, r, o), rdf_reachable(r, r, o, +, -),
    rdf_assert(r, r, o), rdf_assert(r, r, o, r), rdf_retractall(r, r, o), rdf_retractall(r, r, o, r),
    rdf_update(r, r, o, t), rdf_update(r, r, o, r, t), {t}, rdf_where(t),
    rdf_subject(r), rdf_predicate(r), rdf_object(o), rdf_node(o), rdf_literal(o), rdf_iri(r),
    rdf_name(o), rdf_term(o), rdf_is_iri(o), rdf_is_literal(o), rdf_is_name(o), rdf_is_object(o),
    rdf_is_predicate(o), rdf_is_subject(o), rdf_is_term(o),
    rdf_canonical_literal(o, -), rdf_lexical_form(o, o), rdf_compare(-, o, o),
    rdf_default_graph(r), rdf_default_graph(r, r), rdf_estimate_complexity(r, r, o, -).

%!  rdf(?Subject, ?Predicate, ?Object) is nondet.
%!  rdf(?Subject, ?Predicate, ?Object, ?Graph) is nondet.
%!  rdf_has(?Subject, +Predicate, ?Object) is nondet.
%!  rdf_has(?Subject, +Predicate, ?Object, -RealPredicate) is nondet.
%!  rdf_reachable(?Subject, +Predicate, ?Object) is nondet.
%!  rdf_reachable(?Subject, +Predicate, ?Object, +MaxSteps, -Steps) is nondet.
%
%   As in library(semweb/rdf_db). A literal as subject matches nothing.

rdf(S, P, O) :-
    pattern(S, O, Stored, Check),
    rdf_db:rdf(S, P, Stored),
    answer(Check, O).

rdf(S, P, O, Graph) :-
    pattern(S, O, Stored, Check),
    in_graph(Graph, Place),
    rdf_db:rdf(S, P, Stored, Place),
    answer(Check, O).

rdf_has(S, P, O) :-
    pattern(S, O, Stored, Check),
    rdf_db:rdf_has(S, P, Stored),
    answer(Check, O).

rdf_has(S, P, O, Real) :-
    pattern(S, O, Stored, Check),
    rdf_db:rdf_has(S, P, Stored, Real),
    answer(Check, O).

rdf_reachable(S, P, O) :-
    rdf_reachable(S, P, O, infinite, _).

rdf_reachable(S, P, O, Limit, Steps) :-
    (   var(S),
        ground(O)
    ->  stored_object(O, Stored),
        rdf_db:rdf_reachable(Found, P, Stored, Limit, Steps),
        object_value(Found, S)
    ;   pattern(S, O, Stored, Check),
        rdf_db:rdf_reachable(S, P, Stored, Limit, Steps),
        answer(Check, O)
    ).

in_graph(Graph, Place) :-
    (   compound(Graph)
    ->  Place = Graph
    ;   Place = Graph:_
    ).

%   pattern(?Subject, ?Object, -Stored, -Check) is semidet.
%
%   Stored is the query for the store, and Check what answer/2 does with its result.

pattern(S, O, Stored, Check) :-
    \+ ( compound(S), S \= _:_ ),
    (   var(O)
    ->  Check = value(Stored)
    ;   typed_value(O, Object),
        object_pattern(Object, Stored, Check)
    ).

object_pattern(Value^^Type, Stored, Check) :-
    !,
    rdf_equal(xsd:string, String),
    (   ground(Value),
        Type == String
    ->  lexical_form(Value, Type, Text),
        Stored = literal('$value'(Text), Literal),
        Check = text(Literal, Text)
    ;   ground(Value^^Type)
    ->  lexical_form(Value, Type, Text),
        Stored = literal(type(Type, Text)),
        Check = none
    ;   ( atom(Value) ; string(Value) )
    ->  atom_string(Text, Value),
        Stored = literal('$value'(Text), Literal),
        Check = type(Literal, Type)
    ;   Stored = literal(_),
        Check = value(Stored)
    ).
object_pattern(Text@Tag, literal(lang(Found, Atom)), tagged(Found, Atom)) :-
    !,
    ( var(Tag) -> true ; must_be(atom, Tag) ),
    ( var(Text) -> true ; atom_string(Atom, Text) ).
object_pattern(IRI, IRI, none).

answer(none, _).
answer(value(Stored), Object) :-
    object_value(Stored, Value),
    Object = Value.
answer(type(Literal, Type), _) :-
    object_value(literal(Literal), _^^Type).
answer(text(Literal, Text), _) :-
    (   Literal == Text
    ->  true
    ;   rdf_equal(literal(Literal), literal(type(xsd:string, Text)))
    ).
answer(tagged(Found, Atom), Object) :-
    nonvar(Found),
    typed_value(Object, Text@Tag),
    ( var(Tag) -> Tag = Found ; lang_equal(Tag, Found) ),
    ( var(Text) -> atom_string(Atom, Text) ; true ).

%!  rdf_assert(+Subject, +Predicate, +Object) is det.
%!  rdf_assert(+Subject, +Predicate, +Object, +Graph) is det.
%!  rdf_retractall(?Subject, ?Predicate, ?Object) is det.
%!  rdf_retractall(?Subject, ?Predicate, ?Object, ?Graph) is det.
%!  rdf_update(?Subject, ?Predicate, ?Object, +Action) is det.
%!  rdf_update(?Subject, ?Predicate, ?Object, ?Graph, +Action) is det.
%
%   Add, remove and change triples. Numbers, strings, dates and truth values become
%   typed literals. Action is subject(S), predicate(P), object(O) or graph(G).

rdf_assert(S, P, O) :-
    rdf_default_graph(Graph),
    rdf_assert(S, P, O, Graph).

rdf_assert(S, P, O, Graph) :-
    stored_object(O, Stored),
    rdf_db:rdf_assert(S, P, Stored, Graph).

rdf_retractall(S, P, O) :-
    rdf_retractall(S, P, O, _).

rdf_retractall(S, P, O, Graph) :-
    change_matches(S, P, O, Graph, Stored, Place, rdf_db:rdf_retractall(S, P, Stored, Place)).

rdf_update(S, P, O, Action) :-
    rdf_update(S, P, O, _, Action).

rdf_update(S, P, O, Graph, Given) :-
    (   subsumes_term(object(_), Given)
    ->  Given = object(Value),
        stored_object(Value, New),
        Action = object(New)
    ;   Action = Given
    ),
    change_matches(S, P, O, Graph, Stored, Place, rdf_db:rdf_update(S, P, Stored, Place, Action)).

% Runs Change for each triple that rdf/4 finds, with Exact matching its object and no other.
change_matches(S, P, O, Graph, Exact, Place, Change) :-
    (   ( var(O), \+ attvar(O) ; atom(O), typed_value(O, O) )
    ->  \+ \+ ( Exact = O, Place = Graph, call(Change) )
    ;   rdf_transaction(forall(( pattern(S, O, Pattern, Check),
                                 in_graph(Graph, Place),
                                 rdf_db:rdf(S, P, Pattern, Place),
                                 answer(Check, O),
                                 exact_object(Pattern, Exact)
                               ),
                               Change))
    ).

exact_object(Found, Exact) :-
    (   ( Found = literal(Literal) ; Found = literal(_, Literal) )
    ->  Exact = literal(plain(Literal), _)
    ;   Exact = Found
    ).

%!  {}(+Conditions) is semidet.
%!  rdf_where(+Conditions) is semidet.
%
%   Constrains literals, before or after the goals that find them.

{Conditions} :-
    constrain(Conditions).

rdf_where(Conditions) :-
    constrain(Conditions).

%!  rdf_subject(?Term) is nondet.
%!  rdf_predicate(?Term) is nondet.
%!  rdf_object(?Term) is nondet.
%!  rdf_node(?Term) is nondet.
%!  rdf_literal(?Term) is nondet.
%!  rdf_bnode(?Term) is nondet.
%!  rdf_iri(?Term) is nondet.
%!  rdf_name(?Term) is nondet.
%!  rdf_term(?Term) is nondet.
%
%   Term is in the store, in that role or of that kind.

rdf_subject(Term) :-
    rdf_db:rdf_subject(Term).

rdf_predicate(Term) :-
    rdf_db:rdf_current_predicate(Term),
    once(rdf_db:rdf(_, Term, _)).

rdf_object(Term) :-
    (   ground(Term)
    ->  once(rdf(_, _, Term))
    ;   rdf_resource(Term),
        once(rdf_db:rdf(_, _, Term))
    ;   rdf_literal(Term)
    ).

rdf_literal(Term) :-
    (   ground(Term)
    ->  typed_value(Term, Object),
        compound(Object),
        once(rdf(_, _, Object))
    ;   rdf_db:rdf_current_literal(Stored),
        object_value(Stored, Value),
        Term = Value
    ).

rdf_node(Term) :-
    either(Term, rdf_resource, rdf_literal).

rdf_bnode(Term) :-
    rdf_resource(Term),
    rdf_is_bnode(Term).

rdf_iri(Term) :-
    either(Term, rdf_resource, only_predicate),
    rdf_is_iri(Term).

rdf_name(Term) :-
    either(Term, rdf_iri, rdf_literal).

rdf_term(Term) :-
    either(Term, rdf_node, only_predicate).

only_predicate(Term) :-
    rdf_predicate(Term),
    \+ rdf_resource(Term).

either(Term, One, Other) :-
    (   ground(Term)
    ->  once(( call(One, Term) ; call(Other, Term) ))
    ;   call(One, Term)
    ;   call(Other, Term)
    ).

%!  rdf_is_iri(@Term) is semidet.
%!  rdf_is_literal(@Term) is semidet.
%
%   These and their relatives test the form of Term, not the store.

rdf_is_iri(Term) :-
    atom(Term),
    \+ rdf_is_bnode(Term).

rdf_is_literal(Term) :-
    ground(Term),
    ( Term = _^^_ -> true ; Term = _@_ ).

%!  rdf_is_name(@Term) is semidet.
%!  rdf_is_term(@Term) is semidet.
%!  rdf_is_subject(@Term) is semidet.
%!  rdf_is_predicate(@Term) is semidet.
%!  rdf_is_object(@Term) is semidet.
%
%   Term is an IRI or a literal; is any RDF term; or may stand at that place in a
%   triple. The store is not asked.

rdf_is_name(Term) :-
    ( rdf_is_iri(Term) -> true ; rdf_is_literal(Term) ).

rdf_is_term(Term) :-
    ( atom(Term) -> true ; rdf_is_literal(Term) ).

rdf_is_object(Term) :-
    rdf_is_term(Term).

rdf_is_predicate(Term) :-
    rdf_is_iri(Term).

rdf_is_subject(Term) :-
    atom(Term).

%!  rdf_canonical_literal(+Given, -Literal) is det.
%!  rdf_lexical_form(+Literal, -Lexical) is det.
%
%   Write a value as Value^^Type or Text@Language; or give a literal's text as it is
%   stored.

rdf_canonical_literal(Given, Literal) :-
    stored_object(Given, Stored),
    object_value(Stored, Value),
    Literal = Value.

rdf_lexical_form(Literal, Lexical) :-
    stored_object(Literal, Stored),
    (   Stored = literal(type(Type, Text))
    ->  atom_string(Text, String),
        Lexical = String^^Type
    ;   Stored = literal(_)
    ->  object_value(Stored, Lexical)
    ;   type_error(rdf_literal, Literal)
    ).

%!  rdf_compare(-Order, +Left, +Right) is det.
%
%   Orders two RDF terms, with literals compared by their values.

rdf_compare(Order, Left, Right) :-
    stored_object(Left, A),
    stored_object(Right, B),
    rdf_db:rdf_compare(Order, A, B).

%!  rdf_default_graph(-Graph) is det.
%!  rdf_default_graph(-Old, +New) is det.
%
%   The graph to which rdf_assert/3 adds. The second sets it.

rdf_default_graph(Graph) :-
    current_prolog_flag(rdf_default_graph, Graph).

rdf_default_graph(Old, New) :-
    rdf_default_graph(Old),
    ( New == Old -> true ; set_prolog_flag(rdf_default_graph, New) ).

%!  rdf_create_bnode(-Node) is det.
%
%   Node is a blank node that nothing uses yet.

rdf_create_bnode(Node) :-
    must_be(var, Node),
    rdf_db:rdf_bnode(Node).

%!  rdf_estimate_complexity(?Subject, ?Predicate, ?Object, -Count) is det.
%
%   Count is about how many triples match, for ordering the goals of a query.

rdf_estimate_complexity(S, P, O, Count) :-
    (   pattern(S, O, Stored, _)
    ->  rdf_db:rdf_estimate_complexity(S, P, Stored, Count)
    ;   Count = 0
    ).

:- include(support/collections).
