:- module(uuid,
          [ uuid/1,
            uuid/2,
            uuid_property/2
          ]).

/** <module> Universally unique identifiers
*/

:- use_foreign_library(foreign(uuid)).

%!  uuid(-UUID) is det.
%!  uuid(-UUID, +Options) is det.
%
%   UUID is random (version 4), unless the options ask for version(1), which holds the time, or
%   give a name to hash: url(Name), dns(Name), oid(Name) or x500(Name), by version(3) or
%   version(5). With format(integer) it is a number instead of an atom.

%!  uuid_property(+UUID, ?Property) is nondet.
%
%   Property is version(N) or, for version 1, time(Seconds).
