/** Shapes once they are read. Their nodes are those of the shapes graph. */
import type { Task } from '../../../lib/foreign.ts';
import type { Query, Solution, Triples } from '../../rdf/index.ts';
import type { Value } from './datatypes.ts';
import type { Path, Steps } from './paths.ts';

/** A SELECT query of a shape. */
export interface ShapeQuery {
  readonly query: Query;
  /** The variables that are bound anew for each run, such as `this`. */
  readonly inputs: string[];
  readonly constants: Solution;
  /** Whether it must be run for one choice of inputs at a time. */
  readonly isSingle: boolean;
}

/** What shapes ask of the graph that they check. What is not at hand is noted, and taken as empty. */
export interface Data {
  /** It numbers the nodes, and need not hold the triples. */
  readonly triples: Triples;
  objects(subject: number, predicate: number): number[];
  subjects(predicate: number, object: number): number[];
  predicates(subject: number): number[];
  solutions(query: ShapeQuery, inputs: number[]): Solution[] | undefined;
  /** Whether anything was asked that is not at hand. The results so far are then void. */
  readonly isIncomplete: boolean;
}

export interface Page extends Data {
  readonly focusNodes: number[];
  /** Fetches what was not at hand. */
  complete(): Task<void>;
}

/** A file or an endpoint. */
export interface Dataset {
  /** Visits each focus node once. */
  eachPage(targets: Target[], visit: (page: Page) => Task<void>): Task<void>;
  close(): void;
}

/** What a constraint may ask of the validation that it is part of. */
export interface Run extends Steps {
  readonly data: Data;
  readonly triples: Triples;
  conforms(node: number, shape: Shape): boolean;
  /** The data's number for a node of the shapes graph. */
  own(node: number): number;
  ownSet(nodes: number[]): Set<number>;
  /** Undefined for a resource, and for an ill-typed literal. */
  valueOf(node: number): Value | undefined;
  isInstance(node: number, wanted: number): boolean;
  /** `key` stands for the pattern with its flags. */
  matches(key: object, pattern: string, flags: string, node: number): boolean;
}

/** Why a focus node fails a constraint. Its nodes are those of the data. */
export interface Failure {
  readonly problem: string;
  readonly value?: number | undefined;
  /** In place of the shape's own path. */
  readonly predicate?: number | undefined;
  /** In place of the shape's own message and severity. */
  readonly message?: string | undefined;
  readonly severity?: number | undefined;
  /** For the message. */
  readonly variables?: Solution;
}

export const NO_FAILURES: readonly Failure[] = [];

export type Check = (run: Run, values: number[], focus: number) => readonly Failure[];

export interface Constraint {
  /** An IRI. */
  readonly component: string;
  readonly check: Check;
}

export interface Shape {
  readonly node: number;
  readonly path: Path | undefined;
  readonly constraints: Constraint[];
  /** Those of `sh:property`, whose results are the shape's own. */
  readonly properties: Shape[];
  /** All the shapes that it depends on, the properties included. */
  readonly references: Shape[];
  /** If it depends on itself: a shape that stands for all those that depend on each other so. */
  cycle: Shape | undefined;
}

/** The kinds are the names of SHACL, such as `targetClass`. */
export interface Target {
  readonly kind: string;
  readonly node: number;
  readonly query?: ShapeQuery;
}

/** A shape that has targets. */
export interface Rule {
  readonly name: string;
  readonly shape: Shape;
  readonly targets: Target[];
}

export interface Result extends Failure {
  readonly shape: Shape;
  readonly focus: number;
  /** Undefined if the focus node could not be judged. */
  readonly component: string | undefined;
}

/** A focus node is neither valid nor invalid, for the reason given. */
export class Undecided extends Error {}
