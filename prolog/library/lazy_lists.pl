:- module(lazy_lists,
          [ lazy_engine_next/4,
            lazy_findall/3,
            lazy_findall/4,
            lazy_get_codes/4,
            lazy_list/2,
            lazy_list/3,
            lazy_list_iterator/4,
            lazy_list_length/2,
            lazy_list_materialize/1,
            lazy_message_queue/4,
            lazy_read_lines/4,
            lazy_read_terms/4
          ]).

/** <module> Lists whose elements are made when they are first looked at
*/

:- meta_predicate
    lazy_findall(?, 0, -),
    lazy_findall(+, ?, 0, -),
    lazy_list(2, -),
    lazy_list(3, +, -).
:- multifile system:term_expansion/2.

%!  lazy_list(:Next, -List) is det.
%!  lazy_list(:Step, +State, -List) is det.
%
%   call(Next, Slice, Tail) gives more elements, and ends the list by binding Tail to `[]`.
%   call(Step, State, NextState, Element) gives one, and ends the list by failing.

lazy_list(Next, List) :-
    suspend(slices(Next), List).

lazy_list(Step, State, List) :-
    suspend(steps(Step, State), List).

suspend(Source, List) :-
    put_attr(List, lazy_lists, lazy(Source, _)).

% What was made is kept across backtracking, since the source cannot be rewound.
attr_unify_hook(Lazy, Value) :-
    Lazy = lazy(Source, Kept),
    (   var(Kept)
    ->  once(produce(Source, Made, Tail)),
        nb_setarg(2, Lazy, made(Made, Tail)),
        share_source(Source, Lazy)
    ;   true
    ),
    arg(2, Lazy, made(Value, _)).

% The closure itself goes on, and no copy, since it may keep its state with nb_setarg/3.
share_source(Source, lazy(_, made(_, Tail))) :-
    (   Source = slices(_),
        get_attr(Tail, lazy_lists, Later)
    ->  nb_linkarg(1, Later, Source)
    ;   true
    ).

produce(slices(Next), Slice, Tail) :-
    call(Next, Slice, Tail),
    (   var(Tail)
    ->  suspend(to_be_shared, Tail)
    ;   true
    ).
produce(steps(Step, State), List, Tail) :-
    (   call(Step, State, NextState, Element)
    ->  List = [Element|Tail],
        lazy_list(Step, NextState, Tail)
    ;   List = []
    ).

attribute_goals(List) -->
    { get_attr(List, lazy_lists, lazy(Source, _)) },
    (   { Source = steps(Step, State) }
    ->  [ lazy_list(Step, State, List) ]
    ;   { Source = slices(Next) },
        [ lazy_list(Next, List) ]
    ).

%!  lazy_list_materialize(?List) is det.
%!  lazy_list_length(+List, -Length) is det.
%
%   Fetch every element of a lazy list, or count them.

lazy_list_materialize(List) :-
    lazy_list_length(List, _).

lazy_list_length(List, Length) :-
    count(List, 0, Length).

count(List, SoFar, Length) :-
    (   var(List),
        \+ attvar(List)
    ->  instantiation_error(List)
    ;   List = [_|Tail]
    ->  More is SoFar+1,
        count(Tail, More, Length)
    ;   List = []
    ->  Length = SoFar
    ;   type_error(list, List)
    ).

%!  lazy_findall(?Template, :Goal, -List) is det.
%!  lazy_findall(+Size, ?Template, :Goal, -List) is det.
%
%   As findall/3, finding Size solutions at a time.

lazy_findall(Template, Goal, List) :-
    lazy_findall(1, Template, Goal, List).

lazy_findall(Size, Template, Goal, List) :-
    engine_create(Template, Goal, Engine),
    lazy_list(lazy_engine_next(Engine, Size), List).

%!  lazy_engine_next(+Engine, +Size, -Slice, -Tail) is det.
%!  lazy_get_codes(+Stream, +Size, -Slice, -Tail) is det.
%!  lazy_read_terms(+Stream, +Options, -Slice, -Tail) is det.
%!  lazy_read_lines(+Stream, +Options, -Slice, -Tail) is det.
%!  lazy_message_queue(+Queue, +Options, -Slice, -Tail) is det.
%
%   Sources for lazy_list/2. Options has chunk(Size) and, for lines, as(Type): `string`, `atom`,
%   `codes` or `chars`. The others go to read_term/3 or thread_get_message/3.

lazy_engine_next(Engine, Size, Slice, Tail) :-
    slice(Size, Answer, engine_next(Engine, Answer), fail, Slice, Tail).

lazy_get_codes(Stream, Size, Slice, Tail) :-
    slice(Size, Code, get_code(Stream, Code), Code == -1, Slice, Tail).

lazy_read_terms(Stream, Options, Slice, Tail) :-
    select_option(chunk(Size), Options, Others, 10),
    slice(Size, Term, read_term(Stream, Term, Others), Term == end_of_file, Slice, Tail).

lazy_read_lines(Stream, Options, Slice, Tail) :-
    option(chunk(Size), Options, 10),
    option(as(Type), Options, string),
    must_be(oneof([string, atom, codes, chars]), Type),
    slice(Size, Line, next_line(Stream, Type, Line), fail, Slice, Tail).

lazy_message_queue(Queue, Options, Slice, Tail) :-
    select_option(chunk(Size), Options, Others, 1),
    slice(Size, Message, thread_get_message(Queue, Message, Others), fail, Slice, Tail).

next_line(Stream, Type, Line) :-
    read_line_to_string(Stream, Text),
    Text \== end_of_file,
    Sink =.. [Type, Line],
    format(Sink, '~s', [Text]).

slice(Size, Element, Fetch, IsEnd, Slice, Tail) :-
    (   Size =< 0
    ->  Slice = Tail
    ;   term_variables(Element, Varying),
        copy_term_nat(Varying, Element-(Fetch, \+ IsEnd), _, Next-Step),
        call(Step)
    ->  Slice = [Next|More],
        Fewer is Size-1,
        slice(Fewer, Element, Fetch, IsEnd, More, Tail)
    ;   Slice-Tail = []-[]
    ).

%!  lazy_list_iterator(+Head, -Element, :Fetch, :IsEnd)
%
%   A directive that defines a source for lazy_list/2: Head with Size, Slice and Tail added.

lazy_list_iterator(Head, Element, Fetch, IsEnd) :-
    throw(error(context_error(nodirective, lazy_list_iterator(Head, Element, Fetch, IsEnd)), _)).

system:term_expansion((:- lazy_list_iterator(Head, Element, Fetch, IsEnd)), (Full :- Body)) :-
    prolog_load_context(module, Module),
    extend_goal(Head, [Size, Slice, Tail], Full),
    Body = lazy_lists:slice(Size, Element, Module:Fetch, Module:IsEnd, Slice, Tail).
