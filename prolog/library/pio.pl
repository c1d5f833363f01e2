:- module(pio, []).
:- reexport(library(pure_input)).

/** <module> Another name for library(pure_input) */
