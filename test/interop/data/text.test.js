import test from 'ava';
import { cases, runCommand } from '../../support/prolog.js';

const program = String.raw`
:- use_module(library(http/html_write)).

groups(Regex, Text, Values) :- re_matchsub(Regex, Text, Match), dict_pairs(Match, _, Pairs), pairs_values(Pairs, Values).
every(Regex, Text, All) :- re_foldl([M, [X|T], T]>>get_dict(0, M, X), Regex, Text, All, [], []).
shown(Rule, Text) :- phrase(Rule, Tokens), with_output_to(string(Text), print_html(Tokens)).
bold(Text) --> html(b(Text)).
`;

// prettier-ignore
cases('a regular expression', [
  ['gives typed groups', String.raw`re_matchsub("(?<n_I>\\d+)(?<u_A>\\w+)", "12kg", X)`, ['X = re_match{0:"12kg",n:12,u:kg}']],
  ['counts ranges in characters', `every("x"/r, "😀x😀x", X)`, ['X = [1-1,3-1]']],
  ['ignores case in a part', `every("a(?i:é)b", "aÉb AÉb", X)`, ['X = ["aÉb"]']],
  ['keeps a group from an earlier round', `groups("(?:(a)|b)*", "ab", X)`, ['X = ["ab","a"]']],
  ['lets a last round be empty', `groups("(a*)*", "aa", X)`, ['X = ["aa",""]']],
  ['fails on a reference to an unset group', String.raw`re_match("^(a)?\\1b", "b")`, []],
  ['recurses', String.raw`every("\\((?:[^()]|(?R))*\\)", "(a(b)) (c", X)`, ['X = ["(a(b))"]']],
  ['tests conditions', `every("(<)?a(?(1)>)", "<a> <a", X)`, ['X = ["<a>","a"]']],
  ['moves the start of the match', String.raw`re_replace("a\\Kb", "x", "ab", X)`, ['X = "ax"']],
  ['backtracks over a long text', String.raw`format(string(_T), '~*c', [200000, 0'a]), re_match("^(?:(a)|b)*$", _T)`, ['true']],
  ['gives up on a runaway', `re_match("(?R)", a)`, ['raises resource_error(match_limit)']],
  ['replaces empty matches', `re_replace("x*"/g, "-", "axb", X)`, ['X = "-a--b-"']],
  ['fills in groups', String.raw`re_replace("(?<w>\\w)(\\d)"/ga, "$2$w$$", "a1 b2", X)`, [`X = '1a$ 2b$'`]],
  ['splits', `re_split(":"/n, "a:1", X)`, ['X = [a,:,1]']],
  ['takes options when compiled', `re_compile("B", _R, [caseless(true)]), re_match(_R, ab), \\+ re_match(_R, ab, [anchored(true)])`, ['true']],
  ['says what is malformed', `re_match("(", a)`, [`raises syntax_error('missing closing parenthesis')`]],
  ['says what is not supported', `re_match("a(*SKIP)", a)`, [`raises syntax_error('(*SKIP) is not supported')`]],
  ['refuses partial matching', `re_match(a, a, [partial_soft(true)])`, ['raises domain_error(supported_option,partial_soft(true))']],
], { program });

// prettier-ignore
cases('HTML', [
  ['quotes text and attributes', `shown(html(a([title('"<'), class([x,y]), hidden], '<&')), X)`, [String.raw`X = "<a title=\"&quot;&lt;\" class=\"x y\" hidden>&lt;&amp;</a>"`]],
  ['builds a query', `shown(html(a(href(p+[a='b c', d(1)]), [])), X)`, [String.raw`X = "<a href=\"p?a=b%20c&amp;d=1\"></a>"`]],
  ['calls rules and passes raw text', String.raw`shown(html([\bold(x), \['<i>'], &(160), '~w<'-[1]]), X)`, ['X = "<b>x</b><i>&#160;1&lt;"']],
  ['lays elements out', `shown(html(ul([li(a), li([b, br([])])])), X)`, [String.raw`X = "\n<ul>\n<li>a</li>\n<li>b<br>\n</li>\n</ul>\n"`]],
  ['delivers posts', String.raw`shown(html([\html_receive(c), -, \html_post(c, [b, \html_post(c, a)]), \html_post(c, a)]), X)`, ['X = "ab-"']],
  ['makes a page', `shown(page(title(t), x), X)`, [String.raw`X = "<!DOCTYPE html>\n<html>\n<head>\n<title>t</title>\n\n<meta http-equiv=\"content-type\" content=\"text/html; charset=UTF-8\">\n\n</head>\n<body>\nx\n</body>\n</html>\n"`]],
  ['refuses text that would end a script', `shown(html(script('</SCRIPT>')), _)`, ['raises domain_error(cdata,"</SCRIPT>")']],
  ['closes empty elements in XHTML', `html_set_options([dialect(xhtml)]), shown(html(img(src(a))), X)`, [String.raw`X = "<img src=\"a\"/>"`]],
], { program });

// prettier-ignore
cases('a time', [
  ['becomes a date', `stamp_date_time(-0.5, X, 3600)`, ['X = date(1969,12,31,22,59,59.5,3600,-,-)']],
  ['may be far off', `stamp_date_time(1.0e15, date(Y,M,D,_,_,_,_,_,_), 0)`, ['Y = 31690708, M = 7, D = 5']],
  ['is normalised', `date_time_stamp(date(2023,14,31,25,0,0,0,-,-), X)`, ['X = 1709427600.0']],
  ['is formatted', `format_time(atom(X), '%a %e %b %G-W%V %T.%2f %:z', date(2021,1,3,4,5,6.25,-19800,-,-))`, [`X = 'Sun  3 Jan 2020-W53 04:05:06.25 +05:30'`]],
  ['never rounds up to the next second', `format_time(atom(X), '%S.%3f', date(2021,1,3,4,5,6.9999,0,-,-))`, [`X = '06.999'`]],
  ['refuses an unknown conversion', `format_time(atom(_), '%Q', 0)`, [`raises existence_error(format,'%Q')`]],
  ['is parsed', `member(_T, ['2024-02-29T14:04:05+01:00', 'Thu, 29 Feb 2024 13:04:05 GMT']), parse_time(_T, F, X)`, ['F = iso_8601, X = 1709211845.0', 'F = rfc_1123, X = 1709211845.0']],
  ['is parsed from a week or a month', `parse_time('2021-W01-1', A), parse_time('2021-01', B)`, ['A = 1609718400.0, B = 1609459200.0']],
  ['fails to be parsed out of range', `parse_time('2024-13-01', _)`, []],
  ['has a weekday', `day_of_the_week(date(2000,1,2), W), day_of_the_year(date(2024,3,1), Y)`, ['W = 7, Y = 61']],
]);

test('local time follows TZ, over the hour that summer time skips', async (t) => {
  const goal = `date_time_stamp(date(2020,3,29,2,30,0,O,Z,D), S), format_time(atom(A), '%R', S), print([O,Z,D,A])`;
  const { stdout } = await runCommand(['-g', goal, '-t', 'halt'], { env: { TZ: 'Europe/Berlin' } });
  t.is(stdout, `[-7200,'CEST',true,'03:30']`);
});
