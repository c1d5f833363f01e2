:- module(mimetype,
          [ file_mime_type/2,
            file_content_type/2,
            file_content_type/3
          ]).

/** <module> The media type of a file

A program adds or overrules types with mime:mime_extension(Extension, Type/Subtype), and charsets with
mime:charset(File, Type/Subtype, Charset).
*/

:- multifile mime:mime_extension/2, mime:charset/3, mime:text_mimetype/1.

%!  file_mime_type(+File, -MediaType) is det.
%
%   MediaType is the Type/Subtype that the extension of File stands for.

file_mime_type(File, MediaType) :-
    file_name_extension(_, Given, File),
    downcase_atom(Given, Extension),
    (   mime:mime_extension(Extension, Found)
    ->  true
    ;   extensions(Found, Extensions),
        memberchk(Extension, Extensions)
    ->  true
    ;   Found = application/'octet-stream'
    ),
    MediaType = Found.

%!  file_content_type(+File, -ContentType:atom) is det.
%!  file_content_type(+File, ?MediaType, -ContentType:atom) is det.
%
%   ContentType is the value of the header for File. Text is said to be in UTF-8.

file_content_type(File, ContentType) :-
    file_content_type(File, _, ContentType).

file_content_type(File, MediaType, ContentType) :-
    (   ground(MediaType)
    ->  true
    ;   file_mime_type(File, MediaType)
    ),
    (   MediaType = _/_,
        charset(File, MediaType, Charset)
    ->  format(atom(ContentType), '~w; charset=~w', [MediaType, Charset])
    ;   MediaType = Type/Subtype
    ->  atomic_list_concat([Type, Subtype], /, ContentType)
    ;   ContentType = MediaType
    ).

charset(File, MediaType, Charset) :-
    mime:charset(File, MediaType, Charset).
charset(_, MediaType, 'UTF-8') :-
    ( MediaType = text/_ ; mime:text_mimetype(MediaType) ).

extensions(text/html, [html, htm]).
extensions(text/css, [css]).
extensions(text/javascript, [js, mjs, cjs]).
extensions(text/plain, [txt, text, pl, log]).
extensions(text/csv, [csv]).
extensions(text/'tab-separated-values', [tsv]).
extensions(text/markdown, [md]).
extensions(text/calendar, [ics]).
extensions(text/xml, [xml, xsl]).
extensions(text/turtle, [ttl]).
extensions(text/n3, [n3]).
extensions(text/'x-c', [c, h]).
extensions(application/json, [json, map]).
extensions(application/'ld+json', [jsonld]).
extensions(application/'manifest+json', [webmanifest]).
extensions(application/'rdf+xml', [rdf, rdfs, owl]).
extensions(application/'n-triples', [nt]).
extensions(application/'n-quads', [nq]).
extensions(application/trig, [trig]).
extensions(application/'xhtml+xml', [xhtml]).
extensions(application/yaml, [yaml, yml]).
extensions(application/wasm, [wasm]).
extensions(application/pdf, [pdf]).
extensions(application/msword, [doc]).
extensions(application/zip, [zip]).
extensions(application/'x-gzip', [gz]).
extensions(application/'x-gtar', [tgz]).
extensions(application/'x-tar', [tar]).
extensions(image/png, [png]).
extensions(image/jpeg, [jpg, jpeg]).
extensions(image/gif, [gif]).
extensions(image/'svg+xml', [svg]).
extensions(image/webp, [webp]).
extensions(image/avif, [avif]).
extensions(image/tiff, [tif, tiff]).
extensions(image/'x-ico', [ico]).
extensions(font/woff, [woff]).
extensions(font/woff2, [woff2]).
extensions(font/ttf, [ttf]).
extensions(font/otf, [otf]).
extensions(audio/mpeg, [mp3]).
extensions(audio/ogg, [ogg]).
extensions(audio/wav, [wav]).
extensions(video/mp4, [mp4]).
extensions(video/webm, [webm]).
