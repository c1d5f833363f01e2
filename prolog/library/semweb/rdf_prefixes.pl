:- module(rdf_prefixes,
          [ rdf_prefix/2, rdf_current_prefix/2, rdf_register_prefix/2, rdf_register_prefix/3,
            rdf_unregister_prefix/1, register_file_prefixes/1,
            rdf_current_ns/2, rdf_register_ns/2, rdf_register_ns/3,
            rdf_global_id/2, rdf_global_object/2, rdf_global_term/2,
            (rdf_meta)/1, op(1150, fx, rdf_meta)
          ]).
:- use_foreign_library(foreign('rdf-prefixes')).

/** <module> Abbreviated IRIs, and their expansion at compile time */

:- meta_predicate
    rdf_prefix(:, +),
    rdf_current_prefix(:, ?),
    rdf_current_ns(:, ?),
    rdf_global_id(?, :),
    rdf_global_object(?, :),
    rdf_global_term(+, :),
    rdf_meta(:).

% The registered prefixes. Programs add clauses of their own.
:- multifile rdf_db:ns/2.
:- dynamic rdf_db:ns/2.
:- forall(( predefined_prefix(Alias, IRI), \+ rdf_db:ns(Alias, _) ), assertz(rdf_db:ns(Alias, IRI))).

%!  rdf_prefix(:Alias, +IRI) is det.
%
%   Declares a prefix for the calling module alone.

rdf_prefix(Module:Alias, IRI) :-
    set_local_prefix(Module, Alias, IRI).

%!  rdf_current_prefix(:Alias, ?IRI) is nondet.
%
%   Alias stands for IRI, in the calling module or everywhere.

rdf_current_prefix(Module:Alias, IRI) :-
    visible_prefix(Module, Alias, IRI).

%!  rdf_current_ns(:Alias, ?IRI) is nondet.
%
%   The older name of rdf_current_prefix/2.

rdf_current_ns(Alias, IRI) :-
    rdf_current_prefix(Alias, IRI).

%!  rdf_register_prefix(+Alias, +IRI) is det.
%!  rdf_register_prefix(+Alias, +IRI, +Options) is det.
%
%   An alias that stands for another IRI is replaced under force(true),
%   left alone under keep(true), and otherwise a permission error.

rdf_register_prefix(Alias, IRI) :-
    rdf_register_prefix(Alias, IRI, []).

rdf_register_prefix(Alias, IRI, Options) :-
    must_be(atom, Alias),
    must_be(atom, IRI),
    (   \+ memberchk(force(true), Options),
        visible_prefix(rdf_prefixes, Alias, Old),
        Old \== IRI
    ->  (   memberchk(keep(true), Options)
        ->  true
        ;   throw(error(permission_error(register, namespace, Alias),
                        context(_, 'Already defined')))
        )
    ;   rdf_db:ns(Alias, IRI),
        \+ memberchk(force(true), Options)
    ->  true
    ;   rdf_unregister_prefix(Alias),
        assertz(rdf_db:ns(Alias, IRI))
    ).

%!  rdf_unregister_prefix(+Alias) is det.
%
%   Forgets a registered prefix.

rdf_unregister_prefix(Alias) :-
    must_be(atom, Alias),
    retractall(rdf_db:ns(Alias, _)).

%!  rdf_register_ns(+Alias, +IRI) is det.
%!  rdf_register_ns(+Alias, +IRI, +Options) is det.
%
%   The older names of rdf_register_prefix/2,3.

rdf_register_ns(Alias, IRI) :-
    rdf_register_prefix(Alias, IRI).

rdf_register_ns(Alias, IRI, Options) :-
    rdf_register_prefix(Alias, IRI, Options).

%!  register_file_prefixes(+Pairs) is det.
%
%   Registers each Alias-IRI or Alias=IRI of which neither part is taken.

register_file_prefixes(Pairs) :-
    forall(( member(Pair, Pairs),
             ( Pair = Alias-IRI ; Pair = (Alias=IRI) ),
             atom(Alias),
             \+ visible_prefix(rdf_prefixes, _, IRI)
           ),
           rdf_register_prefix(Alias, IRI, [keep(true)])).

%!  rdf_global_id(?Short, :IRI) is semidet.
%!  rdf_global_object(?Short, :Object) is semidet.
%!  rdf_global_term(+Short, :Term) is det.
%
%   Relate Alias:Local to its IRI: alone, as a datatype, or anywhere in a term.

rdf_global_id(Short, Module:IRI) :-
    global_id(Module, Short, IRI).

rdf_global_object(Short, Module:Object) :-
    global_object(Module, Short, Object).

rdf_global_term(Short, Module:Term) :-
    global_term(Module, Short, Term).

%!  rdf_meta(:Heads) is det.
%
%   Declares which arguments are expanded in calls and clause heads: `r` a
%   resource, `o` an object, `t` any term. As a directive it needs no import.

rdf_meta(Module:Heads) :-
    must_be(callable, Heads),
    (   Heads = (First, Rest)
    ->  rdf_meta(Module:First),
        rdf_meta(Module:Rest)
    ;   Heads = _:_
    ->  rdf_meta(Heads)
    ;   declare_meta(Module, Heads)
    ).

expand_call(Goal0, Goal) :-
    may_have_meta(Goal0),
    prolog_load_context(module, Module),
    (   expand_arguments(Module, Module, Goal0, Goal)
    ->  true
    ;   predicate_property(Module:Goal0, implementation_module(Owner)),
        expand_arguments(Owner, Module, Goal0, Goal)
    ),
    Goal \== Goal0.

expand_clause((:- rdf_meta(Heads)), (:- rdf_prefixes:rdf_meta(Module:Heads))) :-
    !,
    prolog_load_context(module, Module).
expand_clause((Head0 :- Body), (Head :- Body)) :-
    !,
    expand_head(Head0, Head).
expand_clause((Head0, Guard => Body), (Head, Guard => Body)) :-
    nonvar(Head0),
    !,
    expand_head(Head0, Head).
expand_clause((Head0 => Body), (Head => Body)) :-
    !,
    expand_head(Head0, Head).
expand_clause((Rule0 --> Body), (Rule --> Body)) :-
    !,
    compound(Rule0),
    compound_name_arguments(Rule0, Name, Arguments),
    append([Name|Arguments], [_, _], Extended0),
    Head0 =.. Extended0,
    expand_head(Head0, Head),
    Head =.. Extended,
    append(Parts, [_, _], Extended),
    Rule =.. Parts.
expand_clause(Head0, Head) :-
    expand_head(Head0, Head).

expand_head(Head0, Head) :-
    compound(Head0),
    (   Head0 = Owner:Plain0
    ->  atom(Owner),
        Head = Owner:Plain,
        prolog_load_context(module, Module),
        expand_arguments(Owner, Module, Plain0, Plain),
        Plain \== Plain0
    ;   expand_call(Head0, Head)
    ).

:- multifile system:goal_expansion/2, system:term_expansion/2.
:- dynamic system:goal_expansion/2, system:term_expansion/2.

system:goal_expansion(Goal0, Goal) :-
    expand_call(Goal0, Goal).

system:term_expansion(Clause0, Clause) :-
    expand_clause(Clause0, Clause).
