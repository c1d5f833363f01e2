:- module(rdf_parser,
          [ xml_to_plrdf/3, element_to_plrdf/3, make_rdf_state/3, rdf_modify_state/3,
            rdf_name_space/1
          ]).
:- use_module(library(option), [option/3]).
:- use_module(library(sgml), [xml_name/2]).
:- use_module(library(uri), [uri_resolve/3, uri_is_global/1]).
:- use_module(semweb/support/xml_faults, [rdf_fault/1]).

/** <module> From an RDF/XML document tree to descriptions

A description is description(Type, Id, Properties), which rdf_triples/2
turns into triples. The grammar is section 7.2 of RDF 1.1 XML Syntax.
*/

:- meta_predicate make_rdf_state(:, -, -).
:- multifile rdf_name_space/1.
:- dynamic rdf_name_space/1.

%!  rdf_name_space(?IRI) is nondet.
%
%   IRI is taken for the RDF namespace. Programs may add clauses.

rdf_name_space('http://www.w3.org/1999/02/22-rdf-syntax-ns#').
rdf_name_space('http://www.w3.org/TR/REC-rdf-syntax').

%!  make_rdf_state(:Options, -State, -OtherOptions) is det.
%
%   State holds the options that element_to_plrdf/3 needs: base_uri, lang, ignore_lang
%   and convert_typed_literal.

make_rdf_state(Module:Options, rdf_state(Base, Language, Ignores, Convert), Others) :-
    option(base_uri(Given), Options, ''),
    (   Given == []
    ->  Base = ''
    ;   Base = Given
    ),
    option(lang(Language), Options, ''),
    option(ignore_lang(Ignores), Options, false),
    option(convert_typed_literal(Goal), Options, []),
    Convert = Module:Goal,
    exclude(is_state_option, Options, Others).

is_state_option(Option) :-
    functor(Option, Name, 1),
    memberchk(Name, [base_uri, lang, ignore_lang, convert_typed_literal]).

%!  rdf_modify_state(+Attributes, +State0, -State) is det.
%
%   Applies xml:base and xml:lang.

rdf_modify_state(Attributes, State0, State) :-
    foldl(modify_state, Attributes, State0, State).

modify_state(Name=Value, State0, State) :-
    State0 = rdf_state(Base, Language, Ignores, Convert),
    (   xml_attribute(Name, base)
    ->  resolved(Value, State0, NewBase),
        State = rdf_state(NewBase, Language, Ignores, Convert)
    ;   xml_attribute(Name, lang),
        Ignores \== true
    ->  State = rdf_state(Base, Value, Ignores, Convert)
    ;   State = State0
    ).

xml_attribute(Namespace:Local, Local) :-
    ( Namespace == xml ; Namespace == 'http://www.w3.org/XML/1998/namespace' ),
    !.

resolved(Reference, rdf_state(Base, _, _, _), IRI) :-
    (   ( Base == '' ; uri_is_global(Reference) )
    ->  IRI = Reference
    ;   uri_resolve(Reference, Base, IRI)
    ).

%!  xml_to_plrdf(+XML, -Descriptions, +State) is det.
%
%   XML is an rdf:RDF element, a node element, or a list of these.

xml_to_plrdf(XML, Descriptions, State0) :-
    (   XML = element(Tag, Attributes, Content),
        rdf_name(Tag, 'RDF')
    ->  rdf_modify_state(Attributes, State0, State),
        node_elements(Content, State, Descriptions)
    ;   is_list(XML)
    ->  exclude(is_ignorable, XML, Parts),
        maplist(part_descriptions(State0), Parts, Nested),
        append(Nested, Descriptions)
    ;   node_elements([XML], State0, Descriptions)
    ).

part_descriptions(State, XML, Descriptions) :-
    xml_to_plrdf(XML, Descriptions, State).

%!  element_to_plrdf(+Element, -Description, +State) is det.
%
%   Description is what one element of an RDF/XML document says, ready for
%   rdf_triples/2.

element_to_plrdf(Element, Description, State) :-
    node_element(State, Element, Description).

node_elements(Content, State, Descriptions) :-
    exclude(is_ignorable, Content, Elements),
    maplist(node_element(State), Elements, Descriptions).

is_ignorable(Node) :-
    (   atomic(Node)
    ->  split_string(Node, "", " \t\r\n", [""])
    ;   Node = pi(_)
    ).

% An older namespace lends only the names of the syntax. Its other names are ordinary ones.
rdf_name(Namespace:Local, Local) :-
    (   Namespace == 'http://www.w3.org/1999/02/22-rdf-syntax-ns#'
    ->  true
    ;   rdf_name_space(Namespace),
        ( syntax_name(Local) ; memberchk(Local, ['Description', 'Bag', 'Seq', 'Alt', li, type]) )
    ->  true
    ).

syntax_name('RDF').
syntax_name('ID').
syntax_name(about).
syntax_name(parseType).
syntax_name(resource).
syntax_name(nodeID).
syntax_name(datatype).
syntax_name(bagID).
syntax_name(aboutEach).
syntax_name(aboutEachPrefix).

node_element(State0, element(Tag, Attributes, Content), description(Type, Id, Properties)) :-
    node_type(Tag, Type),
    attributes(Attributes, State0, State, Syntax, Properties, FromElements),
    node_id(Syntax, State, Id),
    !,
    property_elements(Content, State, FromElements).
node_element(_, XML, unparsed(XML)).

node_type(Tag, Type) :-
    (   rdf_name(Tag, Local)
    ->  \+ syntax_name(Local),
        Local \== li,
        (   Local == 'Description'
        ->  Type = description
        ;   atom_concat('http://www.w3.org/1999/02/22-rdf-syntax-ns#', Local, Type)
        )
    ;   Tag = Namespace:Local
    ->  atom_concat(Namespace, Local, Type)
    ;   Type = Tag
    ).

node_id([], _, _).
node_id([Name=Value], State, Id) :-
    identifier(Name, Value, State, Id).

identifier(about, Reference, State, about(IRI)) :-
    resolved(Reference, State, IRI).
identifier('ID', Name, State, id(IRI)) :-
    check_name(Name),
    atom_concat(#, Name, Reference),
    resolved(Reference, State, IRI).
identifier(nodeID, Name, _, node(Name)) :-
    check_name(Name).
identifier(aboutEach, Reference, State, each(IRI)) :-
    rdf_fault(obsolete(aboutEach)),
    resolved(Reference, State, IRI).
identifier(aboutEachPrefix, Prefix, _, prefix(Prefix)) :-
    rdf_fault(obsolete(aboutEachPrefix)).

check_name(Name) :-
    (   xml_name(Name, unicode),
        \+ sub_atom(Name, _, _, _, :)
    ->  true
    ;   rdf_fault(not_a_name(Name))
    ).

%   attributes(+Attributes, +State0, -State, -Syntax, -Properties, ?Tail) is semidet.
%
%   Syntax holds the attributes that belong to the RDF/XML syntax, sorted.

attributes([], State, State, [], Tail, Tail) :-
    !.
attributes(Attributes, State0, State, Syntax, Properties, Tail) :-
    rdf_modify_state(Attributes, State0, State),
    split_attributes(Attributes, State, Unsorted, Properties, Tail),
    msort(Unsorted, Syntax).

split_attributes([], _, [], Tail, Tail).
split_attributes([Name=Value|Attributes], State, Syntax0, Properties0, Tail) :-
    (   ( rdf_name(Name, Local) ; is_unqualified_rdf(Name), Local = Name )
    ->  \+ memberchk(Local, [li, 'Description']),
        (   Local == bagID
        ->  rdf_fault(obsolete(bagID)),
            Syntax0 = Syntax,
            Properties0 = Properties
        ;   syntax_name(Local)
        ->  Syntax0 = [Local=Value|Syntax],
            Properties0 = Properties
        ;   (   Local == type
            ->  resolved(Value, State, Object)
            ;   plain_literal(Value, State, Object)
            ),
            Syntax0 = Syntax,
            Properties0 = [rdf:Local=Object|Properties]
        )
    ;   Syntax0 = Syntax,
        (   belongs_to_xml(Name)
        ->  Properties0 = Properties
        ;   plain_literal(Value, State, Object),
            Properties0 = [Name=Object|Properties]
        )
    ),
    split_attributes(Attributes, State, Syntax, Properties, Tail).

is_unqualified_rdf(Name) :-
    atom(Name),
    ( syntax_name(Name) ; Name == type ),
    !.

belongs_to_xml(Name) :-
    (   Name = Start:_
    ->  true
    ;   Start = Name
    ),
    ( sub_atom_icasechk(Start, 0, xml) ; Start == 'http://www.w3.org/XML/1998/namespace' ),
    !.

plain_literal(Text, rdf_state(_, Language, _, _), literal(Value)) :-
    (   Language == ''
    ->  Value = Text
    ;   Value = lang(Language, Text)
    ).

property_elements(Content, State, Properties) :-
    exclude(is_ignorable, Content, Elements),
    maplist(property_element(State), Elements, Properties).

property_element(State0, element(Tag, Attributes, Content), Property) :-
    predicate(Tag, Predicate),
    attributes(Attributes, State0, State, Syntax0, Properties, []),
    !,
    (   Syntax0 = ['ID'=Name|Syntax]
    ->  identifier('ID', Name, State, id(Statement)),
        Property = id(Statement, Predicate=Value)
    ;   Syntax = Syntax0,
        Property = (Predicate=Value)
    ),
    (   value(Syntax, Properties, Content, State, Found)
    ->  Value = Found
    ;   Attributes == []
    ->  Value = unparsed(Content)
    ;   Value = unparsed(element(Tag, Attributes, Content))
    ).
property_element(_, XML, unparsed(XML)).

predicate(Tag, Predicate) :-
    (   rdf_name(Tag, Local)
    ->  \+ syntax_name(Local),
        Local \== 'Description',
        Predicate = rdf:Local
    ;   Predicate = Tag
    ).

value([], [], Content, State, Value) :-
    (   text(Content, Text)
    ->  plain_literal(Text, State, Value)
    ;   exclude(is_ignorable, Content, [Element]),
        node_element(State, Element, Value)
    ).
value([datatype=Reference], [], Content, State, literal(Value)) :-
    resolved(Reference, State, Type),
    State = rdf_state(_, _, _, Convert),
    (   Convert \= _:[]
    ->  call(Convert, Type, Content, Value)
    ;   text(Content, Text)
    ->  Value = type(Type, Text)
    ;   Value = type(Type, Content)
    ).
value([parseType=Kind], [], Content, State, Value) :-
    (   Kind == 'Resource'
    ->  property_elements(Content, State, Properties),
        Value = description(description, _, Properties)
    ;   Kind == 'Collection'
    ->  node_elements(Content, State, Items),
        Value = collection(Items)
    ;   Value = literal(type(rdf:'XMLLiteral', Content))
    ).
value(Syntax, Properties, Content, State, description(description, Id, Properties)) :-
    maplist(is_ignorable, Content),
    (   Syntax = [resource=Reference]
    ->  identifier(about, Reference, State, Id)
    ;   Syntax = [nodeID=Name]
    ->  identifier(nodeID, Name, State, Id)
    ;   Syntax == []
    ).

text([Text], Text) :-
    atom(Text),
    !.
text(Content, Text) :-
    exclude(subsumes_term(pi(_)), Content, Parts),
    maplist(atomic, Parts),
    atomic_list_concat(Parts, Text).
