/** Puts the layers together into an instance. */
import { sources } from '#library';
import { foreignLibrary } from '../../interop/libraries.ts';
import { BUILTINS } from '../builtins/index.ts';
import { compiler } from '../engine/compiler/index.ts';
import { Runtime, type Tier } from '../engine/runtime.ts';
import { callUnknown } from '../loader/autoload.ts';
import { Host, type Permissions } from '../platform/host.ts';
import type { Platform } from '../platform/platform.ts';
import { ByteInput } from '../streams/input.ts';
import { ByteOutput } from '../streams/output.ts';
import { StreamTable } from '../streams/table.ts';
import type { Term } from '../terms/types.ts';

export function createRuntime(
  platform: Platform,
  permissions: Permissions,
  tier: Tier = 'mixed',
): Runtime {
  const runtime = new Runtime({
    platform,
    host: new Host(platform, permissions, sources),
    streams: new StreamTable(
      new ByteInput(platform.stdin),
      new ByteOutput(platform.stdout, 'line'),
      new ByteOutput(platform.stderr, 'false'),
    ),
    flags: new Map<string, Term>([
      ['double_quotes', 'string'],
      ['back_quotes', 'codes'],
      ['unknown', 'error'],
      ['stack_limit', 2 ** 30],
    ]),
    builtins: BUILTINS,
    foreignLibrary,
    compiler,
    callUnknown,
  });
  runtime.setTier(tier);
  return runtime;
}
