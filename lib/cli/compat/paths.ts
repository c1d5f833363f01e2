/** Works out the search paths that a program computes, where that takes nothing but file names. */
import { goalArgs, goalFunctor } from '../../engine/database/clause.ts';
import { directoryOf } from '../../platform/paths.ts';
import { copyTerm } from '../../terms/copy.ts';
import {
  arg,
  compound,
  Compound,
  deref,
  functor,
  hasFunctor,
  isCallable,
  type Term,
} from '../../terms/types.ts';
import type { Passage, Program } from './program.ts';

export const SEARCH_HOOKS = [functor('file_search_path', 2), functor('library_directory', 1)];

const WITHOUT_EFFECT = new Set(
  'true ! = == atom_concat atomic_list_concat atom_string string_concat absolute_file_name directory_file_path file_directory_name file_base_name relative_file_name exists_directory exists_file'.split(
    ' ',
  ),
);
const CONTROL = [',', ';', '->', '\\+'];
/** How many of the program's own predicates may be looked into, one within another. */
const MAX_DEPTH = 4;

function withoutModule(term: Term): Term {
  return hasFunctor(term, ':', 2) ? withoutModule(arg(term, 1)) : term;
}

function isPathFact(term: Term): boolean {
  return term instanceof Compound && SEARCH_HOOKS.includes(term.functor);
}

export class PathGoal {
  /** Whether the goals seen so far add to the search paths. */
  addsPath = false;
  private readonly program: Program;

  constructor(program: Program) {
    this.program = program;
  }

  /** The goal in terms of predicates that have no other effect; undefined if it has none such. */
  of(source: Term, passage: Passage, depth = 0): Term | undefined {
    const goal = withoutModule(deref(source));
    if (!isCallable(goal)) return undefined;
    const principal = goalFunctor(goal);
    const { name } = principal;
    const args = goalArgs(goal).map(deref);
    if (CONTROL.includes(name)) {
      const parts = args.map((part) => this.of(part, passage, depth));
      return parts.includes(undefined) ? undefined : compound(name, ...(parts as Term[]));
    }
    if (/^assert[az]?$/.test(name) && args.length === 1 && isPathFact(withoutModule(args[0]!))) {
      this.addsPath = true;
      return compound(name, withoutModule(args[0]!));
    }
    if (principal === functor('source_file', 2)) return compound('=', args[1]!, passage.file);
    if (principal === functor('prolog_load_context', 2))
      return compound(
        '=',
        args[1]!,
        args[0] === 'directory' ? directoryOf(passage.file) : passage.file,
      );
    if (isPathFact(goal)) return goal;
    const [definer, own] = this.program.definer(passage.scope, principal) ?? [];
    if (definer === undefined) return WITHOUT_EFFECT.has(name) ? goal : undefined;
    const [clause, ...others] = definer.clauses.get(own!) ?? [];
    if (clause === undefined || others.length > 0 || depth >= MAX_DEPTH) return undefined;
    const copy = copyTerm(compound('-', clause.written!, clause.goal)) as Compound;
    const body = this.of(arg(copy, 1), clause.passage, depth + 1);
    return body && compound(',', compound('=', goal, withoutModule(arg(copy, 0))), body);
  }
}
