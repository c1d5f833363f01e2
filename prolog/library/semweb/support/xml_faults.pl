:- module('$rdf_xml_faults', [rdf_fault/1, at_rdf_place/3]).

/** <module> Reporting faults in RDF/XML, with their place */

:- meta_predicate at_rdf_place(+, +, 0).

%!  at_rdf_place(+Place, +OnError, :Goal) is semidet.
%
%   Faults that Goal finds are at File:Line, and are thrown if OnError is `error`.

at_rdf_place(Place, OnError, Goal) :-
    b_setval('$rdf_xml_place', Place-OnError),
    once(Goal),
    b_setval('$rdf_xml_place', []).

%!  rdf_fault(+Fault) is det.

rdf_fault(Fault) :-
    (   nb_current('$rdf_xml_place', (File:Line)-error)
    ->  fault_text(Fault, Text),
        throw(error(syntax_error(Text), file(File, Line, -1, 0)))
    ;   Fault = obsolete(_)
    ->  print_message(warning, rdf(Fault))
    ;   print_message(error, rdf(Fault))
    ).

fault_text(Fault, Text) :-
    wording(Fault, Format, Culprit),
    format(atom(Text), Format, [Culprit]).

wording(redefined_id(IRI), 'rdf:ID ~w is used twice', IRI).
wording(not_a_name(Name), '~q is not an XML name', Name).
wording(obsolete(Name), 'rdf:~w is no longer part of RDF', Name).
wording(unexpected(Tag, _), 'the element ~w is outside rdf:RDF', Tag).
wording(unparsed(XML), 'cannot interpret ~s', Text) :-
    format(string(Text), '~W', [XML, [quoted(true), max_depth(10)]]).

:- multifile prolog:message//1.

prolog:message(rdf(Fault)) -->
    { nonvar(Fault), fault_text(Fault, Text) },
    (   { nb_current('$rdf_xml_place', (File:Line)-_) }
    ->  [ '~w:~w: '-[File, Line] ]
    ;   []
    ),
    [ 'RDF: ~w'-[Text] ].
