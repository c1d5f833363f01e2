import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { createProlog, temporaryFolder } from '../../support/prolog.js';

const SETTINGS = { seed: 20_240_229, numRuns: 300 };

const prolog = createProlog({
  program: String.raw`
:- use_module(library(http/json)).

rewritten(Text, Width, Written) :-
    atom_json_dict(Text, Value, []),
    atom_json_dict(Written, Value, [width(Width)]).
rewritten_file(File, Written) :-
    setup_call_cleanup(open(File, read, In, [encoding(utf8)]), json_read_dict(In, Value), close(In)),
    atom_json_dict(Written, Value, []).
through_csv(File, Lists, Separator, Read) :-
    maplist([Fields, Row]>>(Row =.. [row|Fields]), Lists, Rows),
    Options = [separator(Separator), convert(false), match_arity(false), encoding(utf8)],
    csv_write_file(File, Rows, Options),
    csv_read_file(File, Back, Options),
    maplist([Row, Fields]>>(Row =.. [row|Fields]), Back, Read).
yaml_outcome(Text, Outcome) :-
    catch(( yaml_read(string(Text), Value), nonvar(Value) -> format(string(Outcome), '~q', [Value]) ; Outcome = none ),
          error(_, _), Outcome = error).
through_yaml(Text, Written) :-
    atom_json_dict(Text, Value, []),
    with_output_to(string(Yaml), yaml_write(current_output, Value)),
    yaml_read(string(Yaml), Back),
    atom_json_dict(Written, Back, []).
`,
});
const file = join(temporaryFolder(), 'data');
const jsonText = fc.json({ stringUnit: 'binary' });
const field = fc.string({ unit: fc.constantFrom(...Array.from('a1 ,;\t"\n\ré😀')) });

test('JSON that is read and written has the same value', (t) => {
  const property = fc.property(jsonText, fc.constantFrom(0, 10, 72), (Text, Width) => {
    const { Written } = prolog.once('rewritten(Text, Width, Written)', { Text, Width });
    t.deepEqual(JSON.parse(Written), JSON.parse(Text));
  });
  fc.assert(property, SETTINGS);
});

test('JSON is the same wherever the buffer of a file ends', (t) => {
  const values = fc.sample(jsonText, { ...SETTINGS, numRuns: 3000 }).join();
  for (const padding of [0, 1, 2, 3, 5]) {
    writeFileSync(file, `${' '.repeat(padding)}[${values}]`);
    const { Written } = prolog.once('rewritten_file(File, Written)', { File: file });
    t.deepEqual(JSON.parse(Written), JSON.parse(`[${values}]`));
  }
});

test('CSV that is written reads back', (t) => {
  const row = fc.array(field, { minLength: 1 });
  const readBack = (Lists, Separator) =>
    prolog.once('through_csv(File, Lists, Separator, Read)', { File: file, Lists, Separator }).Read;
  const property = fc.property(fc.array(row), fc.constantFrom(44, 59, 9), (rows, separator) => {
    t.deepEqual(readBack(rows, separator), rows);
  });
  fc.assert(property, SETTINGS);
  const long = fc.sample(row, { ...SETTINGS, numRuns: 5000 });
  t.deepEqual(readBack(long, 44), long);
});

test('YAML that is written reads back', (t) => {
  const property = fc.property(fc.json(), (Text) => {
    const { Written } = prolog.once('through_yaml(Text, Written)', { Text });
    t.deepEqual(JSON.parse(Written), JSON.parse(Text));
  });
  fc.assert(property, SETTINGS);
});

test('everyday YAML reads as it does through the package', (t) => {
  const line = fc.tuple(
    fc.constantFrom('', '', '  ', '  ', '    ', '- ', '  - '),
    fc.constantFrom('', 'a: ', 'b: ', 'c d: ', '1: ', '"e": '),
    fc.constantFrom(
      '',
      '',
      'x y',
      '-1.5',
      "'it''s'",
      '"\\u00e9"',
      '[1, {k: v}]',
      '|',
      '>-',
      'a # b',
    ),
  );
  const outcome = (Text) => prolog.once('yaml_outcome(Text, Outcome)', { Text }).Outcome;
  const property = fc.property(fc.array(line, { maxLength: 5 }), (lines) => {
    const text = lines.map((parts) => `${parts.join('')}\n`).join('');
    // The tab in the comment sends a document to the package.
    t.is(outcome(text), outcome(`#\t\n${text}`));
  });
  fc.assert(property, { ...SETTINGS, numRuns: 1000 });
});
