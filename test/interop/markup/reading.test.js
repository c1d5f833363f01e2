import { join } from 'node:path';
import test from 'ava';
import { answers, cases, runCommand, temporaryFolder } from '../../support/prolog.js';

const latin1 = (text) => Buffer.from(text, 'latin1');
const folder = temporaryFolder({
  'empty.xml': '',
  'bom.xml': '\ufeff<?xml version="1.0"?>\r\n<a>é\r\n</a>\r\n',
  'utf16.xml': Buffer.from('\ufeff<?xml version="1.0" encoding="UTF-16"?><a>€🌳</a>', 'utf16le'),
  'utf16be.xml': Buffer.from('<a>€</a>', 'utf16le').swap16(),
  'windows.xml': latin1('<?xml version="1.0" encoding="windows-1252"?><a>\x93\x80\x94</a>'),
  'latin1.xml': latin1('<a>caf\xe9</a>'),
  'windows.html': latin1('<meta charset="iso-8859-1"><p>\x80\xe9'),
  'koi8.html': latin1(
    '<meta http-equiv="Content-Type" content="text/html; charset=koi8-r"><p>\xc1',
  ),
  'page.html': '<html>\n<body>\nFish &amp; chips\n<img src="cod.png">\n</body>\n</html>\n',
  'records.xml': '<l>\n<i n="é">a</i>\n<i n="2"/></l>',
  'secret.txt': 'hidden words',
  'note.dtd': '<!ENTITY % more SYSTEM "more/extra.ent">%more;<!ELEMENT note - O (#PCDATA)>',
  'own.xml': '<!DOCTYPE a SYSTEM "more/extra.ent"><a>&who;</a>',
  'quoting.xml': '<!DOCTYPE a SYSTEM "private.html"><a/>',
  'private.html': 'hidden <!hidden words> %hidden; <!ELEMENT a hidden (><!ENTITY % b "%hidden;">',
  'spaced.dtd': '<!ENTITY % n "a"><!ATTLIST%n;kind CDATA "oak"><!ELEMENT a (b*)><!ELEMENT b EMPTY>',
  'spaced.xml': '<!DOCTYPE a SYSTEM "spaced.dtd"><a><b></b><b/></a>',
  'more/extra.ent': '<!ENTITY who "Ida">',
  catalog: '-- notes --\nPUBLIC "-//Example//DTD Note//EN" note.dtd',
});
const file = (name) => `'${join(folder, name)}'`;
const extra = join(folder, 'more/extra.ent');
const secret = join(folder, 'secret.txt');

const program = String.raw`
:- use_module(library(xpath)).
:- dynamic heard/1.
:- multifile user:message_hook/3.
user:message_hook(sgml(_, _, _, Text), _, _) :- assertz(heard(Text)).

messages(Goal, Messages) :- retractall(heard(_)), once(Goal), findall(M, heard(M), Messages).
xml(Text, Nodes) :- load_xml(string(Text), Nodes, []).
html(Text, Nodes) :- load_html(string(Text), Nodes, []).
sgml(Text, Nodes) :- load_sgml(string(Text), Nodes, []).
body(Text, Nodes) :- load_html(string(Text), DOM, [dialect(whatwg)]), xpath_chk(DOM, //body(content), Nodes).
repeated(Count, Piece, Text) :- findall(Piece, between(1, Count, _), Pieces), atomic_list_concat(Pieces, Text).

laughs(Use, Text) :-
    findall(Declaration,
            ( between(1, 12, N), M is N-1, format(atom(Reference), '&e~d;', [M]), repeated(10, Reference, Value),
              format(atom(Declaration), '<!ENTITY e~d "~w">', [N, Value]) ),
            Declarations),
    atomic_list_concat(Declarations, Subset),
    atomic_list_concat(['<!DOCTYPE a [<!ENTITY e0 "ha">', Subset, ']>', Use], Text).

events(Text, Options, Events) :-
    open_string(Text, In), new_sgml_parser(Parser, []), set_sgml_parser(Parser, dialect(xml)),
    messages(sgml_parse(Parser, [source(In)|Options]), Events).
on_tag(Tag, _, _) :- assertz(heard(Tag)).
on_tag(Label, Tag, _, _) :- assertz(heard(Label:Tag)).
on_item(i, _, Parser) :- sgml_parse(Parser, [document(Nodes), parse(content)]), assertz(heard(Nodes)).
on_offset(_, _, Parser) :- get_sgml_parser(Parser, charpos(From, To)), assertz(heard(From-To)).
on_slowly(Tag, _, _) :- sleep(0.001), assertz(heard(Tag)).
on_setting(Tag, _, _) :- b_setval(seen, Tag).
`;
const suite = (title, rows) => cases(title, rows, { program });

suite('load_structure/3', [
  [
    'reads XML',
    `xml('<a k="1">x&lt;<b/><?p q?></a>', D)`,
    ["D = [element(a,[k='1'],['x<',element(b,[],[]),pi('p q')])]"],
  ],
  [
    'resolves namespaces',
    `load_xml(string('<a xmlns="u" xmlns:p="v" p:k="x"/>'), D, [dialect(xmlns)])`,
    ['D = [element(u:a,[xmlns=u,xmlns:p=v,v:k=x],[])]'],
  ],
  [
    'infers omitted tags',
    `html('<!DOCTYPE html><title>t</title><p>a<p>b', D)`,
    [
      'D = [element(html,[],[element(head,[],[element(title,[],[t])]),element(body,[],[element(p,[],[a]),element(p,[],[b])])])]',
    ],
  ],
  [
    'leaves blanks before an inferred start tag',
    `html('<html><head> z ', [element(_, _, [_, B])])`,
    ["B = element(body,[],['z '])"],
  ],
  [
    'drops the line end that closes the input',
    String.raw`xml('<a>x\n', D)`,
    ['D = [element(a,[],[x])]'],
  ],
  [
    'gives XHTML its entities without a DOCTYPE',
    `xml('<html>&eacute;</html>', D)`,
    ['D = [element(html,[],[é])]'],
  ],
  [
    'expands short references',
    `sgml('<!DOCTYPE r [<!ELEMENT r - - (c+)><!ELEMENT c - O (#PCDATA)><!ENTITY n "<c>"><!SHORTREF m "|" n><!USEMAP m r>]><r>|a|b</r>', D)`,
    ['D = [element(r,[],[element(c,[],[a]),element(c,[],[b])])]'],
  ],
  [
    'does not map a short reference within its own entity',
    `sgml('<!DOCTYPE r [<!ELEMENT r - - (#PCDATA)><!ENTITY n "--"><!SHORTREF m "-" n><!USEMAP m r>]><r>a-b</r>', D)`,
    ["D = [element(r,[],['a--b'])]"],
  ],
  [
    'reads an RCDATA section as text',
    `sgml('<a><![ RCDATA [<b>&#65;]]></a>', D)`,
    ["D = [element(a,[],['<b>A'])]"],
  ],
  [
    'finds a DTD in a catalog, and its parts beside it',
    `sgml_register_catalog_file(${file('catalog')}, start), sgml('<!DOCTYPE note PUBLIC "-//Example//DTD Note//EN"><note>&who;', D)`,
    ["D = [element(note,[],['Ida'])]"],
  ],
  [
    'warns of a page read without a DTD',
    `messages(load_structure(${file('page.html')}, _, [dialect(sgml), shorttag(false), max_errors(-1)]), M)`,
    [`M = ['entity "amp" does not exist','Inserted omitted end-tag for "img"']`],
  ],
  [
    'is silent on that page with the DTD',
    `dtd(html, _D), messages(load_structure(${file('page.html')}, _N, [dtd(_D), dialect(sgml), shorttag(false), max_errors(-1), syntax_errors(quiet)]), M), xpath(_N, //body(normalize_space), T)`,
    ["M = [], T = 'Fish & chips'"],
  ],
]);

suite('an encoded file:', [
  ['empty', `load_xml(${file('empty.xml')}, D, [])`, ['D = []']],
  [
    'a BOM and CRLF',
    `messages(load_xml(${file('bom.xml')}, D, []), M)`,
    [String.raw`D = [element(a,[],['é\n'])], M = []`],
  ],
  [
    'UTF-16',
    `messages(load_xml(${file('utf16.xml')}, [element(a, [], ['€🌳'])], []), M)`,
    ['M = []'],
  ],
  [
    'UTF-16 without a mark',
    `load_xml(${file('utf16be.xml')}, [element(a, [], ['€'])], [])`,
    ['true'],
  ],
  ['windows-1252', `load_xml(${file('windows.xml')}, [element(a, [], ['“€”'])], [])`, ['true']],
  [
    'encoding(iso_latin_1)',
    `messages(load_xml(${file('latin1.xml')}, D, [encoding(iso_latin_1)]), M)`,
    ['D = [element(a,[],[café])], M = []'],
  ],
  [
    'encoding(utf8)',
    `load_sgml(${file('records.xml')}, _D, [encoding(utf8)]), xpath_chk(_D, //i(@n), N)`,
    ['N = é'],
  ],
  [
    'bytes that are not UTF-8',
    `messages(load_xml(${file('latin1.xml')}, D, []), M)`,
    ["D = [element(a,[],[café])], M = ['Bad UTF-8 sequence']"],
  ],
]);

suite("unlike SWI-Prolog's, the parser", [
  [
    'keeps what follows a bare attribute',
    `html('<a download href="x"></a>', D)`,
    ["D = [element(a,[download='',href=x],[])]"],
  ],
  [
    'keeps odd attribute names',
    `html('<b @click="go" id=x></b>', D)`,
    ["D = [element(b,['@click'=go,id=x],[])]"],
  ],
  ['keeps a bad number', `html('<td colspan=two>', D)`, ['D = [element(td,[colspan=two],[])]']],
  [
    'forgets the settings of the last page',
    `load_html(string('<p>a</p>'), _, [space(remove), entity(e, x)]), html('<p> a&e; </p>', D)`,
    ["D = [element(p,[],[' a '])]"],
  ],
  [
    'forgets the elements of the last page',
    `html('<x-y k=1>a</x-y>', _), dtd(html, _D), dtd_property(_D, attributes('x-y', _))`,
    [],
  ],
  [
    'ends a script at a spaced tag',
    `html('<script>a<b</script >c', D)`,
    ["D = [element(script,[],['a<b']),c]"],
  ],
  ['reads > in an instruction', `xml('<?p a>b?><a/>', D)`, ["D = [pi('p a>b'),element(a,[],[])]"]],
  [
    'reads an apostrophe in a comment of the subset',
    `xml("<!DOCTYPE a [<!-- it's -->]><a/>", D)`,
    ['D = [element(a,[],[])]'],
  ],
  [
    'keeps a referenced carriage return',
    String.raw`xml('<a>x&#13;\ny</a>', D)`,
    [String.raw`D = [element(a,[],['x\r\ny'])]`],
  ],
  [
    'reports a reference to no character',
    `messages(xml('<a>&#xD800;</a>', _), M)`,
    [`M = ['Bad character entity, found "#xD800"']`],
  ],
  [
    'expands default values',
    `xml('<!DOCTYPE a [<!ATTLIST a k CDATA "x&amp;y" l NMTOKENS "p q">]><a/>', D)`,
    ["D = [element(a,[k='x&y',l=[p,q]],[])]"],
  ],
  [
    'gives entity values and numeric defaults',
    `dtd(html4, _D), dtd_property(_D, entity(eacute, E)), dtd_property(_D, attribute(td, colspan, _, V))`,
    ['E = é, V = default(1)'],
  ],
]);

suite('an untrusted document', [
  [
    'reads no file into text',
    `xml('<!DOCTYPE a [<!ENTITY s SYSTEM "${secret}">]><a>&s;</a>', D)`,
    ['D = [element(a,[],[])]'],
  ],
  [
    'reads no file into an attribute',
    `xml('<!DOCTYPE a [<!ENTITY s SYSTEM "${secret}">]><a k="&s;"/>', D)`,
    ["D = [element(a,[k=''],[])]"],
  ],
  [
    'reads no file through a parameter entity',
    `xml('<!DOCTYPE a [<!ENTITY % p SYSTEM "${secret}"><!ENTITY s "%p;">]><a>&s;</a>', D)`,
    ['D = [element(a,[],[])]'],
  ],
  [
    'shows nothing of a file that is no DTD',
    `messages(load_xml(${file('quoting.xml')}, _, []), _M), _M \\= [], \\+ (member(_T, _M), sub_atom(_T, _, _, _, hidden))`,
    ['true'],
  ],
  ...[
    ['names a DTD', `SYSTEM "${extra}"`, '[]'],
    ['names a parameter entity', `[<!ENTITY % p SYSTEM "${extra}">%p;]`, '[]'],
    ['goes by the name of a file', `SYSTEM "more/extra.ent"`, `[file(${file('own.xml')})]`],
  ].map(([about, declarations, options]) => [
    `reads no file if it is a text that ${about}`,
    `load_xml(string('<!DOCTYPE a ${declarations}><a>&who;</a>'), D, ${options})`,
    ['D = [element(a,[],[])]'],
  ]),
  [
    'reads a DTD on request',
    `load_xml(string('<!DOCTYPE a SYSTEM "${extra}"><a>&who;</a>'), D, [external_dtd(true)])`,
    ["D = [element(a,[],['Ida'])]"],
  ],
  [
    'reads a DTD if it is a file, unless that is refused',
    `member(_O, [[], [external_dtd(false)]]), load_xml(${file('own.xml')}, D, _O)`,
    ["D = [element(a,[],['Ida'])]", 'D = [element(a,[],[])]'],
  ],
  [
    'reads a file on request',
    `load_xml(string('<!DOCTYPE a [<!ENTITY s SYSTEM "${secret}">]><a>&s;</a>'), D, [system_entities(true)])`,
    ["D = [element(a,[],['hidden words'])]"],
  ],
  [
    'cannot recurse',
    `xml('<!DOCTYPE a [<!ENTITY x "&y;"><!ENTITY y "&x;">]><a>&x;</a>', _)`,
    [`raises syntax_error('Entity "x" refers to itself')`],
  ],
  [
    'cannot recurse in its DTD',
    `xml('<!DOCTYPE a [<!ENTITY % x "&#37;x;">%x;]><a/>', _)`,
    [`raises syntax_error('Entity "x" refers to itself')`],
  ],
  [
    'cannot expand without end',
    `laughs('<a>&e12;</a>', _T), catch(xml(_T, _), error(limit_exceeded(L, _), _), true)`,
    ['L = max_entity_expansion'],
  ],
  [
    'cannot expand past a given limit in an attribute',
    `laughs('<a k="&e3;"/>', _T), load_xml(string(_T), _, [max_entity_expansion(1000)])`,
    ['raises limit_exceeded(max_entity_expansion,1000)'],
  ],
  [
    'may expand within the limit',
    `laughs('<a k="&e3;"/>', _T), xml(_T, [element(a, [k=_V], [])]), atom_length(_V, N)`,
    ['N = 2000'],
  ],
  [
    'cannot multiply default attributes',
    `load_xml(string('<!DOCTYPE a [<!ATTLIST a k CDATA "v">]><a/><a/><a/>'), _, [max_entity_expansion(10)])`,
    ['raises limit_exceeded(max_entity_expansion,10)'],
  ],
  [
    'cannot stall on an ambiguous model',
    `repeated(3000, 'b?,', _M), atomic_list_concat(['<!DOCTYPE a [<!ELEMENT a (', _M, 'b)>]><a><b/><b/></a>'], _T), xml(_T, _)`,
    ['raises resource_error(content_model)'],
  ],
  [
    'cannot nest past the limit',
    `load_xml(string('<a><b><c/></b></a>'), _, [max_depth(2)])`,
    ['raises limit_exceeded(max_depth,2)'],
  ],
  [
    'may nest deeply',
    `repeated(100000, '<p>x</b>', _T), html(_T, _D), aggregate_all(count, xpath(_D, //p, _), N)`,
    ['N = 100000'],
  ],
  [
    'can be interrupted',
    `laughs('<a>&e12;</a>', _T), catch(call_with_time_limit(0.05, load_xml(string(_T), _, [max_entity_expansion(-1)])), _E, true), functor(_E, F, _)`,
    ['F = time_limit_exceeded'],
  ],
]);

test('a DTD is read only where the host permits it', async (t) => {
  const query = `load_sgml(string('<!DOCTYPE note SYSTEM "${join(folder, 'note.dtd')}"><note>&who;'), D, [external_dtd(true)])`;
  t.deepEqual(await answers(query, { program, permissions: { read: false } }), [
    'D = [element(note,[],[])]',
  ]);
});

test('under the command, a text may name a DTD below the working directory only', async (t) => {
  const goal = `forall((member(Flag, [true, false]), member(Name, ['extra.ent', '../more/extra.ent', '${extra}'])),
    ( set_prolog_flag(sgml_local_dtd, Flag),
      format(string(Text), '<!DOCTYPE a SYSTEM "~w"><a>&who;</a>', [Name]),
      load_xml(string(Text), [element(a, _, Content)], []), print(Content) ))`;
  const { stdout } = await runCommand(['-g', goal, '-t', 'halt'], { cwd: join(folder, 'more') });
  t.is(stdout, "['Ida'][][][][][]");
});

suite('the XML standard', [
  [
    'drops no zone from a time of day',
    'xsd_time_string(_, _, "12:00:00+02:00")',
    ['raises syntax_error(xsd_time)'],
  ],
  [
    'makes a lone return a line feed',
    "xml('<a>x\\ry&#13;</a>', D)",
    ["D = [element(a,[],['x\\ny\\r'])]"],
  ],
  [
    'spaces a parameter entity, and lets an EMPTY element have an end tag',
    `messages(load_xml(${file('spaced.xml')}, D, []), [])`,
    ['D = [element(a,[kind=oak],[element(b,[],[]),element(b,[],[])])]'],
  ],
  [
    'has comments, which are kept on request',
    "load_xml(string('<a>x<!-- c -->y</a>'), _D, [comments(true)]), with_output_to(string(T), xml_write(current_output, _D, [header(false), layout(false)]))",
    ['T = "<a>x<!-- c -->y</a>"'],
  ],
]);

suite('sgml_parse/2', [
  [
    'parses content from a call-back',
    `events('<l><i>a<b/></i><i/></l>', [call(begin, on_item)], E)`,
    ['E = [[a,element(b,[],[])],[]]'],
  ],
  ['takes a closure', `events('<a/>', [call(begin, on_tag(t))], E)`, ['E = [t:a]']],
  ['lets a call-back wait', `events('<a><b/></a>', [call(begin, on_slowly)], E)`, ['E = [a,b]']],
  [
    'undoes what a call-back did',
    `b_setval(seen, none), events('<a/>', [call(begin, on_setting)], _), b_getval(seen, S)`,
    ['S = none'],
  ],
  [
    'counts bytes on a binary stream',
    `open(${file('records.xml')}, read, _I, [type(binary)]), new_sgml_parser(_P, []), set_sgml_parser(_P, dialect(xml)), messages(sgml_parse(_P, [source(_I), call(begin, on_offset)]), E), close(_I)`,
    ['E = [0-3,4-14,20-30]'],
  ],
  [
    'leaves the bytes after an element',
    `open(${file('records.xml')}, read, _I, [type(binary)]), load_xml(_I, D, [offset(4), parse(element)]), read_string(_I, _, R), close(_I)`,
    [String.raw`D = [element(i,[n=é],[a])], R = "\n<i n=\"2\"/></l>"`],
  ],
  [
    'goes on where an earlier input stopped',
    `new_sgml_parser(_P, []), open_string('<a><b', _A), open_string('c></bc></a>', _B), messages(( sgml_parse(_P, [source(_A), parse(input), call(begin, on_tag)]), sgml_parse(_P, [source(_B), call(begin, on_tag)]) ), E)`,
    ['E = [a,bc]'],
  ],
  [
    'needs a source',
    `new_sgml_parser(_P, []), sgml_parse(_P, [])`,
    ['raises existence_error(option,source)'],
  ],
]);

suite('dialect(whatwg)', [
  [
    'reopens formatting',
    `body('<b>1<i>2</b>3</i>', B)`,
    ["B = [element(b,[],['1',element(i,[],['2'])]),element(i,[],['3'])]"],
  ],
  [
    'adds tbody and moves stray text',
    `body('<table>x<tr></table>', B)`,
    ['B = [x,element(table,[],[element(tbody,[],[element(tr,[],[])])])]'],
  ],
  [
    'keeps the case of SVG',
    `body('<svg viewBox=v><a xlink:href=h /></svg>', B)`,
    ["B = [element(svg,[viewBox=v],[element(a,['xlink:href'=h],[])])]"],
  ],
  ['joins text around comments', `body('AT&T<!-- c -->&apos;s', B)`, [String.raw`B = ['AT&T\'s']`]],
  [
    'opens templates',
    `body('x<template><p>y</template>', B)`,
    ['B = [x,element(template,[],[element(p,[],[y])])]'],
  ],
  [
    'obeys meta charset',
    `load_html(${file('windows.html')}, _D, [dialect(whatwg)]), xpath(_D, //p(text), '€é')`,
    ['true'],
  ],
  [
    'obeys http-equiv',
    `load_html(${file('koi8.html')}, _D, [dialect(whatwg)]), xpath(_D, //p(text), 'а')`,
    ['true'],
  ],
  [
    'takes the text options',
    `load_html(string('<p k=v> a  b '), _D, [dialect(whatwg), space(remove), cdata(string), attribute_value(string)]), xpath(_D, //p, P)`,
    ['P = element(p,[k="v"],["a b"])'],
  ],
  [
    'limits the depth',
    `repeated(20, '<div>', _T), load_html(string(_T), _, [dialect(whatwg), max_depth(10)])`,
    ['raises limit_exceeded(max_depth,10)'],
  ],
  [
    'refuses call-backs',
    `load_html(string(x), _, [dialect(whatwg), call(end, f)])`,
    ['raises domain_error(whatwg_option,call(end,f))'],
  ],
]);

const places = (dialect) =>
  String.raw`load_structure(string('<b>\r\n 🌳<i>x</i><i>x</i></b>'), _D, [dialect(${dialect}), positions(true)])`;
suite('element_position', [
  ...['xml', 'whatwg'].map((dialect) => [
    `counts characters in ${dialect}`,
    `${places(dialect)}, xpath(_D, //i, _E), element_position(_E, L, C)`,
    ['L = 2, C = 3', 'L = 2, C = 11'],
  ]),
  [
    'finds the equals of a copy',
    `${places('xml')}, element_position(_D, element(i, [], [x]), L, C)`,
    ['L = 2, C = 3', 'L = 2, C = 11'],
  ],
  [
    'leaves the term as it is',
    String.raw`${places('xml')}, xml('<b>\n 🌳<i>x</i><i>x</i></b>', _P), _P == _D`,
    ['true'],
  ],
  [
    'outlasts a collection',
    `numlist(1, 999, _), ${places('xml')}, garbage_collect, xpath(_D, //i, _E), element_position(_E, L, C)`,
    ['L = 2, C = 3', 'L = 2, C = 11'],
  ],
  [
    'outlasts a change, which all then see',
    `${places('xml')}, once(xpath(_D, //i, _F)), setarg(3, _F, [y]), garbage_collect,
     xpath(_D, //i, _E), xpath(_E, /self(text), T), element_position(_E, _, C)`,
    ['T = y, C = 3', 'T = x, C = 11'],
  ],
  [
    'gives no place to a term that lies where an element was',
    `\\+ \\+ (${places('xml')}), between(1, 200, _N), length(_, _N), functor(_E, element, 3),
     element_position(_E, _, _)`,
    [],
  ],
  [
    'makes no difference to a large tree',
    `repeated(1500, '<p>a<b><br/>c<i>d</i></b></p><br/>', _R), atomic_list_concat(['<div><div>', _R, '</div>', _R, '</div>'], _T),
     forall(member(_K, [xml, html, whatwg]),
            ( load_structure(string(_T), _A, [dialect(_K), max_errors(-1), syntax_errors(quiet)]),
              load_structure(string(_T), _B, [dialect(_K), max_errors(-1), syntax_errors(quiet), positions(true)]),
              _A == _B ))`,
    ['true'],
  ],
  ['fails unless asked for', `xml('<a/>', [_E]), element_position(_E, _, _)`, []],
]);
