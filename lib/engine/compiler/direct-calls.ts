/** Calls of direct code, from either kind of compiled code, and the outputs that they return. */
import { argsOf, functorOf, isCompound, structure, type Term } from '../../terms/types.ts';
import { type Goal } from '../interpreter/body.ts';
import { ONCE, slotBit } from '../interpreter/slot-sets.ts';
import { modeOf, type Mode } from './direct/mode.ts';
import { isModuleSensitive } from '../database/modules.ts';
import type { Predicate } from '../database/predicate.ts';
import { Slot } from '../database/template.ts';
import { hasMoreCompoundsThan, slotsIn } from './analysis.ts';
import type { Scope } from './scope.ts';
import { MOST_CLAUSES } from '../interpreter/selector.ts';
import { buildTerm, isUnset } from './terms.ts';

const LARGEST_DEFERRED = 48;
const RESULT_FIELDS = [
  [],
  [''],
  ['.head', '.tail'],
  ['.first', '.second', '.third'],
  ['.first', '.second', '.third', '.fourth'],
];

/** Whether its clauses are found through indexes, however often it is called. */
export function isTable({ isDynamic, clauses }: Predicate): boolean {
  return isDynamic || clauses.size > MOST_CLAUSES;
}

export function mayBeDirect(predicate: Predicate): boolean {
  const { builtin, wrapper, isDefined, isTransparent, isSingleSided, meta } = predicate;
  return (
    isDefined &&
    builtin === undefined &&
    wrapper === undefined &&
    (!isTransparent || meta !== undefined) &&
    !(isSingleSided && isTable(predicate))
  );
}

/** Whether code with frames does well to call direct code in place. */
export function suitsDirectCalls({ link, next }: Goal): boolean {
  const target = link!.resolve();
  return (
    target !== undefined &&
    mayBeDirect(target) &&
    (isTable(target)
      ? !target.clauses.hasRules || target.parts !== undefined
      : target.isDirect && target.modes.some((mode) => mode.hasCode)) &&
    !target.modes.some((mode) => mode.isAbandoned && (mode.isOnce || !next.isCut))
  );
}

function isQualified({ link }: Goal, position: number): boolean {
  const specifier = link!.target!.meta?.[position];
  return specifier !== undefined && isModuleSensitive(specifier);
}

/** A bit for each of the templates that is a variable which no other term can hold. */
export function outputsAmong(scope: Scope, templates: readonly Term[]): number {
  const slots = slotsIn(templates);
  const isOutput = (term: Term): boolean =>
    isUnset(scope, term) && slots.indexOf(term.index) === slots.lastIndexOf(term.index);
  return templates.reduce<number>(
    (bits, term, i) => (isOutput(term) ? bits | slotBit(i) : bits),
    0,
  );
}

/** The mode in which the goal calls its predicate. */
export function modeAt(scope: Scope, goal: Goal): Mode {
  goal.link!.addDependant(scope.clause.unit.owner);
  const qualified = goal.args.reduce<number>(
    (bits, _, i) => (isQualified(goal, i) ? bits | slotBit(i) : bits),
    0,
  );
  return modeOf(
    goal.link!.target!,
    (outputsAmong(scope, goal.args) & ~qualified) | (scope.endsAt(goal.next) ? ONCE : 0),
  );
}

/** The expressions for the inputs of a call, to be evaluated in their order. */
export function inputsOf(scope: Scope, goal: Goal, mode: Mode): string[] {
  return mode.inputPositions.map((position) => {
    const term = buildTerm(scope, goal.args[position]!);
    return isQualified(goal, position)
      ? `${scope.constant(goal.link!.module)}.qualify(${term})`
      : term;
  });
}

export function outputSlots({ args }: Goal, { outputPositions }: Mode): number[] {
  return outputPositions.map((position) => (args[position] as Slot).index);
}

export function callOf(scope: Scope, goal: Goal, mode: Mode): string {
  return `${scope.callee(mode)}(${['m', scope.room, ...inputsOf(scope, goal, mode)].join()})`;
}

/** Code that makes the call in the expression, and puts its outputs in their slots. */
export function receive(
  scope: Scope,
  goal: Goal,
  call: string,
  outputs: number[],
  check = (_result: string) => '',
): string {
  const result = scope.routine.temporary();
  scope.noteEffect();
  const checks = `${check(result)}if(${result}===null)${scope.fail}if(${result}===undefined)${scope.afterSuspension(goal, outputs)}`;
  const fields = RESULT_FIELDS[outputs.length]!;
  const loads = outputs.map((slot, i) => `${scope.define(slot)}=${result}${fields[i]};`);
  return `${scope.routine.exposingAll()}${result}=${call};${checks}${loads.join('')}`;
}

export function directCall(scope: Scope, goal: Goal): string {
  const mode = modeAt(scope, goal);
  return receive(scope, goal, callOf(scope, goal, mode), outputSlots(goal, mode));
}

function substituted(template: Term, slot: number, value: Term): Term {
  if (template instanceof Slot) return template.index === slot ? value : template;
  if (!isCompound(template)) return template;
  const args = argsOf(template).map((inner) => substituted(inner, slot, value));
  return structure(functorOf(template), args);
}

/**
 * If only an output needs the new variable, makes the value part of that output, and says so. It is
 * then built last, when its own parts are known.
 */
export function defers(scope: Scope, { index }: Slot, value: Term, goal: Goal): boolean {
  const { head, liveness } = scope.clause;
  const { results } = scope;
  if (
    !scope.mayDefer ||
    slotsIn(results).filter((slot) => slot === index).length !== 1 ||
    liveness.at(goal.next).has(index) ||
    slotsIn(head).includes(index) ||
    [value, ...results].some((term) => hasMoreCompoundsThan(term, LARGEST_DEFERRED))
  )
    return false;
  scope.results = results.map((result) => substituted(result, index, value));
  return true;
}
