:- module(ansi_term,
          [ ansi_format/3,
            ansi_format/4,
            ansi_get_color/2,
            ansi_hyperlink/2,
            ansi_hyperlink/3
          ]).

/** <module> Colours, styles and links on terminals

Escape sequences are written only to a stream with the property tty(true), and not if the flag
`color_term` is `false`.
*/

:- multifile prolog:console_color/2.

%!  ansi_format(+Style, +Format, +Args) is det.
%!  ansi_format(+Stream, +Style, +Format, +Args) is det.
%
%   Like format/2,3. Style is an attribute such as `bold`, fg(red), bg8(100) or fg(R, G, B), a list
%   of them, or a class such as `warning`, which prolog:console_color/2 can redefine.

ansi_format(Style, Format, Args) :-
    ansi_format(current_output, Style, Format, Args).

ansi_format(Out, Style, Format, Args) :-
    (   stream_property(Out, tty(true)),
        \+ current_prolog_flag(color_term, false)
    ->  style_attributes(Style, Attributes),
        maplist(must_have_code, Attributes, Codes),
        atomic_list_concat(Codes, ;, Parameters),
        escape(Out, '\e[~wm', [Parameters]),
        call_cleanup(format(Out, Format, Args), escape(Out, '\e[0m', [])),
        flush_output(Out)
    ;   format(Out, Format, Args)
    ).

%   An escape sequence takes no room on the line.
escape(Out, Format, Args) :-
    line_position(Out, Column),
    format(Out, Format, Args),
    set_stream(Out, line_position(Column)).

style_attributes(Style, Attributes) :-
    must_be(nonvar, Style),
    (   is_list(Style)
    ->  Attributes = Style
    ;   ( prolog:console_color(Style, Attributes) ; class(Style, Attributes) )
    ->  true
    ;   Attributes = [Style]
    ).

class(code, [fg(blue)]).
class(comment, [fg(green)]).
class(warning, [fg(red)]).
class(error, [bold, fg(red)]).
class(truth(Value), Attributes) :-
    ( Value == false -> Attributes = [bold, fg(red)] ; Attributes = [bold] ).

must_have_code(Attribute, Code) :-
    (   ground(Attribute),
        code(Attribute, Code)
    ->  true
    ;   domain_error(sgr_code, Attribute)
    ).

%   The parameters of "select graphic rendition", ECMA-48 section 8.3.117.
code(Attribute, On) :- switch(Attribute, On, _).
code(-Attribute, Off) :- switch(Attribute, _, Off).
code(font(primary), 10).
code(font(N), Code) :- integer(N), between(1, 9, N), Code is 10+N.
code(Attribute, Code) :-
    Attribute =.. [Name|Color],
    layer(Name, Base, Palette),
    color_code(Palette, Color, Base, Code).

switch(reset, 0, 0).
switch(bold, 1, 22).
switch(faint, 2, 22).
switch(italic, 3, 23).
switch(underline, 4, 24).
switch(blink(slow), 5, 25).
switch(blink(rapid), 6, 25).
switch(negative, 7, 27).
switch(conceal, 8, 28).
switch(crossed_out, 9, 29).
switch(fraktur, 20, 23).
switch(underline(double), 21, 24).
switch(intensity(normal), 22, 22).
switch(framed, 51, 54).
switch(encircled, 52, 54).
switch(overlined, 53, 55).

layer(fg, 30, basic).
layer(bg, 40, basic).
layer(hfg, 90, basic).
layer(hbg, 100, basic).
layer(fg8, 30, indexed).
layer(bg8, 40, indexed).

color_code(basic, [default], Base, Code) :-
    Code is Base+9.
color_code(basic, [Name], Base, Code) :-
    color(Name, Index),
    Code is Base+Index.
color_code(basic, [Hex], Base, Code) :-
    atom(Hex),
    atom_concat(#, Digits, Hex),
    atom_length(Digits, 6),
    atom_concat('0x', Digits, Literal),
    atom_number(Literal, Value),
    maplist([Shift, Part]>>(Part is Value>>Shift /\ 255), [16, 8, 0], RGB),
    color_code(basic, RGB, Base, Code).
color_code(basic, [R, G, B], Base, Code) :-
    Extended is Base+8,
    atomic_list_concat([Extended, 2, R, G, B], ;, Code).
color_code(indexed, [Color], Base, Code) :-
    (   integer(Color)
    ->  Index = Color
    ;   Color = h(Name)
    ->  color(Name, Plain),
        Index is Plain+8
    ;   color(Color, Index)
    ),
    Extended is Base+8,
    atomic_list_concat([Extended, 5, Index], ;, Code).

color(Name, Index) :-
    nth0(Index, [black, red, green, yellow, blue, magenta, cyan, white], Name).

%!  ansi_get_color(+Which, -RGB) is semidet.
%
%   Fails, as it does wherever the terminal does not tell its colours: Hornbeam does not ask.

ansi_get_color(Which, _) :-
    must_be(nonvar, Which),
    fail.

%!  ansi_hyperlink(+Stream, +Location) is det.
%!  ansi_hyperlink(+Stream, +Location, +Label) is det.
%
%   Location is a URL, a file, File:Line or File:Line:Column. It becomes a link if the flag
%   `hyperlink_term` is `true`.

ansi_hyperlink(Out, Location) :-
    ansi_hyperlink(Out, Location, Location).

ansi_hyperlink(Out, Location, Label) :-
    (   current_prolog_flag(hyperlink_term, true)
    ->  location_url(Location, URL),
        escape(Out, '\e]8;;~w\e\\', [URL]),
        write(Out, Label),
        escape(Out, '\e]8;;\e\\', [])
    ;   write(Out, Label)
    ).

location_url(Location, URL) :-
    (   Location = File:Place
    ->  location_url(File, Base),
        format(atom(URL), '~w#~w', [Base, Place])
    ;   sub_atom(Location, _, _, _, '://')
    ->  URL = Location
    ;   uri_file_name(URL, Location)
    ).
