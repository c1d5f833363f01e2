% Prints a line for each line of a file. Both systems run it: report.pl -- KIND FILE

main :-
    current_prolog_flag(argv, Arguments),
    append(_, [Kind, File], Arguments),
    set_stream(user_output, encoding(utf8)),
    read_file_to_string(File, Text, [encoding(utf8)]),
    split_string(Text, "\n", "", Lines),
    forall(member(Line, Lines),
           ( catch(report(Kind, Line), error(Formal, _), report_error(Formal)),
             nl
           )).

% Which of two faults in an expression is met first is left open.

report_error(Formal) :-
    (   Formal = syntax_error(_)
    ->  write(syntax_error)
    ;   write(error)
    ).

report(term, Line) :-
    term_string(Term, Line),
    numbervars(Term, 0, _),
    writeq(Term).
report(tokens, Line) :-
    term_string(Term, Line),
    write_canonical(Term).
report(expression, Line) :-
    term_string(Expression, Line),
    Value is Expression,
    writeq(Value).
report(source, File) :-
    in_temporary_module(Module, true,
                        setup_call_cleanup(open(File, read, In, [encoding(utf8)]),
                                           report_terms(In, Module),
                                           close(In))).

% Quasi quotations are not parsed, since that needs their libraries.

report_terms(In, Module) :-
    repeat,
    catch(read_term(In, Term, [module(Module), quasi_quotations(_)]),
          error(syntax_error(_), _),
          Term = syntax_error),
    (   Term == end_of_file
    ->  !
    ;   forall(declared_operator(Term, op(Priority, Type, Name)),
               catch(op(Priority, Type, Module:Name), _, true)),
        flag(variable, _, 0),
        spell(Term),
        put_char('\t'),
        fail
    ).

declared_operator(Term, op(Priority, Type, Name)) :-
    nonvar(Term),
    Term = (:- Directive),
    nonvar(Directive),
    (   Directive = module(_, Exports)
    ->  member(op(Priority, Type, Name), Exports)
    ;   Directive = op(Priority, Type, Name)
    ).

% The order in which a dict keeps its keys is no part of the language.

spell(Term) :-
    (   var(Term)
    ->  flag(variable, Number, Number+1),
        Term = '$VAR'(Number),
        spell(Term)
    ;   is_dict(Term)
    ->  dict_pairs(Term, Tag, Pairs),
        spell(dict(Tag, Pairs))
    ;   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        format('~q(', [Name]),
        spell_each(Arguments),
        put_char(')')
    ;   format('~q ', [Term])
    ).

spell_each([]).
spell_each([Term|Terms]) :-
    spell(Term),
    spell_each(Terms).
