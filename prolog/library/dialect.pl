:- module(prolog_dialect, [exists_source/1, expects_dialect/1, source_exports/2]).

/** <module> Programs that were written for another Prolog system
*/

:- meta_predicate expects_dialect(:).

%!  expects_dialect(:Dialect) is det.
%
%   The rest of the file is written for Dialect. This sets the flag `emulated_dialect`, and imports
%   library(dialect/Dialect) if there is one.
%
%   @error existence_error(source_sink, Library) if SWI-Prolog emulates the dialect, and its library
%   is not on the library path.

expects_dialect(Module:Dialect) :-
    must_be(atom, Dialect),
    Library = library(dialect/Dialect),
    (   (   memberchk(Dialect, [bim, commons, hprolog, ifprolog, sicstus, sicstus4, xsb, yap])
        ;   exists_source(Library)
        )
    ->  use_module(Module:Library),
        (   current_predicate(Dialect:setup_dialect/0)
        ->  Dialect:setup_dialect
        ;   true
        )
    ;   true
    ),
    % Last, since the library itself is not written in the dialect.
    set_prolog_flag(emulated_dialect, Dialect).

%!  source_exports(+Source, ?Export) is nondet.
%
%   The module header of Source, which is not loaded, has the indicator Export.

source_exports(Source, Export) :-
    exists_source(Source, File),
    setup_call_cleanup(open(File, read, In), header_exports(In, Exports), close(In)),
    (   ground(Export)
    ->  memberchk(Export, Exports)
    ;   member(Export, Exports)
    ).

header_exports(In, Exports) :-
    (   peek_char(In, #)
    ->  skip(In, 0'\n)
    ;   true
    ),
    read(In, (:- Directive)),
    (   Directive = encoding(Encoding)
    ->  set_stream(In, encoding(Encoding)),
        header_exports(In, Exports)
    ;   Directive = module(_, Exports)
    ).
