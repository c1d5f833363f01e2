/** Collecting all solutions. */
import { control, det, inKernel, inProlog } from '../../engine/machine/builtin.ts';
import { frame, type Continuation, type Step } from '../../engine/machine/frames.ts';
import { callGoal } from '../../engine/machine/calls.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { TrieNode } from '../../engine/tabling/variant-trie.ts';
import { mustBeNonNegative } from '../../terms/checks.ts';
import { compareTerms } from '../../terms/compare.ts';
import { copyTerm, copyWithoutAttributes } from '../../terms/copy.ts';
import { typeError } from '../../terms/errors.ts';
import { list, mustBeList } from '../../terms/lists.ts';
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

const hidden = { isHidden: true };
const MANY_QUANTIFIERS = 100;
const FINDALL = `findall(Template, Goal, List, Tail) :-
    ( '$open_bag', call(Goal), '$add_to_bag'(Template), fail ; '$close_bag'(List, Tail) )`;

/** `Arrange` leaves a list as it is, or sorts it. */
const GROUPING = `
'$grouping'(Template, Quantified, Result, Arrange) :-
    '$free_variables'(Template, Quantified, Goal, Witness),
    (   Witness == v
    ->  findall(Template, Goal, Items, []),
        Items \\== []
    ;   findall(Witness-Template, Goal, Pairs, []),
        '$groups'(Pairs, [Group|Groups]),
        '$each_group'(Groups, Group, Witness-Items)
    ),
    ( Arrange == sort -> sort(Items, Result) ; Result = Items )`;

const GROUPS = `
'$groups'(Pairs, Groups) :-
    ( '$have_ground_keys'(Pairs) -> keysort(Pairs, Sorted), '$runs'(Sorted, Groups) ; '$variant_groups'(Pairs, Groups) )`;
const GROUND_KEYS = `
'$have_ground_keys'([]).
'$have_ground_keys'([Key-_|Pairs]) :- ground(Key), '$have_ground_keys'(Pairs)`;
const RUNS = `
'$runs'([], []).
'$runs'([Key-Item|Pairs], [Key-[Item|Items]|Groups]) :- '$run'(Pairs, Key, Items, Rest), '$runs'(Rest, Groups)`;
const RUN = `
'$run'(Pairs, Key, Items, Rest) :-
    (   Pairs = [Other-Item|More], Other == Key
    ->  Items = [Item|Later], '$run'(More, Key, Later, Rest)
    ;   Items = [], Rest = Pairs
    )`;
const EACH_GROUP = `
'$each_group'([], Group, Group).
'$each_group'([Next|Groups], First, Group) :- ( Group = First ; '$each_group'(Groups, Next, Group) )`;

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
function groupsOf(pairs: Term[]): Group[] {
  const variants = new TrieNode<Group>();
  const groups: Group[] = [];
  for (const pair of pairs as Compound[]) {
    const witness = arg(pair, 0) as Compound;
    const isPlain = witness.args.every((term) => typeof deref(term) !== 'object');
    const node = variants.locate(
      isPlain ? witness.args : (copyWithoutAttributes(witness) as Compound).args,
      [],
    );
    if (node.value === undefined) groups.push((node.value = { witnesses: [witness], items: [] }));
    else if (!isPlain) node.value.witnesses.push(witness);
    node.value.items.push(pair.at(1));
  }
  return groups.sort((a, b) => compareTerms(a.witnesses[0]!, b.witnesses[0]!));
}

function freeVariables(
  m: Machine,
  template: Term,
  quantified: Term,
  goal: Term,
  witness: Term,
): boolean {
  const bound = [template];
  const plain = unquantified(quantified, bound);
  const known = list(bound);
  const free = termVariables(new Cons(known, plain)).slice(termVariables(known).length);
  return m.unify(goal, plain) && m.unify(witness, free.length === 0 ? 'v' : compound('v', ...free));
}

function variantGroups(m: Machine, pairs: Term, result: Term): boolean {
  const groups = groupsOf(mustBeList(pairs));
  const isUnified = groups.every(({ witnesses }) =>
    witnesses.every((each) => m.unify(witnesses[0]!, each)),
  );
  return (
    isUnified &&
    m.unify(
      result,
      list(groups.map(({ witnesses, items }) => compound('-', witnesses[0]!, list(items)))),
    )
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
  return callGoal(
    m,
    copy.at(1),
    m.context,
    frame(k, () => {
      if (found.push(copyTerm(copy.at(0))) < wanted()) return null;
      if (!m.hasChoicesAbove(height + 1)) m.cutTo(height);
      return give();
    }),
  );
}

export const solutions = [
  inProlog('findall', 3, 'findall(Template, Goal, List) :- findall(Template, Goal, List, [])', {
    meta: ['?', 0, '-'],
  }),
  inProlog('findall', 4, FINDALL, { meta: ['?', 0, '-', '?'], isOpaque: true }),
  inKernel('$open_bag', 0),
  inKernel('$add_to_bag', 1),
  inKernel('$close_bag', 2),
  control('findnsols', 4, findnsols, { meta: ['+', '?', 0, '-'] }),
  control('findnsols', 5, findnsols, { meta: ['+', '?', 0, '-', '?'] }),
  inProlog('bagof', 3, "bagof(Template, Goal, Bag) :- '$grouping'(Template, Goal, Bag, keep)", {
    meta: ['?', '^', '-'],
  }),
  inProlog('setof', 3, "setof(Template, Goal, Set) :- '$grouping'(Template, Goal, Set, sort)", {
    meta: ['?', '^', '-'],
  }),
  inProlog('$grouping', 4, GROUPING, hidden),
  inProlog('$groups', 2, GROUPS, hidden),
  inProlog('$have_ground_keys', 1, GROUND_KEYS, hidden),
  inProlog('$runs', 2, RUNS, hidden),
  inProlog('$run', 4, RUN, hidden),
  inProlog('$each_group', 3, EACH_GROUP, hidden),
  det('$free_variables', 4, freeVariables, hidden),
  det('$variant_groups', 2, variantGroups, hidden),
  control('^', 2, (m, k, _, goal) => callGoal(m, goal, m.context, k), { meta: ['?', 0] }),
];
