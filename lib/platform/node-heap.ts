/**
 * V8's heap. A large young generation spares a program that builds large passing terms most of its
 * garbage collection, but only costs memory where data is loaded to stay. So a thread that may have
 * a large one gets it only once much has been promoted and has then died, or a query's stacks are deep.
 */
const MEGABYTE = 1 << 20;
/** The largest semi-space of V8's own choice, and of the command's. */
const USUAL_SEMI_SPACE = 16 * MEGABYTE;
export const LARGEST_SEMI_SPACE = 128 * MEGABYTE;
/** V8 counts a young generation as three semi-spaces. */
export const SEMI_SPACES = 3;

const MS_BETWEEN_LOOKS = 2;
const LEAST_WASTE = 32 * MEGABYTE;
const LEAST_WASTE_PER_MS = MEGABYTE / 40;

const v8 = (): typeof import('node:v8') => process.getBuiltinModule('node:v8');

class YoungGeneration {
  private mayGrow = false;
  private growthFactor = 2;
  private lookedAt = 0;
  private old = 0;
  private collectedAt = 0;

  steer(): void {
    const now = process.uptime() * 1000;
    if (this.mayGrow || now < this.lookedAt + MS_BETWEEN_LOOKS) return;
    this.lookedAt = now;
    const spaces = v8().getHeapSpaceStatistics();
    const young = spaces.find((space) => space.space_name === 'new_space');
    const old = spaces.find((space) => space.space_name === 'old_space')?.space_used_size;
    if (young === undefined || old === undefined) return;
    const freed = this.old - old;
    this.old = old;
    if (freed >= LEAST_WASTE) {
      if (freed >= (now - this.collectedAt) * LEAST_WASTE_PER_MS) return this.release();
      this.collectedAt = now;
    }
    // Pages have headers, so the capacity is a little below the size.
    const isFull = young.space_used_size + young.space_available_size > USUAL_SEMI_SPACE * 0.75;
    this.setGrowthFactor(isFull ? 1 : 2);
  }

  release(): void {
    this.mayGrow = true;
    this.setGrowthFactor(8);
  }

  private setGrowthFactor(factor: number): void {
    if (factor !== this.growthFactor)
      v8().setFlagsFromString(`--semi-space-growth-factor=${factor}`);
    this.growthFactor = factor;
  }
}

let large: YoungGeneration | undefined;
let collector: (() => void) | undefined;

/** Call this on a thread whose semi-spaces may reach `LARGEST_SEMI_SPACE`. */
export function steerYoungGeneration(): void {
  large = new YoungGeneration();
}

export function expectPassingData(): void {
  large?.release();
}

/** The limit is as if the young generation had its usual size. */
export function heap(): { used: number; limit: number } {
  large?.steer();
  const { used_heap_size: used, heap_size_limit: limit } = v8().getHeapStatistics();
  const extra = large === undefined ? 0 : SEMI_SPACES * (LARGEST_SEMI_SPACE - USUAL_SEMI_SPACE);
  return { used, limit: limit - extra };
}

export function collectGarbage(): void {
  if (collector === undefined) {
    v8().setFlagsFromString('--expose-gc');
    collector = process.getBuiltinModule('node:vm').runInNewContext('gc') as () => void;
  }
  collector();
}
