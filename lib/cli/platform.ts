/** The command has its process to itself, and so may tune V8. */
import { nodePlatform } from '../platform/node/index.ts';
import type { Platform } from '../platform/platform.ts';

/** Later versions have a quick compiler that comes before the optimiser. */
let isTuned = parseInt(process.versions.v8) >= 12;

/** Loading makes hundreds of functions warm at once. With less inlining they leave the optimiser's queue sooner. */
function tune(): void {
  isTuned = true;
  process
    .getBuiltinModule('node:v8')
    .setFlagsFromString('--max-inlined-bytecode-size-cumulative=200');
}

/** A change of flags slows the loading of Node's own modules, so it waits for the first look at the heap. */
export const commandPlatform: Platform = {
  ...nodePlatform,
  heap() {
    const heap = nodePlatform.heap();
    if (!isTuned) tune();
    return heap;
  },
};
