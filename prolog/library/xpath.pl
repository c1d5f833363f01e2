:- module(xpath,
          [ xpath/3,
            xpath_chk/3,
            op(400, fx, //),
            op(400, fx, /),
            op(200, fy, @)
          ]).

/** <module> Selecting from a document by paths

A path is made of steps. `name` takes children, `/name` tests the element itself, and `//name`
searches it and all within it; `A/B` and `A//B` go on from the results of A. The arguments of a
step filter or convert its result, from left to right.
*/

:- use_foreign_library(foreign(xpath)).

%!  xpath_chk(+DOM, +Path, ?Value) is semidet.
%
%   The first solution of xpath/3.

xpath_chk(DOM, Path, Value) :-
    xpath(DOM, Path, Value),
    !.

%!  xpath(+DOM, +Path, ?Value) is nondet.
%
%   Value is what Path selects in DOM, an element or, for `//`, a list of nodes.

xpath(DOM, Path, Value) :-
    (   var(Path)
    ->  throw(error(instantiation_error, _))
    ;   follow(Path, DOM, Found),
        Value = Found
    ).

follow(//Step, DOM, Value) :-
    !,
    step(descendant, Step, DOM, Value).
follow(/Step, DOM, Value) :-
    !,
    step(self, Step, DOM, Value).
follow(First/Next, DOM, Value) :-
    !,
    xpath(DOM, First, Context),
    xpath(Context, Next, Value).
follow(First//Step, DOM, Value) :-
    !,
    xpath(DOM, First, Context),
    step(descendant, Step, Context, Value).
follow(Step, DOM, Value) :-
    step(child, Step, DOM, Value).

step(Axis, Step, DOM, Value) :-
    step_parts(Step, Name, Arguments),
    select_element(Axis, DOM, Name, Element, Index, Count),
    apply_arguments(Arguments, Index, Count, Element, Value).

apply_arguments([], _, _, Value, Value).
apply_arguments([Argument|Arguments], Index, Count, Value0, Value) :-
    apply_argument(Argument, Index, Count, Value0, Value1),
    apply_arguments(Arguments, Index, Count, Value1, Value).

apply_argument(Argument, Index, Count, Value0, Value) :-
    (   var(Argument)
    ->  throw(error(instantiation_error, _))
    ;   integer(Argument)
    ->  Argument =:= Index,
        Value = Value0
    ;   is_function(Argument)
    ->  function(Argument, Value0, Value)
    ;   condition(Argument, Index, Count, Value0),
        Value = Value0
    ).

condition(index(Wanted), Index, Count, _) :-
    !,
    is_at(Wanted, Index, Count).
condition(last, Index, Count, _) :-
    !,
    Index =:= Count.
condition(last-Back, Index, Count, _) :-
    !,
    Index =:= Count-Back.
condition(Left=Right, _, _, Node) :-
    !,
    operand(Left, Node, Value),
    matches(Right, Value).
condition(contains(Whole, Part), _, _, Node) :-
    !,
    operand(Whole, Node, Text),
    operand(Part, Node, Wanted),
    atomic(Text),
    atomic(Wanted),
    sub_atom(Text, _, _, _, Wanted),
    !.
condition(Path, _, _, Node) :-
    follow(Path, Node, _).

is_at(Wanted, Index, Count) :-
    (   var(Wanted)
    ->  Wanted = Index
    ;   Wanted == last
    ->  Index =:= Count
    ;   Wanted = last-Back
    ->  Index =:= Count-Back
    ;   Index =:= Wanted
    ).

operand(Operand, Node, Value) :-
    (   nonvar(Operand),
        is_function(Operand)
    ->  function(Operand, Node, Value)
    ;   Value = Operand
    ).

matches(Pattern, Value) :-
    (   var(Pattern)
    ->  Pattern = Value
    ;   Pattern = lower_case(Lower)
    ->  downcase_atom(Value, Lower)
    ;   Pattern = upper_case(Upper)
    ->  upcase_atom(Value, Upper)
    ;   Pattern = Value
    ).

is_function(self).
is_function(content).
is_function(text).
is_function(text(_)).
is_function(normalize_space).
is_function(number).
is_function(@_).

function(self, Node, Node).
function(content, element(_, _, Nodes), Nodes).
function(text, Node, Text) :-
    node_text(Node, atom, Text).
function(text(Type), Node, Text) :-
    node_text(Node, Type, Text).
function(normalize_space, Node, Text) :-
    node_words(Node, Text).
function(number, Node, Number) :-
    node_number(Node, Number).
function(@Attribute, element(_, Attributes, _), Value) :-
    (   atom(Attribute)
    ->  memberchk(Attribute=Value, Attributes)
    ;   var(Attribute)
    ->  member(Attribute=Value, Attributes)
    ;   step_parts(Attribute, Name, Conversions),
        (   ground(Name)
        ->  memberchk(Name=Written, Attributes)
        ;   member(Name=Written, Attributes)
        ),
        convert_all(Conversions, Written, Value)
    ).

convert_all([], Value, Value).
convert_all([Conversion|Conversions], Value0, Value) :-
    convert(Conversion, Value0, Value1),
    convert_all(Conversions, Value1, Value).

convert(number, Text, Number) :-
    attribute_number(Text, Number).
convert(integer, Text, Integer) :-
    attribute_number(Text, Number),
    Integer is round(Number).
convert(float, Text, Float) :-
    attribute_number(Text, Number),
    Float is float(Number).
convert(string, Text, String) :-
    atom_string(Text, String).
convert(lower, Text, Lower) :-
    (   string(Text)
    ->  string_lower(Text, Lower)
    ;   downcase_atom(Text, Lower)
    ).
convert(upper, Text, Upper) :-
    (   string(Text)
    ->  string_upper(Text, Upper)
    ;   upcase_atom(Text, Upper)
    ).

attribute_number(Value, Number) :-
    (   number(Value)
    ->  Number = Value
    ;   xsd_number_string(Number, Value)
    ).
