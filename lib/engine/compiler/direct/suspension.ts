/**
 * Direct code that needs a choice point, a frame or the driver returns at once, and each function
 * on the way out leaves a record. The records then become the frames and choice points that the
 * interpreter would have had, and it goes on from there.
 */
import { clock, deref, Var, type Cons, type Term } from '../../../terms/types.ts';
import { type Body, type Goal } from '../../interpreter/body.ts';
import { OBSERVED, ONCE, slotBit } from '../../interpreter/slot-sets.ts';
import { Cell } from '../../database/clause-store.ts';
import type { Clause } from '../../database/clause.ts';
import { Frame, frame, Frame5, type Continuation, type Step } from '../../machine/frames.ts';
import {
  bodyFrame,
  callClauses,
  callLink,
  enter,
  enterWithFrames,
} from '../../interpreter/interpreter.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Predicate } from '../../database/predicate.ts';
import {
  buildIteratively,
  newEnvironment,
  Slot,
  type Environment,
} from '../../database/template.ts';
import type { Mode } from './mode.ts';

/** The index of one of the JavaScript variables that a function saves. */
type Saved = number;

/** A place in a body, and what direct code knows there. */
export interface Place {
  readonly body: Body;
  readonly goal: Goal;
  readonly slots: readonly (readonly [slot: number, value: Saved])[];
  /** The templates of the outputs, which are built last. */
  readonly results: readonly Term[];
}

/** A choice point that direct code has done without. */
export type Alternative = { readonly mark: Saved } & (
  | { readonly slot: number; readonly otherwise: Place }
  | { readonly mask: Saved; readonly from: number; readonly clauses: readonly Clause[] }
);

/** A point at which a function can suspend. Without a place, the call has not begun. */
export interface Site {
  readonly place?: Place;
  readonly alternatives?: readonly Alternative[];
  /** If a call has suspended here, the slots for its outputs. */
  readonly awaited?: readonly number[];
}

/** The ways out of a function, which saves its inputs first. */
export interface Exits {
  readonly mode: Mode;
  readonly sites: readonly Site[];
  /** For each output that a loop builds as a list, its first and last cells so far. */
  readonly lists: readonly (readonly [output: number, first: Saved, last: Saved])[];
}

export interface Suspension {
  readonly exits: Exits;
  readonly site: Site;
  readonly values: readonly unknown[];
}

/** What a suspension costs the modes that it passes through, which depends on its cause. */
export const COSTS = { tooEarly: -1, routine: 0, depth: 1, unsuited: 64 };

export const NOT_BEGUN: Site = {};
const DECLINED: Site = {};

export function suspend(m: Machine, exits: Exits, site: number, ...values: unknown[]): undefined {
  m.suspensions.push({ exits, site: exits.sites[site]!, values });
}

/** Leaves a whole call to the interpreter, or to code with frames. */
export function decline(m: Machine, mode: Mode, inputs: Term[], cost: number): undefined {
  m.suspensionCost = cost;
  m.suspensions.push({ exits: { mode, sites: [], lists: [] }, site: DECLINED, values: inputs });
}

function deliver(m: Machine, self: Frame<Term, Term>): Step {
  return m.unify(self.a, self.b) ? self.next : null;
}

type CallFrame = Frame5<Mode, Term[], boolean, undefined, undefined>;

function callAgain(m: Machine, { a: mode, b: args, c: isDeclined, next }: CallFrame): Step {
  const { predicate, outputs } = mode;
  // It has been abolished or wrapped since its caller began.
  if (!predicate.isDefined || predicate.wrapper !== undefined)
    return callLink(m, predicate.module.link(predicate.functor), args, next);
  m.fuel--;
  return (isDeclined ? enterWithFrames : enter)(m, m.site, predicate, args, next, outputs);
}

/** Fills `env`, and returns the frame that goes on from the place and then binds `outputs`. */
function frameAt(
  { body, goal, slots, results }: Place,
  values: readonly unknown[],
  env: Environment,
  outputs: readonly Term[],
  awaited: readonly number[],
  k: Continuation,
): Continuation {
  let known = 0;
  for (const [slot, value] of slots) {
    env[slot] = values[value] as Term;
    known |= slotBit(slot);
  }
  for (const slot of awaited) known |= slotBit(slot);
  for (let i = 0; i < results.length; i++) {
    const result = results[i]!;
    if (result instanceof Slot && env[result.index] === undefined) env[result.index] = outputs[i];
    // Unlike `build`, this looks through no binding, which a choice point may yet undo.
    else k = new Frame(deliver, k, outputs[i]!, buildIteratively(result, env));
  }
  for (let slot = 0; slot < body.variableCount; slot++) env[slot] ??= new Var();
  return bodyFrame(body, goal, env, k, (~known & ~ONCE) | OBSERVED);
}

/** Has the interpreter try the clauses of the mask. */
export function callMasked(
  m: Machine,
  predicate: Predicate,
  clauses: readonly Clause[],
  mask: number,
  args: Term[],
  k: Continuation,
): Step {
  let first = null;
  for (let i = clauses.length - 1; i >= 0; i--)
    if (mask & (1 << i)) first = new Cell(clauses[i]!, first);
  return callClauses(m, predicate, first, args.map(deref), k, 0);
}

/** Pushes the choice points of a record, and notes in `heights` where its cuts reach. */
function pushAlternatives(
  m: Machine,
  { exits: { mode }, site, values }: Suspension,
  heights: Environment,
  outputs: readonly Term[],
  k: Continuation,
): void {
  for (const alternative of site.alternatives!) {
    let choice: Continuation;
    if ('otherwise' in alternative) {
      if (alternative.slot >= 0) heights[alternative.slot] = m.height;
      choice = frameAt(alternative.otherwise, values, heights.slice(), outputs, [], k);
    } else {
      const { clauses, from } = alternative;
      const mask = (values[alternative.mask] as number) & -(1 << from);
      if (mask === 0) continue;
      const args = mode.allArguments(values as Term[], outputs);
      choice = frame(k, () => callMasked(m, mode.predicate, clauses, mask, args, k));
    }
    // The variables for the outputs are newer than the alternative, but it needs them unbound.
    m.pushChoiceAt(choice, values[alternative.mark] as number, clock.now);
  }
}

function chargeModes(m: Machine, records: readonly Suspension[]): void {
  const cost = m.suspensionCost;
  m.suspensionCost = COSTS.unsuited;
  if (cost === COSTS.tooEarly) for (const { exits } of records) exits.mode.postpone();
  if (cost <= COSTS.routine) return;
  let previous: Mode | undefined;
  for (const { exits } of records) {
    exits.mode.charge(m, exits.mode === previous ? COSTS.depth : cost);
    previous = exits.mode;
  }
}

/** Goes on after a direct call has suspended. It is to bind the variables `given`, then resume `k`. */
export function afterSuspension(m: Machine, k: Continuation, ...given: Term[]): Step {
  const records = m.suspensions;
  m.suspensions = [];
  const { height } = m;
  m.restoreBoundary();
  let outputs = given;
  for (let i = records.length - 1; i >= 0; i--) {
    const record = records[i]!;
    const { exits, site, values } = record;
    for (const [output, first, last] of exits.lists) {
      if (values[last] === undefined) continue;
      k = new Frame(deliver, k, outputs[output]!, values[first] as Term);
      outputs[output] = (values[last] as Cons).tail = new Var();
    }
    const { place, awaited = [] } = site;
    if (place === undefined) {
      const args = exits.mode.allArguments(values as Term[], outputs);
      k = new Frame5(callAgain, k, exits.mode, args, site === DECLINED, undefined, undefined);
      break;
    }
    const env = newEnvironment(place.body.size);
    env[place.body.barrierSlot] = m.height;
    pushAlternatives(m, record, env, outputs, k);
    k = frameAt(place, values, env, outputs, awaited, k);
    outputs = awaited.map((slot) => env[slot]!);
  }
  m.orderMarksAbove(height);
  chargeModes(m, records);
  return k;
}
