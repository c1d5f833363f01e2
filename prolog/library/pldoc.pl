:- module(pldoc,
          [ doc_collect/1,
            pldoc_loading/0
          ]).

/** <module> Collecting PlDoc comments as files load

Once this library is loaded, doc_comment/4 of library(pldoc/doc_process) has the comments of the
files that follow. Hornbeam does not turn them into HTML or LaTeX.
*/

:- use_module(pldoc/doc_process, [process_comments/3]).

:- create_prolog_flag(pldoc_collecting, true, []).

:- multifile prolog:comment_hook/3.

prolog:comment_hook(Comments, Start, _) :-
    Comments \== [],
    current_prolog_flag(pldoc_collecting, true),
    prolog_load_context(file, File),
    process_comments(Comments, Start, File),
    fail.

%!  doc_collect(+Bool) is det.
%
%   Switches the collecting on or off.

doc_collect(Bool) :-
    set_prolog_flag(pldoc_collecting, Bool).

%!  pldoc_loading is det.
%
%   Succeeds. Calling it loads this library.

pldoc_loading.
