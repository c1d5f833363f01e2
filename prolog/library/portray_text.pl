:- module(portray_text,
          [ portray_text/1,
            set_portray_text/2,
            set_portray_text/3
          ]).

/** <module> Lists of codes shown as text by print/1 and the toplevel
*/

:- dynamic setting/2.

setting(enabled, false).
setting(min_length, 3).
setting(ellipsis, 30).

%!  portray_text(+Enabled:boolean) is det.
%
%   Switches on or off the printing of lists of codes as text, by print/1 and the
%   toplevel.

portray_text(Enabled) :-
    set_portray_text(enabled, Enabled).

%!  set_portray_text(+Key, +Value) is det.
%!  set_portray_text(+Key, ?Old, +New) is det.
%
%   Key is `enabled`, `min_length` (shorter lists stay lists) or
%   `ellipsis` (longer text loses its middle).

set_portray_text(Key, Value) :-
    set_portray_text(Key, _, Value).

set_portray_text(Key, Old, New) :-
    must_be(oneof([enabled, min_length, ellipsis]), Key),
    setting(Key, Old),
    (   Key == enabled
    ->  must_be(boolean, New)
    ;   must_be(nonneg, New)
    ),
    retractall(setting(Key, _)),
    assertz(setting(Key, New)).

:- multifile user:portray/1.
:- dynamic user:portray/1.

user:portray(List) :-
    setting(enabled, true),
    acyclic_term(List),
    text_codes(List, Codes, Tail),
    length(Codes, Length),
    setting(min_length, Least),
    Length >= max(1, Least),
    shortened(Codes, Length, Shown),
    string_codes(Text, Shown),
    format(string(Quoted), '~W', [Text, [quoted(true), back_quotes(string)]]),
    (   Tail == []
    ->  write(Quoted)
    ;   sub_string(Quoted, 0, _, 1, Open),
        format('~w|~w`', [Open, Tail])
    ).

text_codes(List, Codes, Tail) :-
    (   ( var(List) ; List == [] )
    ->  Codes = [],
        Tail = List
    ;   List = [Code|Rest],
        integer(Code),
        ( between(32, 126, Code) ; memberchk(Code, `\t\n\r`) )
    ->  Codes = [Code|More],
        text_codes(Rest, More, Tail)
    ).

shortened(Codes, Length, Shown) :-
    setting(ellipsis, Most),
    (   Length > max(Most, 8)
    ->  Kept is max(0, Most-5),
        length(Start, Kept),
        length(End, 5),
        append(Start, _, Codes),
        once(append(_, End, Codes)),
        append([Start, `...`, End], Shown)
    ;   Shown = Codes
    ).
