:- module(prolog_stack,
          [ backtrace/1,
            get_prolog_backtrace/2,
            get_prolog_backtrace/3,
            print_prolog_backtrace/2,
            print_prolog_backtrace/3,
            prolog_stack_frame_property/2
          ]).

/** <module> Looking at the stack of calls

In debug mode, and early in a query of the toplevel, every caller is
known. Elsewhere a backtrace has the program's clauses that still have
goals to run, with `...` for the arguments that they no longer need.

Once this library is loaded, an error that catch_with_backtrace/3 catches
has the context context(prolog_stack(Frames), Message), and
print_message/2 prints those frames.
*/

:- use_module(library(lists), [member/2]).
:- use_module(library(option), [option/3]).

:- multifile prolog:message//1.

%!  backtrace(+Depth) is det.
%
%   Prints the innermost Depth callers on `user_error`.

backtrace(Depth) :-
    get_prolog_backtrace(Depth, Frames),
    print_prolog_backtrace(user_error, Frames).

%!  get_prolog_backtrace(+Depth, -Frames) is det.
%!  get_prolog_backtrace(+Depth, -Frames, +Options) is det.
%
%   Frames are the innermost Depth callers. With goal_term_depth(0) they
%   have predicate indicators in place of goals.

get_prolog_backtrace(Depth, Frames) :-
    '$callers'(Depth, Frames).

get_prolog_backtrace(Depth, Frames, Options) :-
    '$callers'(Depth, Full),
    (   option(goal_term_depth(TermDepth), Options, 3),
        TermDepth =:= 0
    ->  findall(frame(Level, Place, Indicator),
                ( member(frame(Level, Place, Goal), Full),
                  indicator(Goal, Indicator)
                ),
                Frames)
    ;   Frames = Full
    ).

indicator(Module:Goal, Module:Indicator) :-
    !,
    indicator(Goal, Indicator).
indicator(Name/Arity, Name/Arity) :-
    !.
indicator(Goal, Name/Arity) :-
    functor(Goal, Name, Arity).

%!  print_prolog_backtrace(+Stream, +Frames) is det.
%!  print_prolog_backtrace(+Stream, +Frames, +Options) is det.
%
%   Prints a line for each frame. The option show_files(basename) shortens
%   the file names.

print_prolog_backtrace(Stream, Frames) :-
    print_prolog_backtrace(Stream, Frames, []).

print_prolog_backtrace(Stream, Frames, Options) :-
    option(show_files(Style), Options, full),
    forall(member(frame(Level, Place, Goal), Frames),
           ( format(Stream, '~N~t[~d]~6| ~W', [Level, Goal, [quoted(true), max_depth(10)]]),
             print_place(Place, Style, Stream),
             nl(Stream)
           )).

print_place(unknown, _, _).
print_place(File:Line, Style, Stream) :-
    (   Style == basename
    ->  file_base_name(File, Name)
    ;   Name = File
    ),
    format(Stream, ' at ~w:~d', [Name, Line]).

%!  prolog_stack_frame_property(+Frame, ?Property) is nondet.
%
%   Property is level(Depth), predicate(Indicator), goal(Goal) or, if it is
%   known, location(File:Line).

prolog_stack_frame_property(frame(Level, _, _), level(Level)).
prolog_stack_frame_property(frame(_, _, Goal), predicate(Indicator)) :-
    indicator(Goal, Indicator).
prolog_stack_frame_property(frame(_, File:Line, _), location(File:Line)).
prolog_stack_frame_property(frame(_, _, Goal), goal(Goal)).

prolog:message(error(Formal, Context)) -->
    { subsumes_term(context(prolog_stack(_), _), Context),
      Context = context(prolog_stack(Frames), Message),
      with_output_to(string(Text), print_prolog_backtrace(current_output, Frames)),
      split_string(Text, "\n", "", Lines)
    },
    prolog:translate_message(error(Formal, context(_, Message))),
    (   { Frames == [] }
    ->  []
    ;   [nl, 'In:'],
        lines(Lines)
    ).

lines([""]) -->
    !.
lines([Line|Lines]) -->
    [nl, '~w'-[Line]],
    lines(Lines).
