:- module(pengines,
          [ current_pengine_application/1,
            pengine_abort/1,
            pengine_application/1,
            pengine_ask/3,
            pengine_create/1,
            pengine_debug/2,
            pengine_destroy/1,
            pengine_destroy/2,
            pengine_event/2,
            pengine_event_loop/2,
            pengine_input/2,
            pengine_next/2,
            pengine_output/1,
            pengine_property/2,
            pengine_pull_response/2,
            pengine_respond/3,
            pengine_rpc/2,
            pengine_rpc/3,
            pengine_self/1,
            pengine_stop/2,
            pengine_user/1
          ]).

/** <module> Pengines, for programs that import this library but run without a server
*/

:- use_module(library(sandbox), []).

:- dynamic application/1.

%!  pengine_self(-Id) is semidet.
%!  pengine_user(-User) is semidet.
%!  pengine_property(?Id, ?Property) is nondet.
%
%   These fail: no goal runs in a pengine, and there is none to describe.

pengine_self(_) :-
    fail.

pengine_user(_) :-
    fail.

pengine_property(_, _) :-
    fail.

%!  pengine_application(+Name) is det.
%!  current_pengine_application(?Name) is nondet.
%
%   Declare the name of an application, and find those that are declared.

pengine_application(Name) :-
    must_be(atom, Name),
    retractall(application(Name)),
    assertz(application(Name)).

current_pengine_application(Name) :-
    application(Name).

%!  pengine_abort(+Id) is det.
%!  pengine_ask(+Id, @Goal, +Options) is det.
%!  pengine_create(+Options) is det.
%!  pengine_debug(+Format, +Arguments) is det.
%!  pengine_destroy(+Id) is det.
%!  pengine_destroy(+Id, +Options) is det.
%!  pengine_event(?Event, +Options) is det.
%!  pengine_event_loop(:Closure, +Options) is det.
%!  pengine_input(+Prompt, -Term) is det.
%!  pengine_next(+Id, +Options) is det.
%!  pengine_output(+Term) is det.
%!  pengine_pull_response(+Id, +Options) is det.
%!  pengine_respond(+Id, +Input, +Options) is det.
%!  pengine_rpc(+URL, +Goal) is det.
%!  pengine_rpc(+URL, +Goal, +Options) is det.
%!  pengine_stop(+Id, +Options) is det.
%
%   These need a pengine, and raise an error.
%
%   @error permission_error(use, pengine, Indicator)

pengine_abort(_) :- unavailable(pengine_abort/1).
pengine_ask(_, _, _) :- unavailable(pengine_ask/3).
pengine_create(_) :- unavailable(pengine_create/1).
pengine_debug(_, _) :- unavailable(pengine_debug/2).
pengine_destroy(_) :- unavailable(pengine_destroy/1).
pengine_destroy(_, _) :- unavailable(pengine_destroy/2).
pengine_event(_, _) :- unavailable(pengine_event/2).
pengine_event_loop(_, _) :- unavailable(pengine_event_loop/2).
pengine_input(_, _) :- unavailable(pengine_input/2).
pengine_next(_, _) :- unavailable(pengine_next/2).
pengine_output(_) :- unavailable(pengine_output/1).
pengine_pull_response(_, _) :- unavailable(pengine_pull_response/2).
pengine_respond(_, _, _) :- unavailable(pengine_respond/3).
pengine_rpc(_, _) :- unavailable(pengine_rpc/2).
pengine_rpc(_, _, _) :- unavailable(pengine_rpc/3).
pengine_stop(_, _) :- unavailable(pengine_stop/2).

unavailable(Indicator) :-
    throw(error(permission_error(use, pengine, Indicator),
                context(Indicator, 'Hornbeam has no pengines: use a thread, or library(http/http_open)'))).
