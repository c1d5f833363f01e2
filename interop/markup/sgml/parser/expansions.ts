/** The limits on what entities may expand to. */
import { compound, errorIn, Var, type Term, type Thrown } from '../../../../lib/foreign.ts';
import type { Entity } from '../dtd/dtd.ts';
import type { Source } from '../input/source.ts';
import type { Settings } from '../settings.ts';

/** By default, entities may add this many characters, and `EXPANSION_RATIO` for each one read. */
const EXPANSION_ALLOWANCE = 10_000_000;
const EXPANSION_RATIO = 10;
const MAX_ENTITY_DEPTH = 200;

interface Expanding {
  readonly settings: Settings;
  readonly source: Source;
  errorContext(): Term | undefined;
  limitError(option: string, limit: number): Thrown;
}

/** The entities that are being expanded, and how much they have added. */
export class Expansions {
  private readonly active: Entity[] = [];
  private total = 0;
  private readonly parser: Expanding;

  constructor(parser: Expanding) {
    this.parser = parser;
  }

  /** Counts text that an entity adds to the document. */
  charge(length: number): void {
    const { settings, source } = this.parser;
    const limit =
      settings.maxExpansion ??
      EXPANSION_ALLOWANCE + EXPANSION_RATIO * (source.base + source.text.length);
    if ((this.total += length) > limit) throw this.parser.limitError('max_entity_expansion', limit);
  }

  enter(entity: Entity, text: string): void {
    if (this.active.includes(entity)) {
      const problem = `Entity "${entity.name}" refers to itself`;
      throw errorIn(compound('syntax_error', problem), this.parser.errorContext() ?? new Var());
    }
    if (this.active.push(entity) > MAX_ENTITY_DEPTH)
      throw this.parser.limitError('entity_depth', MAX_ENTITY_DEPTH);
    this.charge(text.length);
  }

  leave(): void {
    this.active.pop();
  }

  abandon(): void {
    this.active.length = 0;
  }
}
