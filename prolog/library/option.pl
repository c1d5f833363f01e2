:- module(swi_option,
          [ dict_options/2,
            merge_options/3,
            meta_options/3,
            option/2,
            option/3,
            select_option/3,
            select_option/4
          ]).

/** <module> Options, as a list of Name(Value) or Name=Value, or as a dict
*/

:- meta_predicate meta_options(1, :, -).

%!  option(?Wanted, +Options) is semidet.
%!  option(?Wanted, +Options, +Fallback) is semidet.
%
%   Unifies Wanted with the first option of its name, or its value with Fallback if there is none.

option(Wanted, Options), is_list(Options) =>
    lookup(Wanted, Options, Found),
    Wanted = Found.
option(Wanted, Options), is_dict(Options) =>
    lookup(Wanted, Options, Found),
    Wanted = Found.

option(Wanted, Options, Fallback) :-
    (   lookup(Wanted, Options, Found)
    ->  Wanted = Found
    ;   arg(1, Wanted, Fallback)
    ).

lookup(Wanted, Options, Found) :-
    functor(Wanted, Name, Arity),
    functor(Found, Name, Arity),
    (   is_dict(Options)
    ->  Arity == 1,
        get_dict(Name, Options, Value),
        arg(1, Found, Value)
    ;   memberchk(Found, Options)
    ->  true
    ;   Arity == 1,
        memberchk(Name=Value, Options),
        arg(1, Found, Value)
    ).

%!  select_option(?Wanted, +Options, -Others) is semidet.
%!  select_option(?Wanted, +Options, -Others, +Fallback) is semidet.
%
%   As option/2,3, and Others is Options without the one found.

select_option(Wanted, Options, Others) :-
    remove(Wanted, Options, Found, Rest),
    Wanted-Others = Found-Rest.

select_option(Wanted, Options, Others, Fallback) :-
    (   remove(Wanted, Options, Found, Rest)
    ->  Wanted-Others = Found-Rest
    ;   Others = Options,
        arg(1, Wanted, Fallback)
    ).

remove(Wanted, Options, Found, Rest) :-
    lookup(Wanted, Options, Found),
    (   is_dict(Options)
    ->  functor(Found, Name, _),
        del_dict(Name, Options, _, Rest)
    ;   selectchk(Found, Options, Rest)
    ->  true
    ;   functor(Found, Name, _),
        selectchk(Name=_, Options, Rest)
    ).

%!  merge_options(+Preferred, +Defaults, -Merged) is det.
%
%   Merged is a list of Preferred and of those Defaults whose names it lacks.

merge_options(Preferred, Defaults, Merged) :-
    as_terms(Preferred, Firsts),
    as_terms(Defaults, Seconds),
    (   Firsts == []
    ->  Merged = Seconds
    ;   Seconds == []
    ->  Merged = Firsts
    ;   sort(Firsts, SortedFirsts),
        sort(Seconds, SortedSeconds),
        merge_by_name(SortedFirsts, SortedSeconds, Merged)
    ).

merge_by_name([], Seconds, Seconds).
merge_by_name([First|Firsts], Seconds, Merged) :-
    (   Seconds = [Second|Later]
    ->  functor(First, FirstName, FirstArity),
        functor(Second, SecondName, SecondArity),
        compare(Order, FirstName/FirstArity, SecondName/SecondArity),
        (   Order == (>)
        ->  Merged = [Second|More],
            merge_by_name([First|Firsts], Later, More)
        ;   Merged = [First|More],
            (   Order == (=)
            ->  merge_by_name(Firsts, Later, More)
            ;   merge_by_name(Firsts, Seconds, More)
            )
        )
    ;   Merged = [First|Firsts]
    ).

as_terms(Options, Terms) :-
    (   is_dict(Options)
    ->  dict_options(Options, Terms)
    ;   must_be(list, Options),
        maplist(as_term, Options, Terms)
    ).

as_term(Option, Term) :-
    (   Option = (Name=Value)
    ->  Term =.. [Name, Value]
    ;   Term = Option
    ).

%!  meta_options(:IsGoal, :Options, -Qualified) is det.
%
%   Adds the caller's module to the values of the options whose names satisfy IsGoal.

meta_options(IsGoal, Module:Options, Qualified) :-
    (   is_dict(Options)
    ->  dict_pairs(Options, Tag, Pairs),
        maplist(qualify_pair(IsGoal, Module), Pairs, QualifiedPairs),
        dict_pairs(Qualified, Tag, QualifiedPairs)
    ;   maplist(qualify_option(IsGoal, Module), Options, Qualified)
    ).

qualify_option(IsGoal, Module, Option, Qualified) :-
    (   Option = (Name=Value)
    ->  qualify_pair(IsGoal, Module, Name-Value, _-Goal),
        Qualified = (Name=Goal)
    ;   Option =.. [Name, Value]
    ->  qualify_pair(IsGoal, Module, Name-Value, _-Goal),
        Qualified =.. [Name, Goal]
    ;   Qualified = Option
    ).

qualify_pair(IsGoal, Module, Name-Value, Name-Goal) :-
    (   call(IsGoal, Name),
        \+ subsumes_term(_:_, Value)
    ->  Goal = Module:Value
    ;   Goal = Value
    ).

%!  dict_options(?Dict, ?Options) is det.
%
%   Converts either way. Of options with one name, the first counts.

dict_options(Dict, Options) :-
    (   nonvar(Dict)
    ->  dict_pairs(Dict, _, Pairs),
        maplist(pair_term, Pairs, Options)
    ;   as_terms(Options, Terms),
        maplist(pair_term, Pairs, Terms),
        sort(1, @<, Pairs, Firsts),
        dict_pairs(Dict, _, Firsts)
    ).

pair_term(Name-Value, Term) :-
    Term =.. [Name, Value].
