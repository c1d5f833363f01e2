/** Reads the options of sgml_parse/2 and the settings of set_sgml_parser/2. */
import {
  arg,
  Compound,
  domainError,
  expected,
  hasFunctor,
  instantiationError,
  isVar,
  mustBeAtom,
  mustBeCallable,
  mustBeInput,
  mustBeList,
  mustBeNonNegative,
  mustBeSmallInteger,
  mustBeText,
  functor,
  type Machine,
  type Module,
  type Term,
} from '../../../lib/foreign.ts';
import { encodingLabelled } from './input/decoding.ts';
import { Scope } from './parser/scope.ts';
import { EVENTS, UNITS, type Callback, type ParseOptions } from './parser/parse-options.ts';
import type { Parser } from './parser/parser.ts';
import { DIALECTS, SPACE_MODES } from './settings.ts';

export function oneOf<Choice extends string>(
  term: Term,
  choices: readonly Choice[],
  domain: string,
): Choice {
  const choice = mustBeAtom(term) as Choice;
  if (!choices.includes(choice)) throw domainError(domain, term);
  return choice;
}

export function mustBeTruth(term: Term): boolean {
  if (term !== 'true' && term !== 'false') throw expected('boolean', term);
  return term === 'true';
}

export function isStringType(term: Term): boolean {
  return oneOf(term, ['atom', 'string'], 'representation') === 'string';
}

export function mustBeEncodingLabel(term: Term): string {
  const encoding = encodingLabelled(mustBeText(term));
  if (encoding === undefined) throw domainError('encoding', term);
  return encoding;
}

/** A bound: a count, or -1 or `inf` for none. */
export function mustBeLimit(term: Term): number {
  return term === -1 || term === 'inf' ? Infinity : mustBeNonNegative(term);
}

/** The options in a list, with `Name=Value` turned into `Name(Value)`. */
export function optionTerms(options: Term): Compound[] {
  return mustBeList(options).flatMap((option) => {
    if (isVar(option)) throw instantiationError();
    if (hasFunctor(option, '=', 2))
      return new Compound(functor(mustBeAtom(arg(option, 0)), 1), arg(option, 1));
    return option instanceof Compound ? option : [];
  });
}

/** A parse that a call-back starts has the options of the one around it, but for what it reads. */
export function defaultOptions(outer: ParseOptions | undefined): ParseOptions {
  return {
    source: undefined,
    document: undefined,
    unit: 'file',
    contentLength: Infinity,
    maxErrors: outer?.maxErrors ?? 50,
    syntaxErrors: outer?.syntaxErrors ?? 'print',
    textIsString: outer?.textIsString ?? false,
    callbacks: { ...outer?.callbacks },
    counts: outer?.counts ?? { errors: 0 },
  };
}

function callbackOf(m: Machine, context: Module, closure: Term): Callback {
  let module = context;
  let goal = closure;
  for (; hasFunctor(goal, ':', 2); goal = arg(goal, 1))
    module = m.runtime.module(mustBeAtom(arg(goal, 0)));
  mustBeCallable(goal);
  return goal instanceof Compound
    ? { module, name: goal.functor.name, args: goal.args }
    : { module, name: mustBeAtom(goal), args: [] };
}

/** Applies an option of sgml_parse/2. False if it is none. */
export function applyOption(
  parser: Parser,
  options: ParseOptions,
  option: Compound,
  context: Module,
): boolean {
  const { machine: m, settings } = parser;
  if (hasFunctor(option, 'call', 2)) {
    const event = oneOf(arg(option, 0), EVENTS, 'sgml_callback');
    options.callbacks[event] = callbackOf(m, context, arg(option, 1));
    return true;
  }
  if (option.arity !== 1) return false;
  const value = arg(option, 0);
  switch (option.functor.name) {
    case 'source':
      options.source = mustBeInput(m, value);
      return true;
    case 'document':
      options.document = value;
      return true;
    case 'parse':
      options.unit = oneOf(value, UNITS, 'parse');
      return true;
    case 'content_length':
      options.contentLength = mustBeLimit(value);
      return true;
    case 'max_errors':
      options.maxErrors = mustBeSmallInteger(value);
      return true;
    case 'syntax_errors':
      options.syntaxErrors = oneOf(value, ['print', 'quiet', 'style'], 'syntax_error');
      return true;
    case 'cdata':
      options.textIsString = isStringType(value);
      return true;
    case 'attribute_value':
      settings.valuesAreStrings = isStringType(value);
      return true;
    case 'xml_no_ns':
      settings.reportsMissingNamespaces = oneOf(value, ['error', 'quiet'], 'xml_no_ns') === 'error';
      return true;
    case 'positions':
      settings.recordsPositions = mustBeTruth(value);
      return true;
    default:
      return false;
  }
}

const SWITCHES = new Map([
  ['shorttag', 'shortTags'],
  ['defaults', 'addsDefaults'],
  ['ignore_doctype', 'ignoresDoctype'],
  ['system_entities', 'readsSystemEntities'],
  ['external_dtd', 'readsExternalDtd'],
  ['comments', 'keepsComments'],
  ['xml_space', 'obeysXmlSpace'],
  ['keep_prefix', 'keepsPrefixes'],
  ['qualify_attributes', 'qualifiesAttributes'],
  ['positions', 'recordsPositions'],
] as const);

/** Applies a setting of set_sgml_parser/2. False if it is none. */
export function applySetting(parser: Parser, setting: Compound): boolean {
  const { settings, source, nesting } = parser;
  const { name } = setting.functor;
  if (name === 'xmlns' && (setting.arity === 1 || setting.arity === 2)) {
    const uri = mustBeText(arg(setting, setting.arity - 1));
    const prefix = setting.arity === 1 ? '' : mustBeText(arg(setting, 0));
    nesting.outerScope = new Scope(nesting.outerScope, prefix, uri);
    return true;
  }
  if (setting.arity !== 1) return false;
  const value = arg(setting, 0);
  const field = SWITCHES.get(name as 'shorttag');
  if (field !== undefined) settings[field] = mustBeTruth(value);
  else if (name === 'dialect') parser.setDialect(oneOf(value, DIALECTS, 'sgml_dialect'));
  else if (name === 'space') settings.space = oneOf(value, SPACE_MODES, 'space');
  else if (name === 'number')
    settings.convertsNumbers = oneOf(value, ['token', 'integer'], 'number') === 'integer';
  else if (name === 'case_sensitive_attributes')
    settings.tokenCase = mustBeTruth(value) ? 'sensitive' : 'lower';
  else if (name === 'case_preserving_attributes')
    settings.tokenCase = mustBeTruth(value) ? 'preserving' : 'lower';
  else if (name === 'encoding') {
    settings.encoding = mustBeEncodingLabel(value);
    settings.hasEncoding = true;
  } else if (name === 'doctype')
    parser.root = isVar(value) ? undefined : settings.fold(mustBeText(value));
  else if (name === 'max_memory') settings.maxMemory = mustBeLimit(value) || Infinity;
  else if (name === 'max_depth') settings.maxDepth = mustBeLimit(value);
  else if (name === 'max_entity_expansion') settings.maxExpansion = mustBeLimit(value);
  else if (name === 'file') {
    source.file = mustBeText(value);
    source.moveTo({ line: 1 });
  } else if (name === 'line') source.moveTo({ line: mustBeSmallInteger(value) });
  else if (name === 'linepos') source.moveTo({ column: mustBeSmallInteger(value) });
  else if (name === 'charpos') source.moveTo({ position: mustBeSmallInteger(value) });
  else if (name === 'position') {
    if (!hasFunctor(value, '$stream_position', 4)) throw expected('stream_position', value);
    const [position, line, column] = [0, 1, 2].map((i) => mustBeSmallInteger(arg(value, i)));
    source.moveTo({ position: position!, line: line!, column: column! });
  } else return false;
  return true;
}
