import type { Stream } from './stream.ts';

const STANDARD_ALIASES = ['user_input', 'user_output', 'user_error'];

/** The streams that one thread has put in the place of the standard ones. */
export interface Redirections {
  get(alias: string): Stream | undefined;
  set(alias: string, stream: Stream): void;
}

/** The names of streams. The standard ones are each thread's own, and the others are shared. */
export class Aliases {
  /** Gives those of the running thread. */
  redirections: () => Redirections;
  private readonly shared = new Map<string, Stream>();
  private readonly standard: readonly Stream[];

  constructor(standard: readonly Stream[]) {
    const only = new Map<string, Stream>();
    this.standard = standard;
    this.redirections = () => only;
  }

  get(alias: string, redirections = this.redirections()): Stream | undefined {
    const at = STANDARD_ALIASES.indexOf(alias);
    return at < 0 ? this.shared.get(alias) : this.standardAt(at, redirections);
  }

  /** 0 is input, and 1 output. */
  standardAt(at: number, redirections: Redirections): Stream {
    const own = redirections.get(STANDARD_ALIASES[at]!);
    return own === undefined || own.isClosed ? this.standard[at]! : own;
  }

  has(alias: string): boolean {
    return this.get(alias) !== undefined;
  }

  set(alias: string, stream: Stream): this {
    (STANDARD_ALIASES.includes(alias) ? this.redirections() : this.shared).set(alias, stream);
    return this;
  }

  /** Drops the aliases of a stream that is closed. */
  forget(stream: Stream): void {
    for (const [alias, named] of this.shared) if (named === stream) this.shared.delete(alias);
  }

  *[Symbol.iterator](): Generator<[string, Stream]> {
    for (const alias of STANDARD_ALIASES) yield [alias, this.get(alias)!];
    yield* this.shared;
  }
}
