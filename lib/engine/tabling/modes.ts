/** Answer subsumption: combining the moded arguments of two answers. */
import { compareTerms } from '../../terms/compare.ts';
import { compound, Var, type Term } from '../../terms/types.ts';
import { evaluate } from '../arithmetic/evaluate.ts';
import type { Machine } from '../machine/machine.ts';
import { Answer, type Delay, type Mode, type Table } from './table.ts';
import { TrieNode } from './variant-trie.ts';

/** Leads from the node of a true answer to the better one that is undefined. */
const DOUBTFUL = {};

/** The value to keep, or undefined if the new answer is to be ignored. */
function combine(m: Machine, mode: Mode, old: Term, given: Term): Term | undefined {
  switch (mode.kind) {
    case 'first':
      return old;
    case 'last':
      return given;
    case 'min':
      return compareTerms(given, old) < 0 ? given : old;
    case 'max':
      return compareTerms(given, old) > 0 ? given : old;
    case 'sum':
      return evaluate(m, compound('+', old, given));
    case 'po':
      return m.once(compound('call', mode.goal, old, given)) ? old : given;
    case 'lattice': {
      const joined = new Var();
      return m.once(compound('call', mode.goal, old, given, joined)) ? joined : undefined;
    }
  }
}

function areVariants(a: Term[], b: Term[]): boolean {
  const variants = new TrieNode();
  return a.every((value, i) => value === b[i]) || variants.locate(a, []) === variants.locate(b, []);
}

/** The answer that joins `values` to `old`, unless they add nothing. */
function joined(
  m: Machine,
  modes: readonly Mode[],
  old: Answer | undefined,
  values: Term[],
): Answer | undefined {
  if (old === undefined) return new Answer(values);
  const start = values.length - modes.length;
  const before = old.instantiate().slice(start);
  const after = modes.map((mode, i) => combine(m, mode, before[i]!, values[start + i]!));
  if (!after.every((value) => value !== undefined) || areVariants(before, after)) return undefined;
  return new Answer([...values.slice(0, start), ...after]);
}

/** The new answers of a moded table. One that is undefined never replaces one that is true. */
export function improvements(
  m: Machine,
  table: Table,
  values: Term[],
  delays: Delay | null,
): Answer[] {
  const { modes } = table.tabling;
  const sure = table.known!.locate(values, [], values.length - modes.length);
  const doubtful = delays !== null || sure.childCount > 0 ? sure.child(DOUBTFUL) : undefined;
  const found: Answer[] = [];
  const improve = (node: TrieNode<Answer>, conditions: Delay[] | undefined): void => {
    const answer = joined(m, modes, node.value ?? sure.value, values);
    if (answer === undefined) return;
    if (node.value !== undefined) node.value.isDead = true;
    else if (node === doubtful) (table.doubtful ??= []).push(sure);
    answer.conditions = conditions;
    found.push((node.value = answer));
  };
  if (delays !== null) improve(doubtful!, [delays]);
  else {
    improve(sure, undefined);
    if (doubtful?.value !== undefined) improve(doubtful, doubtful.value.conditions);
  }
  return found;
}

/** Once the conditions are settled, leaves one answer wherever two say the same or both are true. */
export function dropSubsumed(table: Table): void {
  for (const node of table.doubtful ?? []) {
    const [sure, doubtful] = [node.value, node.child(DOUBTFUL).value!];
    if (sure === undefined || doubtful.isDead) continue;
    if (doubtful.conditions === undefined) sure.isDead = true;
    else doubtful.isDead = areVariants(sure.instantiate(), doubtful.instantiate());
  }
  table.doubtful = undefined;
}

/** The arguments that name a table: the moded ones are new variables. */
export function withoutModed(given: readonly Term[], modes: readonly Mode[]): Term[] {
  return given.map((term, i) => (modes.some((mode) => mode.position === i) ? new Var() : term));
}

/** The terms that an answer is for: the variables of `args`, but with the moded arguments of `source` last. */
export function modedLast(
  variables: readonly Var[],
  args: readonly Term[],
  source: readonly Term[],
  modes: readonly Mode[],
): Term[] {
  const indexed = variables.filter((each) => modes.every((mode) => args[mode.position] !== each));
  return [...indexed, ...modes.map((mode) => source[mode.position]!)];
}
