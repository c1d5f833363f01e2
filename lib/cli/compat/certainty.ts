/** Which clauses a program is sure to run, and which it may run, as far as reading it can tell. */
import { functor, type Functor } from '../../terms/types.ts';
import type { Body, Program, Scope } from './program.ts';

/** The predicate that a goal calls, and whether its clause gets that far whenever it runs. */
export interface Call {
  readonly callee: readonly [Scope, Functor];
  readonly isSure: boolean;
}

const MAIN = [functor('main', 0), functor('main', 1)];

function clausesOf([scope, principal]: Call['callee']): Body[] {
  return scope.clauses.get(principal) ?? [];
}

/** From these, follow the calls that cannot be avoided, into predicates that have just one clause. */
function reachedFrom(starts: Body[], calls: Map<Body, Call[]>): Set<Body> {
  const reached = new Set(starts.filter(({ passage }) => passage.isSure));
  for (const body of reached)
    for (const { callee, isSure } of calls.get(body) ?? []) {
      const clauses = clausesOf(callee);
      if (isSure && clauses.length === 1 && clauses[0]!.passage.isSure) reached.add(clauses[0]!);
    }
  return reached;
}

/**
 * The directives run, and so does `main`. A program without that is there for its users to call: so
 * are the exports of its outermost files, or their predicates that nothing else calls.
 */
export function sureBodies(program: Program, calls: Map<Body, Call[]>): Set<Body> {
  const { bodies, outermost } = program;
  const directives = bodies.filter(({ head }) => head === undefined);
  const outer = bodies.filter(({ passage, head }) => head && outermost.has(passage.file));
  const mains = outer.filter(({ head }) => MAIN.includes(head![1]));
  if (mains.length > 0) return reachedFrom([...directives, ...mains], calls);
  const called = new Set([...calls.values()].flat().map(({ callee }) => clausesOf(callee)));
  const offered = outer.filter(({ head }) =>
    head![0] === program.user ? !called.has(clausesOf(head!)) : head![0].exports.has(head![1]),
  );
  return reachedFrom([...directives, ...offered], calls);
}

/** The program's own clauses, every directive, and what they may call in the libraries that it uses. */
export function possibleBodies(program: Program, calls: Map<Body, Call[]>): Set<Body> {
  const { bodies, dependencies } = program;
  const reached = new Set(
    bodies.filter(({ head, passage }) => head === undefined || !dependencies.has(passage.file)),
  );
  for (const body of reached)
    for (const { callee } of calls.get(body) ?? [])
      for (const clause of clausesOf(callee)) reached.add(clause);
  return reached;
}
