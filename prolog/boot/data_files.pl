:- module('$data_files',
          [ '$load_data'/1,
            '$describe_data'/0
          ]).

/** <module> The files of `hornbeam --data`
*/

:- dynamic
    loaded/3,                           % Name, File, Kind
    user:document/2,
    user:row/2.

'$load_data'(File) :-
    file_base_name(File, Base),
    file_name_extension(Stem, Given, Base),
    downcase_atom(Given, Extension),
    (   kind(Extensions, Kind),
        memberchk(Extension, Extensions)
    ->  true
    ;   findall(Each, ( kind(Extensions, _), member(Each, Extensions) ), Known),
        atomic_list_concat(Known, ', ', Names),
        throw(format('~w: --data knows a file by its extension, one of ~w', [File, Names]))
    ),
    absolute_file_name(File, Path, [access(read)]),
    (   loaded(Stem, _, _)
    ->  Name = File
    ;   Name = Stem
    ),
    load(Kind, Path, Name),
    assertz(loaded(Name, File, Kind)).

kind([xml, svg, xhtml, rss, atom, opml, xsd, gpx, kml], markup(load_xml)).
kind([html, htm], markup(load_html)).
kind([json, geojson], json).
kind([jsonl, ndjson], json_lines).
kind([csv], table(0',)).
kind([tsv], table(0'\t)).
kind([ttl, trig, nt, nq, rdf, rdfs, owl], rdf).

load(markup(Loader), Path, Name) :-
    use_module(user:library(xpath)),
    call(Loader, Path, Content, [space(remove)]),
    assertz(user:document(Name, Content)).
load(json, Path, Name) :-
    setup_call_cleanup(open(Path, read, In), read_json(In, Content), close(In)),
    assertz(user:document(Name, Content)).
load(json_lines, Path, Name) :-
    setup_call_cleanup(open(Path, read, In), read_json_rows(In, Name), close(In)).
load(table(Separator), Path, Name) :-
    use_module(library(csv)),
    csv_read_file(Path, Records, [separator(Separator), convert(false), match_arity(false)]),
    (   Records = [Header|Rows]
    ->  Header =.. [_|Titles],
        foldl(add_key, Titles, [], Reversed),
        reverse(Reversed, Keys),
        forall(member(Row, Rows), add_row(Name, Keys, Row))
    ;   true
    ).
load(rdf, Path, _) :-
    use_module(user:library(semweb/rdf_db)),
    (   loaded(_, _, rdf)
    ->  true
    ;   assertz((user:portray(IRI) :- '$data_files':print_prefixed(IRI)))
    ),
    (   file_name_extension(_, Extension, Path),
        plugin(Extension, Library)
    ->  use_module(library(semweb/Library), [])
    ;   true
    ),
    rdf_db:rdf_load(Path, [register_namespaces(true), silent(true)]).

plugin(ttl, turtle).
plugin(trig, turtle).
plugin(nt, rdf_ntriples).
plugin(nq, rdf_ntriples).

print_prefixed(IRI) :-
    atom(IRI),
    rdf_db:rdf_global_id(Prefix:Local, IRI),
    writeq(Prefix:Local).

read_json(In, Content) :-
    use_module(library(http/json)),
    json_read_dict(In, Content, [default_tag(json)]).

read_json_rows(In, Name) :-
    peek_char(In, Char),
    (   Char == end_of_file
    ->  true
    ;   char_type(Char, space)
    ->  get_char(In, _),
        read_json_rows(In, Name)
    ;   read_json(In, Row),
        assertz(user:row(Name, Row)),
        read_json_rows(In, Name)
    ).

%   A column with no title, or a repeated one, is known by its number.

add_key(Title, Keys, [Key|Keys]) :-
    (   ( Title == '' ; memberchk(Title, Keys) )
    ->  length([_|Keys], Key)
    ;   Key = Title
    ).

add_row(Name, Keys, Row) :-
    Row =.. [_|Cells],
    cell_pairs(Cells, Keys, 1, Pairs),
    dict_pairs(Dict, row, Pairs),
    assertz(user:row(Name, Dict)).

cell_pairs([], _, _, []).
cell_pairs([Cell|Cells], Keys, Column, [Key-Value|Pairs]) :-
    (   Keys = [Key|Rest]
    ->  true
    ;   Key = Column,
        Rest = []
    ),
    cell_value(Cell, Value),
    Next is Column + 1,
    cell_pairs(Cells, Rest, Next, Pairs).

%   Only plain decimals are numbers: 007, 0x1F and 1e5 may well be codes.

cell_value(Cell, Value) :-
    (   atom_number(Cell, Number),
        (   integer(Number)
        ->  format(atom(Cell), '~d', [Number])
        ;   float(Number),
            sub_atom(Cell, _, 1, Digits, '.'),
            format(atom(Cell), '~*f', [Digits, Number])
        )
    ->  Value = Number
    ;   Value = Cell
    ).

%   Whole documents would bury the answers, so variables such as _D are not shown.

'$describe_data' :-
    set_prolog_flag(toplevel_print_anon, false),
    forall(loaded(Name, File, Kind),
           ( once(example(Kind, Name, Summary, Query)),
             print_message(informational, format('~w: ~w. Try~n%   ?- ~w.', [File, Summary, Query]))
           )).

example(markup(_), Name, 'a document', Query) :-
    user:document(Name, Content),
    findall(Tag, ( sub_term(element(Tag, _, [Text]), Content), atom(Text) ), Tags),
    (   commonest(Tags, Tag)
    ->  format(string(Query), 'document(~q, _D), xpath(_D, //~q(text), Text)', [Name, Tag])
    ;   format(string(Query), 'document(~q, Content)', [Name])
    ).
example(json, Name, 'a document', Query) :-
    user:document(Name, Content),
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
