:- module(memory_file,
          [ new_memory_file/1,
            free_memory_file/1,
            open_memory_file/3,
            open_memory_file/4,
            atom_to_memory_file/2,
            size_memory_file/2,
            size_memory_file/3,
            memory_file_to_atom/2,
            memory_file_to_atom/3,
            memory_file_to_codes/2,
            memory_file_to_codes/3,
            memory_file_to_string/2,
            memory_file_to_string/3,
            memory_file_substring/5,
            memory_file_line_position/4,
            insert_memory_file/3,
            delete_memory_file/3,
            utf8_position_memory_file/3
          ]).
:- use_foreign_library(foreign(memfile)).

/** <module> Files in memory

A memory file is bytes with an encoding, UTF-8 at first. Sizes and offsets count characters; a
last Encoding argument reads the same bytes in another way. It has one stream at a time.
*/

%!  open_memory_file(+File, +Mode, -Stream) is det.
%!  open_memory_file(+File, +Mode, -Stream, +Options) is det.
%
%   Mode is `read`, `write`, `append`, `update` or `insert`. Options are encoding(Encoding) and
%   free_on_close(Bool).

%!  atom_to_memory_file(+Text, -File) is det.
%
%   File holds Text and is read-only.

%!  memory_file_substring(+File, ?Before, ?Length, ?After, -String) is semidet.
%
%   Like sub_string/5, with at least two of the three counts given.

%!  memory_file_line_position(+File, ?Line, ?Column, ?Offset) is semidet.
%
%   Converts between a line and column and a character offset.
