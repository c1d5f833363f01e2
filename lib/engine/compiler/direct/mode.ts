/**
 * Direct code: a predicate as a plain JavaScript function, for calls that leave no choice point. It
 * needs no frames, and returns its outputs rather than binding variables.
 */
import { Compound, Cons, functor, Var, type Term } from '../../../terms/types.ts';
import { ONCE, slotBit } from '../../interpreter/slot-sets.ts';
import { Dependants, type Dependant } from '../../database/dependants.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Predicate } from '../../database/predicate.ts';
import { newArguments } from '../../database/template.ts';

/** The outputs as `packed` gives them; null to fail; undefined after a suspension. */
export type Result = Term | true | null | undefined;

/** `room` is what is left of the JavaScript stack, in words. Extra arguments are ignored. */
export type DirectCode = (m: Machine, room: number, ...inputs: Term[]) => Result;

export const MOST_OUTPUTS = 4;
export const RESULTS = functor('$results', MOST_OUTPUTS);

/** A mode is given up once its suspensions have cost this much more than inferences have paid for. */
const MOST_DEBT = 16_384;
const INFERENCES_PER_UNIT = 32;

/** A predicate, and the arguments that its callers know to be variables that nothing else can reach. */
export class Mode implements Dependant {
  readonly predicate: Predicate;
  /** A bit for each of those arguments, and perhaps `ONCE`. */
  readonly outputs: number;
  readonly isOnce: boolean;
  readonly inputPositions: number[] = [];
  readonly outputPositions: number[] = [];
  run: DirectCode;
  /** Whether it suspends so often that frames are quicker. */
  isAbandoned = false;
  /** The calls that have found it without code, and the number of times that it got some. */
  calls = 0;
  compilations = 0;
  /** The code that would be written otherwise if it were abandoned. */
  dependants = new Dependants();
  private readonly start: DirectCode;
  private debt = 0;
  private chargedAt = 0;

  constructor(predicate: Predicate, outputs: number) {
    this.predicate = predicate;
    this.outputs = outputs;
    this.isOnce = (outputs & ONCE) !== 0;
    for (let i = 0; i < predicate.functor.arity; i++)
      (outputs & slotBit(i) ? this.outputPositions : this.inputPositions).push(i);
    const { compiler } = predicate.module.runtime;
    this.run = this.start = (m, room, ...inputs) => compiler.startMode(m, this, room, inputs);
  }

  get hasCode(): boolean {
    return this.run !== this.start;
  }

  discardCode(): void {
    this.run = this.start;
  }

  charge(m: Machine, cost: number): void {
    const { inferences } = m;
    const paid = Math.floor(Math.abs(inferences - this.chargedAt) / INFERENCES_PER_UNIT);
    this.chargedAt = inferences;
    this.debt = Math.max(this.debt - paid, 0) + cost;
    // Where compiling is forced, the interpreter is not to do the work instead.
    const isForced = m.runtime.compileAfter === 1 && cost > 1;
    if (this.debt >= MOST_DEBT || isForced) this.abandon();
  }

  abandon(): void {
    if (this.isAbandoned) return;
    this.isAbandoned = true;
    this.discardCode();
    for (const dependant of this.dependants) dependant.discardCode();
    this.dependants = new Dependants();
    // The predicate has proved hot, and need not do so again for code with frames.
    const { predicate } = this;
    if (predicate.isDirect && predicate.calls >= 0)
      predicate.calls = predicate.module.runtime.compileAfter;
    for (const link of predicate.callers) link.refreshCode();
  }

  /** Leaves its calls to the interpreter for a while, since what it calls has no code yet. */
  postpone(): void {
    if (!this.predicate.isDirect) return;
    this.predicate.setDirect(false);
    for (const dependant of this.dependants)
      if (!(dependant instanceof Mode)) dependant.discardCode();
  }

  /** The arguments of the call, with new variables unless `outputs` are given. */
  allArguments(inputs: readonly Term[], outputs?: readonly Term[]): Term[] {
    const { inputPositions, outputPositions } = this;
    const args = newArguments(inputPositions.length + outputPositions.length);
    for (let i = 0; i < inputPositions.length; i++) args[inputPositions[i]!] = inputs[i]!;
    for (let i = 0; i < outputPositions.length; i++)
      args[outputPositions[i]!] = outputs === undefined ? new Var() : outputs[i]!;
    return args;
  }

  /** The result of a call whose arguments have got these values. */
  packed(args: readonly Term[]): Result {
    const at = this.outputPositions;
    if (at.length < 2) return at.length === 0 || args[at[0]!];
    const first = args[at[0]!]!;
    const second = args[at[1]!]!;
    if (at.length === 2) return new Cons(first, second);
    return new Compound(RESULTS, first, second, args[at[2]!], at.length > 3 ? args[at[3]!] : 0);
  }

  /** Output number `index` of a result. */
  unpacked(result: Term, index: number): Term {
    const count = this.outputPositions.length;
    if (count === 1) return result;
    if (count > 2) return (result as Compound).narrowAt(index);
    return index === 0 ? (result as Cons).head : (result as Cons).tail;
  }
}

/** The mode for the first few of these outputs. */
export function modeOf(predicate: Predicate, wanted: number): Mode {
  let beyond = wanted & ~ONCE;
  for (let i = 0; i < MOST_OUTPUTS && beyond !== 0; i++) beyond &= beyond - 1;
  const outputs = wanted ^ beyond;
  const { modes } = predicate;
  for (let i = 0; i < modes.length; i++) if (modes[i]!.outputs === outputs) return modes[i]!;
  const mode = new Mode(predicate, outputs);
  // These calls are probably the same, with less known about them.
  mode.isAbandoned = modes.some((other) => other.isAbandoned && (outputs & ~other.outputs) === 0);
  modes.push(mode);
  return mode;
}
