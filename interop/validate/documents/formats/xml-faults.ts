/** libxml2's errors, in plainer words and at the start of what is wrong. */
import type { ErrorDetail } from 'libxml2-wasm';
import { Malformed } from '../content.ts';
import type { Lines, Position } from '../lines.ts';
import { DOCUMENT_URL } from './libxml2.ts';

/** libxml2 stands just past a fault, so the last entry is the character to go back to. */
const WORDINGS: [RegExp, string, start?: string][] = [
  [
    /^Opening and ending tag mismatch: (\S+) line (\d+) and (\S+)/,
    'found </$3>, but <$1> of line $2 is still open',
    '<',
  ],
  [/^Premature end of data in tag (\S+) line \d+/, '<$1> is never closed'],
  [/^(xmlParseEntityRef: no name|EntityRef: expecting ';')/, '"&" must be written &amp;', '&'],
  [/^Entity '(.*)' not defined/, 'the entity &$1; is not declared', '&'],
  [/^StartTag: invalid element name/, '"<" must be written &lt;, unless a name follows', '<'],
  [/^Extra content at the end of the document/, 'this is outside the root element'],
  [/^Start tag expected, '<' not found/, 'expected the root element'],
  [/^AttValue: " or ' expected/, 'the value of an attribute must be in quotes'],
  [/^Attribute (\S+) redefined/, 'the attribute $1 is given twice', '<'],
  [/^Namespace prefix (\S+) .* is not defined/, 'the prefix $1 is not declared', '<'],
  [/^PCDATA invalid Char value (\d+)/, 'XML does not allow the control character $1'],
  [/^Maximum entity amplification.*/, 'the entities expand to far more text than the file has'],
  [/^Excessive depth in document: (\d+).*/, 'elements are nested deeper than $1', '<'],
  [/^xml[A-Z]\w+ ?: /, ''],
];

export const doctypePosition = (lines: Lines): Position =>
  lines.positionAt(Math.max(0, lines.text.indexOf('<!DOCTYPE')));

export function faultOf(lines: Lines, { message, file, line, col }: ErrorDetail): Malformed {
  // The words of the message may be those of a file that the document should not get to show.
  if (file !== undefined && file !== DOCUMENT_URL)
    return new Malformed(`line ${line} of ${file} is not right for a DTD`, doctypePosition(lines));
  const first = message.split('\n')[0]!.trim();
  const [pattern, wording, start] = WORDINGS.find(([each]) => each.test(first)) ?? [/^/, ''];
  const text = first.replace(pattern, wording);
  if (file === undefined || line < 1) return new Malformed(text, doctypePosition(lines));
  const opened = /^Premature .* line (\d+)/.exec(first)?.[1];
  const characters = Array.from(lines.line(line));
  if (opened !== undefined || col < 1 || col > characters.length + 1)
    return new Malformed(text, lines.startOf(Number(opened ?? line)));
  const column = (start && characters.slice(0, col - 1).lastIndexOf(start) + 1) || col;
  return new Malformed(text, { line, column });
}
