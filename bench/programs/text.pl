% Atoms and strings: joining, splitting, searching and converting.

bench(Total) :-
    lines(10000, 0, Total).

lines(0, Total, Total) :- !.
lines(N, Total0, Total) :-
    atomic_list_concat([order, N, 'of green tea'], ' ', Line),
    upcase_atom(Line, Upper),
    split_string(Upper, " ", "", [_, Digits|Words]),
    number_string(Number, Digits),
    once(sub_atom(Line, Before, _, _, tea)),
    atom_codes(Line, Codes),
    reverse(Codes, Backwards),
    atom_codes(Mirror, Backwards),
    format(atom(Label), "~w: ~a ~d", [Words, Mirror, Number]),
    atom_length(Label, Length),
    Total1 is Total0+Before+Length,
    M is N-1,
    lines(M, Total1, Total).
