import test from 'ava';
import { strToU8, zipSync } from 'fflate';
import { Validator } from '../../../dist/index.js';

const links = (kinds) =>
  `<Relationships>${kinds.map(([kind, target], i) => `<Relationship Id="r${i}" Type="urn:x/${kind}" Target="${target}"/>`).join('')}</Relationships>`;

/** The styles are: plain, a built-in date, a date with a time, a time, and money. */
function workbook(sheets, { settings = '', prefix = '' } = {}) {
  const names = Object.keys(sheets);
  const parts = {
    '_rels/.rels': links([['officeDocument', 'xl/workbook.xml']]),
    'xl/_rels/workbook.xml.rels': links([
      ...names.map((_, i) => ['worksheet', `${i > 0 ? '/xl/' : ''}sheet${i}.xml`]),
      ['sharedStrings', 'strings.xml'],
      ['styles', 'styles.xml'],
    ]),
    'xl/workbook.xml': `<workbook>${settings}<sheets>${names.map((name, i) => `<sheet name="${name}" r:id="r${i}"/>`).join('')}</sheets></workbook>`,
    'xl/strings.xml':
      '<sst><si><t>Value</t></si><si><r><t xml:space="preserve">a &amp; </t></r><r><t>b_x000A_c</t></r><rPh><t>no</t></rPh></si></sst>',
    'xl/styles.xml': `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd hh:mm"/><numFmt numFmtId="165" formatCode="[Red]0.00&quot; days&quot;"/></numFmts>
      <cellXfs>${[0, 14, 164, 20, 165].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`,
  };
  for (const [i, name] of names.entries())
    parts[`xl/sheet${i}.xml`] =
      `<worksheet><sheetData>${sheets[name]}</sheetData></worksheet>`.replace(
        /<\/?/g,
        `$&${prefix}`,
      );
  return zipSync(Object.fromEntries(Object.entries(parts).map(([k, v]) => [k, strToU8(v)])));
}

const HEADER = '<row r="1"><c r="B1" t="s"><v>0</v></c></row>';
const compile = (content) => new Validator({ rules: [{ file: 'rules.pl', content }] });
const show = compile('check(show, row(R)) :- must(R/value, fail, "~q"-[R.value]).');
const read = (content, validator = show) =>
  validator.validate({ file: 'book.xlsx', content }).findings;
const cell = (attributes, inner) =>
  `${HEADER}<row r="3"><c r="B3" ${attributes}>${inner}</c></row>`;

/** @type {[string, string, string, object?][]} */
const cells = [
  ['', '<v>12</v>', '12'],
  ['s="4"', '<v>1.1000000000000001</v>', '1.1'],
  ['', '<f>0.1+0.2</f><v>0.30000000000000004</v>', '0.3'],
  ['t="s"', '<v>1</v>', "'a & b\\nc'"],
  ['t="inlineStr"', '<is><t>007</t></is>', "'007'", { prefix: 'x:' }],
  ['t="str"', '<v>1.234,5</v>', '1234.5'],
  ['t="b"', '<v>1</v>', 'true'],
  ['t="e"', '<v>#DIV/0!</v>', "'#DIV/0!'"],
  ['s="1"', '<v>46095</v>', "'2026-03-14'"],
  ['s="1"', '<v>44633</v>', "'2026-03-14'", { settings: '<workbookPr date1904="1"/>' }],
  ['s="1"', '<v>59</v>', "'1900-02-28'"],
  ['s="2"', '<v>46095.75</v>', "'2026-03-14T18:00:00'"],
  ['s="3"', '<v>0.354166666666667</v>', "'08:30:00'"],
];
for (const [attributes, inner, expected, options] of cells)
  test(`reads the cell ${attributes} ${inner}`, (t) => {
    t.like(read(workbook({ 'New orders': cell(attributes, inner) }, options)), [
      { message: expected, line: 3, column: 2, path: "'New orders'!B3" },
    ]);
  });

test('rules choose sheets by name, and refer from one to another', (t) => {
  const book = workbook({ A: cell('', '<v>1</v>'), Empty: '', B: cell('', '<v>2</v>') });
  const validator = compile(`
    check(known, row('A', R)) :- must(R, in_column(R.value, 'B', value), unknown).
    check(names, csv(Name, Rows)) :- must(Rows, fail, Name).`);
  t.deepEqual(
    read(book, validator).map(({ path, message }) => `${path} ${message}`),
    ['A!A1 A', 'B!A1 B', 'A!A3 unknown'],
  );
});

test('what cannot be read in a workbook is an error', (t) => {
  const first = (content) => read(content)[0].message;
  t.regex(first(workbook({ A: cell('', '<f>1+1</f>') })), /no saved value/);
  t.regex(first(workbook({ A: `${HEADER}<row>` })), /damaged: xl\/sheet0.xml is not well-formed/);
  t.regex(first(workbook({ A: HEADER }).subarray(0, 300)), /not a whole ZIP/);
  t.regex(first(Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0)), /password/);
  t.regex(first(zipSync({ a: strToU8('') })), /not a workbook/);
});
