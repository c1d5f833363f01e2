/** Terms kept apart from any machine. */
import { compound, deref, Var, type Compound, type Term } from '../../terms/types.ts';
import type { Machine } from '../machine/machine.ts';
import {
  build,
  newArguments,
  newEnvironment,
  slotAt,
  TemplateMaker,
} from '../../terms/templates.ts';
import { Interned, plain } from './interning.ts';

const OWN_FIELDS = 3;
const FEW_TERMS = 12;

/** If the terms are just atoms, integers, interned terms and variables, turns them into templates and counts the slots. */
function numberInPlace(terms: Term[]): number | undefined {
  for (let i = 0; i < terms.length; i++)
    if (typeof terms[i] === 'object' && !(terms[i] instanceof Var || terms[i] instanceof Interned))
      return undefined;
  let count = 0;
  for (let i = 0; i < terms.length; i++) {
    const term = terms[i];
    if (!(term instanceof Var)) continue;
    const slot = slotAt(count++);
    for (let j = i; j < terms.length; j++) if (terms[j] === term) terms[j] = slot;
  }
  return count;
}

/** The first templates are fields, since tables hold millions of these and V8 collects by the object. */
export class Stored {
  private readonly count: number;
  private readonly slotCount: number;
  private readonly first: Term;
  private readonly second: Term;
  private readonly third: Term;
  private readonly rest: readonly Term[] | undefined;

  constructor(terms: readonly Term[]) {
    const count = (this.count = terms.length);
    const values = newArguments(count);
    for (let i = 0; i < count; i++) values[i] = deref(terms[i]!);
    const slotCount = count <= FEW_TERMS ? numberInPlace(values) : undefined;
    this.slotCount = slotCount ?? makeTemplates(values);
    for (let i = 0; i < count; i++) values[i] = plain(values[i]!);
    this.first = count > 0 ? values[0]! : 0;
    this.second = count > 1 ? values[1]! : 0;
    this.third = count > 2 ? values[2]! : 0;
    this.rest = count > OWN_FIELDS ? values.slice(OWN_FIELDS) : undefined;
  }

  instantiate(): Term[] {
    const env = newEnvironment(this.slotCount);
    const terms = newArguments(this.count);
    for (let i = 0; i < terms.length; i++) terms[i] = build(this.at(i), env);
    return terms;
  }

  /** Unifies an instance with the first of the terms. */
  unify(m: Machine, terms: readonly Term[]): boolean {
    const env = newEnvironment(this.slotCount);
    for (let i = 0; i < this.count; i++)
      if (!m.unify(terms[i]!, build(this.at(i), env))) return false;
    return true;
  }

  private at(index: number): Term {
    if (index >= OWN_FIELDS) return this.rest![index - OWN_FIELDS]!;
    return index === 0 ? this.first : index === 1 ? this.second : this.third;
  }
}

/** Turns any terms into templates, in place, and counts the slots. */
function makeTemplates(terms: Term[]): number {
  const maker = new TemplateMaker();
  try {
    const all = maker.make(compound('$', ...terms)) as Compound;
    for (let i = 0; i < terms.length; i++) terms[i] = all.at(i);
    return maker.variables.length;
  } finally {
    maker.release();
  }
}
