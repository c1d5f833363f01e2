/** The function that holds the direct code of a mode, and its ways to suspend. */
import { EXIT, type Goal } from '../interpreter/body.ts';
import { RESULTS, type Mode } from './direct/mode.ts';
import { NOT_BEGUN, type Exits, type Place, type Site } from './direct/suspension.ts';
import { Scope } from './scope.ts';
import { Routine, type Unit } from './unit.ts';

/** The words of a stack frame beside its variables. */
const FRAME_OVERHEAD = 16;

export class DirectRoutine extends Routine {
  readonly mode: Mode;
  /** The outputs, by their number, that a loop may build as lists. */
  readonly lists: readonly number[];
  private readonly sites: Site[] = [NOT_BEGUN];
  private readonly saved: string[];

  constructor(mode: Mode, lists: number[]) {
    const inputs = mode.inputPositions.map((position) => `a${position}`);
    super('main', ['m', 'room', ...inputs]);
    this.mode = mode;
    this.lists = lists;
    this.saved = inputs;
  }

  /** Has a suspension save the JavaScript variable, and gives its place in the record. */
  save(name: string): number {
    if (!this.saved.includes(name)) this.saved.push(name);
    return this.saved.indexOf(name);
  }

  /** All sites share one call, since V8 discards optimised code that reaches a new one. */
  suspendAt(site: Site): string {
    return `{site=${this.sites.push(site) - 1};break suspending;}`;
  }

  /** Code that adds a cell to the list of an output. */
  extending(output: number, cell: string): string {
    return `if(end${output}===undefined)list${output}=${cell};else end${output}.tail=${cell};end${output}=${cell};`;
  }

  /** Code that returns the outputs, given an expression for each. */
  returning(unit: Unit, values: string[]): string {
    const whole = values.map((value, i) =>
      this.lists.includes(i) ? `finishList(list${i},end${i},${value})` : value,
    );
    if (whole.length < 2) return `return ${whole[0] ?? 'true'};`;
    if (whole.length === 2) return `return cons(${whole.join()});`;
    return `return compound(${unit.constant(RESULTS)},${whole.join()});`;
  }

  /** The function, whose body may `continue again`. */
  finish(unit: Unit, body: string): string {
    const { mode, sites } = this;
    const exits: Exits = {
      mode,
      sites,
      lists: this.lists.map((i) => [i, this.save(`list${i}`), this.save(`end${i}`)]),
    };
    const lasting = [...this.lastCells, ...this.lists.flatMap((i) => [`list${i}`, `end${i}`])];
    // Variables declared inside the loop need not be carried round it.
    return `function main(${this.parameters.join()}){${lasting.length > 0 ? `let ${lasting.join()};` : ''}
      room-=${this.size + this.saved.length + FRAME_OVERHEAD};again:for(;;){let site=0,mask;${this.declarations}suspending:{
      if((--m.steps|room)<0&&m.mustSuspend(room))break suspending;\n${body}}
      return suspend(${['m', unit.constant(exits), 'site', ...this.saved].join()});}}`;
  }
}

export class DirectScope extends Scope {
  declare readonly routine: DirectRoutine;
  override readonly room = 'room';

  override callee(mode: Mode): string {
    return mode === this.routine.mode ? 'main' : `${this.constant(mode)}.run`;
  }

  override get isStale(): string {
    return `${this.constant(this.routine.mode)}.run!==main`;
  }

  override endsAt(goal: Goal): boolean {
    return goal.isCut || (goal === EXIT && this.routine.mode.isOnce);
  }

  placeOf(goal: Goal): Place {
    return {
      body: this.clause.body,
      goal,
      slots: this.liveAt(goal).map((slot) => [slot, this.routine.save(this.variable(slot))]),
      results: this.results,
    };
  }

  override bailOut(goal: Goal): string {
    return this.suspendAt(goal, []);
  }

  /** The built-in is pure, so the interpreter can start it again. */
  override enumerate(goal: Goal): string {
    return this.bailOut(goal);
  }

  override afterSuspension(goal: Goal, outputs: number[]): string {
    return this.suspendAt(goal.next, outputs);
  }

  private suspendAt(goal: Goal, awaited: number[]): string {
    this.noteTrailing();
    const alternatives = this.regions.map((region) => region.alternative!());
    return this.routine.suspendAt({ place: this.placeOf(goal), alternatives, awaited });
  }
}
