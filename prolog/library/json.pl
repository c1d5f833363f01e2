:- module(json_library, []).

/** <module> library(http/json), under the name that later SWI-Prolog releases give it
*/

:- reexport(library(http/json)).
