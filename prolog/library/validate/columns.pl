:- module('$validate_columns', [columns_used/3]).

/** <module> The columns that a rule can see

Most rules name a few columns, and use the row itself only to say where a finding is. The other
cells of a wide table then need not be made into terms.
*/

%!  columns_used(+Module, +Clause, -Columns) is det.
%
%   Columns lists the keys that a clause of check/2 reads from a row. It is `all` if the clause may
%   do anything else with one.

columns_used(Module, (check(Rule, Document) :- Body), Columns) :-
    (   Document \= row(_),
        Document \= row(_, _)
    ->  Columns = []
    ;   nonvar(Document),
        ( Document = row(Row) ; Document = row(Table, Row) ),
        var(Row),
        phrase(( term(Rule-Table, Row), goal(Body, Module, Row) ), Keys)
    ->  Columns = Keys
    ;   Columns = all
    ).

goal(Goal, Module, Row) -->
    (   { nonvar(Goal), control(Goal, Goals) }
    ->  foldl(inner_goal(Module, Row), Goals)
    ;   { nonvar(Goal), placed(Goal, Where, Rest), validate:is_ours(Module, Goal) }
    ->  place(Where, Row),
        term(Rest, Row)
    ;   term(Goal, Row)
    ).

inner_goal(Module, Row, Goal) -->
    goal(Goal, Module, Row).

control((First, Second), [First, Second]).
control((Left ; Right), [Left, Right]).
control((If -> Then), [If, Then]).
control((If *-> Then), [If, Then]).
control(\+ Goal, [Goal]).
control(forall(Each, Action), [Each, Action]).

placed(must(Where, Goal, Message), Where, Goal-Message).
placed(should(Where, Goal, Message), Where, Goal-Message).
placed(must_be_unique(Where), Where, []).
placed(must_be_unique(Where, Key), Where, Key).

place(Where, Row) -->
    (   { Where == Row }
    ->  []
    ;   { subsumes_term(_/_, Where),
          Where = Owner/Given,
          Owner == Row,
          ( is_list(Given) -> Keys = Given ; Keys = [Given] ),
          maplist(atom, Keys)
        }
    ->  Keys
    ;   term(Where, Row)
    ).

% Fails if Row is anywhere but before a key.
term(Term, Row) -->
    (   { compound(Term) }
    ->  { compound_name_arguments(Term, Name, Arguments) },
        (   { Name == '.', Arguments = [Owner, Key], Owner == Row, atom(Key) }
        ->  [Key]
        ;   foldl(part(Row), Arguments)
        )
    ;   { Term \== Row }
    ).

part(Row, Term) -->
    term(Term, Row).
