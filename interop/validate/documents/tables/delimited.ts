/** CSV and its like, whatever the delimiter. */
import { Malformed } from '../content.ts';
import type { CsvOptions, Grid } from './grid.ts';
import { findHeader, sampleOf } from './header.ts';
import { positionIn, recordsOf, type TableRecord } from './records.ts';

const DELIMITERS = [',', ';', '\t', '|'];

/** How many cells it puts under a header of several names. Below 1 if it only splits most rows. */
function scoreOf(sample: TableRecord[]): number {
  const [header, ...body] = sample.slice(findHeader(sample));
  const split = body.filter(({ cells }) => cells.length > 1);
  if (header === undefined || header.cells.length < 2)
    return 2 * split.filter(({ width }) => width > 1).length > body.length ? 0.5 : 0;
  return (split.filter(({ width }) => width <= header.cells.length).length + 1) * header.width;
}

function findDelimiter(pieces: () => Iterable<string>): string | undefined {
  const [best, next] = DELIMITERS.map((delimiter) => {
    const sample = sampleOf(recordsOf(pieces(), delimiter));
    return { delimiter, sample, score: scoreOf(sample) };
  }).sort((a, b) => b.score - a.score);
  if (best!.score === 0) return undefined;
  if (best!.score !== next!.score) return best!.delimiter;
  const [first, second] = [best!, next!].map(({ delimiter }) => JSON.stringify(delimiter));
  throw new Malformed(
    `the columns may be separated by ${first} or by ${second}; say which with --csv-delimiter`,
    positionIn(best!.sample[0]!, 0),
  );
}

function* after<Item>(count: number, items: Iterable<Item>): Generator<Item, void> {
  for (const item of items) if (count-- <= 0) yield item;
}

/** `usual` is the delimiter if nothing shows one, as in a table of one column. */
export function delimitedGrid(
  name: string,
  pieces: () => Iterable<string>,
  usual: string,
  options: CsvOptions,
): Grid {
  const [start = ''] = pieces();
  const declared = /^"?sep=([^"\n])"?\n/i.exec(start)?.[1];
  const shown = options.delimiter ?? declared ?? findDelimiter(pieces);
  const delimiter = shown ?? usual;
  const all = (): Iterable<TableRecord> => recordsOf(pieces(), delimiter, shown !== undefined);
  return { name, isSheet: false, delimiter, records: declared ? () => after(1, all()) : all };
}
