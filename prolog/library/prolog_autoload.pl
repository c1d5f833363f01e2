:- module(prolog_autoload,
          [ autoload_all/0,
            autoload_all/1
          ]).

/** <module> Loading now what would be loaded on first use
*/

:- use_module(library(prolog_codewalk), [prolog_walk_code/1]).

%!  autoload_all is det.
%!  autoload_all(+Options) is det.
%
%   Loads each library that the program, or such a library, calls. Then it sets the flag `autoload`
%   to `false`. With undefined(error), calls that nothing defines are reported.

autoload_all :-
    autoload_all([]).

autoload_all(Options) :-
    option(undefined(OnUndefined), Options, ignore),
    load_called([]),
    forall(OnUndefined == error, prolog_walk_code([undefined(error), module_class([user])])),
    set_prolog_flag(autoload, false).

load_called(Done) :-
    (   current_module(Module),
        \+ memberchk(Module, Done),
        module_property(Module, class(Class)),
        memberchk(Class, [user, library])
    ->  prolog_walk_code([module(Module), on_edge(load_callee)]),
        load_called([Module|Done])
    ;   true
    ).

load_callee(Callee, _, _) :-
    predicate_property(Callee, defined).
