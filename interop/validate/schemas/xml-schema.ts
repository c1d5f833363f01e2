/** XML Schema 1.0, by libxml2. */
import type { ErrorDetail, XmlDocument, XsdValidator } from 'libxml2-wasm';
import {
  arg,
  atomicText,
  hasFunctor,
  listItems,
  type Compound,
  type Host,
  type Term,
} from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import { bytesOf, type DataFile } from '../documents/bytes.ts';
import { DOCUMENT_URL, withFiles } from '../documents/formats/libxml2.ts';
import { readDtd } from '../documents/formats/strict-xml.ts';
import { START } from '../documents/lines.ts';
import type { Source } from '../documents/source.ts';
import { groupBy } from '../documents/spots.ts';
import { folderOf } from '../documents/syntaxes.ts';
import { composed, decode, tidied } from '../documents/text.ts';
import type { Complain, Schema } from './schema.ts';

const ERROR_LEVEL = 2;
const IS_REMOTE = /^[a-z][a-z\d+.-]+:/i;

/** libxml2 is handed UTF-8, whatever the file was in. */
const withoutEncoding = (text: string): string =>
  text.replace(/^(<\?xml\s[^>]*?)encoding\s*=\s*(["']).*?\2/, '$1');

function parse(text: string, url: string, loadsDtd = false): XmlDocument {
  const { ParseOption, XmlDocument: Document } = packages.libxml2();
  const option =
    ParseOption.XML_PARSE_NOENT |
    ParseOption.XML_PARSE_BIG_LINES |
    ParseOption.XML_PARSE_HUGE |
    (loadsDtd ? ParseOption.XML_PARSE_DTDLOAD : 0);
  return Document.fromString(withoutEncoding(text), { url, option });
}

function faultsOf(error: unknown): ErrorDetail[] {
  if (!(error instanceof packages.libxml2().XmlError)) throw error;
  const { details = [] } = error as { details?: ErrorDetail[] };
  const faults = details.filter(({ level }) => level >= ERROR_LEVEL);
  return faults.length > 0 ? faults : [{ message: error.message, level: 2, line: 1, col: 0 }];
}

/** Namespaces are left out, unless they are all that tells two names apart. */
function wording(message: string): string {
  const text = message.trim().replace(/\[facet '\w+'\] /, '');
  const [, namespace = '', name = ''] = /^Element '(\{.*?\})?(.*?)'/.exec(text) ?? [];
  const expected = /Expected is (?:one of )?\( (.*) \)/.exec(text)?.[1]!.split(', ') ?? [];
  const isAtIssue =
    text.includes('No matching global') ||
    expected.some((each) => each.replace(/^\{.*\}/, '') === name);
  return (isAtIssue ? text : text.replaceAll(namespace, ''))
    .replace(/^Element '(.*?)'(?=[:,])/, '<$1>')
    .replace(/\.$/, '');
}

/** Follows libxml2's paths, such as `/a/*[2]/b`, through our own tree. */
class Elements {
  private readonly children = new Map<Term, Map<string, Compound[]>>();

  find(nodes: Term, path: string): Term | undefined {
    let element: Compound | undefined;
    for (const [, name, index = 1] of path.matchAll(/\/([^/[]+)(?:\[(\d+)\])?/g)) {
      if (name!.startsWith('@') || name!.endsWith('()')) break;
      element = this.named(element ? arg(element, 2) : nodes).get(name!)?.[Number(index) - 1];
      if (element === undefined) break;
    }
    return element;
  }

  private named(nodes: Term): Map<string, Compound[]> {
    if (!this.children.has(nodes)) {
      const all = listItems(nodes)!.filter((node) => hasFunctor(node, 'element', 3));
      this.children.set(nodes, groupBy(all, (node) => atomicText(arg(node, 0))!).set('*', all));
    }
    return this.children.get(nodes)!;
  }
}

export class XmlSchema implements Schema {
  readonly files: string[];
  private readonly host: Host;
  /** The validator points into it, so it must not be collected. */
  private document: XmlDocument | undefined;
  private readonly validator: XsdValidator;

  constructor(host: Host, data: DataFile) {
    this.files = [data.file];
    this.host = host;
    const textOf = (each: DataFile): string =>
      withoutEncoding(composed(tidied(decode(bytesOf(host, each)))));
    const missing: string[] = [];
    const serve = (url: string): string | undefined => {
      const name = decodeURIComponent(url).replace(/^file:\/\//, '');
      const file = IS_REMOTE.test(name)
        ? folderOf(data.file) + name.slice(folderOf(name).length)
        : name;
      if (host.status(file)?.isFile) return (this.files.push(file), textOf({ file }));
      if (!/(\.dtd|\/catalog)$/.test(name)) missing.push(name);
      return undefined;
    };
    const url = data.file.split(/[\\/]/).map(encodeURIComponent).join('/');
    let fault: ErrorDetail | undefined;
    try {
      this.validator = withFiles(serve, () => {
        this.document = parse(textOf(data), url);
        return packages.libxml2().XsdValidator.fromDoc(this.document);
      });
      // libxml2 goes on without an import that it cannot find.
      if (missing.length === 0) return;
    } catch (error) {
      [fault] = faultsOf(error);
    }
    const [lost] = missing;
    if (lost === undefined) {
      const file = fault!.file === undefined ? data.file : decodeURIComponent(fault!.file);
      throw new Error(`${file}:${Math.max(1, fault!.line)}: ${wording(fault!.message)}`);
    }
    const cause = IS_REMOTE.test(lost)
      ? 'is not fetched; put a copy of it beside the schema'
      : 'is missing, or may not be read';
    throw new Error(`${data.file}: ${lost} ${cause}`);
  }

  check({ documents: [document], file, lines, locator }: Source, complain: Complain): number {
    if (document === undefined || !hasFunctor(document, 'xml', 1)) return 0;
    const elements = new Elements();
    let faults = this.faultsIn(lines.text);
    // The document has been read, so the entity is in a DTD that it may use.
    if (faults.some(({ message }) => /^Entity .* not defined/.test(message)))
      faults = this.faultsIn(lines.text, this.host.absolute(file));
    for (const { message, line, xpath = '' } of faults) {
      const element = elements.find(arg(document, 0), xpath);
      const place = element === undefined ? undefined : locator.exact(element);
      complain(
        place ?? { ...(line > 0 ? lines.startOf(line) : START), path: xpath },
        wording(message),
      );
    }
    return 1;
  }

  /** With the document's `path`, its DTD is read. */
  private faultsIn(text: string, path?: string): ErrorDetail[] {
    let document: XmlDocument | undefined;
    try {
      withFiles(
        (url) => readDtd(this.host, path, url),
        () => this.validator.validate((document = parse(text, DOCUMENT_URL, path !== undefined))),
      );
      return [];
    } catch (error) {
      return faultsOf(error);
    } finally {
      document?.dispose();
    }
  }
}
