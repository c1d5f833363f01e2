:- module(rdf_zlib_plugin, []).

/** <module> For programs that load it: rdf_load/2 reads gzipped sources by itself */
