/** Numbers as XML Schema writes them. */
import { Float, integer, numberText, type Numeric } from '../../../lib/foreign.ts';

export function parseXsdNumber(text: string): Numeric | undefined {
  if (/^[+-]?\d+$/.test(text)) return text.length < 16 ? Number(text) + 0 : integer(BigInt(text));
  if (/^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$/.test(text)) return new Float(Number(text));
  if (/^[+-]?INF$/.test(text)) return new Float(text.startsWith('-') ? -Infinity : Infinity);
  return text === 'NaN' ? new Float(NaN) : undefined;
}

export function xsdNumberText(number: Numeric): string {
  if (!(number instanceof Float)) return numberText(number);
  const { value } = number;
  if (!Number.isFinite(value)) return String(value).replace('Infinity', 'INF');
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  const size = Math.abs(value);
  const [mantissa, exponent] = size.toExponential().split('e') as [string, string];
  // SWI-Prolog starts these with a zero, and stored literals are compared as text.
  if (size >= 1e-4 && size < 1)
    return `${sign}0.${mantissa.replace('.', '')}E${Number(exponent) + 1}`;
  return `${sign}${mantissa.includes('.') ? mantissa : `${mantissa}.0`}E${Number(exponent)}`;
}
