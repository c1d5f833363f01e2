// Reading, searching and writing markup: time and memory beside swipl, and growth with the input.
import { closeSync, openSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { compare, HORNBEAM, isSelected, printTable, scratchFolder, timeGoal } from '../measure.js';

const MEGABYTE = 1 << 20;
const WORDS = 'ash birch cedar elm fir hazel larch maple oak pine rowan yew alder café'.split(' ');

const words = (seed, count) =>
  Array.from({ length: count }, (_, i) => WORDS[(seed * 7 + i * i) % WORDS.length]).join(' ');

const FORMATS = {
  xml: {
    head: '<?xml version="1.0" encoding="UTF-8"?>\n<catalog xmlns="urn:example:catalog">\n',
    record: (n) => `  <item id="i${n}" kind="${WORDS[n % 5]}">
    <name xml:lang="en">${words(n, 3)} ${n}</name>
    <price currency="EUR">${n % 997}.${n % 10}0</price>
    <note>${words(n + 1, 9)} &amp; <em>${words(n + 2, 2)}</em></note>
    <stock count="${n % 53}"/>
  </item>\n`,
    foot: '</catalog>\n',
  },
  html: {
    head: '<!DOCTYPE html>\n<html>\n<head><meta charset="utf-8"><title>Catalog</title></head>\n<body>\n',
    record: (n) => `<div class="item" id="i${n}">
<h2><a href="/items/${n}?from=list&amp;page=${n % 9}">${words(n, 3)}</a></h2>
<p>${words(n + 1, 12)} &mdash; <b>${words(n + 2, 2)}</b><br>${words(n + 3, 5)}
<ul><li>${words(n, 2)}<li><img src="${n}.png" alt="${words(n, 1)}"></ul>
<table><tr><td>${n}<td colspan=2>${n % 997}</table>
</div>\n`,
    foot: '</body>\n</html>\n',
  },
};

function generate(folder, format, megabytes) {
  const { head, record, foot } = FORMATS[format];
  const file = join(folder, `${megabytes}.${format}`);
  const descriptor = openSync(file, 'w');
  let size = writeSync(descriptor, head);
  for (let n = 0; size < megabytes * MEGABYTE; n += 100)
    size += writeSync(descriptor, Array.from({ length: 100 }, (_, i) => record(n + i)).join(''));
  writeSync(descriptor, foot);
  closeSync(descriptor);
  return file;
}

const PROGRAM = `
:- use_module(library(sgml)).
:- use_module(library(sgml_write)).
:- use_module(library(xpath)).

records(DOM, Count) :- memberchk(element(_, _, Nodes), DOM), last(Nodes, Last),
    ( Last = element(body, _, Body) -> length(Body, Count) ; length(Nodes, Count) ).

search(DOM, Sum-Names) :-
    aggregate_all(sum(N), ( xpath(DOM, //item(@kind=elm), Item), xpath(Item, stock(@count(number)), N) ), Sum),
    aggregate_all(count, xpath(DOM, //item/name(normalize_space), _), Names).

written(DOM, Length) :- open_null_stream(Out), set_stream(Out, encoding(utf8)), xml_write(Out, DOM, []),
    character_count(Out, Length), close(Out).

count_items(File, Count) :-
    flag(items, _, 0), open(File, read, In, [type(binary)]),
    new_sgml_parser(Parser, []), set_sgml_parser(Parser, dialect(xml)),
    sgml_parse(Parser, [source(In), call(begin, on_begin)]),
    close(In), flag(items, Count, Count).

on_begin(item, _, _) :- flag(items, N, N+1).
`;

export default async function () {
  const folder = scratchFolder();
  const files = [join(folder, 'markup.pl')];
  writeFileSync(files[0], PROGRAM);
  const inputs = { xml: generate(folder, 'xml', 10), html: generate(folder, 'html', 10) };
  const loading = (load, file, options = '') => ({
    files,
    goal: `${load}('${file}', DOM, [${options}]), records(DOM, Answer)`,
  });
  const onDom = (goal) => ({ files, setup: `load_xml('${inputs.xml}', DOM, [])`, goal });
  const streaming = (file) => ({ files, goal: `count_items('${file}', Answer)` });
  printTable('Markup, 10 MB', [
    await compare('load_xml', loading('load_xml', inputs.xml)),
    await compare('load_structure, xmlns', loading('load_structure', inputs.xml, 'dialect(xmlns)')),
    await compare('load_html', loading('load_html', inputs.html)),
    await compare('xpath', onDom('search(DOM, Answer)')),
    await compare('xml_write', onDom('written(DOM, Answer)')),
    await compare('call-backs', streaming(inputs.xml)),
  ]);

  const growth = [];
  for (const format of isSelected('growth') ? ['xml', 'html'] : []) {
    const large = generate(folder, format, 100);
    const time = async (file) =>
      (await timeGoal(HORNBEAM, loading(`load_${format}`, file))).seconds;
    const [small, tenfold] = [await time(inputs[format]), await time(large)];
    growth.push({ format, '10 MB': small, '100 MB': tenfold, ratio: tenfold / small });
    rmSync(large);
  }
  printTable('Markup: seconds for ten times the input', growth);

  if (!isSelected('gigabyte')) return;
  const row = await compare('gigabyte', streaming(generate(folder, 'xml', 1024)));
  printTable('Markup: 1 GB through call-backs', [row]);
}
