/** Calling lambda expressions that were not compiled away as their clauses were loaded. */
import {
  callGoal,
  callLink,
  control,
  newArguments,
  type EngineMachine as Machine,
} from '../../../lib/engine-internals.ts';
import {
  compound,
  Compound,
  Cons,
  deref,
  domainError,
  hasFunctor,
  instantiationError,
  mustBeList,
  NIL,
  termVariables,
  typeError,
  Var,
  type Builtin,
  type Term,
} from '../../../lib/foreign.ts';
import { lambdaReader, WITH_FREE } from './compiling.ts';
import { Renaming } from './renaming.ts';

const MAX_ARGUMENTS = 7;

function sharing(free: Term): Renaming {
  if (free instanceof Var) throw instantiationError();
  if (free !== '{}' && !hasFunctor(free, '{}', 1)) throw typeError('lambda_free', free);
  const shared = termVariables(free);
  return new Renaming(shared, shared.slice());
}

function arrow(count: number): Builtin {
  const read = lambdaReader(count);
  return control(
    '>>',
    count + 2,
    (m, k, head, body, ...args) => {
      const front = deref(head);
      if (m.monitor === undefined && !m.runtime.checksOccurrence) {
        const bypass = read(m, front, deref(body), m.context);
        if (bypass !== undefined) return callLink(m, bypass.link, joined(bypass.leading, args), k);
      }
      const hasFree = front instanceof Compound && front.functor === WITH_FREE;
      const renaming = hasFree ? sharing(deref(front.at(0))) : new Renaming([], []);
      const parameters = hasFree ? deref(front.at(1)) : front;
      const used = countParameters(parameters, count);
      if (used < 0) throw tooManyParameters(m, front, parameters, body);
      const patterns = passArguments(renaming, parameters, args);
      const goal = renaming.copy(body);
      if (patterns !== NIL && !matchPatterns(m, patterns)) return null;
      return callGoal(m, goal, m.context, k, used < count ? args.slice(used) : undefined);
    },
    {
      meta: ['?', count === 0 ? 0 : ':', ...Array<string>(count).fill('?')],
      bypass: (m, { arity, first, second }, context) =>
        arity === 2 ? read(m, deref(first), deref(second), context) : undefined,
    },
  );
}

/** Several times quicker than `concat`. */
function joined(first: readonly Term[], second: readonly Term[]): Term[] {
  const all = newArguments(first.length + second.length);
  for (let i = 0; i < first.length; i++) all[i] = first[i]!;
  for (let i = 0; i < second.length; i++) all[first.length + i] = second[i]!;
  return all;
}

/** The length of the list, or -1 if it is too long or no list. */
function countParameters(parameters: Term, limit: number): number {
  let count = 0;
  let rest = parameters;
  for (; rest instanceof Cons && count < limit; rest = deref(rest.tail)) count++;
  return rest === NIL ? count : -1;
}

function tooManyParameters(m: Machine, front: Term, parameters: Term, body: Term): unknown {
  mustBeList(parameters);
  return domainError('lambda_parameters', compound('>>', front, m.context.qualify(body)));
}

/**
 * A parameter that is a new variable is renamed to its argument. The others are returned, copied,
 * each followed by its argument: they are unified only once the body too has been copied.
 */
function passArguments(renaming: Renaming, parameters: Term, args: Term[]): Term {
  let patterns: Term = NIL;
  for (let i = 0, rest = parameters; rest instanceof Cons; i++, rest = deref(rest.tail)) {
    if (!renaming.claim(deref(rest.head), args[i]!))
      patterns = new Cons(new Cons(renaming.copy(rest.head), args[i]!), patterns);
  }
  return patterns;
}

function matchPatterns(m: Machine, patterns: Term): boolean {
  for (let rest = patterns; rest instanceof Cons; rest = rest.tail) {
    const { head: pattern, tail: argument } = rest.head as Cons;
    if (!m.unify(pattern, argument)) return false;
  }
  return true;
}

function slash(count: number): Builtin {
  return control(
    '/',
    count + 2,
    (m, k, free, body, ...args) =>
      callGoal(m, sharing(deref(free)).copy(body), m.context, k, count > 0 ? args : undefined),
    { meta: ['?', count, ...Array<string>(count).fill('?')] },
  );
}

export const predicates: Builtin[] = Array.from({ length: MAX_ARGUMENTS + 1 }, (_, count) => [
  arrow(count),
  slash(count),
]).flat();
