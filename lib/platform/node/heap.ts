/** V8's heap. */
const MEGABYTE = 1 << 20;
/** The largest semi-space of V8's own choice, before Node 24 and from then on. */
const USUAL_SEMI_SPACE = 16 * MEGABYTE;
const LATER_SEMI_SPACE = 64 * MEGABYTE;
/** V8 counts a young generation as three semi-spaces. */
const SEMI_SPACES = 3;

const v8 = (): typeof import('node:v8') => process.getBuiltinModule('node:v8');

let oldGeneration: number | undefined;
let collector: (() => void) | undefined;

/** The bytes that one of Node's options in megabytes names, if it is given. */
function sizeOption(name: string): number | undefined {
  const words = `${process.env.NODE_OPTIONS ?? ''} ${process.execArgv.join(' ')}`;
  const given = [...words.replaceAll('_', '-').matchAll(new RegExp(`--${name}[= ](\\d+)`, 'g'))];
  return Number(given.at(-1)?.[1]) * MEGABYTE || undefined;
}

/** V8 reports one limit for both generations, but only the old one can hold lasting objects. */
function oldGenerationOf(both: number): number {
  const usual = parseInt(process.versions.v8) > 12 ? LATER_SEMI_SPACE : USUAL_SEMI_SPACE;
  const semiSpace = sizeOption('max-semi-space-size') ?? usual;
  // The option holds for every thread. The main thread has no resource limits.
  const { maxOldGenerationSizeMb } = process.getBuiltinModule('node:worker_threads').resourceLimits;
  const given =
    sizeOption('max-old-space-size') ??
    (maxOldGenerationSizeMb === undefined ? undefined : maxOldGenerationSizeMb * MEGABYTE);
  return given !== undefined && given < both
    ? given
    : Math.max(both - SEMI_SPACES * semiSpace, both / 4);
}

export function heap(): { used: number; limit: number } {
  const { used_heap_size: used, heap_size_limit: both } = v8().getHeapStatistics();
  return { used, limit: (oldGeneration ??= oldGenerationOf(both)) };
}

export function collectGarbage(): void {
  if (collector === undefined) {
    v8().setFlagsFromString('--expose-gc');
    collector = process.getBuiltinModule('node:vm').runInNewContext('gc') as () => void;
  }
  collector();
}
