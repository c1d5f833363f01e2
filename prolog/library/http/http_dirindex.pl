:- module(http_dirindex,
          [ http_reply_dirindex/3,
            directory_index//2
          ]).
:- use_module(html_write).
:- use_module(http_dispatch, [http_safe_file/2]).
:- use_module(support/exchange, [folder_location/2]).

/** <module> Pages that list the files of a folder
*/

:- meta_predicate
    http_reply_dirindex(+, :, +),
    directory_index(+, :, ?, ?).

%!  http_reply_dirindex(+Folder, :Options, +Request) is det.
%
%   Answers with a page that lists Folder. The options are title(Text), and those of
%   directory_index//2 and http_safe_file/2.

http_reply_dirindex(Folder, Module:Options, Request) :-
    http_safe_file(Folder, Options),
    absolute_file_name(Folder, Directory, [file_type(directory), access(read)]),
    memberchk(path(Path), Request),
    (   atom_concat(Shown, /, Path)
    ->  option(title(Title), Options, ['Index of ', Shown]),
        reply_html_page(dir_index, title(Title), [h1(Title), \directory_index(Directory, Module:Options)])
    ;   folder_location(Path, Location),
        throw(http_reply(moved(Location)))
    ).

%!  directory_index(+Directory, :Options)// is det.
%
%   A table of the folders and files whose names do not begin with a dot. The options are
%   order_by(name, size or time), order(descending), and name(Rule) to render a file's name.

directory_index(Directory, Module:Options) -->
    { directory_files(Directory, Names),
      convlist(entry(Directory), Names, Entries),
      option(order_by(Key), Options, name),
      must_be(oneof([name, size, time]), Key),
      nth1(Place, [name, size, time], Key),
      ( option(order(descending), Options) -> Order = (@>=) ; Order = (@=<) ),
      sort(Place, Order, Entries, Sorted),
      partition(is_folder, Sorted, Folders, Files),
      append(Folders, Files, All),
      maplist(row(Module:Options), All, Rows)
    },
    html(table(class(dirindex),
               [ tr([th('Name'), th('Last modified'), th('Size')]),
                 tr([td(a(href('..'), 'Up')), td(-), td(-)])
               | Rows
               ])).

entry(Directory, Name, entry(Name, Size, Time, Path)) :-
    \+ sub_atom(Name, 0, _, _, '.'),
    directory_file_path(Directory, Name, Path),
    ( exists_directory(Path) -> Size = (-) ; exists_file(Path), size_file(Path, Size) ),
    time_file(Path, Time).

is_folder(entry(_, -, _, _)).

row(Module:Options, entry(Name, Size, Time, Path), tr([td(Cell), td(Date), td(Size)])) :-
    uri_encoded(segment, Name, Encoded),
    ( Size == (-) -> Link = Encoded+(/) ; Link = Encoded ),
    (   option(name(Rule), Options)
    ->  Cell = \call(Module:Rule, Path)
    ;   Cell = a(href(Link), Name)
    ),
    format_time(string(Date), '%F %R', Time).
