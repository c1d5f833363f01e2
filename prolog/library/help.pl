:- module(prolog_help,
          [ help/0,
            help/1,
            apropos/1
          ]).

/** <module> The manual at the prompt

These predicates are built in. This module lets programs load that import them.
*/
