/** Decides, for each goal of a program, whether Hornbeam can run it. */
import type { Machine } from '../../engine/machine/machine.ts';
import type { Task } from '../../engine/machine/task.ts';
import { autoload } from '../../loader/autoload.ts';
import { metaArguments } from '../../loader/functional.ts';
import { show } from '../../loader/messages/wording.ts';
import { autoloadFile } from '../../loader/ownership.ts';
import { indicator } from '../../terms/errors.ts';
import { compound, functor, type Functor } from '../../terms/types.ts';
import { callableFrom, librariesExporting, nearNames } from '../../interactive/toplevel/names.ts';
import { possibleBodies, sureBodies, type Call } from './certainty.ts';
import * as notes from './differences.ts';
import { idleOptions, onIdleHook, onSafety } from './gaps.ts';
import { GoalWalk, type Goal } from './goals.ts';
import type { Body, Finding, Passage, Program, Scope } from './program.ts';
import type { Reader } from './reading.ts';
import * as swi from './swi.ts';

type Verdict = Pick<Finding, 'status' | 'advice'>;

/** Flags that exist only under the command, or once they are set. */
const OCCASIONAL_FLAGS = ['pid', 'executable', 'unix', 'toplevel_print_anon'];
const HOOK_MODULES = ['user', 'prolog', 'system', 'prolog_edit'];
/** Directives that are never called, since the loader or an expansion takes them. */
const EXPANDED = [
  functor('include', 1),
  functor('chr_constraint', 1),
  functor('chr_option', 2),
  functor('chr_type', 1),
  functor('http_handler', 3),
];

/** What is wrong with a goal. `stops` if calling it raises an error. */
type Objection = Verdict & Pick<Finding, 'kind' | 'name'> & { readonly stops: boolean };

function judgeFlag(program: Program, { principal, args }: Goal): Objection[] {
  const [name] = args;
  const isSet = principal === functor('set_prolog_flag', 2);
  if (typeof name !== 'string' || (!isSet && principal !== functor('current_prolog_flag', 2)))
    return [];
  const subject = { kind: 'flag', name, stops: false } as const;
  const note = notes.onDifferentFlag(name);
  if (note !== undefined) return [{ ...subject, status: 'different', advice: note }];
  if (!swi.hasFlag(name) || program.runtime.flags.has(name) || OCCASIONAL_FLAGS.includes(name))
    return [];
  const effect = isSet ? 'setting it has no effect, so the goal can go' : 'asking for it fails';
  return [{ ...subject, status: 'missing', advice: effect }];
}

function judgePresent(program: Program, goal: Goal, name: string): Objection[] {
  const refusal = notes.onRefusedPredicate(goal.principal.name);
  if (refusal !== undefined)
    return [{ kind: 'predicate', name, status: 'missing', advice: refusal, stops: true }];
  const safety = onSafety(goal);
  const advice = safety?.advice ?? notes.onDifferentPredicate(goal.principal.name);
  const stops = safety?.isRefused ?? false;
  return [
    ...(advice === undefined
      ? []
      : [{ kind: 'predicate', name, status: 'different', advice, stops } as const]),
    ...judgeFlag(program, goal),
    ...idleOptions(goal).map((option): Objection => ({
      kind: 'option',
      name: option,
      status: 'missing',
      advice: `${name} ignores it`,
      stops: false,
    })),
  ];
}

function blindSpotsOf(program: Program, scope: Scope): string[] {
  const visible = [scope, program.user, program.scope('system')];
  return [...new Set(visible.flatMap(({ blindSpots }) => [...blindSpots]))];
}

function adviceOnUndefined(program: Program, scope: Scope, principal: Functor): string {
  const visible = [scope, program.user];
  const [library] = [...librariesExporting(principal), ...swi.librariesWith(principal)];
  if (library !== undefined) return `library(${library}) exports it, but is not imported`;
  const owner = [...program.scopes].find(([, { defined }]) => defined.has(principal));
  if (owner !== undefined) return `module ${owner[0]} defines it, but it is not imported`;
  const blindSpots = blindSpotsOf(program, scope);
  if (blindSpots.length > 0) return `it may come from ${blindSpots.slice(0, 2).join(' or ')}`;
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
  const note = notes.onMissingPredicate(principal.name);
  if (library === undefined && note === undefined && !swi.hasBuiltIn(principal))
    return { status: 'undefined', advice: adviceOnUndefined(program, scope, principal) };
  const [ours] = librariesExporting(principal);
  const advice =
    note ??
    (library && notes.onMissingLibrary(library)) ??
    (ours && `import it from library(${ours})`) ??
    `define it in Prolog or JavaScript${library === undefined ? '' : `; SWI-Prolog has it in library(${library})`}`;
  return { status: 'missing', advice };
}

function judgeHook(program: Program, { passage, head }: Body): void {
  const advice = head && onIdleHook(head[1]);
  if (advice === undefined || !HOOK_MODULES.some((name) => program.scope(name) === head![0]))
    return;
  const name = show(program, indicator(head![1]));
  program.report(passage, head![1].name, {
    kind: 'hook',
    status: 'missing',
    name,
    advice,
    certain: false,
  });
}

/** Loading a module that exports what it lacks prints an error. */
function judgeExports(program: Program, header: Passage): void {
  const { scope } = header;
  if (blindSpotsOf(program, scope).length > 0) return;
  for (const principal of scope.exports) {
    const isPassedOn =
      scope.module.lookup(principal) !== undefined || autoloadFile(principal) !== undefined;
    if (isPassedOn || program.definer(scope, principal) !== undefined) continue;
    program.report(header, principal.name, {
      kind: 'predicate',
      status: 'undefined',
      name: show(program, indicator(principal)),
      advice: 'it is exported, but has no clauses',
      certain: header.isSure,
    });
  }
}

export function* judge(m: Machine, program: Program, reader: Reader): Task<void> {
  const verdicts = new Map<string, Verdict>();
  const calls = new Map<Body, Call[]>();
  const objections: [Body, Goal, Objection][] = [];
  // The reader adds to the bodies when it follows an autoloaded predicate.
  for (const body of program.bodies) {
    const { passage } = body;
    judgeHook(program, body);
    calls.set(body, []);
    const walk = new GoalWalk(body.goal);
    for (let goal = walk.next(); goal !== undefined; goal = walk.next()) {
      const { principal, qualifier } = goal;
      const scope = qualifier === undefined ? passage.scope : program.scope(qualifier);
      const ours =
        m.runtime.modules.get(qualifier ?? '')?.lookup(principal) ?? scope.module.lookup(principal);
      const isOurs = ours !== undefined || autoloadFile(principal) !== undefined;
      if (!isOurs && program.definer(scope, principal) === undefined)
        yield* reader.autoload({ ...passage, scope }, principal);
      const callee = program.definer(scope, principal);
      const predicate =
        callee === undefined && isOurs
          ? (ours ?? (yield* autoload(m, scope.module, principal)))
          : undefined;
      if (callee !== undefined) calls.get(body)!.push({ callee, isSure: goal.isSure });
      walk.descend(goal, callee ? callee[0].meta.get(callee[1]) : metaArguments(predicate));
      if (callee !== undefined || EXPANDED.includes(principal)) continue;
      const plain = indicator(principal);
      const name = show(m, qualifier === undefined ? plain : compound(':', qualifier, plain));
      if (predicate !== undefined) {
        for (const each of judgePresent(program, goal, name)) objections.push([body, goal, each]);
        continue;
      }
      const key = `${scope.module.name}:${name}`;
      if (!verdicts.has(key)) verdicts.set(key, judgeAbsent(program, scope, goal));
      const verdict = verdicts.get(key)!;
      const stops = verdict.status === 'missing' || blindSpotsOf(program, scope).length === 0;
      objections.push([body, goal, { kind: 'predicate', name, ...verdict, stops }]);
    }
  }
  for (const header of program.headers) judgeExports(program, header);
  const sure = sureBodies(program, calls);
  const possible = possibleBodies(program, calls);
  for (const [body, goal, { stops, ...finding }] of objections) {
    if (!possible.has(body)) continue;
    const word = finding.kind === 'predicate' ? goal.principal.name : finding.name;
    program.report(body.passage, word, {
      ...finding,
      certain: stops && goal.isSure && sure.has(body),
    });
  }
}
