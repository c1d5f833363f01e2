/** XML, HTML and SGML: all that code outside this folder may use. */
export { hasAt, GREATER_THAN, SLASH } from './sgml/characters.ts';
export { decodeAll, decodeDocument } from './sgml/input/decoding.ts';
export { type Place } from './sgml/input/source.ts';
export { referencedCharacter } from './sgml/parser/references.ts';
export { elementPosition } from './sgml/positions.ts';
export { TreeBuilder } from './sgml/tree.ts';
export { declaredCharset } from './sgml/whatwg.ts';
export {
  declarationName,
  XML_NAMESPACE,
  attributesOf,
  Bindings,
  nameOf,
  nodesOf,
  textOfNode,
  type Name,
} from './xml-write/dom.ts';
