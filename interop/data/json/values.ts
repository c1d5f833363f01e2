/** Sees a term as a JSON value, one level at a time. */
import {
  arg,
  atomicText,
  compareTerms,
  compound,
  Compound,
  Cons,
  deref,
  expected,
  Float,
  hasFunctor,
  instantiationError,
  isDict,
  isNumber,
  listItems,
  mustBeList,
  mustBeText,
  NIL,
  numberText,
  Rational,
  Str,
  TextOutput,
  typeError,
  Var,
  type DictKey,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import type { Dialect } from './dialect.ts';

export interface Container {
  /** Undefined for an array. */
  readonly keys: string[] | undefined;
  readonly values: Term[];
}

/** A container, or the text of anything else. */
export type Value = Container | string;

export interface Extensions {
  readonly serializeUnknown: boolean;
  readonly hasWriteHook: boolean;
  readonly hasPairsHook: boolean;
  /** The caller's options, for the write hook. */
  readonly options: Term;
}

// oxlint-disable-next-line no-control-regex -- JSON must escape these.
const NEEDS_ESCAPE = /["\\\0-\x1f\ud800-\udfff]|<\//;

export function quoted(text: string): string {
  return NEEDS_ESCAPE.test(text) ? JSON.stringify(text).replaceAll('</', '<\\/') : `"${text}"`;
}

export class ValueView {
  private readonly m: Machine;
  private readonly dialect: Dialect;
  private readonly extensions: Extensions;

  constructor(m: Machine, dialect: Dialect, extensions: Extensions) {
    this.m = m;
    this.dialect = dialect;
    this.extensions = extensions;
  }

  /** `term` is dereferenced. Text that is only to be measured gets no escapes. */
  of(term: Term, isMeasured = false): Value {
    if (term instanceof Var) throw instantiationError();
    if (term instanceof Cons || term === NIL) {
      const values = listItems(term);
      if (values !== undefined) return { keys: undefined, values };
    }
    if (isDict(term)) return this.ofDict(term);
    if (hasFunctor(term, 'json', 1)) return ofMembers(mustBeList(arg(term, 0)));
    return (
      (this.extensions.hasWriteHook ? this.byHook(term) : undefined) ??
      this.ofScalar(term, isMeasured)
    );
  }

  private ofScalar(term: Term, isMeasured = false): string {
    if (typeof term === 'number') return String(term);
    if (term instanceof Rational) return this.ofScalar(this.ask('is', compound('float', term)));
    if (term instanceof Float && !Number.isFinite(term.value))
      throw typeError('json_term', term, 'JSON has no infinite or undefined numbers');
    if (isNumber(term)) return numberText(term);
    const { dialect } = this;
    if (isSame(term, dialect.true)) return 'true';
    if (isSame(term, dialect.false)) return 'false';
    if (isSame(term, dialect.null)) return 'null';
    const text = term instanceof Str ? term.text : term;
    if (typeof text === 'string') return isMeasured ? `"${text}"` : quoted(text);
    if (hasFunctor(term, '#', 1)) return this.stringified(arg(term, 0));
    if (this.extensions.serializeUnknown) return this.stringified(term);
    throw typeError('json_term', term);
  }

  private stringified(term: Term): string {
    if (typeof term === 'string' || term instanceof Str) return quoted(mustBeText(term));
    const text = new Var();
    this.m.once(compound('term_string', term, text));
    return quoted(mustBeText(deref(text)));
  }

  private ofDict(term: Compound): Container {
    const object = this.membersByHook(term) ?? ofEntries(term);
    const tag = arg(term, 0);
    if (this.dialect.tag !== '' && !(tag instanceof Var)) {
      object.keys!.unshift(this.dialect.tag);
      object.values.unshift(tag);
    }
    return object;
  }

  private membersByHook(term: Compound): Container | undefined {
    if (!this.extensions.hasPairsHook) return undefined;
    const pairs = new Var();
    const goal = compound(':', 'json', compound('json_dict_pairs', term, pairs));
    return this.m.once(goal) ? ofMembers(mustBeList(deref(pairs))) : undefined;
  }

  private byHook(term: Term): string | undefined {
    const { streams } = this.m.runtime;
    const output = streams.add(new TextOutput());
    try {
      const hook = compound('json_write_hook', term, output, NIL, this.extensions.options);
      return this.m.once(compound(':', 'json', hook)) ? output.text : undefined;
    } finally {
      streams.close(output);
    }
  }

  private ask(name: string, input: Term): Term {
    const result = new Var();
    this.m.once(compound(name, result, input));
    return deref(result);
  }
}

function isSame(term: Term, constant: Term): boolean {
  if (typeof term === 'string' || typeof constant === 'string') return term === constant;
  return compareTerms(term, constant) === 0;
}

function ofEntries(term: Compound): Container {
  const keys: string[] = [];
  const values: Term[] = [];
  for (let i = 1; i < term.arity; i += 2) {
    const key = arg(term, i + 1) as DictKey;
    keys.push(typeof key === 'string' ? key : String(key));
    values.push(arg(term, i));
  }
  return { keys, values };
}

function ofMembers(members: Term[]): Container {
  const keys: string[] = [];
  const values: Term[] = [];
  for (const member of members) {
    if (hasFunctor(member, '=', 2) || hasFunctor(member, '-', 2)) {
      keys.push(atomicText(arg(member, 0)) ?? mustBeText(arg(member, 0)));
      values.push(arg(member, 1));
    } else if (member instanceof Compound && member.arity === 1) {
      keys.push(member.functor.name);
      values.push(arg(member, 0));
    } else throw expected('pair', member);
  }
  return { keys, values };
}
