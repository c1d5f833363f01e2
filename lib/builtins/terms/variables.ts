/** The variables of terms: finding, copying, numbering and comparing up to them. */
import { det, inKernel, type Builtin } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { mustBeSmallInteger } from '../../terms/checks.ts';
import { compareTerms } from '../../terms/compare.ts';
import { copyTerm, copyWithoutAttributes } from '../../terms/copy.ts';
import { domainError, typeError } from '../../terms/errors.ts';
import { list, listItems } from '../../terms/lists.ts';
import { Options } from '../../terms/options.ts';
import {
  structure,
  type Compound,
  argsOf,
  AttVar,
  compound,
  deref,
  functorOf,
  hasFunctor,
  isCompound,
  NIL,
  sameBoxed,
  Var,
  type Term,
} from '../../terms/types.ts';
import { isCyclic, PairWatch, someVariable, termVariables } from '../../terms/walk.ts';

/** Walks two terms in step. `atVariable` decides wherever the first has a variable. */
function correspond(
  left: Term,
  right: Term,
  atVariable: (variable: Var, other: Term) => boolean,
): boolean {
  const stack = [right, left];
  const watch = new PairWatch();
  while (stack.length > 0) {
    const a = deref(stack.pop()!);
    const b = deref(stack.pop()!);
    if (a instanceof Var) {
      if (!atVariable(a, b)) return false;
    } else if (!isCompound(a)) {
      if (a !== b && !sameBoxed(a, b)) return false;
    } else if (!isCompound(b) || functorOf(a) !== functorOf(b)) return false;
    else if (!watch.isRepeat(a, b)) {
      const [xs, ys] = [argsOf(a), argsOf(b)];
      for (let i = xs.length - 1; i >= 0; i--) stack.push(ys[i]!, xs[i]!);
    }
  }
  return true;
}

export function areVariants(left: Term, right: Term): boolean {
  const forward = new Map<Var, Var>();
  const taken = new Set<Var>();
  const pairUp = (a: Var, b: Term): boolean => {
    if (!(b instanceof Var) || a instanceof AttVar !== b instanceof AttVar) return false;
    if (forward.has(a) || taken.has(b)) return forward.get(a) === b;
    forward.set(a, b);
    taken.add(b);
    return !(a instanceof AttVar) || correspond(a.attributes, (b as AttVar).attributes, pairUp);
  };
  return correspond(left, right, pairUp);
}

/** Only the occurs check can make it throw. */
function canUnify(m: Machine, a: Term, b: Term): boolean {
  return m.probe(() => m.unify(a, b));
}

/** Attributed variables, each followed by those that its attributes mention. */
export function attributedVariables(term: Term): AttVar[] {
  const found = new Set<AttVar>();
  const stack: AttVar[] = [];
  const pushAll = (holder: Term): void => {
    const inside: AttVar[] = [];
    someVariable(holder, (each) => each instanceof AttVar && inside.push(each) < 0);
    for (const variable of inside.reverse()) stack.push(variable);
  };
  pushAll(term);
  for (let variable; (variable = stack.pop()) !== undefined;) {
    if (found.has(variable)) continue;
    found.add(variable);
    pushAll(variable.attributes);
  }
  return [...found];
}

/** How often each occurs, in the order of their first appearance. */
export function variableCounts(term: Term): Map<Var, number> {
  const counts = new Map<Var, number>();
  someVariable(term, (variable) => !counts.set(variable, (counts.get(variable) ?? 0) + 1));
  return counts;
}

export function singletons(term: Term): Var[] {
  const found: Var[] = [];
  for (const [variable, count] of variableCounts(term)) if (count === 1) found.push(variable);
  return found;
}

function numberVariables(
  m: Machine,
  term: Term,
  start: Term,
  end: Term,
  given: Term = NIL,
): boolean {
  const options = new Options(given);
  const name = options.atom('functor_name') ?? '$VAR';
  const onAttributed =
    options.oneOf('attvar', ['error', 'skip', 'bind'], 'numbervar_attvar_option') ?? 'error';
  const lone = new Set(options.boolean('singletons') ? singletons(term) : []);
  let next = mustBeSmallInteger(start);
  for (const variable of termVariables(term)) {
    if (variable instanceof AttVar && onAttributed === 'error')
      throw typeError('free_of_attvar', term);
    if (variable instanceof AttVar && onAttributed === 'skip') continue;
    bindQuietly(m, variable, compound(name, lone.has(variable) ? '_' : next++));
  }
  return m.unify(end, next);
}

/** Binds a variable without waking its goals. */
export function bindQuietly(m: Machine, variable: Var, value: Term): void {
  const cell = m.cell(compound('-', variable, value));
  m.core.kernel.assign(m.views.cellOf(variable), m.core.word(cell + 7));
}

/** The term with variables replaced. Parts that hold none of them are shared, not copied. */
function substitute(root: Term, replacements: Map<Term, Term>): Term {
  const results = new Map(replacements);
  const resultOf = (term: Term): Term => results.get(deref(term)) ?? term;
  const stack = [deref(root)];
  const entered = new Set<Term>();
  for (let term = stack.at(-1); term !== undefined; term = stack.at(-1)) {
    if (isCompound(term) && !entered.has(term)) {
      entered.add(term);
      for (const inner of argsOf(term)) if (!entered.has(deref(inner))) stack.push(deref(inner));
      continue;
    }
    stack.pop();
    const isChanged =
      isCompound(term) &&
      !results.has(term) &&
      argsOf(term).some((inner) => resultOf(inner) !== inner);
    if (isChanged)
      results.set(
        term,
        structure(functorOf(term as Compound), argsOf(term as Compound).map(resultOf)),
      );
  }
  return resultOf(root);
}

/** copy_term/4 renames only the variables of its first argument. */
function partialCopier(name: string, copy: (term: Term) => Term): Builtin {
  return det(name, 4, (m, variables, term, newVariables, result) => {
    const old = termVariables(variables);
    const fresh = listItems(copy(list(old)))!;
    const replacements = new Map<Term, Term>(old.map((variable, i) => [variable, fresh[i]!]));
    return (
      m.unify(newVariables, substitute(variables, replacements)) &&
      m.unify(result, substitute(term, replacements))
    );
  });
}

export const variables = [
  inKernel('copy_term', 2),
  inKernel('duplicate_term', 2),
  inKernel('copy_term_nat', 2),
  partialCopier('copy_term', copyTerm),
  partialCopier('copy_term_nat', copyWithoutAttributes),
  inKernel('$rename', 3, { isHidden: true }),
  inKernel('term_variables', 2),
  inKernel('term_variables', 3),
  det('term_attvars', 2, (m, term, found) => m.unify(found, list(attributedVariables(term)))),
  det('term_singletons', 2, (m, term, found) => m.unify(found, list(singletons(term)))),
  inKernel('nonground', 2),
  det('numbervars', 1, (m, term) => numberVariables(m, term, 0, new Var())),
  det('numbervars', 3, numberVariables),
  det('numbervars', 4, numberVariables),
  det(
    'var_number',
    2,
    (m, term, number) => hasFunctor(term, '$VAR', 1) && m.unify(number, term.at(0)),
  ),
  det('cyclic_term', 1, (_, term) => isCyclic(term)),
  det('acyclic_term', 1, (_, term) => !isCyclic(term)),
  inKernel('same_term', 2),
  det('=@=', 2, (_, a, b) => areVariants(a, b)),
  det('\\=@=', 2, (_, a, b) => !areVariants(a, b)),
  inKernel('subsumes_term', 2),
  inKernel('unify_with_occurs_check', 2),
  det('?=', 2, (m, a, b) => compareTerms(a, b) === 0 || !canUnify(m, a, b)),
  det('unifiable', 3, canUnify),
  inKernel('$descend', 3, { isHidden: true }),
  det('compare', 3, (_, order) => {
    throw typeof order === 'string' ? domainError('order', order) : typeError('atom', order);
  }),
];
