/** SHACL shapes, loaded once, and their findings in each graph. */
import { runTaskNow, type Machine, type Task } from '../../../lib/foreign.ts';
import { XSD } from '../../rdf/index.ts';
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
import { Endpoint } from './endpoint/endpoint.ts';
import { followImports } from './imports.ts';
import { LocalGraph } from './local.ts';
import type { Dataset, Result, Rule } from './model.ts';
import { readRules } from './reading.ts';
import { describe, predicateOf } from './results.ts';
import { ShapesGraph } from './shapes-graph.ts';
import { Validation } from './validation.ts';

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
    const { graph, endpoint } = source;
    if (source.lacksGraph === true) {
      const message = 'the shapes were not applied, as the file could not be read as RDF';
      addFinding(
        tally,
        source,
        { ...START, path: '' },
        { rule: SHAPES_RULE, severity: 'error', message },
      );
    }
    let dataset: Dataset;
    if (endpoint !== undefined) dataset = new Endpoint(m, this.graph, endpoint);
    else if (graph !== undefined) dataset = new LocalGraph(m, this.graph, graph);
    else return;
    try {
      for (const rule of this.all) yield* this.checkRule(m, rule, dataset, source, tally);
    } finally {
      dataset.close();
    }
  }

  private checkRule(
    m: Machine,
    rule: Rule,
    dataset: Dataset,
    source: Source,
    tally: Tally,
  ): Task<void> {
    const { graph: shapes } = this;
    const prefixes = [...(source.graph?.prefixes ?? []), ...shapes.prefixes, ['xsd', XSD] as const];
    let run: Validation | undefined;
    return dataset.eachPage(rule.targets, function* (page) {
      const judge = (): Result[] => {
        if (run?.data !== page) run = new Validation(m, shapes, page);
        return page.focusNodes.flatMap((focus) => run!.results(rule.shape, focus));
      };
      let results = judge();
      while (page.isIncomplete) {
        yield* page.complete();
        run = undefined;
        results = judge();
      }
      const { triples } = page;
      countChecks(tally, rule.name, page.focusNodes.length);
      for (const result of results) {
        const { focus, value } = result;
        const place = source.graph?.placeOf(focus, predicateOf(shapes, triples, result), value);
        const what = { rule: rule.name, ...describe(shapes, triples, prefixes, result) };
        addFinding(tally, source, place ?? { ...START, path: triples.text(focus) }, what);
      }
    });
  }
}
