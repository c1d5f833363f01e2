:- module(sgml_position,
          [ element_position/3,
            element_position/4
          ]).

/** <module> Where elements are in their source

For documents that were read with the option positions(true). Lines and columns count from 1.
*/

:- use_foreign_library(foreign('sgml-position')).

%!  element_position(+Element, -Line:integer, -Column:integer) is semidet.
%
%   The start tag of Element begins at Line and Column. Element is the very term that the
%   parser built: this fails for a copy, such as findall/3 and assertz/1 make.

%!  element_position(+Document, +Element, -Line:integer, -Column:integer) is nondet.
%
%   The same, but if Element is a copy, gives the position of each equal element in Document.
