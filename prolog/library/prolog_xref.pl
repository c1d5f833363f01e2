:- module(prolog_xref,
          [ xref_source/1,
            xref_source/2,
            xref_clean/1,
            xref_current_source/1,
            xref_done/2,
            xref_option/2,
            xref_called/3,
            xref_called/4,
            xref_called/5,
            xref_defined/3,
            xref_definition_line/2,
            xref_exported/2,
            xref_module/2,
            xref_uses_file/3,
            xref_op/2,
            xref_prolog_flag/4,
            xref_comment/3,
            xref_comment/4,
            xref_mode/3,
            xref_built_in/1,
            xref_hook/1,
            xref_meta/2,
            xref_meta/3,
            xref_public_list/3,
            xref_public_list/4,
            xref_public_list/6,
            xref_public_list/7,
            xref_source_file/3,
            xref_source_file/4
          ]).

/** <module> What a source defines and calls, found without loading it

A goal is qualified only if it belongs to another module than the source. A place is a line number,
or File:Line in an included file.
*/

:- use_module(prolog_xref/scan).
:- use_module(prolog_source/interface).
:- use_module(library(prolog_source), [prolog_canonical_source/2]).

:- multifile prolog:hook/1, prolog:xref_source_time/2, prolog:xref_source_file/3.

%!  xref_source(+Source) is det.
%!  xref_source(+Source, +Options) is det.
%
%   Analyses Source, unless that was done and it has not changed. Options are silent(Bool),
%   module(Initial), register_called(all|non_iso|non_built_in), comments(collect|store|ignore) and
%   process_include(Bool).

xref_source(Spec) :-
    xref_source(Spec, []).

xref_source(Spec, Given) :-
    prolog_canonical_source(Spec, Source),
    merge_options(Given,
                  [silent(false), register_called(non_built_in), comments(collect), process_include(true)],
                  Options),
    (   source_fact(Source, done(Time, Options)),
        modified(Source, Modified),
        Modified < Time
    ->  true
    ;   forget_source(Source),
        scan_source(Source, Options)
    ).

modified(Source, Time) :-
    (   prolog:xref_source_time(Source, Time)
    ->  true
    ;   atom(Source),
        exists_file(Source),
        time_file(Source, Time)
    ).

found(Spec, Fact) :-
    prolog_canonical_source(Spec, Source),
    source_fact(Source, Fact).

%!  xref_clean(+Source) is det.
%
%   Forgets what was found in Source.

xref_clean(Spec) :-
    forall(prolog_canonical_source(Spec, Source), forget_source(Source)).

%!  xref_current_source(?Source) is nondet.
%!  xref_done(?Source, -Time:float) is nondet.
%!  xref_option(?Source, ?Option) is nondet.
%
%   Source was analysed, at Time and with Option.

xref_current_source(Source) :-
    source_fact(Source, done(_, _)).

xref_done(Source, Time) :-
    found(Source, done(Time, _)).

xref_option(Source, Option) :-
    found(Source, done(_, Options)),
    member(Option, Options).

%!  xref_called(?Source, ?Goal, ?Caller) is nondet.
%!  xref_called(?Source, ?Goal, ?Caller, ?Condition) is nondet.
%!  xref_called(?Source, ?Goal, ?Caller, ?Condition, ?Place) is nondet.
%
%   The clause of Caller at Place calls Goal, under the Condition of `:- if`. Caller may also be
%   '<directive>'(Place) or '<public>'(Place). Without Place, each pair is given once.

xref_called(Source, Goal, Caller) :-
    xref_called(Source, Goal, Caller, _).

xref_called(Source, Goal, Caller, Condition) :-
    distinct(Source-Goal-Caller, xref_called(Source, Goal, Caller, Condition, _)).

xref_called(Source, Goal, Caller, Condition, Place) :-
    found(Source, called(Goal, Caller, Condition, Place)).

%!  xref_defined(?Source, ?Goal, ?How) is nondet.
%
%   How is local(Place), dynamic(Place), thread_local(Place), multifile(Place), public(Place),
%   imported(File), or `dcg` for a grammar rule.

xref_defined(Spec, Goal, How) :-
    prolog_canonical_source(Spec, Source),
    (   subsumes_term(_:_, Goal),
        Goal = Module:Plain,
        atom(Module),
        source_fact(Source, in_module(Module))
    ->  true
    ;   Plain = Goal
    ),
    member(How, [dynamic(_), thread_local(_), multifile(_), public(_), local(_), imported(_), dcg]),
    source_fact(Source, defined(Plain, How)).

%!  xref_definition_line(+How, -Place) is semidet.
%
%   Place is where the definition that xref_defined/3 describes stands.

xref_definition_line(How, Place) :-
    How =.. [Kind, Place],
    Kind \== imported.

%!  xref_module(?Source, ?Module) is nondet.
%!  xref_exported(?Source, ?Goal) is nondet.
%
%   Source declares Module, and exports Goal.

xref_module(Source, Module) :-
    found(Source, in_module(Module)).

xref_exported(Source, Goal) :-
    found(Source, exported(Goal)).

%!  xref_uses_file(?Source, ?Spec, ?Path) is nondet.
%
%   Source loads or includes Spec, which is the file Path, or else '<not_found>'.

xref_uses_file(Source, Spec, Path) :-
    found(Source, uses_file(Spec, Path)).

%!  xref_op(?Source, ?Operator) is nondet.
%!  xref_prolog_flag(?Source, ?Flag, ?Value, ?Place) is nondet.
%
%   Source declares or imports op(Priority, Type, Name), or sets Flag.

xref_op(Source, Operator) :-
    found(Source, operator(Operator)).

xref_prolog_flag(Source, Flag, Value, Place) :-
    found(Source, prolog_flag(Flag, Value, Place)).

%!  xref_comment(?Source, ?Title, ?Comment) is nondet.
%!  xref_comment(?Source, ?Goal, ?Summary, ?Comment) is nondet.
%!  xref_mode(?Source, ?Mode, ?Determinism) is nondet.
%
%   What the PlDoc comments say of a module, and of a predicate.

xref_comment(Source, Title, Comment) :-
    found(Source, title(Title, Comment)).

xref_comment(Source, Goal, Summary, Comment) :-
    found(Source, comment(Goal, Summary, Comment)).

xref_mode(Source, Mode, Determinism) :-
    found(Source, mode(Mode, Determinism)).

%!  xref_built_in(+Goal) is semidet.
%
%   Goal is defined by the system.

xref_built_in(Goal) :-
    is_built_in(Goal).

%!  xref_hook(?Goal) is nondet.
%
%   The system calls Goal if a program defines it. prolog:hook/1 adds to these.

xref_hook(Goal) :-
    (   prolog:hook(Goal)
    ;   member(Indicator,
               [ attr_portray_hook/2, attr_unify_hook/2, attribute_goals//1, goal_expansion/2,
                 goal_expansion/4, project_attributes/2, resource/2, resource/3, term_expansion/2,
                 term_expansion/4, prolog:comment_hook/3, prolog:error_message//1, prolog:message//1,
                 prolog:message_context//1, prolog:message_line_element/2, prolog:message_location//1,
                 prolog:message_prefix_hook/2, user:exception/3, user:expand_answer/2,
                 user:expand_query/4, user:file_search_path/2, user:library_directory/1,
                 user:message_hook/3, user:message_property/2, user:portray/1,
                 user:prolog_file_type/2, user:prolog_load_file/2
               ]),
        pi_head(Indicator, Goal)
    ).

%!  xref_meta(+Goal, -Called:list) is semidet.
%!  xref_meta(+Source, +Goal, -Called:list) is semidet.
%
%   Called has the arguments of Goal that are code: each is a goal, Closure+Count or //(Body).

xref_meta(Goal, Called) :-
    library_meta(Goal, Called).

xref_meta(Spec, Goal, Called) :-
    prolog_canonical_source(Spec, Source),
    source_meta(Source, Goal, Called).

%!  xref_public_list(+Spec, +Source, +Options) is semidet.
%!  xref_public_list(+Spec, -Path, -Exports, +Source) is semidet.
%!  xref_public_list(+Spec, -Path, -Module, -Exports, -Meta, +Source) is semidet.
%!  xref_public_list(+Spec, -Path, -Module, -Exports, -Public, -Meta, +Source) is semidet.
%
%   Reads the head of the module file that Source calls Spec. Options get path/1, module/1,
%   exports/1, public/1 and meta/1; silent(true) keeps quiet about a missing file.

xref_public_list(Spec, Source, Options) :-
    xref_source_file(Spec, Path, Source, Options),
    source_interface(Path, interface(Module, Exports, Public, Meta)),
    maplist(answer_option(Options),
            [path(Path), module(Module), exports(Exports), public(Public), meta(Meta)]).

answer_option(Options, Option) :-
    ignore(option(Option, Options)).

xref_public_list(Spec, Path, Exports, Source) :-
    xref_public_list(Spec, Path, _, Exports, _, _, Source).

xref_public_list(Spec, Path, Module, Exports, Meta, Source) :-
    xref_public_list(Spec, Path, Module, Exports, _, Meta, Source).

xref_public_list(Spec, Path, Module, Exports, Public, Meta, Source) :-
    xref_public_list(Spec, Source, [path(Path), module(Module), exports(Exports), public(Public), meta(Meta)]).

%!  xref_source_file(+Spec, -Path, +Source) is semidet.
%!  xref_source_file(+Spec, -Path, +Source, +Options) is semidet.
%
%   Path is the file that Source calls Spec. If there is none, it warns unless silent(true) is given.

xref_source_file(Spec, Path, Source) :-
    xref_source_file(Spec, Path, Source, []).

xref_source_file(Qualified, Path, Source, Options) :-
    strip_module(Qualified, _, Spec),
    (   ( prolog:xref_source_file(Spec, Path, Options) ; source_path(Spec, Source, Path) )
    ->  true
    ;   \+ option(silent(true), Options),
        print_message(warning, error(existence_error(file, Spec), _)),
        fail
    ).
