:- module(prolog_source_positions,
          [ valid_term_position/2
          ]).

/** <module> Checking the layout of a term
*/

%!  valid_term_position(@Term, @Position) is semidet.
%
%   Position could be what the option subterm_positions/1 gives for Term. Any part may be unbound.

valid_term_position(Term, Position) :-
    within(0-inf, Term, Position).

within(_, _, Position), var(Position) =>
    true.
within(Outer, Term, Position) =>
    compound(Position),
    arg(1, Position, From),
    arg(2, Position, To),
    narrowed(Outer, From-To, Range),
    fits(Position, Term, Range).

narrowed(Low-High, From-To, Range) :-
    (   ground(From-To)
    ->  integer(From),
        integer(To),
        Low =< From,
        From =< To,
        To =< High,
        Range = From-To
    ;   Range = Low-High
    ).

fits(_-_, Term, _) =>
    \+ compound(Term).
fits(string_position(_, _), Term, _) =>
    once(( atom(Term) ; string(Term) ; is_list(Term) )).
fits(parentheses_term_position(_, _, Inner), Term, Range) =>
    within(Range, Term, Inner).
fits(brace_term_position(_, _, Inner), {Term}, Range) =>
    within(Range, Term, Inner).
fits(list_position(_, _, Elements, Tail), List, Range) =>
    same_length(Elements, Front),
    append(Front, Rest, Shape),
    subsumes_term(Shape, List),
    Shape = List,
    maplist(within(Range), Front, Elements),
    (   Tail == none
    ->  Rest == []
    ;   within(Range, Rest, Tail)
    ).
fits(term_position(_, _, NameFrom, NameTo, Positions), Term, Range), compound(Term) =>
    narrowed(Range, NameFrom-NameTo, _),
    compound_name_arguments(Term, _, Arguments),
    \+ \+ maplist(within(Range), Arguments, Positions).
fits(dict_position(_, _, TagFrom, TagTo, Entries), Dict, Range), is_dict(Dict) =>
    narrowed(Range, TagFrom-TagTo, _),
    dict_pairs(Dict, _, Pairs),
    same_length(Pairs, Entries),
    forall(member(key_value_position(From, To, _, _, Key, KeyPosition, Position), Entries),
           ( narrowed(Range, From-To, Entry),
             get_dict(Key, Dict, Value),
             within(Entry, Key, KeyPosition),
             within(Entry, Value, Position)
           )).
fits(quasi_quotation_position(_, _, _, _, _), _, _) =>
    true.
fits(_, _, _) =>
    fail.
