:- module(data_descriptions,
          [ description/4,
            completion/3
          ]).
:- use_module(rows, [rows/3, column_types/3]).
:- autoload(library(semweb/rdf_db), [rdf/3, rdf_current_predicate/1, rdf_current_prefix/2,
                                     rdf_statistics/1]).

/** <module> What the files of `hornbeam --data` hold
*/

%!  description(+Kind, +Name, -Lines, -Query) is semidet.
%
%   Lines sum up what was loaded under Name, and Query is a first one to try on it.

description(markup, Name, ['a document'|Details], Query) :-
    elements(Name, Elements),
    findall(Tag, member(element(Tag, _, _), Elements), Tags),
    ranking(elements, Tags, Details),
    findall(Tag, ( member(element(Tag, _, [Text]), Elements), atom(Text) ), Leaves),
    (   ranked(Leaves, [Tag-_|_])
    ->  format(string(Query), 'document(~q, _D), xpath(_D, //~q(text), Text)', [Name, Tag])
    ;   format(string(Query), 'document(~q, Content)', [Name])
    ).
description(json, Name, [Summary|Details], Query) :-
    once(user:document(Name, Content)),
    (   is_dict(Content)
    ->  Summary-Step-Dicts = 'an object'-', get_dict(Key, _D, Value)'-[Content]
    ;   is_list(Content)
    ->  length(Content, Count),
        counted(Count, item, Items),
        string_concat("a list of ", Items, Summary),
        Step-Dicts = ', member(Item, _D)'-Content
    ;   Summary-Step-Dicts = 'a value'-', Value = _D'-[]
    ),
    findall(Key, ( member(Dict, Dicts), is_dict(Dict), get_dict(Key, Dict, _) ), Keys),
    ranking(keys, Keys, Details),
    format(string(Query), 'document(~q, _D)~w', [Name, Step]).
description(json_lines, Name, Lines, Query) :-
    description(table(_), Name, Lines, Query).
description(table(_), Name, [Summary|Details], Query) :-
    aggregate_all(count, user:row(Name, _), Count),
    counted(Count, row, Summary),
    rows(Name, Keys, Index),
    aggregate_all(max(Width), ( member(Key, [''|Keys]), write_length(Key, Width, [quoted(true)]) ), Widest),
    Stop is Widest+2,
    findall(Line,
            ( member(Key, Keys),
              column_text(Index, Key, Text),
              format(string(Line), '~q~t~*|~w', [Key, Stop, Text])
            ),
            Details),
    format(string(Query), 'show(limit(10, row(~q, Row)))', [Name]).
description(rdf, _, [Summary|Details], 'rdf(Subject, Predicate, Object)') :-
    rdf_statistics(triples(Count)),
    counted(Count, triple, Triples),
    string_concat(Triples, " in the store", Summary),
    findall(Class, class_use(Class), Classes),
    findall(Property, rdf(_, Property, _), Properties),
    ranking(classes, Classes, OnClasses),
    ranking(properties, Properties, OnProperties),
    append(OnClasses, OnProperties, Details).

elements(Name, Elements) :-
    user:document(Name, Content),
    phrase(elements_in(Content), Elements).

elements_in([]) -->
    [].
elements_in([Node|Nodes]) -->
    (   { Node = element(_, _, Children) }
    ->  [Node],
        elements_in(Children)
    ;   []
    ),
    elements_in(Nodes).

class_use(Class) :-
    rdf(_, 'http://www.w3.org/1999/02/22-rdf-syntax-ns#type', Class).

% A column of one type is named by it. In any other, the odd cells are counted.
column_text(Index, Key, Text) :-
    column_types(Index, Key, Counts),
    (   selectchk(decimal-Decimals, Counts, Others),
        selectchk(integer-Integers, Others, Rest)
    ->  Numbers is Decimals+Integers,
        sort(2, @>=, [decimal-Numbers|Rest], Merged)
    ;   Merged = Counts
    ),
    (   partition(is_empty, Merged, Empty, [Usual-_|Odd])
    ->  append(Odd, Empty, Exceptions),
        findall(Part, ( member(Type-Count, Exceptions), format(string(Part), '~D ~w', [Count, Type]) ), Parts),
        atomic_list_concat([Usual|Parts], ', ', Text)
    ;   Text = empty
    ).

is_empty(empty-_).

% One line with the commonest items and their counts, or none if there are no items.
ranking(_, [], []) :-
    !.
ranking(Title, Items, [Line]) :-
    ranked(Items, Ranked),
    findall(Part,
            ( limit(12, member(Item-Count, Ranked)),
              format(string(Part), '~p (~D)', [Item, Count])
            ),
            Parts),
    (   same_length(Parts, Ranked)
    ->  Shown = Parts
    ;   append(Parts, ['...'], Shown)
    ),
    atomic_list_concat(Shown, ', ', Text),
    format(string(Line), '~w: ~w', [Title, Text]).

ranked(Items, Ranked) :-
    msort(Items, Sorted),
    clumped(Sorted, Counted),
    sort(2, @>=, Counted, Ranked).

counted(Count, Noun, Text) :-
    ( Count =:= 1 -> Ending = '' ; Ending = s ),
    format(string(Text), '~D ~w~w', [Count, Noun, Ending]).

%!  completion(+Loaded, +Qualifier, -Word) is nondet.
%
%   Word is one that Tab may offer for the file Kind-Name. Qualifier is the prefix before the
%   cursor's word, `.` after a dict, or `[]`.

completion(Kind-Name, [], Name) :-
    Kind \== rdf.
completion(_-Name, Qualifier, Key) :-
    memberchk(Qualifier, [[], '.']),
    rows(Name, Keys, _),
    member(Key, Keys).
completion(markup-Name, [], Tag) :-
    elements(Name, Elements),
    distinct(Tag, member(element(Tag, _, _), Elements)),
    atom(Tag).
completion(rdf-_, [], Word) :-
    rdf_current_prefix(Prefix, _),
    atom_concat(Prefix, :, Word).
completion(rdf-_, Prefix, Local) :-
    rdf_current_prefix(Prefix, Namespace),
    (   rdf_current_predicate(IRI)
    ;   distinct(IRI, class_use(IRI))
    ),
    atom(IRI),
    atom_concat(Namespace, Local, IRI).
