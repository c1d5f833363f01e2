import { join } from 'node:path';
import test from 'ava';
import { Validator } from '../../../dist/index.js';
import { temporaryFolder } from '../../support/prolog.js';

const DRAFT_7 = 'http://json-schema.org/draft-07/schema#';
const DRAFT_2019 = 'https://json-schema.org/draft/2019-09/schema';

/** The first of the files is the schema. */
function load(files) {
  const texts = Object.entries(files).map(([name, content]) => [
    name,
    typeof content === 'string' ? content : JSON.stringify(content),
  ]);
  const folder = temporaryFolder(Object.fromEntries(texts));
  return new Validator({ schemas: [join(folder, texts[0][0])] });
}
const found = (validator, file, content) =>
  validator
    .validate({ file, content })
    .findings.map(({ line, column, path, message }) => `${line}:${column} ${path} ${message}`);

const positive = { properties: { n: { minimum: 1 } } };
const row = {
  required: ['Id', 'Zip'],
  additionalProperties: false,
  properties: {
    Id: { type: 'integer' },
    Zip: { $ref: '#/$defs/zip' },
    Paid: { type: 'boolean' },
    Size: { enum: ['1', '2.50'] },
  },
  $defs: { zip: { type: 'string', pattern: '^\\d{4}$' } },
};
/** @type {[string, object, string, string, string[]][]} */
const cases = [
  ['places a value in JSON', positive, 'a.json', '{\n "n": 0}', ['2:2 /n 0 must be >= 1']],
  [
    'checks each line of JSON Lines',
    positive,
    'a.jsonl',
    '{"n":1}\n{"n":0}',
    ['2:2 /n 0 must be >= 1'],
  ],
  ['checks each YAML document', positive, 'a.yaml', 'n: 1\n---\nn: 0', ['3:1 /n 0 must be >= 1']],
  [
    'checks TOML',
    { properties: { t: positive } },
    'a.toml',
    '[t]\nn = 0',
    ['2:1 /t/n 0 must be >= 1'],
  ],
  [
    'places an item',
    { items: { type: 'string' } },
    'a.json',
    '["a",\n[]]',
    ['2:1 /1 the array must be of type string'],
  ],
  [
    'places a key that is not allowed',
    { additionalProperties: false },
    'a.json',
    '{\n"a/b": 1}',
    ['2:1 /a~1b "a/b" is not allowed'],
  ],
  [
    'takes no inherited key for its own',
    { required: ['toString'] },
    'a.json',
    '{}',
    ['1:1  "toString" is required'],
  ],
  [
    'checks formats',
    { format: 'date' },
    'a.json',
    '"2026-02-30"',
    ['1:1  "2026-02-30" must match format "date"'],
  ],
  [
    'divides decimals',
    { items: { multipleOf: 0.01 } },
    'a.json',
    '[19.99,1234567.89,0.015]',
    ['1:19 /2 0.015 must be a multiple of 0.01'],
  ],
  ['takes an old pattern', { pattern: '^a\\-b\\_$' }, 'a.json', '"a-b_"', []],
  [
    'knows the tuples of draft 7',
    { $schema: DRAFT_7, items: [false] },
    'a.json',
    '[1]',
    ['1:2 /0 1 is not allowed here'],
  ],
  [
    'knows them without $schema',
    { items: [false] },
    'a.json',
    '[1]',
    ['1:2 /0 1 is not allowed here'],
  ],
  [
    'knows those of 2020-12',
    { prefixItems: [{ const: 2 }] },
    'a.json',
    '[1]',
    ['1:2 /0 1 must be 2'],
  ],
  [
    'knows 2019-09',
    { $schema: DRAFT_2019, unevaluatedProperties: false },
    'a.json',
    '{"a":1}',
    ['1:2 /a "a" is not allowed'],
  ],
  [
    'follows the alternative of the right type',
    { anyOf: [{ type: 'null' }, positive] },
    'a.json',
    '{"n":0}',
    ['1:2 /n 0 must be >= 1'],
  ],
  [
    'gives one finding for alternatives',
    { oneOf: [{ const: 1 }, { const: 2 }] },
    'a.json',
    '3',
    ['1:1  3 fits no alternative (3 must be 1; 3 must be 2)'],
  ],
  [
    'does not repeat a condition',
    { if: true, else: true, allOf: [{ if: false, else: positive }] },
    'a.json',
    '{"n":0}',
    ['1:2 /n 0 must be >= 1'],
  ],
  [
    'gives cells the types it asks for',
    row,
    'a.csv',
    'Id,Zip,Paid,Size\n007,8001,TRUE,2.50\n2,0800,,1',
    [],
  ],
  [
    'places cells',
    row,
    'a.csv',
    'Id,Zip\nx,8001\n2,',
    ['2:1 row 1, id "x" must be of type integer', '3:3 row 2, zip "Zip" is required'],
  ],
  [
    'faults a column once',
    row,
    'a.csv',
    'Id,Town\n1,a\n2,b',
    ['1:1  the column "Zip" is required', '1:4  "town" is not allowed'],
  ],
  [
    'takes a table as an array',
    { type: 'array', maxItems: 1, items: positive },
    'a.csv',
    'n,m\n1,1\n0,1',
    ['1:1  the table must not have more than 1 items', '3:1 row 2, n 0 must be >= 1'],
  ],
  [
    'leaves XML unchecked, and says so',
    positive,
    'a.xml',
    '<a/>',
    ['1:1  no rule or shape made a check on this file'],
  ],
];
for (const [about, schema, file, content, expected] of cases)
  test(`a JSON Schema ${about}`, (t) =>
    t.deepEqual(found(load({ 's.json': schema }), file, content), expected));

test('references lead to files, by place or by $id', (t) => {
  const validator = load({
    'my schemas/s.json': {
      $id: 'https://example.org/v1/s.json',
      properties: { a: { $ref: 'parts/a.yaml#/$defs/a' }, b: { $ref: 'urn:example:b' } },
    },
    'my schemas/parts/a.yaml': '$defs:\n  a: { $ref: ../../c.json }',
    'c.json': { const: 1 },
    'my schemas/other.json': { $id: 'urn:example:b', const: 2 },
  });
  t.deepEqual(found(validator, 'a.json', '{"a":0,"b":0}'), [
    '1:2 /a 0 must be 1',
    '1:8 /b 0 must be 2',
  ]);
});

const xsd = (inside, more = '') =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${more}>\n${inside}</xs:schema>`;

/** @type {[string, object | string, RegExp][]} */
const refusals = [
  ['s.json', { $ref: 'https://example.org/a.json' }, /example\.org\/a\.json is not fetched/],
  ['s.json', { $ref: 'absent.json' }, /the \$ref to absent\.json leads nowhere/],
  ['s.json', { $ref: '#/$defs/a' }, /s\.json#\/\$defs\/a leads nowhere/],
  [
    's.json',
    '{\n"required": "a"}',
    /s\.json:2:1: this is not JSON Schema: "a" must be of type array/,
  ],
  ['s.json', '{', /s\.json:1:2: expected/],
  ['s.json', { $schema: 'http://json-schema.org/draft-04/schema#' }, /drafts known are/],
  ['s.xsd', xsd('<xs:element name="a" type="absent"/>'), /s\.xsd:2: .*absent/],
  ['s.xsd', xsd('<xs:include schemaLocation="absent.xsd"/>'), /absent\.xsd is missing/],
  [
    's.xsd',
    xsd('<xs:import namespace="urn:a" schemaLocation="https://example.org/a.xsd"/>'),
    /a\.xsd is not fetched/,
  ],
];
for (const [name, schema, message] of refusals)
  test(`a schema is refused with ${message}`, (t) =>
    void t.throws(() => load({ [name]: schema }), { message }));

test('an XML Schema includes, imports, and places each element', (t) => {
  const inNamespace = (name) => `targetNamespace="${name}" elementFormDefault="qualified"`;
  const validator = load({
    'my schémas/s.xsd': xsd(
      `<xs:include schemaLocation="parts/n.xsd"/>
       <xs:import namespace="urn:b" schemaLocation="https://example.org/b.xsd"/>
       <xs:element name="list"><xs:complexType><xs:choice maxOccurs="unbounded">
         <xs:element ref="a:n"/><xs:element ref="b:d"/>
       </xs:choice></xs:complexType></xs:element>`,
      `${inNamespace('urn:a')} xmlns:a="urn:a" xmlns:b="urn:b"`,
    ),
    'my schémas/parts/n.xsd': xsd('<xs:element name="n" type="xs:int"/>', inNamespace('urn:a')),
    'my schémas/b.xsd': xsd('<xs:element name="d" type="xs:date"/>', inNamespace('urn:b')),
  });
  const list = (inside) => `<list xmlns="urn:a" xmlns:b="urn:b">\n${inside}</list>`;
  t.deepEqual(
    found(validator, 'a.xml', `<!DOCTYPE list [<!ENTITY one "1">]>${list('<n>&one;</n>')}`),
    [],
  );
  t.deepEqual(
    found(validator, 'a.xml', list('<b:d>2026-01-01</b:d><n>1</n><n>x</n>\n<b:d>1</b:d>')),
    [
      "2:30 /list/n[2] <n>: 'x' is not a valid value of the atomic type 'xs:int'",
      "3:1 /list/b:d[2] <d>: '1' is not a valid value of the atomic type 'xs:date'",
    ],
  );
  t.regex(found(validator, 'a.xml', '<list/>')[0], /^1:1 \/list <list>: No matching global/);
});

test('an XML Schema sees the entities of a DTD file, and no upload makes it read one', (t) => {
  const validator = load({ 's.xsd': xsd('<xs:element name="n" type="xs:int"/>') });
  const content = '<!DOCTYPE n SYSTEM "n.dtd"><n>&one;</n>';
  const folder = temporaryFolder({ 'a.xml': content, 'n.dtd': '<!ENTITY one "1">' });
  const file = join(folder, 'a.xml');
  t.like(validator.validate(file).summary, { checks: 1, errors: 0 });
  t.like(validator.validate({ file, content }).summary.rules, { 's.xsd': { checks: 0 } });
});
