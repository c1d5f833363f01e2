:- module(sandbox_known, [calls/3, harmless_directive/1, own_head/2, pure/2]).

/** <module> The built-in and library predicates that are safe

Destructive assignment, as by setarg/3, is not among them: it could change a goal after the check.
*/

%!  pure(+Module, +Indicator) is semidet.
%
%   The predicate has no effect outside the query, but for what its goal arguments have.

pure(system, Name/_) :-
    pure_names(Names),
    memberchk(Name, Names).
pure(Module, Indicator) :-
    memberchk(Module,
              [ aggregate, apply, apply_wide, assoc, base64, clpfd, ctypes, date, dcg_basics,
                dcg_high_order, dif, error, gensym, heaps, lists, occurs, ordsets, pairs, random,
                rbtrees, solution_sequences, sort, swi_option, terms, ugraphs, uri, utf8,
                varnumbers, when
              ]),
    module_property(Module, exports(Exports)),
    memberchk(Indicator, Exports).
pure(time, call_with_time_limit/2).

pure_names([ !, abort, between, call, call_cleanup, call_dcg, call_residue_vars,
             call_with_depth_limit, call_with_inference_limit, catch, catch_with_backtrace, fail,
             false, findall, findnsols, forall, freeze, frozen, ignore, not, once, phrase, repeat,
             bagof, setof, setup_call_catcher_cleanup, setup_call_cleanup, throw, tnot, true,
             undefined, abolish_all_tables
           ]).
pure_names([ =, \=, ==, \==, @<, @>, @=<, @>=, =@=, \=@=, ?=, =.., acyclic_term, arg, atom, atomic,
             attvar, blob, callable, compare, compound, compound_name_arguments,
             compound_name_arity, copy_term, copy_term_nat, cyclic_term, duplicate_term, float,
             functor, get_attr, get_attrs, del_attr, del_attrs, ground, integer, is_list, keysort,
             length, memberchk, msort, nonground, nonvar, number, numbervars, rational, sort,
             string, subsumes_term, term_attvars, term_hash, term_variables, unifiable,
             unify_with_occurs_check, var, variant_hash, variant_sha1
           ]).
pure_names([ is, <, >, =<, >=, =:=, =\=, divmod, float_class, nth_integer_root_and_remainder, plus,
             succ
           ]).
pure_names([ atom_chars, atom_codes, atom_concat, atom_length, atom_number, atom_string,
             atom_to_term, atomic_concat, atomic_list_concat, atomics_to_string, char_code,
             char_type, code_type, downcase_atom, file_base_name, file_directory_name,
             file_name_extension, name, number_chars, number_codes, number_string, split_string,
             string_chars, string_code, string_codes, string_concat, string_length, string_lower,
             string_upper, sub_atom, sub_atom_icasechk, sub_string, term_to_atom, text_concat,
             text_to_string, upcase_atom, dcg_translate_rule
           ]).
pure_names([ :<, >:<, del_dict, dict_create, dict_pairs, get_dict, is_dict, put_dict, select_dict,
             b_getval, current_op, current_prolog_flag, date_time_stamp, get_time, nb_current,
             nb_getval, sleep, stamp_date_time, statistics, thread_self
           ]).

%!  calls(+Head, +Context, -Goals) is nondet.
%
%   Head, called from the module Context, is safe with these arguments if Goals are.

calls(system:Goal, Context, Goals) :-
    system_calls(Goal, Context, Goals).
calls(yall:Lambda, _, [Goal]) :-
    Lambda =.. [>>, Head, Body|Arguments],
    (   nonvar(Head), Head = _/Parameters
    ->  true
    ;   Parameters = Head
    ),
    is_list(Parameters),
    (   same_length(Parameters, Taken),
        append(Taken, Extra, Arguments)
    ->  Goal =.. [call, Body|Extra]
    ;   Goal = Body
    ).
calls(yall:Lambda, _, [Goal]) :-
    Lambda =.. [/, _, Body|Arguments],
    Goal =.. [call, Body|Arguments].
calls(prolog_debug:assertion(Goal), _, [Goal]).
calls(prolog_debug:debug(_, Template, Arguments), _, [format(Template, Arguments)]).

% call/N passes its arguments on, where they may be goals.
system_calls(Call, _, [Goal]) :-
    compound(Call),
    compound_name_arguments(Call, call, [Closure|Arguments]),
    sandbox:with_arguments(Closure, Arguments, Goal).
system_calls(strip_module(_, _, _), _, []).
system_calls(term_string(_, _), _, []).
system_calls(writeln(_), _, []).
system_calls(format(Template), _, []) :-
    is_plain_template(Template).
system_calls(format(Template, _), _, []) :-
    is_plain_template(Template).
system_calls(format(Sink, Template, _), _, []) :-
    is_text_sink(Sink),
    is_plain_template(Template).
system_calls(format_time(Sink, _, _), _, []) :-
    is_text_sink(Sink).
system_calls(normalize_space(Sink, _), _, []) :-
    is_text_sink(Sink).
system_calls(with_output_to(Sink, Goal), _, [Goal]) :-
    is_text_sink(Sink).
system_calls(Access, _, []) :-
    compound(Access),
    compound_name_arguments(Access, '.', [_, Key, _]),
    (   atomic(Key)
    ->  true
    ;   compound(Key),
        compound_name_arity(Key, Function, Arity),
        memberchk(Function/Arity, [get/1, get/2, put/1, put/2])
    ).
system_calls(Change, Context, []) :-
    Change =.. [Name, Fact],
    memberchk(Name, [assert, asserta, assertz, retract, retractall]),
    own_head(Context, Fact).
system_calls(clause(Head, _), Context, []) :-
    own_head(Context, Head).
system_calls(put_attr(_, Module, _), Module, Hooks) :-
    atom(Module),
    findall(Hook,
            (   member(Hook, [attr_unify_hook(_, _), attribute_goals(_, _, _)]),
                current_predicate(_, Module:Hook)
            ),
            Hooks).
system_calls(Setting, _, []) :-
    Setting =.. [Name, Key, _],
    memberchk(Name, [b_setval, nb_setval]),
    atom(Key),
    sandbox:safe_global_variable(Key).
system_calls(set_prolog_flag(Name, Value), _, []) :-
    ground(Name-Value),
    (   memberchk(Name, [back_quotes, double_quotes, occurs_check, prefer_rationals])
    ->  true
    ;   sandbox:safe_prolog_flag(Name, Value)
    ).
system_calls(use_module(Library), _, []) :-
    is_built_in_library(Library).
system_calls(use_module(Library, _), _, []) :-
    is_built_in_library(Library).

is_text_sink(Sink) :-
    nonvar(Sink),
    memberchk(Sink, [atom(_), chars(_), chars(_, _), codes(_), codes(_, _), string(_)]).

% The directives ~@ and ~W can call an argument.
is_plain_template(Template) :-
    ground(Template),
    catch(text_to_string(Template, Text), error(_, _), fail),
    string_codes(Text, Codes),
    phrase(plain_template, Codes).

plain_template -->
    (   "~"
    ->  template_argument,
        [Letter],
        { \+ memberchk(Letter, `@W`) },
        plain_template
    ;   [_]
    ->  plain_template
    ;   []
    ).

template_argument -->
    (   "`"
    ->  [_],
        template_argument
    ;   [Code], { memberchk(Code, `0123456789*:`) }
    ->  template_argument
    ;   []
    ).

is_built_in_library(Library) :-
    ground(Library),
    Library = library(_),
    exists_source(Library, File),
    current_prolog_flag(home, Home),
    atom_concat(Home, '/library/', Folder),
    sub_atom(File, 0, _, _, Folder).

%!  own_head(+Module, @Head) is semidet.
%
%   Head is no rule, and belongs to Module alone: it is no import, and no hook that others call.

own_head(Module, Head) :-
    callable(Head),
    functor(Head, Name, Arity, _),
    \+ memberchk(Name, [:, :-, =>, ?=>, -->, term_expansion, goal_expansion]),
    (   current_predicate(Module:Name/Arity)
    ->  predicate_property(Module:Head, implementation_module(Module)),
        \+ predicate_property(Module:Head, multifile)
    ;   true
    ).

%!  harmless_directive(+Directive) is semidet.
%
%   Directive, which is qualified, concerns only the file that has it. The loader checks the goal of
%   initialization/1 when its time has come.

harmless_directive(Module:Directive) :-
    Directive =.. [Name, Items],
    memberchk(Name, [discontiguous, dynamic, table]),
    own_indicators(Module, Items).
harmless_directive(Module:meta_predicate(Heads)) :-
    ground(Heads),
    comma_list(Heads, List),
    maplist(own_head(Module), List).
harmless_directive(_:module(Name, Exports)) :-
    atom(Name),
    \+ current_module(Name),
    is_list(Exports),
    forall(member(Export, Exports),
           (   subsumes_term(op(_, _, _), Export)
           ->  harmless_directive(Name:Export)
           ;   own_indicators(Name, Export)
           )).
harmless_directive(_:op(_, _, Name)) :-
    atom(Name).
harmless_directive(_:initialization(_)).
harmless_directive(_:style_check(_)).
harmless_directive(_:encoding(_)).

own_indicators(Module, Items) :-
    ground(Items),
    (   is_list(Items)
    ->  List = Items
    ;   comma_list(Items, List)
    ),
    forall(member(Item, List),
           (   ( Item = Name/_ ; Item = Name//_ ),
               atom(Name),
               pi_head(Item, Head),
               own_head(Module, Head)
           )).
