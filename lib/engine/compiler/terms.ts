/** Code that builds terms and unifies them with templates. */
import {
  argsOf,
  Blob,
  Cons,
  INLINE_ARITY,
  isCompound,
  Var,
  type Compound,
  type Term,
} from '../../terms/types.ts';
import { Slot } from '../template.ts';
import { hasMoreCompoundsThan, slotsIn } from './analysis.ts';
import type { Scope } from './scope.ts';

/** Larger terms are built from their template, by a loop. */
const LARGEST_BUILT_INLINE = 48;
/** The code for a pattern grows with the square of its depth. */
const LARGEST_MATCHED_INLINE = 8;

const FIELDS = ['first', 'second', 'third', 'fourth'];

/** Statements, and an expression that is valid after them. */
export type Value = [code: string, expression: string];

export function dereference(name: string): string {
  return `while(${name} instanceof Var&&${name}.ref!==undefined)${name}=${name}.ref;`;
}

/** Follows `name` through bound variables. A term of the wanted shape passes a single test. */
export function dispatch(
  name: string,
  cases: string,
  ifUnbound: string,
  otherwise: string,
): string {
  return `for(;;){${cases}if(!(${name} instanceof Var)){${otherwise}}else if(${name}.ref===undefined){${ifUnbound}}else{${name}=${name}.ref;continue;}break;}`;
}

function bind(variable: string, value: string): string {
  return `${variable}.ref=${value};if(${variable}.stamp<m.boundary)m.trailBinding(${variable});`;
}

export function isUnset(scope: Scope, template: Term): template is Slot {
  return template instanceof Slot && !scope.known.has(template.index);
}

/** An expression for an instance of the template. */
export function buildTerm(scope: Scope, template: Term): string {
  if (!scope.clause.body.hasTemplates) return scope.constant(template);
  if (!hasMoreCompoundsThan(template, LARGEST_BUILT_INLINE)) return construct(scope, template);
  return `build(${scope.constant(template)},${environment(scope, template)})`;
}

function environment(scope: Scope, template: Term): string {
  const env: string[] = [];
  for (const slot of new Set(slotsIn([template]))) env[slot] = construct(scope, new Slot(slot));
  return `[${env.join()}]`;
}

function construct(scope: Scope, template: Term): string {
  if (template instanceof Slot) {
    if (scope.known.has(template.index)) return scope.variable(template.index);
    return scope.clause.liveness.isVoid(template.index)
      ? 'new Var()'
      : `(${scope.define(template.index)}=new Var())`;
  }
  if (!isCompound(template)) return scope.constant(template);
  const args = argsOf(template)
    .map((inner) => construct(scope, inner))
    .join();
  if (template instanceof Cons) return `new Cons(${args})`;
  const principal = scope.constant(template.functor);
  return `new Compound(${principal},${template.arity > INLINE_ARITY ? `[${args}]` : args})`;
}

/** The dereferenced instance of the template, in a JavaScript variable. */
export function resolved(scope: Scope, template: Term): Value {
  if (template instanceof Slot && scope.known.has(template.index)) {
    const name = scope.variable(template.index);
    if (scope.known.get(template.index) !== 'term') return ['', name];
    if (scope.canShortcut) return [dereference(name), name];
  }
  const name = scope.routine.temporary();
  const needsDereferencing =
    template instanceof Var || (template instanceof Slot && !isUnset(scope, template));
  return [
    `${name}=${buildTerm(scope, template)};${needsDereferencing ? dereference(name) : ''}`,
    name,
  ];
}

/** A test that the dereferenced `name` is this atomic term. */
export function equalsAtomic(scope: Pick<Scope, 'constant'>, name: string, atomic: Term): string {
  const constant = scope.constant(atomic);
  if (typeof atomic !== 'object')
    return `(typeof ${name}==='${typeof atomic}'&&${name}===${constant})`;
  return atomic instanceof Blob ? `(${name}===${constant})` : `sameBoxed(${constant},${name})`;
}

/** A test that the dereferenced `name` has the template's principal functor or atomic value. */
export function hasShape(scope: Pick<Scope, 'constant'>, name: string, template: Term): string {
  if (!isCompound(template)) return equalsAtomic(scope, name, template);
  if (template instanceof Cons) return `(${name} instanceof Cons)`;
  return `(${name} instanceof Compound&&${name}.functor===${scope.constant(template.functor)})`;
}

export function argumentOf(name: string, template: Term, index: number): string {
  if (template instanceof Cons) return `${name}.${index === 0 ? 'head' : 'tail'}`;
  return (template as Compound).arity > INLINE_ARITY
    ? `${name}.first[${index}]`
    : `${name}.${FIELDS[index]}`;
}

function firstOccurrence(scope: Scope, { index }: Slot, value: string): string {
  return scope.clause.liveness.isVoid(index) ? '' : `${scope.define(index)}=${value};`;
}

/** Code that unifies the template with `value`, an expression without effects. */
export function unifyWith(scope: Scope, template: Term, value: string): string {
  if (isUnset(scope, template)) return firstOccurrence(scope, template, value);
  scope.noteBinding();
  const name = scope.routine.temporary();
  const isOpaque = !scope.clause.body.hasTemplates && typeof template === 'object';
  if (template instanceof Slot) {
    const other = scope.routine.temporary();
    const own = `${other}=${scope.variable(template.index)};${dereference(other)}`;
    return `${name}=${value};${dereference(name)}${own}if(${name} instanceof Var&&!(${other} instanceof Var)){${bind(name, other)}}else if(!unify(m,${other},${name}))${scope.fail}`;
  }
  if (isOpaque || hasMoreCompoundsThan(template, LARGEST_MATCHED_INLINE))
    return `if(!unify(m,${buildTerm(scope, template)},${value}))${scope.fail}`;
  const writing = bind(name, buildTerm(scope.fork(), template));
  const reading = isCompound(template)
    ? argsOf(template)
        .map((inner, i) => unifyWith(scope, inner, argumentOf(name, template, i)))
        .join('')
    : '';
  return `${name}=${value};${dispatch(name, `if(${hasShape(scope, name, template)}){${reading}}else `, writing, scope.fail)}`;
}

/** Code that unifies the template with `name`, a variable that holds a dereferenced number or atom. */
export function unifyWithAtomic(
  scope: Scope,
  template: Term,
  name: string,
  knowledge: 'number' | 'bound',
): string {
  if (isUnset(scope, template)) return `${scope.define(template.index, knowledge)}=${name};`;
  const [code, target] = resolved(scope, template);
  scope.noteBinding();
  return `${code}if(${target} instanceof Var){${bind(target, name)}}else if(${target}!==${name}&&!sameBoxed(${target},${name}))${scope.fail}`;
}

/** Code that checks that `value` is an instance of the template, and binds nothing. */
export function matchWith(scope: Scope, template: Term, value: string): string {
  if (isUnset(scope, template)) return firstOccurrence(scope, template, value);
  if (template instanceof Slot)
    return `if(compareTerms(${scope.variable(template.index)},${value})!==0)${scope.fail}`;
  const name = scope.routine.temporary();
  const check = `${name}=${value};${dereference(name)}if(!${hasShape(scope, name, template)})${scope.fail}`;
  return isCompound(template)
    ? check +
        argsOf(template)
          .map((inner, i) => matchWith(scope, inner, argumentOf(name, template, i)))
          .join('')
    : check;
}
