/** Checked views of the terms that make up a document, for the writers. */
import {
  arg,
  atomicText,
  expected,
  hasFunctor,
  isCyclic,
  listItems,
  mustBeList,
  mustBeText,
  NIL,
  Str,
  typeError,
  type Term,
} from '../../../lib/foreign.ts';

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';

/** `Local` has neither prefix nor URI, `URI:Local` only the URI, `ns(Prefix, URI):Local` both. */
export interface Name {
  readonly prefix: string | undefined;
  readonly uri: string | undefined;
  readonly local: string;
}

export interface Attribute {
  readonly name: Name;
  readonly value: string;
  /** The prefix that it declares, '' for the default namespace. */
  readonly declares: string | undefined;
}

export function mustBeAcyclic(dom: Term): void {
  if (isCyclic(dom)) throw typeError('acyclic_term', dom);
}

export function nodesOf(dom: Term): Term[] {
  return listItems(dom) ?? [dom];
}

export function textOfNode(node: Term): string | undefined {
  return typeof node === 'string' ? node : node instanceof Str ? node.text : undefined;
}

export function nameOf(term: Term): Name {
  if (!hasFunctor(term, ':', 2))
    return { prefix: undefined, uri: undefined, local: mustBeText(term) };
  const namespace = arg(term, 0);
  const local = mustBeText(arg(term, 1));
  const hasPrefix = hasFunctor(namespace, 'ns', 2);
  const uri = mustBeText(hasPrefix ? arg(namespace, 1) : namespace);
  if (uri === 'xml' || uri === XML_NAMESPACE) return { prefix: 'xml', uri: XML_NAMESPACE, local };
  return { prefix: hasPrefix ? mustBeText(arg(namespace, 0)) : undefined, uri, local };
}

function valueText(value: Term): string {
  const text = value === NIL ? '' : atomicText(value);
  if (text !== undefined) return text;
  const items = listItems(value);
  if (items === undefined) throw expected('text', value);
  return items.map(mustBeText).join(' ');
}

function declaredBy({ uri, local }: Name): string | undefined {
  if (uri === 'xmlns') return local;
  if (local === 'xmlns') return '';
  return uri === undefined && local.startsWith('xmlns:') ? local.slice(6) : undefined;
}

export function attributesOf(list: Term): Attribute[] {
  return mustBeList(list).map((pair) => {
    if (!hasFunctor(pair, '=', 2)) throw expected('xml_attribute', pair);
    const name = nameOf(arg(pair, 0));
    return { name, value: valueText(arg(pair, 1)), declares: declaredBy(name) };
  });
}

export function declarationName(prefix: string): string {
  return prefix === '' ? 'xmlns' : `xmlns:${prefix}`;
}

/** Prefixes and their URIs, which can be put back as they were at the end of an element. */
export class Bindings {
  private readonly uris = new Map<string, string>();
  private readonly replaced: [prefix: string, uri: string | undefined][] = [];

  get mark(): number {
    return this.replaced.length;
  }

  uriOf(prefix: string): string | undefined {
    return this.uris.get(prefix);
  }

  /** The prefix that was bound to `uri` last. An attribute cannot use the default namespace. */
  prefixOf(uri: string, isAttribute: boolean): string | undefined {
    return this.replaced.findLast(
      ([prefix]) => this.uris.get(prefix) === uri && !(isAttribute && prefix === ''),
    )?.[0];
  }

  bind(prefix: string, uri: string): void {
    this.replaced.push([prefix, this.uris.get(prefix)]);
    this.uris.set(prefix, uri);
  }

  restore(mark: number): void {
    while (this.replaced.length > mark) {
      const [prefix, uri] = this.replaced.pop()!;
      if (uri === undefined) this.uris.delete(prefix);
      else this.uris.set(prefix, uri);
    }
  }
}
