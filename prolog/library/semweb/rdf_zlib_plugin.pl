:- module(rdf_zlib_plugin, []).
:- use_module(support/on_demand).

/** <module> For programs that load it: rdf_load/2 reads gzipped sources by itself */
