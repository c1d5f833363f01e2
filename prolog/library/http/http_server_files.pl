:- module(http_server_files, [serve_files_in_directory/2]).
:- use_module(http_dispatch).
:- autoload(library(http/http_files), [http_reply_from_files/3]).

/** <module> Serving the folders of file_search_path/2

Loading this declares the locations `css`, `icons` and `js`, which serve the aliases of those names
if the program has them.
*/

:- multifile http:location/3.
:- dynamic http:location/3.

http:location(css, root(css), [priority(-100)]).
http:location(icons, root(icons), [priority(-100)]).
http:location(js, root(js), [priority(-100)]).

:- http_handler(css(.), serve_files_in_directory(css),
                [prefix, priority(-100), condition(user:file_search_path(css, _))]).
:- http_handler(icons(.), serve_files_in_directory(icons),
                [prefix, priority(-100), condition(user:file_search_path(icons, _))]).
:- http_handler(js(.), serve_files_in_directory(js),
                [prefix, priority(-100), condition(user:file_search_path(js, _))]).

%!  serve_files_in_directory(+Alias, +Request) is det.
%
%   A `prefix` handler that answers with the file Alias(Rest), for the rest of the path. It lists no
%   folders.

serve_files_in_directory(Alias, Request) :-
    Folder =.. [Alias, '.'],
    (   memberchk(path_info(Name), Request),
        \+ sub_atom(Name, _, 1, 0, /)
    ->  http_reply_from_files(Folder, [not_found(404)], Request)
    ;   http_404([], Request)
    ).
