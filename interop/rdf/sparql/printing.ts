/** Results as text: a table for people, or the W3C's formats of SPARQL 1.1 for programs. */
import { codePointCount } from '../../../lib/foreign.ts';
import { spellIri, type Prefixes } from '../graph/spelling.ts';
import { XSD_STRING } from '../graph/triples.ts';
import type { RdfTerm } from '../rdfjs/terms.ts';
import { XSD } from '../turtle/vocabulary.ts';
import { valueIn, type Results, type Solutions } from './results.ts';

const BARE = new Map([
  [`${XSD}integer`, /^[+-]?\d+$/],
  [`${XSD}decimal`, /^[+-]?\d*\.\d+$/],
  [`${XSD}boolean`, /^(true|false)$/],
]);

/** No control character of the data reaches a terminal. */
const printable = (text: string): string =>
  text.replace(/\p{Cc}/gu, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** As in N-Triples or, given prefixes, as in Turtle. */
function spell(term: RdfTerm | undefined, prefixes?: Prefixes): string {
  if (term === undefined) return '';
  const { termType, value } = term;
  if (termType !== 'Literal')
    return termType === 'BlankNode' ? `_:${value}` : printable(spellIri(value, prefixes));
  const { language, datatype } = term;
  if (prefixes !== undefined && BARE.get(datatype.value)?.test(value) === true) return value;
  const quoted = printable(JSON.stringify(value));
  if (language !== '') return `${quoted}@${language}`;
  return datatype.value === XSD_STRING ? quoted : `${quoted}^^${spell(datatype, prefixes)}`;
}

const cellsOf = (
  { variables, rows }: Solutions,
  cell: (term: RdfTerm | undefined) => string,
): string[][] => rows.map((row) => variables.map((name) => cell(valueIn(row, name))));

/** A longer cell juts out of its column. */
const WIDEST_COLUMN = 60;

function table(solutions: Solutions, prefixes: Prefixes): string {
  const lines = [solutions.variables, ...cellsOf(solutions, (term) => spell(term, prefixes))];
  const widths = solutions.variables.map((_, i) =>
    lines.reduce(
      (width, line) => Math.max(width, Math.min(codePointCount(line[i]!), WIDEST_COLUMN)),
      0,
    ),
  );
  lines.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  const padded = (cell: string, i: number): string =>
    cell + ' '.repeat(Math.max(0, widths[i]! - codePointCount(cell)));
  return lines.map((line) => `${line.map(padded).join('  ').trimEnd()}\n`).join('');
}

function csvCell(term: RdfTerm | undefined): string {
  let text = term?.termType === 'BlankNode' ? spell(term) : (term?.value ?? '');
  // A spreadsheet would run it as a formula.
  if (/^[=+@\t\r-]/.test(text) && Number.isNaN(Number(text))) text = `'${text}`;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function jsonTerm(term: RdfTerm): object {
  const { termType, value } = term;
  if (termType !== 'Literal') return { type: termType === 'BlankNode' ? 'bnode' : 'uri', value };
  if (term.language !== '') return { type: 'literal', value, 'xml:lang': term.language };
  const datatype = term.datatype.value;
  return { type: 'literal', value, ...(datatype !== XSD_STRING && { datatype }) };
}

function json({ variables, rows }: Solutions): string {
  const bindings = rows.map((row) =>
    JSON.stringify(
      Object.fromEntries(Object.entries(row).map(([name, term]) => [name, jsonTerm(term)])),
    ),
  );
  const head = JSON.stringify({ vars: variables });
  return `{"head":${head},"results":{"bindings":[\n${bindings.map(printable).join(',\n')}\n]}}\n`;
}

/** Without a format, rows make a table and triples are N-Triples. */
export function resultsText(
  results: Results,
  format: string | undefined,
  prefixes: Prefixes,
): string {
  if (typeof results === 'boolean')
    return format === 'json' ? `{"head":{},"boolean":${results}}\n` : `${results}\n`;
  if (Array.isArray(results)) {
    const rows = results.map(({ subject, predicate, object }) => ({ subject, predicate, object }));
    const solutions = { variables: ['subject', 'predicate', 'object'], rows };
    if (format !== undefined) return resultsText(solutions, format, prefixes);
    return cellsOf(solutions, (term) => spell(term))
      .map((cells) => `${cells.join(' ')} .\n`)
      .join('');
  }
  if (format === 'json') return json(results);
  if (format !== 'csv') return table(results, prefixes);
  return [results.variables, ...cellsOf(results, csvCell)]
    .map((cells) => `${cells.join()}\r\n`)
    .join('');
}
