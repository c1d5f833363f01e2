:- module(strings,
          [ dedent_lines/3,
            indent_lines/3,
            indent_lines/4,
            interpolate_string/4,
            string/4,
            string_lines/2
          ]).

/** <module> Lines, indentation and templates
*/

:- use_module(library(dcg/basics), [prolog_var_name//1, string//1, string_without//2]).

:- meta_predicate indent_lines(1, +, +, -), interpolate_string(:, -, +, +).

%!  string_lines(?Text, ?Lines) is det.
%
%   Text is Lines, each ended by a newline. The last newline may be missing from a given Text.

string_lines(Text, Lines) :-
    (   var(Text)
    ->  must_be(list, Lines),
        append(Lines, [""], Parts),
        join_lines(Parts, Text)
    ;   split_string(Text, "\n", "", Parts),
        (   append(Ended, [""], Parts),
            Lines = Ended
        ->  true
        ;   Lines = Parts
        )
    ).

join_lines(Lines, Text) :-
    atomic_list_concat(Lines, '\n', Joined),
    atom_string(Joined, Text).

%!  indent_lines(+Prefix, +Text, -Indented) is det.
%!  indent_lines(:Test, +Prefix, +Text, -Indented) is det.
%
%   Puts Prefix before the lines that pass Test: by default, those that are not blank.

indent_lines(Prefix, Text, Indented) :-
    indent_lines(has_content, Prefix, Text, Indented).

indent_lines(Test, Prefix, Text, Indented) :-
    split_string(Text, "\n", "", Lines),
    indent_each(Lines, Test, Prefix, NewLines),
    join_lines(NewLines, Indented).

% What follows the last newline is no line if it is empty.
indent_each([], _, _, []).
indent_each([Line|Lines], Test, Prefix, [Indented|More]) :-
    (   Line-Lines == ""-[]
    ->  Indented = Line
    ;   indent(Test, Prefix, Line, Indented)
    ),
    indent_each(Lines, Test, Prefix, More).

has_content(Line) :-
    \+ split_string(Line, "", " \t", [""]).

indent(Test, Prefix, Line, Indented) :-
    (   call(Test, Line)
    ->  string_concat(Prefix, Line, Indented)
    ;   Indented = Line
    ).

%!  dedent_lines(+Text, -Dedented, +Options) is det.
%
%   Removes the margin that all lines with content share. Options are chars(Margin), the
%   characters a margin may hold, and tab(Width), to treat tabs as spaces.

dedent_lines(Text, Dedented, Options) :-
    option(chars(Given), Options, " \t"),
    text_to_string(Given, Allowed),
    string_chars(Allowed, Chars),
    option(tab(Width), Options, 0),
    split_string(Text, "\n", "", Lines),
    maplist(split_margin(Chars, Width), Lines, Splits),
    findall(Margin, member(Margin-[_|_], Splits), Margins),
    (   Margins = [First|Others]
    ->  foldl(common_prefix, Others, First, Common)
    ;   Common = []
    ),
    maplist(drop_margin(Common), Splits, NewLines),
    join_lines(NewLines, Dedented).

split_margin(Chars, Width, Line, Margin-Content) :-
    string_chars(Line, All),
    margin(All, Chars, Width, 0, Margin, Content).

margin(Line, Chars, Width, Column, Margin, Content) :-
    (   Line = ['\t'|Rest],
        Width > 0
    ->  Gap is Width - Column mod Width,
        length(Spaces, Gap),
        maplist(=(' '), Spaces),
        append(Spaces, Rest, Spaced),
        margin(Spaced, Chars, Width, Column, Margin, Content)
    ;   Line = [Char|Rest],
        memberchk(Char, Chars)
    ->  Margin = [Char|More],
        Next is Column+1,
        margin(Rest, Chars, Width, Next, More, Content)
    ;   Margin-Content = []-Line
    ).

common_prefix(Left, Right, Common) :-
    (   Left = [Char|Lefts],
        Right = [Char|Rights]
    ->  Common = [Char|More],
        common_prefix(Lefts, Rights, More)
    ;   Common = []
    ).

drop_margin(Common, Margin-Content, Line) :-
    (   append(Common, Extra, Margin)
    ->  append(Extra, Content, Chars)
    ;   Chars = Content
    ),
    string_chars(Line, Chars).

%!  interpolate_string(:Template, -Text, +Bindings, +Options) is det.
%
%   Fills `{Name}` and `{Name,Default}` from Bindings, a list of Name=Value. With the option
%   goals(true), `{@Goal}` is replaced by what Goal prints.
%
%   @error existence_error(template_var, Name) if a name has no value.

interpolate_string(Module:Template, Text, Bindings, Options) :-
    text_to_string(Template, String),
    string_codes(String, Codes),
    option(goals(RunsGoals), Options, false),
    phrase(pieces(RunsGoals, Pieces), Codes),
    with_output_to(string(Text), maplist(write_piece(Module, Bindings), Pieces)).

pieces(RunsGoals, [Piece|Pieces]) -->
    piece(RunsGoals, Piece),
    !,
    pieces(RunsGoals, Pieces).
pieces(_, []) -->
    [].

piece(_, name(Name)) -->
    "{", prolog_var_name(Name), "}".
piece(_, name(Name, Default)) -->
    "{", prolog_var_name(Name), ",", string_without(`}`, Default), "}".
piece(true, goal(Goal, Names)) -->
    "{@", string(Source), "}",
    { catch(term_string(Goal, Source, [variable_names(Names)]), error(syntax_error(_), _), fail) }.
piece(_, code(Code)) -->
    [Code].

write_piece(_, _, code(Code)) =>
    put_code(Code).
write_piece(_, Bindings, name(Name)) =>
    (   memberchk(Name=Value, Bindings)
    ->  write(Value)
    ;   existence_error(template_var, Name)
    ).
write_piece(_, Bindings, name(Name, Default)) =>
    (   memberchk(Name=Value, Bindings)
    ->  write(Value)
    ;   format('~s', [Default])
    ).
write_piece(Module, Bindings, goal(Goal, Names)) =>
    maplist(bind_from(Bindings), Names),
    once(Module:Goal).

bind_from(Bindings, Binding) :-
    ignore(memberchk(Binding, Bindings)).

%!  string(+Content, +Arguments, +Bindings, -Result) is det.
%
%   The quasi quotation `{|string(Arguments...)||Content|}`.

:- if(exists_source(library(quasi_quotations))).
:- use_module(library(quasi_quotations)).
:- quasi_quotation_syntax(string).
:- endif.

string(Content, Arguments, Bindings, Result) :-
    with_quasi_quotation_input(Content, Stream, read_string(Stream, _, Raw)),
    (   string_concat("\n", Block, Raw)
    ->  dedent_lines(Block, Template, [chars(" \t|"), tab(8)])
    ;   Template = Raw
    ),
    include(names_one_of(Arguments), Bindings, Passed),
    (   Arguments == []
    ->  Result = Template
    ;   dict_pairs(Call, strings, [bindings-Passed, template-Template]),
        compound_name_arguments(Function, filled, []),
        compound_name_arguments(Result, '.', [Call, Function])
    ).

names_one_of(Arguments, _=Variable) :-
    contains_var(Variable, Arguments).

% The dict function that a quotation with arguments evaluates.
filled(Call, Text) :-
    get_dict(template, Call, Template),
    get_dict(bindings, Call, Bindings),
    interpolate_string(Template, Text, Bindings, []).
