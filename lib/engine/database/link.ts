import { deref, type Functor } from '../../terms/types.ts';
import type { Builtin } from '../machine/builtin.ts';
import { modeOf } from '../compiler/direct/mode.ts';
import type { Code, Continuation, Step } from '../machine/frames.ts';
import type { Machine } from '../machine/machine.ts';
import { Dependants, type Dependant } from './dependants.ts';
import type { Module } from './modules.ts';
import type { Predicate } from './predicate.ts';

/** What a name means in one module. Calls go through links, so that definitions can change. */
export class Link {
  readonly module: Module;
  readonly functor: Functor;
  /** The module's own or imported predicate. Set it with `Module.bindName`. */
  local: Predicate | undefined = undefined;
  /** The defined predicate that calls reach, once resolved. */
  target: Predicate | undefined = undefined;
  /** Whether autoload/2 has said where the predicate is, and it has yet to be loaded. */
  isPromised = false;
  /** What compiled code calls. */
  code: Code;
  /** Whether it has led to a built-in that gave more than a plain outcome. */
  hasEnumerated = false;
  private dependants: Dependants | undefined = undefined;
  private readonly generalCode: Code;

  constructor(module: Module, principal: Functor) {
    this.module = module;
    this.functor = principal;
    this.code = this.generalCode = codeFor(this);
  }

  /** Finds the target here or in a base module, without autoloading. */
  resolve(): Predicate | undefined {
    if (this.target !== undefined) return this.target;
    this.target = this.module.lookup(this.functor);
    this.target?.callers.add(this);
    this.refreshCode();
    return this.target;
  }

  refreshCode(): void {
    const { target } = this;
    const isPlain = target?.meta === undefined && target?.wrapper === undefined;
    const own =
      target?.builtin === undefined
        ? target && (directCodeFor(target) ?? target.code)
        : (builtinCodeFor(this, target.builtin, this.generalCode) ??
          controlCodeFor(this, target.builtin, this.generalCode));
    this.code = (isPlain ? own : undefined) ?? this.generalCode;
  }

  addDependant(dependant: Dependant): void {
    (this.dependants ??= new Dependants()).add(dependant);
  }

  reset(): void {
    this.target?.callers.delete(this);
    this.target = undefined;
    this.code = this.generalCode;
    this.discardDependants();
  }

  noteEnumeration(): void {
    this.hasEnumerated = true;
    this.discardDependants();
  }

  private discardDependants(): void {
    const { dependants } = this;
    this.dependants = undefined;
    for (const dependant of dependants ?? []) dependant.discardCode();
  }
}

/** A call of any kind of predicate. Like compiled code, it allows trailing `undefined` arguments. */
function codeFor(link: Link): Code {
  const { callLink } = link.module.runtime;
  const { arity } = link.functor;
  if (arity === 1) return (m, k, a) => callLink(m, link, [a], k);
  if (arity === 2) return (m, k, a, b) => callLink(m, link, [a, b], k);
  if (arity === 3) return (m, k, a, b, c) => callLink(m, link, [a, b, c], k);
  if (arity === 4) return (m, k, a, b, c, d) => callLink(m, link, [a, b, c, d], k);
  return (m, k, ...args) => callLink(m, link, args.length > arity ? args.slice(0, arity) : args, k);
}

function leave(m: Machine, succeeded: boolean, k: Continuation): Step {
  return !succeeded ? null : --m.exits < 0 ? k : k.resume(m, k);
}

function directCodeFor(predicate: Predicate): Code | undefined {
  const mode = predicate.isDirect && predicate.functor.arity <= 6 && modeOf(predicate, 0);
  if (!mode || mode.isAbandoned) return undefined;
  return (m, k, a, b, c, d, e, f) => {
    const result = mode.run(m, m.stackRoom, a, b, c, d, e, f);
    return result === undefined ? m.runtime.afterSuspension(m, k) : leave(m, result !== null, k);
  };
}

/** A quicker way to the deterministic built-ins that closures usually name. */
function builtinCodeFor(link: Link, { direct, functor }: Builtin, general: Code): Code | undefined {
  if (direct === undefined || functor.arity > 3 || functor.arity === 0) return undefined;
  const { arity } = functor;
  return (m, k, a, b, c) => {
    if (--m.fuel < 0) return general(m, k, a, b, c);
    m.site = link;
    if (arity === 1) return leave(m, direct(m, deref(a)), k);
    if (arity === 2) return leave(m, direct(m, deref(a), deref(b)), k);
    return leave(m, direct(m, deref(a), deref(b), deref(c)), k);
  };
}

/** The same for control predicates, such as a lambda. */
function controlCodeFor(link: Link, { code, functor }: Builtin, general: Code): Code | undefined {
  if (code === undefined || functor.arity > 5 || functor.arity < 3) return undefined;
  const { arity } = functor;
  return (m, k, a, b, c, d, e) => {
    if (--m.fuel < 0 || m.monitor !== undefined) return general(m, k, a, b, c, d, e);
    m.site = link;
    if (arity === 3) return code(m, k, deref(a), deref(b), deref(c));
    if (arity === 4) return code(m, k, deref(a), deref(b), deref(c), deref(d));
    return code(m, k, deref(a), deref(b), deref(c), deref(d), deref(e));
  };
}
