:- module(record,
          [ current_record/2,
            current_record_predicate/2,
            record/1,
            op(1150, fx, record)
          ]).

/** <module> Access to the arguments of a term by name
*/

:- meta_predicate current_record(?, :), current_record_predicate(?, :).
:- multifile declared/3, error:has_type/2, system:term_expansion/2.

%!  record(+Specs)
%
%   The directive `:- record point(x:integer=0, ...)` defines default_point/1, make_point/2,3,
%   is_point/1, point_x/2, point_data/3, set_x_of_point/2,3, nb_set_x_of_point/2,
%   set_point_field/3, set_point_fields/3,4 and the type record(Module:point).

record(Specs) :-
    throw(error(context_error(nodirective, record(Specs)), _)).

%!  current_record(?Name, :Spec) is nondet.
%!  current_record_predicate(?Name, :Indicator) is nondet.
%
%   Enumerate the records that record/1 has declared, and the predicates that it defined
%   for them.

current_record(Name, Module:Spec) :-
    declared(Name, Module, Spec).

current_record_predicate(Name, Module:Predicate/Arity) :-
    declared(Name, Module, Spec),
    findall(Defined/Count,
            ( definition(Spec, Module, Clause),
              clause_head(Clause, Head),
              functor(Head, Defined, Count)
            ),
            All),
    list_to_set(All, Indicators),
    member(Predicate/Arity, Indicators).

clause_head(Clause, Head) :-
    (   Clause = (Head :- _)
    ->  true
    ;   Head = Clause
    ).

error:has_type(record(Module:Name), Value) :-
    declared(Name, Module, _),
    atom_concat(is_, Name, Test),
    call(Module:Test, Value).

records(Specs, Module) -->
    { must_be(compound, Specs) },
    (   { Specs = (First, Rest) }
    ->  records(First, Module),
        records(Rest, Module)
    ;   { functor(Specs, Name, _) },
        findall(Clause, definition(Specs, Module, Clause)),
        [ record:declared(Name, Module, Specs) ]
    ).

field(Spec, field(Name, Type, Default)) :-
    (   subsumes_term(_=_, Spec)
    ->  Spec = (Typed=Default)
    ;   Typed = Spec
    ),
    (   subsumes_term(_:_, Typed)
    ->  Typed = Name:Type
    ;   Typed-any = Name-Type
    ),
    must_be(atom, Name).

definition(Spec, Module, Clause) :-
    compound_name_arguments(Spec, Record, Specs),
    maplist(field, Specs, Fields),
    same_length(Fields, Values),
    Term =.. [Record|Values],
    (   record_clause(Record, Module, Fields, Term, Clause)
    ;   member(Kind, [get, data, set, setarg, nb_setarg, field]),
        nth1(Index, Fields, field(Name, Type, _)),
        nth1(Index, Values, Old, Others),
        nth1(Index, NewValues, New, Others),
        NewTerm =.. [Record|NewValues],
        check(Type, Module, New, Check),
        field_clause(Kind, Record, Name, Index, Term-Old, NewTerm-New, Check, Clause)
    ).

goal(Parts, Arguments, Goal) :-
    atomic_list_concat(Parts, '_', Name),
    Goal =.. [Name|Arguments].

record_clause(Record, _, Fields, Term, Clause) :-
    maplist(arg(3), Fields, Defaults),
    Term =.. [_|Defaults],
    goal([default, Record], [Term], Clause).
record_clause(Record, Module, Fields, Term, (Head :- nonvar(Any), Any = Term, Tests)) :-
    goal([is, Record], [Any], Head),
    Term =.. [_|Values],
    foldl(add_test(Module), Fields, Values, true, Tests).
record_clause(Record, _, _, _, (Head :- Make)) :-
    goal([make, Record], [Settings, Made], Head),
    goal([make, Record], [Settings, Made, []], Make).
record_clause(Record, _, _, _, (Head :- Default, Set)) :-
    goal([make, Record], [Settings, Made, Unused], Head),
    goal([default, Record], [Initial], Default),
    goal([set, Record, fields], [Settings, Initial, Made, Unused], Set).
record_clause(Record, _, _, _, (Head :- Set)) :-
    goal([set, Record, fields], [Settings, Old, New], Head),
    goal([set, Record, fields], [Settings, Old, New, []], Set).
record_clause(Record, Module, _, _, (Head :- record:Body)) :-
    Body = set_all(Settings, Module:Set, Old, New, Unused),
    goal([set, Record, fields], [Settings, Old, New, Unused], Head),
    goal([set, Record, field], [], Set).

set_all([], _, Term, Term, []).
set_all([Setting|Settings], Set, Old, New, Unused) :-
    (   call(Set, Setting, Old, Next)
    ->  set_all(Settings, Set, Next, New, Unused)
    ;   Unused = [Setting|More],
        set_all(Settings, Set, Old, New, More)
    ).

field_clause(get, Record, Name, _, Term-Old, _, _, Clause) :-
    goal([Record, Name], [Term, Old], Clause).
field_clause(data, Record, Name, _, Term-Old, _, _, Clause) :-
    goal([Record, data], [Name, Term, Old], Clause).
field_clause(set, Record, Name, _, Term-_, NewTerm-New, Check, (Head :- Check)) :-
    goal([set, Name, of, Record], [New, Term, NewTerm], Head).
field_clause(setarg, Record, Name, Index, _, _-New, Check, Clause) :-
    goal([set, Name, of, Record], [New, Any], Head),
    Clause = (Head :- Check, setarg(Index, Any, New)).
field_clause(nb_setarg, Record, Name, Index, _, _-New, Check, Clause) :-
    goal([nb_set, Name, of, Record], [New, Any], Head),
    Clause = (Head :- Check, nb_setarg(Index, Any, New)).
field_clause(field, Record, Name, _, Term-_, NewTerm-New, Check, (Head :- Check)) :-
    Setting =.. [Name, New],
    goal([set, Record, field], [Setting, Term, NewTerm], Head).

check(Type, Module, Value, Check) :-
    (   Type == any
    ->  Check = true
    ;   full_type(Type, Module, Full),
        Check = must_be(Full, Value)
    ).

add_test(Module, field(_, Type, _), Value, Tests, MoreTests) :-
    (   Type == any
    ->  MoreTests = Tests
    ;   full_type(Type, Module, Full),
        MoreTests = (Tests, is_of_type(Full, Value))
    ).

% The name of an earlier record of the module serves as a type.
full_type(Type, Module, Full) :-
    (   Type = record(Name),
        atom(Name)
    ->  Full = record(Module:Name)
    ;   atom(Type),
        declared(Type, Module, _)
    ->  Full = record(Module:Type)
    ;   Full = Type
    ).

system:term_expansion((:- record(Specs)), Clauses) :-
    prolog_load_context(module, Module),
    phrase(records(Specs, Module), Clauses).
