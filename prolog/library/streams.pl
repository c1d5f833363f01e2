:- module(streams, [with_output_to/3]).
:- use_module(library(option), [option/3]).

/** <module> Capturing the standard streams */

:- meta_predicate with_output_to(?, 0, +).

%!  with_output_to(+Sink, :Goal, +Options) is semidet.
%
%   Like with_output_to/2. The option capture(Aliases) also collects what goes to `user_output` or
%   `user_error`; color(true) keeps the colours of ansi_format/3.

with_output_to(Sink, Goal, Options) :-
    option(capture(Aliases), Options, []),
    must_be(list(oneof([user_output, user_error])), Aliases),
    option(color(Color), Options, false),
    with_output_to(Sink,
                   ( current_output(Out),
                     set_stream(Out, tty(Color)),
                     capturing(Aliases, Out, Goal)
                   )).

capturing([], _, Goal) :-
    once(Goal).
capturing([Alias|Aliases], Out, Goal) :-
    stream_property(Old, alias(Alias)),
    setup_call_cleanup(set_stream(Out, alias(Alias)),
                       capturing(Aliases, Out, Goal),
                       set_stream(Old, alias(Alias))).
