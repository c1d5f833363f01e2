:- module('$data_files',
          [ '$load_data'/2,
            '$offer_tables'/0,
            '$call_query'/2,
            '$print_answers'/3,
            '$print_sparql'/2,
            '$describe_data'/0,
            '$data_completions'/2
          ]).
:- autoload(library(data/descriptions), [description/4, completion/3]).
:- autoload(library(data/rows), [add_rows/3]).

/** <module> The files of `hornbeam --data`, which are read as a validation reads them
*/

:- dynamic
    loaded/4,                           % Name, File, Kind, Source
    user:document/2,
    user:row/2.

'$load_data'(-, Options) :-
    !,
    option(stdin_name(File), Options, '/dev/stdin'),
    load(stdin(File), File, Options).
'$load_data'(File, Options) :-
    absolute_file_name(File, Path, [access(read)]),
    load(Path, File, Options).

load(Path, File, Options) :-
    use_module(library(validate), []),
    (   has_named_graphs(File, Format, Library)
    ->  use_module(library(semweb/Library), []),
        (   Path = stdin(_)
        ->  Input = stream(user_input)
        ;   Input = Path
        ),
        rdf_db:rdf_load(Input, [format(Format), register_namespaces(true), silent(true)]),
        add(rdf, File, _)
    ;   validate:file_source(Path, Options, Syntax, Source),
        % Without a name to go by, the graphs of N-Quads would be merged.
        Syntax \== nquads
    ->  forall(validate:source_problem(Source, Problem), report(Problem, File)),
        forall(kind(Syntax, Source, Kind), add(Kind, File, Source))
    ;   Path = stdin(_)
    ->  throw(format('cannot tell the format of standard input; give it a name, \c
                      as in --stdin-name data.yaml', []))
    ;   throw(format('~w: cannot tell its format; name it .xml, .html, .json, .yaml, .toml, \c
                      .csv, .xlsx, .ttl, .nq or .rdf', [File]))
    ).

% A validation merges them.
has_named_graphs(File, Format, Library) :-
    downcase_atom(File, Name),
    file_name_extension(Base, Extension, Name),
    (   Extension == gz
    ->  has_named_graphs(Base, Format, Library)
    ;   memberchk(Extension-Format-Library, [trig-trig-turtle, nq-nquads-rdf_ntriples])
    ).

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
    validate:value_index(Source, Index),
    add_rows(Name, _, Index).
provide(table(Sheet), Name, Source) :-
    once(validate:table_index(Source, Sheet, Index)),
    once(validate:source_table(Source, Sheet, Keys, _)),
    add_rows(Name, Keys, Index).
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

%   A program may have a show/1 or an export/2 of its own.

'$offer_tables' :-
    exclude(is_defined, [show/1, export/2], Imports),
    use_module(user:library(answer_tables), Imports).

is_defined(Indicator) :-
    current_predicate(user:Indicator).

'$call_query'(Query, Bindings) :-
    expand_goal(Query, Goal),
    b_setval('$variable_names', Bindings),
    user:Goal.

'$print_answers'(Query, Bindings, Format) :-
    expand_goal(Query, Goal),
    use_module(library(answer_tables), []),
    answer_tables:write_answers(user:Goal, Bindings, Format).

'$print_sparql'(Query, Format) :-
    use_module(library(semweb/support/sparql_command), []),
    '$sparql_command':print_sparql(Query, Format).

%   Whole documents would bury the answers, so variables such as _D are not shown.

'$describe_data' :-
    set_prolog_flag(toplevel_print_anon, false),
    forall(( loaded(Name, File, Kind, _),
             once(description(Kind, Name, [Summary|Details], Query))
           ),
           ( findall(Line, ( member(Detail, Details), format(string(Line), '~n%   ~w', [Detail]) ), Lines),
             atomic_list_concat(Lines, Listed),
             print_message(informational,
                           format('~w: ~w~w~n% Try~n%   ?- ~w.', [File, Summary, Listed, Query]))
           )).

'$data_completions'(Qualifier, Words) :-
    findall(Word, ( loaded(Name, _, Kind, _), completion(Kind-Name, Qualifier, Word) ), Words).
