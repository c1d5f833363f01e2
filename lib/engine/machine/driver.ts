/** The loop that passes control between the kernel and the predicates that are written in TypeScript. */
import * as why from '../../kernel/machine/instructions.ts';
import {
  CLAUSE_STUB,
  FAIL_STUB,
  HOST_RETURN_STUB,
  PROCEED_STUB,
} from '../../kernel/machine/instructions.ts';
import { CHOICE_SIZE, STOPPED_RESUME } from '../../kernel/machine/layout.ts';
import {
  ALARM,
  ARGUMENTS,
  COLLECT_AT,
  FRAME,
  FUEL,
  LIMITS_DEPTH,
  MODE,
  OVERDRAWN,
  RETURN,
  SITE,
  SUBJECT,
  WANTS_HOST,
} from '../../kernel/memory/registers.ts';
import type { Term } from '../../terms/types.ts';
import { Activation } from '../core/view-table.ts';
import { READ_AHEAD } from '../core/views.ts';
import type { Link } from '../database/link.ts';
import { lowerClause } from '../database/lowering.ts';
import type { Builtin } from './builtin.ts';
import { callLink, noMatchingRule } from './calls.ts';
import { Enumeration } from './enumeration.ts';
import { frame, PROCEED, RUN, STOP, type Continuation, type Step } from './frames.ts';
import type { Machine } from './machine.ts';
import { applyMode } from './mode.ts';
import { refuseCycle } from './occurs-check.ts';

const INFERENCES_PER_POLL = 8192;
/** While others wait for a turn. A loop of built-ins in TypeScript would otherwise keep them for many. */
const INFERENCES_PER_CONTENDED_POLL = 1024;

function seesCalls(m: Machine): boolean {
  return m.monitor !== undefined || (m.register(MODE) & LIMITS_DEPTH) !== 0;
}

function isAboutToCall(m: Machine): boolean {
  return (
    m.register(RETURN) === why.RESTORE_STUB &&
    m.core.word(m.register(FRAME) + STOPPED_RESUME) === why.RECALL_STUB
  );
}

function endTurn(m: Machine, next: Continuation): Step {
  m.runtime.scheduler.giveWay(m);
  return m.pause(frame(next, () => (m.runPollers(), next)));
}

/** Looks at the limits, and lets others run. Then it goes on with `next`. */
function tick(m: Machine, next: Continuation): Step {
  const { runtime } = m;
  const allowed = m.inferenceLimit - m.inferences;
  const usual = runtime.scheduler.hasReady ? INFERENCES_PER_CONTENDED_POLL : INFERENCES_PER_POLL;
  const grant = m.sampler?.fuel ?? m.core.stress?.nextInterval() ?? usual;
  m.refuel(seesCalls(m) ? 0 : allowed >= 0 && allowed < grant ? allowed : grant);
  if (allowed < 0 || (allowed === 0 && isAboutToCall(m))) m.onInferenceLimit?.();
  m.site = runtime.topSite;
  runtime.memory.check(m);
  runtime.streams.poll();
  m.runPollers();
  return runtime.scheduler.isTurnOver(m) ? endTurn(m, next) : next;
}

/** All that the machine has yet to do is in the kernel's frames, so its terms can be collected. */
function poll(m: Machine): Step {
  const { core, runtime, postponed } = m;
  core.setWord(MODE, core.word(MODE) & ~WANTS_HOST);
  core.setWord(ALARM, core.word(COLLECT_AT));
  begin(m);
  if (postponed.length > 0) {
    m.postponed = [];
    return postponed.reduceRight<Continuation>((k, work) => work(k), PROCEED);
  }
  runtime.emitter.sample();
  runtime.collector.makeRoom(m, m.viewFloor, m.collectionBlocks === 0);
  core.tidy(core.kernel.controlInUse());
  begin(m);
  return tick(m, PROCEED);
}

function begin(m: Machine): void {
  m.views.owner = new Activation(m.views.top, m.height);
}

function argumentAt(m: Machine, index: number, budget: number): Term {
  return m.views.term(m.core.words[(ARGUMENTS >> 2) + index]!, budget);
}

function argumentsOf(m: Machine, arity: number, budget: number): Term[] {
  const args = new Array<Term>(arity);
  for (let i = 0; i < arity; i++) args[i] = argumentAt(m, i, budget);
  return args;
}

function invoke(m: Machine, link: Link, builtin: Builtin): Step {
  const { direct, functor } = builtin;
  const { views } = m;
  const budget = m.core.stress === undefined ? READ_AHEAD : 1;
  m.site = link;
  if (direct === undefined) {
    begin(m);
    if (builtin.traits.takesCells === true) return builtin.invoke(m, [], PROCEED);
    return builtin.invoke(
      m,
      argumentsOf(m, functor.arity, builtin.traits.meta === undefined ? budget : 2),
      PROCEED,
    );
  }
  const { top } = views;
  const { arity } = functor;
  views.owner = views.briefOwner;
  let holds: boolean;
  if (builtin.traits.takesCells === true) holds = direct(m);
  else if (arity === 1) holds = direct(m, argumentAt(m, 0, budget));
  else if (arity === 2) holds = direct(m, argumentAt(m, 0, budget), argumentAt(m, 1, budget));
  else if (arity === 3)
    holds = direct(m, argumentAt(m, 0, budget), argumentAt(m, 1, budget), argumentAt(m, 2, budget));
  else holds = direct(m, ...argumentsOf(m, arity, budget));
  if (m.postponed.length === 0) views.releaseFrom(top);
  return holds ? PROCEED : null;
}

function call(m: Machine): Step {
  const link = m.runtime.records.linkAt(m.core.words[SITE >> 2]!);
  const predicate = link.target;
  if (predicate?.isPlainlyHosted === true && m.monitor === undefined)
    return invoke(m, link, predicate.builtin!);
  begin(m);
  const args = argumentsOf(m, link.functor.arity, 2);
  const isDue = m.monitor !== undefined && m.inferences > m.inferenceLimit;
  return isDue
    ? tick(
        m,
        frame(PROCEED, () => callLink(m, link, args, PROCEED)),
      )
    : callLink(m, link, args, PROCEED);
}

/** For a built-in that the kernel has declined. */
function takeOver(m: Machine, predicate: number): Step {
  const { records, shortcuts } = m.runtime;
  const { rest } = shortcuts;
  if (rest === undefined)
    return invoke(m, records.linkAt(m.core.word(SITE)), records.predicateAt(predicate).builtin!);
  shortcuts.rest = undefined;
  begin(m);
  return rest() ? PROCEED : null;
}

function resume(
  m: Machine,
  { value, activation }: { value: Continuation; activation: Activation },
): Step {
  m.views.owner = activation;
  return value === PROCEED ? value : value.resume(m, value);
}

/** A redo counts as an inference, so that `repeat, fail` is polled too. */
function retry(m: Machine): Step {
  const fuel = m.register(FUEL) - 1;
  m.core.words[FUEL >> 2] = fuel;
  const newest = m.newestHeld;
  const step = resume(m, newest.value instanceof Enumeration ? newest : m.popChoice());
  if (fuel < (seesCalls(m) ? OVERDRAWN : 0)) m.interrupt();
  return step;
}

function returnToHost(m: Machine): Step {
  const held = m.held.items[m.core.words[SUBJECT >> 2]! >> 3]!;
  return resume(m, held as Parameters<typeof resume>[1]);
}

function runKernel(m: Machine, entry: number): Step {
  const { core, runtime } = m;
  applyMode(m);
  m.sampler?.leaveHost();
  const reason = core.kernel.run(entry);
  m.sampler?.leaveKernel(reason);
  m.views.catchUp();
  const subject = core.words[SUBJECT >> 2]!;
  switch (reason) {
    case why.WANTS_CALL:
      return call(m);
    case why.WANTS_BODY:
      return takeOver(m, subject);
    case why.WANTS_RETURN:
      return returnToHost(m);
    case why.WANTS_RETRY:
      return retry(m);
    case why.WANTS_POLL:
      return poll(m);
    case why.FOUND_CLAUSE:
      m.found = runtime.records.clauseAt(subject);
      return runKernel(m, HOST_RETURN_STUB);
  }
  begin(m);
  m.site = runtime.topSite;
  if (reason === why.WANTS_LOWERING) {
    lowerClause(m, subject);
    runtime.emitter.noteLowered(subject);
    core.stress?.renew();
    if (core.stress !== undefined) m.interrupt();
    core.setWord(SUBJECT, subject);
    m.entry = CLAUSE_STUB;
    return RUN;
  }
  if (reason === why.FOUND_CYCLE) return refuseCycle(m, subject) || null;
  if (reason === why.WANTS_CUT) {
    m.cutTo(subject / CHOICE_SIZE);
    return PROCEED;
  }
  const predicate = runtime.records.predicateAt(subject);
  return m.raise(noMatchingRule(predicate, argumentsOf(m, predicate.functor.arity, READ_AHEAD)));
}

export function drive(m: Machine): void {
  let step = m.start;
  m.start = null;
  for (;;) {
    if (step === PROCEED || step === null) {
      m.leave();
      step = runKernel(m, step === null ? FAIL_STUB : PROCEED_STUB);
    } else if (step === RUN) step = runKernel(m, m.entry);
    else if (step === STOP) return;
    else if (m.isWaking || m.postponed.length > 0) {
      m.pushFrame(step);
      m.interrupt();
      step = runKernel(m, PROCEED_STUB);
    } else step = step.resume(m, step);
  }
}
