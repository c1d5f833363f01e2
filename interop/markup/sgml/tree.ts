/** Builds `element/3` terms from the outside in. */
import {
  Compound,
  Cons,
  NIL,
  remembered,
  Var,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import type { Place } from './input/source.ts';
import { ELEMENT, PlacedElement } from './positions.ts';

const NODES_PER_PIECE = 1024;
const DEEPEST_CUT = 32;

/** The tail of `start` is what is to take the place of a variable that Prolog has already. */
interface Piece {
  readonly hole: Var;
  readonly start: Cons;
}

export class TreeBuilder {
  /** Its tail is the list of top-level nodes. */
  private readonly top = new Cons(NIL, NIL);
  /** The last cell of the innermost open element, or that element while it is empty. */
  private last: Cons | Compound = this.top;
  private outer: Cons[] = [];
  private hasPlaces = false;
  private readonly m: Machine | undefined;
  private readonly root = new Var();
  private pieces: Piece[] | undefined = undefined;
  private newNodes = 0;

  /** Given a machine, a large tree goes to Prolog in pieces, so that its objects are never all in memory. */
  constructor(m?: Machine) {
    this.m = m;
  }

  /** Read this once the tree is complete. */
  get nodes(): Term {
    if (this.pieces === undefined)
      return this.hasPlaces ? remembered(this.top.tail) : this.top.tail;
    this.handOver([]);
    return this.root;
  }

  add(node: Term): Cons {
    const cell = new Cons(node, NIL);
    this.newNodes++;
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
    const { outer } = this;
    if (outer.length === 0) return;
    const last = (this.last = outer.pop()!);
    if (this.newNodes < NODES_PER_PIECE || outer.length > DEEPEST_CUT) return;
    if (this.m === undefined || this.hasPlaces) return;
    const next = [...outer, last].map((cell) => ({
      hole: (cell.tail = new Var()),
      start: new Cons(NIL, NIL),
    }));
    this.handOver(next);
    this.outer = next.map(({ start }) => start);
    this.last = this.outer.pop()!;
  }

  private handOver(next: Piece[]): void {
    for (const { hole, start } of this.pieces ?? [{ hole: this.root, start: this.top }])
      this.m!.unify(hole, start.tail);
    this.top.tail = NIL;
    this.pieces = next;
    this.newNodes = 0;
  }
}
