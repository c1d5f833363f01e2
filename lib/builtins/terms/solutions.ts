/** Collecting all solutions. */
import { control, eachOf, offer, type Builtin } from '../../engine/machine/builtin.ts';
import { Frame, frame, type Continuation, type Step } from '../../engine/machine/frames.ts';
import { callGoal } from '../../engine/interpreter/interpreter.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { TrieNode } from '../../engine/tabling/variant-trie.ts';
import { mustBeNonNegative } from '../../terms/checks.ts';
import { copyTerm, copyWithoutAttributes } from '../../terms/copy.ts';
import { typeError } from '../../terms/errors.ts';
import { list } from '../../terms/lists.ts';
import {
  arg,
  compound,
  Compound,
  Cons,
  deref,
  hasFunctor,
  NIL,
  type Term,
} from '../../terms/types.ts';
import { isCyclic, termVariables } from '../../terms/walk.ts';
import { sortBy, sortTerms } from './sorting.ts';

/** The least that a solution takes, as a list cell and a small term. */
const BYTES_PER_SOLUTION = 64;
const MANY_QUANTIFIERS = 100;
const SOLUTIONS_PER_CHECK = 1 << 16;

/** The solutions are a field of the frame, where the memory limit can count them. */
function finishCollecting(_: Machine, self: Frame<Term[], (found: Term[]) => Step>): Step {
  return self.b(self.a);
}

/** Goes on with `finish`, given a copy of the template for each solution. */
function collect(
  m: Machine,
  template: Term,
  goal: Term,
  k: Continuation,
  finish: (found: Term[]) => Step,
): Step {
  const found: Term[] = [];
  m.pushChoice(new Frame(finishCollecting, k, found, finish));
  return callGoal(
    m,
    goal,
    m.context,
    frame(k, () => {
      if (found.push(copyTerm(template)) % SOLUTIONS_PER_CHECK === 0)
        m.runtime.memory.reserve(m, found.length * BYTES_PER_SOLUTION);
      return null;
    }),
  );
}

function findall(
  m: Machine,
  k: Continuation,
  template: Term,
  goal: Term,
  result: Term,
  tail: Term = NIL,
): Step {
  return collect(m, template, goal, k, (found) => (m.unify(result, list(found, tail)) ? k : null));
}

/** The goal without its `Vars^` prefixes, whose variables are added to `bound`. */
function unquantified(source: Term, bound: Term[]): Term {
  const goal = deref(source);
  if (hasFunctor(goal, ':', 2)) return compound(':', goal.at(0), unquantified(goal.at(1), bound));
  if (!hasFunctor(goal, '^', 2)) return goal;
  if (bound.push(goal.at(0)) === MANY_QUANTIFIERS && isCyclic(goal))
    throw typeError('acyclic_term', goal);
  return unquantified(goal.at(1), bound);
}

interface Group {
  readonly witnesses: Term[];
  readonly items: Term[];
}

/** Groups `Witness-Item` pairs by variant witnesses, in the standard order of those. */
function groupsOf(m: Machine, pairs: Term[]): Group[] {
  const variants = new TrieNode<Group>();
  const groups: Group[] = [];
  for (const pair of pairs as Compound[]) {
    const witness = arg(pair, 0) as Compound;
    const isPlain = witness.args.every((term) => typeof term !== 'object');
    const node = variants.locate(
      isPlain ? witness.args : (copyWithoutAttributes(witness) as Compound).args,
      [],
    );
    if (node.value === undefined) groups.push((node.value = { witnesses: [witness], items: [] }));
    else if (!isPlain) node.value.witnesses.push(witness);
    node.value.items.push(pair.at(1));
  }
  return sortBy(
    m,
    groups,
    groups.map(({ witnesses }) => witnesses[0]!),
    1,
    false,
  );
}

function grouping(name: string, arrange: (m: Machine, items: Term[]) => Term[]): Builtin {
  return control(
    name,
    3,
    (m, k, template, quantified, result) => {
      const bound = [template];
      const goal = unquantified(quantified, bound);
      const known = list(bound);
      const free = termVariables(new Cons(known, goal)).slice(termVariables(known).length);
      const give = (items: Term[]): boolean => m.unify(result, list(arrange(m, items)));
      if (free.length === 0)
        return collect(m, template, goal, k, (found) =>
          found.length > 0 && give(found) ? k : null,
        );
      const witness = compound('v', ...free);
      return collect(m, compound('-', witness, template), goal, k, (pairs) =>
        offer(
          m,
          eachOf(
            groupsOf(m, pairs),
            ({ witnesses, items }) =>
              witnesses.every((each) => m.unify(witness, each)) && give(items),
          ),
          k,
        ),
      );
    },
    { meta: ['?', '^', '-'] },
  );
}

function findnsols(
  m: Machine,
  k: Continuation,
  size: Term,
  template: Term,
  goal: Term,
  result: Term,
  tail: Term = NIL,
): Step {
  const counter = deref(size);
  const wanted = (): number =>
    mustBeNonNegative(hasFunctor(counter, 'count', 1) ? arg(counter, 0) : counter);
  const found: Term[] = [];
  const give = (): Step => (m.unify(result, list(found.splice(0), tail)) ? k : null);
  if (wanted() === 0) return give();
  const { height } = m;
  const copy = copyTerm(compound('-', template, goal)) as Compound;
  m.pushChoice(frame(k, give));
  m.countChoices();
  return callGoal(
    m,
    copy.at(1),
    m.context,
    frame(k, () => {
      if (found.push(copyTerm(copy.at(0))) < wanted()) return null;
      if (m.height === height + 1) m.cutTo(height);
      return give();
    }),
  );
}

export const solutions = [
  control('findall', 3, findall, { meta: ['?', 0, '-'] }),
  control('findall', 4, findall, { meta: ['?', 0, '-', '?'] }),
  control('findnsols', 4, findnsols, { meta: ['+', '?', 0, '-'] }),
  control('findnsols', 5, findnsols, { meta: ['+', '?', 0, '-', '?'] }),
  grouping('bagof', (_, items) => items),
  grouping('setof', (m, items) => sortTerms(m, items.map(deref), true)),
  control('^', 2, (m, k, _, goal) => callGoal(m, goal, m.context, k), { meta: ['?', 0] }),
];
