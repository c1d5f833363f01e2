// Keys and certificates, made afresh for each run.
import { generateKeyPairSync } from 'node:crypto';
import forge from 'node-forge';

export function rsaKey(modulusLength = 1024) {
  const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength });
  return {
    privateKey,
    publicKey,
    pem: privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(),
  };
}

/** A certificate in PEM for `key`, which `issuer` signs; by default, itself. */
export function certificate(
  name,
  key,
  { issuer = { name, key }, extensions = [], notAfter = new Date('2126-01-01') } = {},
) {
  const made = forge.pki.createCertificate();
  made.publicKey = forge.pki.publicKeyFromPem(
    key.publicKey.export({ type: 'spki', format: 'pem' }),
  );
  made.serialNumber = '00a1';
  made.validity = { notBefore: new Date('2020-01-01'), notAfter };
  made.setSubject([{ shortName: 'CN', value: name }]);
  made.setIssuer([{ shortName: 'CN', value: issuer.name }]);
  made.setExtensions(extensions);
  made.sign(forge.pki.privateKeyFromPem(issuer.key.pem), forge.md.sha256.create());
  return forge.pki.certificateToPem(made);
}

/** Facts `pem(Name, Text)`, and the predicates that load from them. */
export function keyProgram(pems) {
  return `
    ${Object.entries(pems)
      .map(([name, text]) => `pem(${name}, ${JSON.stringify(text)}).`)
      .join('\n')}
    opened(Name, In) :- pem(Name, Text), open_string(Text, In).
    private(Name, Key) :- opened(Name, In), load_private_key(In, '', Key).
    public(Name, Key) :- opened(Name, In), load_public_key(In, Key).
    certificate(Name, Certificate) :- opened(Name, In), load_certificate(In, Certificate).
    refusal(Goal, Name) :- catch(( Goal -> Name = none ; Name = fails ), error(E, _), functor(E, Name, _)).
  `;
}
