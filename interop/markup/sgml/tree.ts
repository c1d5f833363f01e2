/** Builds `element/3` terms from the outside in. */
import { Compound, Cons, NIL, remembered, type Term } from '../../../lib/foreign.ts';
import type { Place } from './input/source.ts';
import { ELEMENT, PlacedElement } from './positions.ts';

export class TreeBuilder {
  /** Its tail is the list of top-level nodes. */
  private readonly top = new Cons(NIL, NIL);
  /** The last cell of the innermost open element, or that element while it is empty. */
  private last: Cons | Compound = this.top;
  private readonly outer: Cons[] = [];
  private hasPlaces = false;

  /** Read this once the tree is complete. */
  get nodes(): Term {
    return this.hasPlaces ? remembered(this.top.tail) : this.top.tail;
  }

  add(node: Term): Cons {
    const cell = new Cons(node, NIL);
    if (this.last instanceof Cons) this.last.tail = cell;
    else this.last.third = cell;
    return (this.last = cell);
  }

  begin(tag: Term, attributes: Term, place: Place | undefined): void {
    const element =
      place === undefined
        ? new Compound(ELEMENT, tag, attributes, NIL)
        : new PlacedElement(tag, attributes, place);
    this.hasPlaces ||= place !== undefined;
    this.outer.push(this.add(element));
    this.last = element;
  }

  /** The end of an element that began before this tree did changes nothing. */
  end(): void {
    if (this.outer.length > 0) this.last = this.outer.pop()!;
  }
}
