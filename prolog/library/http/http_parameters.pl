:- module(http_parameters,
          [ http_parameters/2,
            http_parameters/3,
            http_convert_parameter/4,
            http_convert_parameters/2,
            http_convert_parameters/3
          ]).
:- use_module(support/transport, [header_value/3]).
:- autoload(library(http/http_client), [http_read_data/3]).

/** <module> The parameters of a request, checked and converted

A program adds types with http:convert_parameter(Type, Text, Value).
*/

:- meta_predicate
    http_parameters(+, ?, :),
    http_convert_parameters(+, ?, 2).
:- multifile http:convert_parameter/3.

%!  http_parameters(+Request, ?Parameters) is det.
%!  http_parameters(+Request, ?Parameters, :Options) is det.
%
%   Each of Parameters is Name(Value, Properties), and is looked for in the query and then in a
%   posted form. The properties are listed in the manual's page on servers. The option
%   form_data(Pairs) gives all that was sent, and with attribute_declarations(Goal) a parameter may
%   be Name(Value), whose properties are those of call(Goal, Name, Properties).
%
%   @error existence_error(http_parameter, Name) or a type error, which are answered with 400.

http_parameters(Request, Parameters) :-
    http_parameters(Request, Parameters, []).

http_parameters(Request, Parameters, Module:Options) :-
    ( memberchk(search(Query), Request) -> true ; Query = [] ),
    ( posted_form(Request, Form) -> append(Query, Form, Pairs) ; Pairs = Query ),
    ( memberchk(attribute_declarations(Goal), Options) -> Declarations = Module:Goal ; Declarations = undeclared ),
    http_convert_parameters(Pairs, Parameters, Declarations),
    ( memberchk(form_data(Wanted), Options) -> Wanted = Pairs ; true ).

%   The body is left unread where that is possible, so that it can be asked for again.
posted_form(Request, Pairs) :-
    memberchk(content_type(Text), Request),
    header_value(content_type, Text, media(Type, _)),
    (   Type == multipart/'form-data'
    ->  use_module(library(http/http_multipart_plugin), [])
    ;   Type == application/'x-www-form-urlencoded'
    ),
    memberchk(input(In), Request),
    (   stream_property(In, reposition(true))
    ->  stream_property(In, position(Start)),
        http_read_data(Request, Pairs, []),
        set_stream_position(In, Start)
    ;   http_read_data(Request, Pairs, [])
    ).

undeclared(_, _) :-
    fail.

%!  http_convert_parameters(+Pairs, ?Parameters) is det.
%!  http_convert_parameters(+Pairs, ?Parameters, :Declarations) is det.
%
%   As http_parameters/3, for a list of Name=Text.

http_convert_parameters(Pairs, Parameters) :-
    http_convert_parameters(Pairs, Parameters, undeclared).

http_convert_parameters(Pairs, Parameters, Declarations) :-
    ( is_list(Parameters) -> true ; must_be(list, Parameters) ),
    fill_all(Parameters, Pairs, Declarations).

fill_all([], _, _).
fill_all([Parameter|Parameters], Pairs, Declarations) :-
    fill(Pairs, Declarations, Parameter),
    fill_all(Parameters, Pairs, Declarations).

fill(Pairs, Declarations, Parameter) :-
    (   Parameter = group(Members, _),
        is_list(Members)
    ->  fill_all(Members, Pairs, Declarations)
    ;   Parameter =.. [Name, Value, Properties]
    ->  value(Properties, Name, Pairs, Value)
    ;   Parameter =.. [Name, Value],
        call(Declarations, Name, Properties)
    ->  value(Properties, Name, Pairs, Value)
    ;   functor(Parameter, Name, _),
        existence_error(attribute_declaration, Name)
    ).

%   A field that was left blank counts as missing.
value(Properties, Name, Pairs, Value) :-
    (   ( memberchk(list(Type), Properties) -> Types = [Type] ; memberchk(zero_or_more, Properties), Types = Properties )
    ->  findall(Text, member(Name=Text, Pairs), Texts),
        maplist(http_convert_parameter(Types, Name), Texts, Value)
    ;   memberchk(Name=Text, Pairs),
        Text \== ''
    ->  http_convert_parameter(Properties, Name, Text, Value)
    ;   memberchk(default(Default), Properties)
    ->  Value = Default
    ;   memberchk(optional(true), Properties)
    ->  true
    ;   existence_error(http_parameter, Name)
    ).

%!  http_convert_parameter(+Properties, +Name, +Text, -Value) is det.
%
%   Value is Text after each of the types among Properties.

http_convert_parameter([], _, Value, Value).
http_convert_parameter([Type|Types], Name, Given, Value) :-
    (   ( http:convert_parameter(Type, Given, Next) ; converted(Type, Given, Next) )
    ->  http_convert_parameter(Types, Name, Next, Value)
    ;   throw(error(type_error(Type, Given), context(_, http_parameter(Name))))
    ).

%   A property that is no type leaves the value as it is.
converted((Either ; Or), Given, Value) :-
    !,
    member(Type, [Either, Or]),
    ( http:convert_parameter(Type, Given, Value) ; converted(Type, Given, Value) ).
converted(oneof(Choices), Given, Given) :-
    !,
    memberchk(Given, Choices).
converted(string, Given, Value) :-
    !,
    atom_string(Given, Value).
converted(boolean, Given, Value) :-
    !,
    downcase_atom(Given, Word),
    memberchk(Word-Value, [true-true, yes-true, on-true, '1'-true, false-false, no-false, off-false, '0'-false]).
converted(number, Given, Value) :-
    !,
    ( number(Given) -> Value = Given ; atom_number(Given, Value) ).
converted(integer, Given, Value) :-
    !,
    converted(number, Given, Value),
    integer(Value).
converted(nonneg, Given, Value) :-
    !,
    converted(integer, Given, Value),
    Value >= 0.
converted(positive_integer, Given, Value) :-
    !,
    converted(integer, Given, Value),
    Value > 0.
converted(float, Given, Value) :-
    !,
    converted(number, Given, Number),
    catch(Value is float(Number), error(evaluation_error(_), _), fail).
converted(between(Low, High), Given, Value) :-
    !,
    ( ( float(Low) ; float(High) ) -> converted(float, Given, Value) ; converted(number, Given, Value) ),
    Value >= Low,
    Value =< High.
converted(Property, Value, Value) :-
    (   Property =.. [Comparison, length, Limit]
    ->  must_be(oneof([<, =<, >, >=]), Comparison),
        atom_length(Value, Length),
        call(Comparison, Length, Limit)
    ;   true
    ).

:- multifile prolog:message//1.

prolog:message(error(Formal, Context)) -->
    (   { subsumes_term(existence_error(http_parameter, _), Formal) }
    ->  { arg(2, Formal, Name) },
        [ 'Missing value for parameter "~w".'-[Name] ]
    ;   { subsumes_term(type_error(_, _)-context(_, http_parameter(_)), Formal-Context),
          Formal-Context = type_error(Type, Text)-context(_, http_parameter(Name))
        },
        [ 'Parameter "~w" must be of type ~p.  Found "~w".'-[Name, Type, Text] ]
    ).
