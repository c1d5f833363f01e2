:- module(pldoc_wiki,
          [ indented_lines/3,
            strip_leading_par/2,
            summary_from_lines/2,
            section_comment_header/3
          ]).

/** <module> The lines of a PlDoc comment
*/

:- use_module(library(dcg/basics), [remainder//1, string//1, string_without//2, whites//0]).

%!  indented_lines(+Codes, +Prefixes:list(string), -Lines:list(pair)) is det.
%
%   Lines has Column-Codes for each line, without the prefix and the white space that it begins with.

indented_lines(Codes, Prefixes, Lines) :-
    string_codes(Whole, Codes),
    (   string_concat(Text, "*/", Whole)
    ->  true
    ;   Text = Whole
    ),
    split_string(Text, "\n", "\r", Parts),
    (   append(Kept, [Last], Parts),
        split_string(Last, "", " \t", [""])
    ->  true
    ;   Kept = Parts
    ),
    maplist(indented_line(Prefixes), Kept, Lines).

indented_line(Prefixes, Line, Column-Text) :-
    (   member(Prefix, Prefixes),
        string_concat(Prefix, Rest, Line)
    ->  string_length(Prefix, Start)
    ;   Start-Rest = 0-Line
    ),
    string_codes(Rest, Codes),
    indentation(Codes, Start, Column, Text).

indentation([0' |Codes], Start, Column, Text) =>
    Next is Start+1,
    indentation(Codes, Next, Column, Text).
indentation([0'\t|Codes], Start, Column, Text) =>
    Next is (Start \/ 7)+1,
    indentation(Codes, Next, Column, Text).
indentation(Codes, Start, Column, Text) =>
    Column-Text = Start-Codes.

%!  strip_leading_par(+DOM0, -DOM) is det.
%
%   Takes the content of a first paragraph out of its p/1.

strip_leading_par([p(Content)|Rest], DOM) =>
    append(Content, Rest, DOM).
strip_leading_par(DOM0, DOM) =>
    DOM = DOM0.

%!  summary_from_lines(+Lines, -Summary:codes) is det.
%
%   Summary is the first sentence of the first paragraph.

summary_from_lines([_-[]|Lines], Summary) =>
    summary_from_lines(Lines, Summary).
summary_from_lines(Lines, Summary) =>
    once(( append(Paragraph, Rest, Lines), ( Rest = [] ; Rest = [_-[]|_] ; Rest = [_-[0'@|_]|_] ) )),
    findall(Line, ( member(_-Codes, Paragraph), string_codes(Line, Codes) ), Texts),
    atomic_list_concat(Texts, ' ', Joined),
    normalize_space(codes(All), Joined),
    (   phrase((string(Sentence), ". "), All, _)
    ->  append(Sentence, `.`, Summary)
    ;   Summary = All
    ).

%!  section_comment_header(+Lines, -Header, -Rest) is semidet.
%
%   The comment begins with `<Type> Title`, and Header is \section(Type, Title).

section_comment_header([_-First|Rest], \section(Type, Title), Rest) :-
    phrase(("<", string_without(`> `, TypeCodes), ">", whites, remainder(TitleCodes)), First),
    atom_codes(Type, TypeCodes),
    normalize_space(atom(Title), TitleCodes).
