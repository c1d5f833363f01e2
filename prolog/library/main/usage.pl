% Part of library(main): the help page and the wording of errors.

:- multifile prolog:message//1, prolog:error_message//1.

%!  argv_usage(:Level) is det.
%
%   Prints the help page that opt_type/3, opt_help/2 and opt_meta/2 describe, as a message of Level.

argv_usage(Module:Level) :-
    print_message(Level, opt_usage(Module)).

prolog:message(opt_usage(Module)) -->
    section(Module, header, [], [nl]),
    { command(Command) },
    [ 'Usage: ~w'-[Command] ],
    (   { declares(Module, opt_help(help(usage), _)) }
    ->  section(Module, usage, [], [])
    ;   [ ' [options]' ]
    ),
    [ nl, nl, 'Options:' ],
    { findall(Flags-Help, described(Module, Flags, Help), Rows),
      aggregate_all(max(Length), ( member(Text-_, Rows), atom_length(Text, Length) ), Widest),
      Column is min(Widest+1, 30)
    },
    foldl(option_row(Column), Rows),
    section(Module, footer, [nl], []).

section(Module, Name, Before, After) -->
    (   { declares(Module, opt_help(help(Name), Text)) }
    ->  Before,
        (   { is_list(Text) }
        ->  foldl(help_element(Module), Text)
        ;   [ '~w'-[Text] ]
        ),
        After
    ;   []
    ).

help_element(Module, Element) -->
    (   { Element = \Rule }
    ->  phrase(Module:Rule)
    ;   [ Element ]
    ).

% The words of the command line that come before the arguments of the script.
command(Command) :-
    current_prolog_flag(os_argv, [Path|Words]),
    current_prolog_flag(argv, Arguments),
    once(( append(Front, Arguments, Words) ; Front = [] )),
    file_base_name(Path, Program),
    atomic_list_concat([Program|Front], ' ', Command).

described(Module, Flags, 'Show this help message and exit') :-
    findall(Flag, ( help_flag(Module, Key), flag_text(Module, help, Key-boolean, Flag) ), Texts),
    Texts \== [],
    atomic_list_concat(Texts, ', ', Flags).
described(Module, Flags, Help) :-
    distinct(Name, declares(Module, opt_type(_, Name, _))),
    findall(Key-Type, declares(Module, opt_type(Key, Name, Type)), Keys),
    partition(is_short, Keys, Short, Long),
    append(Short, Long, Ordered),
    maplist(flag_text(Module, Name), Ordered, Texts),
    atomic_list_concat(Texts, ', ', Flags),
    once(( declares(Module, opt_help(Name, Help)) ; Help = '' )).

is_short(Key-_) :-
    atom_length(Key, 1).

flag_text(Module, Name, Key-Type, Text) :-
    (   is_short(Key-Type)
    ->  Dashes/Joint = (-)/' '
    ;   Dashes/Joint = (--)/(=)
    ),
    (   switch(Type, _)
    ->  atom_concat(Dashes, Key, Text)
    ;   (   declares(Module, opt_meta(Name, Placeholder))
        ->  true
        ;   functor(Type, Kind, _),
            upcase_atom(Kind, Placeholder)
        ),
        atomic_list_concat([Dashes, Key, Joint, Placeholder], Text)
    ).

option_row(Column, Flags-Help) -->
    { Width is 79-Column,
      wrapped(Help, Width, [First|Lines]),
      atom_length(Flags, Length)
    },
    (   { Length < Column }
    ->  [ nl, '~w~t~*|~w'-[Flags, Column, First] ]
    ;   [ nl, '~w'-[Flags] ],
        help_line(Column, First)
    ),
    foldl(help_line(Column), Lines).

help_line(Column, Line) -->
    [ nl, '~t~*|~w'-[Column, Line] ].

wrapped(Text, Width, Lines) :-
    normalize_space(string(Plain), Text),
    split_string(Plain, " ", "", [First|Words]),
    fill(Words, First, Width, Lines).

fill([], Line, _, [Line]).
fill([Word|Words], Line, Width, Lines) :-
    atomics_to_string([Line, " ", Word], Longer),
    (   string_length(Longer, Length),
        Length =< Width
    ->  fill(Words, Longer, Width, Lines)
    ;   Lines = [Line|More],
        fill(Words, Word, Width, More)
    ).

prolog:error_message(opt_error(Fault)) -->
    fault(Fault).

fault(unknown_option(_:Key)) -->
    [ 'Unknown option: ' ], dashed(Key), [ ' (-h for help)' ].
fault(missing_value(Key, Type)) -->
    [ 'Option ' ], dashed(Key), [ ' requires an argument (of type ~p)'-[Type] ].
fault(value_type(Key, Type, Text)) -->
    [ 'Option ' ], dashed(Key), [ ' requires ' ], wanted(Type), [ ' (found ~w)'-[Text] ].
fault(access_file(File, Access)) -->
    { once(( memberchk(Access-Purpose, [read-reading, write-writing]) ; Purpose = Access )) },
    [ 'Cannot access file ~w for ~w'-[File, Purpose] ].

dashed(Key) -->
    (   { atom_length(Key, 1) }
    ->  [ '-~w'-[Key] ]
    ;   [ '--~w'-[Key] ]
    ).

wanted(nonneg) --> !, [ 'a non-negative integer' ].
wanted(natural) --> !, [ 'a positive integer (>= 1)' ].
wanted(between(Low, High)) --> !, [ 'a number ~w..~w'-[Low, High] ].
wanted(oneof(Choices)) --> !, { atomic_list_concat(Choices, ', ', Text) }, [ 'one of ~w'-[Text] ].
wanted(Type) --> [ 'an argument of type ~p'-[Type] ].
