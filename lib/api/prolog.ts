import { Query } from '../engine/query.ts';
import type { Runtime, Tier } from '../engine/runtime.ts';
import { nodePlatform } from '../platform/node.ts';
import { parseTerm } from '../syntax/reader.ts';
import { compound } from '../terms/types.ts';
import { createRuntime } from './create-runtime.ts';

export class Prolog {
  readonly #runtime: Runtime;

  constructor(options: { tier?: Tier } = {}) {
    this.#runtime = createRuntime(nodePlatform, { read: true }, options.tier);
  }

  consult(file: string): void {
    new Query(this.#runtime, compound('consult', file)).next();
  }

  succeeds(goal: string): boolean {
    return new Query(this.#runtime, parseTerm(goal, this.#runtime.user).term).next();
  }
}
