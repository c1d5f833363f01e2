/** Engines: goals on machines of their own, which give their answers on request. */
import {
  control,
  coroutine,
  det,
  eachOf,
  nondet,
  type Builtin,
} from '../../engine/machine/builtin.ts';
import { frame } from '../../engine/machine/frames.ts';
import { callGoal } from '../../engine/machine/calls.ts';
import { Machine, PAUSED } from '../../engine/machine/machine.ts';
import { transientState } from '../../engine/machine/runtime.ts';
import type { Task } from '../../engine/machine/task.ts';
import { WaitList } from '../../engine/scheduler/waiting.ts';
import { expected, mustBeNonNegative } from '../../terms/checks.ts';
import { copyTerm } from '../../terms/copy.ts';
import { existenceError, formalError, permissionError, Thrown } from '../../terms/errors.ts';
import { Options } from '../../terms/options.ts';
import { compound, Compound, NIL, type Term } from '../../terms/types.ts';
import { Handle, Handles } from '../threads/handles.ts';

class Engine extends Handle {
  readonly machine: Machine;
  readonly template: Term;
  posted: Term | undefined = undefined;
  yielded: Term | undefined = undefined;
  state: 'waiting' | 'running' | 'finished' = 'waiting';
  readonly callers = new WaitList();

  constructor(creator: Machine, template: Term, goal: Term) {
    super();
    const { context: module, runtime } = creator;
    const m = (this.machine = new Machine(runtime, runtime.scopes.fork(creator.scope)));
    const copy = copyTerm(compound('-', template, goal)) as Compound;
    const done = m.beginRun();
    this.template = copy.at(0);
    m.start = frame(done, () => callGoal(m, copy.at(1), module, done));
    m.state.set(Engine, this);
  }

  get type(): string {
    return 'engine';
  }

  /** Waits while another thread runs it. */
  *awaitTurn(caller: Machine): Task<void> {
    const { machine: m } = this;
    const isFree = (): boolean => this.state !== 'running' || m.fiber === caller.fiber;
    if (isFree()) return;
    yield* this.callers.until(caller, isFree, {
      what: compound('engine', this.term),
      blocker: () => m.fiber,
    });
  }

  /** The next answer. The engine runs under the limits of its caller, and in that one's turns. */
  *next(caller: Machine): Task<Term | undefined> {
    const m = this.machine;
    if (this.state === 'running') yield* this.awaitTurn(caller);
    if (this.state === 'finished') throw existenceError('engine', this.term);
    if (this.state === 'running')
      throw permissionError('resume', 'engine', this.term, 'already running');
    this.state = 'running';
    const { fiber } = m;
    Object.assign(m, { caller, canPause: caller.canPause, fiber: caller.fiber });
    try {
      let outcome = m.run();
      for (; outcome === PAUSED; outcome = m.run()) yield 'pause';
      if (outcome instanceof Thrown) throw outcome;
      if (!outcome) return undefined;
      this.state = 'waiting';
      return copyTerm(this.yielded ?? this.template);
    } finally {
      if (this.state === 'running') this.state = 'finished';
      this.yielded = undefined;
      Object.assign(m, { caller: undefined, fiber });
      if (this.state === 'finished') m.scope.end();
      if (this.state === 'finished') m.end();
      this.callers.wakeAll();
    }
  }
}

export const liveEngines = transientState(() => new Handles<Engine>());

function mustBeEngine(m: Machine, handle: Term): Engine {
  const engine = liveEngines(m).find(handle);
  if (engine !== undefined) return engine;
  throw typeof handle === 'string' || handle instanceof Engine
    ? existenceError('engine', handle)
    : expected('engine', handle);
}

function ownEngine(m: Machine): Engine | undefined {
  return m.state.get(Engine) as Engine | undefined;
}

function create(
  m: Machine,
  template: Term,
  goal: Term,
  handle: Term,
  options: Term = NIL,
): boolean {
  const given = new Options(options);
  const alias = typeof handle === 'string' ? handle : given.atom('alias');
  const stackLimit = given.read('stack_limit', mustBeNonNegative);
  if (alias !== undefined && liveEngines(m).find(alias))
    throw permissionError('create', 'engine', alias);
  const engine = liveEngines(m).add(new Engine(m, template, goal), alias);
  if (stackLimit !== undefined) engine.machine.scope.flags.set('stack_limit', stackLimit);
  return m.unify(handle, engine.term);
}

function post(m: Machine, handle: Term, term: Term): boolean {
  const engine = mustBeEngine(m, handle);
  if (engine.posted !== undefined)
    throw permissionError('post_to', 'engine', handle, 'already pending');
  engine.posted = copyTerm(term);
  return true;
}

function* next(m: Machine, handle: Term, answer: Term): Task<boolean> {
  const found = yield* mustBeEngine(m, handle).next(m);
  return found !== undefined && m.unify(answer, found);
}

export const engines: Builtin[] = [
  det('engine_create', 3, create, { meta: ['?', 0, '?'] }),
  det('engine_create', 4, create, { meta: ['?', 0, '-', '+'] }),
  coroutine('engine_next', 2, next),
  coroutine('engine_next_reified', 2, function* (m, handle, result) {
    try {
      const found = yield* mustBeEngine(m, handle).next(m);
      return m.unify(result, found === undefined ? 'no' : compound('the', found));
    } catch (thrown) {
      if (!(thrown instanceof Thrown) || !thrown.catchable) throw thrown;
      return m.unify(result, compound('throw', thrown.ball));
    }
  }),
  det('engine_post', 2, post),
  coroutine('engine_post', 3, function* (m, handle, term, answer) {
    yield* mustBeEngine(m, handle).awaitTurn(m);
    return post(m, handle, term) && (yield* next(m, handle, answer));
  }),
  control('engine_yield', 1, (m, k, term) => {
    const engine = ownEngine(m);
    if (engine === undefined || m.isNested)
      throw permissionError('execute', 'vmi', 'I_YIELD', 'not an engine');
    engine.yielded = term;
    m.start = k;
    return m.stop(true);
  }),
  det('engine_fetch', 1, (m, term) => {
    const engine = ownEngine(m);
    const posted = engine?.posted;
    if (posted === undefined)
      throw formalError(
        compound('existence_error', 'term', 'delivery', engine?.term ?? 'main'),
        'Use engine_post/2,3',
      );
    engine!.posted = undefined;
    return m.unify(term, posted);
  }),
  det(
    'engine_self',
    1,
    (m, handle) => ownEngine(m) !== undefined && m.unify(handle, ownEngine(m)!.term),
  ),
  det('engine_destroy', 1, (m, handle) => {
    const engine = mustBeEngine(m, handle);
    liveEngines(m).remove(engine);
    if (engine.state !== 'waiting') return true;
    engine.machine.cutTo(0);
    engine.machine.scope.end();
    engine.machine.end();
    return true;
  }),
  det('is_engine', 1, (m, handle) => liveEngines(m).find(handle) !== undefined),
  nondet('current_engine', 1, (m, handle) =>
    eachOf(liveEngines(m).all(), ({ term }) => m.unify(handle, term)),
  ),
];
