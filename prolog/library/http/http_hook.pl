:- module(http_hook, []).

/** <module> Declares the hooks of the HTTP libraries

A program that loads this can add clauses to them without declaring them itself.
*/

:- multifile
    http:location/3,
    http:request_expansion/2,
    http:authenticate/3,
    http:convert_parameter/3,
    http:status_page/3,
    http:status_page_hook/3,
    http:map_exception_to_http_status_hook/4,
    http:bad_request_error/2,
    http:mime_type_encoding/2,
    http:create_pool/1,
    http:open_options/2,
    http:post_data_hook/3.
