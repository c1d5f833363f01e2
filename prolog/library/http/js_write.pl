:- module(javascript,
          [ js_script//1,
            js_call//1,
            js_new//2,
            js_expression//1,
            js_arg//1,
            js_arg_list//1,
            js_args//1,
            javascript/4
          ]).
:- use_module(library(quasi_quotations)).
:- use_module(html_write).
:- use_module(json).

/** <module> JavaScript in pages, with Prolog terms as its values
*/

:- meta_predicate js_script(:, ?, ?).
:- quasi_quotation_syntax(javascript).

%!  js_script(:Content)// is det.
%
%   A `script` element. Content is text, or a quotation {|javascript(Variables)||...|}.

js_script(Module:Content) -->
    html(Module:script(type('text/javascript'), Content)).

%!  js_call(+Term)// is det.
%!  js_new(+Name, +Term)// is det.
%
%   A statement that calls the function of Term with its arguments, or gives a variable a new object.

js_call(Term) -->
    { Term =.. [Function|Arguments] },
    [Function],
    js_arg_list(Arguments),
    [';\n'].

js_new(Name, Term) -->
    ['var ', Name, ' = new '],
    js_call(Term).

%!  js_arg_list(+Values)// is det.
%!  js_args(+Values)// is det.
%
%   The values with commas between them, with and without parentheses.

js_arg_list(Values) -->
    ['('],
    js_args(Values),
    [')'].

js_args(Values) -->
    separated(Values, js_expression).

separated([], _) -->
    [].
separated([Item|Items], Rule) -->
    call(Rule, Item),
    ( { Items == [] } -> [] ; [', '], separated(Items, Rule) ).

%!  js_expression(+Value)// is det.
%!  js_arg(+Value)// is semidet.
%
%   The literal for text, a number, a list, a dict, json(Pairs), object(Pairs) or {Key:Value, ...}.
%   A variable is `null`, and @(Name) is written as it is. The second fails for any other term.

js_expression(Value) -->
    (   js_arg(Value)
    ->  []
    ;   { type_error(js(expression), Value) }
    ).

js_arg(Value) -->
    (   { var(Value) }
    ->  [null]
    ;   { Value = @(Name) ; Value = symbol(Name) }
    ->  [Name]
    ;   { number(Value) }
    ->  [Value]
    ;   { is_list(Value) }
    ->  ['['], js_args(Value), [']']
    ;   { Value = object(Pairs) ; Value = {Members}, comma_list(Members, Pairs) ; Value == {}, Pairs = [] }
    ->  ['{'], separated(Pairs, member_text), ['}']
    ;   { atomic(Value) }
    ->  { atom_string(Value, String) },
        written(json_write(current_output, String))
    ;   { is_dict(Value) }
    ->  written(json_write_dict(current_output, Value, [width(0)]))
    ;   { Value = json(_) }
    ->  written(json_write(current_output, Value, [width(0)]))
    ).

member_text(Pair) -->
    { once(( Pair = Key:Value ; Pair = Key-Value ; Pair = (Key=Value) ; Pair =.. [Key, Value] )) },
    ( { atom_codes(Key, Codes), phrase(identifier(Codes), Codes) } -> [Key] ; js_expression(Key) ),
    [:],
    js_expression(Value).

%   Inside a script, `<!--` changes where the element ends, as `</` would.
written(Goal) -->
    { with_output_to(string(Json), Goal),
      atomic_list_concat(Parts, '<!', Json),
      atomic_list_concat(Parts, '\\u003c!', Text)
    },
    [Text].

%!  javascript(+Content, +Variables, +Names, -Script) is det.
%
%   Reads the quotation {|javascript(X, Y)||...|}. Each X and Y in it, outside strings and comments,
%   stands for the value of that Prolog variable.

javascript(Content, Variables, Names, \Parts) :-
    include(is_among(Variables), Names, Bindings),
    phrase_from_quasi_quotation(parts(Bindings, Parts), Content).

is_among(Variables, _=Variable) :-
    member(Other, Variables),
    Other == Variable,
    !.

parts(Bindings, Parts) -->
    (   token(Codes)
    ->  { atom_codes(Text, Codes),
          ( memberchk(Text=Value, Bindings) -> Part = \(javascript:js_expression(Value)) ; Part = Text ),
          Parts = [Part|Rest]
        },
        parts(Bindings, Rest)
    ;   { Parts = [] }
    ).

token(Codes) -->
    identifier(Codes).
token([Quote|Codes]) -->
    [Quote],
    { memberchk(Quote, `"'\``) },
    quoted(Quote, Codes).
token([0'/, 0'/|Codes]) -->
    "//",
    up_to(`\n`, Codes).
token([0'/, 0'*|Codes]) -->
    "/*",
    up_to(`*/`, Codes).
token([Code]) -->
    [Code].

identifier([Code|Codes]) -->
    [Code],
    { code_type(Code, csym) -> true ; Code == 0'$ },
    ( identifier(Codes) -> [] ; { Codes = [] } ).

%   A quote that its line does not close is part of a regular expression.
quoted(Quote, [Code|Codes]) -->
    [Code],
    (   { Code == Quote }
    ->  { Codes = [] }
    ;   { Code == 0'\\ }
    ->  [Escaped],
        { Codes = [Escaped|Rest] },
        quoted(Quote, Rest)
    ;   { Code == 0'\n -> Quote == 0'` ; true },
        quoted(Quote, Codes)
    ).

up_to(End, Codes) -->
    (   End
    ->  { Codes = End }
    ;   [Code],
        { Codes = [Code|Rest] },
        up_to(End, Rest)
    ).
