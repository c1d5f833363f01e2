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

% not_a_number(+Element, +Text) lets a validation report what `number` passes over.
:- multifile not_a_number/2.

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
follow(Prefix:Rest, DOM, Value) :-
    regrouped(Prefix:Rest, Path),
    Path \= _:_,
    !,
    follow(Path, DOM, Value).
follow(Step, DOM, Value) :-
    step(child, Step, DOM, Value).

% The colon binds less tightly than the slash, so `//p:a/p:b` is read as `(//p):((a/p):b)`.
regrouped(Written, Path) :-
    (   nonvar(Written),
        Written = Left:Right
    ->  regrouped(Right, Rest),
        joined(Rest, Left, Path)
    ;   Path = Written
    ).

joined(Rest, Left, Path) :-
    (   path_parts(Rest, Slash, [First, Last])
    ->  joined(First, Left, Start),
        Path =.. [Slash, Start, Last]
    ;   path_parts(Left, Operator, Parts)
    ->  once(append(Before, [Prefix], Parts)),
        append(Before, [Prefix:Rest], Joined),
        Path =.. [Operator|Joined]
    ;   Path = Left:Rest
    ).

path_parts(Term, Operator, Parts) :-
    compound(Term),
    Term =.. [Operator|Parts],
    memberchk(Operator, [/, //, @]).

step(Axis, Step, DOM, Value) :-
    step_parts(Step, Name, Arguments),
    (   is_plain_search(Axis, DOM, Name)
    ->  search(Axis, DOM, Name, Element, Index, Count)
    ;   select_element(Axis, DOM, Name, Element, Index, Count)
    ),
    apply_arguments(Arguments, Index, Count, Element, Value).

% These give what select_element/6 would, without converting the tree.
search(child, element(_, _, Nodes), Name, Element, Index, Count) :-
    sibling(Nodes, Name, Element, Index, Count).
search(descendant, DOM, Name, Element, Index, Count) :-
    (   DOM = element(_, _, _)
    ->  descendant([DOM], Name, Element, Index, Count)
    ;   descendant(DOM, Name, Element, Index, Count)
    ).

sibling(Nodes, Name, Element, Index, Count) :-
    named(Nodes, Name, [First|Others], 0, Count),
    numbered(Others, First, 1, Element, Index).

descendant(Nodes, Name, Element, Index, Count) :-
    (   sibling(Nodes, Name, Element, Index, Count)
    ;   content(Nodes, Content),
        descendant(Content, Name, Element, Index, Count)
    ).

content(Nodes, Content) :-
    nonvar(Nodes),
    Nodes = [Node|Rest],
    (   nonvar(Node),
        Node = element(_, _, Content)
    ;   content(Rest, Content)
    ).

named(Nodes, Name, Matches, Count0, Count) :-
    (   nonvar(Nodes),
        Nodes = [Node|Rest]
    ->  (   nonvar(Node),
            Node = element(Own, _, _),
            ( Own == Name ; Name == (*) )
        ->  Matches = [Node|More],
            Count1 is Count0+1,
            named(Rest, Name, More, Count1, Count)
        ;   named(Rest, Name, Matches, Count0, Count)
        )
    ;   Matches = [],
        Count = Count0
    ).

numbered([], Element, Index, Element, Index).
numbered([Next|Rest], This, Here, Element, Index) :-
    (   Element = This,
        Index = Here
    ;   There is Here+1,
        numbered(Rest, Next, There, Element, Index)
    ).

step_parts(Step, Name, Arguments) :-
    (   nonvar(Step),
        Step = Namespace:Local
    ->  Name = Namespace:Word,
        local_parts(Local, Word, Arguments)
    ;   local_parts(Step, Name, Arguments)
    ).

local_parts(Local, Word, Arguments) :-
    (   atom(Local)
    ->  Word = Local,
        Arguments = []
    ;   compound(Local),
        Local \= [_|_]
    ->  compound_name_arguments(Local, Word, Arguments)
    ;   must_be(nonvar, Local),
        type_error(compound, Local)
    ).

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
is_function(Left:_) :-
    subsumes_term(@_, Left).

function(self, Node, Node).
function(content, element(_, _, Nodes), Nodes).
function(text, Node, Text) :-
    node_text(Node, atom, Text).
function(text(Type), Node, Text) :-
    node_text(Node, Type, Text).
function(normalize_space, Node, Text) :-
    node_words(Node, Text).
function(number, Node, Number) :-
    (   node_number(Node, Found)
    ->  Number = Found
    ;   node_words(Node, Text),
        not_a_number(Node, Text),
        fail
    ).
function((@Prefix):Name, Element, Value) :-
    function(@(Prefix:Name), Element, Value).
function(@Attribute, Element, Value) :-
    Element = element(_, Attributes, _),
    (   atom(Attribute)
    ->  attribute(Element, Attribute, Value)
    ;   var(Attribute)
    ->  member(Attribute=Value, Attributes)
    ;   step_parts(Attribute, Name, Conversions),
        (   ground(Name)
        ->  attribute(Element, Name, Written)
        ;   member(Name=Written, Attributes)
        ;   namespaced_attribute(Element, Name, Written)
        ),
        convert_all(Conversions, Element, Written, Value)
    ).

attribute(Element, Name, Value) :-
    Element = element(_, Attributes, _),
    (   memberchk(Name=Value, Attributes)
    ->  true
    ;   namespaced_attribute(Element, Name, Value)
    ).

convert_all([], _, Value, Value).
convert_all([Conversion|Conversions], Element, Value0, Value) :-
    (   numeric(Conversion, Number, Expression)
    ->  attribute_number(Element, Value0, Number),
        Value1 is Expression
    ;   convert(Conversion, Value0, Value1)
    ),
    convert_all(Conversions, Element, Value1, Value).

numeric(number, Number, Number).
numeric(integer, Number, round(Number)).
numeric(float, Number, float(Number)).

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

attribute_number(Element, Value, Number) :-
    (   number(Value)
    ->  Number = Value
    ;   \+ node_number([Value], _),
        not_a_number(Element, Value)
    ->  fail
    ;   xsd_number_string(Number, Value)
    ).
