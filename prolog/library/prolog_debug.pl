:- module(prolog_debug_tools,
          [ spy/1,
            nospy/1,
            nospyall/0,
            debugging/0
          ]).

/** <module> Spy points

These predicates are built in. This module lets programs load that import them.
*/
