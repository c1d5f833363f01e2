:- module(macros,
          [ macro_position/1,
            expand_macros/5,
            include_macros/3,
            op(10, fx, #)
          ]).
% autoload: false

/** <module> Constants and terms that are filled in as a file loads

`#define(Macro, Replacement).`, which may have a body, makes `#Macro` stand for Replacement in the
rest of the module. `#import(File).` adds the macros of another module.
*/

%!  expand_macros(+Module, +Term, -Expanded, +Layout0, -Layout) is semidet.
%
%   Replaces the macros of Module in Term. Fails if there are none, or Module is not being loaded.
%
%   @error macro_error(failed(Macro)) if no definition fits.

expand_macros(Module, Term, Expanded, _, _) :-
    prolog_load_context(module, Module),
    \+ definition(Term, _, _),
    expanded(Module, Term, Expanded),
    Expanded \== Term.

expanded(Module, #(Macro), Expanded), callable(Macro) =>
    mapargs(expanded(Module), Macro, Call),
    (   include_macros(Module, Call, Replacement)
    ->  expanded(Module, Replacement, Expanded)
    ;   throw(error(macro_error(failed(Call)), _))
    ).
expanded(Module, Dict, Expanded), is_dict(Dict) =>
    dict_pairs(Dict, Tag, Pairs),
    expanded(Module, Pairs, NewPairs),
    dict_pairs(Expanded, Tag, NewPairs).
expanded(Module, Term, Expanded), compound(Term) =>
    mapargs(expanded(Module), Term, Expanded).
expanded(_, Term, Expanded) =>
    Expanded = Term.

%!  include_macros(+Module, +Macro, -Replacement) is semidet.
%
%   Replacement is what the first definition in Module that fits Macro gives.

include_macros(Module, Macro, Replacement) :-
    has_macros(Module),
    catch(Module:'$macro'(Macro, Replacement), error(existence_error(matching_rule, _), _), fail).

has_macros(Module) :-
    predicate_property(Module:'$macro'(_, _), number_of_clauses(Count)),
    Count > 0,
    predicate_property(Module:'$macro'(_, _), implementation_module(Module)).

%!  macro_position(-Place) is det.
%
%   Place is File:Line:Column of the term in which a macro is being replaced.

macro_position(File:Line:Column) :-
    (   source_location(File, Line),
        prolog_load_context(term_position, Position)
    ->  stream_position_data(line_position, Position, Column)
    ;   File-Line-Column = (-)-0-0
    ).

definition(#(define(Macro, Replacement)), Module, Rule) =>
    definition((#(define(Macro, Replacement)) :- true), Module, Rule).
definition((#(define(Macro, Replacement)) :- Body), _, Rule) =>
    must_be(callable, Macro),
    Rule = ('$macro'(Macro, Result), Body => Result = Replacement).
definition(#(import(File)), Module, Rule) =>
    (   var(Module)
    ->  true
    ;   use_module(Module:File, []),
        absolute_file_name(File, Path, [file_type(prolog), access(read)]),
        module_property(Other, file(Path)),
        Rule = ('$macro'(Macro, Result), macros:include_macros(Other, Macro, Found) => Result = Found)
    ).
definition(_, _, _) =>
    fail.

:- multifile system:term_expansion/2, prolog:error_message//1.

system:term_expansion(Term, Clauses) :-
    prolog_load_context(module, Module),
    predicate_property(Module:macro_position(_), imported_from(macros)),
    definition(Term, Module, Rule),
    (   has_macros(Module)
    ->  Clauses = [Rule]
    ;   Clauses = [ (:- discontiguous(('$macro'/2, term_expansion/2))),
                    (term_expansion(In, Out) :- macros:expand_macros(Module, In, Out, _, _)),
                    Rule
                  ]
    ).

prolog:error_message(macro_error(failed(Macro))) -->
    [ 'No macro is defined for #~p'-[Macro] ].
