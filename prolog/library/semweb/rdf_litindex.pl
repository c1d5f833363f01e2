:- module(rdf_litindex,
          [ rdf_find_literal/2, rdf_find_literals/2, rdf_token_expansions/2,
            rdf_tokenize_literal/2, rdf_stopgap_token/1,
            rdf_literal_index/2, rdf_delete_literal_index/1, rdf_set_literal_index_option/1
          ]).
:- use_module(rdf_db).
:- autoload(library(double_metaphone), [double_metaphone/2]).
:- autoload(library(porter_stem), [tokenize_atom/2]).
:- autoload(library(snowball), [snowball/3]).

/** <module> Finding literals by their words

A query is a word or an integer; case(Word), prefix(Start), stem(Word),
stem(Word, Language) or sounds(Word); between(Low, High), ge(Low) or le(High);
or and/2, or/2 and not/1 of these. An index is built when a query first needs
it, and then follows the store.
*/

:- multifile
    tokenization/2,                     % +Literal, -Tokens
    exclude_from_index/2.               % +token, +Token
:- dynamic
    index/2,                            % Kind, Map
    stopgap_threshold/1.
:- volatile index/2.

%!  rdf_find_literals(+Query, -Texts:list) is semidet.
%!  rdf_find_literal(+Query, -Text) is nondet.
%
%   Texts is the ordered set of the literals that satisfy Query, without their
%   languages and types. Fails if Query has only words that are not indexed.

rdf_find_literals(Query, Texts) :-
    alternatives(Query, Alternatives),
    Alternatives \== [],
    findall(Text, ( member(Terms, Alternatives), matches(Terms, Found), member(Text, Found) ), All),
    sort(All, Texts).

rdf_find_literal(Query, Text) :-
    rdf_find_literals(Query, Texts),
    member(Text, Texts).

%!  rdf_token_expansions(+Query, -Expansions:list) is det.
%
%   Expansions has each inexact term of Query, with as one more argument the
%   words that it stands for in the literals that were found.

rdf_token_expansions(Query, Expansions) :-
    alternatives(Query, Alternatives),
    findall(Term-Token,
            ( member(Terms, Alternatives),
              matches(Terms, Found),
              member(Term, Terms),
              compound(Term),
              Term \= not(_),
              token_of(Term, Token),
              texts_with(Token, Texts),
              ord_intersect(Texts, Found)
            ),
            Pairs),
    sort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(expansion, Groups, Expansions).

expansion(Term-Tokens, Expansion) :-
    Term =.. Parts,
    append(Parts, [Tokens], All),
    Expansion =.. All.

alternatives(Query, Alternatives) :-
    findall(Terms, ( phrase(conjunction(Query), Terms), Terms \== [] ), Alternatives).

conjunction(Query) -->
    { must_be(ground, Query) },
    (   { Query = and(Left, Right) }
    ->  conjunction(Left),
        conjunction(Right)
    ;   { Query = or(Left, Right) }
    ->  ( conjunction(Left) ; conjunction(Right) )
    ;   { Query = not(Negated), opposite(Negated, Positive) }
    ->  conjunction(Positive)
    ;   { ( Query = not(Word) -> true ; Word = Query ), atomic(Word), rdf_stopgap_token(Word) }
    ->  []
    ;   [Query]
    ).

opposite(not(Query), Query).
opposite(and(Left, Right), or(not(Left), not(Right))).
opposite(or(Left, Right), and(not(Left), not(Right))).

matches(Terms, Texts) :-
    partition(subsumes_term(not(_)), Terms, Unwanted, Wanted),
    (   maplist(texts_of, Wanted, [First|Others])
    ->  foldl(ord_intersection, Others, First, Common),
        foldl(without, Unwanted, Common, Indexed),
        % The index is shared, and the caller's transaction may see less.
        include(is_stored, Indexed, Texts)
    ;   domain_error(keywords, Terms)
    ).

without(not(Term), Texts0, Texts) :-
    texts_of(Term, Excluded),
    ord_subtract(Texts0, Excluded, Texts).

is_stored(Text) :-
    once(rdf(_, _, literal(Text))).

texts_of(Term, Texts) :-
    findall(Text, ( token_of(Term, Token), texts_with(Token, Some), member(Text, Some) ), All),
    sort(All, Texts).

texts_with(Token, Texts) :-
    rdf_literal_index(token, Map),
    rdf_find_literal_map(Map, [Token], Texts).

token_of(Term, Token) :-
    (   atomic(Term)
    ->  Tokens = [Term]
    ;   memberchk(Term, [case(_), prefix(_), between(_, _), ge(_), le(_)])
    ->  rdf_literal_index(token, Map),
        rdf_keys_in_literal_map(Map, Term, Tokens)
    ;   memberchk(Term-Kind-Word-Language,
                  [stem(W)-stem-W-en, stem(W, L)-stem-W-L, sounds(W)-metaphone-W-en])
    ->  rdf_literal_index(Kind, Map),
        word_key(Kind, Word, Language, Key),
        rdf_find_literal_map(Map, [Key], Tokens)
    ;   type_error(boolean_expression, Term)
    ),
    member(Token, Tokens).

word_key(stem, Word, Language, Key) :-
    downcase_atom(Word, Lower),
    atomic_list_concat([Main|_], -, Language),
    catch(snowball(Main, Lower, Key), error(domain_error(_, _), _), Key = Lower).
word_key(metaphone, Word, _, Key) :-
    double_metaphone(Word, Key).

%!  rdf_tokenize_literal(+Literal, -Tokens:list) is semidet.
%
%   Tokens are the words and integers under which the argument of literal/1
%   is indexed. The hook rdf_litindex:tokenization/2 is asked first.

rdf_tokenize_literal(Literal, Tokens) :-
    (   tokenization(Literal, Own)
    ->  Tokens = Own
    ;   literal_text(Literal, Text, _),
        tokenize_atom(Text, All),
        exclude(is_unindexed, All, Tokens)
    ).

literal_text(Literal, Text, Language) :-
    (   Literal = lang(Language, Text)
    ->  true
    ;   Language = en,
        ( Literal = type(_, Text) -> true ; Text = Literal )
    ),
    atom(Text).

is_unindexed(Token) :-
    (   exclude_from_index(token, Token)
    ->  true
    ;   atom(Token)
    ->  ( atom_length(Token, 1) -> true ; stop_word(Token) )
    ;   \+ ( integer(Token), abs(Token) < 1<<30 )
    ).

stop_word(Word) :-
    member(Word, [and, an, or, of, on, in, this, the]).

%!  rdf_stopgap_token(?Token) is nondet.
%
%   Token says too little to be searched for, so a query ignores it.

rdf_stopgap_token(Token) :-
    (   var(Token)
    ->  ( stop_word(Token) ; is_common(Token) )
    ;   once(( is_unindexed(Token) ; is_common(Token) ))
    ).

is_common(Token) :-
    stopgap_threshold(Most),
    rdf_literal_index(token, Map),
    ( var(Token) -> rdf_keys_in_literal_map(Map, all, Tokens), member(Token, Tokens) ; true ),
    rdf_keys_in_literal_map(Map, key(Token), Count),
    Count > Most.

%!  rdf_literal_index(+Kind, -Map) is det.
%!  rdf_delete_literal_index(+Kind) is det.
%
%   Give the literal map of an index, which is built if need be, or free it.
%   That of `token` leads to texts; those of `stem` and `metaphone` to tokens.

rdf_literal_index(Kind, Map) :-
    (   index(Kind, Known)
    ->  Map = Known
    ;   memberchk(Kind, [token, stem, metaphone])
    ->  '$indivisibly'(build_index(Kind, Map))
    ;   domain_error(literal_index, Kind)
    ).

build_index(Kind, Map) :-
    rdf_new_literal_map(Map),
    forall(rdf_current_literal(literal(Literal)), add_literal(Kind, Map, Literal)),
    assertz(index(Kind, Map)),
    rdf_monitor(follow, [-all, +new_literal, +old_literal]).

rdf_delete_literal_index(Kind) :-
    must_be(atom, Kind),
    retractall(index(Kind, _)).

follow(new_literal(literal(Literal))) :-
    forall(index(Kind, Map), add_literal(Kind, Map, Literal)).
follow(old_literal(literal(Literal))) :-
    literal_text(Literal, Text, _),
    \+ is_stored(Text),
    index(token, Map),
    forall(entry(token, Literal, Token, Text), rdf_delete_literal_map(Map, Token, Text)).

add_literal(Kind, Map, Literal) :-
    forall(entry(Kind, Literal, Key, Value), rdf_insert_literal_map(Map, Key, Value)).

entry(Kind, Literal, Key, Value) :-
    literal_text(Literal, Text, Language),
    rdf_tokenize_literal(Literal, Tokens),
    member(Token, Tokens),
    (   Kind == token
    ->  Key-Value = Token-Text
    ;   atom(Token),
        word_key(Kind, Token, Language, Key),
        Value = Token
    ).

%!  rdf_set_literal_index_option(+Options) is det.
%
%   With stopgap_threshold(Count), queries ignore the tokens of more literals
%   than that. verbose/1, index/1 and index_threads/1 are checked and have
%   nothing to change: the query that needs an index builds it, silently.

rdf_set_literal_index_option(Options) :-
    must_be(nonvar, Options),
    (   is_list(Options)
    ->  maplist(rdf_set_literal_index_option, Options)
    ;   Options = stopgap_threshold(Count)
    ->  must_be(positive_integer, Count),
        retractall(stopgap_threshold(_)),
        assertz(stopgap_threshold(Count))
    ;   memberchk(Options, [verbose(_), index(_), index_threads(_)])
    ->  true
    ;   domain_error(literal_option, Options)
    ).
