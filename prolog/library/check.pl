:- module(check,
          [ check/0,
            list_undefined/0,
            list_undefined/1,
            list_trivial_fails/0,
            list_trivial_fails/1,
            list_format_errors/0,
            list_format_errors/1,
            list_cross_module_calls/0,
            list_cross_module_calls/1,
            list_strings/0,
            list_strings/1,
            list_rationals/0,
            list_rationals/1,
            list_redefined/0,
            list_void_declarations/0,
            list_autoload/0
          ]).

/** <module> Finding mistakes in the loaded program

Findings are printed as messages check(What). The option module_class(Classes) chooses the modules
to look at: `[user]` unless given.
*/

:- use_module(library(prolog_codewalk)).

:- multifile checker/2, trivial_fail_goal/1, string_predicate/1, valid_string_goal/1.
:- dynamic checker/2.
:- thread_local found/2.
:- meta_predicate report_calls(+, +, 2, +).

%!  check is det.
%
%   Runs each Goal of check:checker(Goal, Description). A program may add or retract such clauses.

check :-
    forall(checker(Goal, Description),
           ( print_message(informational, check(pass(Description))),
             ignore(Goal)
           )).

checker(list_undefined, 'undefined predicates').
checker(list_trivial_fails, 'trivial failures').
checker(list_format_errors, 'format/2,3 and debug/3 templates').
checker(list_redefined, 'redefined system and global predicates').
checker(list_void_declarations, 'predicates with declarations but without clauses').
checker(list_autoload, 'predicates that need autoloading').

% Prints a message for each Finding of call(Test, Callee, Finding), with the clauses that have it.
report_calls(Kind, Topic, Test, Options) :-
    retractall(found(_, _)),
    append(Options, [module_class([user]), on_edge(note(Test))], WalkOptions),
    prolog_walk_code(WalkOptions),
    findall(Finding-Place, retract(found(Finding, Place)), Found),
    sort(Found, Sorted),
    group_pairs_by_key(Sorted, Groups),
    (   Groups == []
    ->  true
    ;   Message =.. [Topic, context, Groups],
        print_message(Kind, check(Message))
    ).

note(Test, Callee, _, Place) :-
    forall(call(Test, Callee, Finding),
           ( copy_term_nat(Finding, Copy),
             numbervars(Copy, 0, _, [singletons(true)]),
             assertz(found(Copy, Place))
           )).

%!  list_undefined is det.
%!  list_undefined(+Options) is det.
%
%   Warns of calls to predicates that nothing defines.

list_undefined :-
    list_undefined([]).

list_undefined(Options) :-
    report_calls(warning, undefined_procedures, undefined_call, Options).

undefined_call(Callee, Indicator) :-
    \+ predicate_property(Callee, visible),
    pi_head(Indicator, Callee).

%!  list_trivial_fails is det.
%!  list_trivial_fails(+Options) is det.
%
%   Warns of calls that match no clause of a static predicate, unless check:trivial_fail_goal/1 holds.

list_trivial_fails :-
    list_trivial_fails([]).

list_trivial_fails(Options) :-
    report_calls(warning, trivial_failures, trivial_failure, Options).

trivial_failure(Callee, Callee) :-
    predicate_property(Callee, number_of_clauses(Count)),
    Count > 0,
    \+ ( member(Property, [dynamic, multifile, foreign, built_in, transparent, tabled]),
         predicate_property(Callee, Property)
       ),
    \+ clause(Callee, _),
    \+ trivial_fail_goal(Callee).

%!  list_format_errors is det.
%!  list_format_errors(+Options) is det.
%
%   Warns of templates that are malformed, or get too many or too few arguments.

list_format_errors :-
    list_format_errors([]).

list_format_errors(Options) :-
    report_calls(warning, format_errors, format_error, Options).

format_error(_:Goal, Problem) :-
    template(Goal, Text, Given),
    is_of_type(text, Text),
    text_to_string(Text, Template),
    (   catch(format_types(Template, Types), error(_, _), fail)
    ->  (   is_list(Given)
        ->  length(Given, Count)
        ;   \+ Given = [_|_],
            Count = 1
        ),
        length(Types, Needed),
        Needed =\= Count,
        Problem = arguments(Template, Needed, Count)
    ;   Problem = malformed(Template)
    ).

template(format(Template), Template, []).
template(format(Template, Arguments), Template, Arguments).
template(format(_, Template, Arguments), Template, Arguments).
template(ansi_format(_, Template, Arguments), Template, Arguments).
template(debug(_, Template, Arguments), Template, Arguments).

%!  list_cross_module_calls is det.
%!  list_cross_module_calls(+Options) is det.
%
%   Lists calls Module:Goal to predicates that are not exported, public or multifile.

list_cross_module_calls :-
    list_cross_module_calls([]).

list_cross_module_calls(Options) :-
    append(Options, [module_class([user]), on_edge(private_call)], WalkOptions),
    prolog_walk_code(WalkOptions).

private_call(Module:Goal, _, clause(Reference)) :-
    \+ clause_property(Reference, module(Module)),
    Module \== user,
    current_predicate(_, Module:Goal),
    \+ ( member(Property, [exported, public, multifile, built_in, imported_from(_)]),
         predicate_property(Module:Goal, Property)
       ),
    pi_head(Indicator, Module:Goal),
    print_message(warning, check(cross_module_calls(context, [Indicator-[clause(Reference)]]))).

%!  list_strings is det.
%!  list_strings(+Options) is det.
%!  list_rationals is det.
%!  list_rationals(+Options) is det.
%
%   List the strings, or the fractions, in clauses. Templates of format/2 are left out, as are goals
%   for which check:valid_string_goal/1 holds and predicates named by check:string_predicate/1.
%   Fractions in arithmetic are listed only with arithmetic(true).

list_strings :-
    list_strings([]).

list_strings(Options) :-
    report_constants(string, Options).

list_rationals :-
    list_rationals([]).

list_rationals(Options) :-
    report_constants(rational, Options).

report_constants(Type, Options) :-
    append(Options, [module_class([user])], WalkOptions),
    forall(( prolog_program_clause(Reference, WalkOptions),
             clause(Module:Head, Body, Reference),
             pi_head(Indicator, Module:Head),
             \+ ( Type == string, string_predicate(Indicator) ),
             setof(Constant, constant(Type, Options, Module, (Head, Body), Constant), Constants)
           ),
           print_message(warning, check(constants(context, [Constants-[clause(Reference)]])))).

constant(Type, Options, Module, Term, Constant) :-
    (   compound(Term)
    ->  \+ is_expected(Type, Options, Module:Term),
        arg(_, Term, Argument),
        constant(Type, Options, Module, Argument, Constant)
    ;   \+ integer(Term),
        call(Type, Term),
        Constant = Term
    ).

is_expected(string, _, Module:Goal) :-
    ( template(Goal, _, _) ; valid_string_goal(Module:Goal) ).
is_expected(rational, Options, _:Goal) :-
    \+ option(arithmetic(true), Options),
    compound_name_arity(Goal, Name, 2),
    memberchk(Name, [is, <, >, =<, >=, =:=, =\=]).

%!  list_redefined is det.
%
%   Lists predicates that a module defines although `user` or the system has them too.

list_redefined :-
    forall(( own_predicate(Module:Head),
             member(Global, [user, system]),
             Global \== Module,
             own_predicate(Global:Head),
             \+ predicate_property(Module:Head, multifile),
             pi_head(Indicator, Module:Head)
           ),
           print_message(informational, check(redefined(Indicator, Global)))).

own_predicate(Module:Head) :-
    (   var(Module)
    ->  current_module(Module),
        module_property(Module, class(user))
    ;   true
    ),
    current_predicate(_, Module:Head),
    predicate_property(Module:Head, implementation_module(Module)).

%!  list_void_declarations is det.
%
%   Warns of predicates that are declared, as `public` or a meta-predicate is, and have no clauses.

list_void_declarations :-
    forall(( current_module(Module),
             module_property(Module, class(user)),
             '$void_declaration'(Module, Head, Property),
             pi_head(Indicator, Module:Head)
           ),
           print_message(warning, check(void_declaration(Indicator, Property)))).

%!  list_autoload is det.
%
%   Lists the predicates that would be loaded from a library when they are first called.

list_autoload :-
    report_calls(informational, autoloaded, autoloaded_call, [autoload(false)]).

autoloaded_call(Callee, Indicator) :-
    \+ current_predicate(_, Callee),
    predicate_property(Callee, autoload(_)),
    pi_head(Indicator, Callee).

:- multifile prolog:message//1.

prolog:message(check(What)) -->
    message(What).

message(pass(Description)) -->
    !,
    [ 'Checking ~w ...'-[Description] ].
message(redefined(Indicator, Global)) -->
    !,
    [ '~q is also defined in ~w'-[Indicator, Global] ].
message(void_declaration(Indicator, Property)) -->
    !,
    [ '~q is declared as ~q, but has no clauses'-[Indicator, Property] ].
message(Findings) -->
    { Findings =.. [Topic, context, Groups],
      heading(Topic, Heading)
    },
    [ '~w'-[Heading] ],
    foldl(finding, Groups).

heading(undefined_procedures, 'These predicates are not defined. If they are asserted later, declare them dynamic.').
heading(trivial_failures, 'These goals match no clause.').
heading(format_errors, 'These templates do not fit their calls.').
heading(cross_module_calls, 'This predicate is private to its module.').
heading(constants, 'A clause has these constants.').
heading(autoloaded, 'These predicates are autoloaded.').

finding(Finding-Places) -->
    [ nl ],
    subject(Finding),
    [ ', which is referenced by' ],
    foldl(place, Places).

subject(arguments(Template, Needed, Count)) -->
    !,
    [ '~q needs ~d arguments and gets ~d'-[Template, Needed, Count] ].
subject(malformed(Template)) -->
    !,
    [ '~q is malformed'-[Template] ].
subject(Term) -->
    [ '~p'-[Term] ].

place(clause(Reference)) -->
    { clause_name(Reference, Name) },
    [ nl, '    ' ],
    (   { clause_property(Reference, file(File)),
          clause_property(Reference, line_count(Line))
        }
    ->  [ url(File:Line), ': ' ]
    ;   []
    ),
    [ '~w'-[Name] ].
