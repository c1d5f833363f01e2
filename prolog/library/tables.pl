:- module(tables,
          [ abolish_all_tables/0,
            abolish_module_tables/1,
            abolish_table_call/1,
            abolish_table_call/2,
            abolish_table_pred/1,
            abolish_table_subgoals/2,
            get_call/3,
            get_calls/3,
            get_residual/2,
            get_returns/2,
            get_returns_and_dls/3,
            get_returns_and_tvs/3,
            get_returns_for_call/2,
            set_pil_off/0,
            set_pil_on/0,
            tfindall/3,
            op(900, fy, tnot)
          ]).

/** <module> Tables, inspected in the manner of XSB

A return is a term `ret(...)` of the variables of a tabled call.
*/

:- meta_predicate
    abolish_table_call(:),
    abolish_table_call(:, +),
    abolish_table_pred(:),
    abolish_table_subgoals(:, +),
    get_call(:, -, -),
    get_calls(:, -, -),
    get_residual(:, -),
    get_returns_for_call(:, ?),
    tfindall(?, 0, -).

%!  abolish_table_call(:Goal) is det.
%!  abolish_table_call(:Goal, +Options) is det.
%!  abolish_table_subgoals(:Goal, +Options) is det.
%!  abolish_table_pred(:HeadOrIndicator) is det.
%
%   Removes the tables of the calls that unify with Goal. No option is
%   defined.

abolish_table_call(Goal) :-
    abolish_table_subgoals(Goal).

abolish_table_call(Goal, Options) :-
    abolish_table_subgoals(Goal, Options).

abolish_table_subgoals(Goal, Options) :-
    must_be(list, Options),
    abolish_table_subgoals(Goal).

abolish_table_pred(Module:Predicate) :-
    (   Predicate = Name/Arity
    ->  true
    ;   functor(Predicate, Name, Arity)
    ),
    functor(Head, Name, Arity),
    abolish_table_subgoals(Module:Head).

%!  get_call(:Goal, -Table, -Return) is semidet.
%!  get_calls(:Goal, -Table, -Return) is nondet.
%
%   Table is that of a variant of Goal; or of each call that unifies.

get_call(Module:Goal, Table, Return) :-
    current_table(Module:Goal, Table),
    return(Table, Goal, Return).

get_calls(Module:Goal, Table, Return) :-
    current_table(Module:Call, Table),
    return(Table, Call, Return),
    Call = Goal.

return(Table, Goal, Return) :-
    strip_module(Goal, _, Plain),
    '$tbl_table_status'(Table, _, _:Plain, Return).

%!  get_returns(+Table, -Return) is nondet.
%!  get_returns_and_tvs(+Table, -Return, -Truth) is nondet.
%!  get_returns_and_dls(+Table, -Return, -DelayLists) is nondet.
%
%   The answers of Table. Truth is `t` or `u`. DelayLists has a list of
%   literals for each way in which the answer is undefined.

get_returns(Table, Return) :-
    get_returns_and_dls(Table, Return, _).

get_returns_and_tvs(Table, Return, Truth) :-
    get_returns_and_dls(Table, Return, Lists),
    (   Lists == []
    ->  Truth = t
    ;   Truth = u
    ).

get_returns_and_dls(Table, Return, Lists) :-
    '$tbl_table_status'(Table, _, Module:_, _),
    '$tbl_answer'(Table, Module, Return, Conditions),
    maplist(comma_list, Conditions, Lists).

%!  get_residual(:Goal, -Delays:list) is nondet.
%
%   Goal is an answer in a table, undefined because of Delays if any.

get_residual(Module:Goal, Delays) :-
    get_calls(Module:Goal, Table, Return),
    '$tbl_answer'(Table, Module, Return, Conditions),
    maplist(comma_list, Conditions, Lists),
    (   Lists == []
    ->  Delays = []
    ;   member(Delays, Lists)
    ).

%!  get_returns_for_call(:Goal, ?Answer) is nondet.
%
%   Answer is an answer in the table of a variant of Goal.

get_returns_for_call(Module:Goal, Answer) :-
    current_table(Module:Goal, _),
    copy_term(Goal, Copy),
    Module:Copy,
    Answer = Copy.

%!  set_pil_on is det.
%!  set_pil_off is det.
%
%   These control XSB's instruction trace, and mean nothing elsewhere.

set_pil_on.
set_pil_off.

%!  tfindall(?Template, :Goal, -Answers) is det.
%
%   As findall/3, for a goal that may call tabled predicates.

tfindall(Template, Goal, Answers) :-
    findall(Template, Goal, Answers).
