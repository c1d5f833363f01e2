/** XML, HTML and SGML: all that code outside this folder may use. */
export { hasAt, GREATER_THAN, SLASH } from './sgml/characters.ts';
export { decodeAll, decodeDocument } from './sgml/input/decoding.ts';
export { type Place } from './sgml/input/source.ts';
export { referencedCharacter } from './sgml/parser/references.ts';
export { elementPosition, type Namespaces } from './sgml/positions.ts';
export { TreeBuilder } from './sgml/tree.ts';
export { declaredCharset } from './sgml/whatwg.ts';
export {
  DEFAULT_FORM,
  EXCLUSIVE_C14N,
  formNamed,
  type CanonicalForm,
} from './xml-canonical/forms.ts';
export {
  namespacesAt,
  writtenName,
  xmlTreeOf,
  type XmlAttribute,
  type XmlElement,
  type XmlNode,
  type XmlTree,
} from './xml-canonical/tree.ts';
export { canonicalText, type NodeSet } from './xml-canonical/writer.ts';
export { bindNamespaces, naming } from './xpath/namespaces.ts';
export { XML_NAMESPACE } from './xml-write/dom.ts';
