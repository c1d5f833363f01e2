:- module(json,
          [ json_read/2,
            json_read/3,
            json_read_dict/2,
            json_read_dict/3,
            json_write/2,
            json_write/3,
            json_write_dict/2,
            json_write_dict/3,
            atom_json_term/3,
            atom_json_dict/3,
            is_json_term/1,
            is_json_term/2
          ]).

/** <module> Reading and writing JSON

A value has two forms. The classic one uses json([Key=Value, ...]), atoms,
and @(true), @(false) and @(null). The other uses dicts, strings, and the
atoms `true`, `false` and `null`.
*/

:- use_foreign_library(foreign(json)).

:- multifile
    json_write_hook/4,
    json_dict_pairs/2,
    prolog:error_message//1.

%!  json_read(+Stream, -Term) is det.
%!  json_read(+Stream, -Term, +Options) is det.
%
%   Term is the next value on Stream, in the classic form. Options are
%   null/1, true/1, false/1, value_string_as/1 and end_of_file/1.
%
%   @error syntax_error(json(Problem)), with the place in the stream.

json_read(Stream, Term) :-
    read_json(term, Stream, Term, []).

json_read(Stream, Term, Options) :-
    read_json(term, Stream, Term, Options).

%!  json_read_dict(+Stream, -Dict) is det.
%!  json_read_dict(+Stream, -Dict, +Options) is det.
%
%   As json_read/3 in the form with dicts, with tag/1 and default_tag/1
%   as further options.

json_read_dict(Stream, Dict) :-
    read_json(dict, Stream, Dict, []).

json_read_dict(Stream, Dict, Options) :-
    read_json(dict, Stream, Dict, Options).

%!  json_write(+Stream, +Term) is det.
%!  json_write(+Stream, +Term, +Options) is det.
%
%   Writes Term, whose constants are in the classic form. Options are
%   width/1, indent/1, step/1, tab/1, tag/1, serialize_unknown/1, null/1,
%   true/1 and false/1.

json_write(Stream, Term) :-
    emit(term, Stream, Term, []).

json_write(Stream, Term, Options) :-
    emit(term, Stream, Term, Options).

%!  json_write_dict(+Stream, +Dict) is det.
%!  json_write_dict(+Stream, +Dict, +Options) is det.
%
%   As json_write/3, but the constants are plain atoms.

json_write_dict(Stream, Dict) :-
    emit(dict, Stream, Dict, []).

json_write_dict(Stream, Dict, Options) :-
    emit(dict, Stream, Dict, Options).

emit(Style, Sink, Value, Options) :-
    has_clauses(json_write_hook(_, _, _, _), WriteHook),
    has_clauses(json_dict_pairs(_, _), PairsHook),
    write_json(Style, Sink, Value, Options, WriteHook, PairsHook).

has_clauses(Head, Truth) :-
    (   clause(Head, _)
    ->  Truth = true
    ;   Truth = false
    ).

%!  atom_json_term(?Text, ?Term, +Options) is det.
%!  atom_json_dict(?Text, ?Dict, +Options) is det.
%
%   Parses Text or, if that is unbound, writes it, as the type that the
%   option as/1 names: `atom` (the default), `string`, `codes` or `chars`.

atom_json_term(Text, Term, Options) :-
    text_value(term, Text, Term, Options).

atom_json_dict(Text, Dict, Options) :-
    text_value(dict, Text, Dict, Options).

text_value(Style, Text, Value, Options) :-
    nonvar(Text),
    !,
    parse_json(Style, Text, Value, Options).
text_value(Style, Text, Value, Options) :-
    option(as(Type), Options, atom),
    (   atom(Type),
        text_sink(Type, Text, Sink)
    ->  emit(Style, Sink, Value, Options)
    ;   type_error(oneof([atom, string, codes, chars]), Type)
    ).

text_sink(atom, Text, atom(Text)).
text_sink(string, Text, string(Text)).
text_sink(codes, Text, codes(Text)).
text_sink(chars, Text, chars(Text)).

%!  is_json_term(@Term) is semidet.
%!  is_json_term(@Term, +Options) is semidet.
%
%   True when json_read/3 could give Term under these Options.

is_json_term(Term) :-
    is_json_term(Term, []).

is_json_term(Term, Options) :-
    option(null(Null), Options, @(null)),
    option(true(True), Options, @(true)),
    option(false(False), Options, @(false)),
    acyclic_term(Term),
    is_value([Null, True, False], Term).

is_value(Constants, Term) :-
    nonvar(Term),
    (   is_list(Term)
    ->  maplist(is_value(Constants), Term)
    ;   Term = json(Members)
    ->  is_list(Members),
        maplist(is_member(Constants), Members)
    ;   ( atom(Term) ; string(Term) ; number(Term) )
    ->  true
    ;   member(Constant, Constants),
        Constant == Term
    ->  true
    ).

is_member(Constants, Key=Value) :-
    atom(Key),
    is_value(Constants, Value).

prolog:error_message(syntax_error(json(Problem))) -->
    [ 'JSON syntax error: ' ],
    problem(Problem).

problem(unexpected_end_of_file) --> !, [ 'unexpected end of file' ].
problem(illegal_json) --> !, [ 'a value, or a key with its colon, was expected' ].
problem(illegal_array) --> !, [ '"," or "]" was expected' ].
problem(illegal_object) --> !, [ '"," or "}" was expected' ].
problem(illegal_string_escape) --> !, [ 'unknown escape sequence in a string' ].
problem(eof_in_string) --> !, [ 'a string is not closed' ].
problem(json_expected(Constant)) --> !, [ '"~w" was expected'-[Constant] ].
problem(Other) --> [ '~p'-[Other] ].
