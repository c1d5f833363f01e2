/** The canonical forms, and what each carries over from ancestors that are left out. */
import { resolveUri } from '../../web/index.ts';
import { XML_NAMESPACE } from '../xml-write/dom.ts';
import type { XmlAttribute, XmlElement } from './tree.ts';

export const EXCLUSIVE_C14N = 'http://www.w3.org/2001/10/xml-exc-c14n#';

export interface CanonicalForm {
  readonly version: '1.0' | '1.1' | 'exclusive';
  readonly hasComments: boolean;
  /** Of an exclusive form, the prefixes that are declared even where no name uses them. */
  readonly prefixes?: readonly string[];
}

export const DEFAULT_FORM: CanonicalForm = { version: '1.0', hasComments: false };

const VERSIONS = new Map<string, CanonicalForm['version']>([
  ['http://www.w3.org/TR/2001/REC-xml-c14n-20010315', '1.0'],
  ['http://www.w3.org/2006/12/xml-c14n11', '1.1'],
  [EXCLUSIVE_C14N.slice(0, -1), 'exclusive'],
]);

export function formNamed(algorithm: string): CanonicalForm | undefined {
  const version = VERSIONS.get(algorithm.replace(/#(WithComments)?$/, ''));
  return version && { version, hasComments: algorithm.endsWith('#WithComments') };
}

const xmlAttributes = ({ attributes }: XmlElement): XmlAttribute[] =>
  attributes.filter(({ uri }) => uri === XML_NAMESPACE);

/** As RFC 3986 resolves a reference, but a relative base keeps the `..` that lead out of it. */
function joinBases(reference: string, base: string): string {
  const folder = base.replace(/(^|\/)\.\.$/, '$&/');
  if (/^(\/|[a-z][a-z\d+.-]*:)/i.test(base)) return resolveUri(reference, folder);
  const depth = `${base}/${reference}`.split('..').length;
  const joined = resolveUri(reference, `\0/${'\0/'.repeat(depth)}${folder}`);
  return joined.replace(/^(\0\/)+/, (left) => '../'.repeat(depth + 1 - left.length / 2));
}

/** The attributes of an element whose parent is left out. `own` are those selected on it. */
export function withInherited(
  element: XmlElement,
  own: XmlAttribute[],
  { version }: CanonicalForm,
  isSelected: (ancestor: XmlElement) => boolean,
): XmlAttribute[] {
  if (version === 'exclusive') return own;
  const present = new Set(xmlAttributes(element).map(({ local }) => local));
  const ownBase = xmlAttributes(element).find(({ local }) => local === 'base');
  const inherited: XmlAttribute[] = [];
  let base = ownBase;
  for (let above = element.parent; above !== undefined; above = above.parent) {
    // As libxml2 reads version 1.1, nothing is taken from an ancestor that is shown.
    if (version === '1.1' && isSelected(above)) break;
    for (const attribute of xmlAttributes(above)) {
      const { local, value } = attribute;
      if (version === '1.0' || local === 'lang' || local === 'space') {
        if (!present.has(local)) inherited.push(attribute);
        present.add(local);
      } else if (local === 'base')
        base = base === undefined ? attribute : { ...base, value: joinBases(base.value, value) };
    }
  }
  if (base === ownBase) return [...own, ...inherited];
  return [...own.filter((each) => each !== ownBase), ...inherited, ...(base!.value ? [base!] : [])];
}
