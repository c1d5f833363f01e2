/** Tries: tables whose keys are terms, equal up to the names of their variables. */
import { det, eachOf, nondet } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { Table } from '../../engine/tabling/table.ts';
import { TrieNode } from '../../engine/tabling/variant-trie.ts';
import { expected } from '../../terms/checks.ts';
import { copyTerm } from '../../terms/copy.ts';
import { existenceError, permissionError } from '../../terms/errors.ts';
import { Blob, compound, type Term } from '../../terms/types.ts';
import { areVariants } from './variables.ts';

class Entry extends Blob {
  readonly key: Term;
  value: Term;

  constructor(key: Term, value: Term) {
    super();
    this.key = copyTerm(key);
    this.value = copyTerm(value);
  }

  get type(): string {
    return 'trie_node';
  }
}

class Trie extends Blob {
  root: TrieNode<Entry> | undefined = new TrieNode();
  readonly entries = new Set<Entry>();

  get type(): string {
    return 'trie';
  }
}

export function trieOf(entries: [key: Term, value: Term][]): Term {
  const trie = new Trie();
  for (const [key, value] of entries) store(trie, key, value, true);
  return trie;
}

/** The form in which the trie of a table holds an answer. */
export function returnTerm(values: Term[]): Term {
  return values.length === 0 ? 'ret' : compound('ret', ...values);
}

/** A table is read through a copy of its answers. */
const tableTries = new WeakMap<Table, Term>();

function mustBeTrie(term: Term): Trie {
  if (term instanceof Table) {
    const entries = (): [Term, Term][] =>
      term.answers.map((answer) => [returnTerm(answer.instantiate()), 'true']);
    if (!tableTries.has(term)) tableTries.set(term, trieOf(entries()));
    return mustBeTrie(tableTries.get(term)!);
  }
  if (!(term instanceof Trie)) throw expected('trie', term);
  if (term.root === undefined) throw existenceError('trie', term);
  return term;
}

function nodeFor(trie: Term, key: Term): TrieNode<Entry> {
  return mustBeTrie(trie).root!.locate([key], []);
}

function store(trie: Term, key: Term, value: Term, replaces: boolean): boolean {
  if (trie instanceof Table) throw permissionError('modify', 'table', trie);
  const node = nodeFor(trie, key);
  if (node.value === undefined) (trie as Trie).entries.add((node.value = new Entry(key, value)));
  else if (replaces) node.value.value = copyTerm(value);
  else if (areVariants(node.value.value, value)) return false;
  else throw permissionError('modify', 'trie_key', key);
  return true;
}

function generate(m: Machine, trie: Term, key: Term, value?: Term): ReturnType<typeof eachOf> {
  return eachOf(
    [...mustBeTrie(trie).entries],
    (entry) =>
      m.unify(key, copyTerm(entry.key)) &&
      (value === undefined || m.unify(value, copyTerm(entry.value))),
  );
}

export const tries = [
  det('trie_new', 1, (m, trie) => m.unify(trie, new Trie())),
  det('is_trie', 1, (_, trie) => trie instanceof Trie && trie.root !== undefined),
  det('trie_destroy', 1, (_, trie) => {
    mustBeTrie(trie).entries.clear();
    (trie as Trie).root = undefined;
    return true;
  }),
  det('trie_insert', 2, (_, trie, key) => store(trie, key, 'true', false)),
  det('trie_insert', 3, (_, trie, key, value) => store(trie, key, value, false)),
  det(
    'trie_insert',
    4,
    (m, trie, key, value, node) =>
      store(trie, key, value, false) && m.unify(node, nodeFor(trie, key).value!),
  ),
  det('trie_term', 2, (m, node, key) => {
    if (!(node instanceof Entry)) throw expected('trie_node', node);
    return m.unify(key, copyTerm(node.key));
  }),
  det('trie_update', 3, (_, trie, key, value) => store(trie, key, value, true)),
  det('trie_lookup', 3, (m, trie, key, value) => {
    const entry = nodeFor(trie, key).value;
    return entry !== undefined && m.unify(value, copyTerm(entry.value));
  }),
  det('trie_delete', 3, (m, trie, key, value) => {
    const node = nodeFor(trie, key);
    const entry = node.value;
    if (entry === undefined || !m.unify(value, entry.value)) return false;
    node.value = undefined;
    return mustBeTrie(trie).entries.delete(entry);
  }),
  nondet('trie_gen', 2, generate),
  nondet('trie_gen', 3, generate),
  det('trie_property', 2, (m, trie, property) =>
    m.unify(property, compound('value_count', mustBeTrie(trie).entries.size)),
  ),
];
