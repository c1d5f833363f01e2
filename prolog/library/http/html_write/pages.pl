% Part of library(http/html_write): whole pages, and the dialect they are written in.

:- dynamic chosen_option/2.

%!  page(:Content)// is det.
%!  page(:Head, :Body)// is det.
%!  page(+Style, :Head, :Body)// is det.
%
%   A document, with its type declaration. The rules head//2 and body//2,
%   which get Style, or head//1 and body//1 make those elements if the
%   caller's module or `user` has them.

page(Module:Content) -->
    doctype,
    element(html, [], Content, Module).

page(Head, Body) -->
    page(default, Head, Body).

page(Style, Head, Body) -->
    doctype,
    { html_current_option(content_type(Type)) },
    html_post(head, meta(['http-equiv'='content-type', content=Type], [])),
    html_begin(html),
    page_part(head, Style, Head),
    page_part(body, Style, Body),
    html_end(html).

doctype -->
    { html_current_option(doctype(Type)) },
    (   { Type == '' }
    ->  []
    ;   ['<!DOCTYPE ', Type, >]
    ).

page_part(Tag, Style, Module:Content) -->
    (   { member(Arguments, [[Style, Module:Content], [Module:Content]]),
          Rule =.. [Tag|Arguments],
          functor(Rule, _, Given),
          Arity is Given + 2,
          member(Owner, [Module, user]),
          current_predicate(Owner:Tag/Arity)
        },
        rule(Owner:Rule)
    ->  []
    ;   element(Tag, [], Content, Module)
    ).

%!  reply_html_page(:Head, :Body) is det.
%!  reply_html_page(+Style, :Head, :Body) is det.
%
%   Writes a CGI header and the page to the current output.

reply_html_page(Head, Body) :-
    reply_html_page(default, Head, Body).

reply_html_page(Style, Head, Body) :-
    phrase(page(Style, Head, Body), Tokens),
    html_current_option(content_type(Type)),
    format('Content-type: ~w~n~n', [Type]),
    print_html(Tokens).

%!  html_set_options(+Options) is det.
%!  html_current_option(?Option) is nondet.
%
%   The options are dialect/1 (`html5`, `html4` or `xhtml`), and doctype/1
%   and content_type/1, whose defaults follow the dialect.

html_set_options(Options) :-
    must_be(list, Options),
    maplist(set_option, Options).

set_option(Option) :-
    must_be(nonvar, Option),
    (   Option = dialect(Dialect)
    ->  must_be(atom, Dialect),
        (   dialect_name(Dialect, Value)
        ->  Name = dialect
        ;   type_error(oneof([html, html4, xhtml, html5]), Dialect)
        )
    ;   Option =.. [Name, Value],
        memberchk(Name, [doctype, content_type])
    ->  must_be(atom, Value)
    ;   domain_error(html_option, Option)
    ),
    retractall(chosen_option(Name, _)),
    assertz(chosen_option(Name, Value)).

dialect_name(html, html4).
dialect_name(html4, html4).
dialect_name(html5, html5).
dialect_name(xhtml, xhtml).

html_current_option(dialect(Dialect)) :-
    dialect(Dialect).
html_current_option(doctype(Type)) :-
    chosen_or_default(doctype, default_doctype, Type).
html_current_option(content_type(Type)) :-
    chosen_or_default(content_type, default_content_type, Type).

chosen_or_default(Name, Default, Value) :-
    (   chosen_option(Name, Chosen)
    ->  Value = Chosen
    ;   dialect(Dialect),
        call(Default, Dialect, Value)
    ).

dialect(Dialect) :-
    (   chosen_option(dialect, Chosen)
    ->  Dialect = Chosen
    ;   Dialect = html5
    ).

default_doctype(html5, html).
default_doctype(html4, 'HTML PUBLIC "-//W3C//DTD HTML 4.01 Transitional//EN" \c
                        "http://www.w3.org/TR/html4/loose.dtd"').
default_doctype(xhtml, 'html PUBLIC "-//W3C//DTD XHTML 1.0 Transitional//EN" \c
                        "http://www.w3.org/TR/xhtml1/DTD/xhtml1-transitional.dtd"').

default_content_type(html5, 'text/html; charset=UTF-8').
default_content_type(html4, 'text/html; charset=UTF-8').
default_content_type(xhtml, 'application/xhtml+xml; charset=UTF-8').
