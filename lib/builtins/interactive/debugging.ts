/** Switching the debugger, and looking at the stack of calls. */
import { callers, entriesTerm } from '../../interactive/debugger/backtrace.ts';
import { recorderOf } from '../../interactive/debugger/recorder.ts';
import { debugSettings, PORTS, type Port } from '../../interactive/debugger/settings.ts';
import { watchCalls } from '../../interactive/debugger/tracer.ts';
import { coroutine, det } from '../../engine/machine/builtin.ts';
import { ClauseFrames } from '../../engine/machine/clause-frames.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Predicate } from '../../engine/database/predicate.ts';
import { solve, type Task } from '../../engine/machine/task.ts';
import { autoload } from '../../loader/autoload.ts';
import { itemsOf, mustBeFunctorIndicator } from '../../loader/indicators.ts';
import { printMessage } from '../../loader/messages.ts';
import { show } from '../../loader/messages/wording.ts';
import { mustBeAtom, mustBeInteger } from '../../terms/checks.ts';
import { domainError, existenceError } from '../../terms/errors.ts';
import { list, listItems, mustBeList } from '../../terms/lists.ts';
import { arg, compound, hasFunctor, type Term } from '../../terms/types.ts';
import { callableFrom } from '../../interactive/toplevel/names.ts';

function setMode(m: Machine, isDebugging: boolean, isTracing: boolean): true {
  m.runtime.flags.set('debug', String(isDebugging));
  debugSettings(m).isTracing = isTracing;
  if (isDebugging) watchCalls(m);
  return true;
}

function isTracing(m: Machine): boolean {
  return m.runtime.flags.get('debug') === 'true' && debugSettings(m).isTracing;
}

function inform(m: Machine, text: string): Task<void> {
  return printMessage(m, 'informational', compound('format', '~w', list([text])));
}

/** A name alone stands for all its arities, in every module if the caller's sees none. */
function* predicatesNamed(m: Machine, specification: Term): Task<Predicate[]> {
  const found: Predicate[] = [];
  for (const [context, item] of itemsOf(m.context, specification)) {
    const before = found.length;
    const [module, principal] =
      typeof item === 'string' ? [context] : mustBeFunctorIndicator(context, item);
    const isMeant = (each: Predicate['functor']): boolean =>
      each === principal || each.name === item;
    for (const each of callableFrom(module).filter(isMeant))
      found.push((yield* autoload(m, module, each))!);
    if (found.length === before)
      for (const other of m.runtime.modules.values())
        for (const { local } of other.links.values())
          if (local?.isDefined && local.module === other && isMeant(local.functor))
            found.push(local);
    if (found.length === before) throw existenceError('procedure', item);
  }
  return found;
}

function* setSpyPoints(m: Machine, predicates: Predicate[], isOn: boolean): Task<boolean> {
  const { spied } = debugSettings(m);
  for (const predicate of predicates) {
    const name = show(m, predicate.indicator);
    if (isOn) spied.add(predicate);
    if (isOn) yield* inform(m, `Spy point on ${name}`);
    else if (spied.delete(predicate)) yield* inform(m, `Spy point removed from ${name}`);
  }
  return !isOn || setMode(m, true, isTracing(m));
}

const PORT_SETS: Record<string, readonly Port[]> = {
  all: PORTS,
  full: PORTS,
  tight: ['call', 'redo', 'fail', 'exception'],
  half: ['call', 'redo'],
  loose: ['call'],
  none: [],
};

/** Each item is `+Ports`, `-Ports` or `?(Ports)`; a name alone adds a port, or chooses a set. */
function changePorts(ports: Set<Port>, specification: Term): boolean {
  return (listItems(specification) ?? [specification]).every((item) => {
    const sign = ['+', '-', '?'].find((name) => hasFunctor(item, name, 1));
    const name = mustBeAtom(hasFunctor(item, sign ?? '', 1) ? arg(item, 0) : item);
    const isSet = Object.hasOwn(PORT_SETS, name);
    const named = isSet ? PORT_SETS[name]! : PORTS.filter((port) => port === name);
    if (!isSet && named.length === 0) throw domainError('port', name);
    if (sign === '?') return named.every((port) => ports.has(port));
    if (sign === undefined && isSet) ports.clear();
    for (const port of named) ports[sign === '-' ? 'delete' : 'add'](port);
    return true;
  });
}

/** The callers of the predicate of library(prolog_stack) that asks. */
function backtrace(m: Machine, most: Term, frames: Term): boolean {
  const limit = Number(mustBeInteger(most));
  const { current, isAttached } = recorderOf(m);
  const asking = isAttached && current?.shown?.isOpen === false ? current.shown : undefined;
  const innermost = asking === undefined ? current : asking.parent;
  const entries = callers(m, new ClauseFrames(m), innermost, limit, asking?.predicate.functor);
  return m.unify(frames, entriesTerm(m, entries));
}

const QUALIFIED_ARGUMENT = { meta: [':'] };

export const debugging = [
  det('trace', 0, (m) => setMode(m, true, true)),
  det('notrace', 0, (m) => setMode(m, m.runtime.flags.get('debug') === 'true', false)),
  det('tracing', 0, isTracing),
  det('debug', 0, (m) => setMode(m, true, isTracing(m))),
  det('nodebug', 0, (m) => setMode(m, false, false)),
  coroutine(
    'notrace',
    1,
    function* (m, goal) {
      const settings = debugSettings(m);
      const { isTracing: before } = settings;
      settings.isTracing = false;
      try {
        return yield* solve(goal, m.context);
      } finally {
        settings.isTracing = before;
      }
    },
    { meta: [0] },
  ),
  coroutine(
    'spy',
    1,
    function* (m, names) {
      return yield* setSpyPoints(m, yield* predicatesNamed(m, names), true);
    },
    QUALIFIED_ARGUMENT,
  ),
  coroutine(
    'nospy',
    1,
    function* (m, names) {
      return yield* setSpyPoints(m, yield* predicatesNamed(m, names), false);
    },
    QUALIFIED_ARGUMENT,
  ),
  coroutine('nospyall', 0, (m) => setSpyPoints(m, [...debugSettings(m).spied], false)),
  coroutine('debugging', 0, function* (m) {
    const names = [...debugSettings(m).spied].map(({ indicator }) => show(m, indicator));
    yield* inform(m, `Debug mode is ${m.runtime.flags.get('debug') === 'true' ? 'on' : 'off'}`);
    yield* inform(m, names.length > 0 ? `Spy points on: ${names.join(', ')}` : 'No spy points');
    return true;
  }),
  det('leash', 1, (m, ports) => changePorts(debugSettings(m).leashed, ports)),
  det('visible', 1, (m, ports) => changePorts(debugSettings(m).visible, ports)),
  coroutine('$print_message', 3, function* (m, kind, message, more) {
    yield* printMessage(m, kind, message, mustBeList(more));
    return true;
  }),
  det('$callers', 2, backtrace),
];
