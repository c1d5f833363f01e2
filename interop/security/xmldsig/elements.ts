/** Finding the parts of a signature, and the elements that it refers to. */
import { domainError } from '../../../lib/foreign.ts';
import { XML_NAMESPACE, type XmlElement, type XmlTree } from '../../markup/index.ts';
import { parseBase64 } from '../crypto/bytes.ts';

export const DSIG = 'http://www.w3.org/2000/09/xmldsig#';

export function attribute(element: XmlElement, name: string): string | undefined {
  return element.attributes.find(({ uri, local }) => uri === '' && local === name)?.value;
}

export const algorithmOf = (element: XmlElement): string => attribute(element, 'Algorithm') ?? '';

/** The elements at the end of a path of names, all in one namespace. */
export function descend(element: XmlElement, uri: string, ...path: string[]): XmlElement[] {
  return path.reduce(
    (parents, local) =>
      parents
        .flatMap(({ children }) => children.filter((child) => child.kind === 'element'))
        .filter((child) => child.uri === uri && child.local === local),
    [element],
  );
}

export function only(parent: XmlElement, name: string): XmlElement {
  const found = descend(parent, DSIG, name);
  if (found.length === 1) return found[0]!;
  throw domainError('xml_signature', name, `${parent.local} must have exactly one ${name}`);
}

export function textIn({ children }: XmlElement): string {
  return children.map((child) => (child.kind === 'text' ? child.value : '')).join('');
}

export function binaryIn(element: XmlElement): Uint8Array {
  return parseBase64(textIn(element)) ?? new Uint8Array(0);
}

function hasId({ attributes }: XmlElement, id: string): boolean {
  return attributes.some(
    ({ uri, local, value }) =>
      value === id && (uri === XML_NAMESPACE ? local === 'id' : /^(ID|Id|id)$/.test(local)),
  );
}

export function elementWithId(tree: XmlTree, id: string): XmlElement | undefined {
  const found = tree.elements.filter((element) => hasId(element, id));
  if (found.length > 1) throw domainError('unique_id', id, 'several elements have this ID');
  return found[0];
}
