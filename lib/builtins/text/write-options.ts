/** The options of write_term/2, checked in one pass. */
import { expected, mustBeAtom, mustBeBoolean, mustBeSmallInteger } from '../../terms/checks.ts';
import { domainError } from '../../terms/errors.ts';
import { mustBeList } from '../../terms/lists.ts';
import { Options } from '../../terms/options.ts';
import { mustBeText } from '../../terms/text.ts';
import { arg, hasFunctor, Var, type Term } from '../../terms/types.ts';

function namesOf(bindings: Term): Map<Var, string> {
  const names = new Map<Var, string>();
  for (const binding of mustBeList(bindings)) {
    if (!hasFunctor(binding, '=', 2)) throw expected('variable_assignment', binding);
    const [name, variable] = [mustBeAtom(arg(binding, 0)), arg(binding, 1)];
    if (!/^[\p{Lu}\p{Lt}_]/u.test(name)) throw domainError('variable_name', name);
    if (variable instanceof Var && !names.has(variable)) names.set(variable, name);
  }
  return names;
}

function mustBePriority(value: Term): number {
  const priority = mustBeSmallInteger(value);
  if (priority < 0 || priority > 1200) throw domainError('operator_priority', priority);
  return priority;
}

function oneOf(domain: string, ...choices: string[]): (value: Term) => string {
  return (value) => {
    if (!choices.includes(mustBeAtom(value))) throw domainError(domain, value);
    return value as string;
  };
}

const CHECKS = {
  attributes: oneOf('write_option', 'ignore', 'dots', 'write', 'portray'),
  back_quotes: mustBeAtom,
  blobs: oneOf('write_option', 'default', 'portray'),
  brace_terms: mustBeBoolean,
  character_escapes: mustBeBoolean,
  character_escapes_unicode: mustBeBoolean,
  dotlists: mustBeBoolean,
  float_format: mustBeText,
  fullstop: mustBeBoolean,
  ignore_ops: mustBeBoolean,
  max_depth: mustBeSmallInteger,
  module: mustBeAtom,
  nl: mustBeBoolean,
  no_lists: mustBeBoolean,
  numbervars: mustBeBoolean,
  partial: mustBeBoolean,
  portray: mustBeBoolean,
  portray_goal: (goal: Term) => goal,
  portrayed: mustBeBoolean,
  priority: mustBePriority,
  quote_non_ascii: mustBeBoolean,
  quoted: mustBeBoolean,
  spacing: oneOf('spacing', 'standard', 'next_argument'),
  variable_names: namesOf,
};
const CHECKS_BY_NAME = new Map<string, (value: Term) => unknown>(Object.entries(CHECKS));

export type GivenOptions = { [Name in keyof typeof CHECKS]?: ReturnType<(typeof CHECKS)[Name]> };

/** Copies of it share a shape, whichever options are given. */
// oxlint-disable-next-line unicorn/no-useless-spread -- Without it, V8 keeps the object as a hash table.
const NONE = { ...Object.fromEntries(Object.keys(CHECKS).map((name) => [name, undefined])) };

/** The first value for a name counts. */
export function writeOptions(given: Term): GivenOptions {
  const found: Record<string, unknown> = { ...NONE };
  for (const [name, value] of new Options(given, 'write_option').entries) {
    const check = CHECKS_BY_NAME.get(name);
    if (check !== undefined) found[name] ??= check(value);
  }
  return found;
}
