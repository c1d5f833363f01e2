:- module(rdf_portray, [rdf_portray_as/1, rdf_portray_lang/1]).
:- use_module(rdf_db).
:- use_module(rdfs, [rdfs_label/2]).

/** <module> Makes print/1, the toplevel and the debugger abbreviate IRIs */

:- dynamic style/1, languages/1.

style(prefix:id).
languages([en]).

%!  rdf_portray_as(+Style) is det.
%
%   Style is prefix:id, writeq, prefix:label or prefix:id=label.

rdf_portray_as(Style) :-
    must_be(oneof([prefix:id, writeq, prefix:label, prefix:id=label]), Style),
    retractall(style(_)),
    assertz(style(Style)).

%!  rdf_portray_lang(+Languages) is det.
%
%   A list sets the languages of labels, best first; an atom goes to its front.

rdf_portray_lang(Given) :-
    (   is_list(Given)
    ->  Languages = Given
    ;   must_be(atom, Given),
        languages(Old),
        list_to_set([Given|Old], Languages)
    ),
    retractall(languages(_)),
    assertz(languages(Languages)).

:- multifile user:portray/1.
:- dynamic user:portray/1.

user:portray(IRI) :-
    atom(IRI),
    sub_atom(IRI, _, _, _, '://'),
    style(Style),
    rdf_global_id(Short, IRI),
    portray_resource(Style, IRI, Short).

portray_resource(prefix:id, _, Alias:Local) :-
    writeq(Alias:Local).
portray_resource(prefix:label, IRI, Short) :-
    (   Short = Alias:_
    ->  once(( label(IRI, Text, _) ; rdfs_label(IRI, Text) )),
        format('~w:~w', [Alias, Text])
    ;   once(( label(IRI, Text, _) ; Text = IRI )),
        write(Text)
    ).
portray_resource(prefix:id=label, IRI, Short) :-
    writeq(Short),
    forall(once(label(IRI, Text, Suffix)), format('/*"~w"~w*/', [Text, Suffix])).

label(IRI, Text, Suffix) :-
    languages(Languages),
    ( member(Language, Languages) ; true ),
    rdf_has(IRI, rdfs:label, literal(lang(Language, Text))),
    ( var(Language) -> Suffix = '' ; atom_concat(@, Language, Suffix) ).
label(IRI, Text, '') :-
    rdf_has(IRI, rdfs:label, literal(type(_, Text))).
