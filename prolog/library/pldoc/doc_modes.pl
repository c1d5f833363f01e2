:- module(pldoc_modes,
          [ process_modes/6,
            is_mode/1,
            mode_indicator/1,
            modes_to_predicate_indicators/2,
            compile_mode/2,
            (mode)/2
          ]).

/** <module> The heads that a PlDoc comment begins with
*/

:- op(650, fx, [+, -, ++, --, ?, :, @, !]).
:- op(200, xf, //).
:- op(750, xf, ...).

:- meta_predicate mode(:, -).
:- dynamic declared_mode/4.

%!  process_modes(+Lines, +Module, +Place, -Modes, -Names, -Rest) is det.
%
%   Modes has mode(Head, Bindings) for each head in the first of Lines, and Names the names of their
%   variables. What is no head is passed over.

process_modes(Lines, _, _, Modes, Names, Rest) :-
    (   mode_lines(Lines, Codes, [], Rest)
    ->  split_string(Codes, "\n", " \t", Texts),
        gather_modes(Texts, "", Modes)
    ;   Modes-Rest = []-Lines
    ),
    findall(Name, ( member(mode(_, Bindings), Modes), member(Name=_, Bindings) ), All),
    sort(All, Names).

% Packs that read the heads themselves call this.
mode_lines(Lines, Codes, Tail, Rest) :-
    (   Lines = [1-[Mark|_]|_],
        memberchk(Mark, `!%`)
    ->  marked_lines(Lines, Mark, Codes, Tail, Rest)
    ;   once(( append(Heads, Rest, Lines), ( Rest = [] ; Rest = [_-[]|_] ) )),
        foldl(line_codes, Heads, Codes, Tail)
    ).

marked_lines([1-[Mark|Text]|Lines], Mark, Codes, Tail, Rest) :-
    !,
    line_codes(_-Text, Codes, More),
    marked_lines(Lines, Mark, More, Tail, Rest).
marked_lines(Rest, _, Tail, Tail, Rest).

line_codes(_-Text, Codes, Tail) :-
    append(Text, [0'\n|Tail], Codes).

% A head ends with the first line at which it can be read, with or without a full stop.
gather_modes([], _, []).
gather_modes([Line|Lines], Before, Modes) :-
    atomics_to_string([Before, " ", Line], Text),
    (   \+ ( Lines = [Next|_], sub_string(Next, 0, _, _, "is ") ),
        catch(term_string(Mode, Text, [module(pldoc_modes), variable_names(Bindings)]), error(_, _), fail)
    ->  (   Mode \== end_of_file,
            is_mode(Mode)
        ->  Modes = [mode(Mode, Bindings)|Rest]
        ;   Modes = Rest
        ),
        gather_modes(Lines, "", Rest)
    ;   gather_modes(Lines, Text, Modes)
    ).

%!  is_mode(@Term) is semidet.
%
%   Term is a head such as `length(?List, -Count:integer) is det`.

is_mode(Mode) :-
    mode_parts(Mode, Head, _, Determinism),
    memberchk(Determinism, [det, semidet, nondet, multi, failure, undefined, unknown]),
    callable(Head),
    Head =.. [_|Arguments],
    maplist(argument_mode, Arguments, _).

mode_parts(Mode is Given, Head, Extra, Determinism) =>
    atom(Given),
    Determinism = Given,
    mode_parts(Mode, Head, Extra, _).
mode_parts(_:Mode, Head, Extra, Determinism) =>
    mode_parts(Mode, Head, Extra, Determinism).
mode_parts(//(Rule), Head, Extra, Determinism) =>
    Head-Extra-Determinism = Rule-[?(list), ?(list)]-unknown.
mode_parts(Plain, Head, Extra, Determinism) =>
    Head-Extra-Determinism = Plain-[]-unknown.

argument_mode(...(Argument), Mode) =>
    argument_mode(Argument, Inner),
    Mode = ...(Inner).
argument_mode(Argument, Mode), compound(Argument), Argument =.. [Indicator, Typed], mode_indicator(Indicator) =>
    argument_type(Typed, Type),
    Mode =.. [Indicator, Type].
argument_mode(Argument, Mode) =>
    argument_type(Argument, Type),
    Mode = ?(Type).

argument_type(Name, Type), var(Name) => Type = any.
argument_type(Name:Given, Type), var(Name) => Type = Given.
argument_type(_, _) => fail.

%!  mode_indicator(?Indicator:atom) is nondet.
%
%   Indicator may stand before an argument.

mode_indicator(Indicator) :-
    member(Indicator, [+, -, ++, --, ?, :, @, !]).

%!  modes_to_predicate_indicators(+Modes, -Indicators) is det.
%
%   Indicators are the distinct predicates that the result of process_modes/6 describes.

modes_to_predicate_indicators(Modes, Indicators) :-
    findall(Indicator,
            ( member(mode(Mode, _), Modes),
              mode_parts(Mode, Head, Extra, _),
              functor(Head, Name, Arity, _),
              ( Extra == [] -> Indicator = Name/Arity ; Indicator = Name//Arity )
            ),
            All),
    list_to_set(All, Indicators).

%!  compile_mode(+Mode, -Compiled) is det.
%
%   Compiled is mode(Head, Determinism), with an indicator and a type for each argument.

compile_mode(mode(Mode, _), mode(Compiled, Determinism)) :-
    mode_parts(Mode, Head, Extra, Determinism),
    Head =.. [Name|Arguments],
    maplist(argument_mode, Arguments, Modes),
    append(Modes, Extra, All),
    Compiled =.. [Name|All].

%!  mode(:Head, ?Determinism) is nondet.
%
%   A collected comment declares Head, in the form of compile_mode/2.

mode(Context:Head, Determinism) :-
    (   callable(Head),
        predicate_property(Context:Head, imported_from(Module))
    ->  true
    ;   Module = Context
    ),
    declared_mode(Head, Module, Determinism, _).
