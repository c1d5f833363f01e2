/** The second tier: translates hot predicates, clauses and loops into JavaScript functions. */
import type { Term } from '../../terms/types.ts';
import { EXIT, unsetAt, type Body, type Goal, type GoalCode } from '../body.ts';
import type { Clause, ClauseCode } from '../clause.ts';
import type { Code } from '../frames.ts';
import { planOf } from '../interpreter.ts';
import type { Dependant } from '../modules.ts';
import type { Predicate } from '../predicate.ts';
import type { Compiler } from '../runtime.ts';
import { goalsBetween, hasMoreCompoundsThan, Liveness } from './analysis.ts';
import { BodyCompiler } from './goals.ts';
import { Region, Scope } from './scope.ts';
import { selection, type Candidate } from './selection.ts';
import { matchWith, unifyWith } from './terms.ts';
import { frameValue, newFrame, Routine, Unit } from './unit.ts';

/** The mask has a bit for each, and must stay a small integer. Longer predicates use hash indexes. */
const MOST_CLAUSES = 29;
/** Beyond these sizes V8 would not optimise the function, and the interpreter is as quick. */
const MOST_GOALS = 250;
const MOST_ARGUMENTS = 64;
const LARGEST_MATCHED_HEAD = 200;

/** A count of calls from which the threshold is out of reach. */
const NOT_AGAIN = -(2 ** 30);

const FACT: Body = {
  entry: EXIT,
  variableCount: 0,
  barrierSlot: -1,
  size: 0,
  contextSlot: undefined,
  hasTemplates: true,
  floats: 0,
};

function bodyOf(clause: Clause): Body {
  const { rule, slotCount } = clause;
  return rule === undefined
    ? { ...FACT, variableCount: slotCount, barrierSlot: slotCount, size: slotCount + 1 }
    : planOf(clause, rule);
}

function isCompilable(clause: Clause): boolean {
  const body = bodyOf(clause);
  const hasHugeMatch =
    clause.rule?.guard !== undefined &&
    clause.args.some((term) => hasMoreCompoundsThan(term, LARGEST_MATCHED_HEAD));
  return (
    body.contextSlot === undefined &&
    clause.args.length <= MOST_ARGUMENTS &&
    !hasHugeMatch &&
    goalsBetween(body.entry).size <= MOST_GOALS
  );
}

function scopeFor(unit: Unit, routine: Routine, body: Body, head: readonly Term[]): Scope {
  routine.reuseTemporaries();
  return new Scope({ unit, body, liveness: new Liveness(body, head) }, routine);
}

function headCode(
  scope: Scope,
  { args, rule }: Clause,
  argument: (index: number) => string,
): string {
  const relate = rule?.guard === undefined ? unifyWith : matchWith;
  return args.map((template, i) => relate(scope, template, argument(i))).join('');
}

class PredicateCompiler {
  private readonly predicate: Predicate;
  private readonly unit: Unit;
  private readonly parameters: string[];
  private readonly main: Routine;
  private readonly candidates: Candidate[] = [];

  constructor(predicate: Predicate) {
    this.predicate = predicate;
    this.unit = new Unit(predicate);
    this.parameters = Array.from({ length: predicate.functor.arity }, (_, i) => `a${i}`);
    this.main = new Routine('main', ['m', 'k', ...this.parameters, 'mask']);
  }

  compile(clauses: Clause[]): Code {
    const { predicate, unit, parameters, main } = this;
    const self = unit.constant(predicate);
    const args = `[${parameters.join()}]`;
    // With `=>` rules there is always one more alternative: the error.
    const errorBit = predicate.isSingleSided ? 1 << clauses.length : 0;
    const tries = clauses.map((clause, i) =>
      this.clause(clause, i, i < clauses.length - 1 || errorBit !== 0),
    );
    const end =
      errorBit === 0 ? 'return null;' : `return m.raise(noMatchingRule(${self},${args}));`;
    main.reuseTemporaries();
    const entry = `if(--m.fuel<0)return new Frame(resumeEntry,k,${self},${args});${selection(unit, main, this.candidates, errorBit)}`;
    unit.define(
      main.source(
        `if(mask===undefined)mask=0;again:for(;;){if(mask===0){${entry}}\n${tries.join('\n')}${end}}`,
      ),
    );
    const saved = [...parameters, 'mask'].map((_, i) => frameValue(i, parameters.length + 1));
    unit.define(`function retry(m,f){return main(m,f.next,${saved.join()});}`);
    return unit.link() as Code;
  }

  private clause(clause: Clause, index: number, hasAlternatives: boolean): string {
    const { predicate, unit, main } = this;
    const body = bodyOf(clause);
    const scope = scopeFor(unit, main, body, clause.args);
    const isPlain = predicate.meta === undefined && predicate.wrapper === undefined;
    const compiler = new BodyCompiler(scope.clause, isPlain ? predicate : undefined);
    const start = `if((mask&${1 << index})!==0){${scope.define(body.barrierSlot)}=m.height;`;
    const note = (commitsEarly: boolean): unknown =>
      this.candidates.push({ head: clause.args, firstGoal: body.entry, commitsEarly });
    scope.isDeterminate = true;
    if (!hasAlternatives) {
      note(false);
      return `${start}${headCode(scope, clause, (i) => `a${i}`)}${compiler.goals(body.entry, scope)}}`;
    }
    const laterBits = -(2 << index);
    const ifLater = (code: string): string =>
      code === '' ? '' : `if((mask&${laterBits})!==0){${code}}`;
    const retry = newFrame('retry', [...this.parameters, `mask&${laterBits}`]);
    const label = unit.freshName('mismatch');
    const region = new Region(main);
    region.materialize = ifLater(`m.pushChoiceAt(${retry},${region.mark},${region.stamp});`);
    scope.regions = [region];
    scope.fail = `break ${label};`;
    const head = headCode(scope, clause, (i) => `a${i}`);
    const [guard, rest] = compiler.guard(body.entry, scope);
    const commits = rest.operation === 'commit';
    note(commits);
    const decision = commits
      ? scope.wakeBefore(rest) + ifLater(region.onSuccess)
      : region.binds
        ? region.materialize
        : ifLater(`m.pushChoice(${retry});`);
    const after = Object.assign(scope.fork(), {
      regions: [],
      fail: 'return null;',
      isDeterminate: commits,
    });
    return `${start}${ifLater(region.opening)}${label}:{${head}${guard}${decision}${compiler.goals(rest, after)}}${ifLater(region.onFailure)}}`;
  }
}

function compileClause(clause: Clause, owner: Dependant): ClauseCode {
  const unit = new Unit(owner);
  const body = bodyOf(clause);
  const main = new Routine('main', ['m', 'k', 'barrier', 'args']);
  const scope = scopeFor(unit, main, body, clause.args);
  const start = `${scope.define(body.barrierSlot)}=barrier;${headCode(scope, clause, (i) => `args[${i}]`)}`;
  unit.define(
    main.source(start + new BodyCompiler(scope.clause, undefined).goals(body.entry, scope)),
  );
  return unit.link() as ClauseCode;
}

/** The rest of a body that the interpreter keeps coming back to, as in a failure-driven loop. */
function compileRest(body: Body, goal: Goal): GoalCode {
  const unit = new Unit(goal);
  const main = new Routine('main', ['m', 'k', 'env']);
  const scope = scopeFor(unit, main, body, []);
  const unset = unsetAt(goal);
  const loads = [...scope.clause.liveness.at(goal)]
    .filter((slot) => !unset.has(slot))
    .map((slot) => `${scope.define(slot)}=env[${slot}];`);
  unit.define(
    main.source(loads.join('') + new BodyCompiler(scope.clause, undefined).goals(goal, scope)),
  );
  return unit.link() as GoalCode;
}

/** Where a content security policy forbids generated code, the interpreter serves alone. */
function unlessForbidden<Compiled>(
  compile: () => Compiled,
  onRefusal: () => void,
): Compiled | undefined {
  try {
    return compile();
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    onRefusal();
    return undefined;
  }
}

export const compiler: Compiler = {
  compilePredicate(m, predicate) {
    const { size } = predicate.clauses;
    predicate.calls = NOT_AGAIN;
    if (predicate.isDynamic || size === 0 || size > MOST_CLAUSES) return;
    const clauses = predicate.visibleClauses(m);
    if (!clauses.every(isCompilable)) return;
    m.runtime.noteCompilation();
    predicate.code = unlessForbidden(
      () => new PredicateCompiler(predicate).compile(clauses),
      () => m.runtime.setTier('interpreted'),
    );
    for (const link of predicate.callers) link.refreshCode();
  },

  compileClause(m, clause) {
    const rule = clause.rule!;
    rule.calls = NOT_AGAIN;
    m.runtime.noteCompilation();
    if (isCompilable(clause))
      rule.code = unlessForbidden(
        () => compileClause(clause, rule),
        () => m.runtime.setTier('interpreted'),
      );
  },

  compileRest(m, body, goal) {
    if (body.contextSlot !== undefined || goalsBetween(body.entry).size > MOST_GOALS) return;
    goal.code = unlessForbidden(
      () => compileRest(body, goal),
      () => m.runtime.setTier('interpreted'),
    );
  },
};
