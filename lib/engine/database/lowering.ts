/**
 * Has the kernel lower a clause. What is rare is first said in plainer Prolog: the head and guard of
 * a `=>` rule, `$`, deterministic/1, prolog_current_frame/1, and the context of a transparent predicate.
 */
import { IS } from '../../kernel/builtins/ids.ts';
import {
  CLAUSE_CODE,
  CLAUSE_FLAGS,
  CLAUSE_PREDICATE,
  IS_REWRITTEN,
} from '../../kernel/database/layout.ts';
import {
  argsOf,
  compound,
  compoundOf,
  functor,
  functorOf,
  hasFunctor,
  isCompound,
  structure,
  Var,
  type Term,
} from '../../terms/types.ts';
import type { Environment } from '../core/stored-terms.ts';
import type { Machine } from '../machine/machine.ts';
import { conjunction, conjuncts, mapGoals } from './body.ts';
import { goalArgs, goalFunctor, storeClause, type Clause } from './clause.ts';
import type { Predicate } from './predicate.ts';

function inSystem(name: string, ...args: Term[]): Term {
  return compound(':', 'system', compound(name, ...args));
}

/** Goals that test whether terms are instances of patterns, and so bind only the patterns' variables. */
class Matcher {
  readonly goals: Term[] = [];
  private readonly known = new Set<Term>();
  private readonly pending: [Var, Term][] = [];

  /** What stands for the pattern in a head or a structure. */
  placeFor(pattern: Term): Var {
    if (pattern instanceof Var && !this.known.has(pattern)) {
      this.known.add(pattern);
      return pattern;
    }
    const place = new Var();
    this.pending.push([place, pattern]);
    return place;
  }

  match(variable: Var, pattern: Term): void {
    this.pending.push([variable, pattern]);
    this.finish();
  }

  finish(): void {
    for (const [place, pattern] of this.pending) {
      if (!isCompound(pattern)) this.goals.push(inSystem('==', place, pattern));
      else {
        const skeleton = structure(
          functorOf(pattern),
          argsOf(pattern).map((part) => this.placeFor(part)),
        );
        this.goals.push(inSystem('nonvar', place), inSystem('=', place, skeleton));
      }
    }
    this.pending.length = 0;
  }
}

/** At the start of a guard, `Argument = Pattern` matches as the head does. */
function singleSided(patterns: readonly Term[], guard: Term): [args: Term[], goals: Term[]] {
  const matcher = new Matcher();
  const args = patterns.map((pattern) => matcher.placeFor(pattern));
  const tests = conjuncts(guard);
  matcher.finish();
  for (let first; hasFunctor((first = tests[0]), '=', 2); tests.shift()) {
    const [variable, pattern] = (
      first.first instanceof Var ? first.args : first.args.toReversed()
    ) as [Term, Term];
    if (!(variable instanceof Var) || !patterns.includes(variable) || pattern instanceof Var) break;
    matcher.match(variable, pattern);
  }
  return [args, [...matcher.goals, ...tests, '!']];
}

/** `$` cuts, and has the rest checked. */
function withPromise(goals: Term[], predicate: Predicate): Term[] {
  const mark = goals.indexOf('$');
  if (mark < 0) return goals;
  const rest = goals.slice(mark + 1);
  const kind = rest.length === 1 ? 'guard_in_caller' : 'guard';
  const [barrier, isLast] = [new Var(), new Var()];
  const unless = (arrow: string, condition: Term, then: Term, hasSucceeded: string): Term =>
    compound(
      ';',
      compound(arrow, condition, then),
      inSystem('$broken_promise', predicate.indicator, kind, hasSucceeded),
    );
  const check = conjunction([
    inSystem('$is_last', barrier, isLast),
    unless('->', inSystem('==', isLast, 'true'), 'true', 'true'),
  ]);
  return [
    ...goals.slice(0, mark),
    '!',
    compound('$barrier', barrier),
    unless('*->', conjunction(rest), check, 'false'),
  ];
}

function rewritten(clause: Clause): Term {
  const { predicate, bodyModule } = clause;
  const env: Environment = [];
  const patterns = goalArgs(clause.head(env));
  const guard = clause.guard(env);
  const [args, tests] = guard === undefined ? [[...patterns], []] : singleSided(patterns, guard);
  const context = predicate.passesContext ? new Var() : undefined;
  // A clause that looks at its frame must not leave that by a last call.
  const ending: Term[] = [];
  const plainer = (goal: Term): Term => {
    if (goal === '$' || goal === '!') return '!';
    if (hasFunctor(goal, 'prolog_current_frame', 1)) ending[0] = compound('$barrier', new Var());
    if (hasFunctor(goal, 'deterministic', 1)) {
      const barrier = new Var();
      return conjunction([
        compound('$barrier', barrier),
        inSystem('$deterministic', barrier, goal.first),
        'true',
      ]);
    }
    if (
      context === undefined ||
      goal === 'true' ||
      goal === 'fail' ||
      hasFunctor(goal, '$barrier', 1) ||
      (tests.slice(0, -1).includes(goal) && hasFunctor(goal, ':', 2))
    )
      return goal;
    const called = bodyModule.lookup(goalFunctor(goal));
    return called !== undefined && called.kernelId > 0 && called.kernelId <= IS
      ? goal
      : compound('@', goal, context);
  };
  const goals = withPromise([...tests, ...conjuncts(clause.ownBody(env))], predicate);
  const all = context === undefined ? args : [...args, context];
  return compound(
    ':-',
    compoundOf(functor('head', all.length), all),
    conjunction([mapGoals(conjunction(goals), plainer), ...ending]),
  );
}

/** Gives it its code, or else its code for the debugger. The argument registers stay as they are. */
export function lowerClause(m: Machine, address: number): void {
  const { core, runtime } = m;
  const predicate = runtime.records.predicateAt(core.word(address + CLAUSE_PREDICATE));
  // An object for a clause that the kernel has asserted would make it slower to erase.
  const clause = predicate.passesContext
    ? runtime.records.clauseAt(address)
    : runtime.records.knownClauseAt(address);
  const isRewritten =
    (core.word(address + CLAUSE_FLAGS) & IS_REWRITTEN) !== 0 ||
    (predicate.passesContext && clause!.isRule);
  const source = isRewritten ? storeClause(predicate, rewritten(clause!), true, 0) : address;
  const module = core.symbols.atomCell((clause?.bodyModule ?? predicate.module).name);
  core.kernel.lower(
    address,
    source,
    module,
    clause?.hasGuard === true,
    core.word(address + CLAUSE_CODE) !== 0,
    runtime.keepsArguments,
  );
  if (isRewritten) core.kernel.retireClause(source);
}
