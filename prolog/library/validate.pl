:- module(validate,
          [ must/3,
            should/3,
            document/2,
            current_document_file/1,
            load_document/2
          ]).
:- use_module(library(validate/globals)).
:- autoload(library(validate/explain), [failure_trail/2]).
:- autoload(library(sgml), [load_structure/3]).
:- autoload(library(rdf), [process_rdf/3]).
:- autoload(library(semweb/support/triples_out), [writable_object/3]).
:- autoload(library(semweb/rdf_db), [rdf_create_graph/1, rdf_unload_graph/1, rdf_global_term/2]).

/** <module> Checks on documents, for `hornbeam validate`

A rules file defines check(Rule, Document), and calls must/3 and should/3 in it. Document is
xml(DOM), html(DOM), json(Value), csv(Rows) or rdf(Graph). See docs/validate.md.
*/

:- use_foreign_library(foreign(validate)).

:- meta_predicate
    must(?, 0, +),
    should(?, 0, +).

%!  must(?Where, :Goal, +Message) is det.
%
%   Counts a check, and records an error at Where if Goal fails. Where is an element, a dict, a
%   row, Part/Key, rdf(S, P, O) or a subject. Message is text, or Format-Arguments. Outside a
%   validation the error is printed.

must(Where, Goal, Message) :-
    expect(error, Where, Goal, Message).

%!  should(?Where, :Goal, +Message) is det.
%
%   As must/3, but records a warning.

should(Where, Goal, Message) :-
    expect(warning, Where, Goal, Message).

expect(Severity, Where, Goal, Message) :-
    count_check,
    (   catch(Goal, Ball, raised_at(Where, Ball))
    ->  true
    ;   message_string(Message, Text),
        record(Severity, Where, Goal, Text)
    ).

raised_at(Where, Ball) :-
    (   in_run
    ->  full_names(Where, Part),
        note_exception(Part)
    ;   true
    ),
    throw(Ball).

message_string(Message, Text) :-
    must_be(nonvar, Message),
    (   Message = Format-Arguments
    ->  format(string(Text), Format, Arguments)
    ;   format(string(Text), '~w', [Message])
    ).

record(Severity, Where, Goal, Text) :-
    in_run,
    !,
    (   explains
    ->  failure_trail(Goal, Trail)
    ;   Trail = []
    ),
    full_names(Where, Part),
    add_finding(Severity, Part, Text, Trail).
record(Severity, _, _, Text) :-
    print_message(Severity, format('~w', [Text])).

% Expands Prefix:Name, and leaves any other term the very term it is.
full_names(Where, Part) :-
    subsumes_term((_/_):_, Where),
    !,
    Where = (Subject/Prefix):Name,
    full_names(Subject/(Prefix:Name), Part).
full_names(Where, Part) :-
    (   compound(Where),
        (   Where = _:_
        ;   Where = _/Key, subsumes_term(_:_, Key)
        ;   compound_name_arity(Where, rdf, Arity), Arity >= 3
        )
    ->  rdf_global_term(Where, Part)
    ;   Part = Where
    ).

%!  document(?File, ?Document) is nondet.
%
%   Document is in File, one of the files of this validation. A file is read when it is first
%   asked for, and then kept; a malformed one has no documents.

document(File, Document) :-
    run_file(File, Document),
    run_documents(File, Documents),
    member(Document, Documents).

%!  current_document_file(-File:atom) is semidet.
%
%   File is being checked.

%!  load_document(+File, -Document) is nondet.
%
%   Reads any data file as a validation would. Only YAML and JSON Lines have several documents.
%
%   @error syntax_error(Message) if the file is malformed.

load_document(Spec, Document) :-
    absolute_file_name(Spec, File, [access(read)]),
    file_documents(File, Documents),
    member(Document, Documents).

% What follows is called by the host.

% Each named rule runs by itself, so that a cut in one does not hide the others.
find_rules :-
    retractall(known_rule(_, _)),
    forall(( rule_head(_, Name), ground(Name) ), declare_rule(Name)),
    forall(rule_module(Module),
           (   rule_head(Module, Computed),
               \+ ground(Computed)
           ->  assertz(known_rule(Module, _))
           ;   forall(distinct(Name, rule_head(Module, Name)), assertz(known_rule(Module, Name)))
           )).

:- dynamic known_rule/2, rule_module/1, directive_failed/0.

rule_module(user).

rule_head(Module, Name) :-
    rule_module(Module),
    current_predicate(Module:check/2),
    \+ predicate_property(Module:check(_, _), imported_from(_)),
    clause(Module:check(Name, _), _).

prepare :-
    multifile(user:check/2),
    discontiguous(user:check/2),
    user:use_module(library(xpath)),
    user:use_module(library(validate)).

% Fails if a directive does: rules that are half set up might pass anything.
load_rules(Source, Options) :-
    retractall(directive_failed),
    setup_call_cleanup(
        asserta((user:thread_message_hook(Message, warning, _) :- validate:note_failure(Message)), Hook),
        load_files(user:Source, [on_error(throw), imports([])|Options]),
        erase(Hook)),
    \+ retract(directive_failed),
    (   (   Options == []
        ->  absolute_file_name(Source, File, [file_type(prolog), access(read)])
        ;   File = Source
        ),
        module_property(Module, file(File)),
        \+ rule_module(Module)
    ->  assertz(rule_module(Module))
    ;   true
    ).

note_failure(Message) :-
    memberchk(Message, [goal_failed(_, _), init_goal(failed, _, _), initialization_failure(_, _)]),
    assertz(directive_failed),
    fail.

load_rules_text(Name, Text) :-
    setup_call_cleanup(open_string(Text, In), load_rules(Name, [stream(In)]), close(In)).

check_file :-
    (   known_rule(_, _)
    ->  call_cleanup(\+ explore, leave_file)
    ;   \+ begin_file(false, _)
    ).

explore :-
    begin_file(true, Documents),
    member(Document, Documents),
    known_rule(Module, Rule),
    begin_rule(Rule),
    Module:check(Rule, Document),
    fail.

leave_file :-
    loaded_graphs(Graphs),
    forall(member(Graph, Graphs), rdf_unload_graph(Graph)),
    (   end_file
    ->  abolish_all_tables
    ;   true
    ).

empty_graph(Graph) :-
    rdf_unload_graph(Graph),
    rdf_create_graph(Graph).

read_text(Reader, Text, Name, Result) :-
    catch(read_text_(Reader, Text, Name, Result), error(Formal, Context),
          fault(Formal, Context, Result)).

read_text_(xml, Text, File, Nodes) :-
    (   exists_file(File)
    ->  IsFile = true
    ;   IsFile = false
    ),
    load_structure(string(Text), Nodes,
                   [ dialect(xml), positions(true), max_errors(0), encoding(utf8), file(File),
                     external_dtd(IsFile)
                   ]).
read_text_(html, Text, _, Nodes) :-
    load_structure(string(Text), Nodes, [dialect(whatwg), positions(true)]).
read_text_(rdf, Text, Base, Statements-Namespaces) :-
    setup_call_cleanup(open_string(Text, In),
                       ( process_rdf(stream(In), keep_statements,
                                     [base_uri(Base), on_error(error), namespaces(Namespaces)]),
                         findall(Statement, statement(Statement), Statements)
                       ),
                       ( close(In), retractall(statement(_)) )).

:- dynamic statement/1.

keep_statements(Triples, _:Line) :-
    forall(member(rdf(S, P, O), Triples),
           ( markup_of(O, Markup), assertz(statement(rdf(S, P, O, Line, Markup))) )).

% Rules get an XML literal as a tree, and shapes as text.
markup_of(Object, Markup) :-
    (   Object = literal(type(_, [_|_]))
    ->  writable_object(turtle, Object, literal(type(_, Markup)))
    ;   Markup = ''
    ).

fault(syntax_error(Message), Context, fault(Text, Line, Column)) :-
    !,
    format(string(Text), '~w', [Message]),
    (   nonvar(Context),
        Context =.. [_, _, Line, Column, _]
    ->  true
    ;   Line-Column = 1-0
    ).
fault(limit_exceeded(Limit, Value), _, fault(Text, 1, 0)) :-
    !,
    format(string(Text), 'the document exceeds the limit ~w of ~w', [Limit, Value]).
fault(Formal, Context, _) :-
    throw(error(Formal, Context)).
