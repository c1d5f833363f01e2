:- module(crypto_hash,
          [ sha_hash/3,
            sha_new_ctx/2,
            sha_hash_ctx/4,
            hmac_sha/4,
            file_sha1/2,
            hash_atom/2
          ]).

/** <module> SHA-1 and SHA-2 digests as lists of bytes

Options are algorithm(Name), which is sha1 by default, and encoding(utf8) or encoding(octet).
*/

:- use_foreign_library(foreign(sha)).

%!  sha_hash(+Data, -Bytes, +Options) is det.
%
%   Bytes is the digest of the text Data.

%!  sha_new_ctx(-Context, +Options) is det.
%!  sha_hash_ctx(+Context0, +Data, -Context, -Bytes) is det.
%
%   Hashing piece by piece. Bytes is the digest of all the pieces so far.

%!  hmac_sha(+Key, +Data, -Bytes, +Options) is det.
%
%   Bytes is the HMAC, by sha1 or sha256. Each code of Key and Data is a byte.

%!  file_sha1(+File, -Hex:atom) is det.
%
%   Hex is the SHA-1 digest of the bytes of File.

%!  hash_atom(+Bytes, -Hex:atom) is det.
%
%   Hex is Bytes in hexadecimal.
