/** Keeps a store of Oxigraph's equal to a table of ours, as far as the queries so far can tell. */
import type { TermMapping } from '../rdfjs/nodes.ts';
import type { RdfTerm } from '../rdfjs/terms.ts';
import { ANY, collect, Cursor } from '../store/cursor.ts';
import { GRAPH, OBJECT, PREDICATE, SUBJECT } from '../store/table.ts';
import type { View } from '../store/view.ts';
import { MARK, markedType } from './literals.ts';
import type { Quads } from './protocol.ts';
import type { Thread } from './thread.ts';

/** The thread can start on the first quads while the next are gathered. */
const QUADS_A_MESSAGE = 10_000;

function kindOf(term: RdfTerm): string {
  if (term.termType !== 'Literal') return term.termType === 'BlankNode' ? '_' : '<';
  return term.language === ''
    ? `^${markedType(term.value, term.datatype.value)}`
    : `@${term.language}`;
}

/** The default graph has every triple once. The named graphs are copied too once a query asks. */
export class Replica {
  readonly thread: Thread;
  readonly store: number;
  readonly mapping: TermMapping;
  /** Whether any literal has had its datatype marked. */
  hasMarks = false;
  private view: View;
  /** By row. */
  private isCopied = new Uint8Array(0);
  /** Undefined for all. */
  private predicates: Set<string> | undefined = new Set();
  private hasGraphs = false;

  constructor(thread: Thread, view: View, mapping: TermMapping) {
    this.thread = thread;
    this.store = thread.newNumber();
    this.view = view;
    this.mapping = mapping;
  }

  canFollow(thread: Thread, view: View): boolean {
    return thread === this.thread && view.table === this.view.table;
  }

  /** Copies what has changed, and what a query needs beyond what the earlier ones did. */
  follow(view: View, predicates: Set<string> | undefined, needsGraphs: boolean): void {
    const before = this.predicates?.size;
    if (predicates === undefined) this.predicates = undefined;
    for (const iri of predicates ?? []) this.predicates?.add(iri);
    const { table } = view;
    const isFirstWithGraphs = needsGraphs && !this.hasGraphs;
    const isCurrent = view === this.view && this.isCopied.length === table.size;
    if (isCurrent && before === this.predicates?.size && !isFirstWithGraphs) return;
    this.view = view;
    this.dropRemoved();
    const isCopied = new Uint8Array(table.size);
    if (!isFirstWithGraphs) isCopied.set(this.isCopied);
    this.isCopied = isCopied;
    this.hasGraphs ||= needsGraphs;
    const wanted =
      this.predicates && new Set([...this.predicates].map((iri) => table.nodes.findResource(iri)));
    const added: number[] = [];
    for (let row = 1; row < table.size; row++)
      if (
        isCopied[row] === 0 &&
        wanted?.has(table.get(row, PREDICATE)) !== false &&
        view.shows(row)
      )
        isCopied[row] = Number(added.push(row) > 0);
    this.sendRows('add', added);
  }

  /** Changes the copy alone. A quad is three terms and a graph. */
  send(action: 'add' | 'delete', quads: RdfTerm[][]): void {
    this.post(action, quads.flat(), (term) => term);
  }

  drop(): void {
    this.thread.post({ store: this.store, action: 'drop' });
  }

  private dropRemoved(): void {
    const { view, isCopied } = this;
    const { table } = view;
    const removed: number[] = [];
    for (let row = 1; row < isCopied.length; row++)
      if (isCopied[row] === 1 && !view.shows(row)) removed.push(row);
    this.sendRows('delete', removed);
    for (const row of removed) {
      isCopied[row] = 0;
      // Other rows may state the same triple, so they are copied again.
      const [s, p] = [table.get(row, SUBJECT), table.get(row, PREDICATE)];
      for (const o of this.mapping.equalObjects(table.get(row, OBJECT)))
        for (const twin of collect(new Cursor(view, s, p, o, ANY, false))) isCopied[twin] = 0;
    }
  }

  private sendRows(action: 'add' | 'delete', rows: number[]): void {
    const { table } = this.view;
    for (let from = 0; from < rows.length; from += QUADS_A_MESSAGE) {
      const nodes: number[] = [];
      for (const row of rows.slice(from, from + QUADS_A_MESSAGE)) {
        const [s, p, o, g] = [SUBJECT, PREDICATE, OBJECT, GRAPH].map((place) =>
          table.get(row, place),
        );
        nodes.push(s!, p!, o!, ANY);
        if (this.hasGraphs && g !== ANY) nodes.push(s!, p!, o!, g!);
      }
      this.post(action, nodes, (node) => (node === ANY ? undefined : this.mapping.term(node)));
    }
  }

  private post<Key>(
    action: 'add' | 'delete',
    keys: Key[],
    termOf: (key: Key) => RdfTerm | undefined,
  ): void {
    const quads: Quads = { values: [], kinds: [], rows: [] };
    const numbers = new Map<Key, number>();
    for (const key of keys) {
      if (!numbers.has(key)) {
        const term = termOf(key);
        const kind = term === undefined ? '' : kindOf(term);
        this.hasMarks ||= kind.startsWith(MARK, 1);
        quads.kinds.push(kind);
        numbers.set(key, quads.values.push(term?.value ?? '') - 1);
      }
      quads.rows.push(numbers.get(key)!);
    }
    if (keys.length > 0) this.thread.post({ store: this.store, action, quads });
  }
}
