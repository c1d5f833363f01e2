% The layout of a clause. Style is a list of options for write_term/2.

clause_text(Clause, Column, Style) :-
    (   var(Clause)
    ->  last_term(Clause, 1200, Style)
    ;   Clause = (Head :- Body),
        Body == true
    ->  clause_text(Head, Column, Style)
    ;   Clause =.. [Neck, Head, Body],
        memberchk(Neck, [:-, -->, =>])
    ->  head_text(Head, Style),
        format(' ~w', [Neck]),
        Inner is Column+4,
        new_line(Inner),
        body_text(Body, Inner, 1000, Style),
        full_stop
    ;   Clause = (:- module(Name, Exports)),
        is_list(Exports),
        Exports \== []
    ->  format(':- module(~q,', [Name]),
        Inner is Column+10,
        new_line(Inner),
        broken(Exports, Inner, Style),
        write(').\n')
    ;   Clause = (:- Goal)
    ->  write(':- '),
        Inner is Column+3,
        body_text(Goal, Inner, 1199, Style),
        full_stop
    ;   last_term(Clause, 1199, Style)
    ).

last_term(Term, Priority, Style) :-
    write_part(Term, [priority(Priority), fullstop(true), nl(true)|Style]).

% A symbol character would take the full stop for part of itself.

full_stop :-
    write_part('.', [partial(true), nl(true)]).

head_text(Head, Style) :-
    (   nonvar(Head),
        Head = (Proper, Guard)
    ->  write_part(Proper, [priority(999)|Style]),
        write(', '),
        write_part(Guard, [priority(1000)|Style])
    ;   write_part(Head, [priority(1199)|Style])
    ).

new_line(Column) :-
    nl,
    tab(Column).

body_text(Goal, Column, Priority, Style) :-
    (   var(Goal)
    ->  term_text(Goal, Column, 999, Style)
    ;   subsumes_term(((_, _), _), Goal)
    ->  Goal = ((First, Second), Rest),
        body_text((First, Second, Rest), Column, Priority, Style)
    ;   Goal = (First, Rest)
    ->  (   Priority >= 1000
        ->  body_text(First, Column, 999, Style),
            write(','),
            new_line(Column),
            body_text(Rest, Column, 1000, Style)
        ;   enclosed('( ', Goal, ')', Column, Style)
        )
    ;   branching(Goal, _, _, _)
    ->  write('(   '),
        branches(Goal, Column, 1100, Style),
        new_line(Column),
        write(')')
    ;   Goal = (\+ Negated)
    ->  write('\\+ '),
        Inner is Column+3,
        body_text(Negated, Inner, 900, Style)
    ;   Goal = {Plain}
    ->  enclosed('{ ', Plain, '}', Column, Style)
    ;   has_control_argument(Goal, Specifiers)
    ->  compound_name_arguments(Goal, Name, Arguments),
        format('~q(', [Name]),
        line_position(current_output, Inner),
        meta_arguments(Arguments, Specifiers, Inner, Style),
        write(')')
    ;   Limit is min(Priority, 999),
        term_text(Goal, Column, Limit, Style)
    ).

enclosed(Open, Goal, Close, Column, Style) :-
    write(Open),
    Inner is Column+2,
    body_text(Goal, Inner, 1000, Style),
    new_line(Column),
    write(Close).

branching(Goal, Mark, Left, Right) :-
    compound(Goal),
    compound_name_arguments(Goal, Mark, [Left, Right]),
    memberchk(Mark, [;, ->, *->]).

branches(Goal, Column, Limit, Style) :-
    (   branching(Goal, Mark, Left, Right),
        current_op(Priority, xfy, Mark),
        Priority =< Limit
    ->  Lower is Priority-1,
        branches(Left, Column, Lower, Style),
        new_line(Column),
        atom_length(Mark, Width),
        write(Mark),
        tab(4-Width),
        branches(Right, Column, Priority, Style)
    ;   Inner is Column+4,
        body_text(Goal, Inner, 1000, Style)
    ).

has_control_argument(Goal, Specifiers) :-
    compound(Goal),
    Goal \= _:_,
    Goal \= '|'(_, _),
    arg(Position, Goal, Argument),
    nonvar(Argument),
    ( Argument = (_, _) ; branching(Argument, _, _, _) ),
    predicate_property(user:Goal, meta_predicate(Declared)),
    arg(Position, Declared, 0),
    !,
    compound_name_arguments(Declared, _, Specifiers).

meta_arguments([Argument|Arguments], [Specifier|Specifiers], Column, Style) :-
    (   Specifier == 0
    ->  body_text(Argument, Column, 999, Style)
    ;   term_text(Argument, Column, 999, Style)
    ),
    (   Arguments == []
    ->  true
    ;   write(','),
        new_line(Column),
        meta_arguments(Arguments, Specifiers, Column, Style)
    ).

% A term that does not fit is broken into an argument or element a line.

term_text(Term, Column, Priority, Style) :-
    (   compound(Term),
        Room is 72-Column,
        \+ ( with_names(Term, [max_length(Room)|Style], Options), write_length(Term, _, Options) ),
        acyclic_term(Term),
        Column < 60,
        broken(Term, Column, Style)
    ->  true
    ;   write_part(Term, [priority(Priority)|Style])
    ).

broken(List, Column, Style) :-
    List = [_|_],
    !,
    write('[ '),
    Inner is Column+2,
    list_parts(List, Elements, Tail),
    one_a_line(Elements, Inner, Style),
    (   Tail == []
    ->  true
    ;   new_line(Column),
        write('| '),
        term_text(Tail, Inner, 999, Style)
    ),
    new_line(Column),
    write(']').
broken(Term, Column, Style) :-
    \+ is_dict(Term),
    compound_name_arguments(Term, Name, Arguments),
    atom(Name),
    \+ memberchk(Name, ['[|]', {}, '$VAR']),
    \+ current_op(_, _, user:Name),
    Arguments \== [],
    format(string(Start), '~q(', [Name]),
    write(Start),
    string_length(Start, Width),
    Inner is Column+Width,
    one_a_line(Arguments, Inner, Style),
    write(')').

list_parts(List, Elements, Tail) :-
    (   nonvar(List),
        List = [Element|Rest]
    ->  Elements = [Element|More],
        list_parts(Rest, More, Tail)
    ;   Elements = [],
        Tail = List
    ).

one_a_line([Term|Terms], Column, Style) :-
    term_text(Term, Column, 999, Style),
    (   Terms == []
    ->  true
    ;   write(','),
        new_line(Column),
        one_a_line(Terms, Column, Style)
    ).

write_part(Term, Style) :-
    with_names(Term, Style, Options),
    write_term(Term, Options).

% Each variable carries its name: to pass all the names for each goal would take quadratic time.
with_names(Term, Style, [variable_names(Names)|Style]) :-
    term_variables(Term, Variables),
    carried_names(Variables, Names).

carried_names([], []).
carried_names([Variable|Variables], [Name=Variable|Names]) :-
    get_attr(Variable, prolog_listing, Name),
    carried_names(Variables, Names).
