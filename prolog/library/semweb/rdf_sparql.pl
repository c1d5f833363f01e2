:- module(rdf_sparql, [rdf_sparql/2, rdf_sparql/3]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(library(semweb/rdf_db), [rdf_global_term/2]).

/** <module> SPARQL 1.1 queries on the triple store

The results have the forms of library(semweb/sparql_client). See docs/sparql.md.
*/

:- use_foreign_library(foreign(sparql)).

:- meta_predicate
    rdf_sparql(:, -),
    rdf_sparql(:, -, +).

%!  rdf_sparql(:Query, -Result) is nondet.
%!  rdf_sparql(:Query, -Result, +Options) is nondet.
%
%   Result is each row(...) of a SELECT, with '$null$' for what is unbound, each rdf(S,P,O) of a
%   CONSTRUCT or DESCRIBE, or `true` or `false`. The prefixes of rdf_register_prefix/2 need no
%   declaration. Options are variable_names(-Names), and bindings(+Pairs), where each Name=Node gives
%   a variable its value beforehand.
%
%   @error syntax_error(Message) if the query has a fault.

rdf_sparql(Query, Result) :-
    rdf_sparql(Query, Result, []).

rdf_sparql(Module:Query, Result, Options) :-
    option(bindings(Given), Options, []),
    rdf_global_term(Given, Module:Bindings),
    sparql_results(Query, Module, Bindings, Form, Results),
    (   option(variable_names(Names), Options)
    ->  ( Form = select(Variables) -> Names = Variables ; Names = [] )
    ;   true
    ),
    member(Result, Results).
