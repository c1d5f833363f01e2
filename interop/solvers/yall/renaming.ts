import { Rebuilder } from '../../../lib/engine-internals.ts';
import {
  Compound,
  compoundOf,
  Cons,
  deref,
  isGround,
  Var,
  type Term,
} from '../../../lib/foreign.ts';

/** A term with more compounds than this may be deep or cyclic, and is copied the careful way. */
const SMALL_TERM = 200;

class TableRebuilder extends Rebuilder {
  readonly table = new Map<Var, Term>();

  protected replace(variable: Var): Term {
    let image = this.table.get(variable);
    if (image === undefined) this.table.set(variable, (image = new Var()));
    return image;
  }
}

/** Copies terms without attributes, sharing the parts that stay the same. */
export class Renaming {
  private readonly variables: Var[];
  private readonly images: Term[];
  private budget = SMALL_TERM;
  private large: TableRebuilder | undefined = undefined;

  constructor(variables: Var[], images: Term[]) {
    this.variables = variables;
    this.images = images;
  }

  /** Makes `image` the copy of `term`, if that is a variable which has none yet. */
  claim(term: Term, image: Term): boolean {
    if (!(term instanceof Var) || this.large !== undefined || this.variables.includes(term))
      return false;
    this.variables.push(term);
    this.images.push(image);
    return true;
  }

  copy(source: Term): Term {
    const term = deref(source);
    if (typeof term !== 'object') return term;
    if (term instanceof Var && this.large === undefined) return this.imageOf(term);
    if (this.budget <= 0) return this.copyLarge(term);
    this.budget--;
    if (term instanceof Cons) {
      const head = this.copy(term.head);
      const tail = this.copy(term.tail);
      return head === deref(term.head) && tail === deref(term.tail) ? term : new Cons(head, tail);
    }
    if (!(term instanceof Compound)) return term;
    let args: Term[] | undefined;
    for (let i = 0; i < term.arity; i++) {
      const image = this.copy(term.at(i));
      if (image !== deref(term.at(i))) (args ??= term.args.slice())[i] = image;
    }
    return args === undefined ? term : compoundOf(term.functor, args);
  }

  private imageOf(variable: Var): Term {
    const { variables, images } = this;
    for (let i = 0; i < variables.length; i++) if (variables[i] === variable) return images[i]!;
    const image = new Var();
    variables.push(variable);
    images.push(image);
    return image;
  }

  private copyLarge(term: Term): Term {
    if (isGround(term)) return term;
    if (this.large === undefined) {
      const { table } = (this.large = new TableRebuilder());
      this.variables.forEach((variable, i) => table.set(variable, this.images[i]!));
    }
    return this.large.rebuild(term);
  }
}
