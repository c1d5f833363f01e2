:- module(crypt, [crypt/2]).
:- use_foreign_library(foreign(crypt)).

/** <module> The password hashes of old Unix and Apache files

These hashes are weak. For new passwords use crypto_password_hash/2.
*/

%!  crypt(+Password, ?Hash) is semidet.
%
%   Checks Password against Hash, which is in the DES form or begins with `$1$` or `$apr1$`. If Hash
%   is unbound, or a list of codes with an open end, it is completed, with a random salt if need be.

crypt(Password, Hash) :-
    (   ground(Hash)
    ->  unix_hash(Password, Hash, Found),
        text_to_string(Hash, Found)
    ;   known_start(Hash, Start),
        unix_hash(Password, Start, Found),
        string_codes(Found, Hash)
    ).

known_start(List, Start) :-
    (   nonvar(List),
        List = [Code|Rest],
        nonvar(Code)
    ->  Start = [Code|More],
        known_start(Rest, More)
    ;   Start = []
    ).
