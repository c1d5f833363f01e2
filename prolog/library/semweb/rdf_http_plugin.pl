:- module(rdf_http_plugin, []).

/** <module> For programs that load it: rdf_load/2 reads `http:` and `https:` URLs by itself */
