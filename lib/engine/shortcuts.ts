/** Unification and arithmetic straight from a clause's templates, without building the goal. */
import { Compound, type Functor, type Numeric, type Term } from '../terms/types.ts';
import { compareNumbers, evaluate } from './arithmetic/evaluate.ts';
import { FUNCTIONS } from './arithmetic/functions.ts';
import type { Machine } from './machine.ts';
import { build, Slot, unifyTemplate, type Environment } from './template.ts';

export type Shortcut = (m: Machine, args: readonly Term[], env: Environment) => boolean;

const MAX_DEPTH = 32;

function valueOf(m: Machine, template: Term, env: Environment, depth: number): Numeric {
  if (typeof template === 'number') return template;
  const apply =
    template instanceof Compound &&
    template.arity === 2 &&
    depth < MAX_DEPTH &&
    FUNCTIONS.get(template.functor);
  if (!apply) return evaluate(m, build(template, env));
  return apply(
    m,
    valueOf(m, template.at(0), env, depth + 1),
    valueOf(m, template.at(1), env, depth + 1),
  );
}

const unification: Shortcut = (m, args, env) => {
  const left = args[0]!;
  const right = args[1]!;
  // The side that is known is the term, and the other the pattern, which may need no building.
  const isLeftKnown = left instanceof Slot && env[left.index] !== undefined;
  return isLeftKnown
    ? unifyTemplate(m, right, env[left.index]!, env)
    : unifyTemplate(m, left, build(right, env), env);
};

function comparison(ifLess: boolean, ifEqual: boolean, ifGreater: boolean): Shortcut {
  return (m, args, env) => {
    const order = compareNumbers(valueOf(m, args[0]!, env, 0), valueOf(m, args[1]!, env, 0));
    return order < 0 ? ifLess : order > 0 ? ifGreater : order === 0 ? ifEqual : ifLess && ifGreater;
  };
}

/** No program can redefine these. */
const SHORTCUTS = new Map<string, Shortcut>([
  ['=', unification],
  ['is', (m, args, env) => unifyTemplate(m, args[0]!, valueOf(m, args[1]!, env, 0), env)],
  ['<', comparison(true, false, false)],
  ['=<', comparison(true, true, false)],
  ['>', comparison(false, false, true)],
  ['>=', comparison(false, true, true)],
  ['=:=', comparison(false, true, false)],
  ['=\\=', comparison(true, false, true)],
]);

export function shortcutFor({ name, arity }: Functor): Shortcut | undefined {
  return arity === 2 ? SHORTCUTS.get(name) : undefined;
}
