:- module(prolog_pretty_print,
          [ print_term/2
          ]).

/** <module> Terms laid out over several lines
*/

%!  print_term(+Term, +Options) is det.
%
%   Writes Term, breaking what does not fit on the line. Options are
%   output(Stream), right_margin(Column), left_margin(Column),
%   tab_width(Width), indent_arguments(Width or auto), operators(Bool), write_options(List),
%   fullstop(Bool) and nl(Bool).

print_term(Term, Options) :-
    current_output(Current),
    option(output(Out), Options, Current),
    option(left_margin(Left), Options, 0),
    option(right_margin(Right), Options, 72),
    option(indent_arguments(Indent), Options, auto),
    option(write_options(Given), Options,
           [quoted(true), numbervars(true), portray(true), attributes(portray)]),
    (   option(operators(false), Options)
    ->  Style = [ignore_ops(true)|Given]
    ;   Style = Given
    ),
    with_output_to(string(Text), lay_out(Term, Left, 1200, page(Right, Indent, Style))),
    option(tab_width(Width), Options, 0),
    with_tabs(Width, Text, Shown),
    write(Out, Shown),
    forall(option(fullstop(true), Options), write(Out, '.')),
    forall(option(nl(true), Options), nl(Out)).

with_tabs(0, Text, Text) :-
    !.
with_tabs(Width, Text, Shown) :-
    split_string(Text, "\n", "", [First|Lines]),
    format(string(Blanks), '~*c', [Width, 0' ]),
    maplist(tabbed(Blanks), Lines, Tabbed),
    atomic_list_concat([First|Tabbed], '\n', Shown).

tabbed(Blanks, Line, Tabbed) :-
    (   string_concat(Blanks, Rest, Line)
    ->  tabbed(Blanks, Rest, More),
        string_concat("\t", More, Tabbed)
    ;   Tabbed = Line
    ).

lay_out(Term, Column, Priority, Page) :-
    Page = page(Right, _, Style),
    Room is max(0, Right-Column),
    (   compound(Term),
        \+ write_length(Term, _, [max_length(Room), priority(Priority)|Style]),
        acyclic_term(Term),
        split(Term, Column, Priority, Page)
    ->  true
    ;   write_term(Term, [priority(Priority)|Style])
    ).

split(List, Column, _, Page) :-
    is_list(List),
    !,
    write('[ '),
    Inner is Column+2,
    lines(List, Inner, Page),
    new_line(Column),
    write(']').
split(Dict, Column, _, Page) :-
    is_dict(Dict),
    !,
    dict_pairs(Dict, Tag, Pairs),
    Pairs \== [],
    (   var(Tag)
    ->  opening('_{ ', [], Column, Inner)
    ;   opening('~q{ ', [Tag], Column, Inner)
    ),
    entries(Pairs, Inner, Page),
    Closing is Inner-2,
    new_line(Closing),
    write('}').
split(Term, Column, Priority, Page) :-
    compound_name_arguments(Term, Name, [Left, Right]),
    Page = page(_, _, Style),
    \+ memberchk(ignore_ops(true), Style),
    current_op(Own, Type, user:Name),
    memberchk(Type-Less-More, [xfx-1-1, xfy-1-0, yfx-0-1]),
    !,
    (   Own > Priority
    ->  opening('(', [], Column, Inner),
        split(Term, Inner, 1200, Page),
        write(')')
    ;   LeftLimit is Own-Less,
        RightLimit is Own-More,
        lay_out(Left, Column, LeftLimit, Page),
        (   Name == (',')
        ->  write(Name),
            new_line(Column),
            lay_out(Right, Column, RightLimit, Page)
        ;   format(' ~q ', [Name]),
            line_position(current_output, Inner),
            lay_out(Right, Inner, RightLimit, Page)
        )
    ).
split(Term, Column, _, Page) :-
    compound_name_arguments(Term, Name, [First|Others]),
    \+ memberchk(Name, ['[|]', '$VAR']),
    opening('~q(', [Name], Column, Aligned),
    (   Page = page(_, Indent, _),
        integer(Indent)
    ->  Inner is Column+Indent,
        new_line(Inner)
    ;   Inner = Aligned
    ),
    lines([First|Others], Inner, Page),
    write(')').

opening(Format, Arguments, Column, After) :-
    format(string(Text), Format, Arguments),
    write(Text),
    string_length(Text, Width),
    After is Column+Width.

lines([Term|Terms], Column, Page) :-
    lay_out(Term, Column, 999, Page),
    (   Terms == []
    ->  true
    ;   write(','),
        new_line(Column),
        lines(Terms, Column, Page)
    ).

entries([Key-Value|Pairs], Column, Page) :-
    opening('~q:', [Key], Column, Inner),
    (   number(Value),
        Value < 0
    ->  write(' ')
    ;   true
    ),
    lay_out(Value, Inner, 599, Page),
    (   Pairs == []
    ->  true
    ;   write(','),
        new_line(Column),
        entries(Pairs, Column, Page)
    ).

new_line(Column) :-
    nl,
    tab(Column).
