:- module(settings,
          [ convert_setting_text/3,
            current_setting/1,
            list_settings/0,
            list_settings/1,
            load_settings/1,
            load_settings/2,
            restore_setting/1,
            save_settings/0,
            save_settings/1,
            set_setting/2,
            set_setting_default/2,
            setting/2,
            setting/4,
            setting_property/2
          ]).

/** <module> Typed settings of an application, which can be saved and loaded
*/

:- meta_predicate
    current_setting(:),
    restore_setting(:),
    set_setting(:, +),
    set_setting_default(:, +),
    setting(:, ?),
    setting(:, +, +, +),
    setting_property(:, ?).

% declared(Name, Module, Type, Default, Comment, File:Line)
:- multifile declared/6, system:term_expansion/2.
:- dynamic declared/6, assigned/3, new_default/3, settings_file/1, unsaved/0.

%!  setting(:Name, +Type, +Default, +Comment)
%
%   A directive that declares a setting. Default may use env(Variable), env(Variable, Otherwise),
%   setting(Other), arithmetic for a numeric type, and `+` to join atoms.

setting(Name, Type, Default, Comment) :-
    throw(error(context_error(nodirective, setting(Name, Type, Default, Comment)), _)).

declaration(Qualified, Type, Default, Text, Clauses) :-
    prolog_load_context(module, Context),
    strip_module(Context:Qualified, Module, Name),
    must_be(atom, Name),
    atom_string(Comment, Text),
    evaluate(Default, Module, Type, Value),
    must_be(Type, Value),
    source_location(File, Line),
    (   declared(Name, Module, OldType, OldDefault, _, OldFile:OldLine),
        OldFile \== File
    ->  (   OldType-OldDefault =@= Type-Default
        ->  Clauses = []
        ;   format(string(Where), 'Already defined at: ~w:~w', [OldFile, OldLine]),
            throw(error(permission_error(redefine, setting, Module:Name), context(_, Where)))
        )
    ;   Clauses = [settings:declared(Name, Module, Type, Default, Comment, File:Line)]
    ).

%!  setting(:Name, ?Value) is nondet.
%
%   @error existence_error(setting, Name) if Name is given and not declared.

setting(Module:Name, Value) :-
    (   \+ ground(Module:Name)
    ->  current_setting(Module:Name)
    ;   current_setting(Module:Name)
    ->  true
    ;   existence_error(setting, Module:Name)
    ),
    (   assigned(Name, Module, Assigned)
    ->  Value = Assigned
    ;   default_value(Module:Name, Value)
    ).

default_value(Module:Name, Value) :-
    type_of(Module:Name, Type),
    default_of(Module:Name, Default),
    evaluate(Default, Module, Type, Found),
    Value = Found.

default_of(Module:Name, Default) :-
    once(( new_default(Name, Module, Found) ; declared(Name, Module, _, Found, _, _) )),
    Default = Found.

type_of(Module:Name, Type) :-
    must_be(atom, Name),
    (   declared(Name, Module, Type, _, _, _)
    ->  true
    ;   existence_error(setting, Name)
    ).

evaluate(env(Variable), _, Type, Value) =>
    (   getenv(Variable, Text)
    ->  convert_setting_text(Type, Text, Value)
    ;   existence_error(environment_variable, Variable)
    ).
evaluate(env(Variable, Otherwise), Module, Type, Value) =>
    (   getenv(Variable, Text)
    ->  convert_setting_text(Type, Text, Value)
    ;   evaluate(Otherwise, Module, Type, Value)
    ).
evaluate(setting(Other), Module, _, Value) =>
    setting(Module:Other, Value).
evaluate(Left+Right, Module, atom, Value) =>
    evaluate(Left, Module, atom, Front),
    evaluate(Right, Module, atom, Back),
    atom_concat(Front, Back, Value).
evaluate(Expression, Module, Type, Value), compound(Expression), is_numeric(Type) =>
    mapargs(evaluate_operand(Module), Expression, Plain),
    (   Type == float
    ->  Value is float(Plain)
    ;   ( Type == number ; Type = between(_, _) )
    ->  Value is Plain
    ;   Value is round(Plain)
    ).
evaluate(Default, _, _, Value) =>
    Value = Default.

evaluate_operand(Module, Expression, Value) :-
    evaluate(Expression, Module, number, Value).

is_numeric(Type) :-
    memberchk(Type, [ number, float, integer, nonneg, positive_integer, negative_integer,
                      between(_, _)
                    ]).

%!  convert_setting_text(+Type, +Text, -Value) is det.
%
%   Multifile convert_text/3 may add conversions.

:- multifile convert_text/3.

convert_setting_text(Type, Text, Value) :-
    (   convert_text(Type, Text, Converted)
    ->  true
    ;   Type == string
    ->  atom_string(Text, Converted)
    ;   ( Type == atom ; Type == boolean )
    ->  atom_string(Converted, Text)
    ;   term_to_atom(Term, Text),
        (   is_numeric(Type)
        ->  evaluate(+Term, user, Type, Converted)
        ;   Converted = Term
        )
    ),
    must_be(Type, Converted),
    Value = Converted.

%!  set_setting(:Name, +Value) is det.
%!  restore_setting(:Name) is det.
%!  set_setting_default(:Name, +Default) is det.
%
%   A change of value is broadcast as settings(changed(Module:Name, Old, New)).

set_setting(Module:Name, Value) :-
    type_of(Module:Name, Type),
    must_be(Type, Value),
    changing(Module:Name, assign(Module:Name, Value)).

restore_setting(Module:Name) :-
    type_of(Module:Name, _),
    changing(Module:Name, retractall(assigned(Name, Module, _))).

set_setting_default(Module:Name, Default) :-
    must_be(atom, Name),
    Change = ( retractall(new_default(Name, Module, _)),
               assertz(new_default(Name, Module, Default))
             ),
    (   current_setting(Module:Name)
    ->  changing(Module:Name, Change)
    ;   call(Change)
    ).

assign(Module:Name, Value) :-
    retractall(assigned(Name, Module, _)),
    assertz(assigned(Name, Module, Value)).

changing(Setting, Change) :-
    setting(Setting, Old),
    call(Change),
    setting(Setting, New),
    (   Old == New
    ->  true
    ;   retractall(unsaved),
        assertz(unsaved),
        broadcast(settings(changed(Setting, Old, New)))
    ).

%!  current_setting(:Name) is nondet.
%!  setting_property(:Name, ?Property) is nondet.
%
%   Property is comment(Text), type(Type), default(Default) or source(File:Line).

current_setting(Module:Name) :-
    (   ground(Module:Name)
    ->  once(declared(Name, Module, _, _, _, _))
    ;   declared(Name, Module, _, _, _, _)
    ).

setting_property(Module:Name, Property) :-
    current_setting(Module:Name),
    once(declared(Name, Module, Type, _, Comment, Place)),
    default_of(Module:Name, Default),
    Properties = [comment(Comment), type(Type), default(Default), source(Place)],
    (   var(Property)
    ->  member(Property, Properties)
    ;   memberchk(Property, Properties)
    ).

%!  load_settings(+File) is det.
%!  load_settings(+File, +Options) is det.
%
%   File, which need not exist, becomes the one that save_settings/0 writes. With undefined(load),
%   a value may come before the declaration of its setting.

load_settings(File) :-
    load_settings(File, []).

load_settings(File, Options) :-
    absolute_file_name(File, Path),
    asserta(settings_file(Path)),
    option(undefined(Undefined), Options, error),
    (   exists_file(Path)
    ->  read_file_to_terms(Path, Terms, [encoding(utf8)]),
        forall(member(Term, Terms),
               catch(load_setting(Term, Undefined), error(Formal, Context),
                     print_message(warning, error(Formal, Context))))
    ;   true
    ).

load_setting(setting(Module:Name, Value), Undefined) =>
    (   Undefined == load,
        \+ current_setting(Module:Name)
    ->  assign(Module:Name, Value)
    ;   set_setting(Module:Name, Value)
    ).
load_setting(Term, _) =>
    type_error(setting, Term).

%!  save_settings is semidet.
%!  save_settings(+File) is semidet.
%
%   Writes the settings that differ from their defaults. Fails if File cannot be written.

save_settings :-
    (   \+ unsaved
    ->  true
    ;   settings_file(File)
    ->  save_settings(File)
    ;   throw(error(context_error(settings, no_default_file), _))
    ).

save_settings(File) :-
    absolute_file_name(File, Path),
    access_file(Path, write),
    % The file is opened only once its text is complete.
    with_output_to(string(Text), forall(assigned(Name, Module, Value), save(Module:Name, Value))),
    setup_call_cleanup(open(Path, write, Out, [encoding(utf8)]),
                       format(Out, '% Saved settings~n~s', [Text]),
                       close(Out)),
    retractall(unsaved).

save(Setting, Value) :-
    (   current_setting(Setting),
        default_value(Setting, Default),
        Default == Value
    ->  true
    ;   nl,
        forall(( setting_property(Setting, comment(Comment)),
                 split_string(Comment, "\n", "", Lines),
                 member(Line, Lines)
               ),
               format('%\t~w~n', [Line])),
        format('~W.~n', [setting(Setting, Value), [quoted(true), spacing(next_argument)]])
    ).

%!  list_settings is det.
%!  list_settings(?Module) is det.
%
%   Prints the settings of every module, or of one, with their values and comments.

list_settings :-
    list_settings(_).

list_settings(Module) :-
    format('~`=t~72|~nName~t~25|Value (*=modified)~t~45|Comment~n~`=t~72|~n'),
    forall(( setting(Module:Name, Value), setting_property(Module:Name, comment(Comment)) ),
           (   (   assigned(Name, Module, _)
               ->  Mark = (*)
               ;   Mark = ''
               ),
               format('~q ~t~25|~q~w ~t~45|~w~n', [Module:Name, Value, Mark, Comment])
           )).

system:term_expansion((:- setting(Name, Type, Default, Comment)), Clauses) :-
    declaration(Name, Type, Default, Comment, Clauses).
