// For each parser, goals that read the atom `Text` or the stream `In`, and samples to mutate.
const { raw } = String;

const DTD = `<!ENTITY % inline "#PCDATA|b"><!ELEMENT r (h?,(p|q)+)><!ELEMENT p (%inline;)*>
<!ELEMENT q EMPTY><!ATTLIST p id ID #IMPLIED k (x|y) "x" n NMTOKENS #FIXED "a b">
<!ENTITY e "a<b>&#38;amp;</b>"><!NOTATION n SYSTEM "n"><![IGNORE[<!ELEMENT z ANY>]]><!-- c -->`;
const TRIPLES = raw`<http://e/a> <http://e/p> "x\n\u00e9\U0001F333"@en-GB . # c
_:b1 <http://e/p> "1"^^<http://www.w3.org/2001/XMLSchema#integer> .
`;

export const PARSERS = {
  prolog: {
    libraries: [],
    goals: [
      'repeat, read_term(In, T, [syntax_errors(dec10), subterm_positions(_), comments(_)]), format(atom(_), "~q ~k", [T, T]), T == end_of_file',
      'term_to_atom(T, Text), expand_term(T, E), with_output_to(atom(_), portray_clause(E))',
      'term_string(_, Text, [variable_names(_), singletons(_), double_quotes(codes)])',
    ],
    samples: [
      raw`p([H|T], 'a\n\x41\b', "s\u00e9", 0'a, 0''', {x, y}) :- \+ q(H), ( T == [] -> ! ; - 1 > -(2) ). % c
`,
      'g(X) --> [a], "b", { X is 0x1F + 0b1 + 16\'ff + 1_000 * 1.5e-3 ** 1r3 + 1.0Inf }, `c`, !.\n/* d */ a.',
      ':- dynamic a/1, (+)/2.\nf(D, Y), Y > 0 => Y = D.put(_{k: 1, 2: t{}}).k, m:f(), [a|b] = (:- , | ).',
    ],
  },
  xml: {
    libraries: ['sgml'],
    goals: [
      'load_xml(stream(In), _, [max_errors(-1)])',
      'load_structure(stream(In), D, [dialect(xmlns), space(remove)]), with_output_to(atom(_), xml_write(current_output, D, []))',
    ],
    samples: [
      `<?xml version="1.0" encoding="UTF-8"?><!DOCTYPE r [${DTD}]><r><p id="a">&e;&#x41;</p><q/></r>`,
      `<a xmlns="u" xmlns:n='v' n:k="&lt;1" xml:space="preserve"><![CDATA[x]]><?pi y?><n:b/><!-- c --></a>`,
    ],
  },
  // The validator has a reader of its own for everyday XML. It has no goals: a file is validated.
  validate: {
    samples: [
      `<?xml version="1.0"?>\n<r a="1" b='&lt;&#x41;'><p>t &amp; é<![CDATA[<x>]]></p><!-- c --><?pi y?><q/></r>\n`,
    ],
  },
  html: {
    libraries: ['sgml'],
    goals: ['load_html(stream(In), _, [])', 'load_sgml(stream(In), _, [max_errors(-1)])'],
    samples: [
      '<!DOCTYPE html><title>t</title><script>a<b</script><p class=a hidden>x&nbsp;&copy<br><ul><li>1<li><b>2</ul><table><tr><td>c</table>',
      '<!DOCTYPE d [<!ELEMENT d O O (a & b?) +(i)><!ELEMENT (a|b) - O RCDATA><!ENTITY s STARTTAG "a"><!SHORTREF m "&#RS;B" s><!USEMAP m d><!ATTLIST a n NUMBER 1>]><a n=2/x/<b>y</><![RCDATA[z]]>',
    ],
  },
  turtle: {
    libraries: ['semweb/turtle', 'semweb/rdf_ntriples'],
    goals: [
      "rdf_read_turtle(stream(In), _, [base_uri('http://e/')])",
      "rdf_read_turtle(stream(In), _, [base_uri('http://e/'), format(trig), on_error(error)])",
      'rdf_read_ntriples(stream(In), _, [])',
      'rdf_read_nquads(stream(In), _, [])',
    ],
    samples: [
      raw`@prefix : <http://e/> . BASE <../b#> :a\-b a :C ; :p ( 1 -2.5 3e1 [ :q true ] ), """x
"y"""@en, 'z'^^:t . [] :p _:b .`,
      'PREFIX e: <e/> GRAPH e:g { e:a e:p e:b . } { <a> <p> () } _:g { e:a e:p 1 }',
      TRIPLES,
      '<http://e/a> <http://e/p> <http://e/o> <http://e/g> .\n',
    ],
  },
  rdfxml: {
    libraries: ['rdf'],
    goals: ["load_rdf(stream(In), _, [base_uri('http://e/')])"],
    samples: [
      `<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://e/" xml:base="b/">
<C r:ID="a" xml:lang="en"><p r:resource="#b"/><p r:parseType="Collection"><C r:nodeID="n"/></p>
<p r:parseType="Literal"><b>x</b></p><p r:parseType="Resource"><r:li r:datatype="t" r:ID="s">1</r:li></p></C></r:RDF>`,
    ],
  },
  json: {
    libraries: ['http/json'],
    goals: [
      'json_read_dict(In, D), atom_json_dict(_, D, [as(atom)])',
      'json_read(In, T), atom_json_term(_, T, [as(atom)])',
    ],
    samples: [
      raw`{"a": [1, -2.5e+3, true, null, {}], "1": "x\n\u00e9\ud83c\udf33", /* c */ "b": {"c": []}}`,
    ],
  },
  csv: {
    libraries: ['csv'],
    goals: [
      'csv_read_stream(In, _, [match_arity(false)])',
      'csv_read_stream(In, _, [strip(true), separator(0\';), skip_header("#"), case(up)])',
      'atom_codes(Text, Codes), phrase(csv(Rows), Codes), phrase(csv(Rows), _)',
    ],
    samples: ['a,"b ""c""\nd",1.5\r\n0x1F, -2 ,\n', '# h\na; "b" ;1e3\n'],
  },
  yaml: {
    libraries: ['yaml'],
    goals: ['yaml_read(In, _)'],
    samples: [
      '# c\nname: a b\nlist:\n  - 1\n  - k: -2.5e3\n    l: "x y"\n  - \'z\'\nnone: ~\nok: true # d\n',
      '---\n- &a [1, {b: c}]\n- *a\n- !t |\n  x\n- ? k\n  : >-\n    y\n',
    ],
  },
  pcre: {
    libraries: ['pcre'],
    goals: ['re_matchsub(Text, "ab 12 é", _, [])', 're_replace(Text/g, "<$0>", "aAb\\n1", _)'],
    samples: [
      raw`^(?<n_I>\d{1,3}?)|[^a-c[:alpha:]\]]+(?:\p{L}\x{e9})*\b$`,
      raw`(?ix)(a|b)\1(?>c++)(?(1)d|e)(?<=f)(?!g)(?1)\K\Q.\E # c`,
    ],
  },
  uri: {
    libraries: ['uri', 'url'],
    goals: [
      "uri_resolve(Text, 'http://e/a/b', U), uri_normalized_iri(U, _), uri_iri(_, U)",
      'uri_query_components(Text, _)',
      'uri_authority_components(Text, _)',
      'parse_url(Text, Parts), parse_url(_, Parts)',
    ],
    samples: ['http://u:p@[::1]:80/a/../%C3%A9;x?k=v+w&l=%2#f', 'a=1&b=%F0%9F%8C%B3', 'u@h:8'],
  },
  date: {
    libraries: ['date'],
    goals: [
      "parse_time(Text, Stamp), format_time(atom(_), '%FT%T%z %c %G%V', Stamp)",
      // A format can ask for any number of digits.
      'catch(format_time(atom(_), Text, 1.0e9), error(resource_error(_), _), true)',
    ],
    samples: [
      '2020-02-29T12:30:15.25+01:00',
      '2020-W09-6T1230Z',
      'Sat, 29 Feb 2020 12:30:15 GMT',
      '%a %3f %:z %Ey %+',
    ],
  },
};
