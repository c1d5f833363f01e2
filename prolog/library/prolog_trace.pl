:- module(prolog_trace,
          [ trace/1,
            trace/2,
            tracing/2,
            list_tracing/0,
            notraceall/0
          ]).

/** <module> Printing the calls of chosen predicates, without the debugger
*/

:- meta_predicate trace(:), trace(:, +), tracing(:, -).

% watched(Module:Head, Port, Condition)
:- dynamic watched/3.

%!  trace(:Predicates) is det.
%!  trace(:Predicates, +Ports) is det.
%
%   Prints a line whenever one of Predicates passes a port. Predicates is a name, an indicator or a
%   head. Ports is `call`, `exit`, `redo`, `fail` or `all`, with `+` or `-` before it, or a list of
%   these. Port(Condition) prints only if Condition holds of the variables of the head.

trace(Predicates) :-
    trace(Predicates, +all).

trace(Context:Spec, Ports) :-
    findall((Module:Head)-Ports, traced_head(Context, Spec, Module:Head), Found),
    (   Found == []
    ->  existence_error(procedure, Spec)
    ;   forall(member(Goal-Changes, Found), ( change(Changes, Goal), wrap(Goal) ))
    ).

traced_head(Context, Spec, Module:Head) :-
    (   atom(Spec)
    ->  current_predicate(Spec, Context:Head)
    ;   is_predicate_indicator(Spec)
    ->  pi_head(Spec, Head)
    ;   Head = Spec
    ),
    predicate_property(Context:Head, defined),
    predicate_property(Context:Head, implementation_module(Module)).

change(Changes, Goal), is_list(Changes) =>
    forall(member(Change, Changes), change(Change, Goal)).
change(-Name, Goal) =>
    most_general_goal(Goal, General),
    forall(port(Name, Port), retractall(watched(General, Port, _))).
change(+Spec, Goal) =>
    Spec =.. [Name|Conditions],
    foldl(mkconj, Conditions, true, Condition),
    change(-Name, Goal),
    forall(port(Name, Port), assertz(watched(Goal, Port, Condition))).
change(Spec, Goal) =>
    change(+Spec, Goal).

port(Name, Port) :-
    must_be(oneof([all, call, exit, redo, fail]), Name),
    member(Port, [call, redo, exit, fail]),
    memberchk(Name, [all, Port]).

wrap(Goal) :-
    most_general_goal(Goal, General),
    (   \+ watched(General, _, _)
    ->  ignore(unwrap_predicate(General, trace))
    ;   wrap_predicate(General, trace, Inner, prolog_trace:traced(General, Inner))
    ).

traced(Goal, Inner) :-
    (   nb_current('$trace_depth', Outer)
    ->  true
    ;   Outer = 0
    ),
    Depth is Outer+1,
    show(call, Depth, Goal),
    (   b_setval('$trace_depth', Depth),
        call_cleanup(Inner, IsLast = true),
        b_setval('$trace_depth', Outer),
        show(exit, Depth, Goal),
        (   IsLast == true
        ->  !
        ;   ( true ; show(redo, Depth, Goal), fail )
        )
    ;   show(fail, Depth, Goal),
        fail
    ).

show(Port, Depth, Module:Goal) :-
    (   \+ \+ ( watched(Module:Goal, Port, Condition), Module:Condition )
    ->  restyle_identifier('OneTwo', Port, Label),
        ( Module == user -> Shown = Goal ; Shown = Module:Goal ),
        current_prolog_flag(debugger_write_options, Options),
        format(user_error, '~N T [~d] ~w: ~W~n', [Depth, Label, Shown, Options])
    ;   true
    ).

%!  tracing(:Head, -Ports:list) is nondet.
%
%   Head is traced at Ports, which is `[all]` for all four.

tracing(Goal, Ports) :-
    distinct(Goal, ( watched(Traced, _, _), most_general_goal(Traced, Goal) )),
    findall(Port, ( port(all, Port), \+ \+ watched(Goal, Port, _) ), Found),
    ( length(Found, 4) -> Ports = [all] ; Ports = Found ).

%!  list_tracing is det.
%!  notraceall is det.
%
%   Print, and remove, all trace points.

list_tracing :-
    forall(( tracing(Module:Head, Ports), pi_head(Indicator, Module:Head) ),
           print_message(informational, format('~q: ~w', [Indicator, Ports]))).

notraceall :-
    forall(tracing(Module:Head, _), trace(Module:Head, -all)).
