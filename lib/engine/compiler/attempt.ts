/** The start of a clause that has later ones: its head and guard run without a choice point. */
import type { Goal } from '../interpreter/body.ts';
import { headCode, type Head } from './heads.ts';
import { Region, type Scope } from './scope.ts';

export class Attempt {
  readonly region: Region;
  /** The expression for the mask of the later clauses that may fit. */
  readonly later: string;
  private readonly scope: Scope;
  private readonly label: string;

  /** From here on, failing in the scope leads to the clause after number `index`. */
  constructor(scope: Scope, index: number) {
    this.region = new Region(scope.routine);
    this.later = `mask&${-(2 << index)}`;
    this.scope = scope;
    this.label = scope.clause.unit.freshName('mismatch');
    scope.regions = [this.region];
    scope.fail = `break ${this.label};`;
  }

  ifLater(code: string): string {
    return code === '' ? '' : `if((${this.later})!==0){${code}}`;
  }

  head(head: Head): [code: string, rest: Goal] {
    const ifSure = (condition: string): string =>
      `if((${this.later})!==0&&${condition})${this.region.stopTrailing}`;
    return headCode(this.scope, { ...head, ifSure });
  }

  /** Code for the cut that ends the guard. */
  commit(cut: Goal): string {
    return this.scope.wakeBefore(cut) + this.ifLater(this.region.onSuccess);
  }

  /** The whole, once all of `code` is written. */
  around(code: string): string {
    const { region, label } = this;
    return `${this.ifLater(region.opening)}${label}:{${code}}${this.ifLater(region.onFailure)}`;
  }
}
