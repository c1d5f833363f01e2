import { cases } from '../../support/prolog.js';

// prettier-ignore
cases('unicode', [
  ['has the four normal forms', "member(_F, [unicode_nfc, unicode_nfd, unicode_nfkc, unicode_nfkd]), call(_F, 'e\\x301\\éﬁ', _A), atom_codes(_A, L)", ['L = [233,233,64257]', 'L = [101,769,101,769,64257]', 'L = [233,233,102,105]', 'L = [101,769,101,769,102,105]']],
  ['maps text', "member(_O, [[], [casefold], [decompose, stripmark], [compat], [compat, compose], [lump], [ignore], [stripcc], [nlf2lf], [nlf2ls], [nlf2ps, stripcc], [charbound], [lump, nlf2lf]]), unicode_map('Éß ﬁ–’\\xAD\\\\t\\r\\n\\x1\\\\x2028\\ΣςA\\xA0\\', _A, _O), atom_codes(_A, L)", ['L = [201,223,32,64257,8211,8217,173,9,13,10,1,8232,931,962,65,160]', 'L = [233,115,115,32,102,105,8211,8217,173,9,13,10,1,8232,963,963,97,160]', 'L = [69,223,32,64257,8211,8217,173,9,13,10,1,8232,931,962,65,160]', 'L = [201,223,32,64257,8211,8217,173,9,13,10,1,8232,931,962,65,160]', 'L = [201,223,32,102,105,8211,8217,173,9,13,10,1,8232,931,962,65,32]', 'L = [201,223,32,64257,45,39,173,9,13,10,1,8232,931,962,65,32]', 'L = [201,223,32,64257,8211,8217,9,13,10,8232,931,962,65,160]', 'L = [201,223,32,64257,8211,8217,173,32,32,8232,931,962,65,160]', 'L = [201,223,32,64257,8211,8217,173,9,10,1,8232,931,962,65,160]', 'L = [201,223,32,64257,8211,8217,173,9,8232,1,8232,931,962,65,160]', 'L = [201,223,32,64257,8211,8217,173,32,8233,8232,931,962,65,160]', 'L = [255,201,255,223,255,32,255,64257,255,8211,255,8217,255,173,255,9,255,13,10,255,1,255,8232,255,931,255,962,255,65,255,160]', 'L = [201,223,32,64257,45,39,173,9,10,1,10,931,962,65,32]']],
  ['rejects an unknown operation', 'unicode_map(a, _, [foo])', ['raises domain_error(unicode_mapping,foo)']],
  ['strips marks only from a normal form', 'unicode_map(a, _, [stripmark])', ['raises domain_error(unicode_map_options,[stripmark])']],
  ['rejects an unassigned code on request', "catch(unicode_map('\\x378\\', _, [rejectna]), error(domain_error(D, _), _), true)", ['D = unicode_string']],
  ['gives categories', "member(_C, [a, 0'A, 0'1, 0'(, 0x301, 0x378]), unicode_property(_C, category(X))", ["X = 'Ll'", "X = 'Lu'", "X = 'Nd'", "X = 'Ps'", "X = 'Mn'"]],
  ['tests a group of categories', "unicode_property(a, category('L')), \\+ unicode_property(a, category('N'))", ['true']],
  ['gives case mappings', "unicode_property(a, uppercase_mapping(U)), unicode_property(0'A, lowercase_mapping(L)), unicode_property(0xdf, casefold_mapping(F))", ['U = 65, L = 97, F = [115,115]']],
  ['enumerates characters', "once(unicode_property(C, category('Sc')))", ['C = 36']],
  ['rejects an unknown property', 'unicode_property(a, foo(_))', ['raises domain_error(unicode_property,foo(_A))']],
]);
