/** Decides, for each goal of a program, whether Hornbeam can run it. */
import type { Machine } from '../../engine/machine/machine.ts';
import type { Predicate } from '../../engine/database/predicate.ts';
import type { Task } from '../../engine/machine/task.ts';
import { autoload } from '../../loader/autoload.ts';
import { metaArguments } from '../../loader/functional.ts';
import { show } from '../../loader/messages/wording.ts';
import { indicator } from '../../terms/errors.ts';
import { compound, functor, type Functor } from '../../terms/types.ts';
import { callableFrom, librariesExporting, nearNames } from '../../interactive/toplevel/names.ts';
import * as notes from './differences.ts';
import { GoalWalk, type Goal } from './goals.ts';
import type { Finding, Passage, Program, Scope } from './program.ts';
import * as swi from './swi.ts';

type Verdict = Pick<Finding, 'status' | 'advice'>;

/** Flags that exist only under the command, or once they are set. */
const OCCASIONAL_FLAGS = ['pid', 'executable', 'unix', 'toplevel_print_anon'];
const INCLUDE = functor('include', 1);

function judgeFlag(program: Program, passage: Passage, { principal, args }: Goal): void {
  const [name] = args;
  const isSet = principal === functor('set_prolog_flag', 2);
  if (typeof name !== 'string' || (!isSet && principal !== functor('current_prolog_flag', 2)))
    return;
  const report = (verdict: Verdict): void =>
    program.report(passage, name, { kind: 'flag', name, ...verdict });
  const note = notes.onDifferentFlag(name);
  if (note !== undefined) report({ status: 'different', advice: note });
  else if (
    swi.hasFlag(name) &&
    !program.runtime.flags.has(name) &&
    !OCCASIONAL_FLAGS.includes(name)
  ) {
    const effect = isSet ? 'setting it has no effect, so the goal can go' : 'asking for it fails';
    report({ status: 'missing', advice: notes.onMissingFlag(name) ?? effect });
  }
}

function judgePresent({ functor: { name } }: Predicate): Verdict | undefined {
  const [refusal, difference] = [notes.onRefusedPredicate(name), notes.onDifferentPredicate(name)];
  if (refusal !== undefined) return { status: 'missing', advice: refusal };
  return difference === undefined ? undefined : { status: 'different', advice: difference };
}

function adviceOnUndefined(program: Program, scope: Scope, principal: Functor): string {
  const visible = [scope, program.user];
  const [library] = [...librariesExporting(principal), ...swi.librariesWith(principal)];
  if (library !== undefined) return `library(${library}) exports it, but is not imported`;
  const owner = [...program.scopes].find(([, { defined }]) => defined.has(principal));
  if (owner !== undefined) return `module ${owner[0]} defines it, but it is not imported`;
  const blindSpots = new Set(visible.flatMap((each) => [...each.blindSpots]));
  if (blindSpots.size > 0) return `it may come from ${[...blindSpots].join(' or ')}`;
  const known = [
    ...visible.flatMap(({ defined, imports }) => [...defined, ...imports.keys()]),
    ...callableFrom(scope.module),
  ];
  const arities = known.filter(({ name }) => name === principal.name);
  const near = arities.length > 0 ? arities : nearNames(principal.name, principal.arity, known);
  const names = [...new Set(near)].map((each) => show(program, indicator(each)));
  return names.length > 0
    ? `did you mean ${names.join(', ')}?`
    : 'define it, or declare it dynamic';
}

function judgeAbsent(program: Program, scope: Scope, { principal, qualifier }: Goal): Verdict {
  const isReached = (library: string): boolean =>
    swi.autoloads(library) ||
    scope.libraries.has(library) ||
    program.user.libraries.has(library) ||
    library.split('/').at(-1) === qualifier;
  const library = swi.librariesWith(principal).find(isReached);
  if (principal.name.startsWith('$') || qualifier?.startsWith('$'))
    return {
      status: 'missing',
      advice: "it is one of SWI-Prolog's internals: use a documented predicate",
    };
  if (library === undefined && !swi.hasBuiltIn(principal))
    return { status: 'undefined', advice: adviceOnUndefined(program, scope, principal) };
  const [ours] = librariesExporting(principal);
  const advice =
    (ours && `import it from library(${ours})`) ??
    notes.onMissingPredicate(principal.name) ??
    (library && notes.onMissingLibrary(library)) ??
    `define it in Prolog or JavaScript${library === undefined ? '' : `; SWI-Prolog has it in library(${library})`}`;
  return { status: 'missing', advice };
}

export function* judge(m: Machine, program: Program): Task<void> {
  const verdicts = new Map<string, Verdict>();
  for (const [passage, body] of program.bodies) {
    const walk = new GoalWalk(body);
    for (let goal = walk.next(); goal !== undefined; goal = walk.next()) {
      const { principal, qualifier } = goal;
      const scope = qualifier === undefined ? passage.scope : program.scope(qualifier);
      const [definer, ownName] = program.definer(scope, principal) ?? [];
      if (definer !== undefined || principal === INCLUDE) {
        walk.descend(goal, definer?.meta.get(ownName!));
        continue;
      }
      const predicate =
        m.runtime.modules.get(qualifier ?? '')?.lookup(principal) ??
        (yield* autoload(m, scope.module, principal));
      walk.descend(goal, metaArguments(predicate));
      judgeFlag(program, passage, goal);
      const key = `${scope.module.name}:${principal.name}/${principal.arity}`;
      const verdict = predicate
        ? judgePresent(predicate)
        : (verdicts.get(key) ?? judgeAbsent(program, scope, goal));
      if (verdict === undefined) continue;
      verdicts.set(key, verdict);
      const plain = indicator(principal);
      const name = show(m, qualifier === undefined ? plain : compound(':', qualifier, plain));
      program.report(passage, principal.name, { kind: 'predicate', name, ...verdict });
    }
  }
}
