:- module(swi_system_utilities,
          [ lock_predicate/1,
            system_mode/1,
            system_module/0,
            unlock_predicate/1
          ]).

/** <module> For programs that act as part of the system
*/

:- meta_predicate lock_predicate(:), unlock_predicate(:).

%!  system_mode(+OnOff) is det.
%
%   Sets the flag `access_level` to `system` (`on`) or to `user` (`off`).

system_mode(Mode) :-
    must_be(oneof([on, off]), Mode),
    (   Mode == on
    ->  set_prolog_flag(access_level, system)
    ;   set_prolog_flag(access_level, user)
    ).

%!  system_module is det.
%
%   The rest of the file is compiled without information for the debugger.

system_module :-
    set_prolog_flag(generate_debug_info, false).

%!  lock_predicate(:Indicator) is det.
%!  unlock_predicate(:Indicator) is det.
%
%   Gives the predicate the property `system`, or takes it away. Unlocking a built-in lets its module
%   define it anew.

lock_predicate(Indicator) :-
    '$set_system'(Indicator, true).

unlock_predicate(Indicator) :-
    '$set_system'(Indicator, false).
