/** Puts the layers together into an instance. */
import { sources } from '#library';
import { foreignLibrary } from '../libraries/index.ts';
import { BUILTINS } from '../builtins/index.ts';
import { Stress } from '../engine/core/stress.ts';
import { Machine } from '../engine/machine/machine.ts';
import { Runtime, TIERS, type Caller, type Tier } from '../engine/machine/runtime.ts';
import { withBacktrace } from '../interactive/debugger/raising.ts';
import { recorderOf } from '../interactive/debugger/recorder.ts';
import { blockOnDevice } from '../engine/scheduler/devices.ts';
import { callUnknown } from '../loader/autoload.ts';
import { prepareProgram } from '../loader/prepare.ts';
import { Host, type Permissions } from '../platform/host.ts';
import type { Platform } from '../platform/platform.ts';
import { ByteInput } from '../streams/input.ts';
import { ByteOutput } from '../streams/output.ts';
import { StreamTable } from '../streams/table.ts';

export function createRuntime(
  platform: Platform,
  permissions: Permissions,
  tier: Tier = 'mixed',
  devices: Pick<Platform, 'stdin' | 'stdout' | 'stderr'> = platform,
  onUnknown: Caller = callUnknown,
): Runtime {
  if (!TIERS.includes(tier))
    throw new TypeError(`The tier must be one of ${TIERS.join(', ')}, not ${tier}`);
  const runtime = new Runtime({
    platform,
    host: new Host(platform, permissions, sources),
    streams: new StreamTable(
      new ByteInput(devices.stdin),
      new ByteOutput(devices.stdout, 'line'),
      new ByteOutput(devices.stderr, 'false'),
    ),
    builtins: BUILTINS,
    foreignLibrary,
    tier,
    makeMachine: (owner) => new Machine(owner),
    onRaise: withBacktrace,
    callUnknown(m, link, args, k) {
      if (m.monitor !== undefined) recorderOf(m).noteUnknown(link, args);
      return onUnknown(m, link, args, k);
    },
  });
  runtime.streams.beforeInput = (device) => blockOnDevice(runtime, device);
  runtime.flags.setDefault('tier', runtime.core.isCompiled ? tier : 'interpreted');
  if (platform.processes?.variable('HORNBEAM_STRESS') === '1') runtime.core.stress = new Stress();
  prepareProgram({ runtime });
  return runtime;
}
