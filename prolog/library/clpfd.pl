:- module(clpfd,
          [ op(760, yfx, #<==>),
            op(750, xfy, #==>),
            op(750, yfx, #<==),
            op(740, yfx, #\/),
            op(730, yfx, #\),
            op(720, yfx, #/\),
            op(710, fy, #\),
            op(700, xfx, #>),
            op(700, xfx, #<),
            op(700, xfx, #>=),
            op(700, xfx, #=<),
            op(700, xfx, #=),
            op(700, xfx, #\=),
            op(700, xfx, in),
            op(700, xfx, ins),
            op(700, xfx, in_set),
            op(450, xfx, ..),
            (#=)/2, (#\=)/2, (#<)/2, (#=<)/2, (#>)/2, (#>=)/2,
            (in)/2, (ins)/2, (in_set)/2,
            (#\)/1, (#\)/2, (#/\)/2, (#\/)/2, (#==>)/2, (#<==)/2, (#<==>)/2,
            zcompare/3,
            indomain/1, label/1, labeling/2,
            all_different/1, all_distinct/1,
            automaton/3, automaton/8,
            chain/2, lex_chain/1,
            circuit/1,
            cumulative/1, cumulative/2, disjoint2/1, serialized/2,
            element/3, tuples_in/2,
            global_cardinality/2, global_cardinality/3,
            scalar_product/4, sum/3,
            fd_var/1, fd_inf/2, fd_sup/2, fd_size/2, fd_dom/2, fd_degree/2, fd_set/2,
            is_fdset/1, empty_fdset/1, empty_interval/2,
            fdset_parts/4, fdset_interval/3, fdset_singleton/2,
            fdset_min/2, fdset_max/2, fdset_size/2, fdset_member/2,
            list_to_fdset/2, fdset_to_list/2, range_to_fdset/2, fdset_to_range/2,
            fdset_add_element/3, fdset_del_element/3,
            fdset_disjoint/2, fdset_intersect/2, fdset_eq/2, fdset_subset/2,
            fdset_intersection/3, fdset_subtract/3, fdset_union/2, fdset_union/3,
            fdset_complement/2,
            transpose/2
          ]).
% autoload: false

/** <module> Constraints over integers

Domains and propagators are in interop/solvers/clpfd, which defines the exports that
are not found here. docs/clpfd.md lists them all.
*/

:- use_foreign_library(foreign(clpfd)).

:- create_prolog_flag(clpfd_monotonic, false, [type(boolean), keep(true)]).

:- multifile run_propagator/2.

attr_unify_hook(Attribute, Other) :-
    (   Attribute = run_propagator(Constraint, State)
    ->  (   var(State)
        ->  run_propagator(Constraint, State)
        ;   true
        )
    ;   unified(Attribute, Other)
    ).

%!  kill(+State) is det.
%
%   Called by a clause of run_propagator/2 that need not run again.

kill(dead).

%!  zcompare(?Order, ?A, ?B) is semidet.
%
%   Order is <, = or >, as the integer A is to the integer B. Whichever side
%   is known first constrains the other.

zcompare(Order, A, B) :-
    (   integer(A),
        integer(B)
    ->  compare(Actual, A, B),
        Order = Actual
    ;   nonvar(Order)
    ->  zcompare_(Order, A, B)
    ;   post_order(Order, A, B),
        freeze(Order, zcompare_(Order, A, B))
    ).

zcompare_(<, A, B) :- #(A) #< #(B).
zcompare_(=, A, B) :- #(A) #= #(B).
zcompare_(>, A, B) :- #(A) #> #(B).

%!  transpose(+Rows:list(list), ?Columns:list(list)) is semidet.
%
%   Fails unless all Rows have the same length.

transpose(Rows, Columns) :-
    must_be(list(list), Rows),
    (   Rows = [First|_]
    ->  columns(First, Rows, Columns)
    ;   Columns = []
    ).

columns([], Rows, []) :-
    maplist(==([]), Rows).
columns([_|More], Rows, [Column|Columns]) :-
    heads_tails(Rows, Column, Tails),
    columns(More, Tails, Columns).

heads_tails([], [], []).
heads_tails([[Head|Tail]|Rows], [Head|Heads], [Tail|Tails]) :-
    heads_tails(Rows, Heads, Tails).

:- include(clpfd/labeling).
:- include(clpfd/globals).
:- include(clpfd/expansion).
