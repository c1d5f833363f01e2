% Prints, for each job(Source, Load) in a file, one line of JSON: the nodes and the messages.
:- use_module(library(sgml)).
:- dynamic heard/1, job/2.
:- multifile user:message_hook/3.

user:message_hook(sgml(_, _, Line, Text), Severity, _) :-
    assertz(heard([Severity, Line, Text])).

dump_all(File) :-
    set_stream(user_output, encoding(utf8)),
    load_files(File, [encoding(utf8)]),
    forall(job(Source, Load), dump(Source, Load)).

dump(Source, Load) :-
    (   catch(load(Load, Source, Nodes), error(Formal, _), Nodes = [error(Formal)])
    ->  true
    ;   Nodes = [failed]
    ),
    findall(Message, retract(heard(Message)), Messages),
    json([Nodes, Messages]),
    nl.

% SWI-Prolog's cached HTML DTD learns from every page, so there each page gets a new one.
load(html(Type, Options), Source, Nodes) :-
    (   current_prolog_flag(tier, _)
    ->  dtd(Type, DTD)
    ;   upcase_atom(Type, Base),
        absolute_file_name(library('DTD'/Base), File, [extensions([dtd]), access(read)]),
        new_dtd(Type, DTD),
        load_dtd(DTD, File)
    ),
    load_html(Source, Nodes, [dtd(DTD), dialect(Type)|Options]).
load(structure(Options), Source, Nodes) :-
    load_structure(Source, Nodes, Options).

json(Term) :-
    (   atom(Term)
    ->  atom_codes(Term, Codes),
        escaped(Codes, Escaped),
        format('"~s"', [Escaped])
    ;   is_list(Term)
    ->  put_char('['),
        items(Term),
        put_char(']')
    ;   compound(Term)
    ->  Term =.. [Name|Arguments],
        format('{"~w":', [Name]),
        json(Arguments),
        put_char('}')
    ;   number(Term)
    ->  write(Term)
    ;   write(null)
    ).

items([]).
items([Item|Items]) :-
    json(Item),
    (   Items == []
    ->  true
    ;   put_char(','),
        items(Items)
    ).

escaped([], []).
escaped([Code|Codes], Escaped) :-
    (   ( Code < 32 ; Code == 0'" ; Code == 0'\\ )
    ->  High is 0'0 + (Code >> 4),
        Digit is Code /\ 15,
        (   Digit < 10
        ->  Low is 0'0 + Digit
        ;   Low is 0'a + Digit - 10
        ),
        Escaped = [0'\\, 0'u, 0'0, 0'0, High, Low|Rest]
    ;   Escaped = [Code|Rest]
    ),
    escaped(Codes, Rest).
