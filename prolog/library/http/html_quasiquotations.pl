:- module(html_quasi_quotations, [html/4]).
:- use_module(library(quasi_quotations)).
:- autoload(library(sgml), [load_html/3]).

/** <module> HTML as a quasi quotation
*/

:- quasi_quotation_syntax(html).

%!  html(+Content, +Variables, +Names, -Spec) is det.
%
%   Reads {|html(X)||<p class=X>X</p>|} as a term for html//1. An attribute's value or an element's
%   whole content that is the name of one of Variables stands for that variable.

html(Content, Variables, Names, Spec) :-
    with_quasi_quotation_input(Content, In, load_html(In, Nodes, [max_errors(0)])),
    maplist(filled(Variables-Names), Nodes, Spec).

filled(Scope, Node, Spec) :-
    (   Node = element(Tag, Attributes, Content)
    ->  maplist(attribute(Scope), Attributes, Given),
        (   Content = [Text],
            variable(Scope, Text, Inside)
        ->  true
        ;   maplist(filled(Scope), Content, Inside)
        ),
        Spec = element(Tag, Given, Inside)
    ;   Spec = Node
    ).

attribute(Scope, Name=Text, Name=Value) :-
    ( variable(Scope, Text, Value) -> true ; Value = Text ).

variable(Variables-Names, Text, Variable) :-
    memberchk(Text=Variable, Names),
    member(Other, Variables),
    Other == Variable,
    !.
