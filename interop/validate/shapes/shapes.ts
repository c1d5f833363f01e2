/** SHACL shapes, loaded once, and their findings in each graph. */
import { breathe, runTaskNow, type Machine, type Task } from '../../../lib/foreign.ts';
import { inputFor, type ValidationInput } from '../documents/inputs.ts';
import { readSource } from '../documents/reading.ts';
import { START } from '../documents/lines.ts';
import type { Source } from '../documents/source.ts';
import {
  addFinding,
  countChecks,
  SHAPES_RULE,
  type Finding,
  type Tally,
} from '../rules/findings.ts';
import { focusNodes } from './data.ts';
import { followImports } from './imports.ts';
import type { Data, Rule } from './model.ts';
import { readRules } from './reading.ts';
import { describe, predicateOf } from './results.ts';
import { ShapesGraph } from './shapes-graph.ts';
import { Validation } from './validation.ts';

/** How many focus nodes are checked at a time. */
const PAGE = 500;

export class Shapes {
  private readonly graph = new ShapesGraph();
  private readonly all: Rule[];

  /** @throws if the shapes cannot be read, or have no meaning. */
  constructor(m: Machine, inputs: readonly ValidationInput[]) {
    const read = (given: ValidationInput): Source =>
      runTaskNow(m, readSource(m, inputFor(m.runtime.host, given), {}));
    for (const input of inputs) this.graph.include(read(input));
    followImports(m, this.graph, read);
    this.all = readRules(m, this.graph);
    if (this.all.length > 0) return;
    const causes = this.notices.map(({ file, line, message }) => `\n${file}:${line}: ${message}`);
    throw new Error(`${this.files.join(', ')}: no shape has a target${causes.join('')}`);
  }

  /** The names of the shapes that have a target. */
  get rules(): string[] {
    return this.all.map(({ name }) => name);
  }

  /** The imported ones too. */
  get files(): string[] {
    return this.graph.sources.map(({ file }) => file);
  }

  /** The findings about the shapes themselves. */
  get notices(): Finding[] {
    return this.graph.notices.findings;
  }

  *check(m: Machine, source: Source, tally: Tally): Task<void> {
    const { graph } = source;
    if (source.lacksGraph === true) {
      const message = 'the shapes were not applied, as the file could not be read as RDF';
      addFinding(
        tally,
        source,
        { ...START, path: '' },
        { rule: SHAPES_RULE, severity: 'error', message },
      );
    }
    if (graph === undefined) return;
    const data: Data = {
      triples: graph,
      objects: (subject, predicate) => graph.objects(subject, predicate),
      subjects: (predicate, object) => graph.subjects(predicate, object),
      predicates: (subject) => graph.predicates(subject),
    };
    const run = new Validation(m, this.graph, data);
    const prefixes = [...graph.prefixes, ...this.graph.prefixes];
    for (const { name, shape, targets } of this.all) {
      const nodes = focusNodes(this.graph, targets, graph);
      countChecks(tally, name, nodes.length);
      for (const [index, focus] of nodes.entries()) {
        if (index % PAGE === PAGE - 1) yield* breathe(m);
        for (const result of run.results(shape, focus)) {
          const place = graph.placeOf(
            result.focus,
            predicateOf(this.graph, graph, result),
            result.value,
          );
          const what = { rule: name, ...describe(this.graph, graph, prefixes, result) };
          addFinding(tally, source, place ?? { ...START, path: graph.text(result.focus) }, what);
        }
      }
    }
  }
}
