import test from 'ava';
import { Validator } from '../../../dist/index.js';

const SHOW = `check(show, Document) :-
    arg(1, Document, Value), must(Document, fail, "~q"-[Value]).`;
const rules = [{ file: 'show.pl', content: SHOW }];
const validator = new Validator({ rules });

/** What the rules are given, or the syntax error. */
function read(file, content, by = validator) {
  return by
    .validate({ file, content })
    .findings.map(({ rule, line, column, message }) =>
      rule === 'syntax' ? `${line}:${column} ${message}` : message,
    )
    .join(' ');
}

const utf16 = (text) => Buffer.from(text, 'utf16le');
const TABLE = 'Name,Price\nZoë,1234.5\n"a, b",2\n';

const tables = [
  ['as it is', TABLE],
  ['with a byte order mark', `\ufeff${TABLE}`],
  ['in UTF-16', utf16(`\ufeff${TABLE}`)],
  ['in UTF-16 without a mark', utf16(TABLE).swap16()],
  ['in windows-1252', Buffer.from(TABLE, 'latin1')],
  ['with decomposed letters', TABLE.normalize('NFD')],
  ['with CRLF', TABLE.replaceAll('\n', '\r\n')],
  ['with CR', TABLE.replaceAll('\n', '\r')],
  ['with semicolons and decimal commas', 'Name;Price\nZoë;1.234,5\na, b;2'],
  ['with tabs', 'Name\tPrice\nZoë\t1,234.5\na, b\t2\n'],
  ['with a sep= line', 'sep=|\nName|Price\nZoë|1234.5\na, b|2\n'],
  ['below a title', `Prices,\nas of May\n\n${TABLE}`],
  ['with blank rows and columns', ',NAME , price,\n,,,\n,Zoë, 1234.5,\n\n, "a, b" ,2,\n,,,\n'],
  ['with a repeated header', 'Name,Price\nZoë,1234.5\nName,Price\n"a, b",2\n'],
];
for (const [about, content] of tables) {
  test(`reads a table ${String(about)}`, (t) => {
    t.is(read('T.CSV', content), "[row{name:'Zoë',price:1234.5},row{name:'a, b',price:2}]");
  });
}

const values = [
  ['t.csv', 'a,b,c,d\n007,+4179,12E3,-0.5', "[row{a:'007',b:'+4179',c:'12E3',d: -0.5}]"],
  ['t.csv', 'a,b\n"1,2",0.5', "[row{a:'1,2',b:0.5}]"],
  ['t.csv', 'a,b\n1,2\n3', "[row{a:1,b:2},row{a:3,b:''}]"],
  ['t.csv', 'a\nx\ny', '[row{a:x},row{a:y}]'],
  ['t.csv', 'a,b,c\n1,2,3\n\nSource: the shop', '[row{a:1,b:2,c:3}]'],
  ['t.csv', 'a,b\n', '[]'],
  ['t.csv', 'a,b\n"say ""x""\nnow",1', `[row{a:'say "x"\\nnow',b:1}]`],
  [
    't.json',
    '{"a": [1, 2.0, "é\\n", null, {}], "b": 12345678901234567890}',
    'json{a:[1,2.0,"é\\n",null,json{}],b:12345678901234567890}',
  ],
  ['t.jsonl', '{"a": 1}\n\n[]\n', 'json{a:1} []'],
  [
    't.yaml',
    'a: &x {n: 1, s: no}\nb: {<<: *x, n: 2.5}\n---\n- ~\n---\n',
    'json{a:json{n:1,s:"no"},b:json{n:2.5,s:"no"}} [null]',
  ],
  [
    't.xml',
    utf16('\ufeff<?xml version="1.0" encoding="UTF-16"?><a>é\r\n</a>'),
    "[element(a,[],['é\\n'])]",
  ],
  ['t.xml', '<!DOCTYPE a SYSTEM "absent.dtd"><a/>', '[element(a,[],[])]'],
  [
    't.xml',
    '<!DOCTYPE a SYSTEM "absent.dtd" [<!ENTITY e "]>x">]><a>&e;</a>',
    "[element(a,[],[']>x'])]",
  ],
  [
    't.htm',
    '<p>a',
    '[element(html,[],[element(head,[],[]),element(body,[],[element(p,[],[a])])])]',
  ],
  ['export', ' [1]', '[1]'],
];
for (const [file, content, expected] of values)
  test(`reads ${String(file)} ${JSON.stringify(String(content))}`, (t) =>
    t.is(read(file, content), expected));

const faults = [
  ['t.xml', '<a>\n<b></a>', '2:4 found </a>, but <b> of line 2 is still open'],
  ['t.xml', '<a>\n<b>', '2:1 <b> is never closed'],
  ['t.xml', '', '1:1 there is no root element'],
  ['t.xml', '<a/>\n<b/>', '2:1 a second root'],
  ['t.xml', '<a/>\nx', '2:1 this text is outside'],
  ['t.xml', '<a x="1" x="2"/>', '1:1 the attribute x is given twice'],
  ['t.xml', '<a>🌳 & b</a>', '1:6 "&" must be written &amp;'],
  ['t.xml', '<a>1 < 2</a>', '1:6 "<" must be written'],
  ['t.xml', '<a x=1/>', '1:3 expected ">"'],
  ['t.xml', '<a>\n&nbsp;</a>', '2:1 entity "nbsp" does not exist'],
  ['t.json', '{\n"a": 1,\n}', '2:7 JSON allows no comma before "}"'],
  ['t.json', '{"a": 1,\n"a": 2}', '2:1 the key "a" is given twice'],
  ['t.json', '[1,\n2\n', '2:2 expected "," or "]", but the file ends'],
  ['t.json', '["a\n"]', '1:2 this string is not closed'],
  ['t.json', '1 2', '1:3 expected the end of the file'],
  ['t.yaml', 'a: 1\na: 2', '2:1 the key "a" is given twice'],
  ['t.yaml', 'a: &x [*x]', '1:8 *x refers to no anchor'],
  ['t.csv', 'a,b\n1,"2\n', '2:3 this quote is never closed'],
  ['t.csv', 'a,b\nx,2,3\n', '2:5 this row has 3 fields, but the header in row 1 has 2'],
  ['t.csv', 'a,b,c\n1,2,3\n4', '3:1 this row has 1 field'],
  ['t.csv', 'a,A\n1,2', '1:3 the header has two columns "a"'],
  ['t.csv', 'a;b\nx;1.234', '2:3 1.234 may mean 1234 or 1.234'],
  ['t.csv', 'a;b,c\nx;y,z', '1:1 the columns may be separated by "," or by ";"'],
  ['t.csv', 'PK\x03\x04', '1:1 this is a ZIP archive'],
  ['t.ttl', '<a> <b> <c> .\n<a> x:b 1 .', '2:5 Undefined prefix "x:"'],
];
for (const [file, content, start] of faults) {
  test(`refuses ${file} ${JSON.stringify(content)}`, (t) => {
    t.is(read(file, content).slice(0, start.length), start);
  });
}

test('CSV options settle what is ambiguous', (t) => {
  const csv = { delimiter: ';', decimal: ',', headerRow: 2 };
  const table = read('t.csv', 'x;y\na;b,c\n1.234;1,234', new Validator({ rules, csv }));
  t.is(table, "[row{a:1234,'b,c':1.234}]");
});

const plainDocuments = [
  '<a b="1&amp;\t2" c=\'&#x1F333;\'>x<!-- y -->z<![CDATA[<&]]><é/> &lt;</a>',
  '<?style a="b"?>\n<a:b xmlns:a="u">\n  <c />\n<?p q?></a:b>\n<!-- end -->\n',
];
for (const [index, text] of plainDocuments.entries()) {
  test(`reads plain XML ${index + 1} as the full parser does, which a DOCTYPE calls for`, (t) => {
    t.regex(read('a.xml', text), /element\(/);
    t.is(read('a.xml', text), read('a.xml', `<!DOCTYPE a [<!ENTITY e "e">]>${text}`));
  });
}
