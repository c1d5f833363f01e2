:- module('$quotations',
          [ '$parse_quasi_quotation'/4
          ]).

/** <module> The reader's way into quasi quotations
*/

%!  '$parse_quasi_quotation'(:Syntax, +Text, +VariableNames, -Result) is semidet.
%
%   Fails unless Syntax names a declared parser that accepts Text.

'$parse_quasi_quotation'(Module:Syntax, Text, Names, Result) :-
    callable(Syntax),
    Syntax =.. [Name|Arguments],
    functor(Head, Name, 4),
    predicate_property(Module:Head, implementation_module(Home)),
    current_predicate(quasi_quotations:syntax/2),
    quasi_quotations:syntax(Home, Name),
    call(Home:Name, '$quasi_quotation'(Text), Arguments, Names, Result).
