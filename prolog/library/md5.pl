:- module(md5,
          [ md5_hash/3
          ]).

/** <module> MD5 digests
*/

:- use_foreign_library(foreign(md5)).

%!  md5_hash(+Data, -Hex:atom, +Options) is det.
%
%   Hex is the digest of the text Data, taken as encoding(utf8) or encoding(octet).
