/** Attributed variables. */
import type { Undo } from '../../engine/bindings.ts';
import { det } from '../../engine/builtin.ts';
import type { Machine } from '../../engine/machine.ts';
import { mustBeAtom } from '../../terms/checks.ts';
import { uninstantiationError } from '../../terms/errors.ts';
import { AttVar, Compound, deref, functor, NIL, Var, type Term } from '../../terms/types.ts';

const ATT = functor('att', 3);

class AttributeChange implements Undo {
  private readonly variable: AttVar;
  private readonly before: Term;

  constructor(variable: AttVar) {
    this.variable = variable;
    this.before = variable.attributes;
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
  } else if (attributes !== NIL) m.bind(variable, new AttVar(attributes));
  return true;
}

export function getAttribute(variable: Term, module: string): Term | undefined {
  if (!(variable instanceof AttVar)) return undefined;
  for (
    let chain = deref(variable.attributes);
    chain instanceof Compound;
    chain = deref(chain.args[2]!)
  ) {
    if (deref(chain.args[0]!) === module) return chain.args[1];
  }
  return undefined;
}

/** The chain with the module's value replaced or added; removed if `value` is undefined. */
function withAttribute(source: Term, module: string, value: Term | undefined): Term {
  const chain = deref(source);
  const isEnd = !(chain instanceof Compound);
  if (!isEnd && deref(chain.args[0]!) !== module) {
    return new Compound(ATT, [
      chain.args[0]!,
      chain.args[1]!,
      withAttribute(chain.args[2]!, module, value),
    ]);
  }
  const rest = isEnd ? NIL : deref(chain.args[2]!);
  return value === undefined ? rest : new Compound(ATT, [module, value, rest]);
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
  det('put_attrs', 2, setAttributes),
  det(
    'del_attrs',
    1,
    (m, variable) => !(variable instanceof AttVar) || setAttributes(m, variable, NIL),
  ),
];
