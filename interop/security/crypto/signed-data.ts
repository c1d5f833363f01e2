import { mustBeCharacters, type Options, type Term } from '../../../lib/foreign.ts';
import { DATA_ENCODINGS, mustBeHex, textBytes } from './bytes.ts';

/** The digest that is to be signed or checked, which is hexadecimal unless the options say not. */
export function mustBeSignedDigest(data: Term, options: Options): Uint8Array {
  const encoding = options.oneOf('encoding', ['hex', ...DATA_ENCODINGS]) ?? 'hex';
  return encoding === 'hex' ? mustBeHex(data) : textBytes(mustBeCharacters(data), encoding);
}
