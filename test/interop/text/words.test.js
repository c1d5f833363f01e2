import { cases } from '../../support/prolog.js';

// prettier-ignore
cases('words', [
  ['porter_stem/2 stems English', "maplist(porter_stem, [walking, 'Caresses', \"ponies\", generalization, is, 12, cafés], L)", ["L = [walk,caress,poni,gener,is,'12',cafe]"]],
  ['porter_stem/2 wants text', 'porter_stem(f(x), _)', ['raises type_error(text,f(x))']],
  ['unaccent_atom/2 spells Latin-1 in ASCII', "unaccent_atom('Àçñöß Ææ ð ÿ ×', X)", ["X = 'Acnoss AEae d y ×'"]],
  ['unaccent_atom/2 gives plain text back as it is', 'unaccent_atom("abc", X)', ['X = "abc"']],
  ['unaccent_atom/2 goes beyond Latin-1', "unaccent_atom('Dvořák й', X)", ["X = 'Dvorak й'"]],
  ['tokenize_atom/2 finds words, numbers and marks', "tokenize_atom('Hello, wörld! 3.14 -5 +7 1e10 2x x2 a_b 1. 1.5.6 1e+x 007 日本 123456789012345678901234567890 1e400', L)", ["L = ['Hello',',',wörld,!,3.14,-5,+,7,10000000000.0,2,x,x2,a,'_',b,1,'.',1.5,'.',6,1,e,+,x,7,日本,123456789012345678901234567890,'1e400']"]],
  ['atom_to_stem_list/2 drops the marks', "atom_to_stem_list('The Walking dögs, 12 ate 3.5 apples! 2nd', L)", ['L = [the,walk,dog,12,at,3.5,appl,2,nd]']],
  ['snowball/3 takes names and codes', 'maplist(snowball, [english, en, nl, ger, french, ru, porter], [walking, "running", lopen, häuser, continuellement, книгами, generalization], L)', ['L = [walk,run,lop,haus,continuel,книг,gener]']],
  ['snowball/3 rejects an unknown language', 'snowball(klingon, a, _)', ['raises domain_error(snowball_algorithm,klingon)']],
  ['snowball/3 has each algorithm that it lists', 'aggregate_all(count, (snowball_current_algorithm(_A), snowball(_A, a, _)), N)', ['N = 16']],
  ['double_metaphone/3 gives two keys', "maplist(double_metaphone, [smith, 'Schmidt', 'Xavier', '', internationalization], A, B)", ["A = ['SM0','XMT','SF','','ANTR'], B = ['XMT','SMT','SFR','','ANTR']"]],
  ['isub/4 measures shared substrings', "isub('E56.Language', languange, A, []), isub(store, spore, B, []), isub(abcabcabc, abcxabc, C, []), isub(aa, aa, D, [])", ['A = 0.19047619047619047, B = 0.4530841121495327, C = 0.7632716049382715, D = -0.8']],
  ['isub/4 takes options', "isub('E56.Language', languange, A, [normalize(true), zero_to_one(true)]), isub(joe, hoe, B, [substring_threshold(0)])", ['A = 0.7113475177304964, B = 0.5315315315315314']],
  ['isub/4 has its older form', "isub(\"Hello_World\", 'hello world', true, A), isub('', '', false, B), isub(a, '', false, C)", ['A = 1.0, B = 1.0, C = 0.0']],
]);
