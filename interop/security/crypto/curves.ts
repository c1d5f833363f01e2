/** Elliptic curves and ECDSA, by @noble/curves: Node cannot sign a digest or multiply a point. */
import type { ECDSA, WeierstrassPoint } from '@noble/curves/abstract/weierstrass.js';
import {
  arg,
  Blob,
  compound,
  det,
  expected,
  hasFunctor,
  integer,
  mustBeAtom,
  mustBeInteger,
  Options,
  type Builtin,
  type Term,
} from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import { hexString, mustBeHex, unsignedValue } from './bytes.ts';
import { Der } from './der.ts';
import { portableHash } from './digests.ts';
import { attempt, nodeCrypto, sslError, unlessRefused } from './errors.ts';
import { keyNumber, mustBeKey } from './key-terms.ts';
import { mustBeSignedDigest } from './signed-data.ts';

const PRIME_FIELD = '1.2.840.10045.1.1';
/** OpenSSL signs with either value of S, so both must verify. */
const SIGNATURE_FORM = { prehash: false, format: 'der', lowS: false } as const;

const COMMON_CURVES = new Map<string, () => ECDSA>([
  ['secp256k1', () => packages.secp256k1().secp256k1],
  ['prime256v1', () => packages.nistCurves().p256],
  ['secp384r1', () => packages.nistCurves().p384],
  ['secp521r1', () => packages.nistCurves().p521],
]);

const otherCurves = new Map<string, ECDSA>();

/** Any other prime curve that OpenSSL knows: a key with explicit parameters spells it out. */
function curveFromOpenSsl(name: string): ECDSA {
  const { getCurves, generateKeyPairSync } = nodeCrypto();
  if (!getCurves().includes(name)) throw sslError('EC', `unknown curve ${name}`);
  const { publicKey } = generateKeyPairSync('ec', { namedCurve: name, paramEncoding: 'explicit' });
  const parameters = Der.parse(publicKey.export({ type: 'spki', format: 'der' })).at(0, 1);
  if (parameters.at(1, 0).oid !== PRIME_FIELD)
    throw sslError('EC', `the curve ${name} is not over a prime field`);
  const number = (...path: number[]): bigint => unsignedValue(parameters.at(...path).bytes);
  const generator = parameters.at(3).bytes.subarray(1);
  const { ecdsa, weierstrass } = packages.weierstrass();
  const points = weierstrass({
    p: number(1, 1),
    a: number(2, 0),
    b: number(2, 1),
    Gx: unsignedValue(generator.subarray(0, generator.length / 2)),
    Gy: unsignedValue(generator.subarray(generator.length / 2)),
    n: number(4),
    h: number(5),
  });
  return ecdsa(points, portableHash('sha256'));
}

function curveNamed(name: string): ECDSA {
  const known = COMMON_CURVES.get(name)?.() ?? otherCurves.get(name);
  if (known !== undefined) return known;
  const curve = attempt('EC', () => curveFromOpenSsl(name));
  otherCurves.set(name, curve);
  return curve;
}

class Curve extends Blob {
  readonly points: ECDSA['Point'];

  constructor(name: string) {
    super();
    this.points = curveNamed(name).Point;
  }

  get type(): string {
    return 'crypto_curve';
  }
}

function pointsOf(term: Term): ECDSA['Point'] {
  if (term instanceof Curve) return term.points;
  throw expected('crypto_curve', term);
}

function pointTerm(point: WeierstrassPoint<bigint>): Term {
  const { x, y } = point.toAffine();
  return compound('point', integer(x), integer(y));
}

export const curvePredicates: Builtin[] = [
  det('crypto_name_curve', 2, (m, name, curve) => m.unify(curve, new Curve(mustBeAtom(name)))),

  det('crypto_curve_order', 2, (m, curve, order) =>
    m.unify(order, integer(pointsOf(curve).Fn.ORDER)),
  ),

  det('crypto_curve_generator', 2, (m, curve, point) =>
    m.unify(point, pointTerm(pointsOf(curve).BASE)),
  ),

  det('crypto_curve_scalar_mult', 4, (m, curve, scalar, point, product) => {
    const points = pointsOf(curve);
    const factor = points.Fn.create(BigInt(mustBeInteger(scalar)));
    if (!hasFunctor(point, 'point', 2)) throw expected('point', point);
    const [x, y] = [BigInt(mustBeInteger(arg(point, 0))), BigInt(mustBeInteger(arg(point, 1)))];
    if (factor === 0n) throw sslError('EC', 'the product is the point at infinity');
    const result = attempt('EC', () => {
      const start = points.fromAffine({ x, y });
      start.assertValidity();
      // The generator has a table of multiples.
      return (start.equals(points.BASE) ? points.BASE : start).multiply(factor);
    });
    return m.unify(product, pointTerm(result));
  }),

  det('ecdsa_sign', 4, (m, keyTerm, data, signature, options) => {
    const key = mustBeKey(keyTerm, 'private_key', 'ec');
    const curve = curveNamed(mustBeAtom(arg(key, 2)));
    const digest = mustBeSignedDigest(data, new Options(options));
    const scalar = unsignedValue(keyNumber(key, 0));
    const { Fn } = curve.Point;
    if (!Fn.isValidNot0(scalar)) throw sslError('EC', 'the private key is out of range');
    // Verifiers that insist on a low S, as Bitcoin's do, accept these too.
    const form = { ...SIGNATURE_FORM, lowS: true, extraEntropy: true };
    const bytes = attempt('EC', () => curve.sign(digest, Fn.toBytes(scalar), form));
    return m.unify(signature, hexString(bytes));
  }),

  det('ecdsa_verify', 4, (_, keyTerm, data, signature, options) => {
    const key = mustBeKey(keyTerm, 'public_key', 'ec');
    const curve = curveNamed(mustBeAtom(arg(key, 2)));
    const digest = mustBeSignedDigest(data, new Options(options));
    const [bytes, point] = [mustBeHex(signature), keyNumber(key, 1)];
    return unlessRefused(() => curve.verify(bytes, digest, point, SIGNATURE_FORM)) ?? false;
  }),
];
