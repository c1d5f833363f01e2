// Unchecked, each of these matches would take hours, and the suite would time out.
import test from 'ava';
import { string } from '../../../../dist/index.js';
import { answers, createProlog } from '../../../support/prolog.js';

const runaways = [
  ['nested repeats', '^(a+)+$', `${'a'.repeat(60)}!`],
  ['nested repeats on a long text', '^(\\w+\\s?)*$', `${'a'.repeat(5000)}!`],
  ['alternatives that overlap', '^(?:a|\\w)*$', `${'a'.repeat(60)}!`],
  ['alternatives that overlap beyond ASCII', '^(?:é|\\p{L})*$', `${'é'.repeat(60)}!`],
  ['many optional parts', `^${'a?'.repeat(50)}${'a'.repeat(50)}b`, 'a'.repeat(50)],
  ['many wildcards', '.*a.*a.*a.*a.*a.*a.*b', 'a'.repeat(400)],
  ['a look ahead', '(?=(a+)+b)', 'a'.repeat(60)],
  ['a run tried from each place', '\\s+$', `${' '.repeat(3_000_000)}!`],
];

for (const [about, pattern, text] of runaways) {
  test.serial(`a time-out ends a pattern with ${about}`, (t) => {
    const inputs = { Pattern: string(pattern), Text: string(text) };
    const goal =
      'repeat, catch(re_split(Pattern, Text, _), error(resource_error(_), _), true), fail';
    const error = t.throws(() => createProlog().once(goal, inputs, { timeout: 100 }));
    t.is(error.term, 'time_limit_exceeded');
  });
}

test('with no time-out, endless backtracking meets the match limit', async (t) => {
  t.deepEqual(await answers(`re_match("^(a+)+$", "${'a'.repeat(200)}!")`), [
    'raises resource_error(match_limit)',
  ]);
});

test('a watched search finds every match, empty ones too', (t) => {
  const text = 'ab ab1 é🌳 b2 '.repeat(500);
  const query = 're_replace("([a-z]+)+[0-9]|\\\\b"/g, "<$0>", Text, Marked)';
  const { Marked } = createProlog().once(query, { Text: string(text) });
  t.is(String(Marked), text.replace(/([a-z]+)+[0-9]|\b/gu, '<$&>'));
});
