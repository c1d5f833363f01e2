:- module(prolog_versions,
          [ cmp_versions/3,
            require_prolog_version/2,
            require_version/3
          ]).

/** <module> Stating the version and features that a program needs
*/

:- multifile prolog:error_message//1.

%!  require_prolog_version(+Least, +Features) is det.
%
%   A feature is a flag that must be true, Flag(Value), library(Name), `rational`, `(A;B)`, or
%   warning(Feature) for one that is only wished for.

require_prolog_version(Least, Features) :-
    current_prolog_flag(version_data, swi(Major, Minor, Patch, _)),
    atomic_list_concat([Major, Minor, Patch], '.', Version),
    (   cmp_versions(>=, Version, Least)
    ->  maplist(require_feature, Features)
    ;   throw(error(prolog_version(Least, Version), _))
    ).

require_feature(Feature) :-
    (   Feature = warning(Wished)
    ->  forall(\+ has_feature(Wished), print_message(warning, error(prolog_feature(Wished), _)))
    ;   has_feature(Feature)
    ->  true
    ;   throw(error(prolog_feature(Feature), _))
    ).

has_feature((First ; Second)) => once(( has_feature(First) ; has_feature(Second) )).
has_feature(rational) => current_prolog_flag(bounded, false).
has_feature(library(Name)) => exists_source(library(Name)).
has_feature(Flag), atom(Flag) => current_prolog_flag(Flag, true).
has_feature(Setting) => Setting =.. [Flag, Value], current_prolog_flag(Flag, Value).

%!  require_version(+Component, +Version, +Wanted) is det.
%
%   Wanted is the least version, or a comparison such as `<("2.0")`.

require_version(Component, Version, Wanted) :-
    (   compound(Wanted)
    ->  Wanted =.. [Compare, Bound]
    ;   Compare/Bound = (>=)/Wanted
    ),
    (   cmp_versions(Compare, Version, Bound)
    ->  true
    ;   throw(error(version_error(Component, Version, Compare, Bound), _))
    ).

%!  cmp_versions(+Compare, +Left, +Right) is semidet.
%
%   Compare is `<`, `=<`, `=`, `>=` or `>`. Parts that either version lacks are not compared.

cmp_versions(Compare, Left, Right) :-
    maplist(version_numbers, [Left, Right], [Lefts, Rights]),
    (   ( prefix(Lefts, Rights) ; prefix(Rights, Lefts) )
    ->  Order = (=)
    ;   compare(Order, Lefts, Rights)
    ),
    sub_atom_icasechk(Compare, _, Order).

version_numbers(Version, Numbers) :-
    split_string(Version, "-", "", [Release|_]),
    split_string(Release, ".", "", Parts),
    (   maplist(number_string, Numbers, Parts)
    ->  true
    ;   domain_error(version, Version)
    ).

prolog:error_message(prolog_version(Least, Version)) -->
    [ 'This program requires SWI-Prolog ~w; this system follows ~w'-[Least, Version] ].
prolog:error_message(prolog_feature(Feature)) -->
    [ 'This program requires the feature ~p, which this system lacks'-[Feature] ].
prolog:error_message(version_error(Component, Version, Compare, Bound)) -->
    [ '~w has version ~w; required is ~w ~w'-[Component, Version, Compare, Bound] ].
