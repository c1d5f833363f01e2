:- module(rdf_http_plugin, []).
:- use_module(support/on_demand).

/** <module> For programs that load it: rdf_load/2 reads `http:` and `https:` URLs by itself */
