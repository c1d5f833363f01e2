:- module(html_write,
          [ html//1,
            page//1,
            page//2,
            page//3,
            html_begin//1,
            html_end//1,
            html_quoted//1,
            html_quoted_attribute//1,
            html_post//2,
            html_receive//1,
            html_receive//2,
            html_root_attribute//2,
            xhtml_ns//2,
            print_html/1,
            print_html/2,
            html_print_length/2,
            reply_html_page/2,
            reply_html_page/3,
            html_set_options/1,
            html_current_option/1,
            (html_meta)/1,
            op(1150, fx, html_meta)
          ]).

/** <module> HTML from terms

The grammars make a list of tokens, which print_html/1 writes. A token is
text, or nl(N) to ask for N newlines.
*/

:- reexport(html_quasiquotations).
:- use_foreign_library(foreign('html-write')).

:- meta_predicate
    html(:, ?, ?),
    page(:, ?, ?),
    page(:, :, ?, ?),
    page(+, :, :, ?, ?),
    html_post(+, :, ?, ?),
    html_receive(+, 3, ?, ?),
    reply_html_page(:, :),
    reply_html_page(+, :, :),
    html_meta(:).

:- multifile
    expand//1,
    expand_attribute_value//1,
    html_head_expansion/2,
    layout/3,
    prolog:message//1.

:- include(html_write/elements).
:- include(html_write/pages).
:- include(html_write/posting).

%!  html(:Spec)// is det.
%
%   The tokens of Spec: text, Format-Arguments, &(Entity), Tag(Content),
%   Tag(Attributes, Content), \Rule, \ListOfRawText, or a list of these.

html(Module:Spec) -->
    content(Spec, Module).

content(Spec, _) -->
    { var(Spec) },
    !,
    { instantiation_error(Spec) }.
content([], _) -->
    !.
content([Spec|Specs], Module) -->
    !,
    content(Spec, Module),
    content(Specs, Module).
content(Spec, _) -->
    expand(Spec),
    !.
content(Text, _) -->
    { atomic(Text) },
    !,
    html_quoted(Text).
content(Spec, Module) -->
    construct(Spec, Module),
    !.
content(Spec, _) -->
    { print_message(error, html(expand_failed(Spec))) }.

construct(\Escaped, Module) -->
    !,
    (   { is_list(Escaped) }
    ->  raw(Escaped, Module)
    ;   rule(Module:Escaped)
    ).
construct(Module:Spec, _) -->
    !,
    content(Spec, Module).
construct(Format-Arguments, Module) -->
    !,
    { format(string(Text), Format, Module:Arguments) },
    html_quoted(Text).
construct(&(Entity), _) -->
    !,
    (   { integer(Entity) }
    ->  ['&#', Entity, ;]
    ;   [&, Entity, ;]
    ).
construct(element(Tag, Attributes, Content), Module) -->
    !,
    element(Tag, Attributes, Content, Module).
construct(Spec, Module) -->
    { compound_name_arguments(Spec, Tag, Arguments) },
    tagged(Arguments, Tag, Module).

tagged([Attributes, Content], Tag, Module) -->
    !,
    element(Tag, Attributes, Content, Module).
tagged([Argument], Tag, Module) -->
    (   { spacing(Tag, _, empty) }
    ->  open_element(Tag, Argument, empty)
    ;   element(Tag, [], Argument, Module)
    ).

rule(Rule, Tokens, Rest) :-
    call(Rule, Tokens, Rest).

raw([], _) -->
    [].
raw([Item|Items], Module) -->
    raw_item(Item, Module),
    raw(Items, Module).

raw_item(Item, Module) -->
    (   { var(Item) }
    ->  { instantiation_error(Item) }
    ;   { Item = Format-Arguments }
    ->  { format(string(Text), Format, Module:Arguments) },
        [Text]
    ;   { Item = \_ }
    ->  construct(Item, Module)
    ;   { must_be(atomic, Item) },
        [Item]
    ).

%!  html_quoted(+Text)// is det.
%!  html_quoted_attribute(+Text)// is det.
%
%   Text with entities for `<`, `>` and `&`, and in an attribute for `"`.

html_quoted(Text) -->
    { quote_text(Text, Safe) },
    [Safe].

html_quoted_attribute(Text) -->
    { quote_value(Text, Safe) },
    [Safe].

%!  print_html(+Tokens) is det.
%!  print_html(+Stream, +Tokens) is det.
%
%   Writes Tokens. A character that the stream cannot hold is written as a
%   character reference.

print_html(Tokens) :-
    current_output(Stream),
    print_html(Stream, Tokens).

print_html(Stream, Tokens) :-
    delivered(Tokens, Plain),
    write_tokens(Stream, Plain).

%!  html_print_length(+Tokens, -Length) is det.
%
%   Length is the number of characters in Tokens when they are printed.

html_print_length(Tokens, Length) :-
    delivered(Tokens, Plain),
    tokens_text(Plain, Text),
    string_length(Text, Length).

%!  html_meta(:Heads) is det.
%
%   As meta_predicate/1, with `html` marking an argument for html//1.

html_meta(Module:(First, Second)) :-
    !,
    html_meta(Module:First),
    html_meta(Module:Second).
html_meta(Module:Head) :-
    Head =.. [Name|Marks],
    maplist(meta_mark, Marks, Standard),
    Declaration =.. [Name|Standard],
    meta_predicate(Module:Declaration).

meta_mark(html, :) :-
    !.
meta_mark(Mark, Mark).

prolog:message(html(expand_failed(Spec))) -->
    [ 'Failed to translate to HTML: ~p'-[Spec] ].
prolog:message(html(no_receiver(Channel))) -->
    [ 'html_post//2: nothing receives what was posted to ~p'-[Channel] ].
