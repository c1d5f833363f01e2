:- module(dcg_high_order,
          [ foreach//2,
            foreach//3,
            optional//2,
            sequence//2,
            sequence//3,
            sequence//5
          ]).

/** <module> Grammar rules that take grammar rules
*/

:- meta_predicate
    foreach(0, //, ?, ?),
    foreach(0, //, //, ?, ?),
    optional(//, //, ?, ?),
    sequence(3, ?, ?, ?),
    sequence(3, //, ?, ?, ?),
    sequence(//, 3, //, //, ?, ?, ?).

%!  sequence(:Rule, ?Items)// is nondet.
%!  sequence(:Rule, :Separator, ?Items)// is nondet.
%!  sequence(:Open, :Rule, :Separator, :Close, ?Items)// is semidet.
%
%   Reads or writes Items, most first. A Separator commits to a further item.

sequence(Rule, Items) -->
    repeated(Items, Rule).

repeated([Item|Items], Rule) -->
    call(Rule, Item),
    repeated(Items, Rule).
repeated([], _) -->
    [].

sequence(Rule, Separator, Items) -->
    separated(Items, Rule, Separator).

separated([Item|Items], Rule, Separator) -->
    call(Rule, Item),
    (   { Items = [_|_] },
        Separator
    ->  !,
        separated(Items, Rule, Separator)
    ;   { Items = [] }
    ).
separated([], _, _) -->
    [].

sequence(Open, Rule, Separator, Close, Items) -->
    Open,
    separated(Items, Rule, Separator),
    Close,
    !.

%!  optional(:Wanted, :Otherwise)// is det.
%
%   Matches Wanted if it can, and Otherwise if not.

optional(Wanted, Otherwise) -->
    (   Wanted
    ->  []
    ;   Otherwise
    ->  []
    ).

%!  foreach(:Generator, :Body)// is det.
%!  foreach(:Generator, :Body, :Separator)// is det.
%
%   Body for each solution of Generator. Variables that Generator lacks are shared.

foreach(Generator, Body) -->
    foreach(Generator, Body, []).

foreach(Generator, Body, Separator) -->
    { term_variables(Generator, Generated),
      findall(Generated, Generator, Solutions)
    },
    instances(Solutions, Generated, Body, Separator).

instances([], _, _, _) -->
    [].
instances([Values|Solutions], Generated, Body, Separator) -->
    { copy_term_nat(Generated, Body, Values, Instance) },
    Instance,
    (   { Solutions == [] }
    ->  []
    ;   Separator,
        instances(Solutions, Generated, Body, Separator)
    ).
