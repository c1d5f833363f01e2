% Search. Included by library(clpfd).

%!  indomain(?Var) is nondet.
%
%   Var is each value of its finite domain, in ascending order.

indomain(Var) :-
    label([Var]).

%!  label(+Vars:list) is nondet.
%
%   labeling/2 without options.

label(Vars) :-
    must_be_finite(Vars),
    search(Vars, leftmost, up, step, none).

%!  labeling(+Options:list, +Vars:list) is nondet.
%
%   Gives Vars each combination of values that the constraints allow.
%
%   @error instantiation_error if a domain is infinite, or if the values of
%   Vars leave open an expression to minimise or maximise.

labeling(Options, Vars) :-
    must_be(list, Options),
    must_be_finite(Vars),
    Strategy = strategy(Selection, Order, Branching),
    read_options(Options, Options, Strategy, Objectives),
    ignore(Selection = leftmost),
    ignore(Order = up),
    ignore(Branching = step),
    maplist(cost, Objectives, Costs),
    cheapest_first(Costs, Vars, Strategy).

read_options([], _, _, []).
read_options([Option|Options], All, Strategy, Objectives) :-
    (   var(Option)
    ->  instantiation_error(Option)
    ;   objective(Option, Objective)
    ->  Objectives = [Objective|More]
    ;   option_place(Option, Place)
    ->  arg(Place, Strategy, Chosen),
        choose_once(Option, Chosen, All),
        seed_search(Option),
        Objectives = More
    ;   domain_error(labeling_option, Option)
    ),
    read_options(Options, All, Strategy, More).

objective(min(Expression), Expression).
objective(max(Expression), -Expression).

option_place(leftmost, 1).
option_place(ff, 1).
option_place(ffc, 1).
option_place(min, 1).
option_place(max, 1).
option_place(random_variable(_), 1).
option_place(up, 2).
option_place(down, 2).
option_place(random_value(_), 2).
option_place(step, 3).
option_place(enum, 3).
option_place(bisect, 3).

choose_once(Option, Chosen, Options) :-
    (   var(Chosen)
    ->  Chosen = Option
    ;   Chosen == Option
    ->  domain_error(nonrepeating_labeling_options, Options)
    ;   domain_error(consistent_labeling_options, Options)
    ).

seed_search(Option) :-
    (   compound(Option)
    ->  arg(1, Option, Seed),
        must_be(integer, Seed),
        set_random(seed(Seed))
    ;   true
    ).

cost(Expression, Cost) :-
    #(Cost) #= Expression.

cheapest_first([], Vars, strategy(Selection, Order, Branching)) :-
    search(Vars, Selection, Order, Branching, none).
cheapest_first([Cost|Costs], Vars, Strategy) :-
    least_cost(Cost, Vars, Strategy, Least),
    (   Cost = Least,
        cheapest_first(Costs, Vars, Strategy)
    ;   Cost #> Least,
        cheapest_first([Cost|Costs], Vars, Strategy)
    ).

% Branch and bound: each solution lowers the limit for the rest of the search.
least_cost(Cost, Vars, strategy(Selection, Order, Branching), Least) :-
    Limit = limit(Cost, sup),
    (   search(Vars, Selection, Order, Branching, Limit),
        must_be(integer, Cost),
        Below is Cost - 1,
        nb_setarg(2, Limit, Below),
        fail
    ;   arg(2, Limit, Below),
        integer(Below),
        Least is Below + 1
    ).

within_limit(none).
within_limit(limit(Cost, Most)) :-
    (   Most == sup
    ->  true
    ;   at_most(Cost, Most)
    ).

search(Vars0, Selection, Order, Branching, Limit) :-
    (   select_variable(Selection, Vars0, Var, Vars)
    ->  branch(Branching, Order, Var, Limit),
        search(Vars, Selection, Order, Branching, Limit)
    ;   true
    ).

select_variable(Selection, Vars0, Var, Vars) :-
    (   atom(Selection)
    ->  next_variable(Selection, Vars0, Var, Vars)
    ;   term_variables(Vars0, Vars),
        random_member(Var, Vars)
    ).

branch(step, Order, Var, Limit) :-
    first_value(Order, Var, Value),
    (   take_value(Var, Value)
    ;   drop_value(Var, Value),
        within_limit(Limit)
    ).
branch(enum, Order, Var, Limit) :-
    fd_dom(Var, Domain),
    Untried in Domain,
    search([Untried], leftmost, Order, step, none),
    take_value(Var, Untried),
    within_limit(Limit).
branch(bisect, Order, Var, Limit) :-
    fd_inf(Var, Min),
    fd_sup(Var, Max),
    Middle is min((Min + Max) // 2, Max - 1),
    first_value(Order, Var, Value),
    (   Value =< Middle
    ->  ( Var #=< Middle ; Var #> Middle )
    ;   ( Var #> Middle ; Var #=< Middle )
    ),
    within_limit(Limit).

first_value(up, Var, Value) :-
    fd_inf(Var, Value).
first_value(down, Var, Value) :-
    fd_sup(Var, Value).
first_value(random_value(_), Var, Value) :-
    fd_size(Var, Size),
    fd_set(Var, Set),
    Index is random(Size),
    nth_value(Set, Index, Value).

nth_value(Set, Index, Value) :-
    fdset_parts(Set, Min, Max, Rest),
    (   Min + Index =< Max
    ->  Value is Min + Index
    ;   Later is Index - (Max - Min + 1),
        nth_value(Rest, Later, Value)
    ).
