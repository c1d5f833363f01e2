:- module('$rdf_json_ld', []).
:- use_module(library(uri), [uri_file_name/2, uri_resolve/3]).
:- autoload(library(http/http_open), [http_open/3]).
:- autoload(library(readutil), [read_file_to_string/3]).

/** <module> The contexts that JSON-LD documents name by URL */

:- multifile user:json_ld_context/2.
:- dynamic user:json_ld_context/2.

%   context_text(+URL, -Result) is det.
%
%   Result is the text of the context, or fault(Reason).

context_text(URL, Result) :-
    catch(context_text_(URL, Result), error(Formal, Context),
          ( reason(Formal, Context, Reason), Result = fault(Reason) )).

context_text_(URL, Result) :-
    (   ( user:json_ld_context(URL, File) ; uri_file_name(URL, File) )
    ->  read_file_to_string(File, Result, [encoding(utf8), bom(true)])
    ;   current_prolog_flag(json_ld_fetch, false)
    ->  Result = fault("is not fetched without --fetch-contexts")
    ;   fetch(URL, Text, Alternate),
        (   var(Alternate)
        ->  Result = Text
        ;   fetch(Alternate, Result, _)
        )
    ).

% A server may answer with a page, and name the context in a Link header, as schema.org does.
fetch(URL, Text, Alternate) :-
    Options = [ request_header('Accept'='application/ld+json, application/json'),
                header(content_type, Type), header(link, Links), final_url(Base)
              ],
    setup_call_cleanup(http_open(URL, In, Options),
                       ( set_stream(In, encoding(utf8)), read_string(In, _, Text) ),
                       close(In)),
    (   \+ sub_atom(Type, _, _, _, json),
        alternate_link(Links, Reference)
    ->  uri_resolve(Reference, Base, Alternate)
    ;   true
    ).

alternate_link(Links, Reference) :-
    atomic_list_concat(Parts, <, Links),
    member(Part, Parts),
    atomic_list_concat([Reference, Parameters], >, Part),
    sub_atom(Parameters, _, _, _, alternate),
    sub_atom(Parameters, _, _, _, 'application/ld+json').

reason(permission_error(_, url, _), _, "is not fetched without the network permission") :-
    !.
reason(Formal, Context, Reason) :-
    message_to_string(error(Formal, Context), Message),
    format(string(Reason), "cannot be read: ~w", [Message]).
