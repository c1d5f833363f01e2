/** Shapes once they are read. Their nodes are those of the shapes graph. */
import type { Path } from './paths.ts';
import type { Validation } from './validation.ts';

/** Why a focus node fails a constraint. Its nodes are those of the data. */
export interface Failure {
  readonly problem: string;
  readonly value?: number | undefined;
  /** In place of the shape's own path. */
  readonly predicate?: number | undefined;
}

export const NO_FAILURES: readonly Failure[] = [];

export type Check = (run: Validation, values: number[], focus: number) => readonly Failure[];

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
