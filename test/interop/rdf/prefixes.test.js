import { cases } from '../../support/prolog.js';

cases(
  'prefixes',
  [
    ['follow rdf_meta/1 wherever an RDF library is loaded', 'named(X)', ["X = 'urn:zoo#cat'"]],
    [
      'are the clauses of rdf_db:ns/2',
      `rdf_db:rdf_register_prefix(a, 'urn:a'), rdf_db:ns(a, A), retract(rdf_db:ns(a, _)),
       \\+ rdf_db:rdf_current_prefix(a, _), assertz(rdf_db:ns(a, 'urn:b')), rdf_db:rdf_global_id(a:x, B)`,
      ["A = 'urn:a', B = 'urn:bx'"],
    ],
    [
      'are expanded in the object of a triple that is built at run time',
      '_O = zoo:dog, rdf_db:rdf_assert(s, p, _O), rdf_db:rdf(s, p, X)',
      ["X = 'urn:zoo#dog'"],
    ],
  ],
  {
    program: `
:- use_module(library(semweb/turtle)).
rdf_db:ns(zoo, 'urn:zoo#').
:- rdf_meta(same(r, -)).
same(X, X).
named(X) :- same(zoo:cat, X).
`,
  },
);

cases(
  'rdf11',
  [
    [
      'takes 0 for false',
      'rdf_assert(a, p, 0^^xsd:boolean), rdf(a, p, _V^^_), V = _V',
      ['V = false'],
    ],
    [
      'takes a time stamp for a dateTime',
      'rdf_canonical_literal(86400.5^^xsd:dateTime, date_time(Y, _, _, _, _, S, _)^^_)',
      ['Y = 1970, S = 0'],
    ],
    [
      'finds a text under any datatype',
      `rdf_assert(b, p, "x"^^'urn:t'), rdf(S, p, x^^T)`,
      ["S = b, T = 'urn:t'"],
    ],
    [
      'compares a bare string with strings alone',
      'rdf_assert(c, p, "z"), rdf_assert(c, p, "z"@en), { _O >= "a" }, rdf(c, p, _O), _O = V^^_',
      ['V = "z"'],
    ],
    [
      'takes a plain literal for a string',
      'rdf_db:rdf_assert(d, p, literal(x)), rdf_db:rdf(d, p, literal(type(xsd:string, V)))',
      ['V = x'],
    ],
    [
      'finds the members of any list',
      'rdf_assert_list([m, n], _), setof(_X, _L^rdf_member(_X, _L), Xs)',
      ['Xs = [m,n]'],
    ],
  ],
  { program: ':- use_module(library(semweb/rdf11)).' },
);
