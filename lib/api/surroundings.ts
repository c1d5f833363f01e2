/** What an instance makes of the platform that the build is for. */
import { platform } from '#platform';
import { MemoryFiles } from '../platform/memory-files.ts';
import type { Platform } from '../platform/platform.ts';
import type { PrologOptions } from './types.ts';

const isBrowser = !Object.hasOwn(platform, 'files');

/** A browser does not tell how full its heap is, so there only a limit can guard it. */
export const DEFAULT_MEMORY = isBrowser ? 2 ** 29 : undefined;

export function platformWith(files: PrologOptions['files']): Platform {
  if (files === undefined && !isBrowser) return platform;
  return { ...platform, files: new MemoryFiles(files ?? {}), workingDirectory: () => '/' };
}
