:- module(answer_tables,
          [ show/1,
            export/2,
            write_answers/3,
            write_table/4
          ]).
% autoload: false

/** <module> The answers of a goal as a table

A column is a named variable of the query, unless the name starts with `_`. A variable whose
values are dicts gives a column for each key. `hornbeam --data` imports show/1 and export/2.
*/

:- use_foreign_library(foreign('answer-tables')).

:- meta_predicate
    show(0),
    export(0, +),
    write_answers(0, +, +).

:- multifile key_order/1.               % The keys of some dicts, in the order to show them.

%!  show(:Goal) is det.
%
%   Prints all answers of Goal as an aligned table, and then their number.

show(Goal) :-
    query_variables(Bindings),
    print_answers(Goal, Bindings, table, Count),
    (   Count =:= 1
    ->  writeln('(1 answer)')
    ;   format('(~D answers)~n', [Count])
    ).

%!  export(:Goal, +File) is det.
%
%   Writes all answers of Goal to File, whose extension is csv, tsv, json or xlsx. In the first
%   two, an apostrophe goes before text that a spreadsheet would take for a formula.

export(Goal, File) :-
    file_name_extension(_, Extension, File),
    downcase_atom(Extension, Format),
    (   memberchk(Format, [csv, tsv, json, xlsx])
    ->  true
    ;   throw(error(domain_error(table_file, File),
                    context(export/2, 'name it .csv, .tsv, .json or .xlsx')))
    ),
    query_variables(Bindings),
    answer_table(Goal, Bindings, Format, Names, Rows),
    save_table(File, Format, Names, Rows).

query_variables(Bindings) :-
    (   nb_current('$variable_names', Bindings),
        is_list(Bindings)
    ->  true
    ;   Bindings = []
    ).

%!  write_answers(:Goal, +Bindings, +Format) is det.
%
%   Prints all answers of Goal as `table`, `csv`, `tsv` or `json`. Bindings is a list of
%   Name=Variable, as read_term/2 gives it.

write_answers(Goal, Bindings, Format) :-
    print_answers(Goal, Bindings, Format, _).

print_answers(Goal, Bindings, Format, Count) :-
    answer_table(Goal, Bindings, Format, Names, Rows),
    length(Rows, Count),
    (   Names == [],
        Format \== json
    ->  true
    ;   write_table(current_output, Format, Names, Rows)
    ).

%!  write_table(+Stream, +Format, +Names:list, +Rows:list(list)) is det.
%
%   Writes a header and rows of values as `table`, `csv`, `tsv` or `json`.

answer_table(Goal, Bindings, Format, Names, Rows) :-
    term_variables(Goal, Variables),
    columns(Bindings, Variables, Titles, Shown),
    findall(Shown, Goal, Answers),
    same_length(Titles, Unknown),
    foldl(maplist(widen), Answers, Unknown, Found),
    maplist(in_order, Found, Shapes),
    foldl(column_names(Titles), Titles, Shapes, Names, []),
    maplist(row_cells(Shapes, Format), Answers, Rows).

% Inside a program the variables have no names, so they are all shown, under letters.
columns(Bindings, Variables, Titles, Shown) :-
    include(is_among(Variables), Bindings, Own),
    (   Own == []
    ->  Shown = Variables,
        foldl(letter, Shown, Titles, 0, _)
    ;   exclude(is_hidden, Own, Visible),
        maplist(binding, Visible, Titles, Shown)
    ).

is_among(Variables, _=Value) :-
    var(Value),
    contains_var(Value, Variables).

is_hidden(Name=_) :-
    sub_atom(Name, 0, 1, _, '_').

binding(Name=Value, Name, Value).

letter(_, Title, Number, Next) :-
    format(atom(Title), '~p', ['$VAR'(Number)]),
    Next is Number+1.

%   The shape of a column is unbound until a value is seen, then keys(Keys) while all are dicts,
%   and otherwise `plain`.

widen(Value, Shape, Wider) :-
    (   Shape \== plain,
        is_dict(Value)
    ->  dict_keys(Value, Keys),
        (   var(Shape)
        ->  Wider = keys(Keys)
        ;   Shape = keys(Known),
            ord_union(Known, Keys, All),
            Wider = keys(All)
        )
    ;   Wider = plain
    ).

in_order(keys(Sorted), Shape), key_order(Keys), sort(Keys, Sorted) =>
    Shape = keys(Keys).
in_order(keys(Keys), Shape) =>
    Shape = keys(Keys).
in_order(_, Shape) =>
    Shape = plain.

column_names(Titles, Title, Shape, Names, Rest) :-
    (   Shape = keys(Keys)
    ->  (   Titles = [_]
        ->  Own = Keys
        ;   findall(Name, ( member(Key, Keys), atomic_list_concat([Title, '.', Key], Name) ), Own)
        )
    ;   Own = [Title]
    ),
    append(Own, Rest, Names).

row_cells([], _, [], []).
row_cells([Shape|Shapes], Format, [Value|Values], Cells) :-
    (   Shape = keys(Keys)
    ->  dict_cells(Keys, Value, Cells, Rest)
    ;   cell(Value, Format, Cell),
        Cells = [Cell|Rest]
    ),
    row_cells(Shapes, Format, Values, Rest).

dict_cells([], _, Rest, Rest).
dict_cells([Key|Keys], Dict, [Cell|Cells], Rest) :-
    ignore(get_dict(Key, Dict, Cell)),
    dict_cells(Keys, Dict, Cells, Rest).

% An RDF literal is shown by its value, and on the screen an IRI by its prefix.
cell(literal(Literal), _, Cell) =>
    (   compound(Literal),
        compound_name_arguments(Literal, Kind, [_, Value]),
        memberchk(Kind, [lang, type])
    ->  Cell = Value
    ;   Cell = Literal
    ).
cell(^^(Value, _), _, Cell) =>
    Cell = Value.
cell(@(Text, _), _, Cell) =>
    Cell = Text.
cell(IRI, table, Cell), atom(IRI), short_name(IRI, Short) =>
    Cell = Short.
cell(Value, _, Cell) =>
    Cell = Value.

short_name(IRI, Short) :-
    (   current_predicate(rdf_prefixes:rdf_global_id/2)
    ->  rdf_prefixes:rdf_global_id(Prefix:Local, IRI),
        atomic_list_concat([Prefix, :, Local], Short)
    ;   fail
    ).
