:- module(pldoc_process,
          [ doc_comment/4,
            doc_file_has_comments/1,
            doc_clean/1,
            is_structured_comment/2,
            parse_comment/3,
            comment_modes/2,
            process_comments/3,
            doc_file_name/3
          ]).

/** <module> Parsing and keeping PlDoc comments
*/

:- use_module(doc_modes).
:- use_module(doc_wiki).

:- dynamic documented/5.

%!  doc_comment(?Object, -Place, -Summary, -Comment:string) is nondet.
%
%   The Comment at Place, a term File:Line, describes Module:Name/Arity, Module:Name//Arity or
%   Module:module(Title).

doc_comment(Object, File:Line, Summary, Comment) :-
    documented(Object, File, Line, Summary, Comment).

%!  doc_file_has_comments(?File) is nondet.
%!  doc_clean(+Module) is det.
%
%   Comments of File have been collected; and forgetting those of Module.

doc_file_has_comments(File) :-
    distinct(File, documented(_, File, _, _, _)).

doc_clean(Module) :-
    retractall(documented(Module:_, _, _, _, _)),
    retractall(pldoc_modes:declared_mode(_, Module, _, _)).

%!  is_structured_comment(+Comment, -Prefixes:list(string)) is semidet.
%
%   Comment is meant for PlDoc, and its lines begin with one of Prefixes.

is_structured_comment(_-Comment, Prefixes) =>
    is_structured_comment(Comment, Prefixes).
is_structured_comment(Comment, Prefixes) =>
    text_to_string(Comment, String),
    string_codes(String, Codes),
    phrase(structured_comment(Prefixes, _), Codes, _).

structured_comment(Prefixes, Style) -->
    (   ( "%!" ; "%%" )
    ->  { Prefixes-Style = ["%"]-percent }
    ;   "/**",
        { Prefixes-Style = ["/**", " *"]-block }
    ),
    [Space],
    { code_type(Space, space) }.

comment_lines(Comment, Lines) :-
    is_structured_comment(Comment, Prefixes),
    string_codes(Comment, Codes),
    indented_lines(Codes, Prefixes, Lines).

%!  parse_comment(+Comment:string, +Place, -Parts:list) is semidet.
%
%   Parts is [section(Id, Title, Comment)], or has a mode(Head, Determinism) for each head, then
%   predicate(Indicator, Summary, Comment) for the first and link(Other, Indicator) for the others.

parse_comment(Comment, Place, Parts) :-
    comment_lines(Comment, Lines),
    '$current_source_module'(Module),
    (   section_comment_header(Lines, \section(Type, Title), _)
    ->  Id =.. [Type, Title],
        Parts = [section(Id, Title, Comment)]
    ;   process_modes(Lines, Module, Place, Modes, _, Rest),
        modes_to_predicate_indicators(Modes, [First|Others]),
        maplist(compile_mode, Modes, Compiled),
        summary_from_lines(Rest, Codes),
        string_codes(Summary, Codes),
        findall(link(Module:Other, Module:First), member(Other, Others), Links),
        append(Compiled, [predicate(Module:First, Summary, Comment)|Links], Parts)
    ).

%!  comment_modes(+Comment:string, -Heads:list) is semidet.
%
%   Heads are those that Comment begins with. Each variable is bound to its name.

comment_modes(Comment, Heads) :-
    comment_lines(Comment, Lines),
    process_modes(Lines, user, _, Modes, _, _),
    findall(Head, ( member(mode(Head, Bindings), Modes), maplist(call, Bindings) ), Heads).

%!  process_comments(+Comments:list(pair), +Start, +File) is det.
%
%   Keeps the PlDoc comments, of those that read_term/2 gave, that stand before the position Start.

process_comments(Comments, Start, File) :-
    '$current_source_module'(Module),
    stream_position_data(char_count, Start, Limit),
    forall(( member(Position-Comment, Comments),
             stream_position_data(char_count, Position, Offset),
             Offset < Limit,
             stream_position_data(line_count, Position, Line),
             parse_comment(Comment, File:Line, Parts)
           ),
           keep(Parts, Module, File, Line)).

% A file that is loaded again replaces what it said before.
keep(Parts, Module, File, Line) :-
    forall(described(Parts, Module, Object, Summary, Comment),
           (   forall(retract(documented(Object, File, Old, _, _)),
                      retractall(pldoc_modes:declared_mode(_, Module, _, File:Old))),
               assertz(documented(Object, File, Line, Summary, Comment))
           )),
    forall(member(mode(Head, Determinism), Parts),
           assertz(pldoc_modes:declared_mode(Head, Module, Determinism, File:Line))).

described([section(Id, Title, Comment)], Module, Module:Id, Title, Comment).
described(Parts, _, Object, Summary, Comment) :-
    memberchk(predicate(First, Summary, Comment), Parts),
    ( Object = First ; member(link(Object, _), Parts) ).

%!  doc_file_name(+Source, -Document, +Options) is det.
%
%   Document is Source with the extension of format(Format), `html` unless given.

doc_file_name(Source, Document, Options) :-
    option(format(Format), Options, html),
    file_name_extension(Base, _, Source),
    file_name_extension(Base, Format, Document).
