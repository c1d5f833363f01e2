/**
 * Names by namespace, in trees whose names are as written. An element that the validator has read
 * knows the prefixes in force at it. A copy is taken to be where its name was first written.
 */
import {
  arg,
  Compound,
  Cons,
  deref,
  originalOf,
  savedState,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import { PlacedElement, type Namespaces } from '../sgml/positions.ts';
import { XML_NAMESPACE } from '../xml-write/dom.ts';

const RESERVED = /^http:\/\/www\.w3\.org\/(XML\/1998\/namespace|2000\/xmlns\/)$/;
const PREFIXED = /^[^:]+:[^:\d.-][^:]*$/;
const OUTERMOST: Namespaces = { uris: new Map([['xml', XML_NAMESPACE]]), home: undefined };

export const naming = savedState('xpath prefixes', () => ({
  /** Those that the program has declared. */
  prefixes: new Map([['xml', XML_NAMESPACE]]),
  /** For each name in the documents at hand. */
  written: new Map<string, Namespaces>(),
}));

export const localPart = (name: string): string => name.slice(name.indexOf(':') + 1);
const prefixPart = (name: string): string => name.slice(0, Math.max(0, name.indexOf(':')));

export function namespaceOf(name: string, { uris }: Namespaces): string | undefined {
  return uris.get(prefixPart(name)) || undefined;
}

export function namespacesAround(m: Machine, element: Compound, name: string): Namespaces {
  const original = originalOf(m, element);
  const own = original instanceof PlacedElement ? original.namespaces : undefined;
  return own ?? naming(m).written.get(name) ?? OUTERMOST;
}

/** Those in force at an element; undefined if it uses them in a way that may be wrong. */
function inForce({ first, second }: Compound, outer: Namespaces): Namespaces | undefined {
  let uris: Map<string, string> | undefined;
  let prefixed: string[] | undefined;
  for (let cell = deref(second); cell instanceof Cons; cell = deref(cell.tail)) {
    const pair = deref(cell.head) as Compound;
    const [name, uri] = [arg(pair, 0), arg(pair, 1)];
    if (typeof name !== 'string' || (name !== 'xmlns' && !name.includes(':'))) continue;
    if (name !== 'xmlns' && !name.startsWith('xmlns:')) (prefixed ??= []).push(name);
    else if (name === 'xmlns:') return undefined;
    else if (typeof uri === 'string')
      (uris ??= new Map(outer.uris)).set(name.slice('xmlns:'.length), uri);
  }
  const inner = uris === undefined ? outer : { ...outer, uris };
  const tag = deref(first) as string;
  if (uris === undefined && prefixed === undefined && !tag.includes(':')) return inner;
  const isBound = (name: string): boolean =>
    PREFIXED.test(name) && namespaceOf(name, inner) !== undefined;
  const isUsual = ([prefix, uri]: [string, string]): boolean =>
    prefix === 'xml'
      ? uri === XML_NAMESPACE
      : !RESERVED.test(uri) &&
        (prefix === '' || (uri !== '' && /^(?!xmlns$)[^:\d.-][^:]*$/.test(prefix)));
  const expanded = prefixed?.map((name) => `${namespaceOf(name, inner)} ${localPart(name)}`) ?? [];
  const isSound =
    (!tag.includes(':') || isBound(tag)) &&
    (prefixed?.every(isBound) ?? true) &&
    [...(uris ?? [])].every(isUsual) &&
    (expanded.length < 2 || new Set(expanded).size === expanded.length);
  return isSound ? inner : undefined;
}

/**
 * Tells the elements of a tree fresh from the parser their namespaces, and gives those at the first
 * use of each name. Undefined if the tree may break the rules on namespaces.
 */
export function bindNamespaces(nodes: Term): Map<string, Namespaces> | undefined {
  const written = new Map<string, Namespaces>();
  const [lists, outers] = [[nodes], [OUTERMOST]];
  for (let cell = lists.pop(); cell !== undefined; cell = lists.pop()) {
    const outer = outers.pop()!;
    for (cell = deref(cell); cell instanceof Cons; cell = deref(cell.tail)) {
      const element = deref(cell.head);
      if (!(element instanceof PlacedElement)) continue;
      const name = arg(element, 0) as string;
      let inner = inForce(element, outer);
      if (inner === undefined) return undefined;
      if (inner !== OUTERMOST) {
        if (lists.length === 0) inner = { ...inner, home: namespaceOf(name, inner) };
        if (!written.has(name)) written.set(name, inner);
      }
      element.namespaces = inner;
      lists.push(cell.tail, element.third);
      outers.push(outer, inner);
      break;
    }
  }
  return written;
}
