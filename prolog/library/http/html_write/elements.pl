% Part of library(http/html_write): tags, attributes, and the newlines around them.

element(Tag, Attributes, Content, _) -->
    { Content == [],
      dialect(xhtml),
      Tag \== head,
      Tag \== html
    },
    !,
    { spacing(Tag, Before-_, _) },
    newlines(Before),
    [<, Tag],
    attributes(Attributes),
    [/>].
element(Tag, Attributes, Content, Module) -->
    { \+ is_special(Tag) },
    !,
    { spacing(Tag, Before-After, Close) },
    newlines(Before),
    [<, Tag],
    attributes(Attributes),
    [>],
    newlines(After),
    content(Content, Module),
    end_tag(Close, Tag).
element(Tag, Attributes, Content, Module) -->
    open_element(Tag, Attributes, content),
    (   { holds_raw_text(Tag) }
    ->  raw_text(Tag, Content, Module)
    ;   content(Content, Module)
    ),
    html_end(Tag).

is_special(head).
is_special(html).
is_special(script).
is_special(style).

holds_raw_text(script).
holds_raw_text(style).

% Nothing can be quoted here, so text that would close the element is refused.
raw_text(Tag, Content, Module) -->
    { (   is_list(Content)
      ->  Items = Content
      ;   Items = [Content]
      ),
      phrase(raw(Items, Module), Tokens),
      tokens_text(Tokens, Text),
      atom_concat('</', Tag, EndTag),
      (   sub_atom_icasechk(Text, _, EndTag)
      ->  domain_error(cdata, Text)
      ;   true
      )
    },
    [Text].

%!  html_begin(+Element)// is det.
%!  html_end(+Tag)// is det.
%
%   The start tag of Element, whose arguments are its attributes, and the
%   end tag.

html_begin(Element) -->
    { Element =.. [Tag|Attributes] },
    open_element(Tag, Attributes, content).

open_element(Tag, Attributes, Kind) -->
    { spacing(Tag, Before-After, _) },
    newlines(Before),
    [<, Tag],
    attributes(Attributes),
    (   { Tag == html }
    ->  root_attributes(Attributes)
    ;   []
    ),
    (   { Kind == empty, dialect(xhtml) }
    ->  [/>]
    ;   [>]
    ),
    newlines(After).

root_attributes(Given) -->
    (   { dialect(xhtml) }
    ->  (   { phrase(attributes(Given), Tokens), append(_, [xmlns, '="'|_], Tokens) }
        ->  []
        ;   attribute(xmlns='http://www.w3.org/1999/xhtml')
        ),
        html_receive(xmlns)
    ;   []
    ),
    html_receive(html_begin).

html_end(Tag) -->
    (   { Tag == head }
    ->  html_receive(head, in_posted_order)
    ;   []
    ),
    { spacing(Tag, _, Close) },
    end_tag(Close, Tag).

end_tag(empty, _) -->
    [].
end_tag(-, Tag) -->
    [</, Tag, >].
end_tag(Before-After, Tag) -->
    newlines(Before),
    [</, Tag, >],
    newlines(After).

newlines(Count) -->
    (   { Count > 0 }
    ->  [nl(Count)]
    ;   []
    ).

attributes(Attributes) -->
    { var(Attributes) },
    !,
    { instantiation_error(Attributes) }.
attributes([]) -->
    !.
attributes([First|Others]) -->
    !,
    attributes(First),
    attributes(Others).
attributes(Attribute) -->
    attribute(Attribute).

attribute(Name=Value) -->
    !,
    [' '],
    attribute_name(Name),
    ['="'],
    value(Value),
    ['"'].
attribute(Prefix:Attribute) -->
    !,
    { Attribute =.. [Name, Value] },
    attribute((Prefix:Name)=Value).
attribute(Name) -->
    { atom(Name) },
    !,
    [' ', Name].
attribute(Attribute) -->
    { Attribute =.. [Name, Value] },
    attribute(Name=Value).

attribute_name(Prefix:Name) -->
    !,
    [Prefix, :, Name].
attribute_name(Name) -->
    [Name].

value(Value) -->
    { var(Value) },
    !,
    { instantiation_error(Value) }.
value([]) -->
    !.
value([Word|Words]) -->
    !,
    value(Word),
    (   { Words == [] }
    ->  []
    ;   [' '],
        value(Words)
    ).
value(Start+End) -->
    !,
    value(Start),
    (   { is_list(End) }
    ->  query_fields(End, ?)
    ;   value(End)
    ).
value(encode(Text)) -->
    !,
    { uri_encoded(query_value, Text, Encoded) },
    html_quoted_attribute(Encoded).
value(Format-Arguments) -->
    !,
    { format(string(Text), Format, Arguments) },
    html_quoted_attribute(Text).
value(Value) -->
    { compound(Value) },
    expand_attribute_value(Value),
    !.
value(Value) -->
    html_quoted_attribute(Value).

query_fields([], _) -->
    [].
query_fields([Field|Fields], Separator) -->
    { (   Field = (Name=Value)
      ->  true
      ;   Field =.. [Name, Value]
      ),
      www_form_encode(Name, EncodedName),
      www_form_encode(Value, EncodedValue)
    },
    [Separator, EncodedName, =, EncodedValue],
    query_fields(Fields, '&amp;').

% The newlines before and after the start tag, and the same for the end tag.
spacing(Tag, Open, Close) :-
    (   layout(Tag, Open0, Close0)
    ->  true
    ;   display_of(Tag, Display)
    ->  display_spacing(Display, Open0, Close0)
    ;   Open0 = 0-0,
        Close0 = 0-0
    ),
    Open = Open0,
    Close = Close0.

display_spacing(section, 2-1, 1-2).
display_spacing(block, 1-1, 1-1).
display_spacing(heading, 2-0, 0-2).
display_spacing(line, 1-0, 0-1).
display_spacing(verbatim(Gap), Gap-1, 0-Gap).
display_spacing(opener(Before, After), Before-After, 0-0).
display_spacing(void(Before, After), Before-After, empty).

display_of(address, section).
display_of(area, void(1, 0)).
display_of(base, void(1, 1)).
display_of(blockquote, section).
display_of(body, block).
display_of(br, void(0, 1)).
display_of(caption, block).
display_of(center, section).
display_of(col, void(0, 0)).
display_of(div, line).
display_of(dl, section).
display_of(dt, opener(1, 0)).
display_of(form, section).
display_of(frame, void(1, 1)).
display_of(frameset, section).
display_of(h1, heading).
display_of(h2, heading).
display_of(h3, heading).
display_of(h4, heading).
display_of(head, block).
display_of(hr, void(1, 1)).
display_of(html, block).
display_of(iframe, block).
display_of(img, void(0, 0)).
display_of(input, void(0, 0)).
display_of(li, line).
display_of(link, void(1, 1)).
display_of(meta, void(1, 1)).
display_of(ol, section).
display_of(option, line).
display_of(p, opener(2, 1)).
display_of(param, void(1, 0)).
display_of(pre, verbatim(2)).
display_of(script, block).
display_of(select, block).
display_of(style, block).
display_of(table, section).
display_of(textarea, verbatim(1)).
display_of(title, line).
display_of(tr, line).
display_of(ul, block).
