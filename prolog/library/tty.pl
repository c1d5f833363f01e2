:- module(tty,
          [ tty_clear/0,
            tty_flash/0,
            menu/3,
            tty_get_capability/3,
            tty_goto/2,
            tty_put/2
          ]).

/** <module> Clearing the screen and moving the cursor

Every terminal is taken to know the ANSI sequences.
*/

%!  tty_clear is det.
%!  tty_flash is det.
%
%   Clear the screen, and ring the bell.

tty_clear :-
    put_capability(cl).

tty_flash :-
    put_capability(bl).

put_capability(Name) :-
    sequence(Name, Sequence),
    tty_put(Sequence, 1).

%!  tty_get_capability(+Name, +Type, -Value) is semidet.
%
%   Value is the `string` that termcap calls Name, or the `number` of columns (`co`) or lines (`li`).

tty_get_capability(Name, Type, Value) :-
    must_be(oneof([string, number, bool]), Type),
    capability(Type, Name, Value).

capability(string, Name, Sequence) :-
    sequence(Name, Sequence).
capability(number, Name, Count) :-
    catch(tty_size(Rows, Columns), error(_, _), Rows-Columns = 24-80),
    memberchk(Name-Count, [li-Rows, co-Columns]).
capability(bool, Name, Value) :-
    ( Name == am -> Value = on ; Value = off ).

sequence(bl, '\a').
sequence(cd, '\e[J').
sequence(ce, '\e[K').
sequence(cl, '\e[H\e[2J').
sequence(do, '\n').
sequence(ho, '\e[H').
sequence(le, '\b').
sequence(md, '\e[1m').
sequence(me, '\e[0m').
sequence(mr, '\e[7m').
sequence(nd, '\e[C').
sequence(se, '\e[27m').
sequence(so, '\e[7m').
sequence(ue, '\e[24m').
sequence(up, '\e[A').
sequence(us, '\e[4m').
sequence(ve, '\e[?25h').
sequence(vi, '\e[?25l').

%!  tty_put(+Sequence, +Lines) is det.
%!  tty_goto(+Column, +Row) is det.
%
%   Send a sequence to the terminal, and move the cursor. The top left corner is 0, 0.

tty_put(Sequence, _) :-
    line_position(user_output, Column),
    write(user_output, Sequence),
    set_stream(user_output, line_position(Column)),
    flush_output(user_output).

tty_goto(Column, Row) :-
    succ(Row, Line),
    succ(Column, Place),
    format(atom(Sequence), '\e[~d;~dH', [Line, Place]),
    tty_put(Sequence, 1).

%!  menu(+Title, +Items:list, -Choice) is semidet.
%
%   Shows each item(Name, Text) with a number, and reads lines until one is such a number or begins
%   just one Text. Choice is that Name. Fails at the end of the input.

menu(Title, Items, Choice) :-
    format(user_output, '~N~w~n', [Title]),
    forall(nth1(Number, Items, item(_, Text)), format(user_output, '~t~d~4|) ~w~n', [Number, Text])),
    repeat,
    format(user_output, 'Your choice? ', []),
    flush_output(user_output),
    read_line_to_string(user_input, Line),
    (   Line == end_of_file
    ->  !,
        fail
    ;   normalize_space(atom(Answer), Line),
        findall(Name, chosen(Answer, Items, Name), [Only])
    ->  !,
        Choice = Only
    ).

chosen(Answer, Items, Name) :-
    nth1(Number, Items, item(Name, Text)),
    (   atom_number(Answer, Given)
    ->  Given == Number
    ;   sub_atom_icasechk(Text, 0, Answer)
    ).
