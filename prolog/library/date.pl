:- module(date,
          [ date_time_value/3,
            day_of_the_week/2,
            day_of_the_year/2,
            parse_time/2,
            parse_time/3
          ]).

/** <module> Parsing times and taking dates apart
*/

:- use_foreign_library(foreign(date)).

%!  date_time_value(?Key, +DateTime, ?Value) is nondet.
%
%   Value is the part of a date/9 term that Key names. An unknown time zone
%   or daylight saving state has no value.

date_time_value(year, date(Y, _, _, _, _, _, _, _, _), Y).
date_time_value(month, date(_, M, _, _, _, _, _, _, _), M).
date_time_value(day, date(_, _, D, _, _, _, _, _, _), D).
date_time_value(hour, date(_, _, _, H, _, _, _, _, _), H).
date_time_value(minute, date(_, _, _, _, M, _, _, _, _), M).
date_time_value(second, date(_, _, _, _, _, S, _, _, _), S).
date_time_value(utc_offset, date(_, _, _, _, _, _, Offset, _, _), Offset).
date_time_value(time_zone, date(_, _, _, _, _, _, _, Zone, _), Zone) :-
    Zone \== (-).
date_time_value(daylight_saving, date(_, _, _, _, _, _, _, _, State), State) :-
    State \== (-).
date_time_value(date, date(Y, M, D, _, _, _, _, _, _), date(Y, M, D)).
date_time_value(time, date(_, _, _, H, M, S, _, _, _), time(H, M, S)).

%!  parse_time(+Text, -Stamp) is semidet.
%!  parse_time(+Text, ?Format, -Stamp) is semidet.
%
%   Stamp is the time that Text gives in Format, `iso_8601` or `rfc_1123`.
%   A time without an offset is in UTC.

parse_time(Text, Stamp) :-
    parse_time(Text, _, Stamp).

parse_time(Text, Format, Stamp) :-
    parse_date(Text, Format, Date),
    date_time_stamp(Date, Stamp).

%!  day_of_the_week(+Date, -Day) is det.
%
%   Day counts from 1 for Monday. Date is date(Year, Month, Day).

day_of_the_week(Date, Day) :-
    date_number('%u', Date, Day).

%!  day_of_the_year(+Date, -Day) is det.
%
%   Day counts from 1 for the first of January.

day_of_the_year(Date, Day) :-
    date_number('%j', Date, Day).

date_number(Conversion, date(Y, M, D), Number) :-
    format_time(atom(Digits), Conversion, date(Y, M, D, 0, 0, 0, 0, -, -)),
    atom_number(Digits, Number).
