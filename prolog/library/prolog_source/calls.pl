:- module(prolog_source_calls,
          [ body_call/3,
            meta_calls/3,
            rule_parts/3
          ]).

/** <module> The goals that a body calls, directly and through meta-predicates
*/

:- meta_predicate body_call(2, +, -).

:- multifile prolog:called_by/2, prolog:called_by/4.

%!  body_call(:Arguments, +Body, -Call) is nondet.
%
%   Body and Call are Module:Goal. call(Arguments, Module:Goal, Called) gives what a goal calls in
%   turn, in the form of meta_calls/3.

body_call(Arguments, Context:Body, Call) :-
    atom(Context),
    callable(Body),
    (   Body = _:_
    ->  body_call(Arguments, Body, Call)
    ;   Call = Context:Body
    ;   once(( prolog:called_by(Body, _, Context, Called)
             ; prolog:called_by(Body, Called)
             ; lambda_body(Body, Called)
             ; call(Arguments, Context:Body, Called)
             )),
        member(Argument, Called),
        argument_goal(Argument, Goal),
        body_call(Arguments, Context:Goal, Call)
    ).

lambda_body(Goal, [Body+Count]) :-
    compound(Goal),
    compound_name_arguments(Goal, >>, [Written, Body|Actual]),
    (   subsumes_term(_/_, Written)
    ->  Written = _/Formal
    ;   Formal = Written
    ),
    is_list(Formal),
    length(Formal, Taken),
    length(Actual, Given),
    Count is max(0, Given-Taken).

argument_goal(Argument, _), var(Argument) =>
    fail.
argument_goal(//(Body), Goal) =>
    strip_module(Body, _, Plain),
    nonvar(Plain),
    catch(dcg_translate_rule((start --> Body), (_ :- Goal)), error(_, _), fail).
argument_goal(Closure+Count, Goal), integer(Count) =>
    strip_module(Closure, _, Plain),
    callable(Plain),
    Plain \= _:_,
    length(Extra, Count),
    extend_goal(Closure, Extra, Goal).
argument_goal(Argument, Goal) =>
    Goal = Argument.

%!  meta_calls(+Modes, +Goal, -Called:list) is det.
%
%   Called has the arguments that the head Modes of meta_predicate/1 marks as code: each is a goal,
%   Closure+Count or //(Body).

meta_calls(Modes, Goal, Called) :-
    Modes =.. [_|Specifiers],
    Goal =.. [_|Arguments],
    foldl(meta_call, Specifiers, Arguments, Called, []).

meta_call(0, Goal) --> !, [Goal].
meta_call(//, Body) --> !, [//(Body)].
meta_call(^, Quantified) --> !, { unquantified(Quantified, Goal) }, [Goal].
meta_call(Count, Closure) --> { integer(Count) }, !, [Closure+Count].
meta_call(_, _) --> [].

unquantified(_^Inner, Goal) => unquantified(Inner, Goal).
unquantified(Plain, Goal) => Goal = Plain.

%!  rule_parts(+Rule, -Head, -Body) is det.
%
%   Splits a fact or a rule. The guard of a `=>` rule joins its Body.

rule_parts(Module:Rule, Head, Body) =>
    rule_parts(Rule, Plain, Goals),
    (   subsumes_term(_:_, Plain)
    ->  Head = Plain
    ;   Head = Module:Plain
    ),
    Body = Module:Goals.
rule_parts((Left :- Right), Head, Body) => Head-Body = Left-Right.
rule_parts((Left, Guard => Right), Head, Body) => Head-Body = Left-(Guard, Right).
rule_parts((Left => Right), Head, Body) => Head-Body = Left-Right.
rule_parts(?=>(Left, Right), Head, Body) => Head-Body = Left-Right.
rule_parts(Fact, Head, Body) => Head-Body = Fact-true.
