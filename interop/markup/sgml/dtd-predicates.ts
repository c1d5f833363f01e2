/** Making, filling and inspecting DTDs. */
import {
  arg,
  compound,
  Compound,
  coroutine,
  det,
  eachOf,
  isVar,
  list,
  mustBeInput,
  mustBeText,
  nondet,
  Options,
  runTaskNow,
  TextOutput,
  Var,
  type Builtin,
  type Machine,
  type Task,
  type Term,
} from '../../../lib/foreign.ts';
import type { Model } from './dtd/content-model.ts';
import {
  Dtd,
  dtdTerm,
  mustBeDtd,
  type Attribute,
  type ElementType,
  type Entity,
  type ExternalId,
} from './dtd/dtd.ts';
import { catalogs } from './dtd/files.ts';
import { DtdReader } from './dtd/reader.ts';
import { decodeDocument } from './input/decoding.ts';
import { defaultOptions, oneOf } from './options.ts';
import { Parser } from './parser/parser.ts';
import { reportProblems } from './run.ts';
import { DIALECTS } from './settings.ts';

/** A parser whose declarations go into `dtd` itself, even if that is shared. */
function declarationParser(m: Machine, dtd: Dtd, options: Term): Parser {
  dtd.dialect = new Options(options).oneOf('dialect', DIALECTS, 'sgml_dialect') ?? dtd.dialect;
  return new Parser(m, dtd, false);
}

function* declare(parser: Parser, text: string, file: string | undefined): Task<boolean> {
  if (/^<\?xml\s/.test(text) && !parser.settings.isXml)
    parser.setDialect((parser.dtd.dialect = 'xml'));
  // The program's own DTD is trusted with the files that it names.
  parser.settings.readsSystemEntities = true;
  new DtdReader(parser).readFileText(text, file);
  yield* reportProblems(parser, { ...defaultOptions(undefined), maxErrors: -1 });
  return true;
}

/** The stream of open_dtd/3. Its declarations take effect when it is closed. */
class DtdOutput extends TextOutput {
  private readonly parser: Parser;

  constructor(parser: Parser) {
    super();
    this.parser = parser;
  }

  override close(): void {
    if (this.isClosed) return;
    super.close();
    runTaskNow(this.parser.machine, declare(this.parser, this.text, this.fileName));
  }
}

function modelTerm(model: Model): Term {
  if (typeof model === 'string') return model;
  const { operator } = model;
  const parts = model.parts.map(modelTerm);
  if (parts.length === 1) return compound(operator, parts[0]!);
  return parts.reduceRight((rest, part) => compound(operator, part, rest));
}

function elementProperty({ name, content, children }: ElementType): Term {
  const omit = compound(
    'omit',
    String(content?.omitsStart ?? false),
    String(content?.omitsEnd ?? false),
  );
  let model: Term = content?.kind ?? 'empty';
  if (content?.model !== undefined) model = modelTerm(content.model);
  else if (content === undefined && children.size > 0) {
    const parts = [...children];
    model = compound('*', modelTerm(parts.length > 1 ? { operator: '|', parts } : parts[0]!));
  }
  return compound('element', name, omit, model);
}

function attributeProperty(element: string, attribute: Attribute): Term {
  const { name, type, isList, values, presence, value } = attribute;
  const single = type === 'nameof' ? compound(type, list(values)) : type;
  const isNumber = type === 'number' && /^\d{1,15}$/.test(value ?? '');
  const fallback =
    value === undefined ? presence : compound(presence, isNumber ? Number(value) : value);
  return compound('attribute', element, name, isList ? compound('list', single) : single, fallback);
}

function entityProperty({ name, kind, text, external }: Entity): Term {
  let value: Term = kind === 'markup' || kind === 'cdata' ? text! : compound(kind, text ?? '');
  if (external?.publicId !== undefined)
    value = compound('public', external.publicId, external.systemId ?? new Var());
  else if (external !== undefined) value = compound('system', external.systemId ?? '');
  return compound('entity', name, value);
}

function notationProperty([name, { systemId, publicId }]: [string, ExternalId]): Term {
  const parts: Term[] = [];
  if (systemId !== undefined) parts.push(compound('system', systemId));
  if (publicId !== undefined) parts.push(compound('public', publicId));
  return compound('notation', name, list(parts));
}

/** The terms that a query may match. The newest names come first. */
function properties(dtd: Dtd, query: Term): Term[] {
  const first = query instanceof Compound && query.arity > 0 ? arg(query, 0) : query;
  const chosen = (all: () => string[]): string[] =>
    isVar(first) ? all().reverse() : typeof first === 'string' ? [first] : [];
  const elements = (): ElementType[] =>
    chosen(() => dtd.elementNames()).flatMap((name) => dtd.find(name) ?? []);
  const table: Record<string, () => Term[]> = {
    'doctype/1': () => (dtd.doctype === undefined ? [] : [compound('doctype', dtd.doctype)]),
    'elements/1': () => [compound('elements', list(dtd.elementNames().reverse()))],
    'entities/1': () => [compound('entities', list([...dtd.entities.keys()].reverse()))],
    'notations/1': () => [compound('notations', list([...dtd.notations.keys()]))],
    'element/3': () =>
      elements()
        .filter(
          (type) => type.content !== undefined || type.hasOccurred || type.attributes.size > 0,
        )
        .map(elementProperty),
    'attributes/2': () =>
      elements().map((type) =>
        compound('attributes', type.name, list([...type.attributes.keys()])),
      ),
    'attribute/4': () =>
      elements().flatMap(({ name, attributes }) =>
        [...attributes.values()].map((attribute) => attributeProperty(name, attribute)),
      ),
    'entity/2': () =>
      chosen(() => [...dtd.entities.keys()])
        .flatMap((name) => dtd.entities.get(name) ?? [])
        .map(entityProperty),
    'notation/2': () => [...dtd.notations].map(notationProperty),
  };
  if (isVar(query)) return Object.values(table).flatMap((terms) => terms());
  const key = query instanceof Compound ? `${query.functor.name}/${query.arity}` : '';
  return table[key]?.() ?? [];
}

export const dtdPredicates: Builtin[] = [
  det('new_dtd', 2, (m, doctype, dtd) => m.unify(dtd, dtdTerm(new Dtd(mustBeText(doctype))))),
  det('free_dtd', 1, (_, handle) => {
    const dtd = mustBeDtd(handle);
    dtd.isFreed = !dtd.isShared;
    return true;
  }),
  det('share_dtd', 1, (_, dtd) => (mustBeDtd(dtd).isShared = true)),
  det('open_dtd', 3, (m, dtd, options, stream) => {
    const output = new DtdOutput(declarationParser(m, mustBeDtd(dtd), options));
    return m.unify(stream, m.runtime.streams.add(output));
  }),
  coroutine('read_declarations', 3, (m, dtd, from, options) => {
    const parser = declarationParser(m, mustBeDtd(dtd), options);
    const stream = mustBeInput(m, from);
    const text =
      stream.encoding === 'octet'
        ? decodeDocument(stream.readAllBytes(), 'utf-8')
        : stream.readAll();
    return declare(parser, text, stream.fileName);
  }),
  nondet('dtd_property', 2, (m, dtd, query) => {
    const matches = properties(mustBeDtd(dtd), query).filter((term) =>
      m.probe(() => m.unify(query, term)),
    );
    return eachOf(matches, (term) => m.unify(query, term));
  }),
  det('sgml_register_catalog_file', 2, (m, file, location) => {
    const { files } = catalogs(m);
    const path = m.runtime.host.absolute(mustBeText(file));
    const position = oneOf(location, ['start', 'end'], 'location') === 'start' ? 0 : files.length;
    if (!files.includes(path)) files.splice(position, 0, path);
    return true;
  }),
];
