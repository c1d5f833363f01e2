/** Hashes, keys, certificates and XML security: all that code outside this folder may use. */
export { Certificate } from './ssl/certificate.ts';
export { isTrusted } from './ssl/trust.ts';
