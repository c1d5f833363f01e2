:- module(rdf11_containers,
          [ rdf_alt/3, rdf_bag/2, rdf_seq/2, rdfs_container/2,
            rdf_assert_alt/3, rdf_assert_alt/4, rdf_assert_bag/2, rdf_assert_bag/3,
            rdf_assert_seq/2, rdf_assert_seq/3, rdfs_member/2, rdfs_nth0/3,
            rdfs_container_membership_property/1, rdfs_container_membership_property/2
          ]).
:- use_module(rdf11).

/** <module> Bags, sequences and alternatives, whose members are rdf:_1, rdf:_2, ... */

:- rdf_meta
    rdf_alt(r, o, t), rdf_bag(r, t), rdf_seq(r, t), rdfs_container(r, t),
    rdf_assert_alt(r, o, t), rdf_assert_alt(r, o, t, r), rdf_assert_bag(r, t),
    rdf_assert_bag(r, t, r), rdf_assert_seq(r, t), rdf_assert_seq(r, t, r),
    rdfs_member(o, r), rdfs_nth0(?, r, o), assert_container(r, ?, +, +),
    rdfs_container_membership_property(r), rdfs_container_membership_property(r, ?).

%!  rdf_alt(?Alt, ?Default, ?Others) is nondet.
%!  rdf_bag(?Bag, -Members) is nondet.
%!  rdf_seq(?Seq, -Members) is nondet.
%!  rdfs_container(+Container, -Members) is nondet.
%
%   Members are in the order of their numbers. Where two have one number,
%   each gives a solution.

rdf_alt(Alt, Default, Others) :-
    rdf_has(Alt, rdf:type, rdf:'Alt'),
    rdfs_container(Alt, [Default|Others]).

rdf_bag(Bag, Members) :-
    rdf_has(Bag, rdf:type, rdf:'Bag'),
    rdfs_container(Bag, Members).

rdf_seq(Seq, Members) :-
    rdf_has(Seq, rdf:type, rdf:'Seq'),
    rdfs_container(Seq, Members).

rdfs_container(Container, Members) :-
    must_be(atom, Container),
    findall(Number-Member, rdfs_nth0(Number, Container, Member), Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    pairs_values(Groups, Choices),
    maplist(member, Members, Choices).

%!  rdf_assert_alt(?Alt, +Default, +Others) is det.
%!  rdf_assert_alt(?Alt, +Default, +Others, +Graph) is det.
%!  rdf_assert_bag(?Bag, +Members) is det.
%!  rdf_assert_bag(?Bag, +Members, +Graph) is det.
%!  rdf_assert_seq(?Seq, +Members) is det.
%!  rdf_assert_seq(?Seq, +Members, +Graph) is det.
%
%   An unbound container becomes a blank node. A further argument names the graph.

rdf_assert_alt(Alt, Default, Others) :-
    rdf_default_graph(Graph),
    rdf_assert_alt(Alt, Default, Others, Graph).

rdf_assert_alt(Alt, Default, Others, Graph) :-
    assert_container(rdf:'Alt', Alt, [Default|Others], Graph).

rdf_assert_bag(Bag, Members) :-
    rdf_default_graph(Graph),
    rdf_assert_bag(Bag, Members, Graph).

rdf_assert_bag(Bag, Members, Graph) :-
    assert_container(rdf:'Bag', Bag, Members, Graph).

rdf_assert_seq(Seq, Members) :-
    rdf_default_graph(Graph),
    rdf_assert_seq(Seq, Members, Graph).

rdf_assert_seq(Seq, Members, Graph) :-
    assert_container(rdf:'Seq', Seq, Members, Graph).

assert_container(Class, Container, Members, Graph) :-
    must_be(list, Members),
    ( var(Container) -> rdf_create_bnode(Container) ; true ),
    rdf_transaction(( rdf_assert(Container, rdf:type, Class, Graph),
                      forall(( nth1(Number, Members, Member), rdf_member_property(Property, Number) ),
                             rdf_assert(Container, Property, Member, Graph))
                    )).

%!  rdfs_member(?Member, ?Container) is nondet.
%!  rdfs_nth0(?Number, ?Container, ?Member) is nondet.
%
%   Number is that of the membership property, so the first is 1.

rdfs_member(Member, Container) :-
    rdfs_nth0(_, Container, Member).

rdfs_nth0(Number, Container, Member) :-
    (   var(Number)
    ->  rdf(Container, Property, Member),
        rdf_member_property(Property, Number)
    ;   rdfs_container_membership_property(Property, Number),
        rdf(Container, Property, Member)
    ).

%!  rdfs_container_membership_property(?Property) is nondet.
%!  rdfs_container_membership_property(?Property, ?Number) is nondet.
%
%   Property is rdf:_1, rdf:_2 and so on, by Number.

rdfs_container_membership_property(Property) :-
    rdfs_container_membership_property(Property, _).

rdfs_container_membership_property(Property, Number) :-
    (   nonvar(Property)
    ->  atom(Property)
    ;   between(1, inf, Number)
    ),
    rdf_member_property(Property, Number).
