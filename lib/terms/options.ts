import { mustBeAtom, mustBeBoolean, mustBeSmallInteger } from './checks.ts';
import { dictEntries } from './dicts.ts';
import { domainError, instantiationError, typeError } from './errors.ts';
import { mustBeList } from './lists.ts';
import { mustBeText } from './text.ts';
import { arg, Compound, deref, hasFunctor, isDict, Var, type Term } from './types.ts';

/** An option list (`name(Value)`, `name = Value`, or `name` for true) or a dict. */
export class Options {
  /** The options of one argument, in order, with dereferenced values. */
  readonly entries: [name: string, value: Term][] = [];

  /** `domain` names the error for an element that is no option. */
  constructor(options: Term, domain?: string) {
    const source = deref(options);
    if (isDict(source)) {
      for (const [key, value] of dictEntries(source)) this.entries.push([String(key), value]);
      return;
    }
    for (const item of mustBeList(source)) {
      if (item instanceof Var) throw instantiationError();
      if (typeof item === 'string') this.entries.push([item, 'true']);
      else if (hasFunctor(item, '=', 2))
        this.entries.push([mustBeAtom(arg(item, 0)), arg(item, 1)]);
      else if (!(item instanceof Compound))
        throw domain === undefined ? typeError('option', item) : domainError(domain, item);
      else if (item.arity === 1) this.entries.push([item.functor.name, arg(item, 0)]);
    }
  }

  /** The first value given for `name`. */
  get(name: string): Term | undefined {
    const { entries } = this;
    for (let i = 0; i < entries.length; i++) if (entries[i]![0] === name) return entries[i]![1];
    return undefined;
  }

  /** The first value given for `name`, through a check such as `mustBeAtom`. */
  read<Value>(name: string, check: (value: Term) => Value): Value | undefined {
    const value = this.get(name);
    return value === undefined ? undefined : check(value);
  }

  atom(name: string): string | undefined {
    return this.read(name, mustBeAtom);
  }

  boolean(name: string): boolean | undefined {
    return this.read(name, mustBeBoolean);
  }

  integer(name: string): number | undefined {
    return this.read(name, mustBeSmallInteger);
  }

  text(name: string): string | undefined {
    return this.read(name, mustBeText);
  }

  /** An atom out of `choices`; any other is a `domain_error(Domain, Value)`. */
  oneOf<Choice extends string>(
    name: string,
    choices: readonly Choice[],
    domain = name,
  ): Choice | undefined {
    const value = this.atom(name) as Choice | undefined;
    if (value !== undefined && !choices.includes(value)) throw domainError(domain, value);
    return value;
  }
}
