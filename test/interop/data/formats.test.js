import { cases, temporaryFolder } from '../../support/prolog.js';

const folder = temporaryFolder({
  'table.tsv': 'a\t1\nb\t2\n',
  'commented.csv': '# note\n\nx,1\ny,2,3\n',
  'settings.yaml': 'name: é\n',
  'names.json': '["é"] ["日😀"]é',
});

const program = String.raw`
:- use_module(library(json)).
:- use_module(library(http/json_convert)).
:- json_object point(x:integer, y:integer=0) + [type=point], path(points:list(point/2), closed:boolean).

json:json_write_hook(money(Amount), Out, _, _) :- format(Out, '~2f', [Amount]).
json:json_dict_pairs(Dict, [z-1, a-2]) :- is_dict(Dict, Tag), Tag == ordered.
yaml:tagged('!twice', Text, [Text, Text]).

rows(Text, Options, Rows) :- string_codes(Text, Codes), phrase(csv(Rows, Options), Codes).
csv_text(Rows, Options, Text) :- phrase(csv(Rows, Options), Codes), string_codes(Text, Codes).
yaml_text(Term, Options, Text) :- with_output_to(string(Text), yaml_write(current_output, Term, Options)).
nested(Depth, Text) :- format(string(Text), '~*c~*c', [Depth, 0'[, Depth, 0']]).
`;

// prettier-ignore
cases('JSON', [
  ['reads the classic form', `atom_json_term('{"a":[1,2.5,"s",null]}', X, [])`, ['X = json([a=[1,2.5,s,@(null)]])']],
  ['reads a binary stream as UTF-8, and leaves it binary', `open('${folder}/names.json', read, _S, [type(binary)]), json_read(_S, X), json_read_dict(_S, Y), get_byte(_S, B), stream_property(_S, encoding(E)), close(_S)`, ['X = [é], Y = ["日😀"], B = 195, E = octet']],
  ['keeps the encoding of a text stream', `open('${folder}/names.json', read, _S, [encoding(iso_latin_1)]), json_read_dict(_S, X), close(_S)`, ['X = ["Ã©"]']],
  ['reads dicts', `atom_json_dict('{"b":"s","a":true}', X, [default_tag(t)])`, ['X = t{a:true,b:"s"}']],
  ['reads long arrays within long arrays', `forall(member(_N, [511, 512, 513, 1024, 1025]), (numlist(1, _N, _L), append([[_L], _L, [_L, []], _L], _T), term_to_atom(_T, _A), atom_json_term(_A, _R, []), _R == _T))`, ['true']],
  ['takes the tag from a member', `atom_json_dict('{"x":1,"type":"p"}', X, [tag(type)])`, ['X = p{x:1}']],
  ['keeps big integers and minus zero', `atom_json_term('[9007199254740993,-0,-0.0]', X, [])`, ['X = [9007199254740993,0,-0.0]']],
  ['lets a full stop follow a number', `atom_json_term('[1.,0.1.]', X, [])`, ['X = [1,0.1]']],
  ['joins surrogate escapes', String.raw`atom_json_term('"\\ud83d\\ude00"', _X, []), atom_codes(_X, L)`, ['L = [128512]']],
  ['leaves what follows a value', `open_string("[1] rest", _S), json_read(_S, X), read_string(_S, _, R)`, ['X = [1], R = " rest"']],
  ['gives the chosen term at the end', `atom_json_dict(' ', X, [end_of_file(done)])`, ['X = done']],
  ['says where the fault is', String.raw`catch(atom_json_term('[1,\n 2 3]', _, []), error(E, stream(_, L, C, _)), true)`, ['E = syntax_error(json(illegal_array)), L = 2, C = 4']],
  ['refuses a repeated key in a dict', `atom_json_dict('{"a":1,"a":2}', _, [])`, ['raises duplicate_key(a)']],
  ['refuses a number that overflows', `atom_json_term('1e999', _, [])`, ['raises syntax_error(illegal_number)']],
  ['writes what fits on one line', `atom_json_dict(X, _{a:[1,2], b:"</"}, [as(string)])`, [String.raw`X = "{\"a\": [1, 2 ], \"b\":\"<\\/\"}"`]],
  ['breaks what does not fit', `atom_json_term(X, json([a=[1]]), [width(6)])`, [String.raw`X = '{\n  "a": [1 ]\n}'`]],
  ['calls the hooks', `atom_json_dict(X, [money(1.5), ordered{}], [])`, [`X = '[1.50,  {"z":1, "a":2} ]'`]],
  ['refuses other terms', `atom_json_term(_, [f(x)], [])`, ['raises type_error(json_term,f(x))']],
  ['refuses infinity', `_X is inf, catch(atom_json_term(_, _X, []), error(type_error(T, _), _), true)`, ['T = json_term']],
  ['refuses a cyclic term', `_X = [_X], catch(atom_json_term(_, _X, []), error(type_error(T, _), _), true)`, ['T = acyclic_term']],
  ['nests a million deep', `nested(1000000, _T), atom_json_term(_T, _X, []), atom_json_term(_W, _X, [width(0)]), atom_length(_W, N)`, ['N = 3999998']],
  ['converts declared terms', `prolog_to_json(path([point(1,2)], on), X)`, ['X = json([points=[json([x=1,y=2,type=point])],closed= @(true)])']],
  ['fills in declared defaults', `json_to_prolog(json([type=point, x=1]), X)`, ['X = point(1,0)']],
], { program });

// prettier-ignore
cases('CSV', [
  ['reads quotes and numbers', String.raw`rows("\"a,\"\"b\",0x1F,1e2,2020-01-02\r\n", [], X)`, [`X = [row('a,"b',31,100.0,'2020-01-02')]`]],
  ['takes options', `rows(" A ;1", [separator(0';), strip(true), case(down), convert(false), functor(r)], X)`, [`X = [r(a,'1')]`]],
  ['refuses a ragged table', String.raw`rows("a,b\nc", [], _)`, ['raises domain_error(row_arity(2),1)']],
  ['fails on an open quote', String.raw`rows("\"a", [], _)`, []],
  ['knows tabs by the extension', `csv_read_file('${folder}/table.tsv', X)`, ['X = [row(a,1),row(b,2)]']],
  ['reads a lazy list', String.raw`phrase_from_file(csv(X, [separator(0'\t)]), '${folder}/table.tsv')`, ['X = [row(a,1),row(b,2)]']],
  ['gives rows one at a time', `csv_read_file_row('${folder}/commented.csv', X, [skip_header(#), line(N)])`, ['X = row(x,1), N = 1', 'X = row(y,2,3), N = 2']],
  ['quotes only where it must', `csv_text([row('a b', 'c,d', 1.5)], [], X)`, [String.raw`X = "a b,\"c,d\",1.5\r\n"`]],
], { program });

// prettier-ignore
cases('YAML', [
  ['reads scalars', `yaml_read(string("[1, 0x1F, 1.5, ~, True, yes, 007]"), X)`, ['X = [1,31,1.5,null,true,"yes","007"]']],
  ['keeps quoted text as text', `yaml_read(string("['1', 'true']"), X)`, ['X = ["1","true"]']],
  ['reads a binary stream as UTF-8', `open('${folder}/settings.yaml', read, _S, [type(binary)]), yaml_read(_S, X), close(_S)`, ['X = yaml{name:"é"}']],
  ['reads a file', `yaml_read('${folder}/settings.yaml', X)`, ['X = yaml{name:"é"}']],
  ['reads blocks', String.raw`yaml_read(string("---\na:\n- b: |\n    x\n\n     y\n  c: >-\n    p\n    q\n- - 1 # one\nd:"), X)`, [String.raw`X = yaml{a:[yaml{b:"x\n\n y\n",c:"p q"},[1]],d:""}`]],
  ['follows aliases', `yaml_read(string("{a: &x [1], b: *x}"), X)`, ['X = yaml{a:[1],b:[1]}']],
  ['applies tags', `yaml_read(string("[!!str 1, !!binary aGk=, !twice a, !other b]"), X)`, [`X = ["1","hi",["a","a"],tag('!other',"b")]`]],
  ['names the line of a fault', String.raw`catch(yaml_read(string("a: 1\nb: c: d"), _), error(yaml_error(_, _M), _), true), once(sub_string(_M, _, _, _, "line 2"))`, ['true']],
  ['nests 500 deep', `nested(500, _T), yaml_read(string(_T), _X), flatten(_X, L)`, ['L = []']],
  ['refuses more', `nested(20000, _T), yaml_read(string(_T), _)`, ['raises resource_error(yaml_nesting)']],
  ['writes blocks', `yaml_text(_{a:[1,"2"], b:_{c:null}}, [], X)`, [String.raw`X = "a:\n- 1\n- !!str 2\nb:\n  c: null\n"`]],
  ['writes a cycle', `_X = [_X], yaml_text(_X, [], T)`, [String.raw`T = "&a1\n- *a1\n"`]],
  ['escapes on request', `yaml_text(["é"], [unicode(false)], X)`, [String.raw`X = "- \"\\xE9\"\n"`]],
], { program });

// prettier-ignore
cases('encodings:', [
  ['Base64 goes both ways', `base64(é, A), base64(B, 'aGk=')`, [`A = '6Q==', B = hi`]],
  ['Base64 takes options', `base64_encoded("é?>", X, [charset(url), padding(false)])`, ['X = "w6k_Pg"']],
  ['Base64 keeps bytes that are not UTF-8', `base64_encoded(X, '6Q==', [])`, ['X = "é"']],
  ['Base64 fails on a cut text', `base64(_, 'YQ')`, []],
  ['Base64 names a wrong digit', `base64(_, 'Y!==')`, ['raises syntax_error(base64_char(1,33))']],
  ['the Base64 grammar leaves the rest', 'phrase(base64(X), `YWI= x`, R)', ['X = [97,98], R = [32,120]']],
  ['Base32 goes both ways', `base32(foob, A), base32(B, A)`, [`A = 'MZXW6YQ=', B = foob`]],
  ['UTF-8 goes both ways', `phrase(utf8_codes([233,0x1F600]), A), phrase(utf8_codes(B), A)`, ['A = [195,169,240,159,152,128], B = [233,128512]']],
  ['UTF-8 fails on a cut sequence', `phrase(utf8_codes(_), [195])`, []],
  ['a URL comes apart', `parse_url('https://u@h:8/a%20b?x=1+2#f', X)`, [`X = [protocol(https),user(u),host(h),port(8),path('/a b'),search([x='1 2']),fragment(f)]`]],
  ['a URL is put together', `parse_url(X, [protocol(http), host(h), port(80), path('/é'), search([a='b&c'])])`, [`X = 'http://h/%c3%a9?a=b%26c'`]],
  ['a URL is resolved', `global_url('../g?y', 'http://a/b/c/d?q', X)`, [`X = 'http://a/b/g?y'`]],
  ['a form field goes both ways', String.raw`www_form_encode('a b\n', A), www_form_encode(B, 'a+%C3%A9%e9')`, [`A = 'a%20b%0D%0A', B = 'a éé'`]],
]);
