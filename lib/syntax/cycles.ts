/** Cyclic terms in a form that can be written. */
import { list } from '../terms/lists.ts';
import {
  argsOf,
  compound,
  deref,
  functorOf,
  isCompound,
  structure,
  Var,
  type Compound,
  type Cons,
  type Term,
} from '../terms/types.ts';
import { isCyclic } from '../terms/walk.ts';

/** `@(Skeleton, [Var = Value, ...])` for a cyclic term; any other term as it is. Numbered, the variables are `S_1`, `S_2`, ... */
export function withoutCycles(root: Term, isNumbered = false): Term {
  if (!isCyclic(root)) return root;
  const names = new Map<Term, Term>();
  const newName = (): Term => (isNumbered ? compound('$VAR', -names.size - 1) : new Var());
  const finished = new Map<Term, Term>();
  const equations: Term[] = [];
  const path = new Set<Term>();
  const top: Term[] = [];
  const open: { term: Compound | Cons; args: Term[] }[] = [];
  const visit = (source: Term, results: Term[]): void => {
    const term = deref(source);
    if (path.has(term)) results.push(names.get(term) ?? names.set(term, newName()).get(term)!);
    else if (!isCompound(term) || finished.has(term)) results.push(finished.get(term) ?? term);
    else {
      path.add(term);
      open.push({ term, args: [] });
    }
  };
  for (visit(root, top); open.length > 0;) {
    const { term, args } = open.at(-1)!;
    const next = argsOf(term)[args.length];
    if (next !== undefined) {
      visit(next, args);
      continue;
    }
    open.pop();
    path.delete(term);
    const [copy, name] = [structure(functorOf(term), args), names.get(term)];
    if (name !== undefined) equations.unshift(compound('=', name, copy));
    finished.set(term, name ?? copy);
    (open.at(-1)?.args ?? top).push(name ?? copy);
  }
  return compound('@', top[0]!, list(equations));
}
