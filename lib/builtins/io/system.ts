/** The environment and the shell. */
import { coroutine, det } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Task } from '../../engine/machine/task.ts';
import type { Device } from '../../platform/platform.ts';
import { domainError } from '../../terms/errors.ts';
import { mustBeText } from '../../terms/text.ts';
import type { Term } from '../../terms/types.ts';
import { waitFor } from '../../engine/scheduler/waiting.ts';
import { pollerOf } from './waiting.ts';

const KILLED_STATUS = 128;

function* shell(m: Machine, line: string, status: Term): Task<boolean> {
  const { host, streams } = m.runtime;
  streams.flushStandard();
  const { exit } = host.processes.shell(line, ['inherit', 'inherit', 'inherit'], pollerOf(m));
  yield* waitFor(m, exit);
  const { signal, status: code } = exit.result();
  return m.unify(status, signal === 0 ? code : KILLED_STATUS + signal);
}

/** The device under `open(pipe(Line), ...)`. Closing it waits for the command. */
export function commandDevice(m: Machine, line: string, isInput: boolean): Device {
  const { host, streams } = m.runtime;
  const poll = pollerOf(m);
  streams.flushStandard();
  const { exit, pipes } = host.processes.shell(
    line,
    isInput ? ['inherit', 'pipe', 'inherit'] : ['pipe', 'inherit', 'inherit'],
    poll,
  );
  const pipe = pipes[isInput ? 1 : 0]!;
  return {
    read: (buffer) => pipe.read!(buffer),
    write: (bytes) => pipe.write!(bytes),
    isReady: (milliseconds) => pipe.isReady!(milliseconds),
    close() {
      streams.flushStandard();
      pipe.close!();
      while (!exit.isDone(10)) poll();
    },
  };
}

function variables(m: Machine, name: Term): Map<string, string> {
  return m.runtime.host.processes.variables(name);
}

export const system = [
  det('getenv', 2, (m, name, value) => {
    const found = variables(m, name).get(mustBeText(name));
    return found !== undefined && m.unify(value, found);
  }),
  det('setenv', 2, (m, name, value) => {
    if (!/^[^=\0]+$/.test(mustBeText(name))) throw domainError('variable_name', name);
    if (mustBeText(value).includes('\0')) throw domainError('text_without_nul', value);
    variables(m, name).set(mustBeText(name), mustBeText(value));
    return true;
  }),
  det('unsetenv', 1, (m, name) => {
    variables(m, name).delete(mustBeText(name));
    return true;
  }),
  coroutine('shell', 1, (m, line) => shell(m, mustBeText(line), 0)),
  coroutine('shell', 2, (m, line, status) => shell(m, mustBeText(line), status)),
];
