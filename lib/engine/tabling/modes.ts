/** Answer subsumption: combining the moded arguments of two answers. */
import {
  ASK_HOST,
  KEEP_FIRST,
  KEEP_GREATEST,
  KEEP_LEAST,
  NO_ROW,
} from '../../kernel/tabling/layout.ts';
import { compareTerms } from '../../terms/compare.ts';
import { compound, functor, Var, type Term } from '../../terms/types.ts';
import { evaluate } from '../arithmetic/evaluate.ts';
import type { Machine } from '../machine/machine.ts';
import type { Delay, Mode, Table, Tabling } from './table.ts';

/** The numbers of the answers for one key: the best that is true, and a better one that is undefined. */
export interface Rivals {
  sure: number;
  doubtful: number;
}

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

/** The answer that joins `values` to the one of this number, unless they add nothing. */
function joined(m: Machine, table: Table, old: number, values: Term[]): Term[] | undefined {
  if (old === NO_ROW) return values;
  const { modes } = table.tabling;
  const start = values.length - modes.length;
  const key = values.slice(0, start);
  const before = table.modedValues(m, old, key);
  const after = modes.map((mode, i) => combine(m, mode, before[i]!, values[start + i]!));
  if (!after.every((value) => value !== undefined)) return undefined;
  const better = [...key, ...after];
  return table.isVariantOf(m, old, better) ? undefined : better;
}

/** Adds to a moded table. An answer that is undefined never replaces one that is true. */
export function improve(m: Machine, table: Table, values: Term[], delays: Delay | null): void {
  const newest = table.find(m, values);
  const rivals = table.rivals?.get(newest) ?? { sure: newest, doubtful: NO_ROW };
  const replace = (kind: keyof Rivals, conditions: Delay[] | undefined): void => {
    const old = rivals[kind];
    const better = joined(m, table, old === NO_ROW ? rivals.sure : old, values);
    if (better === undefined) return;
    table.rivals?.delete(table.find(m, better));
    rivals[kind] = table.add(m, better, conditions);
    if (old !== NO_ROW) table.remove(old);
    if (rivals.doubtful !== NO_ROW) (table.rivals ??= new Map()).set(rivals[kind], rivals);
  };
  if (delays !== null) return replace('doubtful', [delays]);
  replace('sure', undefined);
  if (rivals.doubtful !== NO_ROW)
    replace('doubtful', table.doubts!.get(rivals.doubtful)!.conditions);
}

/** Once the conditions are settled, leaves one answer wherever two say the same or both are true. */
export function dropSubsumed(m: Machine, table: Table): void {
  for (const { sure, doubtful } of table.rivals?.values() ?? []) {
    const answer = table.doubts!.get(doubtful)!;
    if (sure === NO_ROW || answer.isDead) continue;
    if (answer.conditions === undefined) table.remove(sure);
    else answer.isDead = table.isVariantOf(m, sure, answer.instantiate());
  }
}

/** How the kernel chooses between two answers with one key. It leaves all but the commonest modes to the host. */
export function ruleFor({ modes, predicate }: Tabling): number {
  if (modes.every(({ kind }) => kind === 'first')) return KEEP_FIRST;
  const only = modes.length === 1 ? modes[0] : undefined;
  if (only?.kind === 'lattice') {
    const [module, name] = predicate.module.strip(only.goal);
    return module.link(functor(name as string, 3)).address;
  }
  return only?.kind === 'min' ? KEEP_LEAST : only?.kind === 'max' ? KEEP_GREATEST : ASK_HOST;
}

/** The arguments that name a table: the moded ones are new variables. */
export function withoutModed(given: readonly Term[], modes: readonly Mode[]): Term[] {
  return given.map((term, i) => (modes.some((mode) => mode.position === i) ? new Var() : term));
}

/** The terms that an answer is for, given the variables of a table's goal: those with modes come last. */
export function modedLast(
  variables: readonly Var[],
  args: readonly Term[],
  modes: readonly Mode[],
): Term[] {
  const moded = modes.map(({ position }) => args[position]!);
  return [...variables.filter((each) => !moded.includes(each)), ...moded];
}
