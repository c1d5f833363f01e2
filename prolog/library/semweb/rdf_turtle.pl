:- module(rdf_turtle, []).
:- reexport(turtle, [rdf_read_turtle/3, rdf_load_turtle/3, rdf_process_turtle/3]).

/** <module> An older name for the readers of library(semweb/turtle) */
