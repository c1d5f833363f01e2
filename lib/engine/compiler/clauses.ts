/** The function `main` of a unit: for a whole predicate, one clause, or the rest of a body. */
import { Var, type Term } from '../../terms/types.ts';
import { EXIT, planOf, unsetAt, type Body, type Goal } from '../interpreter/body.ts';
import type { Clause } from '../database/clause.ts';
import type { Predicate } from '../database/predicate.ts';
import { slotBit } from '../interpreter/slot-sets.ts';
import { Liveness } from './analysis.ts';
import { Attempt } from './attempt.ts';
import { BodyCompiler } from './goals.ts';
import { headCode, type Head } from './heads.ts';
import { withLiftedGoals } from './lifting.ts';
import { extendsList, lastCellAt } from './list-loops.ts';
import { Scope, type ClauseContext } from './scope.ts';
import { selection, type Candidate } from './selection.ts';
import { frameValue, newFrame, Routine, type Unit } from './unit.ts';

export function bodyOf(clause: Clause): Body {
  const { rule, slotCount } = clause;
  if (rule !== undefined) return planOf(clause, rule);
  return {
    owner: undefined,
    head: null,
    keys: clause.args,
    entry: EXIT,
    earlySlots: undefined,
    variableCount: slotCount,
    barrierSlot: slotCount,
    size: slotCount + 1,
    contextSlot: undefined,
    locals: 0,
    parameters: 0,
    mayCommit: false,
    hasTemplates: true,
    profile: { floats: 0 },
  };
}

function contextFor(unit: Unit, body: Body, head: readonly Term[]): ClauseContext {
  return { unit, head, body, liveness: new Liveness(body, head) };
}

export function contextOf(unit: Unit, original: Clause): ClauseContext {
  const clause = withLiftedGoals(unit, original);
  return contextFor(unit, bodyOf(clause), clause.args);
}

export function outputsOf(args: readonly Term[]): boolean[] {
  return args.map((term) => term instanceof Var);
}

export class PredicateCompiler {
  private readonly predicate: Predicate;
  /** The predicate, if a call of it can jump to the start of `main`. */
  private readonly self: Predicate | undefined;
  private readonly unit: Unit;
  private readonly outputs: boolean[];
  private readonly parameters: string[];
  private readonly main: Routine;
  private readonly candidates: Candidate[] = [];

  constructor(unit: Unit, predicate: Predicate, args: readonly Term[]) {
    this.predicate = predicate;
    this.self = (predicate.meta ?? predicate.wrapper) === undefined ? predicate : undefined;
    this.unit = unit;
    this.outputs = outputsOf(args);
    this.parameters = Array.from({ length: predicate.functor.arity }, (_, i) => `a${i}`);
    this.main = new Routine('main', ['m', 'k', ...this.parameters, 'mask']);
  }

  compile(clauses: Clause[]): void {
    const { predicate, unit, parameters, main } = this;
    const self = unit.constant(predicate);
    const args = `[${parameters.join()}]`;
    const contexts = clauses.map((clause) => contextOf(unit, clause));
    const extended = contexts.map((context) => this.extendedLists(context));
    for (const i of parameters.keys())
      if (extended.some((lists) => lists[i])) main.lastCells.push(main.local(lastCellAt(i)));
    // With `=>` rules there is always one more alternative: the error.
    const errorBit = predicate.isSingleSided ? 1 << clauses.length : 0;
    const tries = contexts.map((context, i) =>
      this.clause(context, extended[i]!, i, i < clauses.length - 1 || errorBit !== 0),
    );
    const end =
      errorBit === 0 ? 'return null;' : `return m.raise(noMatchingRule(${self},${args}));`;
    main.reuseTemporaries();
    const entry = `if(--m.fuel<0)return frame2(resumeEntry,k,${self},${args});${selection(unit, main, this.candidates, errorBit, { clauses, args })}`;
    unit.define(
      main.source(
        `if(mask===undefined)mask=0;again:for(;;){if(mask===0){${entry}}\n${tries.join('\n')}${end}}`,
      ),
    );
    const saved = [...parameters, 'mask'].map((_, i) => frameValue(i, parameters.length + 1));
    const stale = `callMasked(m,${self},${unit.constant(clauses)},${saved.at(-1)},[${saved.slice(0, -1).join()}],f.next)`;
    unit.define(
      `function retry(m,f){return ${self}.code===main?main(m,f.next,${saved.join()}):${stale};}`,
    );
  }

  private extendedLists(context: ClauseContext): boolean[] {
    const { self } = this;
    return this.outputs.map(
      (isOutput, i) => isOutput && self !== undefined && extendsList(self, context, i),
    );
  }

  private clause(
    context: ClauseContext,
    extended: boolean[],
    index: number,
    hasAlternatives: boolean,
  ): string {
    const { predicate, main, outputs } = this;
    const { body } = context;
    main.reuseTemporaries();
    const scope = new Scope(context, main);
    const compiler = new BodyCompiler(context, this.self);
    const start = `if((mask&${1 << index})!==0){${scope.define(body.barrierSlot)}=m.height;`;
    const note = (commitsEarly: boolean): unknown =>
      this.candidates.push({ head: context.head, body, commitsEarly });
    const { isSingleSided } = predicate;
    const head: Head = {
      isSingleSided,
      isSelected: true,
      argument: (i) => `a${i}`,
      outputs,
      extended,
    };
    scope.isDeterminate = true;
    if (!hasAlternatives) {
      note(false);
      const [code, first] = headCode(scope, head);
      return `${start}${code}${compiler.goals(first, scope)}}`;
    }
    const attempt = new Attempt(scope, index);
    const { region } = attempt;
    const retry = newFrame('retry', [...this.parameters, attempt.later]);
    region.materialize = attempt.ifLater(
      `m.pushChoiceAt(${retry},${region.mark},${region.stamp});`,
    );
    const [code, first] = attempt.head(head);
    const [guard, rest] = compiler.guard(first, scope);
    const commits = rest.operation === 'commit';
    note(commits);
    const decision = commits
      ? attempt.commit(rest)
      : region.binds
        ? region.materialize
        : attempt.ifLater(`m.pushChoice(${retry});`);
    const after = Object.assign(scope.fork(), {
      regions: [],
      fail: 'return null;',
      isDeterminate: commits,
    });
    return `${start}${attempt.around(code + guard + decision + compiler.goals(rest, after))}}`;
  }
}

export function compileClause(unit: Unit, clause: Clause, args: readonly Term[]): void {
  const context = contextOf(unit, clause);
  const main = new Routine('main', ['m', 'k', 'barrier', 'args']);
  const scope = new Scope(context, main);
  const start = `${scope.define(context.body.barrierSlot)}=barrier;`;
  const [head, first] = headCode(scope, {
    isSingleSided: clause.rule!.guard !== undefined,
    argument: (i) => `args[${i}]`,
    outputs: outputsOf(args),
    extended: [],
  });
  unit.define(main.source(start + head + new BodyCompiler(context, undefined).goals(first, scope)));
}

/** The rest of a body that the interpreter keeps coming back to, as in a failure-driven loop. */
export function compileRest(unit: Unit, body: Body, goal: Goal, fresh: number): void {
  const context = contextFor(unit, body, []);
  const main = new Routine('main', ['m', 'k', 'env']);
  const scope = new Scope(context, main);
  const unset = unsetAt(goal);
  const loads = [...context.liveness.at(goal)]
    .filter((slot) => !unset.has(slot) && (slotBit(slot) & fresh) === 0)
    .map((slot) => `${scope.define(slot)}=env[${slot}];`);
  unit.define(
    main.source(loads.join('') + new BodyCompiler(context, undefined).goals(goal, scope)),
  );
}
