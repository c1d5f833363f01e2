# Keys, signatures, ciphertexts and password hashes, both ways with other programs.
.ci/need openssl xmlsec1 swi-prolog-nox perl
node test/external/crypto/run.js
