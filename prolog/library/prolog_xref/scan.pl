:- module(prolog_xref_scan,
          [ scan_source/2,
            source_fact/2,
            forget_source/1,
            source_meta/3,
            library_meta/2,
            is_built_in/1
          ]).

/** <module> Reading a source into the facts of library(prolog_xref)
*/

:- use_module(library(prolog_source)).
:- use_module(library(prolog_source/calls)).
:- use_module(library(prolog_source/interface)).
:- autoload(library(pldoc/doc_process), [parse_comment/3, process_comments/3]).

:- multifile prolog:meta_goal/2.

% The facts have a table for each kind, so that each is indexed on its own arguments.
:- dynamic
    called/5, defined/3, exported/2, in_module/2, uses_file/3, operator/2, prolog_flag/4,
    title/3, comment/4, mode/3, meta/3, done/3.

%!  source_fact(?Source, ?Fact) is nondet.
%!  forget_source(+Source) is det.
%
%   Fact, such as defined(Head, How), was found in Source.

source_fact(Source, Fact) :-
    stored(Source, Fact, Stored),
    call(Stored).

forget_source(Source) :-
    forall(( member(Name/Arity, [ called/4, defined/2, exported/1, in_module/1, uses_file/2, operator/1,
                                  prolog_flag/3, title/2, comment/3, mode/2, meta/2, done/2
                                ]),
             functor(Fact, Name, Arity),
             stored(Source, Fact, Stored)
           ),
           retractall(Stored)).

stored(Source, Fact, Stored) :-
    Fact =.. [Name|Arguments],
    Stored =.. [Name, Source|Arguments].

note(Source, Fact) :-
    stored(Source, Fact, Stored),
    (   \+ Stored
    ->  assertz(Stored)
    ;   true
    ).

%!  scan_source(+Source, +Options) is det.
%
%   Reads Source. Options has a value for every option of xref_source/2.

scan_source(Source, Options) :-
    get_time(Time),
    assertz(done(Source, Time, Options)),
    setup_call_cleanup(prolog_open_source(Source, In),
                       scan_stream(In, scan(Source, [Source], Options), []),
                       prolog_close_source(In)).

scan_stream(In, Scan, Conditions0) :-
    Scan = scan(Source, [File|_], Options),
    (   option(silent(true), Options)
    ->  Reports = [syntax_errors(quiet)]
    ;   Reports = [syntax_errors(fail), singletons(warning)]
    ),
    (   prolog_read_source_term(In, Term, Expanded, [term_position(Start), comments(Comments)|Reports])
    ->  scan_comments(Comments, Start, Scan),
        (   Term == end_of_file
        ->  true
        ;   stream_position_data(line_count, Start, Line),
            ( File == Source -> Place = Line ; Place = File:Line ),
            conditions(Term, Conditions0, Conditions),
            foldl(mkconj, Conditions, true, Condition),
            scan_grammar_rule(Term, Source),
            forall(declared_item([Expanded], Each), ignore(scan_term(Each, at(Place, Condition, Scan)))),
            scan_stream(In, Scan, Conditions)
        )
    ;   scan_stream(In, Scan, Conditions0)
    ).

conditions((:- if(Test)), Outer, Conditions) => Conditions = [Test|Outer].
conditions((:- elif(Test)), [Last|Outer], Conditions) => Conditions = [(\+ Last, Test)|Outer].
conditions((:- else), [Last|Outer], Conditions) => Conditions = [\+ Last|Outer].
conditions((:- endif), [_|Outer], Conditions) => Conditions = Outer.
conditions(_, Outer, Conditions) => Conditions = Outer.

scan_grammar_rule(Term, Source) :-
    (   subsumes_term((_ --> _), Term),
        catch(dcg_translate_rule(Term, (Head :- _)), error(_, _), fail),
        general(Source, Head, General)
    ->  note(Source, defined(General, dcg))
    ;   true
    ).

scan_comments(Comments, Start, scan(Source, [File|_], Options)) :-
    (   Comments == []
    ->  true
    ;   option(comments(store), Options)
    ->  process_comments(Comments, Start, File)
    ;   forall(( option(comments(collect), Options),
                 member(Position-Comment, Comments),
                 stream_position_data(line_count, Position, Line),
                 parse_comment(Comment, File:Line, Parts),
                 member(Part, Parts),
                 comment_fact(Part, Parts, Fact)
               ),
               note(Source, Fact))
    ).

comment_fact(section(_, Title, Comment), _, title(Title, Comment)).
comment_fact(mode(Head, Determinism), _, mode(Head, Determinism)).
comment_fact(predicate(_:Indicator, Summary, Comment), _, comment(Head, Summary, Comment)) :-
    pi_head(Indicator, Head).
comment_fact(link(_:Indicator, To), Parts, comment(Head, Summary, Comment)) :-
    memberchk(predicate(To, Summary, Comment), Parts),
    pi_head(Indicator, Head).

% The most general form of a goal, qualified only if it is of another module than Source.
general(Source, Goal, General) :-
    own_module(Source, Own),
    strip_module(Own:Goal, Module, Plain),
    callable(Plain),
    Plain \= _:_,
    most_general_goal(Plain, Head),
    ( Module == Own -> General = Head ; General = Module:Head ).

own_module(Source, Module) :-
    (   in_module(Source, Declared)
    ->  Module = Declared
    ;   done(Source, _, Options),
        option(module(Module), Options, user)
    ->  true
    ).

scan_term((:- Directives), At) =>
    forall(declared_item(Directives, Directive), ignore(scan_directive(Directive, At))).
scan_term((?- Directives), At) =>
    scan_term((:- Directives), At).
scan_term('$source_location'(_, _):Term, At) =>
    scan_term(Term, At).
scan_term(Rule, At) =>
    At = at(Place, _, scan(Source, _, _)),
    rule_parts(Rule, Head, Body),
    general(Source, Head, Caller),
    (   defined(Source, Caller, local(_))
    ->  true
    ;   note(Source, defined(Caller, local(Place)))
    ),
    scan_body(Body, Caller, At).

scan_body(Body, Caller, at(Place, Condition, scan(Source, _, Options))) :-
    own_module(Source, Module),
    option(register_called(Which), Options),
    forall(( body_call(source_meta(Source), Module:Body, Call),
             general(Source, Call, Called),
             is_registered(Which, Called)
           ),
           note(Source, called(Called, Caller, Condition, Place))).

is_registered(all, _).
is_registered(non_iso, Goal) :-
    \+ ( is_built_in(Goal), predicate_property(system:Goal, iso) ).
is_registered(non_built_in, Goal) :-
    strip_module(Goal, _, Plain),
    \+ is_built_in(Plain).

scan_directive(Directive, _), member(Test, [if(_), elif(_), else, endif]), subsumes_term(Test, Directive) =>
    true.
scan_directive(module(Module, Exports), At) =>
    At = at(_, _, scan(Source, _, _)),
    note(Source, in_module(Module)),
    scan_directive(export(Exports), At).
scan_directive(export(Items), at(_, _, scan(Source, _, _))) =>
    forall(declared_item(Items, Item), note_item(Source, Item, Head, exported(Head))).
scan_directive(op(Priority, Type, Names), at(_, _, scan(Source, _, _))) =>
    note(Source, operator(op(Priority, Type, Names))).
scan_directive(set_prolog_flag(Flag, Value), at(Place, _, scan(Source, _, _))) =>
    note(Source, prolog_flag(Flag, Value, Place)).
scan_directive(meta_predicate(Heads), at(_, _, scan(Source, _, _))) =>
    forall(declared_item(Heads, Modes), note_meta(Source, Modes)).
scan_directive(include(Spec), at(_, _, scan(Source, Files, Options))) =>
    used_file(Source, Files, Options, Spec, Path),
    option(process_include(true), Options),
    \+ memberchk(Path, Files),
    setup_call_cleanup(prolog_open_source(Path, In),
                       ( prolog_source:reading(In, _, Syntax),
                         findall(Operator, operator(Source, Operator), Operators),
                         add_operators(Operators, Syntax),
                         scan_stream(In, scan(Source, [Path|Files], Options), [])
                       ),
                       prolog_close_source(In)).
scan_directive(Directive, at(Place, Condition, scan(Source, _, _))),
    Directive =.. [Kind, Items],
    memberchk(Kind, [dynamic, thread_local, multifile, public]) =>
    How =.. [Kind, Place],
    forall(declared_item(Items, Item),
           (   note_item(Source, Item, Head, defined(Head, How)),
               (   Kind == (public)
               ->  note_item(Source, Item, Head, called(Head, '<public>'(Place), Condition, Place))
               ;   true
               )
           )).
scan_directive(Directive, at(_, _, scan(Source, Files, Options))),
    Directive =.. [Loader, Specs|Rest],
    memberchk(Loader, [use_module, reexport, autoload, ensure_loaded, consult, load_files]) =>
    (   Rest = [Choice],
        Loader \== load_files
    ->  true
    ;   Choice = all
    ),
    forall(( declared_item(Specs, Spec), used_file(Source, Files, Options, Spec, Path) ),
           ignore(scan_import(Loader, Choice, Path, Source))).
scan_directive(Goal, At) =>
    At = at(Place, _, _),
    scan_body(Goal, '<directive>'(Place), At).

used_file(Source, [File|_], Options, Spec, Path) :-
    (   source_path(Spec, File, Path)
    ->  note(Source, uses_file(Spec, Path))
    ;   note(Source, uses_file(Spec, '<not_found>')),
        \+ option(silent(true), Options),
        print_message(warning, error(existence_error(file, Spec), _)),
        fail
    ).

scan_import(Loader, Choice, Path, Source) :-
    source_interface(Path, interface(_, Exports, _, Meta)),
    imported_items(Choice, Exports, Items),
    forall(member(Item, Items),
           (   note_item(Source, Item, Head, defined(Head, imported(Path))),
               forall(Loader == reexport, note_item(Source, Item, Head, exported(Head)))
           )),
    forall(member(Modes, Meta), note_meta(Source, Modes)).

note_item(Source, Item, Head, Fact) :-
    (   Item = op(_, _, _)
    ->  note(Source, operator(Item))
    ;   ground(Item),
        catch(pi_head(Item, Goal), error(_, _), fail),
        general(Source, Goal, Head)
    ->  note(Source, Fact)
    ;   true
    ).

note_meta(Source, Qualified) :-
    strip_module(Qualified, _, Modes),
    most_general_goal(Modes, Head),
    note(Source, meta(Head, Modes)).

%!  source_meta(+Source, +Goal, -Called:list) is semidet.
%!  library_meta(+Goal, -Called:list) is semidet.
%
%   Called is the code among the arguments of Goal: by the declarations that Source sees, or by
%   those of the system and its libraries.

source_meta(Source, Qualified, Called) :-
    strip_module(Qualified, _, Goal),
    (   meta(Source, Goal, Modes)
    ->  meta_calls(Modes, Goal, Called)
    ;   \+ defined(Source, Goal, local(_)),
        library_meta(Goal, Called)
    ).

library_meta(Goal, Called) :-
    (   prolog:meta_goal(Goal, Called)
    ->  true
    ;   predicate_property(prolog_xref_libraries:Goal, meta_predicate(Modes)),
        meta_calls(Modes, Goal, Called),
        Called \== []
    ).

:- set_module(prolog_xref_libraries:base(system)).

%!  is_built_in(+Goal) is semidet.
%
%   Goal belongs to the system, and to no library.

is_built_in(Goal) :-
    Goal \= _:_,
    predicate_property(prolog_xref_libraries:Goal, built_in).
