/**
 * What the image of a program holds: the files of our libraries that it had loaded, which load
 * again, and then a `SavedProgram` with all that it added to them.
 */
import type { Link } from '../../engine/database/link.ts';
import type { Module } from '../../engine/database/modules.ts';
import type { Predicate } from '../../engine/database/predicate.ts';
import { instanceState } from '../../engine/machine/runtime.ts';
import type { Source } from '../../loader/sources.ts';
import type { Operator } from '../../syntax/operators.ts';
import type { Term } from '../../terms/types.ts';

/** What the command runs after loading. An atom is the text of a goal, as it follows -g or -t. */
export interface StartGoals {
  goals: Term[];
  toplevel: Term | undefined;
}

export const startGoals = instanceState((): StartGoals => ({ goals: [], toplevel: undefined }));

export interface SavedModule extends Pick<Module, 'bases' | 'exports' | 'file' | 'flags'> {
  readonly module: Module;
  readonly operators: Pick<Operator, 'priority' | 'type' | 'name'>[];
}

/** A tuple, since there are many. Without `clauses`, those that the libraries gave it stay. */
export type SavedPredicate<Section> = [
  predicate: Predicate,
  isDefined: boolean,
  isDynamic: boolean,
  isTransparent: boolean,
  meta: Term[] | undefined,
  properties: string[],
  clauses: Section | undefined,
];

export type SavedSource = Pick<
  Source,
  'file' | 'module' | 'modified' | 'predicates' | 'contexts' | 'includes' | 'original'
>;

export interface SavedProgram<Section> {
  readonly modules: SavedModule[];
  readonly conversions: Map<string, string>;
  readonly predicates: SavedPredicate<Section>[];
  readonly imports: Map<Link, Predicate>;
  readonly promised: Link[];
  readonly sources: SavedSource[];
  /** By the names that `savedState` was given. */
  readonly states: Map<string, object>;
  /** They restore what Prolog can declare as well, such as tabling and records. */
  readonly goals: Term[];
  readonly flags: Map<string, Term>;
  readonly start: StartGoals;
}
