import { cases } from '../../support/prolog.js';

const program = String.raw`
:- use_module(library(xpath)).
:- use_module(library(sgml_write)).
:- use_module(library(c14n2)).

pick(Path, Value) :-
    load_xml(string('<r><s n="1">x<s n="2"> 7 </s><?p?></s><t/><s n="3" c="A b"><u>+5</u></s></r>'), DOM, []),
    xpath(DOM, Path, Value).
written(Writer, DOM, Options, Text) :- with_output_to(string(Text), call(Writer, DOM, [header(false)|Options])).
canonically(DOM, Options) :- xml_write_canonical(current_output, DOM, Options).
canonical(Source, Options, Text) :-
    load_xml(string(Source), DOM, [dialect(xmlns), keep_prefix(true)]),
    with_output_to(string(Text), xml_write_canonical(current_output, DOM, Options)).
time(Local, Value, Text) :- atom_concat('http://www.w3.org/2001/XMLSchema#', Local, Type), xsd_time_string(Value, Type, Text).
`;
const suite = (title, rows) => cases(title, rows, { program });

suite('xpath/3', [
  ['takes siblings before descendants', 'pick(//s(@n(number)), N)', ['N = 1', 'N = 3', 'N = 2']],
  ['counts among equal names', 'pick(//r/s(2, @c), C)', ["C = 'A b'"]],
  ['counts among all for *', 'pick(//r/ *(last-1), E)', ['E = element(t,[],[])']],
  ['compares converted attributes', "pick(//s(@c(lower)='a b', @n), N)", ["N = '3'"]],
  ['tests a nested path', 'pick(//s(u, @n), N)', ["N = '3'"]],
  ['passes over instructions', 'pick(//r/s(1, normalize_space), T)', ["T = 'x 7'"]],
  ['reads numbers', 'pick(//s(number), N)', ['N = 5', 'N = 7']],
  ['binds a namespace', 'xpath([element(u:a, [], [x])], //(U:a(text)), T)', ['U = u, T = x']],
  [
    'finds elements in one order, by name or by namespace',
    `_T = "<a xmlns='u'><b>1<a><b/><c/><b>2</b></a></b>x<c><b>3</b></c><b>4</b></a>",
     load_xml(string(_T), _D, []), load_structure(string(_T), _N, [dialect(xmlns)]),
     findall(_I-_X, xpath(_D, //b(index(_I), text), _X), L),
     findall(_I-_X, xpath(_N, //(u:b(index(_I), text)), _X), L)`,
    ["L = [1-'12',2-'4',1-'',2-'2',1-'3']"],
  ],
  ['binds nothing in a document', 'xpath([_, element(_, [], _)|_], //a, _)', []],
  ['needs a document', 'xpath(_, a, _)', ['raises instantiation_error']],
]);

suite('the writers', [
  [
    'lay out elements',
    'written(xml_write, element(a, [], [element(b, [], [x])]), [], T)',
    [String.raw`T = "<a>\n  <b>x</b>\n</a>"`],
  ],
  [
    'spread long attributes',
    `format(atom(_V), '~\`xt~56|', []), written(xml_write, element(a, [k=_V], []), [], _T), sub_string(_T, 0, 8, _, S)`,
    [String.raw`S = "<a\n    k"`],
  ],
  [
    'use numbers where SGML has no entities',
    "written(sgml_write, element(a, [], ['<']), [], T)",
    ['T = "<a>&#x3C;</a>"'],
  ],
  [
    'keep prefixes',
    'written(xml_write, element(ns(p, u):a, [], []), [], T)',
    [String.raw`T = "<p:a xmlns:p=\"u\"/>"`],
  ],
  [
    'keep the namespace of an attribute',
    'written(xml_write, element(u:a, [xmlns=u, u:k=v], []), [], _T), load_xml(string(_T), [element(_, _A, _)], [dialect(xmlns)]), last(_A, A)',
    ['A = u:k=v'],
  ],
  [
    'refuse a script that would end itself',
    "written(html_write, element(script, [], ['</script><b>']), [], _)",
    ["raises domain_error(raw_text,'</script><b>')"],
  ],
  [
    'refuse a name that is markup',
    "written(xml_write, element('a><b', [], []), [], _)",
    ["raises domain_error(xml_name,'a><b')"],
  ],
  [
    'write nothing of a bad term',
    'with_output_to(string(T), catch(xml_write(element(a, [], [1]), []), error(E, _), true))',
    ['T = "", E = type_error(sgml_content,1)'],
  ],
]);

suite('xml_write_canonical/3', [
  [
    "takes a plain name out of its parent's namespace",
    'written(canonically, element(u:a, [xmlns=u], [element(b, [], [element(c, [], [])])]), [], T)',
    [String.raw`T = "<a xmlns=\"u\"><b xmlns=\"\"><c></c></b></a>"`],
  ],
  [
    'invents a missing prefix',
    'written(canonically, element(u:a, [], []), [], T)',
    [String.raw`T = "<xns1:a xmlns:xns1=\"u\"></xns1:a>"`],
  ],
  [
    'writes instructions',
    `canonical('<?p  a?><a><?q?></a><?r?>', [], T)`,
    [String.raw`T = "<?p a?>\n<a><?q?></a>\n<?r?>"`],
  ],
  [
    'keeps unused namespaces',
    `canonical('<a xmlns:u="v"/>', [], T)`,
    [String.raw`T = "<a xmlns:u=\"v\"></a>"`],
  ],
  [
    'moves them to where they are used if exclusive',
    `canonical('<a xmlns:u="v"><u:b/></a>', [method('http://www.w3.org/2001/10/xml-exc-c14n#')], T)`,
    [String.raw`T = "<a><u:b xmlns:u=\"v\"></u:b></a>"`],
  ],
  [
    'undeclares the default namespace',
    `canonical('<a xmlns="u"><b xmlns=""/></a>', [], T)`,
    [String.raw`T = "<a xmlns=\"u\"><b xmlns=\"\"></b></a>"`],
  ],
  [
    'sorts attributes by URI',
    `canonical('<a xmlns:p="z" xmlns:q="y" p:k="1" q:k="2"/>', [], T)`,
    [String.raw`T = "<a xmlns:p=\"z\" xmlns:q=\"y\" q:k=\"2\" p:k=\"1\"></a>"`],
  ],
  [
    'refuses an unknown method',
    `canonical('<a/>', [method(other)], _)`,
    ['raises domain_error(c14n_method,other)'],
  ],
]);

suite('the lexical predicates', [
  ['read a signed number', 'xsd_number_string(N, "+7")', ['N = 7']],
  [
    'write floats',
    'member(_F, [100.0, 0.025, 1.0e-5]), xsd_number_string(_F, S)',
    ['S = "1.0E2"', 'S = "0.25E-1"', 'S = "1.0E-5"'],
  ],
  ['refuse 30 February', 'time(date, _, "2031-02-30")', ['raises domain_error(day,30)']],
  ['accept a leap day', 'time(date, D, "2032-02-29")', ['D = date(2032,2,29)']],
  ['accept a date with a zone', 'time(date, D, "2031-04-09+02:00")', ['D = date(2031,4,9)']],
  [
    'write a zone',
    'time(dateTime, date_time(2031, 4, 9, 8, 5, 1.5, -1800), S)',
    ['S = "2031-04-09T08:05:01.5-00:30"'],
  ],
  [
    'quote beyond the encoding',
    `xml_quote_attribute('"é🌳', Q, iso_latin_1)`,
    ["Q = '&quot;é&#127795;'"],
  ],
  [
    'know the character classes',
    'xml_basechar(a), xml_digit(0x660), \\+ xml_ideographic(a)',
    ['true'],
  ],
]);

suite(
  'xml_write/3 refuses a cycle through',
  [
    ['an element', '_D = element(a, [], [_D])'],
    ['the content', '_L = [t|_L], _D = element(a, [], _L)'],
    ['the attributes', '_L = [k=v|_L], _D = element(a, _L, [])'],
  ].map(([about, goal]) => [
    about,
    `${goal}, catch(written(xml_write, _D, [], _), error(type_error(Type, _), _), true)`,
    ['Type = acyclic_term'],
  ]),
);
