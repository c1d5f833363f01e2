import { compound, Compound, functor, Var, type Functor, type Term } from './types.ts';

export const ERROR = functor('error', 2);
export const CONTEXT = functor('context', 2);
const INDICATOR = functor('/', 2);
const TYPE_ERROR = functor('type_error', 2);

/** The calls that led to an error. */
export interface Backtrace {
  /** Whether it has every call, down to the one that raised the error. */
  readonly isComplete: boolean;
  /** Whether it has a call of the program's own predicates. */
  readonly hasOwnCode: boolean;
  /** One for each call, innermost first. */
  lines(): string[];
}

/** A ball in flight. It is no `Error`, because capturing a JavaScript stack is slow. */
export class Thrown {
  readonly ball: Term;
  /** False for a host's abort, which runs clean-up handlers but passes catch/3. */
  readonly catchable: boolean;
  readonly backtrace: Backtrace | undefined;

  constructor(ball: Term, catchable = true, backtrace?: Backtrace) {
    this.ball = ball;
    this.catchable = catchable;
    this.backtrace = backtrace;
  }
}

/** Thrown by halt/1. It ends the query without unwinding. */
export class Halt {
  readonly status: number;

  constructor(status: number) {
    this.status = status;
  }
}

export function indicator({ symbol, arity }: Functor): Term {
  return new Compound(INDICATOR, symbol, arity);
}

/** `error(Formal, context(_, Detail))`; the machine fills in the predicate that threw. */
export function formalError(formal: Term, detail: Term = new Var()): Thrown {
  return errorIn(formal, new Compound(CONTEXT, new Var(), detail));
}

/** `error(Formal, Context)`, with exactly this context. */
export function errorIn(formal: Term, context: Term): Thrown {
  return new Thrown(new Compound(ERROR, formal, context));
}

export function instantiationError(): Thrown {
  return formalError('instantiation_error');
}

export function uninstantiationError(culprit: Term): Thrown {
  return formalError(compound('uninstantiation_error', culprit));
}

export function typeError(type: Term, culprit: Term, detail?: Term): Thrown {
  return formalError(new Compound(TYPE_ERROR, type, culprit), detail);
}

export function domainError(domain: Term, culprit: Term, detail?: Term): Thrown {
  return formalError(compound('domain_error', domain, culprit), detail);
}

export function existenceError(kind: Term, culprit: Term, detail?: Term): Thrown {
  return formalError(compound('existence_error', kind, culprit), detail);
}

export function permissionError(action: Term, kind: Term, culprit: Term, detail?: Term): Thrown {
  return formalError(compound('permission_error', action, kind, culprit), detail);
}

export function representationError(what: Term, detail?: Term): Thrown {
  return formalError(compound('representation_error', what), detail);
}

export function resourceError(resource: Term, detail?: Term): Thrown {
  return formalError(compound('resource_error', resource), detail);
}

export function syntaxError(problem: Term, context: Term = new Var()): Thrown {
  return errorIn(compound('syntax_error', problem), context);
}

/** Any JavaScript exception as a ball, so that none reaches a user raw. A halt passes through. */
export function toThrown(exception: unknown): Thrown {
  if (exception instanceof Thrown) return exception;
  if (exception instanceof Halt) throw exception;
  const message = exception instanceof Error ? exception.message : String(exception);
  if (exception instanceof RangeError) {
    return resourceError(message.includes('call stack') ? 'c_stack' : 'memory', message);
  }
  return formalError(compound('system_error', message));
}
