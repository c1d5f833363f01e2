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
import { Slot } from '../database/template.ts';
import { hasMoreCompoundsThan, slotsIn } from './analysis.ts';
import type { Scope } from './scope.ts';

/** Larger terms are built from their template, by a loop. */
const LARGEST_BUILT_INLINE = 48;
/** The code for a pattern grows with the square of its depth. */
export const LARGEST_MATCHED_INLINE = 8;

const FIELDS = ['first', 'second', 'third', 'fourth'];

/** Statements, and an expression that is valid after them. */
export type Value = [code: string, expression: string];

export function dereference(name: string): string {
  return `${name}=deref(${name});`;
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
      ? 'newVar()'
      : `(${scope.define(template.index, 'fresh')}=newVar())`;
  }
  if (!isCompound(template)) return scope.constant(template);
  const children: string[] = [];
  const args = argsOf(template)
    .map((inner) => {
      if (isUnset(scope, inner) && !scope.clause.liveness.isVoid(inner.index))
        children.push(scope.variable(inner.index));
      return construct(scope, inner);
    })
    .join();
  if (!(template instanceof Cons) && template.arity > INLINE_ARITY)
    return `compound(${scope.constant(template.functor)},[${args}])`;
  return children.reduce(
    (term, child) => `adopt(${term},${child})`,
    template instanceof Cons
      ? `cons(${args})`
      : `compound(${scope.constant(template.functor)},${args})`,
  );
}

/** The dereferenced instance of the template, in a JavaScript variable. */
export function resolved(scope: Scope, template: Term): Value {
  if (template instanceof Slot && scope.known.has(template.index)) {
    const name = scope.variable(template.index);
    if (scope.isBound(template.index)) return ['', name];
    if (scope.canShortcut) return [dereference(name), name];
  }
  const name = scope.routine.temporary();
  const needsDereferencing =
    template instanceof Var || (template instanceof Slot && !isUnset(scope, template));
  const value = buildTerm(scope, template);
  return [`${name}=${needsDereferencing ? `deref(${value})` : value};`, name];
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
  if (template instanceof Cons) return `isCons(${name})`;
  return `hasFunctor(${name},${scope.constant(template.functor)})`;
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

/** What the compiler has found out about an argument of a head. */
export interface Hints {
  /** It is likely to be unbound. */
  readonly isOutput?: boolean;
  /** The JavaScript variable that is true if it is known to have the template's shape. */
  readonly fits?: string;
  /** The JavaScript variable for the last cell of a list that a loop is building here. */
  readonly lastCell?: string;
}

/** Code that binds the unbound variable `name` to an instance of the template. */
function writing(scope: Scope, template: Term, name: string, { lastCell }: Hints): string {
  if (lastCell === undefined) return `m.bind(${name},${buildTerm(scope, template)});`;
  const tail = scope.define(((template as Cons).tail as Slot).index);
  const cell = scope.routine.temporary();
  const isReusable = `${lastCell}!==undefined&&${lastCell}.tail===${name}&&${name}.stamp>=m.boundary`;
  return `${tail}=${isReusable}?${name}:newVar();${tail}.home=${cell}=${buildTerm(scope, template)};
    if(${tail}===${name})${lastCell}.tail=${cell};else m.bind(${name},${cell});${lastCell}=${cell};`;
}

/** Code that unifies the template with `value`, an expression without effects. */
export function unifyWith(scope: Scope, template: Term, value: string, hints: Hints = {}): string {
  if (isUnset(scope, template)) return firstOccurrence(scope, template, value);
  scope.noteBinding();
  const { routine, fail } = scope;
  const isOpaque = !scope.clause.body.hasTemplates && typeof template === 'object';
  if (template instanceof Slot && scope.known.get(template.index) === 'number')
    return `if(!unifyAtomic(m,${value},${scope.variable(template.index)}))${fail}`;
  if (
    template instanceof Slot ||
    isOpaque ||
    hasMoreCompoundsThan(template, LARGEST_MATCHED_INLINE)
  )
    return `${routine.exposingAll()}if(!unify(m,${buildTerm(scope, template)},${value}))${fail}`;
  const name = routine.temporary();
  const shape = hasShape(scope, name, template);
  const fits = hints.fits === undefined ? '' : `${hints.fits}===true||`;
  if (!isCompound(template) && !hints.isOutput) {
    const constant = scope.constant(template);
    const quick =
      typeof template === 'object'
        ? `${shape}||`
        : `typeof ${name}==='${typeof template}'?${name}===${constant}:`;
    return `${name}=${value};if(!(${fits}(${quick}unifyAtomic(m,${name},${constant}))))${fail}`;
  }
  const written = writing(scope.fork(), template, name, hints);
  const read = isCompound(template)
    ? (template instanceof Cons ? routine.exposing(name) : '') +
      argsOf(template)
        .map((inner, i) => unifyWith(scope, inner, argumentOf(name, template, i)))
        .join('')
    : '';
  return hints.isOutput
    ? `${name}=deref(${value});if(isVar(${name})){${written}}else if(${shape}){${read}}else ${fail}`
    : `${name}=${value};if(${fits}${shape}||(${name}=deref(${name}),${shape})){${read}}else if(isVar(${name})){${written}}else ${fail}`;
}

/** Code that unifies the template with `name`, a variable that holds a dereferenced number or atom. */
export function unifyWithAtomic(
  scope: Scope,
  template: Term,
  name: string,
  knowledge: 'number' | 'bound',
): string {
  if (isUnset(scope, template)) return `${scope.define(template.index, knowledge)}=${name};`;
  scope.noteBinding();
  return `if(!unifyAtomic(m,${buildTerm(scope, template)},${name}))${scope.fail}`;
}

/** Code that checks that `value` is an instance of the template, and binds nothing. */
export function matchWith(scope: Scope, template: Term, value: string): string {
  if (isUnset(scope, template)) return firstOccurrence(scope, template, value);
  if (template instanceof Slot)
    return `if(compareTerms(${scope.variable(template.index)},${value})!==0)${scope.fail}`;
  const name = scope.routine.temporary();
  const check = `${name}=deref(${value});${scope.routine.exposing(name)}if(!${hasShape(scope, name, template)})${scope.fail}`;
  return isCompound(template)
    ? check +
        argsOf(template)
          .map((inner, i) => matchWith(scope, inner, argumentOf(name, template, i)))
          .join('')
    : check;
}
