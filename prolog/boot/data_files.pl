:- module('$data_files',
          [ '$load_data'/2,
            '$describe_data'/0
          ]).

/** <module> The files of `hornbeam --data`, which are read as a validation reads them
*/

:- dynamic
    loaded/4,                           % Name, File, Kind, Source
    user:document/2,
    user:row/2.

'$load_data'(-, Options) :-
    !,
    '$load_data'('/dev/stdin', Options).
'$load_data'(File, Options) :-
    use_module(library(validate), []),
    absolute_file_name(File, Path, [access(read)]),
    (   has_named_graphs(Path, Library)
    ->  use_module(library(semweb/Library), []),
        rdf_db:rdf_load(Path, [register_namespaces(true), silent(true)]),
        add(rdf, File, _)
    ;   validate:file_source(Path, Options, Syntax, Source)
    ->  forall(validate:source_problem(Source, Problem), report(Problem, File)),
        forall(kind(Syntax, Source, Kind), add(Kind, File, Source))
    ;   throw(format('~w: cannot tell its format; name it .xml, .html, .json, .yaml, .toml, \c
                      .csv, .xlsx, .ttl or .rdf', [File]))
    ).

% A validation merges them.
has_named_graphs(Path, Library) :-
    file_name_extension(_, Extension, Path),
    memberchk(Extension-Library, [trig-turtle, nq-rdf_ntriples]).

report(problem(Severity, Line, Column, Message), File) :-
    Term = format('~w:~d:~d: ~w', [File, Line, Column, Message]),
    (   Severity == fatal
    ->  throw(Term)
    ;   print_message(Severity, Term)
    ).

kind(Syntax, _, Kind) :-
    member(Syntaxes-Kind, [[xml, html]-markup, [json, yaml, toml]-json, [jsonl]-json_lines]),
    memberchk(Syntax, Syntaxes).
kind(_, Source, table(Sheet)) :-
    validate:source_table(Source, Sheet, _, _).
kind(_, Source, rdf) :-
    validate:source_document(Source, rdf(_)).

add(Kind, File, Source) :-
    validate:file_stem(File, Stem),
    (   Kind = table(Wanted),
        aggregate_all(count, validate:source_table(Source, _, _, _), Sheets),
        Sheets > 1
    ->  atomic_list_concat([File, Wanted], '!', Full)
    ;   Wanted-Full = Stem-File
    ),
    (   loaded(Wanted, _, Other, _),
        Other \== rdf
    ->  Name = Full
    ;   Name = Wanted
    ),
    provide(Kind, Name, Source),
    assertz(loaded(Name, File, Kind, Source)).

% The clauses give the reader's own terms, which know their namespaces and their text.
provide(markup, Name, Source) :-
    use_module(user:library(xpath)),
    member(Document, [xml(Nodes), html(Nodes)]),
    \+ \+ validate:source_document(Source, Document),
    !,
    assertz((user:document(Name, Nodes) :- validate:source_document(Source, Document))).
provide(markup, _, _).
provide(json, Name, Source) :-
    assertz((user:document(Name, Value) :- validate:source_document(Source, json(Value)))).
provide(json_lines, Name, Source) :-
    assertz((user:row(Name, Value) :- validate:source_document(Source, json(Value)))).
provide(table(Sheet), Name, Source) :-
    once(validate:source_document(Source, csv(Sheet, _))),
    assertz((user:row(Name, Row) :- validate:source_document(Source, row(Sheet, Row)))).
provide(rdf, _, Source) :-
    use_module(user:library(semweb/rdf_db)),
    forall(( nonvar(Source),
             validate:source_prefix(Source, Alias, IRI),
             Alias \== '',
             \+ rdf_db:rdf_current_prefix(Alias, _)
           ),
           rdf_db:rdf_register_prefix(Alias, IRI)),
    (   loaded(_, _, rdf, _)
    ->  true
    ;   assertz((user:portray(IRI) :- '$data_files':print_prefixed(IRI)))
    ).

print_prefixed(IRI) :-
    atom(IRI),
    rdf_db:rdf_global_id(Prefix:Local, IRI),
    writeq(Prefix:Local).

%   Whole documents would bury the answers, so variables such as _D are not shown.

'$describe_data' :-
    set_prolog_flag(toplevel_print_anon, false),
    forall(( loaded(Name, File, Kind, _), once(example(Kind, Name, Summary, Query)) ),
           print_message(informational, format('~w: ~w. Try~n%   ?- ~w.', [File, Summary, Query]))).

example(markup, Name, 'a document', Query) :-
    user:document(Name, Content),
    findall(Tag, ( sub_term(element(Tag, _, [Text]), Content), atom(Text) ), Tags),
    (   commonest(Tags, Tag)
    ->  format(string(Query), 'document(~q, _D), xpath(_D, //~q(text), Text)', [Name, Tag])
    ;   format(string(Query), 'document(~q, Content)', [Name])
    ).
example(json, Name, 'a document', Query) :-
    once(user:document(Name, Content)),
    (   is_dict(Content)
    ->  Step = ', get_dict(Key, _D, Value)'
    ;   is_list(Content)
    ->  Step = ', member(Item, _D)'
    ;   Step = ', Value = _D'
    ),
    format(string(Query), 'document(~q, _D)~w', [Name, Step]).
example(json_lines, Name, Summary, Query) :-
    example(table(_), Name, Summary, Query).
example(table(_), Name, Summary, Query) :-
    aggregate_all(count, user:row(Name, _), Count),
    counted(Count, row, Summary),
    (   once(user:row(Name, Row)),
        is_dict(Row),
        get_dict(Key, Row, _),
        atom(Key)
    ->  format(string(Query), 'row(~q, Row), get_dict(~q, Row, Value)', [Name, Key])
    ;   format(string(Query), 'row(~q, Row)', [Name])
    ).
example(rdf, _, Summary, 'rdf(Subject, Predicate, Object)') :-
    rdf_db:rdf_statistics(triples(Count)),
    counted(Count, triple, Triples),
    string_concat("in the store of ", Triples, Summary).

commonest(Items, Item) :-
    msort(Items, Sorted),
    clumped(Sorted, Counted),
    sort(2, @>=, Counted, [Item-_|_]).

counted(Count, Noun, Text) :-
    ( Count =:= 1 -> Ending = '' ; Ending = s ),
    format(string(Text), '~D ~w~w', [Count, Noun, Ending]).
