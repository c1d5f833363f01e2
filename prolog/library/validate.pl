:- module(validate,
          [ must/3,
            should/3,
            must_be_unique/1,
            must_be_unique/2,
            in_column/3,
            in_range/3,
            matches_pattern/2,
            valid_date/1,
            parse_date/3,
            days_between/3,
            cell_text/3,
            xml_register_prefix/2,
            document/2,
            current_document_file/1,
            load_document/2,
            load_document/3
          ]).
:- autoload(library(validate/explain), [failure_trail/2]).
:- autoload(library(validate/globals), [save_globals/0, restore_globals/0]).
:- autoload(library(validate/markup), [read_text/4]).
:- autoload(library(validate/rules),
            [prepare/0, load_rules/2, load_rules_text/2, rule_head/3, find_rules/0]).
:- autoload(library(pcre), [re_match/2]).
:- autoload(library(semweb/rdf_db), [rdf_create_graph/1, rdf_unload_graph/1, rdf_global_term/2]).

/** <module> Checks on documents, for `hornbeam validate`

A rules file defines check(Rule, Document), and calls must/3 and should/3 in it. Document is
xml(DOM), html(DOM), json(Value), rdf(Graph), csv(Rows) or row(Row). See docs/validate.md.
*/

:- use_foreign_library(foreign(validate)).

:- meta_predicate
    must(?, 0, +),
    should(?, 0, +),
    failed(+, ?, 0, +).

%!  must(?Where, :Goal, +Message) is det.
%
%   Counts a check, and records an error at Where if Goal fails or raises one. Where is an element,
%   a dict, a row, Part/Key, rdf(S, P, O) or a subject. Message is text, or Format-Arguments.
%   Outside a validation the error is printed.

must(Where, Goal, Message) :-
    expect(error, Where, Goal, Message).

%!  should(?Where, :Goal, +Message) is det.
%
%   As must/3, but records a warning if Goal fails.

should(Where, Goal, Message) :-
    expect(warning, Where, Goal, Message).

expect(Severity, Where, Goal, Message) :-
    count_check,
    (   catch(Goal, Ball, raised_at(Where, Ball))
    ->  true
    ;   failed(Severity, Where, Goal, Message)
    ).

failed(Severity, Where, Goal, Message) :-
    message_string(Message, Text),
    (   explains
    ->  failure_trail(Goal, Trail)
    ;   Trail = []
    ),
    record(Severity, Where, Text, Trail).

message_string(Message, Text) :-
    must_be(nonvar, Message),
    (   Message = Format-Arguments
    ->  format(string(Text), Format, Arguments)
    ;   format(string(Text), '~w', [Message])
    ).

record(Severity, Where, Text, Trail) :-
    (   in_run
    ->  full_names(Where, Part),
        add_finding(Severity, Part, Text, Trail)
    ;   print_message(Severity, format('~w', [Text]))
    ).

% Candidates are the values that the rule had, the latest first. One of them is the record.
raised(Candidates, Ball) :-
    (   member(Where, Candidates),
        in_run,
        is_document_part(Where)
    ->  true
    ;   true
    ),
    (   breaks_run(Ball)
    ->  true
    ;   count_check
    ),
    raised_at(Where, Ball).

raised_at(Where, Ball) :-
    (   \+ in_run
    ->  throw(Ball)
    ;   breaks_run(Ball)
    ->  full_names(Where, Part),
        note_exception(Part),
        throw(Ball)
    ;   ball_string(Ball, Text),
        record(error, Where, Text, [])
    ).

% These say nothing about the record, and would be the same for the next.
breaks_run(error(existence_error(Kind, _), _)) :-
    memberchk(Kind, [procedure, source_sink, table]).
breaks_run(error(permission_error(_, _, _), _)).
breaks_run(error(resource_error(_), _)).
breaks_run(unwind(_)).
breaks_run('$aborted').
breaks_run(time_limit_exceeded).
breaks_run(time_limit_exceeded(_)).
breaks_run(inference_limit_exceeded).

ball_string(error(type_error(evaluable, Culprit), _), Text) :-
    (   Culprit = Value/0
    ;   atomic(Culprit),
        Value = Culprit
    ),
    !,
    no_number_string(Value, Text).
ball_string(error(type_error(character, Value), _), Text) :-
    string(Value),
    !,
    no_number_string(Value, Text).
ball_string(error(existence_error(key, Key, Dict), _), Text) :-
    !,
    (   is_dict(Dict, row)
    ->  format(string(Text), 'there is no column ~q', [Key])
    ;   format(string(Text), 'there is no key ~q', [Key])
    ).
ball_string(error(unreadable(Text), _), Text) :-
    !.
ball_string(Ball, Text) :-
    (   Ball = error(Formal, _)
    ->  message_to_string(error(Formal, _), Cause)
    ;   format(string(Cause), '~W', [Ball, [quoted(true), max_depth(6)]])
    ),
    string_concat("the rule could not check this: ", Cause, Text).

no_number_string(Value, Text) :-
    (   Value == ''
    ->  Text = "a number is missing"
    ;   format(string(Text), '~q is not a number', [Value])
    ).

:- multifile xpath:not_a_number/2.

xpath:not_a_number(Element, Value) :-
    in_run,
    no_number_string(Value, Text),
    (   is_first_time(Element, Text)
    ->  count_check,
        record(error, Element, Text, [])
    ;   true
    ).

% Expands Prefix:Name in RDF, and leaves any other term the very term it is.
full_names(Where, Part) :-
    subsumes_term((_/_):_, Where),
    !,
    Where = (Subject/Prefix):Name,
    full_names(Subject/(Prefix:Name), Part).
full_names(Where, Part) :-
    (   compound(Where),
        (   Where = _:_
        ;   Where = Subject/Key, subsumes_term(_:_, Key), Subject \= element(_, _, _)
        ;   compound_name_arity(Where, rdf, Arity), Arity >= 3
        )
    ->  rdf_global_term(Where, Part)
    ;   Part = Where
    ).

%!  must_be_unique(+Where) is det.
%
%   Where is Record/Column or Record/Columns, of a row or a dict. Counts a check, and records an
%   error if an earlier record of the file has the same value, or the same values.

must_be_unique(Where) :-
    (   nonvar(Where),
        Where = Record/Columns
    ->  (   is_list(Columns)
        ->  maplist(field(Record), Columns, Key)
        ;   field(Record, Columns, Key)
        ),
        must_be_unique(Where, Key)
    ;   type_error('Record/Column', Where)
    ).

field(Record, Column, Value) :-
    (   get_dict(Column, Record, Found)
    ->  Value = Found
    ;   throw(error(existence_error(key, Column, Record), _))
    ).

%!  must_be_unique(+Where, +Key) is det.
%
%   Counts a check, and records an error at Where if this rule has met Key before in this file.

must_be_unique(Where, Key) :-
    count_check,
    (   earlier_use(Where, Key, Line)
    ->  format(string(Text), '~q is already on line ~d', [Key, Line]),
        record(error, Where, Text, [])
    ;   true
    ).

%!  in_column(+Value, +Table, +Column) is semidet.
%
%   Some row of Table has Value in Column; both may be lists. Table is the name of a file of this
%   validation, with its extension or without, the name of a sheet, or a path. The column is
%   indexed once, and values are compared as text.

in_column(Value, Table, Column) :-
    (   indexed_value(Value, Table, Column, IsThere)
    ->  IsThere == true
    ;   index_column(Table, Column),
        indexed_value(Value, Table, Column, true)
    ).

%!  in_range(+Value, +Low, +High) is semidet.
%
%   Value is a number from Low to High, which may be `-inf` and `inf`. If a bound is a date, as
%   valid_date/1 has it, Value is a date. It fails for any other value.

in_range(Value, Low, High) :-
    (   number(Value),
        number(Low),
        number(High)
    ->  Low =< Value,
        Value =< High
    ;   ( valid_date(Low) ; valid_date(High) )
    ->  iso_day(Value, Day),
        day_bound(Low, First),
        day_bound(High, Last),
        First =< Day,
        Day =< Last
    ;   number(Value),
        Low =< Value,
        Value =< High
    ).

day_bound(Bound, Day) :-
    (   ( Bound == inf ; Bound == -inf )
    ->  Day = Bound
    ;   day_of(Bound, Day)
    ).

%!  matches_pattern(+Value, +Pattern) is semidet.
%
%   The whole of Value, which is text or a number, matches a regular expression of library(pcre).

matches_pattern(Value, Pattern) :-
    atomic(Value),
    atomic_list_concat(['\\A(?:', Pattern, ')\\z'], Whole),
    atom_string(Value, Text),
    re_match(Whole, Text).

%!  valid_date(+Value) is semidet.
%
%   Value is text such as `2026-03-14`, and the calendar has that day.

valid_date(Value) :-
    iso_day(Value, _).

%!  parse_date(+Value, +Pattern, -Date:atom) is semidet.
%
%   Value is a day of the calendar that is written as Pattern says, such as `'DD.MM.YYYY'` or
%   `'M/D/YYYY'`, and Date is that day as valid_date/1 has it.

%!  days_between(+First, +Last, -Days:integer) is det.
%
%   The date Last is Days after the date First.

days_between(First, Last, Days) :-
    day_of(First, From),
    day_of(Last, To),
    Days is To - From.

day_of(Date, Day) :-
    (   iso_day(Date, Found)
    ->  Day = Found
    ;   type_error(date, Date)
    ).

%!  cell_text(+Row, ?Column, -Text:atom) is nondet.
%
%   Text is a cell as its file has it, with any blanks and without its quotes.

%!  xml_register_prefix(+Prefix, +URI) is det.
%
%   In xpath/3, Prefix:Name matches Name in the namespace URI, whichever prefix a document uses.

%!  document(?File, ?Document) is nondet.
%
%   Document is in File, one of the files of this validation. A file is read when it is first
%   asked for, and then kept; a malformed one has no documents.

document(File, Document) :-
    run_file(File, Document),
    run_source(File, Source),
    source_document(Source, Document).

%!  current_document_file(-File:atom) is semidet.
%
%   File is being checked.

%!  load_document(+File, -Document) is nondet.
%!  load_document(+File, -Document, +Options) is nondet.
%
%   Reads any data file as a validation would. The options are for tables: delimiter(Char),
%   decimal(Mark), header_row(N), text(Columns) and numbers(Columns).
%
%   @error syntax_error(Message) if the reader finds an error. It prints the warnings.

load_document(Spec, Document) :-
    load_document(Spec, Document, []).

load_document(Spec, Document, Options) :-
    absolute_file_name(Spec, File, [access(read)]),
    (   file_source(File, Options, _, Source)
    ->  true
    ;   domain_error(data_file, File)
    ),
    forall(source_problem(Source, Problem), refuse_or_warn(Problem, File)),
    source_document(Source, Document).

refuse_or_warn(problem(Severity, Line, Column, Message), File) :-
    (   Severity \== warning
    ->  Offset is Column - 1,
        atom_string(Cause, Message),
        throw(error(syntax_error(Cause), file(File, Line, Offset, 0)))
    ;   in_run,
        \+ is_first_time(File, Message)
    ->  true
    ;   print_message(warning, format('~w:~d:~d: ~w', [File, Line, Column, Message]))
    ).

% Rules may have a predicate of their own by one of our names.
is_ours(Module, Head) :-
    predicate_property(Module:Head, implementation_module(validate)).

empty_graph(Graph) :-
    rdf_unload_graph(Graph),
    rdf_create_graph(Graph).
