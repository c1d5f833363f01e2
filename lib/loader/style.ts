/** Warnings about the variables of a clause. */
import { goalArgs } from '../engine/database/clause.ts';
import type { ReadResult } from '../syntax/reader.ts';
import { list } from '../terms/lists.ts';
import {
  arg,
  compound,
  Compound,
  deref,
  hasFunctor,
  isCompound,
  Var,
  type Matched,
  type Term,
} from '../terms/types.ts';

type Counts = Map<Var, number>;

/** Meant to occur once; and never checked. */
const MARKED = /^_[_\p{Lu}]/u;
const UNCHECKED = /^_[_\d\p{Lu}]/u;
const TYPE_TESTS = new Set(
  'var nonvar atom number integer float rational atomic compound callable string'.split(' '),
);
/** Control that is nested deeper counts as a plain goal. */
const DEEPEST = 100;

function count(root: Term, counts: Counts = new Map()): Counts {
  for (const stack = [root]; stack.length > 0;) {
    const term = deref(stack.pop()!);
    if (term instanceof Var) counts.set(term, (counts.get(term) ?? 0) + 1);
    else if (isCompound(term)) for (const inner of goalArgs(term)) stack.push(inner);
  }
  return counts;
}

function isSequence(goal: Term): goal is Compound {
  return hasFunctor(goal, ',', 2) || hasFunctor(goal, '->', 2) || hasFunctor(goal, '*->', 2);
}

function isChoice(goal: Term): goal is Matched {
  return hasFunctor(goal, ';', 2) || hasFunctor(goal, '|', 2);
}

/** Follows the paths through a body. `seen` counts the occurrences on the longest path so far. */
class Flow {
  /** By a key that reports each once. */
  readonly findings = new Map<string, Term>();
  private readonly named = new Map<Var, { name: string; occurrences: number }>();
  private readonly styles: ReadonlySet<string>;

  constructor({ variables }: ReadResult, styles: ReadonlySet<string>) {
    this.styles = styles;
    for (const [name, { variable, occurrences }] of variables)
      if (!UNCHECKED.test(name)) this.named.set(variable, { name, occurrences });
  }

  /** In a grammar rule, `integer(N)` is a non-terminal: goals stand only in braces. */
  follow(body: Term, seen: Counts, isGrammar: boolean, depth = 0): void {
    let goal = body;
    if (depth > DEEPEST) return void count(goal, seen);
    for (; isSequence(goal); goal = arg(goal, 1))
      this.follow(arg(goal, 0), seen, isGrammar, depth + 1);
    if (isChoice(goal)) return this.branch(goal, seen, isGrammar, depth + 1);
    if (isGrammar && hasFunctor(goal, '{}', 1))
      return this.follow(arg(goal, 0), seen, false, depth + 1);
    if (hasFunctor(goal, '\\+', 1)) {
      for (const [variable, times] of count(goal))
        if (times === 1 && !seen.has(variable))
          this.note('singleton', 'negation_singleton', variable);
      return this.follow(arg(goal, 0), seen, isGrammar, depth + 1);
    }
    if (goal instanceof Compound && !isGrammar) this.checkTest(goal, seen);
    count(goal, seen);
  }

  private note(style: string, problem: string, variable: Var): void {
    const name = this.named.get(variable)?.name;
    if (name !== undefined && this.styles.has(style))
      this.findings.set(`${problem} ${name}`, compound(problem, name));
  }

  private branch(choice: Compound, seen: Counts, isGrammar: boolean, depth: number): void {
    const branches: Term[] = [];
    let rest: Term = choice;
    for (; isChoice(rest); rest = arg(rest, 1)) branches.push(arg(rest, 0));
    const inside = count(choice);
    const isLocal = (variable: Var): boolean =>
      inside.get(variable) === this.named.get(variable)?.occurrences;
    const paths = [...branches, rest].map((branch) => {
      const path = new Map(seen);
      this.follow(branch, path, isGrammar, depth);
      return path;
    });
    for (const [variable, times] of inside) {
      const counts = paths.map((path) => path.get(variable) ?? 0);
      if (isLocal(variable) && times > 1 && counts.includes(1))
        this.note('singleton', 'branch_singleton', variable);
      if (!isLocal(variable) && counts.includes(0))
        this.note('var_branches', 'unbalanced_var', variable);
      seen.set(
        variable,
        counts.reduce((a, b) => Math.max(a, b)),
      );
    }
  }

  /** A test of variables that occur here for the first time has a fixed outcome. */
  private checkTest({ functor: { name }, args }: Compound, seen: Counts): void {
    const isTest =
      args.length === 1
        ? TYPE_TESTS.has(name)
        : args.length === 2 && (name === '==' || name === '\\==') && args[0] !== args[1];
    if (!isTest || !this.styles.has('no_effect')) return;
    if (!args.every((each) => each instanceof Var && this.named.has(each) && !seen.has(each)))
      return;
    const names = args.map((each) => this.named.get(each as Var)!.name);
    const outcome = String(name === 'var' || name === '\\==');
    this.findings.set(
      `${name} ${names.join()}`,
      compound('always', outcome, compound(name, ...names)),
    );
  }
}

/** The warning messages for a term that was just read, under these options of style_check/1. */
export function variableWarnings(read: ReadResult, styles: ReadonlySet<string>): Term[] {
  const { term, variables } = read;
  const flow = new Flow(read, styles);
  const isRule = [':-', '=>', '-->'].some((neck) => hasFunctor(term, neck, 2));
  const seen = count(isRule ? arg(term as Compound, 0) : term);
  if (isRule) flow.follow(arg(term as Compound, 1), seen, hasFunctor(term, '-->', 2));
  const singles: string[] = [];
  const findings = [...flow.findings.values()];
  const isDirective = hasFunctor(term, ':-', 1) || hasFunctor(term, '?-', 1);
  for (const [name, { variable, occurrences }] of styles.has('singleton') ? variables : []) {
    if (occurrences === 1 && !UNCHECKED.test(name)) singles.push(name);
    else if (seen.get(variable)! > 1 && MARKED.test(name) && !isDirective)
      findings.push(compound('multiple', name));
  }
  return [
    ...(singles.length > 0 ? [compound('singletons', term, list(singles))] : []),
    ...(findings.length > 0 ? [compound('compiler_warnings', term, list(findings))] : []),
  ];
}
