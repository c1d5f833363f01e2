// Random goals over the data libraries. Each binds R to what both systems must agree on.
import fc from 'fast-check';

const pick = (...items) => fc.constantFrom(...items);
const textOf = (units, maxLength) => fc.string({ unit: pick(...units), maxLength });
const quoted = (text) =>
  `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\r', '\\r')}"`;

const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 5, depthSize: 'medium' },
    fc.oneof(fc.integer(), pick('1.5', '@(null)', '@(true)'), textOf('ab é"\n/<', 9).map(quoted)),
    fc.array(tie('json'), { maxLength: 5 }).map((items) => `[${items.join()}]`),
    fc
      .array(fc.tuple(pick('a', 'key', 'longer_key'), tie('json')), { maxLength: 4 })
      .map((pairs) => `json([${pairs.map((pair) => pair.join(' = ')).join()}])`),
  ),
}));

const LEAVES = String.raw`a b c A é É . \w \W \d \s [ab] [^a] [^\W\d] [a-c] \n \R \p{Lu} 😀`.split(
  ' ',
);
const ASSERTIONS = String.raw`^ $ \b \B \A \Z \z \G (?i) (?-i) (?m) (?<=a) (?<!b|cc)`.split(' ');
const REFERENCES = String.raw`\1 \2 (?(1)a|b) (?(?=a)ab|c) a(?1)`.split(' ');
const OPENINGS = ['(', '(', '(', '(?:', '(?>', '(?i:', '(?|'];
const QUANTIFIERS = ['', '', '', '*', '+', '?', '*?', '+?', '??', '{2}', '{1,2}', '++', '*+'];

const { pattern } = fc.letrec((tie) => ({
  pattern: fc
    .array(fc.array(tie('item'), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
    .map((choices) => choices.map((items) => items.join('')).join('|')),
  item: fc.oneof(
    { maxDepth: 3 },
    { weight: 8, arbitrary: fc.tuple(pick(...LEAVES), pick(...QUANTIFIERS)).map(joined) },
    { weight: 2, arbitrary: pick(...ASSERTIONS) },
    { weight: 1, arbitrary: pick(...REFERENCES) },
    {
      weight: 5,
      arbitrary: fc
        .tuple(pick(...OPENINGS), tie('pattern'), pick(')'), pick(...QUANTIFIERS))
        .map(joined),
    },
    { weight: 1, arbitrary: fc.tuple(pick('(?=', '(?!'), tie('pattern'), pick(')')).map(joined) },
  ),
}));

function joined(parts) {
  return parts.join('');
}

const CONVERSIONS = Array.from('aAbBcCdDeFgGhHIjklmMpPrRsSTuUVwWxXyYzZ', (c) => `%${c}`).join('|');
const stamp = fc.integer({ min: 400_000_000, max: 2_100_000_000 });
const bytes = fc.array(fc.nat(255), { maxLength: 12 }).map((codes) => `[${codes.join()}]`);
const goal = (parts, make) => fc.tuple(...parts).map((values) => make(...values));

export const families = {
  'JSON layout': goal(
    [json, pick(0, 20, 40, 72), pick(0, 0, 3), pick(2, 2, 4), pick(8, 8, 4)],
    (term, width, indent, step, tab) =>
      `atom_json_term(R, ${term}, [width(${width}),indent(${indent}),step(${step}),tab(${tab})])`,
  ),
  'JSON reading': goal(
    [textOf([...Array.from('[[]]{},,: 10-.e"\\'), '"a":', '"b"', 'true', 'null'], 9)],
    (text) => `open_string(${quoted(text)}, S), json_read(S, R)`,
  ),
  'CSV reading': goal(
    [textOf('aB10.,,,"" \n\r-e', 12), pick('', ',strip(true)', ',ignore_quotes(true)')],
    (text, option) =>
      `string_codes(${quoted(text)}, L), phrase(csv(R, [match_arity(false)${option}]), L)`,
  ),
  'regular expressions': goal(
    [pattern, textOf(Array.from('aaabbcAéÉ1 \n😀'), 8), pick("''", "''", 'i', 'ms')],
    (source, text, flags) =>
      `re_matchsub(${quoted(source)}/${flags}, ${quoted(text)}, M), dict_pairs(M, _, R)`,
  ),
  'time formats': goal([stamp], (time) => `format_time(atom(R), '${CONVERSIONS}', ${time})`),
  'time stamps': goal(
    [stamp, fc.nat(7), pick('local', "'UTC'", '-19800')],
    (time, eighths, zone) =>
      `stamp_date_time(${time + eighths / 8}, D, ${zone}), date_time_stamp(D, S), R = D-S`,
  ),
  Base64: goal([bytes], (codes) => `base64(${codes}, A), base64(B, A), atom_codes(B, L), R = A-L`),
  Base32: goal([bytes], (codes) => `phrase(base32(${codes}), R)`),
};
