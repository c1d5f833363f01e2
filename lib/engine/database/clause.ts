import {
  CLAUSE_BODY,
  CLAUSE_BORN,
  CLAUSE_DIED,
  CLAUSE_FLAGS,
  CLAUSE_GUARD,
  CLAUSE_HEAD,
  CLAUSE_OBJECT,
  IS_CONTESTED,
  IS_REWRITTEN,
  IS_UNCOMMITTED,
  JOINS_HEAD,
  LINGERS,
  NEEDS_REWRITING,
} from '../../kernel/database/layout.ts';
import {
  HEAP_BASE,
  HEAP_TOP,
  MET_SHARING,
  MOST_ARGUMENTS,
  TRAIL_FLOOR,
} from '../../kernel/memory/registers.ts';
import { TRUE } from '../../kernel/terms/names.ts';
import { expected } from '../../terms/checks.ts';
import { RULE } from '../../terms/connectives.ts';
import { representationError } from '../../terms/errors.ts';
import { BYTES_PER_CELL, willAllocate } from '../../terms/meter.ts';
import {
  arg,
  argsOf,
  Blob,
  compound,
  Compound,
  functor,
  functorOf,
  hasFunctor,
  isCallable,
  isCompound,
  NIL,
  structure,
  Var,
  type Functor,
  type Term,
} from '../../terms/types.ts';
import { treeSize } from '../../terms/walk.ts';
import { storedTerm, type Environment } from '../core/stored-terms.ts';
import type { Machine } from '../machine/machine.ts';
import { checkedGoal, mapGoals } from './body.ts';
import type { Module } from './modules.ts';
import type { Predicate } from './predicate.ts';
import type { Snapshot } from './transaction.ts';

export type { Environment };

/** Stands for a birth or death that has not happened. */
export const NEVER = Infinity;
const GUARDED_RULE = functor('$clause', 3);
const ARGUMENT_ATTRIBUTES = ['goal', 'parent_goal', 'context_module', 'has_alternatives'];

/** Where a clause was read. `owner` is the file being loaded, which differs under include/1. */
export interface Origin {
  readonly file: string;
  readonly owner: string;
}

/** Makes the kernel's record for a fact, or for a rule as `makeClause` takes it. */
export function storeClause(
  predicate: Predicate,
  term: Term,
  isRule: boolean,
  flags: number,
): number {
  const { anyMachine: m, core } = predicate.module.runtime;
  const { address } = predicate;
  const { top } = m.views;
  const used = m.register(HEAP_TOP) - core.word(HEAP_BASE);
  const record = core.kernel.makeClause(m.cell(term), isRule, address, flags);
  m.views.releaseFrom(top);
  if (core.word(TRAIL_FLOOR) <= core.word(HEAP_BASE) + used) {
    core.setWord(HEAP_TOP, core.word(HEAP_BASE) + used);
    m.views.originals.releaseAbove(used);
  }
  if (core.word(MET_SHARING) === 0) return record;
  // Its code will share nothing.
  core.kernel.retireClause(record);
  const size = treeSize(term);
  if (size === Infinity) throw representationError('cyclic_term');
  willAllocate(size * BYTES_PER_CELL);
  return record;
}

/** Notes a goal that will ask for the arguments of frames. */
function noteFrameGoal(goal: Term, { runtime }: Module): Term {
  const called = hasFunctor(goal, 'once', 1) ? arg(goal, 0) : goal;
  if (!hasFunctor(called, 'prolog_frame_attribute', 3)) return goal;
  const key = arg(called, 1);
  runtime.keepsArguments ||= typeof key !== 'string' || ARGUMENT_ATTRIBUTES.includes(key);
  return goal;
}

function recordFor(predicate: Predicate, { head, body, guard }: ClauseParts): number {
  const { module } = predicate;
  const { core, flags } = module.runtime;
  if (predicate.functor.arity > MOST_ARGUMENTS) throw representationError('max_procedure_arity');
  const plainHead = head instanceof Compound && head.arity === 0 ? head.functor.symbol : head;
  if (body === 'true' && guard === undefined) return storeClause(predicate, plainHead, false, 0);
  const checked = (goals: Term): Term =>
    mapGoals(goals, (goal) => checkedGoal(noteFrameGoal(goal, module), goals));
  if (guard !== undefined) {
    const rule = new Compound(GUARDED_RULE, plainHead, checked(body), checked(guard));
    return storeClause(predicate, rule, true, IS_REWRITTEN);
  }
  const usual = !predicate.isDynamic && flags.get('optimise_unify') === 'true' ? JOINS_HEAD : 0;
  const record = storeClause(predicate, new Compound(RULE, plainHead, body), true, usual);
  const traits = core.kernel.traitsOfBody(core.word(record + CLAUSE_BODY));
  if (traits === 0) return record;
  core.kernel.retireClause(record);
  const own = (traits & NEEDS_REWRITING) === 0 ? usual : IS_REWRITTEN;
  return storeClause(predicate, new Compound(RULE, plainHead, checked(body)), true, own);
}

interface Life {
  born: number;
  died: number;
}

/** What is left of a clause once no store holds it. */
type Remains = ClauseParts & Life;

/** A stored clause. It is also its own clause reference. */
export class Clause extends Blob {
  readonly predicate: Predicate;
  /** Where the body's goals are looked up. */
  readonly bodyModule: Module;
  readonly isRule: boolean;
  /** Whether it is a `=>` rule. */
  readonly hasGuard: boolean;
  origin: Origin | undefined = undefined;
  line = 0;
  private transaction: Snapshot | undefined = undefined;
  private record = 0;
  private remains: Remains | undefined = undefined;

  /**
   * A number is the address of a clause that the kernel has made. If `life` is given, the terms are
   * stored only when they are first needed, and so may still be unfinished.
   */
  constructor(predicate: Predicate, source: ClauseParts | number, life?: Life) {
    super();
    const parts = typeof source === 'number' ? undefined : source;
    this.predicate = predicate;
    this.hasGuard = parts?.guard !== undefined;
    this.isRule =
      parts === undefined
        ? this.core.word((source as number) + CLAUSE_BODY) !== TRUE
        : this.hasGuard || parts.body !== 'true';
    this.bodyModule = (this.isRule ? parts?.bodyModule : undefined) ?? predicate.module;
    if (life !== undefined) this.remains = { ...parts!, ...life };
    else this.attach(parts === undefined ? (source as number) : recordFor(predicate, parts));
  }

  get type(): string {
    return 'clause';
  }

  /** Of its record in the kernel. */
  get address(): number {
    const { remains } = this;
    if (remains === undefined) return this.record;
    this.attach(recordFor(this.predicate, remains));
    this.remains = undefined;
    [this.born, this.died] = [remains.born, remains.died];
    // The next sweep takes it again, unless a store has done so.
    this.core.kernel.retireClause(this.record);
    return this.record;
  }

  /** Goals started in a generation from `born` up to, not including, `died` see the clause. */
  get born(): number {
    return this.remains?.born ?? this.core.double(this.record + CLAUSE_BORN);
  }

  set born(generation: number) {
    this.core.setDouble(this.address + CLAUSE_BORN, generation);
  }

  get died(): number {
    return this.remains?.died ?? this.core.double(this.record + CLAUSE_DIED);
  }

  set died(generation: number) {
    this.core.setDouble(this.address + CLAUSE_DIED, generation);
  }

  /** The transaction that added it, unless that has been committed. */
  get author(): Snapshot | undefined {
    return this.transaction;
  }

  set author(snapshot: Snapshot | undefined) {
    this.transaction = snapshot;
    this.setFlag(IS_UNCOMMITTED, snapshot !== undefined);
  }

  /** Call this when a transaction erases it. */
  contest(): void {
    this.setFlag(IS_CONTESTED, true);
  }

  /** Whether it stays in its store though dead, for a transaction that began before. */
  get lingers(): boolean {
    return (
      this.remains === undefined && (this.core.word(this.record + CLAUSE_FLAGS) & LINGERS) !== 0
    );
  }

  set lingers(stays: boolean) {
    this.setFlag(LINGERS, stays);
  }

  /** Whether its store still needs it. */
  get isHeld(): boolean {
    return this.died === NEVER || this.lingers;
  }

  isVisible(m: Machine, generation: number): boolean {
    if (m.transaction !== undefined) return m.transaction.snapshot.sees(this, generation);
    return this.author === undefined && this.born <= generation && generation < this.died;
  }

  /** Whether the clause is gone, as `m` sees the database now. */
  isErased(m: Machine): boolean {
    return !this.isVisible(m, m.runtime.generation);
  }

  head(env: Environment): Term {
    return this.part(CLAUSE_HEAD, env);
  }

  /** For `Head, Guard => Body`, the guard or `true`; undefined for an ordinary clause. */
  guard(env: Environment): Term | undefined {
    return this.hasGuard ? this.part(CLAUSE_GUARD, env) : undefined;
  }

  /** The goals of the body, which are in `bodyModule`. */
  ownBody(env: Environment): Term {
    return this.part(CLAUSE_BODY, env);
  }

  /** The body as clause/2 shows it. */
  body(env: Environment): Term {
    const { bodyModule } = this;
    return bodyModule === this.predicate.module
      ? this.ownBody(env)
      : compound(':', bodyModule.name, this.ownBody(env));
  }

  /** Its terms, with new variables. */
  parts(): ClauseParts {
    const env: Environment = [];
    const { bodyModule } = this;
    return {
      module: this.predicate.module,
      head: this.head(env),
      guard: this.guard(env),
      body: this.ownBody(env),
      bodyModule,
    };
  }

  /** The same clause for another predicate. It has yet to be born. */
  copyFor(predicate: Predicate): Clause {
    const { origin, line } = this;
    return Object.assign(new Clause(predicate, this.parts()), { origin, line });
  }

  /** The kernel is about to free its record. A reference to it may still be read. */
  detach(): void {
    const { born, died, record } = this;
    this.remains = Object.assign(this.parts(), { born, died });
    this.predicate.module.runtime.records.clauses.take(this.core.word(record + CLAUSE_OBJECT) >> 2);
  }

  private get core() {
    return this.predicate.module.runtime.core;
  }

  private attach(record: number): void {
    this.record = record;
    this.core.setWord(
      record + CLAUSE_OBJECT,
      this.predicate.module.runtime.records.clauses.add(this) << 2,
    );
  }

  private part(field: number, env: Environment): Term {
    const { address, core } = this;
    return storedTerm(core, core.word(address + field), address, env);
  }

  private setFlag(flag: number, isSet: boolean): void {
    const { address, core } = this;
    const flags = core.word(address + CLAUSE_FLAGS);
    core.setWord(address + CLAUSE_FLAGS, isSet ? flags | flag : flags & ~flag);
  }
}

/** A clause term taken apart. The terms are dereferenced, and the head is unqualified. */
export interface ClauseParts {
  readonly module: Module;
  readonly head: Term;
  readonly guard: Term | undefined;
  readonly body: Term;
  readonly bodyModule: Module;
}

export function splitClause(term: Term, context: Module): ClauseParts {
  const [bodyModule, clause] = context.strip(term);
  const isSingleSided = hasFunctor(clause, '=>', 2);
  if (!isSingleSided && !hasFunctor(clause, ':-', 2))
    return { module: bodyModule, head: clause, guard: undefined, body: 'true', bodyModule };
  let [module, head] = bodyModule.strip(clause.at(0));
  let guard: Term | undefined = isSingleSided ? 'true' : undefined;
  if (isSingleSided && hasFunctor(head, ',', 2)) {
    guard = head.at(1);
    [module, head] = module.strip(head.at(0));
  }
  const [innerModule, body] = bodyModule.strip(clause.at(1));
  return {
    module,
    head,
    guard,
    body: innerModule === bodyModule ? body : clause.at(1),
    bodyModule,
  };
}

/** The functor of a dereferenced head or goal. */
export function goalFunctor(goal: Term): Functor {
  if (typeof goal === 'string' || goal === NIL) return functor(goal as string, 0);
  if (isCallable(goal)) return functorOf(goal as Compound);
  throw expected('callable', goal);
}

export function goalArgs(goal: Term): readonly Term[] {
  return isCompound(goal) ? argsOf(goal) : [];
}

export function mostGeneralHead(principal: Functor): Term {
  return principal.arity === 0
    ? principal.symbol
    : structure(
        principal,
        Array.from({ length: principal.arity }, () => new Var()),
      );
}
