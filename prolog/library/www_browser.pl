:- module(www_browser,
          [ www_open_url/1,
            expand_url_path/2
          ]).

/** <module> Showing a page in the user's browser
*/

:- multifile user:url_path/2.

%!  www_open_url(+Spec) is det.
%
%   Starts the program that the flag `browser` or the variable `BROWSER` names, or else the
%   desktop's opener, on the URL. A flag of the form Program-fg waits for it to end.

www_open_url(Spec) :-
    expand_url_path(Spec, URL),
    (   sub_atom(URL, 0, _, _, -)
    ->  domain_error(url, URL)
    ;   browser(Name, Mode),
        ( sub_atom(Name, _, _, _, /) -> Place = Name ; Place = path(Name) ),
        catch(process_create(Place, [URL], [process(Id), stdin(null)]), error(existence_error(_, _), _), fail)
    ->  forall(Mode == fg, process_wait(Id, _))
    ;   existence_error(browser, URL)
    ).

browser(Name, Mode) :-
    current_prolog_flag(browser, Choice),
    ( Choice = Name-Mode -> true ; Choice-bg = Name-Mode ).
browser(Name, bg) :-
    ( getenv('BROWSER', Name) ; member(Name, ['xdg-open', open, explorer]) ).

%!  expand_url_path(+Spec, -URL:atom) is det.
%
%   Spec is a URL, or Alias(Path) where user:url_path(Alias, Base) holds.
%
%   @error existence_error(url_path, Alias)

expand_url_path(Spec, URL) :-
    (   atomic(Spec)
    ->  atom_string(URL, Spec)
    ;   Spec =.. [Alias, Segments],
        user:url_path(Alias, Outer)
    ->  expand_url_path(Outer, Base),
        path_segments_atom(Segments, Path),
        (   Path == '.'
        ->  URL = Base
        ;   ( sub_atom(Path, 0, _, _, #) ; sub_atom(Base, _, _, 0, /) )
        ->  atom_concat(Base, Path, URL)
        ;   atomic_list_concat([Base, Path], /, URL)
        )
    ;   functor(Spec, Alias, _),
        existence_error(url_path, Alias)
    ).
