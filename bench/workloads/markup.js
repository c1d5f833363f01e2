// Reading, searching and writing XML and HTML.
import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';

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

export function generate(folder, format, megabytes) {
  const { head, record, foot } = FORMATS[format];
  const file = `catalog.${format}`;
  const descriptor = openSync(join(folder, file), 'w');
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

scrape(DOM, Count-Last) :-
    findall(item(Title, Link, Stock),
            ( xpath(DOM, //div(@class=item), Item), xpath_chk(Item, h2/a(@href=Link, normalize_space), Title),
              xpath_chk(Item, //td(2, number), Stock) ),
            Items),
    length(Items, Count), last(Items, item(_, Last, _)).

written(DOM, Length) :- open_null_stream(Out), set_stream(Out, encoding(utf8)), xml_write(Out, DOM, []),
    character_count(Out, Length), close(Out).

count_items(File, Count) :-
    flag(items, _, 0), open(File, read, In, [type(binary)]),
    new_sgml_parser(Parser, []), set_sgml_parser(Parser, dialect(xml)),
    sgml_parse(Parser, [source(In), call(begin, on_begin)]),
    close(In), flag(items, Count, Count).

on_begin(item, _, _) :- flag(items, N, N+1).
`;

/** Documents of 10 MB at scale 1. */
export default function (cwd, scale) {
  writeFileSync(join(cwd, 'markup.pl'), PROGRAM);
  const [xml, html] = ['xml', 'html'].map((format) => generate(cwd, format, 10 * scale));
  const shared = { cwd, files: ['markup.pl'] };
  const loading = (load, file, options = '') => ({
    ...shared,
    goal: `${load}('${file}', DOM, [${options}]), records(DOM, Answer)`,
  });
  const onDom = (goal) => ({ ...shared, setup: `load_xml('${xml}', DOM, [])`, goal });
  return {
    load_xml: loading('load_xml', xml),
    'load_structure, xmlns': loading('load_structure', xml, 'dialect(xmlns)'),
    load_html: loading('load_html', html),
    xpath: onDom('search(DOM, Answer)'),
    scrape: { ...shared, goal: `load_html('${html}', DOM, []), scrape(DOM, Answer)` },
    xml_write: onDom('written(DOM, Answer)'),
    'call-backs': { ...shared, goal: `count_items('${xml}', Answer)` },
  };
}
