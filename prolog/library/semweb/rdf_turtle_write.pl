:- module(rdf_turtle_write, []).
:- reexport(turtle,
            [ rdf_save_turtle/2, rdf_save_canonical_turtle/2,
              rdf_save_trig/2, rdf_save_canonical_trig/2, rdf_save_ntriples/2
            ]).

/** <module> The writers of library(semweb/turtle) */
