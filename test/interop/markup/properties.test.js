import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { createProlog, temporaryFolder } from '../../support/prolog.js';

const file = join(temporaryFolder(), 'document');
const prolog = createProlog({
  program: String.raw`
:- use_module(library(sgml_write)).
:- use_module(library(c14n2)).
:- use_module(library(prolog_stream)).
:- dynamic chunk/1, heard/1.
:- multifile user:message_hook/3.
user:message_hook(sgml(_, _, Line, Text), _, _) :- assertz(heard(Line-Text)).

dom([Name, Pairs, Nodes], element(Name, Attributes, Children)) :- !,
    findall(K=V, member([K, V], Pairs), Attributes), maplist(dom, Nodes, Children).
dom(Text, Text).

round_trip(Tree, File, Encoding) :-
    dom(Tree, DOM),
    setup_call_cleanup(open(File, write, Out, [encoding(Encoding)]), xml_write(Out, DOM, [layout(false)]), close(Out)),
    load_xml(File, Back, [max_errors(0)]),
    Back == [DOM].

canonical(DOM, Text) :- with_output_to(string(Text), xml_write_canonical(current_output, DOM, [])).
canonical_is_stable(Tree) :-
    dom(Tree, DOM), canonical(DOM, Once),
    load_xml(string(Once), Back, [dialect(xmlns), keep_prefix(true)]), canonical(Back, Once).

stream_read(_, Text) :- ( retract(chunk(Chunk)) -> Text = Chunk ; Text = '' ).
stream_close(_).

outcome(Dialect, Source, Text) :-
    (   Dialect == html -> Goal = load_html(Source, DOM, [syntax_errors(print), file(f)])
    ;   Goal = load_structure(Source, DOM, [dialect(Dialect), max_errors(-1), file(f)])
    ),
    catch(Goal, error(syntax_error(Problem), _), DOM = Problem),
    findall(Message, retract(heard(Message)), Messages),
    format(atom(Text), '~q ~q', [DOM, Messages]).

whole(Dialect, Text, Outcome) :- outcome(Dialect, string(Text), Outcome).

in_chunks(Dialect, Chunks, Outcome) :-
    retractall(chunk(_)), forall(member(Chunk, Chunks), assertz(chunk(Chunk))),
    setup_call_cleanup(open_prolog_stream(user, read, In, []), outcome(Dialect, In, Outcome), close(In)).

byte_by_byte(Dialect, File, Outcome) :-
    setup_call_cleanup(open(File, read, In, [type(binary), buffer(false)]), outcome(Dialect, In, Outcome), close(In)).
`,
});

const text = fc.string({
  unit: fc.constantFrom(...Array.from('ab <>&"\'];#\n\r\té€🌳')),
  maxLength: 8,
});
const name = fc.constantFrom('a', 'B', 'c-d', 'größe');
const { element } = fc.letrec((tie) => ({
  element: fc.tuple(
    name,
    fc.uniqueArray(fc.tuple(name, text), { selector: ([key]) => key, maxLength: 3 }),
    fc.oneof(
      { maxDepth: 3 },
      text.map((only) => (only === '' ? [] : [only])),
      fc
        .array(fc.tuple(text, tie('element')), { maxLength: 3 })
        .map((pairs) => pairs.flat().filter((node) => node !== '')),
    ),
  ),
}));

test('what xml_write/3 writes reads back the same, in any encoding', (t) => {
  const encoding = fc.constantFrom('utf8', 'iso_latin_1', 'utf16le');
  fc.assert(
    fc.property(element, encoding, (Tree, Encoding) => {
      t.truthy(prolog.once('round_trip(Tree, File, Encoding)', { Tree, File: file, Encoding }));
    }),
    { numRuns: 200 },
  );
});

test('the canonical form of a canonical form is itself', (t) => {
  fc.assert(
    fc.property(
      element,
      (Tree) => void t.truthy(prolog.once('canonical_is_stable(Tree)', { Tree })),
    ),
  );
});

const PIECES = [
  ...'<a> </a> <p> </p> <ul> <li> <br/> <b/x/ </> <script> </script <x:y <!-- --> -- <![CDATA[ <![INCLUDE[ <![IGNORE[ ]]> ] <?p ?> <! <!-'.split(
    ' ',
  ),
  ...'< > / = " \' & ; &amp; &lt &#65 &#x1F333; &e; x é 🌳 |'.split(' '),
  ' ',
  '\n',
  '\r\n',
  '\r',
  ' k="v>"',
  " j='1'",
  ' i=2',
  '<!DOCTYPE a [<!ENTITY e "<p>E</p>"><!-- it\'s --><!SHORTREF m "|" e "&#RS;B" e><!USEMAP m a>]>',
];
const soup = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 25 })
  .map((pieces) => pieces.join(''));
const dialect = fc.constantFrom('xml', 'xmlns', 'sgml', 'html');
const whole = (Dialect, Text) =>
  prolog.once('whole(Dialect, Text, Outcome)', { Dialect, Text }).Outcome;

test('any split into chunks gives the same tree and messages', (t) => {
  const sizes = fc.array(fc.integer({ min: 1, max: 6 }), { minLength: 1 });
  fc.assert(
    fc.property(dialect, soup, sizes, (Dialect, source, lengths) => {
      const Chunks = [];
      for (const chars = Array.from(source); chars.length > 0;)
        Chunks.push(chars.splice(0, lengths[Chunks.length % lengths.length]).join(''));
      const { Outcome } = prolog.once('in_chunks(Dialect, Chunks, Outcome)', { Dialect, Chunks });
      if (Outcome !== whole(Dialect, source))
        throw new Error(`${Outcome} differs from ${whole(Dialect, source)}`);
    }),
    { numRuns: 600 },
  );
  t.pass();
});

test('bytes that come one at a time give the same as the text', (t) => {
  const encoding = fc.constantFrom('utf8', 'utf16le');
  fc.assert(
    fc.property(dialect, soup, encoding, (Dialect, source, chosen) => {
      writeFileSync(file, `\ufeff${source}`, chosen);
      const { Outcome } = prolog.once('byte_by_byte(Dialect, File, Outcome)', {
        Dialect,
        File: file,
      });
      if (Outcome !== whole(Dialect, source))
        throw new Error(`${Outcome} differs from ${whole(Dialect, source)}`);
    }),
    { numRuns: 300 },
  );
  t.pass();
});
