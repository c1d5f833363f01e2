:- module(clp_bounds, []).
% autoload: false

/** <module> Another name for library(clp/bounds)
*/

:- reexport(library(clp/bounds)).
