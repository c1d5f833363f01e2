/** Parser objects, and the core of load_structure/3. */
import {
  arg,
  Compound,
  coroutine,
  det,
  domainError,
  existenceError,
  expected,
  gatherDocument,
  hasFunctor,
  isVar,
  list,
  mustBeAtom,
  mustBeInput,
  mustBeText,
  TextInput,
  type Builtin,
  type InputStream,
  type Machine,
  type Module,
  type Task,
  type Term,
} from '../../../lib/foreign.ts';
import { dtdTerm, mustBeDtd } from './dtd/dtd.ts';
import { applyOption, applySetting, defaultOptions, optionTerms } from './options.ts';
import type { OpenElement } from './parser/open-element.ts';
import { Parser } from './parser/parser.ts';
import { parse } from './run.ts';
import { loadAsBrowser } from './whatwg.ts';

function mustBeParser(term: Term): Parser {
  const parser = hasFunctor(term, 'sgml_parser', 1) ? arg(term, 0) : undefined;
  if (!(parser instanceof Parser)) throw expected('sgml_parser', term);
  if (parser.isFreed) throw existenceError('sgml_parser', term);
  return parser;
}

function valueOf(options: readonly Compound[], name: string): Term | undefined {
  const option = options.find((candidate) => hasFunctor(candidate, name, 1));
  return option && arg(option, 0);
}

function newParser(m: Machine, dtd: Term | undefined): Parser {
  return new Parser(m, dtd === undefined || isVar(dtd) ? undefined : mustBeDtd(dtd));
}

/** Binds the variable of `dtd(DTD)`. */
function returnDtd(m: Machine, parser: Parser, dtd: Term | undefined): boolean {
  return dtd === undefined || !isVar(dtd) || m.unify(dtd, dtdTerm(parser.dtd));
}

/** The options of a meta-predicate, and the module of the call-backs among them. */
function qualifiedOptions(m: Machine, term: Term): [Compound[], Module] {
  let module = m.context;
  let options = term;
  for (; hasFunctor(options, ':', 2); options = arg(options, 1))
    module = m.runtime.module(mustBeAtom(arg(options, 0)));
  return [optionTerms(options), module];
}

function openNames(innermost: OpenElement | undefined): Term {
  const names: string[] = [];
  for (let open = innermost; open !== undefined; open = open.parent) names.push(open.type.name);
  return list(names);
}

function allowedNames({ current, root }: Parser): Term {
  if (current === undefined) return list(root === undefined ? [] : [root]);
  const names = current.state?.allowed() ?? new Set<string>();
  for (const [name, isIncluded] of current.exceptions ?? []) {
    if (isIncluded) names.add(name);
    else names.delete(name);
  }
  return list([...names]);
}

/** The values of a property, or undefined if the parser has none. */
function property(parser: Parser, query: Compound): (Term | undefined)[] {
  const { source, event } = parser;
  switch (`${query.functor.name}/${query.arity}`) {
    case 'file/1':
      return [event?.place?.file ?? source.file];
    case 'line/1':
      return [(event?.place ?? source.place()).line];
    case 'charpos/1':
    case 'charpos/2':
      return source.span().slice(0, query.arity);
    case 'dialect/1':
      return [parser.settings.dialect];
    case 'doctype/1':
      return [parser.root ?? query.args[0]];
    case 'dtd/1':
      return [dtdTerm(parser.dtd)];
    case 'source/1':
      return [parser.options && source.feed?.stream];
    case 'context/1':
      return [openNames(event === undefined ? parser.current : event.element)];
    case 'allowed/1':
      return [allowedNames(parser)];
    case 'event_class/1':
      return [event?.cause ?? 'explicit'];
    default:
      throw domainError('parser_option', query);
  }
}

function* load(m: Machine, from: Term, nodes: Term, given: Term): Task<boolean> {
  const [options, module] = qualifiedOptions(m, given);
  const stream: InputStream = hasFunctor(from, 'string', 1)
    ? new TextInput(mustBeText(arg(from, 0)))
    : mustBeInput(m, from);
  const dialect = options.find((option) => hasFunctor(option, 'dialect', 1));
  if (dialect !== undefined && arg(dialect, 0) === 'whatwg') {
    yield* gatherDocument(m, stream);
    return m.unify(nodes, loadAsBrowser(m, stream, options));
  }
  const dtd = valueOf(options, 'dtd');
  const parser = newParser(m, dtd);
  const { fileName, line, column, encoding, byteCount, charCount } = stream;
  parser.source.file = valueOf(options, 'file') === undefined ? fileName : undefined;
  parser.source.moveTo({ line, column, position: encoding === 'octet' ? byteCount : charCount });
  // The dialect resets other settings, and the file the line. Of the rest, the first of a name wins.
  const isEarly = (option: Compound): boolean =>
    option === dialect || hasFunctor(option, 'file', 1);
  const parseOptions = { ...defaultOptions(undefined), source: stream, document: nodes };
  for (const option of options.filter(isEarly)) applySetting(parser, option);
  for (const option of options.toReversed()) {
    if (hasFunctor(option, 'dialect', 1) || isEarly(option)) continue;
    if (!applySetting(parser, option)) applyOption(parser, parseOptions, option, module);
  }
  for (const option of options) {
    if (hasFunctor(option, 'entity', 2))
      parser.dtd.defineText(mustBeText(arg(option, 0)), mustBeText(arg(option, 1)));
  }
  return (yield* parse(m, parser, parseOptions)) && returnDtd(m, parser, dtd);
}

export const parserPredicates: Builtin[] = [
  det('new_sgml_parser', 2, (m, handle, options) => {
    const dtd = valueOf(optionTerms(options), 'dtd');
    const parser = newParser(m, dtd);
    return returnDtd(m, parser, dtd) && m.unify(handle, parser.handle);
  }),
  det('free_sgml_parser', 1, (_, handle) => (mustBeParser(handle).isFreed = true)),
  det('set_sgml_parser', 2, (_, handle, setting) => {
    const parser = mustBeParser(handle);
    if (isVar(setting)) throw expected('compound', setting);
    if (setting instanceof Compound && applySetting(parser, setting)) return true;
    throw domainError('sgml_parser_option', setting);
  }),
  det('get_sgml_parser', 2, (m, handle, query) => {
    const parser = mustBeParser(handle);
    if (!(query instanceof Compound)) throw domainError('parser_option', query);
    return property(parser, query).every(
      (value, index) => value !== undefined && m.unify(query.at(index), value),
    );
  }),
  coroutine(
    'sgml_parse',
    2,
    (m, handle, given) => {
      const parser = mustBeParser(handle);
      const [terms, module] = qualifiedOptions(m, given);
      const options = defaultOptions(parser.options);
      parser.machine = m;
      for (const option of terms) applyOption(parser, options, option, module);
      return parse(m, parser, options);
    },
    { meta: ['+', ':'] },
  ),
  coroutine('load_markup', 3, load),
];
