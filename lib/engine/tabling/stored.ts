/** Goals and answers as objects that belong to no machine. */
import { ROWS_WIDTH, UNFIT } from '../../kernel/tabling/layout.ts';
import { copyTerm } from '../../terms/copy.ts';
import { list, listItems } from '../../terms/lists.ts';
import type { Term } from '../../terms/types.ts';
import type { Core } from '../core/core.ts';
import { storedTerm, type Environment } from '../core/stored-terms.ts';
import type { Machine } from '../machine/machine.ts';
import { TrieNode } from './variant-trie.ts';

export class Stored {
  private readonly terms: Term;

  constructor(terms: readonly Term[]) {
    this.terms = copyTerm(list(terms));
  }

  instantiate(): Term[] {
    return listItems(copyTerm(this.terms))!;
  }

  unify(m: Machine, terms: readonly Term[]): boolean {
    return this.instantiate().every((term, i) => m.unify(terms[i]!, term));
  }
}

export function readRow(core: Core, rows: number, index: number): Term[] {
  const cells = core.kernel.rowAt(rows, index) + 4;
  const variables: Environment = [];
  const terms: Term[] = [];
  for (let at = 0; at < core.word(rows + ROWS_WIDTH); at += 4)
    terms.push(storedTerm(core, core.word(cells + at), 0, variables));
  return terms;
}

/** Passes on the kernel's result for the terms. If it has refused them, a trie raises the error that says why. */
export function mustFit(index: number, terms: readonly Term[]): number {
  if (index === UNFIT) new TrieNode().locate(terms, []);
  return index;
}
