/** From a pattern, its flags and an option list to a compiled expression. */
import {
  arg,
  compound,
  domainError,
  existenceError,
  hasFunctor,
  mustBeAtom,
  mustBeBoolean,
  mustBeCharacters,
  NIL,
  Options,
  transientState,
  typeError,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import { Regex, type CaptureType } from './regex.ts';
import type { Settings } from './syntax.ts';

export interface Request {
  readonly regex: Regex;
  /** In characters. */
  readonly start: number;
  readonly flags: string;
}

const DEFAULTS: Settings = {
  caseless: false,
  multiline: false,
  dotall: false,
  extended: false,
  extended_more: false,
  dupnames: false,
  auto_capture: true,
  greedy: true,
  ucp: false,
  literal: false,
  dollar_endonly: false,
  alt_circumflex: false,
  match_unset_backref: false,
  firstline: false,
  anchored: false,
  endanchored: false,
  bol: true,
  eol: true,
  empty: true,
  empty_atstart: true,
  newline: 'lf',
  bsr: 'unicode',
};

const CHOICES = new Map([
  ['newline', ['any', 'anycrlf', 'cr', 'lf', 'crlf', 'nul']],
  ['bsr', ['anycrlf', 'unicode']],
  ['capture_type', ['string', 'atom', 'range', 'term']],
  ['compat', []],
]);
/** The options that still count once a pattern is compiled. */
const AT_MATCH_TIME = /^(?:anchored|endanchored|bol|eol|empty|empty_atstart)$/;
const UNSUPPORTED = /^(?:partial_|dfa_|(?:extra_)?alt_bsux$|allow_empty_class$|auto_callout$)/;

const FLAGS: Record<string, [option: string, value: string]> = {
  i: ['caseless', 'true'],
  m: ['multiline', 'true'],
  s: ['dotall', 'true'],
  x: ['extended', 'true'],
  a: ['capture_type', 'atom'],
  r: ['capture_type', 'range'],
  t: ['capture_type', 'term'],
};

const CACHE_SIZE = 1000;
export const cache = transientState(() => new Map<string | Regex, Map<string, Regex>>());

/** The options that bear on matching. The first of each name counts. */
function relevant(entries: [string, Term][], isCompiled: boolean): Map<string, string | boolean> {
  const chosen = new Map<string, string | boolean>();
  for (const [given, value] of entries) {
    const name = given.replace(/2$/, '');
    if (UNSUPPORTED.test(name) && mustBeBoolean(value))
      throw domainError('supported_option', compound(given, value));
    if (chosen.has(name) || (isCompiled && !AT_MATCH_TIME.test(name))) continue;
    const choices: Term[] | undefined = CHOICES.get(name);
    if (choices?.includes(value) === false) throw typeError('option', compound(given, value));
    if (choices !== undefined) chosen.set(name, value as string);
    else if (Object.hasOwn(DEFAULTS, name)) chosen.set(name, mustBeBoolean(value));
  }
  return chosen;
}

function compile(source: string | Regex, entries: [string, Term][]): Regex {
  const isCompiled = source instanceof Regex;
  const { capture_type: type, ...chosen } = Object.fromEntries(relevant(entries, isCompiled));
  if (!isCompiled)
    return new Regex(source, { ...DEFAULTS, ...chosen }, (type ?? 'string') as CaptureType);
  return new Regex(source.pattern, { ...source.settings, ...chosen }, source.captureType);
}

function cached(m: Machine, source: string | Regex, entries: [string, Term][]): Regex {
  const isCompiled = source instanceof Regex;
  const options = entries.length === 0 ? '' : [...relevant(entries, isCompiled)].join();
  if (isCompiled && options === '') return source;
  const known = cache(m);
  let byOptions = known.get(source);
  if (byOptions === undefined) {
    if (known.size >= CACHE_SIZE) known.clear();
    known.set(source, (byOptions = new Map()));
  }
  let regex = byOptions.get(options);
  if (regex === undefined) byOptions.set(options, (regex = compile(source, entries)));
  return regex;
}

/** `ownFlags` are the letters to which the caller gives a meaning of its own. */
export function requestOf(m: Machine, spec: Term, options: Term, ownFlags = ''): Request {
  const hasFlags = hasFunctor(spec, '/', 2);
  const pattern = hasFlags ? arg(spec, 0) : spec;
  const flags = hasFlags ? mustBeAtom(arg(spec, 1)) : '';
  const entries: [string, Term][] = [];
  for (const letter of flags) {
    if (ownFlags.includes(letter)) continue;
    if (FLAGS[letter] === undefined) throw existenceError('re_flag', letter);
    entries.push(FLAGS[letter]);
  }
  const given = options === NIL ? undefined : new Options(options);
  if (given !== undefined) entries.push(...given.entries);
  const start = given?.integer('start') ?? 0;
  if (start < 0) throw domainError('not_less_than_zero', start);
  const source = pattern instanceof Regex ? pattern : mustBeCharacters(pattern);
  return { regex: cached(m, source, entries), start, flags };
}

/**
 * A test of whether a pattern matches somewhere in a text, which a time limit ends. The flags are
 * those of XPath, SPARQL and SHACL: `i`, `m`, `s`, `x` and `q`.
 */
export function patternMatcher(m: Machine, pattern: string, flags = ''): (text: string) => boolean {
  const entries: [string, Term][] = [
    ['dollar_endonly', 'true'],
    ['ucp', 'true'],
  ];
  for (const letter of flags) {
    if (!'imsxq'.includes(letter)) throw existenceError('re_flag', letter);
    entries.push(FLAGS[letter] ?? ['literal', 'true']);
  }
  const regex = cached(m, pattern, entries);
  return (text) => regex.find(m, text, 0, false) !== undefined;
}
