:- module(sandbox, [safe_call/1, safe_goal/1]).

/** <module> Checking that a goal cannot touch the world

A goal is safe if all that it can reach is known to be. The check follows the clauses of the
program, and refuses what it cannot see, such as a variable that is called. It does not bound time
or memory.

A program adds to what is known with these hooks, whose heads have the module of the definition:

  - safe_primitive(Module:Head): it is safe as it is.
  - safe_meta_predicate(Module:Name/Arity): it is safe if its goal arguments are.
  - safe_meta(Module:Head, -Goals): it is safe if Goals are.
  - safe_meta(Module:Head, +Context, -Goals): the same, given the module of the caller.
  - safe_global_variable(Name), safe_prolog_flag(Name, Value): these may be set.
  - safe_directive(Module:Goal): a file that is loaded with sandboxed(true) may run it.
*/

% Programs rely on the expansion that this library brings with it in SWI-Prolog.
:- use_module(library(apply_macros), []).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(sandbox/known), [calls/3, harmless_directive/1, own_head/2, pure/2]).

:- meta_predicate safe_call(0), safe_goal(:).

:- multifile
    safe_directive/1,
    safe_global_variable/1,
    safe_meta/2,
    safe_meta/3,
    safe_meta_predicate/1,
    safe_primitive/1,
    safe_prolog_flag/2.

%!  safe_call(:Goal) is nondet.
%
%   Calls Goal if safe_goal/1 admits it.

safe_call(Goal) :-
    safe_goal(Goal),
    call(Goal).

%!  safe_goal(:Goal) is det.
%
%   True when Goal is safe to call. The context of an error is sandbox(Culprit, Callers).
%
%   @error permission_error(call, sandboxed, Head) if it can reach a predicate that is not safe.
%   @error instantiation_error if it calls a goal that is not known yet.
%   @error existence_error(procedure, Head) if it calls a predicate that is not defined.

safe_goal(Goal) :-
    must_be(acyclic, Goal),
    copy_term_nat(Goal, Copy),
    empty_assoc(Seen),
    check(user, [], Copy, Seen, _).

check(Context, Callers, Qualified, Seen0, Seen) :-
    strip_module(Context:Qualified, Module, Goal),
    (   ( var(Goal) ; Goal = _:_ )
    ->  throw(error(instantiation_error, sandbox(Goal, Callers)))
    ;   control(Goal, Parts)
    ->  foldl(check(Module, Callers), Parts, Seen0, Seen)
    ;   must_be(callable, Goal),
        check_call(Module, Goal, Callers, Seen0, Seen)
    ).

control((A, B), [A, B]).
control((A ; B), [A, B]).
control((A | B), [A, B]).
control((A -> B), [A, B]).
control((A *-> B), [A, B]).
control(\+ A, [A]).

check_call(Module, Goal, Callers, Seen0, Seen) :-
    predicate_property(Module:Goal, implementation_module(Home)),
    (   \+ predicate_property(Module:Goal, defined)
    ->  throw(error(existence_error(procedure, Module:Goal), sandbox(Module:Goal, Callers)))
    ;   known_calls(Home, Goal, Module, Goals)
    ->  foldl(check(Module, [Goal|Callers]), Goals, Seen0, Seen)
    ;   is_readable(Home:Goal)
    ->  general_call(Home, Goal, Module, General),
        check_clauses(Home:General, Callers, Seen0, Seen)
    ;   refuse(Home:Goal, Callers)
    ).

refuse(Module:Goal, Callers) :-
    throw(error(permission_error(call, sandboxed, Goal), sandbox(Module:Goal, Callers))).

% A rule counts only if it holds for every instance of the goal.
known_calls(Home, Goal, Context, Goals) :-
    copy_term(Goal, Copy),
    rule_for(Home, Copy, Context, Goals),
    Copy =@= Goal,
    Copy = Goal.

rule_for(Home, Goal, _, []) :-
    safe_primitive(Home:Goal).
rule_for(Home, Goal, Context, Goals) :-
    (   safe_meta(Home:Goal, Context, Goals)
    ;   safe_meta(Home:Goal, Goals)
    ;   is_built_in_module(Home),
        calls(Home:Goal, Context, Goals)
    ).
rule_for(Home, Goal, _, Goals) :-
    functor(Goal, Name, Arity, _),
    (   is_built_in_module(Home),
        pure(Home, Name/Arity)
    ->  true
    ;   safe_meta_predicate(Home:Name/Arity)
    ),
    arguments(Home, Goal, Specifiers, Arguments),
    foldl(argument_goal, Specifiers, Arguments, Goals, []).

% A program may give its own module the name of a library.
is_built_in_module(system).
is_built_in_module(Module) :-
    module_property(Module, class(library)).

arguments(Home, Goal, Specifiers, Arguments) :-
    (   compound(Goal)
    ->  compound_name_arguments(Goal, _, Arguments)
    ;   Arguments = []
    ),
    (   predicate_property(Home:Goal, meta_predicate(Declaration))
    ->  Declaration =.. [_|Specifiers]
    ;   maplist([_, ?]>>true, Arguments, Specifiers)
    ).

argument_goal(Specifier, Argument, Goals, Rest) :-
    (   integer(Specifier)
    ->  length(Extra, Specifier),
        with_arguments(Argument, Extra, Goal),
        Goals = [Goal|Rest]
    ;   Specifier == (^)
    ->  without_carets(Argument, Goal),
        Goals = [Goal|Rest]
    ;   Specifier == (//)
    ->  grammar_goal(Argument, Goal),
        Goals = [Goal|Rest]
    ;   Specifier \== (:),
        Goals = Rest
    ).

% An unbound closure stays unbound, so that check/5 reports it.
with_arguments(Closure, Extra, Goal) :-
    (   \+ callable(Closure)
    ->  Goal = Closure
    ;   Closure = Module:Inner
    ->  Goal = Module:Extended,
        with_arguments(Inner, Extra, Extended)
    ;   Extra == []
    ->  Goal = Closure
    ;   extend_goal(Closure, Extra, Goal)
    ).

without_carets(Term, Goal) :-
    (   nonvar(Term), Term = _^Inner
    ->  without_carets(Inner, Goal)
    ;   nonvar(Term), Term = Module:Inner
    ->  Goal = Module:Plain,
        without_carets(Inner, Plain)
    ;   Goal = Term
    ).

grammar_goal(Body, Goal) :-
    strip_module(Body, _, Plain),
    (   ( var(Plain) ; Plain = _:_ )
    ->  Goal = Body
    ;   dcg_translate_rule((head --> Body), (_ :- Goal))
    ).

% What a transparent predicate calls depends on its caller.
is_readable(Head) :-
    \+ predicate_property(Head, built_in),
    \+ predicate_property(Head, foreign),
    (   predicate_property(Head, transparent)
    ->  predicate_property(Head, meta_predicate(_))
    ;   true
    ).

% Only the arguments that are declared to be goals are followed into the clauses.
general_call(Home, Goal, Context, General) :-
    arguments(Home, Goal, Specifiers, Arguments),
    maplist(general_argument(Context), Specifiers, Arguments, Kept),
    functor(Goal, Name, _, _),
    General =.. [Name|Kept].

general_argument(Context, Specifier, Argument, Kept) :-
    (   ( integer(Specifier) ; memberchk(Specifier, [^, //, :]) )
    ->  strip_module(Context:Argument, Module, Plain),
        (   nonvar(Plain), Plain = _:_
        ->  true
        ;   nonvar(Plain)
        ->  Kept = Module:Plain
        ;   true
        )
    ;   true
    ).

% A goal argument that grows with each recursive call would be followed for ever.
check_clauses(Head, Callers, Seen0, Seen) :-
    copy_term(Head, Key),
    numbervars(Key, 0, _, [functor_name('$sandbox_variable')]),
    (   get_assoc(Key, Seen0, Earlier),
        Earlier =@= Head
    ->  Seen = Seen0
    ;   Head = Home:Goal,
        functor(Goal, Name, Arity),
        functor(Skeleton, Name, Arity),
        include(subsumes_term(Home:Skeleton), Callers, Recursive),
        (   length(Recursive, 10)
        ->  refuse(Head, Callers)
        ;   put_assoc(Key, Seen0, Head, Seen1),
            findall(Body, clause(Head, Body), Bodies),
            foldl(check(Home, [Head|Callers]), Bodies, Seen1, Seen)
        )
    ).

% The loader calls this for each clause and directive of a file that has sandboxed(true).
must_be_safe_term(Module, Term) :-
    (   nonvar(Term),
        ( Term = (:- Goal) ; Term = (?- Goal) )
    ->  (   nonvar(Goal),
            ( harmless_directive(Module:Goal) ; safe_directive(Module:Goal) )
        ->  true
        ;   safe_goal(Module:Goal)
        )
    ;   clause_head(Term, Head),
        own_head(Module, Head)
    ->  true
    ;   permission_error(define, sandboxed, Term)
    ).

clause_head(Term, Head) :-
    (   nonvar(Term),
        ( Term = (Left :- _) ; Term = (Left => _) )
    ->  (   nonvar(Left), Left = (Guarded, _)
        ->  Head = Guarded
        ;   Head = Left
        )
    ;   Head = Term
    ).

:- multifile prolog:message//1.

prolog:message(error(Formal, Context)) -->
    { nonvar(Context), Context = sandbox(_, Callers) },
    refusal(Formal),
    callers(Callers).

refusal(permission_error(_, _, Goal)) -->
    [ 'No permission to call sandboxed `~p\''-[Goal] ].
refusal(instantiation_error) -->
    [ 'The sandbox cannot tell which goal is called'-[] ].
refusal(existence_error(_, Goal)) -->
    [ 'The sandbox finds no definition of `~p\''-[Goal] ].

callers([]) -->
    [].
callers([Caller|Callers]) -->
    [ nl, '    called from ~p'-[Caller] ],
    callers(Callers).
