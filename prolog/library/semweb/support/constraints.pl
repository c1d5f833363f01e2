:- module('$rdf_constraints', [constrain/1]).
:- use_module(library(semweb/rdf_db), [rdf_match_label/3, lang_matches/2]).
:- use_module(values).
:- autoload(library(when), [when/2]).

/** <module> The conditions on literals in {}/1 of library(semweb/rdf11) */

%!  constrain(+Conditions) is semidet.
%
%   Each condition is tested as soon as its arguments are known.

constrain(Condition) :-
    must_be(callable, Condition),
    (   Condition = (First, Rest)
    ->  constrain(First),
        constrain(Rest)
    ;   Condition =.. [Name, Left, Right],
        test(Name, Left, Right, Test)
    ->  when(ground(Left-Right), Test)
    ;   existence_error(rdf_constraint, Condition)
    ).

test(Name, Left, Right, compares(Orders, Left, Right)) :-
    memberchk(Name-Orders, [(<)-[<], (=<)-[<, =], (==)-[=], (>=)-[>, =], (>)-[>]]).
test(Name, Term, Pattern, text_matches(Name, Term, Pattern)) :-
    memberchk(Name, [prefix, substring, word, like, icase]).
test(lang_matches, Term, Range, language_matches(Term, Range)).

compares(Orders, Left, Right) :-
    parts(Left, A, QualifierA),
    parts(Right, B, QualifierB),
    (   number(A),
        number(B)
    ->  ( Orders == [=] -> QualifierA = QualifierB ; true ),
        (   A < B
        ->  Order = (<)
        ;   A > B
        ->  Order = (>)
        ;   A =:= B,
            Order = (=)
        )
    ;   QualifierA = QualifierB,
        are_alike(A, B)
    ->  value_order(Order, A, B)
    ),
    memberchk(Order, Orders).

are_alike(A, B) :-
    (   compound(A),
        compound(B)
    ->  functor(A, Name, _),
        functor(B, Name, _)
    ;   ( maplist(string, [A, B]) ; maplist(atom, [A, B]) )
    ).

value_order(Order, A, B) :-
    (   string(A)
    ->  atom_string(AtomA, A),
        atom_string(AtomB, B),
        rdf_db:rdf_compare(Order, literal(AtomA), literal(AtomB))
    ;   instant(A, StampA),
        instant(B, StampB)
    ->  compare(Order, StampA, StampB)
    ;   compare(Order, A, B)
    ).

instant(date_time(Y, M, D, H, N, S), Stamp) :-
    instant(date_time(Y, M, D, H, N, S, 0), Stamp).
instant(date_time(Y, M, D, H, N, S, East), Stamp) :-
    West is -East,
    date_time_stamp(date(Y, M, D, H, N, S, West, -, -), Stamp).

% A bare value other than a string leaves the qualifier open.
parts(Term, Value, Qualifier) :-
    (   Term = Given^^Type
    ->  Qualifier = type(Type),
        (   string(Given),
            catch(stored_object(Term, Stored), error(_, _), fail)
        ->  object_value(Stored, Value^^_)
        ;   Value = Given
        )
    ;   Term = Value@Tag
    ->  downcase_atom(Tag, Lower),
        Qualifier = lang(Lower)
    ;   string(Term)
    ->  typed_value(Term, Value^^Type),
        Qualifier = type(Type)
    ;   Value = Term
    ).

text_matches(How, Term, Pattern) :-
    parts(Term, Text, _),
    string(Text),
    parts(Pattern, Wanted, _),
    rdf_match_label(How, Wanted, Text).

language_matches(Term, Range) :-
    (   Term = _@Tag
    ->  true
    ;   atom(Term),
        Tag = Term
    ),
    lang_matches(Tag, Range).
