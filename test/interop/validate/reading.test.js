import { gzipSync } from 'node:zlib';
import test from 'ava';
import { Validator } from '../../../dist/index.js';
import { temporaryFolder } from '../../support/prolog.js';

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
  ['with blank rows and columns', ',NAME , price,\n,,,\n,Zoë, 1234.5,\n\n, "a, b" ,2,\n,,,\n'],
];
for (const [about, content] of tables) {
  test(`reads a table ${String(about)}`, (t) => {
    t.is(read('T.CSV', content), "[row{name:'Zoë',price:1234.5},row{name:'a, b',price:2}]");
  });
}

const values = [
  ['t.csv', 'a,b,c,d\n007,+4179,12E3,-0.5', "[row{a:'007',b:'+4179',c:'12E3',d: -0.5}]"],
  ['t.csv', 'a\nx\ny', '[row{a:x},row{a:y}]'],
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
  ['t.xml', '<!DOCTYPE a [<!ENTITY e "]>x">]><a>&e;</a>', "[element(a,[],[']>x'])]"],
  [
    't.htm',
    '<p>a',
    '[element(html,[],[element(head,[],[]),element(body,[],[element(p,[],[a])])])]',
  ],
  ['export', ' [1]', '[1]'],
  ['t.yaml', '&k a: !Ref b\nc: *k', `json{a:tag('!Ref',"b"),c:"a"}`],
  ['t.yaml', 'a: &k b\n*k : !!str 1', 'json{a:"b",b:"1"}'],
  ['t.yaml', '!!omap\n- b: 1\n- a: 2', '[json{b:1},json{a:2}]'],
  ['t.yaml', '%YAML 1.1\n--- !!omap\n- b: 1\n- a: yes', '[json{b:1},json{a:true}]'],
  [
    't.toml',
    'a.b = 1\nd = 2026-03-14\n[[p]]\nx = [0.5, {y = true}]\n[[p]]\n[p.q]\nz = []',
    'json{a:json{b:1},d:"2026-03-14",p:[json{x:[0.5,json{y:true}]},json{q:json{z:[]}}]}',
  ],
  ['t.csv.gz', gzipSync('a\n1'), '[row{a:1}]'],
  ['t.xml.GZ', gzipSync('<a/>'), '[element(a,[],[])]'],
  ['t.xml', '<!DOCTYPE a [<!ATTLIST a n CDATA "1">]><a m="2"/>', "[element(a,[m='2',n='1'],[])]"],
];
for (const [file, content, expected] of values)
  test(`reads ${String(file)} ${JSON.stringify(String(content))}`, (t) =>
    t.is(read(file, content), expected));

const faults = [
  ['t.xml', '<a>\n<b></a>', '2:4 found </a>, but <b> of line 2 is still open'],
  ['t.xml', '<a>\n<b>', '2:1 <b> is never closed'],
  ['t.xml', '', '1:1 the file is empty'],
  ['t.xml', '<a/>\n<b/>', '2:1 this is outside the root'],
  ['t.xml', '<a/>\nx', '2:1 this is outside the root'],
  ['t.xml', '<a x="1" x="2"/>', '1:1 the attribute x is given twice'],
  ['t.xml', '<a>🌳 & b</a>', '1:6 "&" must be written &amp;'],
  ['t.xml', '<a>1 < 2</a>', '1:6 "<" must be written'],
  ['t.xml', '<a x=1/>', '1:6 the value of an attribute must be in quotes'],
  ['t.xml', '<a>\n&nbsp;</a>', '2:1 the entity &nbsp; is not declared'],
  ['t.json', '{\n"a": 1,\n}', '2:7 JSON allows no comma before "}"'],
  ['t.json', '{"a": 1,\n"a": 2}', '2:1 the key "a" is given twice'],
  ['t.json', '[1,\n2\n', '2:2 expected "," or "]", but the file ends'],
  ['t.json', '["a\n"]', '1:2 this string is not closed'],
  ['t.json', '1 2', '1:3 expected the end of the file'],
  ['t.yaml', 'a: 1\na: 2', '2:1 the key "a" is given twice'],
  ['t.yaml', 'a: &x [*x]', '1:8 *x refers to no anchor'],
  ['t.csv', 'a,b\n1,"2\n', '2:3 this quote is never closed'],
  ['t.xml', '<a>\n<g:b/></a>', '2:1 the prefix g is not declared'],
  ['t.xml', '\n<?xml version="1.0"?><a/>', '2:6 XML declaration allowed only at the start'],
  ['t.xml', '<a>&#1;</a>', '1:8 invalid xmlChar value 1'],
  ['t.xml', Buffer.from('<a>\nchêne</a>', 'latin1'), '2:3 this byte is not UTF-8'],
  ['t.xml', '<!DOCTYPE a [<!ELEMENT a (#PCDATA|b)>]><a/>', '1:36 MixedContentDecl'],
  [
    't.xml',
    '<!DOCTYPE a [<!ELEMENT a EMPTY><!ATTLIST a id CDATA #REQUIRED>]>\n<a/>',
    '2:1 Element a does not carry attribute id',
  ],
  [
    't.xml',
    '<!DOCTYPE a [<!ENTITY e SYSTEM "package.json">]>\n<a>&e;</a>',
    '2:7 this refers to an entity in another file',
  ],
  ['t.yaml', '%YAML 1.2\n%YAML 1.2\n---\na: 1', '2:1 %YAML is given twice'],
  ['t.yaml', 'a: 1\nb:\u00a02\n', '2:3 this is a no-break space'],
  ['t.yaml', '!!omap\n- a: 1\n- a: 2', '2:1 !!omap takes a list'],
  ['t.toml', 'a = 1\na = 2', '2:1 Defining a key multiple times'],
  ['t.json.gz', gzipSync('[1]').subarray(0, 14), '1:1 this gzip file is damaged'],
  ['t.toml', 'a =\u00a01', '1:4 this is a no-break space'],
  ['t.json', '[NaN]', '1:2 expected a value, but found "N" (JSON has no NaN'],
  ['t.csv', '```csv\na,b\n```', '1:1 this is a code fence'],
  ['t.csv', '', '1:1 the file is empty'],
  ['t.csv', 'a,b\n1,2\0', '2:4 a NUL byte'],
  ['t.csv', 'a;b\nx;1.234', '2:3 1.234 may mean 1234 or 1.234'],
  ['t.csv', 'a;b,c\nx;y,z', '1:1 the columns may be separated by "," or by ";"'],
  ['t.csv', 'PK\x03\x04', '1:1 this is a ZIP archive'],
  ['t.ttl', '<a> <b> <c> .\n<a> x:b 1 .', '2:5 Undefined prefix "x:"'],
];
for (const [file, content, start] of faults) {
  test(`refuses ${String(file)} ${JSON.stringify(String(content))}`, (t) => {
    t.is(read(file, content).slice(0, start.length), start);
  });
}

test('a DTD beside a file is applied, and one that an upload names is not read', (t) => {
  const document = '<!DOCTYPE a SYSTEM "a.dtd">\n<a/>';
  const folder = temporaryFolder({ 'a.dtd': '<!ELEMENT a (b)>', 'a.xml': document });
  const file = `${folder}/a.xml`;
  t.like(new Validator().validate(file).findings, [{ line: 2, severity: 'error' }]);
  t.like(new Validator().validate({ file, content: document }).findings, [
    {
      severity: 'warning',
      message: 'this DTD is in no local file that may be read, so it is not applied',
    },
  ]);
});

test('XHTML has its entities without its DTD, and no others', (t) => {
  const doctype = '<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "xhtml1-strict.dtd">';
  t.regex(read('a.xhtml', `${doctype}<html>&eacute;</html>`), /element\(html,\[\],\[é\]\)/);
  t.regex(read('a.xhtml', `${doctype}\n<html>&e;</html>`), /^2:7 the entity &e; is not declared/);
});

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
