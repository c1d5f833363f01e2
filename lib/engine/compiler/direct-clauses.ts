/** Direct code for all the clauses of a predicate, in one mode. */
import { Cons, type Term } from '../../terms/types.ts';
import { EXIT } from '../interpreter/body.ts';
import type { Clause } from '../database/clause.ts';
import type { Mode } from './direct/mode.ts';
import { Slot } from '../database/template.ts';
import { goalsBetween, slotsIn } from './analysis.ts';
import { Attempt } from './attempt.ts';
import { contextOf, outputsOf } from './clauses.ts';
import { DirectBodyCompiler } from './direct-goals.ts';
import { DirectRoutine, DirectScope } from './direct-scope.ts';
import { headCode, type Head } from './heads.ts';
import { extendsList, lastCellAt } from './list-loops.ts';
import type { ClauseContext } from './scope.ts';
import { selection, VOID, type Candidate } from './selection.ts';
import type { Unit } from './unit.ts';

export class DirectCompiler {
  private readonly unit: Unit;
  private readonly mode: Mode;
  /** Whether the argument was unbound in the call that led to compiling. */
  private readonly unbound: boolean[];
  private readonly candidates: Candidate[] = [];
  private main!: DirectRoutine;
  private clauses!: readonly Clause[];

  constructor(unit: Unit, mode: Mode, args: readonly Term[]) {
    this.unit = unit;
    this.mode = mode;
    this.unbound = outputsOf(args).map(
      (isUnbound, i) => isUnbound && mode.inputPositions.includes(i),
    );
  }

  compile(clauses: readonly Clause[]): void {
    const { unit, mode } = this;
    const { predicate, inputPositions, outputPositions } = mode;
    this.clauses = clauses;
    const contexts = clauses.map((clause) => contextOf(unit, clause));
    const lists = [...outputPositions.keys()].filter((i) =>
      contexts.some((context) => this.mayBuildList(context, outputPositions[i]!)),
    );
    const main = (this.main = new DirectRoutine(mode, lists));
    const extended = contexts.map((context) =>
      this.unbound.map(
        (isUnbound, i) =>
          isUnbound && predicate.meta === undefined && extendsList(predicate, context, i),
      ),
    );
    for (const i of inputPositions)
      if (extended.some((each) => each[i])) main.lastCells.push(lastCellAt(i));
    // With `=>` rules there is always one more alternative: the error.
    const errorBit = predicate.isSingleSided ? 1 << clauses.length : 0;
    const tries = contexts.map((context, i) =>
      this.clause(context, extended[i]!, i, i < clauses.length - 1 || errorBit !== 0),
    );
    const args = this.unbound.map((_, i) => (inputPositions.includes(i) ? `a${i}` : 'newVar()'));
    const end =
      errorBit === 0
        ? 'return null;'
        : `throw noMatchingRule(${unit.constant(predicate)},[${args.join()}]);`;
    main.reuseTemporaries();
    const inputs = args.map((_, i) => (inputPositions.includes(i) ? `a${i}` : 'undefined'));
    // The choice points of a call that a cut follows cannot be counted.
    const counted = mode.isOnce ? undefined : { clauses, args: `[${inputs.join()}]` };
    const start = selection(unit, main, this.candidates, errorBit, counted);
    unit.define(main.finish(unit, `${start}\n${tries.join('\n')}${end}`));
  }

  /** Whether the clause ends by calling its predicate for what may be the rest of this output. */
  private mayBuildList({ head, body }: ClauseContext, position: number): boolean {
    const pattern = head[position]!;
    return [...goalsBetween(body.entry)].some(({ link, args, next }) => {
      if (next !== EXIT || link?.resolve() !== this.mode.predicate) return false;
      const rest = args[position];
      if (!(rest instanceof Slot)) return false;
      return pattern instanceof Cons || (pattern instanceof Slot && pattern.index !== rest.index);
    });
  }

  private clause(
    whole: ClauseContext,
    extended: boolean[],
    index: number,
    hasAlternatives: boolean,
  ): string {
    const { main, mode } = this;
    const { isSingleSided } = mode.predicate;
    const context = {
      ...whole,
      head: whole.head.map((term, i) => (mode.outputPositions.includes(i) ? VOID : term)),
    };
    const scope = new DirectScope(context, main);
    scope.results = mode.outputPositions.map((position) => whole.head[position]!);
    const note = (commitsEarly: boolean): unknown =>
      this.candidates.push({ head: context.head, body: context.body, commitsEarly });
    if (isSingleSided && !scope.results.every((result) => isLoneIn(whole.head, result))) {
      note(true);
      return '';
    }
    main.reuseTemporaries();
    const compiler = new DirectBodyCompiler(context);
    const start = `if((mask&${1 << index})!==0){`;
    const head: Head = {
      isSingleSided,
      isSelected: true,
      argument: (i) => `a${i}`,
      outputs: this.unbound,
      extended,
    };
    if (!hasAlternatives) {
      note(false);
      const [code, first] = headCode(scope, head);
      return `${start}${code}${compiler.goals(first, scope)}}`;
    }
    const attempt = new Attempt(scope, index);
    const { region } = attempt;
    region.alternative = () => ({
      mark: main.save(region.mark),
      mask: main.save('mask'),
      from: index + 1,
      clauses: this.clauses,
    });
    const [code, first] = attempt.head(head);
    const [guard, rest] = compiler.guard(first, scope);
    note(rest.operation === 'commit' || rest.operation === 'fail');
    if (rest.operation === 'fail')
      return `${start}${attempt.around(code + guard + scope.wakeBefore(rest))}}`;
    const withChoice = (): string =>
      (mode.isOnce && compiler.toFirstSolution(rest, scope, () => region.closing)) ||
      scope.bailOut(rest);
    const decision =
      rest.operation === 'commit' ? attempt.commit(rest) : attempt.ifLater(withChoice());
    const after = Object.assign(scope.fork(), { regions: [], fail: 'return null;' });
    return `${start}${attempt.around(code + guard + decision + compiler.goals(rest, after))}}`;
  }
}

/** A variable matches the head of a `=>` rule only where that has a variable of its own. */
function isLoneIn(head: readonly Term[], pattern: Term): boolean {
  return (
    pattern instanceof Slot && slotsIn(head).filter((slot) => slot === pattern.index).length === 1
  );
}
