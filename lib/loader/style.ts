/** Warnings about the variables of a clause. */
import type { ReadResult } from '../syntax/reader.ts';
import {
  isChoice,
  isDirective,
  isGrammarRule,
  isRule,
  isSequence,
  NEGATION,
} from '../terms/connectives.ts';
import { list } from '../terms/lists.ts';
import {
  arg,
  compound,
  Compound,
  Cons,
  deref,
  functor,
  isVar,
  Var,
  type Term,
} from '../terms/types.ts';

/** Meant to occur once; and never checked. */
const MARKED = /^_[_\p{Lu}]/u;
const UNCHECKED = /^_[_\d\p{Lu}]/u;
const TESTS = new Set([
  ...'var nonvar atom number integer float rational atomic compound callable string'
    .split(' ')
    .map((name) => functor(name, 1)),
  functor('==', 2),
  functor('\\==', 2),
]);
const BRACES = functor('{}', 1);
/** Control that is nested deeper counts as a plain goal. */
const DEEPEST = 100;

const isChecked = (name: string): boolean => name[0] !== '_' || !UNCHECKED.test(name);

/** What is known of a named variable at a point of the body. */
interface Usage {
  readonly name: string;
  readonly occurrences: number;
  /** Its occurrences so far on the longest path. More than two count as two. */
  onPath: number;
  /** Its occurrences so far on all paths. */
  passed: number;
  /** How many occurrences of any variable came before its first. */
  rank: number;
  /** Stands for the latest branch in which it was tallied. */
  visit: object | undefined;
}

/** In how many branches of a choice a variable occurs, and how often its longest path then has it. */
interface Spread {
  branches: number;
  most: number;
  isSingleInBranch: boolean;
}

/** Follows the paths through a body. Variables are counted only once a check needs the counts. */
class Flow {
  /** By a key that reports each once. */
  findings: Map<string, Term> | undefined = undefined;
  private readonly variables: ReadResult['variables'];
  private readonly styles: ReadonlySet<string>;
  private usages: Map<Term, Usage> | undefined = undefined;
  private readonly uncounted: Term[];
  /** An entry for each rise of an `onPath`, so that a branch can take its own back. */
  private readonly path: Usage[] = [];
  private passed = 0;

  constructor(variables: ReadResult['variables'], styles: ReadonlySet<string>, head: Term) {
    this.variables = variables;
    this.styles = styles;
    this.uncounted = [head];
  }

  /** In a grammar rule, `integer(N)` is a non-terminal: goals stand only in braces. */
  follow(body: Term, isGrammar: boolean, depth: number): void {
    let goal = body;
    if (depth > DEEPEST) return void this.uncounted.push(goal);
    for (; isSequence(goal); goal = arg(goal, 1)) this.follow(arg(goal, 0), isGrammar, depth + 1);
    if (isChoice(goal)) return this.branch(goal, isGrammar, depth + 1);
    if (goal instanceof Compound) {
      if (isGrammar && goal.functor === BRACES) return this.follow(arg(goal, 0), false, depth + 1);
      if (goal.functor === NEGATION) {
        this.checkNegation(goal);
        return this.follow(arg(goal, 0), isGrammar, depth + 1);
      }
      if (!isGrammar && TESTS.has(goal.functor)) this.checkTest(goal);
    }
    this.uncounted.push(goal);
  }

  /** The usage of a variable, with all that has been followed counted. */
  usage(variable: Term): Usage | undefined {
    return this.count().get(variable);
  }

  private count(): Map<Term, Usage> {
    const usages = (this.usages ??= usagesOf(this.variables));
    for (let stack = this.uncounted.reverse(), variable; (variable = nextVariable(stack));) {
      const usage = usages.get(variable);
      if (usage === undefined) continue;
      if (usage.passed++ === 0) usage.rank = this.passed;
      this.passed++;
      if (usage.onPath < 2) this.raise(usage);
    }
    return usages;
  }

  private raise(usage: Usage): void {
    usage.onPath++;
    this.path.push(usage);
  }

  private report(key: string, finding: Term): void {
    (this.findings ??= new Map()).set(key, finding);
  }

  private note(style: string, problem: string, { name }: Usage): void {
    if (this.styles.has(style) && isChecked(name))
      this.report(`${problem} ${name}`, compound(problem, name));
  }

  private branch(choice: Term, isGrammar: boolean, depth: number): void {
    this.count();
    const { path, passed } = this;
    const fork = path.length;
    const spreads = new Map<Usage, Spread>();
    let branches = 0;
    for (let rest: Term | undefined = choice; rest !== undefined; branches++) {
      this.follow(isChoice(rest) ? arg(rest, 0) : rest, isGrammar, depth);
      rest = isChoice(rest) ? arg(rest, 1) : undefined;
      this.count();
      this.leaveBranch(fork, spreads);
    }
    spreads.forEach((spread, usage) => {
      const isLocal = usage.rank >= passed && usage.passed === usage.occurrences;
      if (isLocal && usage.occurrences > 1 && spread.isSingleInBranch)
        this.note('singleton', 'branch_singleton', usage);
      if (!isLocal && usage.onPath === 0 && spread.branches < branches)
        this.note('var_branches', 'unbalanced_var', usage);
      while (usage.onPath < spread.most) this.raise(usage);
    });
  }

  private leaveBranch(fork: number, spreads: Map<Usage, Spread>): void {
    const entries = this.path.splice(fork);
    for (let i = 0; i < entries.length; i++) {
      const usage = entries[i]!;
      let spread = spreads.get(usage);
      if (spread === undefined)
        spreads.set(usage, (spread = { branches: 0, most: 0, isSingleInBranch: false }));
      if (usage.visit !== entries) {
        usage.visit = entries;
        spread.branches++;
        spread.most = Math.max(spread.most, usage.onPath);
        spread.isSingleInBranch ||= usage.onPath === 1;
      }
      usage.onPath--;
    }
  }

  private checkNegation(goal: Term): void {
    const isSingle = new Map<Usage, boolean>();
    for (let stack = [goal], variable; (variable = nextVariable(stack)) !== undefined;) {
      const usage = this.usage(variable);
      if (usage?.onPath === 0) isSingle.set(usage, !isSingle.has(usage));
    }
    isSingle.forEach((is, usage) => is && this.note('singleton', 'negation_singleton', usage));
  }

  /** A test of variables that occur here for the first time has a fixed outcome. */
  private checkTest(goal: Compound): void {
    const { name } = goal.functor;
    const args = goal.args.map(deref);
    const isNew = (each: Term): boolean => {
      const usage = this.usage(each);
      return usage?.onPath === 0 && isChecked(usage.name);
    };
    if (args[0] === args[1] || !args.every(isVar) || !this.styles.has('no_effect')) return;
    if (!args.every(isNew)) return;
    const names = args.map((each) => this.usage(each)!.name);
    const outcome = String(name === 'var' || name === '\\==');
    this.report(`${name} ${names.join()}`, compound('always', outcome, compound(name, ...names)));
  }
}

function usagesOf(variables: ReadResult['variables']): Map<Term, Usage> {
  const usages = new Map<Term, Usage>();
  variables.forEach(({ variable, occurrences }, name) =>
    usages.set(variable, { name, occurrences, onPath: 0, passed: 0, rank: 0, visit: undefined }),
  );
  return usages;
}

/** Takes terms apart, from the top of the stack and from the left, until it meets a variable. */
function nextVariable(stack: Term[]): Var | undefined {
  while (stack.length > 0) {
    const term = deref(stack.pop()!);
    if (term instanceof Var) return term;
    if (term instanceof Cons) stack.push(term.tail, term.head);
    else if (term instanceof Compound)
      for (let i = term.arity - 1; i >= 0; i--) stack.push(term.at(i));
  }
  return undefined;
}

/** The warning messages for a term that was just read, under these options of style_check/1. */
export function variableWarnings(
  { term, variables }: ReadResult,
  styles: ReadonlySet<string>,
): Term[] {
  const rule = isRule(term) || isGrammarRule(term) ? term : undefined;
  const flow = new Flow(variables, styles, rule?.at(0) ?? term);
  if (rule !== undefined) flow.follow(arg(rule, 1), isGrammarRule(rule), 0);
  const singles: string[] = [];
  const findings = flow.findings === undefined ? [] : [...flow.findings.values()];
  if (styles.has('singleton'))
    variables.forEach(({ variable, occurrences }, name) => {
      if (occurrences === 1) {
        if (isChecked(name)) singles.push(name);
      } else if (name[0] === '_' && MARKED.test(name) && !isDirective(term))
        if (flow.usage(variable)!.onPath > 1) findings.push(compound('multiple', name));
    });
  const warnings: Term[] = [];
  if (singles.length > 0) warnings.push(compound('singletons', term, list(singles)));
  if (findings.length > 0) warnings.push(compound('compiler_warnings', term, list(findings)));
  return warnings;
}
