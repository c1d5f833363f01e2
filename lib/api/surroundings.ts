/** What an instance makes of the platform that the build is for. */
import { platform } from '#platform';
import type { Tier } from '../engine/machine/runtime.ts';
import { MemoryFiles } from '../platform/memory-files.ts';
import type { Platform } from '../platform/platform.ts';
import type { PrologOptions } from './types.ts';

const isBrowser = !Object.hasOwn(platform, 'files');

/** A browser does not tell how full its heap is, so there only a limit can guard it. */
export const DEFAULT_MEMORY = isBrowser ? 2 ** 29 : undefined;

let mayEvaluate: boolean | undefined;

export function platformWith(files: PrologOptions['files']): Platform {
  if (files === undefined && !isBrowser) return platform;
  return { ...platform, files: new MemoryFiles(files ?? {}), workingDirectory: () => '/' };
}

function tryEvaluating(): boolean {
  try {
    // oxlint-disable-next-line typescript/no-implied-eval -- Only an attempt tells what the policy is.
    return new Function('return true')() === true;
  } catch {
    return false;
  }
}

/** Falls back on the interpreter where code may not be generated. */
export function usableTier(wanted: Tier | undefined): Tier {
  if (wanted === 'interpreted' || (mayEvaluate ??= tryEvaluating())) return wanted ?? 'mixed';
  if (wanted === 'compiled')
    throw new TypeError('The compiled tier needs eval, which is forbidden here');
  return 'interpreted';
}
