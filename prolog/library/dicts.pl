:- module(dicts,
          [ dict_fill/4,
            dict_keys/2,
            dict_no_fill/3,
            dict_size/2,
            dicts_join/3,
            dicts_join/4,
            dicts_same_keys/2,
            dicts_same_tag/2,
            dicts_slice/3,
            dicts_to_compounds/4,
            dicts_to_same_keys/3,
            mapdict/2,
            mapdict/3,
            mapdict/4
          ]).

/** <module> Lists of dicts, as tables
*/

:- meta_predicate
    dicts_to_compounds(?, +, 3, ?),
    dicts_to_same_keys(+, 3, -),
    mapdict(2, +),
    mapdict(3, ?, ?),
    mapdict(4, ?, ?, ?).

%!  dict_keys(+Dict, -Keys) is det.
%!  dict_size(+Dict, -Count) is det.
%
%   The ordered set of the keys of Dict, or their number.

dict_keys(Dict, Keys) :-
    must_be(dict, Dict),
    dict_pairs(Dict, _, Pairs),
    pairs_keys(Pairs, Keys).

dict_size(Dict, Count) :-
    must_be(dict, Dict),
    compound_name_arity(Dict, _, Arity),
    Count is Arity // 2.

%!  dicts_same_tag(+Dicts, ?Tag) is semidet.
%!  dicts_same_keys(?Dicts, ?Keys) is semidet.
%
%   All the dicts have that tag, or exactly those keys.

dicts_same_tag(Dicts, Tag) :-
    maplist(has_tag(Tag), Dicts).

has_tag(Tag, Dict) :-
    is_dict(Dict, Tag).

dicts_same_keys(Dicts, Keys) :-
    maplist(has_keys(Keys), Dicts).

has_keys(Keys, Dict) :-
    (   var(Dict)
    ->  pairs_keys(Pairs, Keys),
        dict_pairs(Dict, _, Pairs)
    ;   dict_keys(Dict, Keys)
    ).

%!  mapdict(:Closure, +Dict) is nondet.
%!  mapdict(:Closure, ?Dict, ?Second) is nondet.
%!  mapdict(:Closure, ?Dict, ?Second, ?Third) is nondet.
%
%   Calls Closure on each key and its values in dicts of the same tag and keys.

mapdict(Closure, Dict) :-
    columns([Dict], Keys, [Values]),
    maplist(Closure, Keys, Values).

mapdict(Closure, Dict, Second) :-
    columns([Dict, Second], Keys, [Values, Seconds]),
    maplist(Closure, Keys, Values, Seconds).

mapdict(Closure, Dict, Second, Third) :-
    columns([Dict, Second, Third], Keys, [Values, Seconds, Thirds]),
    maplist(Closure, Keys, Values, Seconds, Thirds).

columns(Dicts, Keys, Columns) :-
    once(( member(Model, Dicts), nonvar(Model) ; true )),
    dict_keys(Model, Keys),
    maplist(dict_parts(_Tag, Keys), Dicts, Columns).

dict_parts(Tag, Keys, Dict, Values) :-
    pairs_keys_values(Pairs, Keys, Values),
    dict_pairs(Dict, Tag, Pairs).

%!  dicts_to_same_keys(+Dicts, :Fill, -Filled) is det.
%!  dict_fill(+Default, +Key, +Dict, -Value) is det.
%!  dict_no_fill(+Key, +Dict, -Value) is semidet.
%
%   call(Fill, Key, Dict, Value) supplies what a dict lacks; the other two serve as Fill.

dicts_to_same_keys(Dicts, Fill, Filled) :-
    maplist(dict_keys, Dicts, Sets),
    ord_union(Sets, Keys),
    maplist(with_keys(Keys, Fill), Dicts, Filled).

with_keys(Keys, Fill, Dict, Filled) :-
    is_dict(Dict, Tag),
    maplist(value_or_fill(Dict, Fill), Keys, Values),
    dict_parts(Tag, Keys, Filled, Values).

value_or_fill(Dict, Fill, Key, Value) :-
    (   get_dict(Key, Dict, Found)
    ->  Value = Found
    ;   call(Fill, Key, Dict, Value)
    ).

dict_fill(Default, _, _, Value) :-
    copy_term(Default, Value).

dict_no_fill(Key, Dict, Value) :-
    get_dict(Key, Dict, Value).

%!  dicts_slice(+Keys, +Dicts, -Slices) is det.
%
%   Each of Slices is one of Dicts with only the given keys.

dicts_slice(Keys, Dicts, Slices) :-
    maplist(slice(Keys), Dicts, Slices).

slice(Keys, Dict, Slice) :-
    dict_pairs(Dict, Tag, Pairs),
    include(has_key_in(Keys), Pairs, Kept),
    dict_pairs(Slice, Tag, Kept).

has_key_in(Keys, Key-_) :-
    memberchk(Key, Keys).

%!  dicts_join(+Key, +Dicts, -Joined) is semidet.
%!  dicts_join(+Key, +Firsts, +Seconds, -Joined) is semidet.
%
%   Merges the dicts that have the same value for Key. Fails if they disagree on another.

dicts_join(Key, Dicts, Joined) :-
    sort(Key, @=<, Dicts, Sorted),
    map_list_to_pairs(get_dict(Key), Sorted, Pairs),
    group_pairs_by_key(Pairs, Groups),
    maplist(join_group, Groups, Joined).

dicts_join(Key, Firsts, Seconds, Joined) :-
    must_be(list, Firsts),
    append(Firsts, Seconds, Dicts),
    dicts_join(Key, Dicts, Joined).

join_group(_-[First|Others], Joined) :-
    foldl(join, Others, First, Joined).

join(Extra, Dict, Joined) :-
    Dict >:< Extra,
    put_dict(Extra, Dict, Joined).

%!  dicts_to_compounds(?Dicts, +Keys, :Fill, ?Rows) is semidet.
%
%   Each row is named after the tag of its dict, or `row`, and has the values of Keys.

dicts_to_compounds(Dicts, Keys, Fill, Rows) :-
    maplist(dict_row(Keys, Fill), Dicts, Rows).

dict_row(Keys, Fill, Dict, Row) :-
    (   var(Dict)
    ->  compound_name_arguments(Row, Tag, Values),
        dict_parts(Tag, Keys, Dict, Values)
    ;   is_dict(Dict, Tag),
        maplist(value_or_fill(Dict, Fill), Keys, Values),
        (   var(Tag)
        ->  compound_name_arguments(Row, row, Values)
        ;   compound_name_arguments(Row, Tag, Values)
        )
    ).
