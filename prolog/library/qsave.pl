:- module(qsave, [qsave_program/1, qsave_program/2]).

/** <module> Saved states, for programs that import this library but run from source
*/

:- meta_predicate qsave_program(+, :).

%!  qsave_program(+File) is det.
%!  qsave_program(+File, :Options) is det.
%
%   Always raises an error.
%
%   @error permission_error(create, saved_state, File)

qsave_program(File) :-
    qsave_program(File, []).

qsave_program(File, _) :-
    throw(error(permission_error(create, saved_state, File),
                context(qsave_program/2, 'Hornbeam has no saved states: load the source'))).
