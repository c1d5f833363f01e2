:- module(files,
          [ can_open_file/2,
            chdir/1
          ]).

/** <module> Two predicates on files from Quintus Prolog
*/

%!  can_open_file(+File, +Mode) is semidet.
%
%   File could be opened to `read`, `write` or `append`, or for `both` reading and writing.

can_open_file(File, Mode) :-
    (   Mode == both
    ->  access_file(File, read),
        access_file(File, write)
    ;   access_file(File, Mode)
    ).

%!  chdir(+Directory) is det.
%
%   Changes the working directory.

chdir(Directory) :-
    working_directory(_, Directory).
