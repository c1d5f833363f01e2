// Expected values come from the texts of SHACL, XML Schema and XPath.
import test from 'ava';
import { Validator } from '../../../dist/index.js';
import { temporaryFolder } from '../../support/prolog.js';

const PREFIXES = `@prefix : <urn:e:> . @prefix sh: <http://www.w3.org/ns/shacl#> . \
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> . @prefix owl: <http://www.w3.org/2002/07/owl#> . \
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . `;

const load = (shapes) => new Validator({ shapes: [{ file: 's.ttl', content: PREFIXES + shapes }] });
const check = (shapes, data, options) =>
  load(shapes).validate({ file: 'a.ttl', content: PREFIXES + data }, options).findings;
const failing = (shapes, data) =>
  check(shapes, data)
    .map(({ path }) => path.replace('urn:e:', ''))
    .sort((a, b) => a.localeCompare(b));
const messages = (findings) =>
  findings.map(({ file, line, severity, message }) => `${file}:${line} ${severity}: ${message}`);
const typed = (type, texts) => texts.split(' ').map((text) => `"${text}"^^xsd:${type}`);
const datatype = (type, good, bad) => [
  `sh:datatype xsd:${type}`,
  typed(type, good),
  typed(type, bad),
];
const pattern = (source, good, bad, flags = '') => [
  `sh:pattern ${JSON.stringify(source)} ; sh:flags "${flags}"`,
  good.map((text) => JSON.stringify(text)),
  bad.map((text) => JSON.stringify(text)),
];

/** A constraint, the values that it accepts, and those that it does not. */
const values = [
  datatype(
    'date',
    '2024-02-29 2000-02-29Z -0044-03-15 12024-01-01+14:00',
    '2023-02-29 1900-02-29 2023-13-01 2023-1-01 2023-01-01+15:00',
  ),
  datatype(
    'dateTime',
    '2024-01-01T24:00:00 2024-01-01T10:00:00.50Z',
    '2024-01-01 2024-01-01T24:00:01 2024-04-31T10:00:00',
  ),
  datatype('dateTimeStamp', '2024-01-01T10:00:00Z', '2024-01-01T10:00:00'),
  datatype('gMonthDay', '--02-29', '--02-30 --04-31'),
  datatype('gYear', '1999 -0001Z', '99 01999'),
  datatype('duration', 'P1Y -PT0.5S P1DT1H', 'P PT P1DT P1S'),
  datatype('dayTimeDuration', 'PT1M', 'P1M'),
  datatype('byte', '-128 +127', '128 1.0'),
  datatype('unsignedLong', '18446744073709551615', '18446744073709551616 -1'),
  datatype('decimal', '1. .5 -0', '1e1 . 1,5'),
  datatype('double', '1e1 -INF NaN', 'Infinity nan 0x10'),
  datatype('boolean', 'true 0', 'TRUE yes'),
  datatype('hexBinary', '0aFF', 'abc 0g'),
  datatype('base64Binary', 'YQ== YWI=', 'YQ= YR=='),
  datatype('NCName', 'é-1', 'a:b 1a'),
  ['sh:datatype xsd:string', ['"a"', '"b"^^xsd:string'], ['"a"@en', '1', ':a']],
  ['sh:in ("a" "b"@en-GB 1)', ['"a"^^xsd:string', '"b"@EN-gb', '1'], ['"b"', '01', '1.0']],
  [
    'sh:maxInclusive 9007199254740992',
    ['9007199254740992.0', '1e3'],
    ['9007199254740993', '"1"', ':a'],
  ],
  [
    'sh:minExclusive 0.1',
    ['0.10000000000000000001', '"INF"^^xsd:float'],
    ['0.10', '"0.1"^^xsd:float', '"NaN"^^xsd:double', 'true'],
  ],
  ['sh:minInclusive "b"', ['"b"', '"é"'], ['"Z"', '"c"@en']],
  ['sh:maxExclusive "\\uFFFD"', ['"z"'], ['"🌳"']],
  [
    'sh:minInclusive "2000-01-01T00:00:00Z"^^xsd:dateTime',
    typed('dateTime', '1999-12-31T24:00:00Z 1999-12-31T23:00:00-01:00 2000-01-01T14:00:01'),
    [
      ...typed(
        'dateTime',
        '2000-01-01T00:00:00+00:01 2000-01-01T13:00:00 1999-12-31T23:59:59.9999999Z',
      ),
      '"2001-01-01"^^xsd:date',
    ],
  ],
  [
    'sh:maxExclusive "10:00:00.5"^^xsd:time',
    typed('time', '10:00:00.49 24:00:00'),
    typed('time', '10:00:00.500'),
  ],
  [
    'sh:maxInclusive "P1M"^^xsd:duration',
    typed('duration', 'P27D P1M'),
    typed('duration', 'P30D P1Y'),
  ],
  ['sh:languageIn ("fi" "en-GB")', ['"a"@fi-FI', '"a"@en-gb-x-y'], ['"a"@fil', '"a"@en', '"a"']],
  ['sh:languageIn ("*")', ['"a"@fi'], ['"a"']],
  ['sh:minLength 2 ; sh:maxLength 2', ['"🌳a"', '12'], ['"🌳"', ':a']],
  pattern('^\\p{Lu}\\d$', ['É٣'], ['é1', 'A1\n']),
  pattern('^[a-z-[aeiou]]+$', ['xyz'], ['xaz']),
  pattern('^[^\\S-[\\n]]-[^a]$', [' -b'], ['\n-b', 'a-b', ' -a']),
  pattern('^\\i\\c*$', ['a:é-1'], ['1a', 'a b']),
  pattern('^\\w+\\s.$', ['é$ a'], ['a_b a', 'a\u00a0a', 'a \r']),
  pattern('^\\p{IsBasicLatin}[\\u00e0-\\u00ff]$', ['aé'], ['éé']),
  pattern('^a b[ ]#c$', ['ab #c'], ['ab '], 'x'),
  pattern('A.', ['xa.'], ['ab'], 'qi'),
  pattern('^a.b$', ['x\na\nb'], ['ab'], 'ms'),
];
for (const [constraint, good, bad] of values) {
  test(constraint, (t) => {
    const shapes = `:S sh:targetSubjectsOf :p ; sh:property [ sh:path :p ; ${constraint} ] .`;
    const data = [good, bad].map((each, j) =>
      each.map((value, i) => `:${j === 0 ? 'good' : 'bad'}${i} :p ${value} .\n`).join(''),
    );
    t.deepEqual(
      failing(shapes, data.join('')),
      bad.map((_, i) => `bad${i}`),
    );
  });
}

const graphs = [
  [
    'property shapes under sh:and start from the value',
    ':S sh:targetSubjectsOf :at ; sh:property [ sh:path :at ; sh:and ([ sh:path :city ; sh:minCount 1 ]) ] .',
    ':good :at [ :city 1 ] . :bad :at [] ; :city 1 .',
    ['bad'],
  ],
  [
    'paths nest',
    ':S sh:targetClass :C ; sh:property [ sh:path [ sh:inversePath ( :a [ sh:oneOrMorePath :b ] ) ] ; sh:hasValue :x ] .',
    ':x :a [ :b [ :b :good ] ] ; :b [ :a :bad ] . :good a :C . :bad a :C .',
    ['bad'],
  ],
  [
    'a node fails each time that it is reached',
    ':S sh:targetSubjectsOf :p ; sh:property [ sh:path :p ; sh:node [ sh:property [ sh:path :n ; sh:minCount 1 ] ] ] .',
    ':a :p :x . :b :p :x .',
    ['a', 'b'],
  ],
  [
    'subclasses may loop',
    ':S sh:targetClass :A ; sh:class :B ; sh:property [ sh:path :n ; sh:minCount 1 ] .',
    ':A rdfs:subClassOf :B . :B rdfs:subClassOf :A . :good a :A ; :n 1 . :bad a :B .',
    ['bad'],
  ],
  [
    'an owl:Class targets its instances',
    ':C a owl:Class, sh:NodeShape ; sh:property [ sh:path :n ; sh:minCount 1 ] .',
    ':bad a :C .',
    ['bad'],
  ],
  [
    'a closed property shape closes its values',
    ':S sh:targetSubjectsOf :p ; sh:path :p ; sh:closed true ; sh:property [ sh:path :n ] .',
    ':good :p [ :n 1 ] . :bad :p [ :m 1 ] .',
    ['bad'],
  ],
  [
    'sh:lessThan fails what has no order',
    ':S sh:targetSubjectsOf :p ; sh:path :p ; sh:lessThanOrEquals :q .',
    ':good :p 1 ; :q 1.0 . :iri :p :x ; :q :x . :nan :p "NaN"^^xsd:double ; :q 1 .',
    ['iri', 'nan'],
  ],
  [
    'a triple that is stated twice counts once',
    ':S sh:targetSubjectsOf :p ; sh:path :p ; sh:maxCount 1 .',
    ':good :p "a", "a"^^xsd:string .\n:good :p "a" . :bad :p "a", "b" .',
    ['bad'],
  ],
  [
    'a fault spreads through a loop of a recursive shape',
    ':S sh:targetSubjectsOf :next ; sh:property [ sh:path :next ; sh:node :S ], [ sh:path :n ; sh:maxCount 0 ] .',
    ':a :next :b . :b :next :c . :c :next :a ; :n 1 . :x :next :y . :y :next :x .',
    ['a', 'b', 'c', 'c'],
  ],
  [
    'a shape may negate itself on data without loops',
    ':S sh:targetSubjectsOf :next ; sh:path :next ; sh:not :S .',
    ':a :next :b . :b :next :c . :c :next :d .',
    ['a', 'c'],
  ],
];
for (const [about, shapes, data, expected] of graphs)
  test(about, (t) => t.deepEqual(failing(shapes, data), expected));

test('a recursive shape follows a long chain', (t) => {
  const chain = Array.from({ length: 30_000 }, (_, i) => `:n${i} :next :n${i + 1} .\n`).join('');
  const shapes =
    ':S sh:targetNode :n0 ; sh:nodeKind sh:IRI ; sh:property [ sh:path :next ; sh:node :S ] .';
  t.deepEqual(failing(shapes, chain), []);
  t.deepEqual(failing(shapes, `${chain}:n30000 :next 1 .`), ['n0']);
});

test('a node that cannot be judged is an error, whatever the severity', (t) => {
  const paradox = ':S sh:targetNode :a ; sh:not :S ; sh:severity sh:Info .';
  t.deepEqual(messages(check(paradox, '')), [
    'a.ttl:1 error: :a: cannot be checked: its shapes and data loop through a negation',
  ]);
});

test('a pattern that backtracks without end is stopped', (t) => {
  const shapes = ':S sh:targetObjectsOf :p ; sh:pattern "^(a+)+\\\\1$" .';
  const [finding] = check(shapes, `:a :p "${'a'.repeat(60)}!" .`);
  t.regex(finding.message, /cannot be checked: the pattern .* backtracks too much/);
});

test('a message names the node, the path, the value and the constraint', (t) => {
  const shapes = `:S sh:targetNode :a ; sh:property [ sh:path :p ; sh:maxInclusive 3 ],
    [ sh:path [ sh:inversePath :p ] ; sh:minCount 1 ; sh:message "braucht"@de, "{$this} needs {$minCount}"@en ] .`;
  t.deepEqual(messages(check(shapes, '\n:a\n :p 1,\n 4 .')), [
    'a.ttl:2 error: :a ^:p: :a needs 1',
    'a.ttl:4 error: :a :p 4: must be at most 3',
  ]);
});

const illFormed = [
  ['sh:path :p ; sh:minCount "one"', 'sh:minCount must be a whole number, not "one"'],
  ['sh:in :a', 'sh:in must be a list, such as ( a b )'],
  ['sh:nodeKind sh:Iri', 'sh:nodeKind must be a kind such as sh:IRI or sh:Literal'],
  ['sh:pattern "[a"', 'sh:pattern is no regular expression: a [ is not closed'],
  ['sh:pattern "a" ; sh:flags "g"', 'sh:pattern takes the flags i, m, s, x and q, not "g"'],
  ['sh:path :p, :q', 'sh:path may have only one value'],
  ['sh:path _:p . _:p sh:inversePath _:p', 'sh:inversePath contains itself'],
  ['sh:node "S"', 'sh:node must be a shape, not a literal'],
];
for (const [text, problem] of illFormed) {
  test(`shapes with ${text} do not load`, (t) => {
    t.throws(() => load(`:S sh:targetNode :a ;\n${text} .`), { message: `s.ttl:2:1: ${problem}` });
  });
}

const unchecked = [
  ['sh:mincount 1', /^s\.ttl:2 error: sh:mincount is not part .* did you mean <.*#minCount>/],
  ['sh:singleLine true', /^s\.ttl:2 error: sh:singleLine is not part of SHACL 1\.0/],
  ['sh:js []', /^s\.ttl:2 error: sh:js is not supported/],
  ['<http://datashapes.org/dash#singleLine> true', /^s\.ttl:2 error: .* unless a copy of DASH/],
  ['sh:rule []', /^s\.ttl:2 warning: sh:rule is not run/],
  ['sh:property :P', /^s\.ttl:2 error: sh:property :P has no sh:path/],
  ['sh:node :T', /^s\.ttl:2 warning: sh:node :T is not defined/],
  ['sh:minCount 1', /^s\.ttl:2 warning: sh:minCount counts only the focus node/],
  ['a sh:NodeShape . :T sh:tragetClass :C ; sh:class :D', /^s\.ttl:2 error: sh:tragetClass/],
  ['owl:imports <gone.ttl>', /^s\.ttl:2 error: owl:imports <file:.*gone\.ttl>: no such file/],
  ['owl:imports <http://example.org/s>', /^s\.ttl:2 warning: owl:imports <.*> was not followed/],
];
for (const [text, expected] of unchecked) {
  test(`${text} is reported`, (t) => {
    const found = messages(check(`:S sh:targetNode :a ;\n${text} .`, ''));
    t.is(found.length, 1);
    t.regex(found[0], expected);
  });
}

test('imports are followed to files, and to ontologies beside the shapes', (t) => {
  const shape = (name) => `:${name} sh:targetNode :a ; sh:hasValue :b .`;
  const folder = temporaryFolder({
    'main.ttl': `${PREFIXES} <> owl:imports <more.ttl>, sh: .`,
    'more.ttl': `${PREFIXES} <> owl:imports <main.ttl>, <http://example.org/last#> . ${shape('More')}`,
    'last.ttl': `${PREFIXES} <http://example.org/last> a owl:Ontology . ${shape('Last')}`,
    'data.ttl': '',
  });
  const report = new Validator({ shapes: [`${folder}/main.ttl`] }).validate(folder);
  t.deepEqual(
    report.findings.map(({ rule }) => rule),
    [':Last', ':More'],
  );
  t.deepEqual(report.files, [`${folder}/data.ttl`]);
});

const selecting = (query, more = '') =>
  `:S sh:targetSubjectsOf :p ; sh:sparql [ sh:select """${query}""" ${more} ] .`;
const queries = [
  [
    'has the value of $this in every group',
    'SELECT $this { { FILTER ($this = :bad) } }',
    ':good :p 1 . :bad :p 1 .',
  ],
  [
    'groups by focus node',
    'SELECT $this { $this :p ?v } GROUP BY $this HAVING (SUM(?v) > 2)',
    ':good :p 2 . :bad :p 1, 2 .',
  ],
  [
    'limits each focus node',
    'SELECT $this { $this :p ?v FILTER (?v > 1) } LIMIT 1',
    ':good :p 1 . :bad :p 2, 3 .',
  ],
  [
    'need not give $this back',
    'SELECT ?value { $this :p ?value FILTER NOT EXISTS { $this :q ?value } }',
    ':good :p 1 ; :q 1 . :bad :p 1 .',
  ],
  [
    'sees a literal as it is written',
    'SELECT $this { $this :p ?v FILTER (!REGEX(STR(?v), "[.][0-9]{2}$")) }',
    ':good :p 1.50 . :bad :p 1.5 .',
  ],
];
for (const [about, query, data] of queries)
  test(`a query ${about}`, (t) => t.deepEqual(failing(selecting(query), data), ['bad']));

test('a query runs for blank nodes, and within other shapes', (t) => {
  const shapes = `:S sh:targetSubjectsOf :p ; sh:property [ sh:path :p ; sh:not [ sh:sparql [
    sh:select "SELECT $this { $this :n ?n FILTER (?n < 5) }" ] ] ] .`;
  t.deepEqual(failing(shapes, ':good :p [ :n 1 ] . :bad :p [ :n 7 ] .'), ['bad']);
});

test('a query gives the place, the message and the severity', (t) => {
  const query =
    'SELECT $this ?value ?path ?limit { $this ?path ?value ; :max ?limit FILTER (?value > ?limit) }';
  const shapes = selecting(query, '; sh:message "is above {?limit}" ; sh:severity sh:Warning');
  t.deepEqual(messages(check(shapes, ':a :max 2.50 ;\n:p 03 .')), [
    'a.ttl:2 warning: :a :p 03: is above 2.50',
  ]);
});

test('a faulty query stops the shapes from loading', (t) => {
  t.throws(() => load(selecting('SELECT $this\n{ $this :p }')), {
    message: /^s\.ttl:2:\d+: sh:select has a fault on its line 2: \} is not expected here/,
  });
});

const component = (validator) => `:C a sh:ConstraintComponent ; sh:parameter [ sh:path :words ] ;
  sh:validator [ ${validator} ] . :S sh:targetSubjectsOf :p ; sh:path :p ; :words 1 .`;

test('a component checks each value', (t) => {
  const ask = "sh:ask \"ASK { FILTER (STRLEN(REPLACE($value, '[^ ]', '')) < $words) }\"";
  t.deepEqual(
    messages(check(component(`${ask} ; sh:message "over {$words}"`), ':a :p "b", "c d" .')),
    ['a.ttl:1 error: :a :p "c d": over 1'],
  );
});

test('a component without a validator in SPARQL is an error', (t) => {
  const [message] = messages(check(component('sh:jsFunctionName "f"'), ':a :p 1 .'));
  t.regex(message, /^s\.ttl:2 error: :words is not checked: :C has no validator/);
});

test('a query may choose the focus nodes', (t) => {
  const shapes = ':S sh:target [ sh:select "SELECT ?this { ?this :p 2 }" ] ; sh:class :C .';
  t.deepEqual(failing(shapes, ':good :p 1 . :bad :p 2 .'), ['bad']);
});
