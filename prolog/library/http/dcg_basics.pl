:- module(http_dcg_basics, []).

/** <module> The earlier name of library(dcg/basics)
*/

:- reexport(library(dcg/basics)).
