/** protocol/1: a copy of the dialogue on the standard streams, in a file. */
import { det } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { transientState } from '../../engine/machine/runtime.ts';
import { holdResource } from '../../engine/scheduler/closing.ts';
import type { Device } from '../../platform/platform.ts';
import type { Term } from '../../terms/types.ts';
import { mustBeFileName } from './file-name.ts';

const protocols = transientState(() => ({
  current: undefined as { file: Term; end(): void } | undefined,
}));

function copying(device: Device, copy: Device): Device {
  return Object.assign(Object.create(device) as Device, {
    read(buffer: Uint8Array): number {
      const count = device.read!(buffer);
      copy.write!(buffer.subarray(0, count));
      return count;
    },
    write(bytes: Uint8Array): void {
      device.write!(bytes);
      copy.write!(bytes);
    },
  });
}

function stop(m: Machine): boolean {
  m.runtime.streams.flushStandard();
  protocols(m).current?.end();
  protocols(m).current = undefined;
  return true;
}

function start(m: Machine, file: Term, mode: 'write' | 'append'): boolean {
  stop(m);
  const { host, streams } = m.runtime;
  const copy = host.open(mustBeFileName(file), mode);
  const originals = streams.standard.map((stream) => [stream, stream.device!] as const);
  for (const [stream, device] of originals) stream.device = copying(device, copy);
  const end = (): void => {
    forget();
    for (const [stream, device] of originals) stream.device = device;
    copy.close?.();
  };
  const forget = holdResource(m, () => void stop(m), { wakesThreads: false });
  protocols(m).current = { file, end };
  return true;
}

export const protocol = [
  det('protocol', 1, (m, file) => start(m, file, 'write')),
  det('protocola', 1, (m, file) => start(m, file, 'append')),
  det('noprotocol', 0, stop),
  det('protocolling', 1, (m, file) => {
    const { current } = protocols(m);
    return current !== undefined && m.unify(file, current.file);
  }),
];
