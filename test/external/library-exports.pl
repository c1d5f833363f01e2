% Prints what the running Prolog offers, for library-exports.js. Runs in swipl and in Hornbeam.

exports(Library) :-
    (   catch(use_module(scratch:library(Library), []), _, fail),
        absolute_file_name(library(Library), File, [file_type(prolog), access(read)]),
        module_property(Module, file(File))
    ->  module_property(Module, exports(Exports)),
        forall(member(Name/Arity, Exports), report(Library, Module, Name, Arity))
    ;   format('~w\t-\tunloadable~n', [Library])
    ).

report(Library, Module, Name, Arity) :-
    functor(Head, Name, Arity),
    (   \+ predicate_property(Module:Head, defined)
    ->  State = undefined
    ;   current_predicate(system:Name/Arity)
    ->  State = system
    ;   predicate_property(empty:Head, autoload(_))
    ->  State = autoload
    ;   State = import
    ),
    format('~w\t~w/~w\t~w~n', [Library, Name, Arity, State]).

main :-
    set_module(empty:base(system)),
    current_prolog_flag(argv, Libraries),
    forall(member(Library, Libraries), exports(Library)),
    % Loading library(http/http_unix_daemon) would otherwise start a server next.
    halt(0).
