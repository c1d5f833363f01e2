:- module(tabling, []).

/** <module> Tabling

Tabling is built in. This module lets programs load that still import it.
*/
