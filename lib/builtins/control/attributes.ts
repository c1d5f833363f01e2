/** Attributed variables. The kernel gets and puts single attributes, so those here only raise errors. */
import { control, det, inKernel, inProlog } from '../../engine/machine/builtin.ts';
import { callGoal } from '../../engine/machine/calls.ts';
import { FAIL, frame, type Continuation, type Step } from '../../engine/machine/frames.ts';
import { Heap } from '../../engine/machine/heap.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { ASSIGNMENT, CHOICE_HEAP, CHOICE_SIZE, CHOICE_TRAIL } from '../../kernel/machine/layout.ts';
import { CONTROL_BASE, HEAP_TOP, TRAIL_FLOOR, TRAIL_TOP } from '../../kernel/memory/registers.ts';
import { ATTRIBUTED, NIL as NO_ATTRIBUTES } from '../../kernel/terms/names.ts';
import { mustBeAtom } from '../../terms/checks.ts';
import { uninstantiationError } from '../../terms/errors.ts';
import { list } from '../../terms/lists.ts';
import { AttVar, NIL, Var, type Term } from '../../terms/types.ts';

const WAKE = `
'$wake'([]).
'$wake'([Attributes-Value|More]) :- '$call_hooks'(Attributes, Value), '$wake'(More)`;
const CALL_HOOKS = `
'$call_hooks'([], _).
'$call_hooks'(att(Module, Attribute, More), Value) :-
    Module:attr_unify_hook(Attribute, Value), '$call_hooks'(More, Value)`;

/** Gives an unbound variable this chain of attributes, until backtracking. */
function setAttributes(m: Machine, variable: Term, attributes: Term): boolean {
  if (!(variable instanceof Var)) throw uninstantiationError(variable);
  const heap = new Heap(m);
  heap.setAttributes(heap.cellOf(variable), heap.cellOf(attributes));
  m.views.catchUp();
  return true;
}

/** The attributed variables that were made or changed since the choice point above a height. */
function residueAbove(m: Machine, height: number): number[] {
  const { core } = m;
  const choice = m.register(CONTROL_BASE) + (height + 1) * CHOICE_SIZE;
  const headers: number[] = [];
  for (let top = core.word(TRAIL_TOP); top > core.word(choice + CHOICE_TRAIL); top -= 4) {
    if ((core.word(top - 4) & 3) !== ASSIGNMENT) continue;
    headers.push(core.word(top - 4) - ASSIGNMENT - 8);
    top -= 4;
  }
  headers.reverse();
  // Every attributed variable lies below the trail's floor.
  const cells = core.words.subarray(0, Math.min(core.word(HEAP_TOP), core.word(TRAIL_FLOOR)) >> 2);
  for (
    let at = core.word(choice + CHOICE_HEAP) >> 2;
    (at = cells.indexOf(ATTRIBUTED, at)) >= 0;
    at++
  )
    headers.push(at << 2);
  const unbound = headers.filter(
    (at) =>
      core.word(at) === ATTRIBUTED &&
      core.word(at + 4) === at + 4 &&
      core.word(at + 8) !== NO_ATTRIBUTES,
  );
  return [...new Set(unbound)].map((at) => at + 4);
}

function callResidueVars(m: Machine, k: Continuation, goal: Term, found: Term): Step {
  const { height } = m;
  m.pushChoice(FAIL);
  m.heldAbove(height)!.roots = () => residueAbove(m, height);
  const exit = frame(k, () => {
    const variables = residueAbove(m, height).map((cell) => m.views.term(cell, 1));
    if (!m.hasChoicesAbove(height + 1)) m.cutTo(height);
    return m.unify(found, list(variables)) ? k : null;
  });
  return callGoal(m, goal, m.context, exit);
}

function refuse(_: Machine, variable: Term, module: Term): never {
  mustBeAtom(module);
  throw uninstantiationError(variable);
}

export const attributes = [
  inKernel('attvar', 1),
  det('get_attr', 3, refuse),
  det('put_attr', 3, refuse),
  det('del_attr', 2, refuse),
  det(
    'get_attrs',
    2,
    (m, variable, chain) => variable instanceof AttVar && m.unify(chain, variable.attributes),
  ),
  det('put_attrs', 2, setAttributes),
  det(
    'del_attrs',
    1,
    (m, variable) => !(variable instanceof AttVar) || setAttributes(m, variable, NIL),
  ),
  control('call_residue_vars', 2, callResidueVars, { meta: [0, '-'] }),
  inProlog('$wake', 1, WAKE, { isHidden: true }),
  inProlog('$call_hooks', 2, CALL_HOOKS, { isHidden: true }),
];
