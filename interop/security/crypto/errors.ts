/** The errors of the cryptographic libraries. None of them shows a key or a password. */
import packages from '../../packages.cts';
import {
  compound,
  existenceError,
  formalError,
  type Thrown,
  typeError,
  type Term,
} from '../../../lib/foreign.ts';

export type NodeCrypto = typeof import('node:crypto');

/** Stands for the culprit in an error about a secret. */
export const HIDDEN = '<hidden>';

export function sslError(library: string, reason: string, code = ''): Thrown {
  return formalError(compound('ssl_error', code, library, '', reason));
}

export function secretTypeError(type: Term): Thrown {
  return typeError(type, HIDDEN);
}

/** `node:crypto`, for what has no portable form. */
export function nodeCrypto(): NodeCrypto {
  const crypto = packages.nodeCrypto();
  if (crypto !== undefined) return crypto;
  throw existenceError('feature', 'node:crypto', 'this predicate needs Node.js');
}

/** Runs an operation of a library, and turns its complaint into an `ssl_error`. */
export function attempt<Result>(library: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    const { code, reason } = error as { code?: string; reason?: string };
    // Node quotes the offending value, which could be a key, after the word "Received".
    throw sslError(library, reason ?? error.message.replace(/\.? Received.*/s, ''), code);
  }
}

/** The result of an operation, or undefined if a library refuses its input. */
export function unlessRefused<Result>(operation: () => Result): Result | undefined {
  try {
    return operation();
  } catch (error) {
    if (error instanceof Error) return undefined;
    throw error;
  }
}
