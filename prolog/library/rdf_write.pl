:- module(rdf_write, [rdf_write_xml/2]).
:- use_module(semweb/support/save_xml, [write_xml/3]).
:- use_module(semweb/support/triples_out, [writable_object/3]).

/** <module> Writing a list of triples as RDF/XML */

%!  rdf_write_xml(+Stream, +Triples) is det.
%
%   Writes a list of rdf(Subject, Predicate, Object) as RDF/XML.

rdf_write_xml(Stream, Triples) :-
    maplist(writable, Triples, Writable),
    write_xml(Stream, Writable, []).

writable(rdf(S, P, Object), rdf(S, P, Writable)) :-
    writable_object(xml, Object, Writable).
