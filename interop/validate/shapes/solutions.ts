/** Gathers what the queries of shapes are asked, so that one run answers for many focus nodes. */
import type { Task } from '../../../lib/foreign.ts';
import type { Solution, Triples } from '../../rdf/index.ts';
import type { ShapeQuery } from './model.ts';

/** Runs a query with each of the rows as its bindings. */
type Solve = (query: ShapeQuery, rows: Solution[]) => Task<Solution[]>;

export class PendingSolutions {
  private readonly triples: Triples;
  private readonly solve: Solve;
  /** Each by query, then by the nodes of its inputs. */
  private readonly known = new Map<ShapeQuery, Map<string, Solution[]>>();
  private readonly wanted = new Map<ShapeQuery, Map<string, number[]>>();

  constructor(triples: Triples, solve: Solve) {
    this.triples = triples;
    this.solve = solve;
  }

  get isIncomplete(): boolean {
    return this.wanted.size > 0;
  }

  /** Undefined until `complete` has run. */
  get(query: ShapeQuery, nodes: number[]): Solution[] | undefined {
    const found = this.known.get(query)?.get(nodes.join());
    if (found !== undefined) return found;
    if (!this.wanted.has(query)) this.wanted.set(query, new Map());
    this.wanted.get(query)!.set(nodes.join(), nodes);
    return undefined;
  }

  *complete(): Task<void> {
    for (const [query, wanted] of this.wanted) {
      const all = [...wanted.values()];
      const batches = query.isSingle ? all.map((nodes) => [nodes]) : [all];
      for (const batch of batches) yield* this.answer(query, batch);
      this.wanted.delete(query);
    }
  }

  private *answer(query: ShapeQuery, batch: number[][]): Task<void> {
    const { triples } = this;
    const { inputs, constants } = query;
    const rows = batch.map((nodes) => ({
      ...constants,
      ...Object.fromEntries(inputs.map((name, i) => [name, triples.term(nodes[i]!)])),
    }));
    const answers = new Map(batch.map((nodes): [string, Solution[]] => [nodes.join(), []]));
    for (const solution of yield* this.solve(query, rows)) {
      const nodes = query.isSingle
        ? batch[0]!
        : inputs.map((name) => triples.nodeFor(solution[name]!));
      const own = answers.get(nodes.join());
      // A server may give a literal back in another form, which does not tell whose solution it is.
      if (own === undefined) return yield* this.answerSingly(query, batch);
      own.push(solution);
    }
    this.remember(query, answers);
  }

  private *answerSingly(query: ShapeQuery, batch: number[][]): Task<void> {
    const single = { ...query, isSingle: true };
    for (const nodes of batch) yield* this.answer(single, [nodes]);
    this.remember(query, this.known.get(single)!);
  }

  private remember(query: ShapeQuery, answers: Map<string, Solution[]>): void {
    if (!this.known.has(query)) this.known.set(query, new Map());
    for (const [key, solutions] of answers) this.known.get(query)!.set(key, solutions);
  }
}
