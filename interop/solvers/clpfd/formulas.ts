/** Reification: posting a formula of constraints and connectives with its truth value. */
import { smallCell } from '../../../lib/engine-internals.ts';
import {
  arg,
  compound,
  Compound,
  deref,
  domainError,
  functor,
  hasFunctor,
  isCyclic,
  isInteger,
  mustBeInteger,
  mustBeList,
  Var,
  type Term,
  type Thrown,
} from '../../../lib/foreign.ts';
import type { Bound } from './bounds.ts';
import { mustBeRange, mustBeSet } from './domain-terms.ts';
import { BOOLEANS, interval, union, type Domain } from './domain.ts';
import { COMPARISONS, leafOf, postComparison, Reader } from './expressions.ts';
import { OPERATIONS, type Operation } from './propagators/functions.ts';
import { postTuple } from './propagators/lists.ts';
import {
  CONNECTIVES,
  Membership,
  NEGATION,
  postReified,
  type Connective,
} from './propagators/truth.ts';
import type { Operand } from './rule.ts';
import type { Store } from './store.ts';
import { Sum } from './sum.ts';
import { mustBeOperand, mustBeOperands } from './variables.ts';

const DIVISIONS = new Set(['//', 'div', 'mod', 'rem', 'rdiv']);
/** A formula with this many parts is checked for cycles. */
const SUSPECT_SIZE = 1 << 12;

type Claim = [formula: Term, truth: Term];

/**
 * Where a function has no value, the comparison around it is false, which is no reason to fail.
 * So each such function gets arguments that are always safe, and a truth value that says whether
 * they are the real ones.
 */
class GuardingReader extends Reader {
  readonly guards: Claim[] = [];

  private guard(condition: Term): Operand {
    const truth = this.store.newVariable();
    this.store.restrict(truth, BOOLEANS);
    this.guards.push([condition, this.store.termOf(truth)]);
    return truth;
  }

  protected override apply(operation: Operation, operands: readonly Operand[]): Operand {
    const { store } = this;
    const { name } = operation.functor;
    const [x, y] = operands as [Operand, Operand];
    const call = (other: string, ...args: Operand[]): Operand =>
      super.apply(OPERATIONS.get(functor(other, 2))!, args);
    if (name === '^' && store.minOf(y) < 0) {
      const isUnit = compound('in', store.termOf(x), compound('\\/', -1, 1));
      const isDefined = this.guard(
        compound('#\\/', compound('#>=', marked(store.termOf(y)), 0), isUnit),
      );
      return call('^', x, call('*', y, isDefined));
    }
    if (!DIVISIONS.has(name)) return super.apply(operation, operands);
    const divisor = store.mayBe(y, 0)
      ? this.name(
          new Sum(1, [1, -1], [y, this.guard(compound('#\\=', marked(store.termOf(y)), 0))]),
        )
      : y;
    if (name !== 'rdiv') return call(name, x, divisor);
    this.guard(compound('#=', marked(store.termOf(call('rem', x, divisor))), 0));
    return call('//', x, divisor);
  }
}

function marked(operand: Term): Term {
  return compound('#', operand);
}

function joined(connective: string, parts: Term[], ifNone: Term): Term {
  return parts.length === 0 ? ifNone : parts.reduce((a, b) => compound(connective, a, b));
}

export function mustBeRelation(relation: Term): Bound[][] {
  return mustBeList(relation).map((row) => mustBeList(row).map(mustBeInteger));
}

function tuplesFormula(tuples: Term[][], relation: Bound[][]): Term {
  const isRow = (tuple: Term[], row: Bound[]): Term => {
    const equations = tuple.map((operand, i) => compound('#=', marked(operand), row[i]!));
    return joined('#/\\', equations, 1);
  };
  const isListed = (tuple: Term[]): Term => {
    const rows = relation.filter((row) => row.length === tuple.length);
    const choices = rows.map((row) => isRow(tuple, row));
    return joined('#\\/', choices, 0);
  };
  return joined('#/\\', tuples.map(isListed), 1);
}

/** The variable and its values, if a disjunction does nothing but list the values of one. */
function listedValues(store: Store, disjunction: Term): [Operand, Domain] | undefined {
  let subject: Term | undefined;
  const domains: Domain[] = [];
  for (const stack = [disjunction]; stack.length > 0;) {
    const part = stack.pop()!;
    if (!(part instanceof Compound) || part.arity !== 2) return undefined;
    if (stack.length + domains.length > SUSPECT_SIZE) return undefined;
    const [left, right] = [arg(part, 0), arg(part, 1)];
    const { name } = part.functor;
    if (name === '#\\/') {
      stack.push(left, right);
      continue;
    }
    const [operand, value] = name === '#=' && isInteger(left) ? [right, left] : [left, right];
    if (name === 'in') domains.push(mustBeRange(value));
    else if (name === '#=' && isInteger(value)) domains.push(interval(value, value));
    else return undefined;
    const variable = name === 'in' ? operand : leafOf(store, operand);
    if (!(variable instanceof Var) || variable !== (subject ??= variable)) return undefined;
  }
  return [store.operand(subject!), union(domains)];
}

class Formulas {
  private readonly store: Store;
  private readonly claims: Claim[] = [];

  constructor(store: Store) {
    this.store = store;
  }

  post(root: Term): boolean {
    const { claims } = this;
    claims.push([root, 1]);
    for (let i = 0; i < claims.length; i++) {
      if (i === SUSPECT_SIZE && isCyclic(root)) throw notReifiable(root);
      const [formula, truth] = claims[i]!;
      if (!this.postClaim(deref(formula), deref(truth))) return false;
    }
    return true;
  }

  private claim(formula: Term, truth: Term): true {
    this.claims.push([formula, truth]);
    return true;
  }

  /** An operand for the truth value of a formula, which is posted later. */
  private truthOf(formula: Term): Term {
    const truth = this.booleanOf(formula) ?? new Var();
    this.claim(formula, truth);
    return truth;
  }

  private booleanOf(formula: Term): Term | undefined {
    const leaf = leafOf(this.store, formula);
    if (isInteger(formula) && !BOOLEANS.has(formula)) throw notReifiable(formula);
    return leaf;
  }

  private postClaim(formula: Term, truth: Term): boolean {
    const { store } = this;
    const operand = store.operand(truth);
    if (!store.restrict(operand, BOOLEANS)) return false;
    const leaf = this.booleanOf(formula);
    if (leaf !== undefined) return store.equate(store.operand(leaf), operand);
    if (hasFunctor(formula, '#\\', 1)) {
      const inner = arg(formula, 0);
      if (isInteger(truth)) return this.claim(inner, truth === 1 ? 0 : 1);
      return this.connect(NEGATION, inner, 0, truth);
    }
    if (!(formula instanceof Compound) || formula.arity !== 2) throw notReifiable(formula);
    const { name } = formula.functor;
    const [left, right] = [arg(formula, 0), arg(formula, 1)];
    if (COMPARISONS.has(name)) return this.postComparison(name, left, right, truth);
    if (CONNECTIVES.has(name)) return this.postConnective(name, left, right, truth);
    if (name === '#<==') return this.postConnective('#==>', right, left, truth);
    if (name === 'in' || name === 'in_set') {
      const domain = name === 'in' ? mustBeRange(right) : mustBeSet(right);
      return store.post(new Membership(domain), [store.operand(mustBeOperand(left)), operand]);
    }
    if (name !== 'tuples_in') throw notReifiable(formula);
    const [tuples, relation] = [mustBeList(left).map(mustBeOperands), mustBeRelation(right)];
    if (truth === 1) return tuples.every((tuple) => postTuple(store, tuple, relation));
    return this.claim(tuplesFormula(tuples, relation), truth);
  }

  private postConnective(name: string, left: Term, right: Term, truth: Term): boolean {
    if ((name === '#/\\' && truth === 1) || (name === '#\\/' && truth === 0))
      return this.claim(left, truth) && this.claim(right, truth);
    if (name === '#<==>' && truth === 1) {
      const [first, second] = this.booleanOf(right) === undefined ? [left, right] : [right, left];
      return this.claim(second, this.truthOf(first));
    }
    if (name === '#\\/' && truth === 1) {
      const listed = listedValues(this.store, compound(name, left, right));
      if (listed !== undefined) return this.store.restrict(...listed);
    }
    return this.connect(CONNECTIVES.get(name)!, left, right, truth);
  }

  private connect(rule: Connective, left: Term, right: Term, truth: Term): boolean {
    const isPart = (formula: Term): number => (this.booleanOf(formula) === undefined ? 1 : 0);
    const operands = [this.truthOf(left), this.truthOf(right), truth];
    return this.store.post(
      rule,
      operands.map((term) => this.store.operand(term)),
      smallCell(isPart(left) + 2 * isPart(right)),
    );
  }

  private postComparison(name: string, left: Term, right: Term, truth: Term): boolean {
    const { store } = this;
    if (truth === 1) return postComparison(store, name, left, right);
    const reader = new GuardingReader(store);
    const [sum, relation] = reader.comparison(name, reader.read(left), right);
    let compares = truth;
    if (reader.guards.length > 0) {
      store.restrict(store.operand((compares = new Var())), BOOLEANS);
      for (const guard of reader.guards) this.claims.push(guard);
      this.claim(joined('#/\\', [compares, ...reader.guards.map((guard) => guard[1])], 1), truth);
    }
    return postReified(store, sum, relation, store.operand(compares)) && reader.postDefinitions();
  }
}

function notReifiable(formula: Term): Thrown {
  return domainError('clpfd_reifiable_expression', formula);
}

export function postFormula(store: Store, formula: Term): boolean {
  return new Formulas(store).post(formula);
}
