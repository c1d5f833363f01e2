% Global constraints that take options or are built from others. Included by library(clpfd).

%!  global_cardinality(+Vars:list, +Pairs:list) is semidet.
%!  global_cardinality(+Vars:list, +Pairs:list, +Options:list) is semidet.
%
%   Each of Vars is a key in Pairs, and each Key-Count says how many are Key.
%   The options are consistency(value) and cost(Cost, Matrix).

global_cardinality(Vars, Pairs) :-
    post_cardinality(Vars, Pairs, domain).

global_cardinality(Vars, Pairs, Options) :-
    must_be(list, Options),
    option(consistency(Strength), Options, domain),
    post_cardinality(Vars, Pairs, Strength),
    (   memberchk(cost(Cost, Matrix), Options)
    ->  must_be(list(list(integer)), Matrix),
        pairs_keys(Pairs, Keys),
        maplist(key_cost(Keys), Vars, Matrix, Costs),
        sum(Costs, #=, #(Cost))
    ;   true
    ).

key_cost(Keys, Var, Prices, Cost) :-
    transpose([Keys, Prices], Relation),
    tuples_in([[Var, Cost]], Relation).

%!  cumulative(+Tasks:list) is semidet.
%!  cumulative(+Tasks:list, +Options:list) is semidet.
%
%   At no time do the Tasks, each task(Start, Duration, End, Use, Id), use
%   more than the limit: 1, unless Options is [limit(Limit)].

cumulative(Tasks) :-
    post_cumulative(Tasks, 1).

cumulative(Tasks, Options) :-
    must_be(list, Options),
    (   Options == []
    ->  cumulative(Tasks)
    ;   Options = [limit(Limit)]
    ->  post_cumulative(Tasks, Limit)
    ;   domain_error(cumulative_options_empty_or_limit, Options)
    ).

%!  disjoint2(+Rectangles:list) is semidet.
%
%   No two Rectangles, each Name(X, Width, Y, Height), overlap.

disjoint2(Rectangles) :-
    must_be(list, Rectangles),
    maplist(rectangle_extents, Rectangles, Boxes),
    all_apart(Boxes).

rectangle_extents(Rectangle, box(X-Width, Y-Height)) :-
    must_be(compound, Rectangle),
    (   Rectangle =.. [_, X, Width, Y, Height|_]
    ->  true
    ;   domain_error(rectangle, Rectangle)
    ).

all_apart([]).
all_apart([Box|Boxes]) :-
    maplist(apart(Box), Boxes),
    all_apart(Boxes).

apart(box(X1-W1, Y1-H1), box(X2-W2, Y2-H2)) :-
    (   maplist(surely_positive, [W1, H1, W2, H2])
    ->  post_apart([X1, W1, X2, W2, Y1, H1, Y2, H2])
    ;   apart_across(X1-W1, X2-W2, Y1-H1, Y2-H2),
        apart_across(Y1-H1, Y2-H2, X1-W1, X2-W2)
    ).

surely_positive(Size) :-
    fd_inf(Size, Min),
    integer(Min),
    Min > 0.

% A rectangle without area still may not start within another.
apart_across(A-SizeA, B-SizeB, C-SizeC, D-SizeD) :-
    #(A) #=< #(B) #/\ #(B) #< #(A) + #(SizeA) #\/
    #(B) #=< #(A) #/\ #(A) #< #(B) + #(SizeB)
    #==> #(C) + #(SizeC) #=< #(D) #\/ #(D) + #(SizeD) #=< #(C).

%!  automaton(+Signature:list, +Nodes:list, +Arcs:list) is semidet.
%!  automaton(?Sequence, ?Template, +Signature:list, +Nodes:list, +Arcs:list,
%!            +Counters:list, +Initials:list, ?Finals:list) is semidet.
%
%   Arcs lead from a source(Node) to a sink(Node) of Nodes, reading Signature.
%   arc(From, Integer, To, Expressions) also updates Counters, which go from
%   Initials to Finals; there, Template stands for the current element of
%   Sequence. arc(From, Integer, To) leaves them as they are.

automaton(Signature, Nodes, Arcs) :-
    automaton(Signature, _, Signature, Nodes, Arcs, [], [], _).

automaton(Sequence, Template, Signature, Nodes, Arcs, Counters, Initials, Finals) :-
    maplist(must_be(list), [Signature, Nodes, Arcs, Counters, Initials]),
    (   var(Sequence)
    ->  Sequence = Signature
    ;   must_be(list, Sequence)
    ),
    maplist(arc_parts(Counters), Arcs, Steps, Updates),
    findall(Node, ( member(step(From, _, To), Steps), member(Node, [From, To])
                  ; member(End, Nodes), arg(1, End, Node)
                  ), Named),
    sort(Named, Names),
    findall(Name-Number, nth0(Number, Names, Name), Numbered),
    list_to_assoc(Numbered, Numbers),
    foldl(step_row(Numbers, Counters), Steps, Rows, 1, _),
    end_state(source, Nodes, Numbers, First),
    foldl(transition(Rows, Template-Counters-Updates), Signature, Sequence,
          First-Initials, Last-Finals),
    end_state(sink, Nodes, Numbers, Last).

arc_parts(Counters, Arc, step(From, Label, To), Update) :-
    must_be(nonvar, Arc),
    (   Arc = arc(From, Label, To)
    ->  Update = Counters
    ;   Arc = arc(From, Label, To, Update),
        same_length(Update, Counters)
    ->  true
    ;   domain_error(automaton_arc, Arc)
    ).

% With counters, a row also tells which arc it is.
step_row(Numbers, Counters, step(From, Label, To), [Here, Label, There|Tag], Arc, NextArc) :-
    get_assoc(From, Numbers, Here),
    get_assoc(To, Numbers, There),
    arc_tag(Counters, Arc, Tag),
    NextArc is Arc + 1.

arc_tag([], _, []).
arc_tag([_|_], Arc, [Arc]).

end_state(Kind, Nodes, Numbers, State) :-
    End =.. [Kind, Node],
    findall(Number, ( member(End, Nodes), get_assoc(Node, Numbers, Number) ), States),
    list_to_fdset(States, Set),
    State in_set Set.

transition(Rows, Counting, Label, Element, Here-Before, There-After) :-
    arc_tag(Before, Arc, Tag),
    tuples_in([[Here, Label, There|Tag]], Rows),
    (   Before == []
    ->  After = []
    ;   copy_term_nat(Counting, Template-Before-Updates),
        ignore(Template = Element),
        transpose(Updates, Choices),
        maplist(updated_counter(Arc), Choices, After)
    ).

updated_counter(Arc, Expressions, Counter) :-
    maplist(cost, Expressions, Values),
    element(Arc, Values, Counter).
