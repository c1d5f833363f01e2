/** on_signal/3. A signal arrives when the event loop runs, and is handled at the next poll. */
import { det, eachOf, nondet } from '../../engine/machine/builtin.ts';
import type { Machine, Poller } from '../../engine/machine/machine.ts';
import type { Module } from '../../engine/database/modules.ts';
import { transientState } from '../../engine/machine/runtime.ts';
import { holdResource } from '../../engine/scheduler/closing.ts';
import { mustBeAtom } from '../../terms/checks.ts';
import { domainError, errorIn } from '../../terms/errors.ts';
import { compound, Var, type Term } from '../../terms/types.ts';

const NUMBERS = new Map(
  Object.entries({
    hup: 1,
    int: 2,
    quit: 3,
    usr1: 10,
    usr2: 12,
    pipe: 13,
    alrm: 14,
    term: 15,
    chld: 17,
    cont: 18,
    winch: 28,
  }),
);

interface Trap {
  readonly module: Module;
  readonly handler: string;
  readonly release: () => void;
}

const signals = transientState(() => ({
  traps: new Map<string, Trap>(),
  arrived: [] as string[],
  machine: undefined as Machine | undefined,
}));

const deliver: Poller = (m) => {
  const { traps, arrived } = signals(m);
  for (let name; (name = arrived.shift()) !== undefined;) {
    const trap = traps.get(name);
    if (trap?.handler === 'throw')
      throw errorIn(compound('signal', name, NUMBERS.get(name)!), new Var());
    if (trap !== undefined && trap.handler !== 'ignore')
      m.once(compound(trap.handler, name), trap.module);
  }
};

/** Makes this machine the one that handles signals. */
export function receiveSignals(m: Machine): void {
  signals(m).machine = m;
  m.pollers.add(deliver);
}

function mustBeSignal(signal: Term): string {
  const given =
    typeof signal === 'number' ? signal : mustBeAtom(signal).toLowerCase().replace(/^sig/, '');
  const found = [...NUMBERS].find((entry) => entry.includes(given));
  if (found === undefined) throw domainError('signal', signal);
  return found[0];
}

function onSignal(m: Machine, signal: Term, old: Term, qualified: Term): boolean {
  const name = mustBeSignal(signal);
  const state = signals(m);
  const earlier = state.traps.get(name);
  if (!m.unify(m.context.strip(old)[1], earlier?.handler ?? 'default')) return false;
  const [module, given] = m.context.strip(qualified);
  const handler = mustBeAtom(given);
  if (m.context.strip(old)[1] === handler && (earlier?.module ?? module) === module) return true;
  if (handler === 'default' || handler === 'debug') state.traps.delete(name);
  else {
    const untrap = m.runtime.host.processes.trap(`SIG${name.toUpperCase()}`, () => {
      state.arrived.push(name);
      state.machine?.nudge();
    });
    const forget = holdResource(m, untrap);
    const release = (): void => (untrap(), forget());
    state.traps.set(name, { module, handler, release });
    receiveSignals(m);
  }
  earlier?.release();
  return true;
}

export const signalHandlers = [
  det('on_signal', 3, onSignal, { meta: ['+', ':', ':'] }),
  nondet('current_signal', 3, (m, name, number, handler) =>
    eachOf([...NUMBERS], ([known, code]) => {
      const trap = signals(m).traps.get(known);
      return (
        m.unify(name, known) &&
        m.unify(number, code) &&
        m.unify(handler, trap?.handler ?? 'default')
      );
    }),
  ),
];
