:- module(make,
          [ make/0,
            make_reload_file/1
          ]).

/** <module> Loading changed files again

make/0 is built in.
*/

%!  make_reload_file(+File) is det.
%
%   Loads File again, into each module that loaded it.

make_reload_file(File) :-
    findall(Module, source_file_property(File, load_context(Module, _, _)), Modules),
    (   Modules = [First|Others]
    ->  load_files(First:File, []),
        forall(member(Module, Others), load_files(Module:File, [if(not_loaded)]))
    ;   load_files(user:File, [])
    ).
