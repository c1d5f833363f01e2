import test from 'ava';
import fc from 'fast-check';
import { Validator } from '../../../dist/index.js';

const compile = (content, csv) => new Validator({ rules: [{ file: 'rules.pl', content }], csv });
const SHOW = 'check(show, csv(Rows)) :- must(Rows, fail, "~q"-[Rows]).';
const plain = compile(SHOW);

/** The rows, then what the reader says. */
function read(content, validator = plain) {
  const { findings } = validator.validate({ file: 't.csv', content });
  const remarks = findings.filter(({ rule }) => rule === 'syntax');
  return [
    findings.find(({ rule }) => rule === 'show')?.message.replaceAll('row{', '{'),
    ...remarks.map(
      ({ line, column, severity, message }) => `${line}:${column} ${severity} ${message}`,
    ),
  ];
}

/** @type {[string, string, string | undefined, ...RegExp[]][]} */
const cases = [
  [
    'a title',
    'Prices,\nas of May\n\na,b\n1,2\n3,4',
    '[{a:1,b:2},{a:3,b:4}]',
    /^1:1 warning row 4 .* --csv-header-row 4/,
  ],
  [
    'truth values as spreadsheets and Python spell them',
    'a,b\nTRUE,False\nFALSE,True\n,true',
    "[{a:true,b:false},{a:false,b:true},{a:'',b:true}]",
  ],
  ['TRUE among words', 'a\nGold\nTRUE\nLifeline', "[{a:'Gold'},{a:'TRUE'},{a:'Lifeline'}]"],
  [
    'a word among truth values',
    'a\nTRUE\nmaybe\nFALSE',
    "[{a:'TRUE'},{a:maybe},{a:'FALSE'}]",
    /^3:1 warning maybe is no truth value, .* --csv-text a/,
  ],
  [
    'no-break spaces around and within cells',
    'a\u00a0,b\n\u00a012\u00a0,\u202fx\u00a0y\u00a0',
    "[{a:12,b:'x\\xA0\\y'}]",
  ],
  ['a note', 'a,b,c\n1,2,3\n\nSource: the shop', '[{a:1,b:2,c:3}]', /^4:1 warning .* note/],
  [
    'prose that rows follow',
    'a,b,c\n\nx y\n1,2,3',
    "[{a:'x y',b:'',c:''},{a:1,b:2,c:3}]",
    /^3:1 error .* 1 field,/,
  ],
  ['a repeated header', 'a,b\n1,2\nA,B\n3,4', '[{a:1,b:2},{a:3,b:4}]', /^3:1 warning .* repeats/],
  ['no header', '1,Oak\n2,Elm', "[{'1':2,oak:'Elm'}]", /^1:1 warning .* --csv-header-row 0/],
  ['a short row', 'a,b\n1,2\n3', "[{a:1,b:2},{a:3,b:''}]", /^3:1 error this row has 1 field,/],
  ['a long row', 'a,b\nx,2,3\ny,4', '[{a:y,b:4}]', /^2:5 error this row has 3 fields/],
  ['a long row that ends empty', 'a,b,c\n1,x,y,\n2,z,', "[{a:2,b:z,c:''}]", /^2:7 error/],
  ['rows that all end in a delimiter', 'a,b\n1,2,\n3,4,', '[{a:1,b:2},{a:3,b:4}]'],
  ['a narrow header', 'a,b\nOak,tree,dry\nElm,tree,wet', '[]', /^2:10 error/, /^3:10 error/],
  ['a comma in one column', 'a\nx\ny\nAsh, grey\nz', '[{a:x},{a:y},{a:z}]', /^4:6 error/],
  ['an unnamed column', 'id,\n1,x\n2,y', '[{column_2:x,id:1},{column_2:y,id:2}]'],
  [
    'a repeated name',
    'a,A\n1,2',
    '[{a:1,column_2:2}]',
    /^1:3 error the header has two columns "a"/,
  ],
  [
    'ids that are one float',
    'a\n12.1\n12.10\n3.50',
    "[{a:12.1},{a:'12.10'},{a:3.5}]",
    /^3:1 warning .*--csv-numbers a/,
  ],
  ['a ledger', 'a\n(5)\n$1', "[{a:'(5)'},{a:'$1'}]", /^2:1 warning .*--csv-numbers a/],
  ['amounts', 'a\n12.10\n0.5\n7', '[{a:12.1},{a:0.5},{a:7}]'],
  ['addresses', 'a;b\n192.168.100.200;1.234.567', "[{a:'192.168.100.200',b:1234567}]"],
  [
    'a list beside decimals',
    'a,b\n1.250,"8,10"',
    "[{a:1.25,b:'8,10'}]",
    /^2:7 warning .*--csv-decimal/,
  ],
  [
    'columns with marks of their own',
    'a;b\n1,5;2.5\n1.234;1,234',
    '[{a:1.5,b:2.5},{a:1234,b:1234}]',
  ],
  [
    'a mark that only another column shows',
    'a;b\n1,5;1.234',
    undefined,
    /^2:5 error 1.234 may mean/,
  ],
];
for (const [about, content, rows, ...remarks] of cases) {
  test(`reads a table with ${about}`, (t) => {
    const [shown, ...said] = read(content);
    t.is(shown, rows);
    t.is(said.length, remarks.length, said.join('\n'));
    for (const [i, pattern] of remarks.entries()) t.regex(said[i], pattern);
  });
}

test('options settle the types of columns, and that there is no header', (t) => {
  t.deepEqual(read('A,b\n12.5,1\n12.50,2', compile(SHOW, { numbers: ['A'], text: ['b'] })), [
    "[{a:12.5,b:'1'},{a:12.5,b:'2'}]",
  ]);
  t.deepEqual(read('a;b\n(1,50);x\n2,5-;x\n3 €;x\n４;x', compile(SHOW, { numbers: ['a'] })), [
    '[{a: -1.5,b:x},{a: -2.5,b:x},{a:3,b:x},{a:4,b:x}]',
  ]);
  t.deepEqual(read('1,x\n2,y', compile(SHOW, { headerRow: 0 })), [
    '[{column_1:1,column_2:x},{column_1:2,column_2:y}]',
  ]);
});

test('rows keep their lines in a file that is read in many pieces', (t) => {
  const rows = Array.from({ length: 20_000 }, (_, n) => `${n},"é\r\n${n}"\r\n`);
  const validator = compile(`
    check(whole, row(R)) :- must(R/note, atom_concat('é\\n', R.n, R.note), garbled).
    check(last, row(R)) :- must(R/note, R.n < 19999, last).`);
  const content = Buffer.from(`n,note\r\n${rows.join('')}`);
  const { findings, summary } = validator.validate({ file: 't.csv', content });
  t.like(findings, [{ line: 40_000, column: 7, path: 'row 20000, note' }]);
  t.deepEqual([summary.checks, summary.errors], [40_000, 1]);
});

const cell = fc.oneof(
  fc.string({ unit: fc.constantFrom(...'ab 01.,;|\t"\né'.split('')), maxLength: 6 }),
  fc.constantFrom('', '007', '12.10', '12.1', '1,234', '1.234', '-5', '10.0.0.1', 'n/a'),
);
const tables = fc.integer({ min: 1, max: 5 }).chain((width) =>
  fc.record({
    names: fc.uniqueArray(fc.stringMatching(/^[c-z]{1,5}$/), {
      minLength: width,
      maxLength: width,
    }),
    rows: fc.array(
      fc
        .array(cell, { minLength: width, maxLength: width })
        .filter((cells) => cells.some((text) => text.trim() !== '')),
      { maxLength: 8 },
    ),
    delimiter: fc.constantFrom(',', ';', '\t', '|'),
    end: fc.constantFrom('\n', '\r\n', '\r'),
    quotesAll: fc.boolean(),
    lastEnd: fc.boolean(),
    encoding: fc.constantFrom('utf8', 'latin1', 'utf16le'),
  }),
);

function written({ names, rows, delimiter, end, quotesAll, lastEnd, encoding }) {
  const field = (text) =>
    quotesAll || text.includes(delimiter) || /["\n]/.test(text)
      ? `"${text.replaceAll('"', '""')}"`
      : text;
  const text = [names, ...rows].map((cells) => cells.map(field).join(delimiter)).join(end);
  return Buffer.from(
    `${encoding === 'utf16le' ? '\ufeff' : ''}${text}${lastEnd ? end : ''}`,
    encoding,
  );
}

test('random tables give back every cell, or a message that names the option to give', (t) => {
  const ECHO = 'check(cell, row(R)) :- cell_text(R, K, T), must(R/K, fail, "~w"-[T]).';
  const validators = new Map();
  const cellsOf = (table, csv) => {
    const key = JSON.stringify(csv);
    if (!validators.has(key)) validators.set(key, compile(ECHO, csv));
    const { findings } = validators.get(key).validate({ file: 't.csv', content: written(table) });
    const having = (wanted) => findings.filter(({ rule }) => rule === wanted);
    return [having('cell').map(({ message }) => message), having('syntax')];
  };
  let guessed = 0;
  const property = fc.property(tables, (table) => {
    const [cells, remarks] = cellsOf(table, {});
    if (remarks.some(({ message }) => message.includes('--csv-'))) {
      const told = { delimiter: table.delimiter, decimal: '.', headerRow: 1 };
      t.deepEqual(cellsOf(table, told)[0], table.rows.flat());
    } else {
      guessed++;
      t.deepEqual([cells, remarks], [table.rows.flat(), []]);
    }
  });
  fc.assert(property, { seed: 20, numRuns: Number(process.env.TABLE_RUNS ?? 500) });
  t.true(guessed > 300);
});

// Where rules name their columns, the others are not converted. No rule may notice that.
for (const [about, rules, expected] of [
  ['a named column', 'check(r, row(R)) :- must(R/c, R.a > 1, "~w"-[R.b]).', '2:5 x'],
  ['no column', 'check(r, row(R)) :- must(R, fail, no).', '2:1 no'],
  ['a value as the place', 'check(r, row(R)) :- must(R.c, fail, no).', '2:5 no'],
  ['a missing column', 'check(r, row(R)) :- must(R, R.d > 1, no).', '2:1 there is no column d'],
  [
    'the row in a message',
    'check(r, row(R)) :- must(R/a, fail, "~q"-[R]).',
    '2:1 row{a:1,b:x,c:y}',
  ],
  ['a key that is worked out', 'check(r, row(R)) :- K = b, must(R/a, fail, R.K).', '2:1 x'],
  ['get/1', 'check(r, row(R)) :- must(R/a, fail, R.get(c)).', '2:1 y'],
  ['a helper', 'check(r, row(_, R)) :- p(R, V), must(R/a, fail, V). p(R, R.b).', '2:1 x'],
  ['a pattern in the head', 'check(r, row(row{a: _, b: B, c: _})) :- must(B, fail, B).', '2:3 x'],
  [
    'a second rule',
    'check(q, row(R)) :- R.a > 1. check(r, row(R)) :- dict_size(R, N), must(R, fail, N).',
    '2:1 3',
  ],
])
  test(`a rule for rows sees what it uses: ${about}`, (t) => {
    const { findings } = compile(rules).validate({ file: 't.csv', content: 'a,b,c\n1,x,y' });
    t.deepEqual(
      findings.map(({ line, column, message }) => `${line}:${column} ${message}`),
      [expected],
    );
  });
