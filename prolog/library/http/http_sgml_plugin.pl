:- module(http_sgml_plugin, []).

/** <module> HTML and XML in replies

Once this is loaded, http_get/3 gives the elements of such a reply. Options go to load_structure/3.
*/

:- use_module(library(http/http_client), []).
:- use_module(library(http/http_header), [http_parse_header_value/3]).

:- multifile http_client:http_convert_data/4.

http_client:http_convert_data(In, Fields, Elements, Options) :-
    memberchk(content_type(Header), Fields),
    http_parse_header_value(content_type, Header, media(Type, Parameters)),
    loader(Type, Load),
    (   option(charset(Charset), Parameters)
    ->  Encoding = [encoding(Charset)]
    ;   Encoding = []
    ),
    append(Options, Encoding, AllOptions),
    call(Load, stream(In), Elements, AllOptions).

loader(text/html, load_html).
loader(text/xml, load_xml).
loader(application/xml, load_xml).
