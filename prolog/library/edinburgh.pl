:- module(edinburgh,
          [ debug/0,
            display/1,
            display/2,
            fileerrors/2,
            nodebug/0,
            reconsult/1,
            unknown/2
          ]).

/** <module> Predicates of Edinburgh Prolog
*/

:- meta_predicate reconsult(:), unknown(:, :).

%!  display(+Term) is det.
%!  display(+Stream, +Term) is det.
%
%   Writes Term without operators or list syntax.

display(Term) :-
    display(current_output, Term).

display(Stream, Term) :-
    write_term(Stream, Term, [quoted(true), ignore_ops(true), no_lists(true)]).

%!  debug is det.
%!  nodebug is det.
%
%   Sets the flag `debug`.

debug :-
    set_prolog_flag(debug, true).

nodebug :-
    set_prolog_flag(debug, false).

%!  reconsult(:Files) is det.
%
%   Another name for consult/1.

reconsult(Files) :-
    consult(Files).

%!  fileerrors(-Old, +New) is det.
%!  unknown(-Old, +New) is det.
%
%   Reads and sets the flag of that name. For `unknown`, `trace` stands for `error`.

fileerrors(Old, New) :-
    current_prolog_flag(fileerrors, Old),
    set_prolog_flag(fileerrors, New).

unknown(Module:Old, _:New) :-
    current_prolog_flag(Module:unknown, Before),
    once(unknown_name(Old, Before)),
    once(unknown_name(New, After)),
    set_prolog_flag(Module:unknown, After).

unknown_name(trace, error).
unknown_name(Action, Action).
