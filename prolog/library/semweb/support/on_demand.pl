:- module('$rdf_on_demand', []).

/** <module> The store, for programs that count on a reader to have loaded it

In SWI-Prolog the RDF readers load library(semweb/rdf_db). Here it is loaded
at the first rdf_meta/1 or qualified call, so that a script that only parses
starts sooner.
*/

:- autoload(system:library(semweb/rdf_prefixes), [(rdf_meta)/1]).

:- multifile user:exception/3.

user:exception(undefined_predicate, Module:_, retry) :-
    memberchk(Module, [rdf_db, rdf_prefixes]),
    use_module(library(semweb/rdf_db), []).
