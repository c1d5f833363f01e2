/**
 * Gives lambdas of one form a predicate, so that a call need not copy and plan the body. The form
 * leaves out the ground parts and the free variables, which become arguments.
 */
import {
  anonymousPredicate,
  bodyForCalled,
  isControl,
  type Bypass,
  type Link,
  type EngineMachine as Machine,
  type EngineModule as Module,
} from '../../../lib/engine-internals.ts';
import {
  argsOf,
  Compound,
  compoundOf,
  Cons,
  functor,
  functorOf,
  transientState,
  isCompound,
  machineState,
  NIL,
  QUALIFIED,
  structure,
  Var,
  type Term,
} from '../../../lib/foreign.ts';

const MOST_PARTS = 120;
const MOST_PASSED = 16;
const MOST_RECENT = 3;
const MOST_FORMS = 20_000;
const CALLS_BEFORE_COMPILING = 8;
export const WITH_FREE = functor('/', 2);
const BRACES = functor('{}', 1);
const PASSED = Symbol('passed');

/** A node in the trie of forms, which spells out each in prefix order. */
class Form {
  readonly children = new Map<unknown, Form>();
  calls = 0;
  link: Link | undefined = undefined;
}

/** One walk over a lambda. It makes the clause too, since that is little more work. */
class Reading {
  readonly keys: unknown[] = [];
  readonly passed: Term[] = [];
  readonly formals: Term[] = [];
  /** Each variable on the way, and its value. While these hold, the lambda is the same. */
  readonly variables: Var[] = [];
  readonly values: (Term | undefined)[] = [];
  isSuited = true;
  private readonly renamed: Var[] = [];
  private readonly images: Var[] = [];
  private readonly free: Var[] = [];
  private parts = 0;

  resolved(source: Term): Term {
    let term = source;
    for (; term instanceof Var; term = term.ref) {
      this.variables.push(term);
      this.values.push(term.ref);
      if (term.ref === undefined) break;
    }
    if (++this.parts > MOST_PARTS) this.isSuited = false;
    return this.isSuited ? term : NIL;
  }

  declareFree(source: Term): void {
    const braces = this.resolved(source);
    if (braces instanceof Compound && braces.functor === BRACES) this.collectFree(braces.first);
    else if (braces !== '{}') this.refuse();
  }

  goal(source: Term): Term {
    const goal = this.resolved(source);
    if (typeof goal === 'string') return this.spelled(goal, goal);
    if (!(goal instanceof Compound) || typeof goal.functor.symbol !== 'string')
      return this.refuse();
    const { functor: principal, args } = goal;
    this.keys.push(principal);
    if (isControl(principal))
      return compoundOf(
        principal,
        args.map((part) => this.goal(part)),
      );
    if (principal !== QUALIFIED)
      return compoundOf(
        principal,
        args.map((part) => this.data(part)),
      );
    const name = this.resolved(goal.first);
    if (typeof name !== 'string') return this.refuse();
    return new Compound(principal, this.spelled(name, name), this.goal(goal.second));
  }

  data(source: Term): Term {
    const term = this.resolved(source);
    if (term instanceof Var) return this.free.includes(term) ? this.pass(term) : this.imageOf(term);
    if (!isCompound(term)) return this.pass(term);
    const [keys, passed] = [this.keys.length, this.passed.length];
    this.keys.push(functorOf(term));
    const args = argsOf(term).map((part) => this.data(part));
    // A part without variables to rename is shared, and not copied.
    const hasOwn = this.keys.some((key, i) => i >= keys && typeof key === 'number');
    if (hasOwn) return structure(functorOf(term), args);
    this.keys.length = keys;
    this.passed.length = this.formals.length = passed;
    return this.pass(term);
  }

  private collectFree(source: Term): void {
    const term = this.resolved(source);
    if (term instanceof Var) this.free.push(term);
    else if (isCompound(term)) for (const part of argsOf(term)) this.collectFree(part);
  }

  private imageOf(variable: Var): Term {
    let index = this.renamed.indexOf(variable);
    if (index < 0) {
      index = this.renamed.push(variable) - 1;
      this.images.push(new Var());
    }
    return this.spelled(index, this.images[index]!);
  }

  private pass(term: Term): Term {
    const formal = new Var();
    this.passed.push(term);
    this.formals.push(formal);
    return this.spelled(PASSED, formal);
  }

  private spelled(key: unknown, term: Term): Term {
    this.keys.push(key);
    return term;
  }

  private refuse(): Term {
    this.isSuited = false;
    return NIL;
  }
}

/** A lambda that has been read. */
interface Lambda {
  readonly head: Term;
  readonly body: Term;
  readonly module: Module;
  readonly reading: Reading;
  readonly bypass: Bypass | undefined;
}

function isUnchanged({ variables, values }: Reading): boolean {
  for (let i = 0; i < variables.length; i++) if (variables[i]!.ref !== values[i]) return false;
  return true;
}

/** The forms of the lambdas that take `count` arguments. */
class Forms {
  private readonly count: number;
  private root = new Form();
  private forms = 0;

  constructor(count: number) {
    this.count = count;
  }

  read(head: Term, body: Term, module: Module): Lambda {
    const reading = new Reading();
    let rest = reading.resolved(head);
    if (rest instanceof Compound && rest.functor === WITH_FREE) {
      reading.declareFree(rest.first);
      rest = reading.resolved(rest.second);
    }
    const parameters: Term[] = [];
    for (; rest instanceof Cons; rest = reading.resolved(rest.tail))
      parameters.push(reading.data(rest.head));
    const goal = reading.goal(body);
    reading.isSuited &&=
      rest === NIL && parameters.length === this.count && reading.passed.length <= MOST_PASSED;
    const form = reading.isSuited ? this.formOf([module, ...reading.keys]) : undefined;
    if (form !== undefined && ++form.calls === CALLS_BEFORE_COMPILING) {
      const args = [...reading.formals, ...parameters];
      const principal = functor('<lambda>', args.length);
      form.link = anonymousPredicate(module, principal, [
        { head: compoundOf(principal, args), body: bodyForCalled(goal, module) },
      ]);
    }
    const bypass = form?.link && { link: form.link, leading: reading.passed };
    return { head, body, module, reading, bypass };
  }

  private formOf(keys: readonly unknown[]): Form {
    if (this.forms > MOST_FORMS) [this.root, this.forms] = [new Form(), 0];
    let form = this.root;
    for (const key of keys) {
      let child = form.children.get(key);
      if (child === undefined) {
        form.children.set(key, (child = new Form()));
        this.forms++;
      }
      form = child;
    }
    return form;
  }
}

/** Makes the function that finds the predicate for a lambda of `count` arguments, if it has one by now. */
export function lambdaReader(
  count: number,
): (m: Machine, head: Term, body: Term, context: Module) => Bypass | undefined {
  const forms = transientState(() => new Forms(count));
  // Loops call the same lambdas again.
  const memory = machineState((): Lambda[] => []);
  return (m, head, qualified, context) => {
    const isPlain = !(qualified instanceof Compound && qualified.functor === QUALIFIED);
    const stripped = isPlain ? undefined : context.strip(qualified);
    const module = stripped?.[0] ?? context;
    const body = stripped?.[1] ?? qualified;
    const recent = memory(m);
    for (let i = 0; i < recent.length; i++) {
      const known = recent[i]!;
      if (known.head !== head || known.body !== body || known.module !== module) continue;
      const isSettled = known.bypass !== undefined || !known.reading.isSuited;
      if (isSettled && isUnchanged(known.reading)) return known.bypass;
      return (recent[i] = forms(m).read(head, body, module)).bypass;
    }
    if (recent.unshift(forms(m).read(head, body, module)) > MOST_RECENT) recent.pop();
    return recent[0]!.bypass;
  };
}
