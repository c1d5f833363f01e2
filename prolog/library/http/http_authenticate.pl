:- module(authenticate,
          [ http_authenticate/3,
            http_authorization_data/2,
            http_current_user/3,
            http_read_passwd_file/2,
            http_write_passwd_file/2
          ]).
:- autoload(library(crypt), [crypt/2]).
:- autoload(library(crypto), [crypto_password_hash/2, crypto_data_hash/3]).

/** <module> Basic authentication against a password file

A line of the file is `User:Hash`, and perhaps more fields. A hash is one of crypto_password_hash/2,
which includes the bcrypt of Apache's `htpasswd -B`, or one of crypt/2.
*/

:- multifile http:authenticate/3.
:- dynamic proven/2.                    % Hash, Digest of the password
:- volatile proven/2.

http:authenticate(basic(File, Realm), Request, Fields) :-
    (   http_authenticate(basic(File), Request, [User|Details])
    ->  ( Details == [] -> Fields = [user(User)] ; Fields = [user(User), user_details(Details)] )
    ;   throw(http_reply(authorise(basic(Realm))))
    ).

%!  http_authenticate(+Method, +Request, -Fields) is semidet.
%
%   True when Request has a user and password of the file in basic(File). Fields are the user and
%   the fields after the hash.

http_authenticate(basic(File), Request, [User|Details]) :-
    memberchk(authorization(Text), Request),
    http_authorization_data(Text, basic(Name, Password)),
    once(http_current_user(File, Name, [Hash|Found])),
    is_right(Password, Hash),
    User-Details = Name-Found.

%   A good hash is slow on purpose, and a browser sends the password with every request.
is_right(Codes, Hash) :-
    string_codes(Password, Codes),
    string_concat(Hash, Password, Salted),
    crypto_data_hash(Salted, Digest, [algorithm(sha256)]),
    (   proven(Hash, Digest)
    ->  true
    ;   (   member(Start, ["$2", "$pbkdf2"]),
            string_concat(Start, _, Hash)
        ->  atom_string(Atom, Hash),
            crypto_password_hash(Password, Atom)
        ;   string_length(Hash, Length),
            Length >= 13,
            crypt(Password, Hash)
        ),
        retractall(proven(Hash, _)),
        assertz(proven(Hash, Digest))
    ).

%!  http_authorization_data(+Text, ?Data) is semidet.
%
%   Data is basic(User, PasswordCodes), or Scheme(Credentials) for another scheme such as `bearer`,
%   as the value of an Authorization header gives it.

http_authorization_data(Text, Data) :-
    split_string(Text, " ", " ", [Word, Credentials]),
    downcase_atom(Word, Scheme),
    (   Scheme == basic
    ->  catch(base64(Octets, Credentials), error(_, _), fail),
        atom_codes(Octets, Bytes),
        ( phrase(utf8_codes(Codes), Bytes) -> true ; Codes = Bytes ),
        once(append(Name, [0':|Password], Codes)),
        atom_codes(User, Name),
        Data = basic(User, Password)
    ;   atom_string(Token, Credentials),
        Data =.. [Scheme, Token]
    ).

%!  http_current_user(+File, ?User, ?Fields) is nondet.
%
%   True when File has User. Fields are the hash and what follows it.

http_current_user(File, User, [Hash|Details]) :-
    http_read_passwd_file(File, Entries),
    member(passwd(User, Hash, Details), Entries).

%!  http_read_passwd_file(+File, -Entries) is det.
%!  http_write_passwd_file(+File, +Entries) is det.
%
%   Read and write a list of passwd(User, Hash, Fields).

http_read_passwd_file(File, Entries) :-
    read_file_to_string(File, Text, []),
    split_string(Text, "\n", "\r", Lines),
    convlist(entry, Lines, Entries).

entry(Line, passwd(User, Hash, Details)) :-
    \+ sub_string(Line, 0, _, _, "#"),
    split_string(Line, ":", "", [Name, Hash|Texts]),
    atom_string(User, Name),
    maplist(detail, Texts, Details).

detail(Text, Value) :-
    string_codes(Text, Codes),
    name(Value, Codes).

http_write_passwd_file(File, Entries) :-
    maplist(entry_line, Entries, Lines),
    absolute_file_name(File, Path, [access(write)]),
    setup_call_cleanup(open(Path, write, Out), maplist(writeln(Out), Lines), close(Out)).

%   A name with a separator in it would make an entry of its own.
entry_line(passwd(User, Hash, Details), Line) :-
    maplist(field_text, [User, Hash|Details], Texts),
    atomic_list_concat(Texts, :, Line).

field_text(Field, Text) :-
    ( number(Field) -> number_string(Field, Whole) ; text_to_string(Field, Whole) ),
    (   split_string(Whole, ":\r\n", "", [Text])
    ->  true
    ;   representation_error(passwd_field)
    ).
