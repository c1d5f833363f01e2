/** The foreign part of library(sgml_write). */
import {
  arg,
  det,
  domainError,
  expected,
  hasFunctor,
  instanceState,
  mustBeList,
  mustBeNonNegative,
  mustBeOutput,
  mustBeText,
  Options,
  Thrown,
  type Builtin,
  type Machine,
  type OutputStream,
  type Term,
} from '../../../lib/foreign.ts';
import { mustBeDtd } from '../sgml/dtd/dtd.ts';
import { attributesOf, mustBeAcyclic, nameOf, nodesOf, type Attribute } from './dom.ts';
import { indentation, Writer } from './writer.ts';

const generated = instanceState(() => ({ prefixes: 0 }));

function xmlDeclaration({ encoding }: OutputStream): string {
  if (encoding === 'octet') throw domainError('xml_encoding', encoding);
  let label = encoding.startsWith('utf16') ? 'UTF-16' : 'UTF-8';
  if (encoding === 'iso_latin_1') label = 'ISO-8859-1';
  return `<?xml version="1.0" encoding="${label}"?>\n\n`;
}

function doctype(options: Options, nodes: readonly Term[]): string {
  const root = nodes.find((node) => hasFunctor(node, 'element', 3));
  const rootName = root && nameOf(arg(root, 0)).local;
  const systemId = options.text('system');
  let publicId = options.text('public');
  let name = options.text('doctype');
  if (
    rootName === 'html' &&
    name === undefined &&
    publicId === undefined &&
    systemId === undefined
  ) {
    publicId = attributesOf(arg(root!, 1)).find((a) => a.name.local === 'version')?.value;
    if (publicId !== undefined) name = 'HTML';
  }
  const ids = [publicId, systemId].flatMap((id) =>
    id === undefined ? [] : id.includes('"') ? `'${id}'` : `"${id}"`,
  );
  if (ids.length === 0) return name === undefined ? '' : `<!DOCTYPE ${name} []>\n\n`;
  const keyword = publicId === undefined ? 'SYSTEM' : 'PUBLIC';
  return `<!DOCTYPE ${name ?? rootName} ${keyword} ${ids.join(' ')}>\n\n`;
}

function prefixPairs(pairs: Term): [prefix: string, uri: string][] {
  return mustBeList(pairs).map((pair) => {
    if (!hasFunctor(pair, '=', 2)) throw expected('namespace_binding', pair);
    return [mustBeText(arg(pair, 0)), mustBeText(arg(pair, 1))];
  });
}

/** A node that uses namespaces which it does not declare is written again, with declarations. */
function textWithNamespaces(
  m: Machine,
  writer: Writer,
  node: Term,
  indent: number,
  preferred: Term,
): string {
  const text = writer.text(node, indent);
  if (writer.undeclared.size === 0) return text;
  const known = prefixPairs(preferred);
  const isFree = (prefix: string): boolean =>
    writer.bindings.uriOf(prefix) === undefined && !text.includes(`xmlns:${prefix}=`);
  const declarations = [...writer.undeclared].reverse().map((uri): Attribute => {
    let prefix = known.find((pair) => pair[1] === uri)?.[0];
    while (prefix === undefined || !isFree(prefix)) prefix = `xns${++generated(m).prefixes}`;
    return {
      name: { prefix: undefined, uri: 'xmlns', local: prefix },
      value: uri,
      declares: prefix,
    };
  });
  writer.undeclared.clear();
  return writer.text(node, indent, declarations.reverse());
}

function write(
  m: Machine,
  dialect: Term,
  stream: Term,
  dom: Term,
  given: Term,
  preferred: Term,
): void {
  const output = mustBeOutput(m, stream);
  const options = new Options(given);
  const isXml = dialect === 'xml';
  const writer = new Writer(m, {
    isXml,
    hasLayout: options.boolean('layout') ?? true,
    hasShortTags: options.boolean('net') ?? isXml,
    dropsRepeatedDeclarations: options.boolean('cleanns') ?? true,
    dtd: options.read('dtd', mustBeDtd),
    maxCode: output.maxCode,
  });
  for (const [prefix, uri] of options.read('nsmap', prefixPairs) ?? [])
    writer.bindings.bind(prefix, uri);
  const indent = options.read('indent', mustBeNonNegative) ?? 0;
  const nodes = nodesOf(dom);
  const header = isXml && (options.boolean('header') ?? true) ? xmlDeclaration(output) : '';
  const body = nodes.map((node) => textWithNamespaces(m, writer, node, indent, preferred));
  output.write(header + doctype(options, nodes) + indentation(indent) + body.join(''));
}

export const predicates: Builtin[] = [
  det('write_markup', 5, (m, dialect, stream, dom, given, preferred) => {
    try {
      write(m, dialect, stream, dom, given, preferred);
      return true;
    } catch (error) {
      if (error instanceof Thrown && error.catchable) mustBeAcyclic(dom);
      throw error;
    }
  }),
];
