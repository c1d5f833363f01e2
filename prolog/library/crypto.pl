:- module(crypto,
          [ crypto_password_hash/2,
            crypto_password_hash/3,
            crypto_data_hash/3,
            crypto_file_hash/3,
            crypto_context_new/2,
            crypto_data_context/3,
            crypto_context_hash/2,
            crypto_open_hash_stream/3,
            crypto_stream_hash/2,
            crypto_data_hkdf/4,
            crypto_n_random_bytes/2,
            hex_bytes/2,
            crypto_data_encrypt/6,
            crypto_data_decrypt/6,
            rsa_sign/4,
            rsa_verify/4,
            rsa_public_encrypt/4,
            rsa_private_decrypt/4,
            rsa_private_encrypt/4,
            rsa_public_decrypt/4,
            ecdsa_sign/4,
            ecdsa_verify/4,
            crypto_name_curve/2,
            crypto_curve_order/2,
            crypto_curve_generator/2,
            crypto_curve_scalar_mult/4,
            crypto_modular_inverse/3,
            crypto_generate_prime/3,
            crypto_is_prime/2
          ]).

/** <module> Password hashes, digests, ciphers and signatures

Data is text, which the option encoding(utf8) or encoding(octet) turns into bytes. In keys,
initialization vectors and ciphertexts each code is one byte.
*/

:- create_prolog_flag(max_pbkdf2_cost, 24, [type(integer), keep(true)]).
:- create_prolog_flag(max_bcrypt_cost, 18, [type(integer), keep(true)]).

:- use_foreign_library(foreign(crypto)).

%!  crypto_password_hash(+Password, ?Hash:atom) is semidet.
%!  crypto_password_hash(+Password, -Hash:atom, +Options) is semidet.
%
%   Hash is a salted, slow hash of Password. With two arguments, a given Hash is verified.
%   Options are algorithm('pbkdf2-sha512') or algorithm(bcrypt), cost(Log2) and salt(Bytes).
%
%   @error resource_error(password_cost) above the flag max_pbkdf2_cost or max_bcrypt_cost.

%!  crypto_data_hash(+Data, ?Hash, +Options) is semidet.
%!  crypto_file_hash(+File, ?Hash, +Options) is semidet.
%
%   Hash is the digest in hexadecimal. Options are algorithm(Name), hmac(Key) and encoding(E).
%   Only with encoding(octet) is a file hashed as the bytes that it holds.

%!  crypto_context_new(-Context, +Options) is det.
%!  crypto_data_context(+Data, +Context0, -Context) is det.
%!  crypto_context_hash(+Context, ?Hash) is semidet.
%
%   Hashing piece by piece. A context never changes, so it can be extended in several ways.

%!  crypto_open_hash_stream(+Parent, -Stream, +Options) is det.
%!  crypto_stream_hash(+Stream, ?Hash) is semidet.
%
%   Stream reads or writes Parent, and Hash is the digest of the bytes that have passed. Closing
%   Stream closes Parent if the option close_parent(true) is given.

%!  crypto_data_hkdf(+Data, +Length, -Bytes, +Options) is det.
%
%   Bytes is key material derived from Data (RFC 5869). Options are algorithm(Name),
%   salt(Bytes), info(Text) and encoding(E).

%!  crypto_n_random_bytes(+Count, -Bytes) is det.
%
%   Bytes are random, and fit for keys.

%!  hex_bytes(?Hex, ?Bytes) is semidet.
%
%   Hex has two hexadecimal digits for each of Bytes.

%!  crypto_data_encrypt(+Plain, +Cipher, +Key, +IV, -Sealed:string, +Options) is det.
%!  crypto_data_decrypt(+Sealed, +Cipher, +Key, +IV, -Plain:string, +Options) is det.
%
%   Cipher is an OpenSSL name such as 'aes-256-gcm'. Options are encoding(E), padding(none) and,
%   for authenticated ciphers, tag(Bytes), tag_length(N) and min_tag_length(N).

%!  rsa_sign(+PrivateKey, +Digest, -Signature:string, +Options) is det.
%!  rsa_verify(+PublicKey, +Digest, +Signature, +Options) is semidet.
%!  ecdsa_sign(+PrivateKey, +Digest, -Signature:string, +Options) is det.
%!  ecdsa_verify(+PublicKey, +Digest, +Signature, +Options) is semidet.
%
%   Signature, in hexadecimal, signs a digest that the caller has computed. For RSA the option
%   type(Algorithm) names the kind of digest.

%!  rsa_public_encrypt(+PublicKey, +Plain, -Sealed:string, +Options) is det.
%!  rsa_private_decrypt(+PrivateKey, +Sealed, -Plain:string, +Options) is det.
%!  rsa_private_encrypt(+PrivateKey, +Plain, -Sealed:string, +Options) is det.
%!  rsa_public_decrypt(+PublicKey, +Sealed, -Plain:string, +Options) is det.
%
%   Options are encoding(E) and padding(P), where P is pkcs1, pkcs1_oaep or none.

%!  crypto_name_curve(+Name, -Curve) is det.
%!  crypto_curve_order(+Curve, -Order) is det.
%!  crypto_curve_generator(+Curve, -Point) is det.
%!  crypto_curve_scalar_mult(+Curve, +Scalar, +Point, -Product) is det.
%
%   Arithmetic on the elliptic curve that OpenSSL calls Name. A point is point(X, Y).

%!  crypto_modular_inverse(+X, +Modulus, -Inverse) is det.
%!  crypto_generate_prime(+Bits, -Prime, +Options) is det.
%!  crypto_is_prime(+N, +Options) is semidet.
%
%   With safe(true), (Prime-1)/2 is prime too. iterations(N) sets the rounds of the test.

:- multifile prolog:error_message//1.

prolog:error_message(ssl_error(_Code, Library, _Function, Reason)) -->
    [ '~w: ~w'-[Library, Reason] ].
