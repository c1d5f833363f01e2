:- module(yaml,
          [ yaml_read/2,
            yaml_write/2,
            yaml_write/3
          ]).

/** <module> Reading and writing YAML

A mapping is a dict with the tag `yaml`, a sequence is a list, and a scalar is
a number, `true`, `false`, `null` or a string. A node with a tag that neither
YAML nor the hook tagged/3 knows is tag(Tag, Value).
*/

:- use_foreign_library(foreign(yaml)).

:- multifile
    tagged/3,
    prolog:error_message//1.

%!  yaml_read(+Input, -Document) is det.
%
%   Document is the one document in Input: a stream, string(Text) or a file
%   name. It is `null` if Input is empty.
%
%   @error yaml_error(Code, Message) if Input is malformed.

yaml_read(Stream, Document) :-
    is_stream(Stream),
    !,
    read_document(Stream, Document).
yaml_read(Input, Document) :-
    setup_call_cleanup(open_input(Input, Stream),
                       read_document(Stream, Document),
                       close(Stream)).

open_input(string(Text), Stream) :-
    !,
    open_string(Text, Stream).
open_input(File, Stream) :-
    open(File, read, Stream, [encoding(utf8)]).

%!  yaml_write(+Stream, +Document) is det.
%!  yaml_write(+Stream, +Document, +Options) is det.
%
%   Writes Document. Options are canonical/1, unicode/1, implicit/1 and
%   factorize/1.

yaml_write(Stream, Document) :-
    yaml_write(Stream, Document, []).

prolog:error_message(yaml_error(_, Message)) -->
    [ 'YAML error: ~w'-[Message] ].
