:- module(url,
          [ parse_url/2,
            parse_url/3,
            global_url/3,
            is_absolute_url/1,
            http_location/2,
            parse_url_search/2,
            www_form_encode/2,
            url_iri/2,
            set_url_encoding/2,
            file_name_to_url/2
          ]).

/** <module> URLs as lists of attributes

The attributes are protocol/1, user/1, host/1, port/1, path/1, search/1 and
fragment/1. New programs are better served by library(uri).
*/

:- use_foreign_library(foreign(url)).

%!  parse_url(?URL, ?Attributes) is semidet.
%!  parse_url(?URL, +Base, ?Attributes) is semidet.
%
%   Takes URL apart or, if it is unbound, puts it together. Base, a URL or
%   its attributes, completes a relative one.

%!  global_url(+URL, +Base, -Global) is det.
%
%   Global is URL resolved against Base.
%
%   @error syntax_error(illegal_url) if either is malformed.

%!  is_absolute_url(+URL) is semidet.
%
%   True when URL starts with a scheme of two characters or more.

%!  http_location(?Attributes, ?Location) is semidet.
%
%   As parse_url/2, for the part that follows the host.

%!  parse_url_search(?Text, ?Fields) is det.
%
%   Text is the query string of Fields, a list of Name=Value.

%!  www_form_encode(?Value, ?Encoded) is det.
%
%   Encoded is Value as a field of a query string.

%!  url_iri(?URL, ?IRI) is det.
%
%   IRI is URL with its percent-escapes decoded.

%!  set_url_encoding(?Old, +New) is semidet.
%
%   Chooses `utf8` or `iso_latin_1` for the escapes that are written.

%!  file_name_to_url(?File, ?URL) is semidet.
%
%   URL is `file://` followed by the absolute name of File, unescaped.

file_name_to_url(File, URL) :-
    (   var(File)
    ->  atom_concat('file://', File, URL)
    ;   absolute_file_name(File, Path),
        atom_concat('file://', Path, URL)
    ).
