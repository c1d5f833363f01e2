:- module(optparse,
          [ opt_arguments/3,
            opt_help/2,
            opt_parse/4,
            opt_parse/5
          ]).

/** <module> Parsing a command line by a list of option specifications
*/

:- use_module(library(main), []).

:- multifile parse_type/3.

%!  opt_arguments(+Specs, -Options, -Positional) is det.
%!  opt_parse(+Specs, +Arguments, -Options, -Positional) is det.
%!  opt_parse(+Specs, +Arguments, -Options, -Positional, +Settings) is det.
%
%   A spec is a list of opt/1, type/1, default/1, shortflags/1, longflags/1, meta/1 and help/1.
%   Settings are output_functor/1, duplicated_flags/1 and allow_empty_flag_spec/1.

opt_arguments(Specs, Options, Positional) :-
    current_prolog_flag(argv, Arguments),
    opt_parse(Specs, Arguments, Options, Positional).

opt_parse(Specs, Arguments, Options, Positional) :-
    opt_parse(Specs, Arguments, Options, Positional, []).

opt_parse(Specs, Arguments, Options, Positional, Settings) :-
    must_be(list(atom), Arguments),
    check_specs(Specs, Settings),
    scan(Arguments, Specs, Given, Found),
    option(duplicated_flags(Keep), Settings, keeplast),
    must_be(oneof([keepfirst, keeplast, keepall]), Keep),
    kept(Keep, Given, Chosen),
    convlist(default_unless(Given), Specs, Defaults),
    append(Defaults, Chosen, Pairs),
    option(output_functor(Functor), Settings, 'OPTION'),
    maplist(result(Functor), Pairs, Options),
    Positional = Found.

kept(keepall, Pairs, Pairs).
kept(keepfirst, Pairs, Firsts) :-
    reverse(Pairs, Backwards),
    lasts(Backwards, Kept),
    reverse(Kept, Firsts).
kept(keeplast, Pairs, Lasts) :-
    lasts(Pairs, Lasts).

lasts([], []).
lasts([Key-Value|Pairs], Kept) :-
    (   memberchk(Key-_, Pairs)
    ->  Kept = More
    ;   Kept = [Key-Value|More]
    ),
    lasts(Pairs, More).

default_unless(Given, Spec, Key-Value) :-
    memberchk(opt(Key), Spec),
    \+ memberchk(Key-_, Given),
    ignore(default(Spec, Value)).

default(Spec, Value) :-
    memberchk(default(Value), Spec),
    nonvar(Value),
    Value \== '_'.

result('OPTION', Key-Value, Option) => Option =.. [Key, Value].
result(Functor, Key-Value, Option) => Option =.. [Functor, Key, Value].

type(Spec, Type) :-
    option(type(Type), Spec, term).

flag_of(Spec, Flag) :-
    ( memberchk(shortflags(Flags), Spec) ; memberchk(longflags(Flags), Spec) ),
    member(Flag, Flags).

check_specs(Specs, Settings) :-
    must_be(list(list), Specs),
    option(allow_empty_flag_spec(MayLackFlags), Settings, true),
    maplist(check_spec(MayLackFlags), Specs),
    findall(Key, ( member(Spec, Specs), member(opt(Key), Spec) ), Keys),
    check_unique(Keys, 'duplicate id'),
    findall(Flag, ( member(Spec, Specs), distinct(Flag, flag_of(Spec, Flag)) ), Flags),
    check_unique(Flags, 'ambiguous flag').

check_spec(MayLackFlags, Spec) :-
    (   memberchk(opt(Key), Spec)
    ->  must_be(atom, Key)
    ;   bad_spec(unique_atom, Spec, 'opt(id) missing')
    ),
    findall(Name, ( member(Item, Spec), functor(Item, Name, _) ), Names),
    forall(( member(Name, Names),
             \+ memberchk(Name, [opt, type, default, shortflags, longflags, meta, help])
           ),
           bad_spec(opt_spec, Name, 'unknown opt spec')),
    check_unique(Names, 'duplicate spec'),
    forall(memberchk(shortflags(Letters), Spec), must_be(list(char), Letters)),
    type(Spec, Type),
    forall(( memberchk(Type, [boolean, atom, integer, float]), default(Spec, Value) ),
           must_be(Type, Value)),
    (   ( MayLackFlags == true ; flag_of(Spec, _) )
    ->  true
    ;   format(atom(Why), 'no flag specified for option \'~w\'', [Key]),
        bad_spec(unique_atom, _, Why)
    ).

check_unique(Items, Why) :-
    msort(Items, Sorted),
    forall(nextto(Item, Item, Sorted), bad_spec(unique_atom, Item, Why)).

bad_spec(Domain, Culprit, Why) :-
    throw(error(domain_error(Domain, Culprit), context(_, Why))).

scan([], _, [], []).
scan([Argument|Arguments], Specs, Pairs, Positional) :-
    (   flag_parts(Argument, Flag, Attached)
    ->  Pairs = [Pair|More],
        flag_value(Flag, Attached, Specs, Arguments, Rest, Pair),
        scan(Rest, Specs, More, Positional)
    ;   Positional = [Argument|Later],
        scan(Arguments, Specs, Pairs, Later)
    ).

% Attached is the value that is part of the argument, in a list, or `[]`.
flag_parts(Argument, Flag, Attached) :-
    atom_chars(Argument, [-, Second|Chars]),
    (   Second == (-)
    ->  Chars = [First|_],
        char_type(First, alpha),
        (   append(Name, [=|Text], Chars)
        ->  atom_chars(Value, Text),
            Attached = [Value]
        ;   Name-Attached = Chars-[]
        ),
        atom_chars(Flag, Name)
    ;   char_type(Second, csymf),
        Flag = Second,
        (   Chars == []
        ->  Attached = []
        ;   Chars = [=|_]
        ->  syntax_error('disallowed: <shortflag>=<value>')
        ;   atom_chars(Value, Chars),
            Attached = [Value]
        )
    ).

flag_value(Flag, Attached, Specs, Arguments, Rest, Key-Value) :-
    (   member(Spec, Specs),
        flag_of(Spec, Flag)
    ->  type(Spec, Type),
        value_text(Type, Attached, Arguments, Rest, Text),
        atom_codes(Text, Codes),
        catch(convert(Type, Codes, Value), Ball,
              ( print_message(error, optparse(bad_value(Flag, Type, Text))), throw(Ball) ))
    ;   atom_concat('no-', Positive, Flag),
        member(Spec, Specs),
        flag_of(Spec, Positive),
        type(Spec, boolean)
    ->  Value-Rest = false-Arguments
    ;   existence_error(commandline_option, Flag)
    ),
    memberchk(opt(Key), Spec).

value_text(Type, Attached, Arguments, Rest, Text) :-
    (   Attached = [Text]
    ->  Rest = Arguments
    ;   Arguments = [Text|Rest],
        ( Type \== boolean ; memberchk(Text, [true, false]) )
    ->  true
    ;   Type == boolean
    ->  Text-Rest = true-Arguments
    ;   Text-Rest = ''-Arguments
    ).

%!  parse_type(+Type, +Codes, -Value) is semidet.
%
%   Multifile: add a clause to parse a type of your own.

convert(Type, Codes, Value) :-
    (   ( parse_type(Type, Codes, Value) ; standard_type(Type, Codes, Value) )
    ->  true
    ;   type_error(flag_value, Type)
    ).

standard_type(boolean, Codes, Value) :- atom_codes(Value, Codes), is_of_type(boolean, Value).
standard_type(atom, Codes, Value) :- atom_codes(Value, Codes).
standard_type(integer, Codes, Value) :- number_codes(Value, Codes), integer(Value).
standard_type(float, Codes, Value) :- number_codes(Value, Codes), float(Value).
standard_type(term, Codes, Value) :- atom_codes(Text, Codes), term_to_atom(Value, Text).

:- multifile prolog:message//1.

prolog:message(optparse(bad_value(Flag, Type, Text))) -->
    [ 'flag \'~w\': expected atom parsable as ~w, found \'~w\''-[Flag, Type, Text] ].

%!  opt_help(+Specs, -Help:atom) is det.
%
%   Help is a table of the options that have flags.

opt_help(Specs, Help) :-
    check_specs(Specs, []),
    convlist(help_row, Specs, Rows),
    maplist(column_width(Rows), [1, 2, 3], [Long, Short, Typed]),
    Second is Long+2,
    Third is Second+Short+2,
    Fourth is Third+Typed+2,
    with_output_to(atom(Help), maplist(write_row(Second, Third, Fourth), Rows)).

help_row(Spec, row(Longs, [Shorts], [Typed], Help)) :-
    once(flag_of(Spec, _)),
    option(longflags(Names), Spec, []),
    maplist(atom_concat('--'), Names, Longs),
    option(shortflags(Letters), Spec, []),
    maplist(atom_concat(-), Letters, Dashed),
    atomic_list_concat(Dashed, ',', Shorts),
    type(Spec, Type),
    once(( default(Spec, Default) ; Default = '_' )),
    (   memberchk(meta(Meta), Spec)
    ->  format(atom(Typed), '~w:~w=~w', [Meta, Type, Default])
    ;   format(atom(Typed), '~w=~w', [Type, Default])
    ),
    option(help(Help), Spec, '').

column_width(Rows, Column, Width) :-
    findall(Length,
            ( member(Row, Rows), arg(Column, Row, Texts), member(Text, Texts),
              atom_length(Text, Length)
            ),
            Lengths),
    max_list([0|Lengths], Width).

write_row(Second, Third, Fourth, row(Longs, [Shorts], [Typed], Help)) :-
    atomic_list_concat(Longs, ',\n', Long),
    (   is_list(Help)
    ->  Lines = Help
    ;   Width is max(78-Fourth, 40),
        prolog_main:wrapped(Help, Width, Lines)
    ),
    format(atom(Break), '~n~*c', [Fourth, 0'\s]),
    atom_concat(Break, '  ', Indented),
    atomic_list_concat(Lines, Indented, Text),
    format('~w~t~*|~w~t~*|~w~t~*|~w~n', [Long, Second, Shorts, Third, Typed, Fourth, Text]).
