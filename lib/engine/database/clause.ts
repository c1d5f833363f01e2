import { expected } from '../../terms/checks.ts';
import { typeError } from '../../terms/errors.ts';
import {
  argsOf,
  Blob,
  compound,
  Compound,
  deref,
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
import { DETERMINISTIC, isControl, type Body } from '../interpreter/body.ts';
import type { Continuation, Step } from '../machine/frames.ts';
import type { Machine } from '../machine/machine.ts';
import type { Module } from './modules.ts';
import type { Predicate } from './predicate.ts';
import {
  build,
  buildAll,
  newArguments,
  Slot,
  TemplateMaker,
  type Environment,
} from './template.ts';
import type { Snapshot } from './transaction.ts';

/** Stands for a birth or death that has not happened. Infinity would make V8 box the fields. */
export const NEVER = -1;
/** The generation of birth of a clause that the engine has made from another. */
export const DERIVED = 0;
const CALL = functor('call', 1);

/** Where a clause was read. `owner` is the file being loaded, which differs under include/1. */
export interface Origin {
  readonly file: string;
  readonly owner: string;
}

/** A hot clause as JavaScript. The choice point for later clauses is already pushed. */
export type ClauseCode = (m: Machine, k: Continuation, barrier: number, args: Term[]) => Step;

/** What only clauses with a body need. */
export class Rule {
  readonly body: Term;
  /** Where the body's goals are looked up. */
  readonly module: Module;
  /** For `Head, Guard => Body`, the guard or `true`; undefined for an ordinary clause. */
  readonly guard: Term | undefined;
  /** Whether the leading `Argument = Pattern` goals count as part of the head: see `merging.ts`. */
  joinsHead = false;
  /** The body as the interpreter runs it, made on the first call. */
  plan: Body | undefined = undefined;
  code: ClauseCode | undefined = undefined;
  calls = 0;

  constructor(body: Term, module: Module, guard: Term | undefined) {
    this.body = body;
    this.module = module;
    this.guard = guard;
  }

  copyIn(module: Module): Rule {
    return Object.assign(new Rule(this.body, module, this.guard), { joinsHead: this.joinsHead });
  }

  discardCode(): void {
    this.code = undefined;
    this.calls = 0;
  }
}

/** A stored clause. It is also its own clause reference. */
export class Clause extends Blob {
  readonly predicate: Predicate;
  /** The templates of the head's arguments. */
  readonly args: readonly Term[];
  readonly rule: Rule | undefined;
  readonly slotCount: number;
  /** Goals started in a generation from `born` up to, not including, `died` see the clause. */
  born = NEVER;
  died = NEVER;
  /** The transaction that added it, unless that has been committed. */
  author: Snapshot | undefined = undefined;
  /** Whether it stays in its store though dead, for a transaction that began before. */
  lingers = false;
  origin: Origin | undefined = undefined;
  line = 0;

  /** Given a clause of another instance, it shares the templates of that. */
  constructor(predicate: Predicate, source: ClauseParts | Clause) {
    super();
    this.predicate = predicate;
    if (source instanceof Clause) {
      const { rule } = source;
      this.args = source.args;
      this.rule = rule?.copyIn(predicate.module.runtime.module(rule.module.name));
      this.slotCount = source.slotCount;
      this.born = source.born;
      this.origin = source.origin;
      this.line = source.line;
      return;
    }
    const { head, body, guard, bodyModule } = source;
    const isFact = body === 'true' && guard === undefined;
    const flat = isFact ? flatArguments(head) : undefined;
    if (flat !== undefined) {
      // If lasting arrays came from a literal, V8 would put all its arrays in the old generation.
      this.args = flat.slice();
      this.rule = undefined;
      this.slotCount = 0;
      return;
    }
    const maker = new TemplateMaker();
    try {
      const template = maker.make(head);
      this.args = isCompound(template) ? argsOf(template).slice() : [];
      const goals = (term: Term): Term => checkedBody(maker.make(term), term, bodyModule);
      this.rule = isFact
        ? undefined
        : new Rule(goals(body), bodyModule, guard === undefined ? guard : goals(guard));
      this.slotCount = maker.variables.length;
      if (
        this.rule !== undefined &&
        guard === undefined &&
        !predicate.isDynamic &&
        !predicate.isAnonymous
      )
        this.rule.joinsHead = bodyModule.runtime.flags.get('optimise_unify') === 'true';
    } finally {
      maker.release();
    }
  }

  get type(): string {
    return 'clause';
  }

  /** Whether its store still needs it. */
  get isHeld(): boolean {
    return this.died === NEVER || this.lingers;
  }

  isVisible(m: Machine, generation: number): boolean {
    if (m.transaction !== undefined) return m.transaction.snapshot.sees(this, generation);
    const { author, born, died } = this;
    return author === undefined && born <= generation && (died === NEVER || generation < died);
  }

  /** Whether the clause is gone, as `m` sees the database now. */
  isErased(m: Machine): boolean {
    return !this.isVisible(m, m.runtime.generation);
  }

  head(env: Environment): Term {
    const principal = this.predicate.functor;
    return principal.arity === 0
      ? principal.symbol
      : structure(principal, buildAll(this.args, env));
  }

  /** A clause that the engine runs in place of this one. It has yet to be born. */
  rewritten(predicate: Predicate, head: Term, body: Term, guard?: Term): Clause {
    const { rule, origin, line } = this;
    const { module } = predicate;
    const parts = { module, head, guard, body, bodyModule: rule?.module ?? module };
    const clause = Object.assign(new Clause(predicate, parts), { origin, line });
    if (clause.rule !== undefined) clause.rule.joinsHead = rule!.joinsHead;
    return clause;
  }

  /** The same clause for another predicate. */
  copyFor(predicate: Predicate): Clause {
    const env: Environment = [];
    const { rule } = this;
    const head = this.head(env);
    const body = rule === undefined ? 'true' : build(rule.body, env);
    const guard = rule?.guard === undefined ? undefined : build(rule.guard, env);
    return this.rewritten(predicate, head, body, guard);
  }

  /** The body as clause/2 shows it. */
  body(env: Environment): Term {
    const { rule } = this;
    if (rule === undefined) return 'true';
    const body = build(rule.body, env);
    return rule.module === this.predicate.module ? body : compound(':', rule.module.name, body);
  }
}

/** The arguments of a head, if they are all atoms or integers, which are their own templates. */
function flatArguments(head: Term): Term[] | undefined {
  if (!(head instanceof Compound)) return undefined;
  const args = newArguments(head.arity);
  for (let i = 0; i < args.length; i++)
    if (typeof (args[i] = deref(head.at(i))) === 'object') return undefined;
  return args;
}

/** As SWI-Prolog's clause/2 gives it back: conjunctions nest to the right, and `|` is `;`. */
function normalControl(goal: Compound): Compound {
  if (hasFunctor(goal, '|', 2)) return new Compound(functor(';', 2), goal.first, goal.second);
  let normal = goal;
  while (hasFunctor(normal, ',', 2) && hasFunctor(normal.first, ',', 2)) {
    const { first, second } = normal.first;
    normal = new Compound(normal.functor, first, compound(',', second, normal.second));
  }
  return normal;
}

/** Wraps variable goals in call/1, in place, and refuses goals that cannot be called. */
function checkedBody(template: Term, source: Term, { runtime }: Module): Term {
  const root = new Compound(CALL, template);
  const stack = [root];
  for (let goals = stack.pop(); goals !== undefined; goals = stack.pop()) {
    for (let i = 0; i < goals.arity; i++) {
      const goal = goals.at(i);
      if (goal instanceof Slot) goals.set(i, new Compound(CALL, goal));
      else if (goal instanceof Compound && goal.arity === 0) goals.set(i, goal.functor.symbol);
      else if (goal instanceof Compound && isControl(goal.functor)) {
        goals.set(i, normalControl(goal));
        stack.push(goals.at(i) as Compound);
      } else if (goal instanceof Compound && goal.functor === DETERMINISTIC)
        runtime.countsChoices = true;
      else if (!isCallable(goal) && goal !== NIL) throw typeError('callable', source);
    }
  }
  return root.first;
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
