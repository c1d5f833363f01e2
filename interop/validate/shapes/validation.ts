/** The checking of one data graph against shapes, with all that is remembered on the way. */
import { Thrown, hasFunctor, arg, type Machine } from '../../../lib/foreign.ts';
import { patternMatcher } from '../../data/index.ts';
import { RDF, RDFS, type Triples } from '../../rdf/index.ts';
import { valueOf, type Value } from './datatypes.ts';
import { Undecided, type Data, type Result, type Run, type Shape } from './model.ts';
import { follow } from './paths.ts';
import { fromXPath } from './patterns.ts';
import { reachable } from './reachable.ts';
import { Recursion } from './recursion.ts';
import type { ShapesGraph } from './shapes-graph.ts';

const STEPS_A_POLL = 4096;

/** The entry for `key`, made when it is first wanted. */
function entry<Key, Entry>(map: Map<Key, Entry>, key: Key, make: () => Entry): Entry {
  let found = map.get(key);
  if (found === undefined) map.set(key, (found = make()));
  return found;
}

export class Validation implements Run {
  readonly data: Data;
  readonly triples: Triples;
  private readonly m: Machine;
  private readonly shapes: ShapesGraph;
  private readonly type: number;
  private readonly subClassOf: number;
  private steps = 0;
  private readonly adopted = new Map<number, number>();
  private readonly adoptedSets = new Map<number[], Set<number>>();
  private readonly values = new Map<number, Value | undefined>();
  private readonly superclasses = new Map<number, Set<number>>();
  private readonly matchers = new Map<object, (text: string) => boolean>();
  private readonly verdicts = new Map<Shape, Map<number, boolean>>();
  private readonly recursions = new Map<Shape, Recursion>();

  constructor(m: Machine, shapes: ShapesGraph, data: Data) {
    this.m = m;
    this.shapes = shapes;
    this.data = data;
    this.triples = data.triples;
    this.type = this.triples.resource(`${RDF}type`);
    this.subClassOf = this.triples.resource(`${RDFS}subClassOf`);
  }

  /** The results of a shape and of its properties. A focus node that cannot be judged has one. */
  results(rule: Shape, start: number): Result[] {
    const results: Result[] = [];
    const pending: [Shape, number][] = [[rule, start]];
    let visited: Set<string> | undefined;
    try {
      for (const [shape, focus] of pending) {
        if (shape.cycle !== undefined) {
          const visit = `${shape.node} ${focus}`;
          if ((visited ??= new Set()).has(visit)) continue;
          visited.add(visit);
        }
        const values = this.valueNodes(shape, focus);
        for (const { component, check } of shape.constraints)
          for (const failure of check(this, values, focus))
            results.push({ ...failure, shape, focus, component });
        for (const property of shape.properties)
          for (const value of values) pending.push([property, value]);
      }
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      this.recursions.clear();
      const problem = `cannot be checked: ${error.message}`;
      results.push({ problem, shape: rule, focus: start, component: undefined });
    }
    return results;
  }

  conforms(node: number, shape: Shape): boolean {
    if (shape.cycle !== undefined) {
      const judge = (each: number, of: Shape): boolean => this.judge(each, of);
      return entry(this.recursions, shape.cycle, () => new Recursion(judge)).conforms(node, shape);
    }
    if (shape.references.length === 0 && shape.path === undefined) return this.judge(node, shape);
    const known = entry(this.verdicts, shape, () => new Map<number, boolean>());
    return entry(known, node, () => this.judge(node, shape));
  }

  step(node: number, predicate: number, isInverse: boolean): number[] {
    this.countStep();
    const own = this.own(predicate);
    return isInverse ? this.data.subjects(own, node) : this.data.objects(node, own);
  }

  own(node: number): number {
    let own = this.adopted.get(node);
    if (own === undefined) this.adopted.set(node, (own = this.triples.adopt(this.shapes, node)));
    return own;
  }

  ownSet(nodes: number[]): Set<number> {
    return entry(this.adoptedSets, nodes, () => new Set(nodes.map((node) => this.own(node))));
  }

  valueOf(node: number): Value | undefined {
    const { triples } = this;
    const datatype = triples.datatype(node);
    if (datatype === undefined) return undefined;
    const read = (): Value | undefined =>
      valueOf(triples.text(node), datatype, triples.nodes.language(node) !== undefined);
    // Strings are many, and need no reading.
    return triples.nodes.datatype(node) === undefined ? read() : entry(this.values, node, read);
  }

  isInstance(node: number, wanted: number): boolean {
    const { data, subClassOf } = this;
    const above = (type: number): Set<number> =>
      reachable([type], (each) => data.objects(each, subClassOf));
    return data
      .objects(node, this.type)
      .some(
        (type) => type === wanted || entry(this.superclasses, type, () => above(type)).has(wanted),
      );
  }

  matches(key: object, pattern: string, flags: string, node: number): boolean {
    const test = entry(this.matchers, key, () =>
      patternMatcher(this.m, ...fromXPath(pattern, flags)),
    );
    try {
      return test(this.triples.text(node));
    } catch (error) {
      const ball = error instanceof Thrown ? error.ball : '';
      const formal = hasFunctor(ball, 'error', 2) ? arg(ball, 0) : '';
      if (!hasFunctor(formal, 'resource_error', 1) || arg(formal, 0) !== 'match_limit') throw error;
      throw new Undecided(`the pattern ${pattern} backtracks too much`);
    }
  }

  private judge(node: number, shape: Shape): boolean {
    const values = this.valueNodes(shape, node);
    let conforms = true;
    // While data is lacking it goes on after a failure, so that one round asks for all that it can.
    const goesOn = (): boolean => conforms || this.data.isIncomplete;
    for (const { check } of shape.constraints)
      if (goesOn() && check(this, values, node).length > 0) conforms = false;
    for (const property of shape.properties)
      for (const value of values) if (goesOn() && !this.conforms(value, property)) conforms = false;
    return conforms;
  }

  private valueNodes({ path }: Shape, focus: number): number[] {
    if (typeof path === 'number') return this.step(focus, path, false);
    this.countStep();
    return path === undefined ? [focus] : follow(this, path, [focus]);
  }

  private countStep(): void {
    if (++this.steps % STEPS_A_POLL === 0) this.m.poll();
  }
}
