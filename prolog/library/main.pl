:- module(prolog_main,
          [ argv_options/3,
            argv_options/4,
            argv_usage/1,
            cli_enable_development_system/0,
            cli_parse_debug_options/2,
            main/0
          ]).

/** <module> The entry point and the command line of a script
*/

:- meta_predicate argv_options(:, -, -), argv_options(:, -, -, +), argv_usage(:).
:- module_transparent main/0.
:- dynamic wants_toplevel/0.

%!  main is nondet.
%
%   Calls main/1 in the caller's module with the arguments of the script.

main :-
    context_module(Module),
    current_prolog_flag(argv, Arguments),
    call(Module:main, Arguments),
    prolog_main:after_main.

after_main :-
    (   retract(wants_toplevel)
    ->  prolog
    ;   true
    ).

%!  cli_enable_development_system is det.
%!  cli_parse_debug_options(+Options, -Others) is det.
%
%   The first starts the top level after main/1. The second acts on debug(Topic), spy(Name),
%   gspy(Name) and interactive(true).

cli_enable_development_system :-
    retractall(wants_toplevel),
    assertz(wants_toplevel).

cli_parse_debug_options(Options, Others) :-
    exclude(debug_option, Options, Others).

debug_option(interactive(true)) :-
    cli_enable_development_system.
debug_option(debug(Text)) :-
    term_to_atom(Topic, Text),
    debug(Topic).
debug_option(spy(Text)) :-
    term_to_atom(Name, Text),
    spy(Name).
debug_option(gspy(Text)) :-
    debug_option(spy(Text)).

%!  argv_options(:Arguments, -Positional, -Options) is det.
%!  argv_options(:Arguments, -Positional, -Options, +Settings) is det.
%
%   Parses by the caller's opt_type/3 or, if it has none, takes only `--name` and `--name=value`.
%   Settings are on_error(halt(Status)) and options_after_arguments(Boolean).

argv_options(Module:Arguments, Positional, Options) :-
    argv_options(Module:Arguments, Positional, Options, [on_error(halt(1))]).

argv_options(Module:Arguments, Positional, Options, Settings) :-
    option(options_after_arguments(Mixed), Settings, true),
    (   \+ declares(Module, opt_type(_, _, _))
    ->  scan(Arguments, untyped, Mixed, Positional, Options)
    ;   option(on_error(halt(Status)), Settings)
    ->  catch(scan(Arguments, typed(Module), Mixed, Positional, Options),
              error(Formal, Context),
              ( print_message(error, error(Formal, Context)), halt(Status) ))
    ;   scan(Arguments, typed(Module), Mixed, Positional, Options)
    ).

declares(Module, Fact) :-
    predicate_property(Module:Fact, defined),
    call(Module:Fact).

scan([], _, _, [], []).
scan([Argument|Arguments], Mode, Mixed, Positional, Options) :-
    (   Argument == '--'
    ->  Positional-Options = Arguments-[]
    ;   flags(Mode, Argument, Arguments, Rest, Options, More)
    ->  scan(Rest, Mode, Mixed, Positional, More)
    ;   Mixed == false
    ->  Positional-Options = [Argument|Arguments]-[]
    ;   Positional = [Argument|Later],
        scan(Arguments, Mode, Mixed, Later, Options)
    ).

flags(untyped, Argument, Rest, Rest, [Option|Options], Options) :-
    atom_concat('--', Flag, Argument),
    (   assignment(Flag, Name, Text)
    ->  (   atom_number(Text, Value)
        ->  true
        ;   Value = Text
        )
    ;   atom_concat('no-', Negated, Flag)
    ->  canonical(Negated, Name),
        Value = false
    ;   canonical(Flag, Name),
        Value = true
    ),
    Option =.. [Name, Value].
flags(typed(Module), Argument, Arguments, Rest, Options, More) :-
    (   atom_concat('--', Flag, Argument)
    ->  Options = [Option|More],
        long_flag(Module, Flag, Arguments, Rest, Option)
    ;   atom_chars(Argument, [-, Letter|Letters]),
        short_flags([Letter|Letters], Module, Arguments, Rest, Options, More)
    ).

assignment(Flag, Name, Text) :-
    once(sub_atom(Flag, Before, _, After, =)),
    sub_atom(Flag, 0, Before, _, Written),
    sub_atom(Flag, _, After, 0, Text),
    canonical(Written, Name).

canonical(Written, Name) :-
    atomic_list_concat(Words, -, Written),
    atomic_list_concat(Words, '_', Name).

long_flag(Module, Flag, Arguments, Rest, Option) :-
    (   assignment(Flag, Key, Text)
    ->  lookup(Module, Key, Name, Type),
        value(Type, Flag, Text, Value),
        Rest = Arguments
    ;   canonical(Flag, Key),
        \+ declares(Module, opt_type(Key, _, _)),
        ( atom_concat(no_, Positive, Key) ; atom_concat(no, Positive, Key) ),
        declares(Module, opt_type(Positive, Name, Type)),
        switch(Type, Usual)
    ->  once(select(Usual, [true, false], [Value])),
        Rest = Arguments
    ;   canonical(Flag, Key),
        lookup(Module, Key, Name, Type),
        (   switch(Type, Value)
        ->  Rest = Arguments
        ;   next_value(Type, Key, Arguments, Rest, Value)
        )
    ),
    Option =.. [Name, Value].

short_flags([], _, Rest, Rest, Options, Options).
short_flags([Letter|Letters], Module, Arguments, Rest, [Option|Options], More) :-
    lookup(Module, Letter, Name, Type),
    (   switch(Type, Value)
    ->  short_flags(Letters, Module, Arguments, Rest, Options, More)
    ;   Letters == []
    ->  next_value(Type, Letter, Arguments, Rest, Value),
        Options = More
    ;   atom_chars(Text, Letters),
        value(Type, Letter, Text, Value),
        Rest-Options = Arguments-More
    ),
    Option =.. [Name, Value].

switch(boolean, true).
switch(boolean(Value), Value).

lookup(Module, Key, Name, Type) :-
    (   declares(Module, opt_type(Key, Name, Type))
    ->  true
    ;   help_flag(Module, Key)
    ->  argv_usage(Module:debug),
        halt(0)
    ;   refuse(unknown_option(Module:Key))
    ).

help_flag(Module, Key) :-
    \+ declares(Module, opt_type(_, help, boolean)),
    member(Key, [h, ?, help]),
    \+ declares(Module, opt_type(Key, _, _)).

refuse(Fault) :-
    throw(error(opt_error(Fault), _)).

next_value(Type, Key, Arguments, Rest, Value) :-
    (   Arguments = [Text|Rest]
    ->  value(Type, Key, Text, Value)
    ;   refuse(missing_value(Key, Type))
    ).

value(Type, Flag, Text, Value) :-
    (   convert(Type, Text, Converted)
    ->  Value = Converted
    ;   refuse(value_type(Flag, Type, Text))
    ).

convert('|'(First, Second), Text, Value) :-
    ( convert(First, Text, Value) ; convert(Second, Text, Value) ).
convert(boolean, Text, Value) :-
    downcase_atom(Text, Word),
    memberchk(Word-Value, [true-true, on-true, '1'-true, false-false, off-false, '0'-false]).
convert(boolean(_), Text, Value) :- convert(boolean, Text, Value).
convert(number, Text, Value) :- atom_number(Text, Value).
convert(integer, Text, Value) :- atom_number(Text, Value), integer(Value).
convert(nonneg, Text, Value) :- convert(integer, Text, Value), Value >= 0.
convert(natural, Text, Value) :- convert(integer, Text, Value), Value >= 1.
convert(float, Text, Value) :- atom_number(Text, Number), Value is float(Number).
convert(between(Low, High), Text, Value) :-
    (   ( float(Low) ; float(High) )
    ->  convert(float, Text, Value)
    ;   convert(integer, Text, Value)
    ),
    is_of_type(between(Low, High), Value).
convert(atom, Text, Text).
convert(oneof(Choices), Text, Text) :- memberchk(Text, Choices).
convert(string, Text, Value) :- atom_string(Text, Value).
convert(file, Text, Value) :- prolog_to_os_filename(Value, Text).
convert(file(Access), Text, Value) :-
    convert(file, Text, Value),
    (   ( Value == (-) ; access_file(Value, Access) )
    ->  true
    ;   refuse(access_file(Value, Access))
    ).
convert(directory, Text, Value) :- convert(file, Text, Value).
convert(directory(Access), Text, Value) :- convert(file(Access), Text, Value).
convert(term, Text, Value) :- term_string(Value, Text).
convert(term(Options), Text, Value) :-
    term_string(Term, Text, Options),
    (   option(variable_names(Bindings), Options)
    ->  Value = Term-Bindings
    ;   Value = Term
    ).

:- include(main/usage).
