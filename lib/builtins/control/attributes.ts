/** Attributed variables. */
import { predates, type Undo } from '../../engine/machine/bindings.ts';
import { control, det } from '../../engine/machine/builtin.ts';
import { FAIL, frame } from '../../engine/machine/frames.ts';
import { callGoal } from '../../engine/interpreter/interpreter.ts';
import { list } from '../../terms/lists.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { mustBeAtom } from '../../terms/checks.ts';
import { uninstantiationError } from '../../terms/errors.ts';
import { AttVar, clock, Compound, deref, functor, NIL, Var, type Term } from '../../terms/types.ts';
import { attributedVariables } from '../terms/variables.ts';

const ATT = functor('att', 3);

class AttributeChange implements Undo {
  readonly variable: AttVar;
  private readonly before: Term;

  constructor(variable: AttVar) {
    this.variable = variable;
    this.before = variable.attributes;
  }

  isNeedless(stamp: number): boolean {
    const { variable } = this;
    return (
      variable.ref !== undefined &&
      (variable.attributes === this.before || !predates(variable, stamp))
    );
  }

  undo(): void {
    this.variable.attributes = this.before;
  }
}

/** Gives an unbound variable this chain of attributes, until backtracking. */
export function setAttributes(m: Machine, variable: Term, attributes: Term): boolean {
  if (!(variable instanceof Var)) throw uninstantiationError(variable);
  if (variable instanceof AttVar) {
    m.onBacktrack(new AttributeChange(variable));
    variable.attributes = attributes;
    // Without attributes it is a plain variable again, and must wake nothing.
    if (attributes === NIL) {
      variable.ref = new Var();
      m.trail[m.trailTop++] = variable;
    }
  } else if (attributes !== NIL) {
    if (m.runtime.awaitingAttributes !== undefined) m.runtime.expectAttributes();
    const attributed = new AttVar(attributes);
    attributed.isLasting = variable.stamp < 0;
    attributed.home = variable.home;
    m.bind(variable, attributed);
    m.onBacktrack(new AttributeChange(attributed));
  }
  return true;
}

export function getAttribute(variable: Term, module: string): Term | undefined {
  if (!(variable instanceof AttVar)) return undefined;
  for (
    let chain = deref(variable.attributes);
    chain instanceof Compound;
    chain = deref(chain.at(2))
  ) {
    if (deref(chain.at(0)) === module) return chain.second;
  }
  return undefined;
}

/** The chain with the module's value replaced or added; removed if `value` is undefined. */
function withAttribute(source: Term, module: string, value: Term | undefined): Term {
  const chain = deref(source);
  const isEnd = !(chain instanceof Compound);
  if (!isEnd && deref(chain.at(0)) !== module) {
    return new Compound(ATT, chain.at(0), chain.at(1), withAttribute(chain.at(2), module, value));
  }
  const rest = isEnd ? NIL : deref(chain.at(2));
  return value === undefined ? rest : new Compound(ATT, module, value, rest);
}

export function putAttribute(
  m: Machine,
  variable: Term,
  module: string,
  value: Term | undefined,
): boolean {
  return setAttributes(
    m,
    variable,
    withAttribute(variable instanceof AttVar ? variable.attributes : NIL, module, value),
  );
}

export const attributes = [
  det('attvar', 1, (_, term) => term instanceof AttVar, { pure: true }),
  det(
    'get_attr',
    3,
    (m, variable, module, value) => {
      const found = getAttribute(variable, mustBeAtom(module));
      return found !== undefined && m.unify(value, found);
    },
    { pure: true },
  ),
  det('put_attr', 3, (m, variable, module, value) =>
    putAttribute(m, variable, mustBeAtom(module), value),
  ),
  det(
    'del_attr',
    2,
    (m, variable, module) =>
      !(variable instanceof AttVar) || putAttribute(m, variable, mustBeAtom(module), undefined),
  ),
  det(
    'get_attrs',
    2,
    (m, variable, chain) => variable instanceof AttVar && m.unify(chain, variable.attributes),
    { pure: true },
  ),
  control(
    'call_residue_vars',
    2,
    (m, k, goal, found) => {
      // Under this choice point every change of attributes is trailed, where it can be found.
      const { height } = m;
      const start = clock.now;
      m.pushChoice(FAIL);
      return callGoal(
        m,
        goal,
        m.context,
        frame(k, () => {
          const changes = m.trail.slice(m.marks[height * 2 + 2], m.trailTop);
          const touched = changes.flatMap((entry) =>
            entry instanceof AttributeChange && entry.variable.ref === undefined
              ? [entry.variable]
              : [],
          );
          // Copying makes attributed variables without a trace on the trail.
          const copies = attributedVariables(goal).filter(({ stamp }) => -stamp >= start);
          if (m.height === height + 1) m.cutTo(height);
          return m.unify(found, list([...new Set([...touched, ...copies])])) ? k : null;
        }),
      );
    },
    { meta: [0, '-'] },
  ),
  det('put_attrs', 2, setAttributes),
  det(
    'del_attrs',
    1,
    (m, variable) => !(variable instanceof AttVar) || setAttributes(m, variable, NIL),
  ),
];
