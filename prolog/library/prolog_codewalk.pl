:- module(prolog_codewalk,
          [ prolog_walk_code/1,
            prolog_program_clause/2
          ]).

/** <module> Visiting every call in the loaded program
*/

:- use_module(prolog_source/calls).

:- meta_predicate prolog_walk_code(:).

%!  prolog_walk_code(:Options) is det.
%
%   Looks at each goal in the clauses that prolog_program_clause/2 gives, or in clauses(References).
%   It calls on_edge(Goal) for all of them, and on_trace(Goal) for those that unify with
%   trace_reference(Pattern) and pass trace_condition(Goal), or are undefined under
%   undefined(trace). Both get the callee, the caller and clause(Reference). With undefined(error),
%   an undefined goal is printed as an error. With autoload(false), no library is loaded.

prolog_walk_code(Context:Options) :-
    option(autoload(Loads), Options, true),
    forall(( walked_clause(Options, Reference),
             rule(Module:Head, Rule, Reference),
             rule_parts(Rule, _, Body),
             clause_property(Reference, module(Home)),
             body_call(loaded_meta(Loads), Home:Body, Callee),
             \+ is_control(Callee)
           ),
           visit(Callee, Module:Head, clause(Reference), Context, Options)).

walked_clause(Options, Reference) :-
    (   option(clauses(References), Options)
    ->  member(Reference, References)
    ;   prolog_program_clause(Reference, Options)
    ).

is_control(_:Goal) :-
    ( Goal == true ; Goal == ! ; is_control_goal(Goal) ).

loaded_meta(Loads, Module:Goal, Called) :-
    (   Loads == true
    ->  true
    ;   current_predicate(_, Module:Goal)
    ;   current_predicate(_, system:Goal)
    ),
    predicate_property(Module:Goal, meta_predicate(Modes)),
    meta_calls(Modes, Goal, Called).

visit(Callee, Caller, Place, Context, Options) :-
    forall(option(on_edge(OnEdge), Options), ignore(call(Context:OnEdge, Callee, Caller, Place))),
    option(undefined(OnUndefined), Options, ignore),
    (   OnUndefined \== ignore,
        \+ predicate_property(Callee, visible)
    ->  (   OnUndefined == trace
        ->  report(Callee, Caller, Place, Context, Options)
        ;   pi_head(Indicator, Callee),
            print_message(error, error(existence_error(procedure, Indicator), _))
        )
    ;   option(trace_reference(Pattern), Options),
        is_reference(Pattern, Context, Callee),
        forall(option(trace_condition(Test), Options), call(Context:Test, Callee, Options))
    ->  report(Callee, Caller, Place, Context, Options)
    ;   true
    ).

is_reference(Pattern, _, _), var(Pattern) =>
    true.
is_reference(Module:Goal, _, Callee) =>
    \+ \+ ( Callee = Caller:Goal,
            ( Module = Caller ; predicate_property(Callee, imported_from(Module)) )
          ).
is_reference(Goal, Context, Callee) =>
    is_reference(Context:Goal, Context, Callee).

report(Callee, Caller, Place, Context, Options) :-
    (   option(on_trace(OnTrace), Options)
    ->  ignore(call(Context:OnTrace, Callee, Caller, Place))
    ;   Place = clause(Reference),
        clause_name(Reference, Name),
        print_message(informational, format('~w calls ~p', [Name, Callee]))
    ).

%!  prolog_program_clause(-Reference, +Options) is nondet.
%
%   Reference is a clause of module(Module), or of a module whose class is in module_class(Classes):
%   `[user, library]` unless given.

prolog_program_clause(Reference, Options) :-
    (   option(module(Module), Options)
    ->  true
    ;   option(module_class(Classes), Options, [user, library]),
        findall(Name,
                ( current_module(Name), module_property(Name, class(Class)), memberchk(Class, Classes) ),
                Modules),
        member(Module, Modules)
    ),
    findall(Head,
            ( current_predicate(_, Module:Head), \+ predicate_property(Module:Head, imported_from(_)) ),
            Heads),
    member(Head, Heads),
    \+ predicate_property(Module:Head, foreign),
    nth_clause(Module:Head, _, Reference).
