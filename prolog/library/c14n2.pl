:- module(c14n2,
          [ xml_write_canonical/3
          ]).

/** <module> Canonical XML
*/

:- use_foreign_library(foreign('xml-canonical')).

%!  xml_write_canonical(+Stream, +DOM, +Options) is det.
%
%   Writes an element or a document as Canonical XML. Read it with dialect(xmlns) and
%   keep_prefix(true), which keep the prefixes that the canonical form must show. The option
%   method(IRI) chooses inclusive (the default) or exclusive canonicalization.
%
%   @error domain_error(c14n_method, IRI) if the method is unknown.
