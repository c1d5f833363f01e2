/** prolog_listen/2: goals that hear of changes to a predicate, and of other events. */
import { CHANNELS, Listeners } from '../../engine/database/listeners.ts';
import { det } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { mustBeFunctorIndicator } from '../../loader/indicators.ts';
import { mustBeCallable } from '../../terms/checks.ts';
import { copyTerm } from '../../terms/copy.ts';
import { domainError } from '../../terms/errors.ts';
import { Options } from '../../terms/options.ts';
import { NIL, type Term } from '../../terms/types.ts';
import { selfOf } from '../threads/thread.ts';

function listenersOf(m: Machine, qualified: Term): Listeners {
  const [context, channel] = m.context.strip(qualified);
  if (channel === 'this_thread_exit') return (selfOf(m).exitListeners ??= new Listeners());
  const known = CHANNELS.find((name) => name === channel);
  if (known !== undefined) return (m.runtime.listeners[known] ??= new Listeners());
  if (typeof channel === 'string') throw domainError('event', channel);
  const [module, principal] = mustBeFunctorIndicator(context, channel);
  const predicate = module.local(principal) ?? module.lookup(principal) ?? module.own(principal);
  const listeners = (predicate.listeners ??= new Listeners());
  predicate.reconfigure();
  return listeners;
}

function listen(m: Machine, channel: Term, closure: Term, given: Term = NIL): boolean {
  const options = new Options(given);
  const isFirst = options.oneOf('as', ['first', 'last']) !== 'last';
  mustBeCallable(m.context.strip(closure)[1]);
  const kept = copyTerm(m.context.qualify(closure));
  listenersOf(m, channel).add(kept, options.atom('name'), isFirst);
  return true;
}

function unlisten(m: Machine, channel: Term, closure: Term): boolean {
  listenersOf(m, channel).remove(m.context.qualify(closure));
  return true;
}

export const listening = [
  det('prolog_listen', 2, listen, { meta: [':', ':'] }),
  det('prolog_listen', 3, listen, { meta: [':', ':', '+'] }),
  det('prolog_unlisten', 2, unlisten, { meta: [':', ':'] }),
];
