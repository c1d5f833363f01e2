/** What the kernel asks of its host in the middle of an instruction. */
import { compareTerms, compareValues } from '../../terms/compare.ts';
import { atomicText } from '../../terms/text.ts';
import { compoundOf, sameBoxed, Str, type Numeric } from '../../terms/types.ts';
import { evaluate } from '../arithmetic/evaluate.ts';
import { FUNCTIONS } from '../arithmetic/functions.ts';
import type { ArithmeticFunction } from '../arithmetic/numbers.ts';
import type { KernelHost } from '../core/instance.ts';
import { writeSpelling } from '../core/spelling.ts';
import { hashOf } from '../core/symbols.ts';
import { textOfList } from '../core/text-lists.ts';
import { READ_AHEAD } from '../core/views.ts';
import { goalOfHostFrames, Places } from './continuation.ts';
import type { Continuation } from './frames.ts';
import type { Machine } from './machine.ts';
import type { Runtime } from './runtime.ts';
import type { Undo } from './stacks.ts';

/** An error names the goal, such as is/2. */
function blame(runtime: Runtime, goal: number): void {
  (runtime.running!.site = runtime.system.link(runtime.core.symbols.functorOf(goal))).resolve();
}

function resultCell(m: Machine, value: Numeric): number {
  const { core } = m;
  m.isInKernel = false;
  if (typeof value !== 'number' && core.areSymbolsDue) m.interrupt();
  return core.atomicCell(value);
}

function evaluateTerm(m: Machine, expression: number, goal: number): number {
  const { views } = m;
  views.catchUp();
  const { top } = views;
  m.isInKernel = true;
  try {
    const value = evaluate(m, views.term(expression, READ_AHEAD));
    views.releaseFrom(top);
    return resultCell(m, value);
  } catch (error) {
    blame(m.runtime, goal);
    throw error;
  }
}

/** By the number of a known functor, which is the same in every instance. */
const functions: (ArithmeticFunction | undefined)[] = [];

export function kernelServices(runtime: Runtime): Omit<KernelHost, 'growMemory'> {
  const valueOf = (cell: number) => runtime.core.atomicTerm(cell);
  const handleOf = (cell: number) => runtime.core.symbols.handles[cell >> 7]!;
  const machine = (): Machine => runtime.core.tenant as Machine;
  const places = new Places(runtime);
  return {
    admitStacks: (bytes) => runtime.running && runtime.memory.admitStacks(runtime.running, bytes),
    compareAtomic: (a, b) => compareTerms(valueOf(a), valueOf(b)),
    spell: (text, address) =>
      writeSpelling(runtime.core.words, address, atomicText(valueOf(text))!),
    charAtom: (code) => runtime.core.symbols.charCell(code),
    joinCharacters(list, isString) {
      const { core } = runtime;
      const text = textOfList(core, list);
      return text === undefined ? 0 : core.atomicCell(isString ? new Str(text) : text);
    },
    areSameHandles: (a, b) => handleOf(a) === handleOf(b) || sameBoxed(handleOf(a), handleOf(b)),
    hashOfHandle: (handle) => hashOf(handleOf(handle)),
    evaluateTerm: (expression, goal) => evaluateTerm(runtime.running!, expression, goal),
    applyFunction(cell, a, b, goal) {
      const { core } = runtime;
      const m = runtime.running!;
      const x = core.atomicTerm(a) as Numeric;
      const y = core.atomicTerm(b) as Numeric;
      m.isInKernel = true;
      try {
        if (!runtime.hasFloatModes) {
          const apply = (functions[cell >>> 8] ??= FUNCTIONS.get(core.symbols.functorOf(cell))!);
          return resultCell(m, apply(m, x, y));
        }
        const principal = core.symbols.functorOf(cell);
        return resultCell(m, evaluate(m, compoundOf(principal, [x, y].slice(0, principal.arity))));
      } catch (error) {
        blame(runtime, goal);
        throw error;
      }
    },
    compareNumbers(a, b) {
      const order = compareValues(valueOf(a) as Numeric, valueOf(b) as Numeric);
      return Number.isNaN(order) ? 2 : order;
    },
    takeShortcut: (link, terms) =>
      runtime.shortcuts.take(machine(), runtime.records.linkAt(link), terms),
    makeLink: (module, principal) =>
      runtime.module(valueOf(module) as string).link(runtime.core.symbols.functorOf(principal))
        .address,
    resolveLink: (link) => void runtime.records.linkAt(link).resolve(),
    isVisibleInTransaction: (clause, generation) =>
      runtime.records.clauseAt(clause).isVisible(machine(), generation),
    pastErased: (node, generation) =>
      machine().transaction!.snapshot.pastErased(runtime, node, generation),
    releaseClause: (clause) => runtime.records.clauseAt(clause).detach(),
    handleOfPlace: (place, count) => places.handleOf(place, count),
    placeOfHandle: (handle, count) => places.addressOf(handle, count),
    goalOfHostFrames: (number) =>
      goalOfHostFrames(machine(), machine().held.items[number >> 3]!.value as Continuation),
    undoChange: (number) => (machine().held.take(number >> 3).value as Undo).undo(),
    isChangeNeedless(number) {
      const held = machine().held.items[number >> 3]!;
      const isNeedless = (held.value as Undo).isNeedless?.() === true;
      if (!isNeedless) held.seenIn = runtime.collector.count;
      return isNeedless;
    },
    timeBuiltIn: (hasEnded) => machine().sampler?.timeBuiltIn(Boolean(hasEnded)),
    keepFrame(number) {
      const held = machine().held.items[number >> 3];
      if (held !== undefined) held.seenIn = held.activation.seenIn = runtime.collector.count;
    },
  };
}
