/** The foreign part of library(crypto). */
import type { Builtin } from '../../../lib/foreign.ts';
import { cipherPredicates } from './ciphers.ts';
import { curvePredicates } from './curves.ts';
import { hashPredicates } from './hashes.ts';
import { numberPredicates } from './numbers.ts';
import { passwordPredicates } from './passwords.ts';
import { rsaPredicates } from './rsa.ts';

export const predicates: Builtin[] = [
  ...hashPredicates,
  ...passwordPredicates,
  ...cipherPredicates,
  ...rsaPredicates,
  ...curvePredicates,
  ...numberPredicates,
];
