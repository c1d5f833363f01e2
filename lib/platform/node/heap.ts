/**
 * V8's heap. A large young generation spares a program that builds large passing terms most of its
 * garbage collection, but only costs memory where a parser loads data to stay. So a thread that may
 * have a large one gets it only once Prolog code itself keeps filling the old generation.
 */
const MEGABYTE = 1 << 20;
/** The largest semi-space of V8's own choice, and of the command's. */
const USUAL_SEMI_SPACE = 16 * MEGABYTE;
export const LARGEST_SEMI_SPACE = 128 * MEGABYTE;
/** V8's own choice from Node 24 on. */
const LATER_SEMI_SPACE = 64 * MEGABYTE;
/** V8 counts a young generation as three semi-spaces. */
export const SEMI_SPACES = 3;

const MS_BETWEEN_LOOKS = 2;
/** A collection that promotes this much has been slow, and this many such show a habit. */
const LARGE_PROMOTION = 4 * MEGABYTE;
const LARGE_PROMOTIONS = 3;

const v8 = (): typeof import('node:v8') => process.getBuiltinModule('node:v8');

/** Whether V8 sizes the young generation as it does from Node 24 on. */
export function hasLaterSizing(): boolean {
  return parseInt(process.versions.v8) > 12;
}

class YoungGeneration {
  private promotions = 0;
  private growthFactor = 2;
  private lookedAt = 0;
  private old = 0;

  steer(isComputing: boolean): void {
    const now = process.uptime() * 1000;
    if (this.promotions === LARGE_PROMOTIONS || now < this.lookedAt + MS_BETWEEN_LOOKS) return;
    this.lookedAt = now;
    const spaces = v8().getHeapSpaceStatistics();
    const young = spaces.find((space) => space.space_name === 'new_space');
    const old = spaces.find((space) => space.space_name === 'old_space')?.space_used_size;
    if (young === undefined || old === undefined) return;
    if (old - this.old >= LARGE_PROMOTION) this.promotions = isComputing ? this.promotions + 1 : 0;
    this.old = old;
    // Pages have headers, so the capacity is a little below the size.
    const capacity = young.space_used_size + young.space_available_size;
    const wanted = this.promotions === LARGE_PROMOTIONS ? LARGEST_SEMI_SPACE : USUAL_SEMI_SPACE;
    this.setGrowthFactor(Math.max(Math.floor(wanted / capacity), 1));
  }

  private setGrowthFactor(factor: number): void {
    if (factor !== this.growthFactor)
      v8().setFlagsFromString(`--semi-space-growth-factor=${factor}`);
    this.growthFactor = factor;
  }
}

let large: YoungGeneration | undefined;
let oldGeneration: number | undefined;
let collector: (() => void) | undefined;

/** Call this on a thread whose semi-spaces may reach `LARGEST_SEMI_SPACE`. */
export function steerYoungGeneration(): void {
  large = new YoungGeneration();
}

/** The bytes that one of Node's options in megabytes names, if it is given. */
function sizeOption(name: string): number | undefined {
  const words = `${process.env.NODE_OPTIONS ?? ''} ${process.execArgv.join(' ')}`;
  const given = [...words.replaceAll('_', '-').matchAll(new RegExp(`--${name}[= ](\\d+)`, 'g'))];
  return Number(given.at(-1)?.[1]) * MEGABYTE || undefined;
}

/** V8 reports one limit for both generations, but only the old one can hold lasting objects. */
function oldGenerationOf(both: number): number {
  const usual = hasLaterSizing() ? LATER_SEMI_SPACE : USUAL_SEMI_SPACE;
  const semiSpace = large ? LARGEST_SEMI_SPACE : (sizeOption('max-semi-space-size') ?? usual);
  // The option holds for every thread. The main thread has no resource limits.
  const { maxOldGenerationSizeMb } = process.getBuiltinModule('node:worker_threads').resourceLimits;
  const given =
    sizeOption('max-old-space-size') ??
    (maxOldGenerationSizeMb === undefined ? undefined : maxOldGenerationSizeMb * MEGABYTE);
  return given !== undefined && given < both
    ? given
    : Math.max(both - SEMI_SPACES * semiSpace, both / 4);
}

export function heap(isComputing = false): { used: number; limit: number } {
  large?.steer(isComputing);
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
