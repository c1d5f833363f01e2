:- module(pcre,
          [ re_match/2,
            re_match/3,
            re_matchsub/3,
            re_matchsub/4,
            re_foldl/6,
            re_split/3,
            re_split/4,
            re_replace/4,
            re_replace/5,
            re_compile/3,
            re_flush/0,
            re_config/1
          ]).

/** <module> Perl-compatible regular expressions

A Regex is a pattern, Pattern/Flags, or the result of re_compile/3. The flags
are `i`, `m`, `s` and `x` as in Perl, and `a`, `r` and `t` to capture atoms,
ranges or terms. A pattern that is malformed or not supported raises a
syntax error.
*/

:- use_foreign_library(foreign(pcre)).

:- meta_predicate
    re_foldl(3, +, +, ?, ?, +).

%!  re_compile(+Pattern, -Regex, +Options) is det.
%
%   Regex is a blob that stands for Pattern under Options.

%!  re_flush is det.
%
%   Forgets the patterns that were compiled on first use.

%!  re_match(+Regex, +Text) is semidet.
%!  re_match(+Regex, +Text, +Options) is semidet.
%
%   True when Regex matches somewhere in Text.

re_match(Regex, Text) :-
    re_match(Regex, Text, []).

%!  re_matchsub(+Regex, +Text, -Match:dict) is semidet.
%!  re_matchsub(+Regex, +Text, -Match:dict, +Options) is semidet.
%
%   Match holds the first match under 0, and each group under its name or
%   number. A name's suffix, such as `_I` or `_A`, chooses the type.

re_matchsub(Regex, Text, Match) :-
    re_matchsub(Regex, Text, Match, []).

%!  re_foldl(:Goal, +Regex, +Text, ?State0, ?State, +Options) is semidet.
%
%   Calls Goal once on each match in turn, with the state before and after.

re_foldl(Goal, Regex, Text, State0, State, Options) :-
    all_matches(Regex, Text, Matches, Options),
    fold_matches(Matches, Goal, State0, State).

fold_matches([], _, State, State).
fold_matches([Match|Matches], Goal, State0, State) :-
    call(Goal, Match, State0, State1),
    !,
    fold_matches(Matches, Goal, State1, State).

%!  re_split(+Regex, +Text, -Pieces) is det.
%!  re_split(+Regex, +Text, -Pieces, +Options) is det.
%
%   Pieces are by turns the text between matches and the matches. The flags
%   `a`, `s` and `n` make them atoms, strings, or numbers where they can be.

re_split(Regex, Text, Pieces) :-
    re_split(Regex, Text, Pieces, []).

%!  re_replace(+Regex, +With, +Text, -Replaced) is det.
%!  re_replace(+Regex, +With, +Text, -Replaced, +Options) is det.
%
%   Replaces the first match, or with the flag `g` every match. In With,
%   `$1`, `$name` and `${name}` stand for groups, and `$$` for a dollar.

re_replace(Regex, With, Text, Replaced) :-
    re_replace(Regex, With, Text, Replaced, []).

%!  re_config(?Property) is nondet.
%
%   Property, a term Name(Value), describes the engine.

re_config(bsr2(unicode)).
re_config(newline2(lf)).
re_config(jit(false)).
re_config(never_backslash_c(true)).
re_config(stackrecurse(false)).
re_config(unicode(true)).
re_config(unicode_properties(true)).
re_config(utf8(true)).
re_config(matchlimit(Steps)) :-
    engine_limits(Steps, _).
re_config(match_limit(Steps)) :-
    engine_limits(Steps, _).
re_config(parenslimit(Depth)) :-
    engine_limits(_, Depth).
re_config(parens_limit(Depth)) :-
    engine_limits(_, Depth).
