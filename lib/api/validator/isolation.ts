/** Keeps what rules do to the program within their run. The host's own changes meanwhile stay. */
import { showStage, Stage } from '../../engine/database/stage.ts';
import { Machine } from '../../engine/machine/machine.ts';
import type { Runtime } from '../../engine/machine/runtime.ts';
import { evaluationOf } from '../../engine/tabling/evaluation.ts';
import { abolishAllTables } from '../../engine/tabling/spaces.ts';
import { watchChanges } from '../../../interop/rdf/index.ts';
import type { Surroundings } from '../../../interop/validate/index.ts';

export class Isolation implements Surroundings {
  readonly stage: Stage;
  private readonly owner: Machine;
  private readonly undoTriples: (m: Machine) => void;

  /** The graphs in `documents` are the validator's own, which it unloads by itself. */
  constructor(runtime: Runtime, isDocument: (graph: string) => boolean) {
    this.owner = new Machine(runtime);
    // The host may have changed what they were made from.
    abolishAllTables(this.owner);
    showStage(runtime, this.owner.stage);
    this.stage = new Stage(this.owner);
    showStage(runtime, this.stage.outer);
    this.undoTriples = watchChanges(
      this.owner,
      (m, graph) => (m as Machine).stage === this.stage && !isDocument(graph),
    );
    runtime.hasDecimals = true;
  }

  isTabling(m: Machine): boolean {
    return evaluationOf(m).isActive;
  }

  end(): void {
    const { owner } = this;
    owner.runtime.hasDecimals = false;
    this.stage.rollBack();
    this.undoTriples(owner);
    abolishAllTables(owner);
  }
}
