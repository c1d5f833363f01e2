/** Goals of the Tau program, run from Hornbeam. Tau answers through timers, which cannot be waited for here. */
import {
  compound,
  permissionError,
  Thrown,
  Var,
  type Machine,
  type Solutions,
  type Term,
} from '../foreign.ts';
import { Crossing, type Shores } from './crossing.ts';
import type { TauAnswer, TauSession, TauSubstitution, TauThread } from './types.ts';

/** For a session that is in a call-back: the replies that Tau would have put on timers. */
const replies = new WeakMap<TauSession, (() => void)[]>();

/** Stands in for `Thread.again` during a call-back; catch/3 and others run threads of their own. */
export function resumeInCallback(thread: TauThread): boolean {
  const queue = replies.get(thread.session);
  if (queue === undefined) return false;
  while (thread.__calls.length > 0) {
    for (let top; (top = thread.points.at(-1)) && top.goal !== null && top.error !== true;)
      if (thread.step() === true) return true;
    const receiver = thread.__calls.shift()!;
    const state = thread.points.pop();
    if (state === undefined) queue.push(() => receiver.fail(false));
    else if (state.goal === null) queue.push(() => receiver.success(thread.format_success(state)));
    else {
      thread.points = [];
      queue.push(() => receiver.error(thread.format_error(state)));
    }
  }
  return true;
}

/** Undefined if the goal waits for something. */
function answerNow(thread: TauThread): TauAnswer | undefined {
  const { session } = thread;
  const outer = replies.get(session);
  const queue: (() => void)[] = [];
  let answer: TauAnswer | undefined;
  replies.set(session, queue);
  try {
    thread.answer((given) => (answer = given));
    for (let reply; (reply = queue.shift()) !== undefined;) reply();
    return answer;
  } finally {
    if (outer === undefined) replies.delete(session);
    else replies.set(session, outer);
  }
}

export function* solveInTau(shores: Shores, m: Machine, goal: Term): Solutions {
  const { pl, session } = shores;
  const crossing = new Crossing(shores);
  const thread = new pl.type.Thread(session);
  thread.format_success = (state) => state.substitution;
  thread.format_error = (state) => state.goal;
  thread.add_goal(crossing.toTau(goal));
  const variables = [...crossing.variables];
  for (let answer; (answer = answerNow(thread)) !== false;) {
    if (answer === undefined)
      throw permissionError('await', 'goal', goal, 'a call-back must not be asynchronous');
    const back = new Crossing(shores);
    if (answer instanceof pl.type.Term) throw new Thrown(back.fromTau(answer.args[0]!));
    const { links } = answer as TauSubstitution;
    const values = variables.map(([name]) => (links[name] ? back.fromTau(links[name]) : new Var()));
    const isUnified = m.unify(
      compound('v', 0, ...variables.map(([, variable]) => variable)),
      compound('v', 0, ...values),
    );
    if (thread.points.length === 0) return isUnified;
    yield isUnified;
  }
  return false;
}
