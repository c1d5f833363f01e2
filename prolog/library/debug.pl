:- module(prolog_debug,
          [ assertion/1,
            debug/1,
            debug/3,
            debug_message_context/1,
            debugging/1,
            debugging/2,
            list_debug_topics/0,
            list_debug_topics/1,
            nodebug/1
          ]).

/** <module> Debug messages by topic, and assertions
*/

:- meta_predicate assertion(0), debug(+, +, :).
:- multifile prolog:assertion_failed/2, prolog:debug_print_hook/3.
:- multifile prolog:message//1, prolog:error_message//1.
:- dynamic known/1, routed/2.

%!  debug(+Topic) is det.
%!  nodebug(+Topic) is det.
%
%   Switches the messages of Topic on or off. `Topic > Place` names a stream or file for them.

debug(Request) :-
    request(Request, Topic, Place),
    (   var(Place)
    ->  Stream = user_error
    ;   is_stream(Place)
    ->  Stream = Place
    ;   open(Place, append, Stream, [encoding(utf8), buffer(line)])
    ),
    introduce(Topic),
    forall(( known(Topic), \+ ( routed(Other, Stream), Other =@= Topic ) ),
           assertz(routed(Topic, Stream))).

nodebug(Request) :-
    request(Request, Topic, Place),
    introduce(Topic),
    retractall(routed(Topic, Place)).

request(Request, Topic, Place) :-
    (   subsumes_term(_ > _, Request)
    ->  Request = (Topic > Place)
    ;   Topic = Request
    ).

% Topics are not collected from the source, so an unknown one is no cause for a warning.
introduce(Topic) :-
    (   known(Other),
        subsumes_term(Other, Topic),
        ( Other =@= Topic ; ground(Other) )
    ->  true
    ;   assertz(known(Topic))
    ).

%!  debugging(?Topic) is nondet.
%!  debugging(?Topic, ?IsOn) is nondet.
%
%   Topic has been switched on by debug/1; or IsOn says whether it has.

debugging(Topic) :-
    (   ground(Topic)
    ->  once(routed(Topic, _))
    ;   debugging(Topic, true)
    ).

debugging(Topic, IsOn) :-
    known(Topic),
    (   \+ routed(Topic, _)
    ->  IsOn = false
    ;   IsOn = true
    ).

%!  debug(+Topic, +Format, :Arguments) is det.
%
%   Prints a message if Topic is switched on.

debug(Topic, Format, Arguments) :-
    (   \+ routed(Topic, _)
    ->  true
    ;   strip_module(Arguments, _, Plain),
        prolog:debug_print_hook(Topic, Format, Plain)
    ->  true
    ;   findall(Stream, routed(Topic, Stream), Found),
        sort(Found, Streams),
        forall(member(Stream, Streams), emit(Stream, Topic, Format, Arguments))
    ).

emit(Stream, Topic, Format, Module:Arguments) :-
    (   is_list(Arguments)
    ->  List = Arguments
    ;   List = [Arguments]
    ),
    Module:format(string(Text), Format, List),
    (   Stream == user_error
    ->  print_message(debug(Topic), debug('~w', [Text]))
    ;   print_message_lines(Stream, kind(debug(Topic)), ['~w'-[Text]])
    ).

%!  list_debug_topics is det.
%!  list_debug_topics(+Options) is det.
%
%   Prints the topics. Options is a text to search for, or has search/1, active/1 and output/1.

list_debug_topics :-
    list_debug_topics([]).

list_debug_topics(Options) :-
    (   is_list(Options)
    ->  findall(Topic-Streams, listed(Options, Topic, Streams), Rows),
        print_message(information, debug_topics(Rows))
    ;   list_debug_topics([search(Options)])
    ).

listed(Options, Topic, Streams) :-
    option(active(IsOn), Options, _),
    debugging(Topic, IsOn),
    findall(Stream, routed(Topic, Stream), Streams),
    forall(option(output(Stream), Options), memberchk(Stream, Streams)),
    term_to_atom(Topic, Name),
    forall(option(search(Part), Options), sub_atom_icasechk(Name, _, Part)).

%!  debug_message_context(+Change) is det.
%
%   Adds (`+Item`) to or removes (`-Item`) from the flag `message_context`.

debug_message_context(Change) :-
    current_prolog_flag(message_context, Old),
    (   Change = +Item
    ->  union(Old, [Item], New)
    ;   Change = -Item
    ->  delete(Old, Item, New)
    ;   type_error(debug_message_context, Change)
    ),
    set_prolog_flag(message_context, New).

%!  assertion(:Claim) is det.
%
%   Checks Claim without binding it.
%
%   @error assertion_error(Reason, Claim), where Reason is `fail` or what Claim threw.

assertion(Claim) :-
    (   catch(\+ Claim, Ball, true)
    ->  (   var(Ball)
        ->  refuted(fail, Claim)
        ;   refuted(Ball, Claim)
        )
    ;   true
    ).

refuted(Reason, Claim) :-
    (   prolog:assertion_failed(Reason, Claim)
    ->  true
    ;   memberchk(Reason, [time_limit_exceeded, time_limit_exceeded(_), '$aborted', unwind(_)])
    ->  throw(Reason)
    ;   print_message(error, assertion_failed(Reason, Claim)),
        throw(error(assertion_error(Reason, Claim), _))
    ).

prolog:message(debug(Format, Arguments)) -->
    [ Format-Arguments ].
prolog:message(assertion_failed(_, Claim)) -->
    [ 'Assertion failed: ~q'-[Claim] ].
prolog:message(debug_topics(Rows)) -->
    [ 'Debug Topic~t~24|Activated To' ],
    topic_rows(Rows).

prolog:error_message(assertion_error(_, Claim)) -->
    [ 'Assertion failed: ~q'-[Claim] ].

topic_rows([]) -->
    [].
topic_rows([Topic-Streams|Rows]) -->
    (   { Streams == [] }
    ->  [ nl, '~p~t~32|-'-[Topic] ]
    ;   [ nl, '~p~t~32|+ ~p'-[Topic, Streams] ]
    ),
    topic_rows(Rows).
