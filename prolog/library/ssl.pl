:- module(ssl,
          [ load_private_key/3,
            load_public_key/2,
            load_certificate/2,
            load_crl/2,
            write_certificate/3,
            certificate_field/2,
            same_certificate/2,
            verify_certificate_issuer/2,
            verify_certificate/3,
            system_root_certificates/1,
            cert_accept_any/5,
            ssl_context/3,
            ssl_set_options/3,
            ssl_add_certificate_key/4,
            ssl_property/2,
            ssl_negotiate/5,
            ssl_peer_certificate/2,
            ssl_peer_certificate_chain/2,
            ssl_session/2,
            ssl_secure_ciphers/1
          ]).

/** <module> Keys, certificates and encrypted connections

The predicates that load read one item, in PEM or DER, and leave the rest of the stream.
*/

:- use_module(library(crypto), []).
:- use_module(ssl/connections).
:- use_foreign_library(foreign(ssl)).

%!  load_private_key(+Stream, +Password, -Key) is det.
%!  load_public_key(+Stream, -Key) is det.
%
%   Key is an RSA or elliptic curve key, in the form that library(crypto) takes.
%
%   @error permission_error(read, key, Stream) if there is no key, or Password is wrong.

%!  load_certificate(+Stream, -Certificate) is det.
%!  write_certificate(+Stream, +Certificate, +Options) is det.
%
%   Certificate is an opaque value. It is written as PEM.

%!  load_crl(+Stream, -Properties:list) is det.
%
%   Properties describe a revocation list: issuer_name/1, signature/1, hash/1, next_update/1, and
%   revocations/1 with a list of revoked(Serial, Time).

%!  certificate_field(+Certificate, ?Field) is nondet.
%
%   Field is Name(Value), for the names subject, issuer, not_before, not_after, version, serial,
%   public_key, crls, sans, signature, signature_algorithm, hash and to_be_signed.

%!  same_certificate(+A, +B) is semidet.
%
%   True when the two certificates have the same bytes.

%!  verify_certificate_issuer(+Certificate, +Issuer) is semidet.
%
%   True when Certificate names Issuer and bears its signature.

%!  verify_certificate(+Certificate, +Chain:list, +Roots:list) is semidet.
%
%   True when authorities out of Chain link Certificate to one of Roots, and all are valid now.
%   Revocation is not checked.

%!  system_root_certificates(-Certificates:list) is det.
%
%   Certificates are the roots that come with Node.js.

%!  cert_accept_any(+Context, +Certificate, +Chain, +First, +Verdict) is det.
%
%   As the `cert_verify_hook` of http_open/3, accepts any server, an impostor too.

cert_accept_any(_, _, _, _, _).
