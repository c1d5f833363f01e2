:- module(time,
          [ call_with_time_limit/2,
            alarm/3,
            alarm/4,
            alarm_at/3,
            alarm_at/4,
            install_alarm/1,
            install_alarm/2,
            uninstall_alarm/1,
            remove_alarm/1,
            current_alarm/4
          ]).

/** <module> Time limits and alarms
*/

:- use_foreign_library(foreign(alarms)).

:- meta_predicate
    call_with_time_limit(+, 0).

%!  call_with_time_limit(+Seconds, :Goal) is semidet.
%
%   Runs Goal as once/1 does, for at most Seconds of wall time.
%
%   @throws time_limit_exceeded

call_with_time_limit(Seconds, Goal) :-
    (   Seconds > 0
    ->  setup_call_cleanup(alarm(Seconds, throw(time_limit_exceeded), Alarm),
                           once(Goal),
                           remove_alarm(Alarm))
    ;   throw(time_limit_exceeded)
    ).

%!  alarm(+Seconds, :Goal, -Alarm) is det.
%!  alarm(+Seconds, :Goal, -Alarm, +Options) is det.
%!  alarm_at(+Stamp, :Goal, -Alarm) is det.
%!  alarm_at(+Stamp, :Goal, -Alarm, +Options) is det.
%
%   Interrupts the running query with Goal, after Seconds or at Stamp.
%   Options are remove(Bool), to forget the alarm once it has gone off,
%   and install(Bool), which is false to leave it inactive.

%!  install_alarm(+Alarm) is det.
%!  install_alarm(+Alarm, +Seconds) is det.
%!  uninstall_alarm(+Alarm) is det.
%
%   Makes Alarm active, for its old time or a new one, or inactive.

%!  remove_alarm(+Alarm) is det.
%
%   Forgets Alarm, whether or not it has gone off.

%!  current_alarm(?Stamp, :Goal, ?Alarm, ?Status) is nondet.
%
%   Status is `scheduled`, `inactive` or `done`.
