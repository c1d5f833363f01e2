% Reads a goal a line, and prints a line for each: its output and its first answers, or its error.
% An answer ends in ` ;` if it leaves a choice point. Runs unchanged in swipl, to record transcripts.

transcribe :-
    read_line_to_string(user_input, Line),
    (   Line == end_of_file
    ->  true
    ;   with_output_to(string(Text), \+ \+ answer(Line)),
        atomic_list_concat(Parts, '\n', Text),
        atomic_list_concat(Parts, '\\n', OneLine),
        format('~s ==> ~w~n', [Line, OneLine]),
        transcribe
    ).

answer(Line) :-
    term_string(Goal, Line, [variable_names(Names)]),
    exclude(is_hidden, Names, Shown),
    catch(solutions(Goal, Shown), Ball, raised(Ball)).

is_hidden(Name=_) :-
    sub_atom(Name, 0, 1, _, '_').

solutions(Goal, Names) :-
    (   call_nth(call_cleanup(Goal, IsLast = true), Count),
        show(Names),
        (   IsLast == true
        ->  write('.')
        ;   write('; '),
            Count >= 6,
            write('...')
        )
    ->  true
    ;   write(false)
    ).

raised(Ball) :-
    write('raises '),
    (   Ball = error(Formal, _)
    ->  show(Formal)
    ;   show(Ball)
    ).

show(Term) :-
    copy_term(Term, Copy, _),
    numbervars(Copy, 0, _),
    (   Copy == []
    ->  write('true ')
    ;   is_list(Copy)
    ->  forall(member(Name=Value, Copy), format('~w=~q ', [Name, Value]))
    ;   writeq(Copy)
    ).
