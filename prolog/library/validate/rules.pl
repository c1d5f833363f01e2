:- module('$validate_rules',
          [ prepare/0,
            load_rules/2,
            load_rules_text/2,
            rule_head/3,
            find_rules/0,
            check_file/1
          ]).
:- autoload(library(validate/columns), [columns_used/3]).
:- autoload(library(validate/guards), [guarded_rule/3]).
:- autoload(library(prolog_code), [comma_list/2]).
:- autoload(library(semweb/rdf_db), [rdf_unload_graph/1]).

/** <module> Loading rules and running them, for the host */

:- dynamic
    rule_module/1,
    directive_failed/0,
    guarded_clause/2,                   % Module, Columns
    known_rule/3,                       % Form, Module, Rule
    whole_form/1,                       % of the rules that are not for rows
    row_columns/1,                      % that the rules for rows can see
    check_row/2.

rule_module(user).

%!  prepare is det.
%
%   Lets rules be spread over files.

prepare :-
    multifile(user:check/2),
    discontiguous(user:check/2).

%!  load_rules(+Source, +Options) is semidet.
%
%   Fails if a directive does: rules that are half set up might pass anything.

load_rules(Source, Options) :-
    user:use_module(library(xpath)),
    user:use_module(library(validate)),
    retractall(directive_failed),
    (   Options == []
    ->  absolute_file_name(Source, File, [file_type(prolog), access(read)])
    ;   File = Source
    ),
    setup_call_cleanup(maplist(add_hook,
                               [ (user:thread_message_hook(Message, warning, _) :- note_failure(Message)),
                                 (system:term_expansion((check(R, D) :- B), Guarded) :-
                                      guard(File, (check(R, D) :- B), Guarded))
                               ],
                               Hooks),
                       load_files(user:Source, [on_error(throw), imports([])|Options]),
                       maplist(erase, Hooks)),
    \+ retract(directive_failed),
    (   module_property(Module, file(File)),
        \+ rule_module(Module)
    ->  assertz(rule_module(Module))
    ;   true
    ).

add_hook((Head :- Body), Reference) :-
    assertz((Head :- '$validate_rules':Body), Reference).

note_failure(Message) :-
    memberchk(Message, [goal_failed(_, _), init_goal(failed, _, _), initialization_failure(_, _)]),
    assertz(directive_failed),
    fail.

% A module that the rules load may have a check/2 for its own ends.
guard(File, Clause, Guarded) :-
    prolog_load_context(module, Module),
    (   Module == user
    ->  true
    ;   prolog_load_context(source, File)
    ),
    columns_used(Module, Clause, Columns),
    guarded_rule(Module, Clause, Guarded),
    assertz(guarded_clause(Module, Columns)).

%!  load_rules_text(+Name, +Text) is semidet.
%
%   As load_rules/2, for a file in memory.

load_rules_text(Name, Text) :-
    setup_call_cleanup(open_string(Text, In), load_rules(Name, [stream(In)]), close(In)).

%!  rule_head(?Module, ?Rule, ?Document) is nondet.
%
%   Module has a clause for check(Rule, Document).

rule_head(Module, Rule, Document) :-
    rule_module(Module),
    current_predicate(Module:check/2),
    \+ predicate_property(Module:check(_, _), imported_from(_)),
    clause(Module:check(Rule, Document), _).

%!  find_rules is det.
%
%   Notes which rules there are, and for which form of document.

find_rules :-
    findall(head(Module, Rule, Document), rule_head(Module, Rule, Document), Heads),
    forall(( member(head(_, Rule, _), Heads), ground(Rule) ), validate:declare_rule(Rule)),
    findall(known_rule(Form, Module, Rule), rule_for(Heads, Form, Module, Rule), Rules),
    findall(Known, ( Known = known_rule(_, _, _), Known ), Before),
    (   Rules =@= Before
    ->  true
    ;   retractall(known_rule(_, _, _)),
        retractall(whole_form(_)),
        retractall(check_row(_, _)),
        maplist(assertz, Rules),
        forall(( form(Form, _), \+ functor(Form, row, _), \+ \+ known_rule(Form, _, _) ),
               assertz(whole_form(Form))),
        forall(row_clause(Clause), assertz(Clause))
    ),
    retractall(row_columns(_)),
    seen_columns(Columns),
    assertz(row_columns(Columns)).

% An explanation may show the row.
seen_columns(Columns) :-
    (   \+ validate:explains,
        forall(( member(Form, [row(_), row(_, _)]), known_rule(Form, Module, _) ),
               (   is_guarded(Module),
                   \+ predicate_property(Module:check(_, _), dynamic)
               )),
        \+ guarded_clause(_, all)
    ->  findall(Key, ( guarded_clause(_, Keys), member(Key, Keys) ), Columns)
    ;   Columns = all
    ).

is_guarded(Module) :-
    predicate_property(Module:check(_, _), number_of_clauses(Count)),
    findall(Module, guarded_clause(Module, _), Guards),
    length(Guards, Count).

% Each named rule runs by itself, so that a cut in one does not hide the others.
rule_for(Heads, Form, Module, Rule) :-
    form(Form, Kind),
    rule_module(Module),
    findall(Name,
            ( member(head(Module, Name, Document), Heads), takes(Kind, Form, Document) ),
            Names),
    (   ground(Names)
    ->  list_to_set(Names, Distinct),
        member(Rule, Distinct)
    ;   true
    ).

form(xml(_), usual).
form(html(_), usual).
form(json(_), usual).
form(rdf(_), usual).
form(csv(_), usual).
form(csv(_, _), asked).
form(row(_), asked).
form(row(_, _), asked).

% A rule for any document gets a table once, as csv(Rows).
takes(usual, Form, Document) :-
    \+ Form \= Document.
takes(asked, Form, Document) :-
    subsumes_term(Form, Document).

% There are many rows, so the rules for them are called from one clause, which can be compiled.
row_clause((check_row(Table, Row) :- Body)) :-
    bagof(Goal, row_goal(Table, Row, Goal), Goals),
    comma_list(Body, Goals).

row_goal(Table, Row, \+ ( Begin, Guarded, fail )) :-
    member(Document, [row(Row), row(Table, Row)]),
    known_rule(Document, Module, Rule),
    rule_start(Rule, Begin),
    (   is_guarded(Module)
    ->  Guarded = Module:check(Rule, Document)
    ;   Guarded = catch(Module:check(Rule, Document), Ball, validate:raised([Row], Ball))
    ).

rule_start(Rule, Goal) :-
    (   var(Rule)
    ->  Goal = validate:begin_unnamed_rule(Rule)
    ;   Goal = validate:begin_rule(Rule)
    ).

%!  check_file(+ExpectsChecks:boolean) is det.
%
%   Checks the file that the host has named.

check_file(ExpectsChecks) :-
    (   known_rule(_, _, _)
    ->  call_cleanup(\+ explore, leave_file)
    ;   \+ validate:begin_file(false, _)
    ),
    (   ExpectsChecks == true
    ->  validate:report_if_unchecked
    ;   true
    ).

explore :-
    validate:begin_file(true, Source),
    (   whole_form(Document),
        validate:source_document(Source, Document),
        known_rule(Document, Module, Rule),
        rule_start(Rule, Begin),
        call(Begin),
        catch(Module:check(Rule, Document), Ball, validate:raised([Document], Ball))
    ;   \+ \+ ( known_rule(row(_), _, _) ; known_rule(row(_, _), _, _) ),
        catch(check_rows(Source), Ball, validate:raised([], Ball))
    ),
    fail.

check_rows(Source) :-
    row_columns(Columns),
    validate:source_row(Source, Columns, Table, Row),
    check_row(Table, Row),
    fail.

leave_file :-
    validate:loaded_graphs(Graphs),
    forall(member(Graph, Graphs), rdf_unload_graph(Graph)),
    (   validate:end_file
    ->  abolish_all_tables
    ;   true
    ).
