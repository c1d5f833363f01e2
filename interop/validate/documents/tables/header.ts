/** Finds the header among the first records. */
import { Malformed } from '../content.ts';
import type { TableRecord } from './records.ts';

const SAMPLE_SIZE = 100;

/** The first records, as far as they can be read. */
export function sampleOf<Kind extends TableRecord>(records: Iterable<Kind>): Kind[] {
  const sample: Kind[] = [];
  try {
    for (const record of records) if (sample.push(record) === SAMPLE_SIZE) break;
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
  }
  return sample;
}

/** A number, a date or a time, which is seldom the name of a column. */
export const looksLikeData = (cell: string): boolean => /^[-+]?\d[\d.,:/-]*$/.test(cell);

const filledIn = ({ cells }: TableRecord): number => cells.filter((cell) => cell !== '').length;

function commonWidth(sample: readonly TableRecord[]): number {
  const counts = new Map<number, number>();
  for (const { width } of sample) counts.set(width, (counts.get(width) ?? 0) + 1);
  return [...counts].sort(([a, m], [b, n]) => n - m || b - a)[0]?.[0] ?? 0;
}

/**
 * The index of the header: the first record, unless what comes before the first full one is plainly
 * a title. In doubt it is the first, since then the rows do not fit it, and that is an error.
 */
export function findHeader(sample: readonly TableRecord[]): number {
  const width = commonWidth(sample);
  const index = sample.findIndex(
    (record) => record.width >= width && 2 * filledIn(record) >= width,
  );
  if (index <= 0 || index === sample.length - 1) return 0;
  const [above, header] = [sample[index - 1]!, sample[index]!];
  const signs = [
    above.number + 1 < header.number,
    sample.slice(0, index).every((record) => 2 * filledIn(record) < width),
    !header.cells.some(looksLikeData),
  ];
  return signs.filter(Boolean).length >= 2 ? index : 0;
}
