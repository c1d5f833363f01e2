:- module(quasi_quotations,
          [ quasi_quotation_syntax/1,
            with_quasi_quotation_input/3,
            phrase_from_quasi_quotation/2,
            quasi_quotation_syntax_error/1
          ]).

/** <module> Other languages inside Prolog text

The reader hands the text of `{|Syntax||Text|}` to the predicate that Syntax
names, as call(Name, Content, Arguments, VariableNames, Result).
*/

:- meta_predicate
    quasi_quotation_syntax(:),
    with_quasi_quotation_input(+, -, 0),
    phrase_from_quasi_quotation(//, +).

:- dynamic syntax/2.

%!  quasi_quotation_syntax(:Name) is det.
%
%   Declares that Name/4 parses quasi quotations.

quasi_quotation_syntax(Module:Name) :-
    must_be(atom, Name),
    (   syntax(Module, Name)
    ->  true
    ;   assertz(syntax(Module, Name))
    ).

%!  with_quasi_quotation_input(+Content, -Stream, :Goal) is semidet.
%
%   Runs Goal once, with Stream reading the text of the quotation.

with_quasi_quotation_input('$quasi_quotation'(Text), Stream, Goal) :-
    setup_call_cleanup(open_string(Text, Stream), once(Goal), close(Stream)).

%!  phrase_from_quasi_quotation(:Grammar, +Content) is det.
%
%   Parses the codes of the quotation.
%
%   @error syntax_error(unknown_quasi_quotation_error) if Grammar fails.

phrase_from_quasi_quotation(Grammar, '$quasi_quotation'(Text)) :-
    string_codes(Text, Codes),
    (   phrase(Grammar, Codes)
    ->  true
    ;   quasi_quotation_syntax_error(unknown_quasi_quotation_error)
    ).

%!  quasi_quotation_syntax_error(+Error)
%
%   Throws a syntax error for the quotation being parsed.

quasi_quotation_syntax_error(Error) :-
    throw(error(syntax_error(Error), _)).
