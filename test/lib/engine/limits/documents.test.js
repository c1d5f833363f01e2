// Deep, explosive and damaged documents.
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { fuzz } from '../../../fuzz/fuzzer.js';
import { PARSERS } from '../../../fuzz/parsers.js';
import { answers, cases, createProlog, temporaryFolder } from '../../../support/prolog.js';

const DEPTH = 40_000;
const nested = (open, middle, close) => open.repeat(DEPTH) + middle + close.repeat(DEPTH);
const entities = Array.from({ length: 30 }, (_, i) => `<!ENTITY e${i + 1} "&e${i};&e${i};">`);
const folder = temporaryFolder({
  'deep.pl': `${nested('f([(- ', 'a', ')])')}.`,
  'deep.xml': nested('<a>', '', '</a>'),
  'deep.json': nested('[{"a":', '1', '}]'),
  'deep.ttl': `<a> <p> ${nested('[ <p> (', '1', ') ]')} .`,
  'deep.yaml': nested('[', '', ']'),
  'blocks.yaml': `${'- ? '.repeat(DEPTH / 4)}k\n- z\n`,
  'entities.xml': `<!DOCTYPE a [<!ENTITY e0 "${'a'.repeat(999)}">${entities.join('')}]><a>&e30;</a>`,
  'zeros.gz': gzipSync(Buffer.alloc(20 << 20)),
});
const program = `
:- working_directory(_, '${folder}').
:- use_module(library(http/json)), use_module(library(semweb/turtle)).
:- use_module(library(yaml)), use_module(library(zlib)).`;

cases(
  'a document',
  [
    ['of Prolog may nest deeply', "read_file_to_terms('deep.pl', [f(_)], [])", ['true']],
    ['of XML may nest deeply', "load_xml('deep.xml', [element(a, _, _)], [])", ['true']],
    ['of JSON may nest deeply', "open('deep.json', read, _S), json_read(_S, [_])", ['true']],
    [
      'of Turtle may nest deeply',
      "rdf_read_turtle('deep.ttl', _Triples, []), length(_Triples, N)",
      [`N = ${3 * DEPTH + 1}`],
    ],
    [
      'may be a pattern too long for JavaScript',
      'format(atom(_P), "a~*c", [9000, 0\'$]), re_match(_P, "🌳a"), \\+ re_match(_P, "ab")',
      ['true'],
    ],
    [
      'may be a pattern that backtracks through a thousand groups',
      "length(_L, 1200), maplist(=('(a|)'), _L), atomic_list_concat(['(x)?'|_L], _G), atom_concat(_G, '\\\\1', _P), re_match(_P, aaaa)",
      ['raises resource_error(match_limit)'],
    ],
    [
      'may be a clause with many variables',
      `findall(g(_), between(1, 3000, _), _Goals), comma_list(_Body, _Goals),
       with_output_to(string(_Text), portray_clause((h(_Goals) :- _Body))),
       term_string(_Back, _Text), _Back =@= (h(_Goals) :- _Body)`,
      ['true'],
    ],
    [
      'of YAML blocks may not',
      "yaml_read('blocks.yaml', _)",
      ['raises resource_error(yaml_nesting)'],
    ],
    ['of YAML may not', "yaml_read('deep.yaml', _)", ['raises resource_error(yaml_nesting)']],
    [
      'of XML has a depth that can be limited',
      "load_xml('deep.xml', _, [max_depth(100)])",
      ['raises limit_exceeded(max_depth,100)'],
    ],
    [
      'cannot explode through entities',
      "catch(load_xml('entities.xml', _, []), error(limit_exceeded(Limit, _), _), true)",
      ['Limit = max_entity_expansion'],
    ],
    [
      'cannot explode through compression',
      "gzopen('zeros.gz', read, _S, [max_size(1000000)]), get_char(_S, _)",
      ['raises resource_error(decompressed_size)'],
    ],
  ],
  { program },
);

test.serial("decompressed data stay within the host's memory limit", async (t) => {
  const prolog = createProlog({ program, limits: { memory: 8 << 20 } });
  const [outcome] = await answers("gzopen('zeros.gz', read, _S), get_char(_S, _)", { prolog });
  t.regex(outcome, /^raises resource_error/);
});

for (const name of Object.keys(PARSERS)) {
  test.serial(`mutated ${name} gives a result or a Prolog error`, (t) => {
    let count = 0;
    for (const { text, fault } of fuzz(name, 1)) {
      t.is(fault, undefined, text);
      if (++count === 100) break;
    }
  });
}
