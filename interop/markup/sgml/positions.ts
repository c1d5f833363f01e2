/** Where elements were in their source, for documents that are read with `positions(true)`. */
import {
  compareTerms,
  Compound,
  deref,
  functor,
  listItems,
  NIL,
  originalOf,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import type { Place } from './input/source.ts';

export const ELEMENT = functor('element', 3);

/** Where an element's start tag begins. Lines and columns count from 1, columns in characters. */
export interface ElementPosition {
  readonly file: string | undefined;
  readonly line: number;
  readonly column: number;
}

export interface Namespaces {
  /** By prefix; that of the default namespace is empty. */
  readonly uris: ReadonlyMap<string, string>;
  /** That of the document's root. */
  readonly home: string | undefined;
}

/** To Prolog, an element like any other. A copy of it is an ordinary compound. */
export class PlacedElement extends Compound {
  readonly place: Place;
  /** Those in force at it, once `bindNamespaces` has been there. */
  namespaces: Namespaces | undefined = undefined;

  constructor(tag: Term, attributes: Term, place: Place) {
    super(ELEMENT, tag, attributes, NIL);
    this.place = place;
  }
}

/** The position of a term that the parser built. Undefined for any other, copies included. */
export function elementPosition(element: Term): ElementPosition | undefined {
  if (!(element instanceof PlacedElement)) return undefined;
  const { file, line, column } = element.place;
  return { file, line, column: column + 1 };
}

/** The position of an element or, if it is a copy, those of its equals in `document`, in order. */
export function positionsIn(m: Machine, document: Term, element: Term): ElementPosition[] {
  const own = elementPosition(originalOf(m, element));
  if (own !== undefined) return [own];
  const positions: ElementPosition[] = [];
  const pending = listItems(document)?.reverse() ?? [deref(document)];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (!(node instanceof Compound && node.functor === ELEMENT)) continue;
    const position = elementPosition(originalOf(m, node));
    if (position !== undefined && compareTerms(node, element) === 0) positions.push(position);
    for (const child of listItems(node.at(2))?.reverse() ?? []) pending.push(child);
  }
  return positions;
}
