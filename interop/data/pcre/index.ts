/** The foreign part of library(pcre). */
import {
  atomicText,
  codeList,
  compound,
  deref,
  det,
  formalError,
  list,
  mustBeCharacters,
  mustBeText,
  Str,
  Var,
  type Builtin,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import { MATCH_LIMIT, type Spans } from './interpreter.ts';
import { PARENTHESES_LIMIT } from './parser.ts';
import type { Regex } from './regex.ts';
import { cache, requestOf, type Request } from './requests.ts';
import { Subject } from './subject.ts';

export { patternMatcher } from './requests.ts';

const PLACEHOLDER = /(\$\$|\\\\)|[$\\](?:\{(\w+)\}|(\d+|[A-Za-z_]\w*))/g;
const LARGE_TEXT = 1 << 20;

/** The flag, `a`, `s` or `n`, that gives the type of the text that splitting or replacing makes. */
function resultFlag({ regex, flags }: Request): string {
  return /[asn]/.exec(flags)?.[0] ?? (regex.captureType === 'atom' ? 'a' : 's');
}

function resultTerm(m: Machine, text: string, flag: string): Term {
  if (flag !== 'n') return flag === 'a' ? text : new Str(text);
  const result = new Var();
  m.once(compound('name', result, codeList(text)));
  return deref(result);
}

function split(m: Machine, spec: Term, source: Term, result: Term, options: Term): boolean {
  const request = requestOf(m, spec, options, 'asn');
  const subject = new Subject(m, mustBeCharacters(source));
  const { text } = subject;
  const flag = resultFlag(request);
  const pieces: Term[] = [];
  let at = 0;
  for (const [from, to] of request.regex.findAll(m, text, subject.unitOf(request.start), false)) {
    pieces.push(resultTerm(m, text.slice(at, from), flag));
    pieces.push(resultTerm(m, text.slice(from, to), flag));
    at = to!;
  }
  pieces.push(resultTerm(m, text.slice(at), flag));
  return m.unify(result, list(pieces));
}

function substituted(template: string, regex: Regex, subject: Subject, spans: Spans): string {
  return template.replace(PLACEHOLDER, (_, doubled?: string, braced?: string, bare?: string) => {
    if (doubled !== undefined) return doubled[0]!;
    const name = braced ?? bare!;
    const key = /^\d+$/.test(name) ? Number(name) : name;
    const { captures } = regex;
    if (!captures.some((capture) => capture.key === key)) {
      const match = subject.matchDict(regex, spans) ?? new Var();
      throw formalError(compound('existence_error', 'key', key, match));
    }
    const index = captures.findIndex((capture, i) => capture.key === key && spans[2 * i]! >= 0);
    if (index < 0) return '';
    const [from, to] = [spans[2 * index]!, spans[2 * index + 1]!];
    const term = captures[index]!.type === 'term' ? subject.part(from, to, 'term') : undefined;
    return (term === undefined ? term : atomicText(term)) ?? subject.text.slice(from, to);
  });
}

function replace(m: Machine, ...[spec, replacement, source, result, options]: Term[]): boolean {
  const request = requestOf(m, spec!, options!, 'asg');
  const { regex } = request;
  const subject = new Subject(m, mustBeCharacters(source!));
  const { text } = subject;
  const template = mustBeText(replacement!);
  const isPlain = !/[$\\]/.test(template);
  const start = subject.unitOf(request.start);
  const matches = request.flags.includes('g')
    ? regex.findAll(m, text, start, !isPlain)
    : [regex.find(m, text, start, !isPlain)].filter((spans) => spans !== undefined);
  let replaced = '';
  let at = 0;
  for (const spans of matches) {
    replaced += text.slice(at, spans[0]);
    replaced += isPlain ? template : substituted(template, regex, subject, spans);
    at = spans[1]!;
  }
  if (replaced.length > LARGE_TEXT) m.reserve(2 * replaced.length);
  return m.unify(result!, resultTerm(m, replaced + text.slice(at), resultFlag(request)));
}

export const predicates: Builtin[] = [
  det('re_compile', 3, (m, pattern, regex, options) =>
    m.unify(regex, requestOf(m, mustBeCharacters(pattern), options).regex),
  ),
  det('re_match', 3, (m, spec, source, options) => {
    const { regex, start } = requestOf(m, spec, options);
    const subject = new Subject(m, mustBeCharacters(source));
    return regex.find(m, subject.text, subject.unitOf(start), false) !== undefined;
  }),
  det('re_matchsub', 4, (m, spec, source, result, options) => {
    const { regex, start } = requestOf(m, spec, options);
    const subject = new Subject(m, mustBeCharacters(source));
    const spans = regex.find(m, subject.text, subject.unitOf(start), true);
    const match = spans && subject.matchDict(regex, spans);
    return match !== undefined && m.unify(result, match);
  }),
  det('all_matches', 4, (m, spec, source, result, options) => {
    const { regex, start } = requestOf(m, spec, options);
    const subject = new Subject(m, mustBeCharacters(source));
    const matches = regex
      .findAll(m, subject.text, subject.unitOf(start), true)
      .map((spans) => subject.matchDict(regex, spans));
    return matches.every((match) => match !== undefined) && m.unify(result, list(matches));
  }),
  det('re_split', 4, split),
  det('re_replace', 5, replace),
  det('re_flush', 0, (m) => {
    cache(m).clear();
    return true;
  }),
  det(
    'engine_limits',
    2,
    (m, steps, depth) => m.unify(steps, MATCH_LIMIT) && m.unify(depth, PARENTHESES_LIMIT),
  ),
];
