/**
 * Shapes that depend on themselves, which SHACL leaves undefined. A node conforms unless something
 * shows that it does not. A queue does the work, so the data may be as deep as it likes.
 */
import { Undecided, type Shape } from './model.ts';

interface Claim {
  readonly node: number;
  readonly shape: Shape;
  holds: boolean;
  changes: number;
  /** The claims that were judged by its present verdict. */
  dependents: Claim[];
}

/** The verdicts of the shapes of one cycle. */
export class Recursion {
  private readonly judge: (node: number, shape: Shape) => boolean;
  private readonly claims = new Map<Shape, Map<number, Claim>>();
  private readonly queue = new Set<Claim>();
  private current: Claim | undefined;
  private openClaims = 0;

  constructor(judge: (node: number, shape: Shape) => boolean) {
    this.judge = judge;
  }

  conforms(node: number, shape: Shape): boolean {
    if (!this.claims.has(shape)) this.claims.set(shape, new Map());
    const byNode = this.claims.get(shape)!;
    let claim = byNode.get(node);
    if (claim === undefined) {
      byNode.set(node, (claim = { node, shape, holds: true, changes: 0, dependents: [] }));
      this.queue.add(claim);
      this.openClaims++;
    }
    if (this.current === undefined) this.settle();
    else claim.dependents.push(this.current);
    return claim.holds;
  }

  private settle(): void {
    for (const claim of this.queue) {
      this.queue.delete((this.current = claim));
      if (this.judge(claim.node, claim.shape) === claim.holds) continue;
      claim.holds = !claim.holds;
      // Without a loop through negation, each pass over the queue settles one more claim.
      if (++claim.changes > this.openClaims + 1)
        throw new Undecided('its shapes and data loop through a negation');
      for (const dependent of claim.dependents.splice(0)) this.queue.add(dependent);
    }
    this.current = undefined;
    this.openClaims = 0;
  }
}

/** Sets `cycle` in the shapes that depend on themselves, by Tarjan's algorithm. */
export function markCycles(shapes: Iterable<Shape>): void {
  const stack: Shape[] = [];
  /** The place of a shape on the stack, and Infinity once it has left. */
  const places = new Map<Shape, number>();
  const visit = (shape: Shape): number => {
    if (places.has(shape)) return places.get(shape)!;
    const place = stack.push(shape) - 1;
    places.set(shape, place);
    const lowest = shape.references.reduce((low, next) => Math.min(low, visit(next)), Infinity);
    if (lowest < place) return lowest;
    for (const member of stack.splice(place)) {
      places.set(member, Infinity);
      if (lowest === place) member.cycle = shape;
    }
    return Infinity;
  };
  for (const shape of shapes) visit(shape);
}
