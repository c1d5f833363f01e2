/** The foreign part of library(xmldsig). */
import type { KeyObject } from 'node:crypto';
import {
  compareTerms,
  compound,
  det,
  existenceError,
  hasFunctor,
  isVar,
  list,
  mustBeBoolean,
  mustBeList,
  NIL,
  Str,
  type Builtin,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import { xmlTreeOf, type XmlElement, type XmlTree } from '../../markup/index.ts';
import { base64Text, bytesString, mustBeHex } from '../crypto/bytes.ts';
import { mustBeRsaKey, rsaKeyTerm } from '../crypto/key-terms.ts';
import { Certificate, mustBeCertificate } from '../ssl/certificate.ts';
import { binaryIn, descend, DSIG } from './elements.ts';
import { findSigner, isSignature, refuseSha1, signedContents } from './signature.ts';

interface Signer {
  readonly term: Term;
  readonly key: KeyObject;
}

function signerOf(term: Term): Signer {
  const isKey = hasFunctor(term, 'public_key', 1) || hasFunctor(term, 'private_key', 1);
  return {
    term,
    key: isKey ? mustBeRsaKey(term, 'public_key') : mustBeCertificate(term).x509.publicKey,
  };
}

/** The certificates that the signature carries or, failing those, its bare keys. */
function claimedSigners(signature: XmlElement): Signer[] {
  const certificates = descend(signature, DSIG, 'KeyInfo', 'X509Data', 'X509Certificate');
  if (certificates.length > 0)
    return certificates.map((each) => signerOf(new Certificate(binaryIn(each))));
  const keys = descend(signature, DSIG, 'KeyInfo', 'KeyValue', 'RSAKeyValue');
  if (keys.length === 0)
    throw existenceError('certificate', 'KeyInfo', 'pass the certificate as an argument');
  return keys.map((key) => {
    const numbers = ['Modulus', 'Exponent'].map(
      (name) => descend(key, DSIG, name).map(binaryIn)[0],
    );
    return signerOf(rsaKeyTerm('public_key', numbers));
  });
}

/** The signature that has these children. One that is not in the document stands by itself. */
function locate(m: Machine, tree: XmlTree, children: Term): XmlElement {
  const signatures = tree.elements.filter(isSignature);
  const found =
    signatures.find(({ content }) => content === children) ??
    signatures.find(({ content }) => compareTerms(content, children) === 0);
  if (found !== undefined) return found;
  const name = compound(':', compound('ns', '', DSIG), 'Signature');
  return xmlTreeOf(m, compound('element', name, NIL, children)).elements[0]!;
}

export const predicates: Builtin[] = [
  det('xmld_verify_signature', 4, (m, dom, children, signerTerm) => {
    const tree = xmlTreeOf(m, dom);
    const signature = locate(m, tree, children);
    const signer = findSigner(
      m,
      signature,
      isVar(signerTerm) ? claimedSigners(signature) : [signerOf(signerTerm)],
    );
    return (
      signer !== undefined &&
      signedContents(m, tree, signature) !== undefined &&
      m.unify(signerTerm, signer.term)
    );
  }),

  det('trusted_contents', 4, (m, dom, trusted, allowsSha1, result) => {
    const signers = mustBeList(trusted).map(signerOf);
    const tree = xmlTreeOf(m, dom);
    const signatures = tree.elements.filter((element) => {
      if (!isSignature(element)) return false;
      m.poll();
      return findSigner(m, element, signers) !== undefined;
    });
    if (signatures.length === 0) throw existenceError('signature', 'trusted');
    if (!mustBeBoolean(allowsSha1)) signatures.forEach(refuseSha1);
    const contents = signatures.flatMap((signature) => {
      const signed = signedContents(m, tree, signature);
      if (signed === undefined) throw existenceError('signature', 'target');
      return signed;
    });
    const terms = contents.map((content) =>
      typeof content === 'string'
        ? compound('xml', new Str(content))
        : compound('bytes', bytesString(content, 'octet')),
    );
    return m.unify(result, list(terms));
  }),

  det('hex_base64', 2, (m, hex, base64) => m.unify(base64, new Str(base64Text(mustBeHex(hex))))),
];
