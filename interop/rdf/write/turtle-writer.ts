/** Lays out Turtle, TriG and N-Triples as SWI-Prolog does. */
import { compareText, type Options, type OutputStream, type Term } from '../../../lib/foreign.ts';
import { isBlankName, RDF_TYPE } from '../turtle/vocabulary.ts';
import { blankOrder, isBlank } from './canonical.ts';
import { MAX_INLINE_DEPTH, type Graph } from './graph.ts';
import type { TurtleTerms } from './turtle-terms.ts';

const BUFFER_LENGTH = 1 << 14;

export class TurtleWriter {
  private readonly out: OutputStream;
  private readonly terms: TurtleTerms;
  private readonly options: Options;
  private readonly indent: number;
  private readonly tabDistance: number;
  private readonly usesA: boolean;
  private readonly groups: boolean;
  private readonly isSingleLine: boolean;
  private readonly inlines: boolean;
  private readonly labels = new Map<string, string>();
  /** Blank nodes that occur in several graphs. */
  private readonly shared = new Set<string>();
  private graph!: Graph;
  private order = compareText;
  private written = new Set<string>();
  /** Blank nodes that were referred to by label, and are still to be described. */
  private pending: string[] = [];
  private buffer = '';
  private column = 0;

  constructor(out: OutputStream, terms: TurtleTerms, options: Options) {
    this.out = out;
    this.terms = terms;
    this.options = options;
    this.indent = options.integer('indent') ?? 8;
    this.tabDistance = options.integer('tab_distance') ?? 8;
    this.usesA = options.boolean('a') ?? true;
    this.groups = options.boolean('group') ?? true;
    this.isSingleLine = options.boolean('single_line_bnodes') ?? false;
    this.inlines = options.boolean('inline_bnodes') ?? true;
  }

  writeNTriples(graph: Graph): void {
    const node = (term: Term): string =>
      isBlank(term)
        ? this.label(term)
        : typeof term === 'string'
          ? this.terms.iri(term)
          : this.terms.literal(term);
    for (const subject of [...graph.subjects.keys()].sort(compareText))
      for (const [predicate, objects] of graph.propertiesOf(subject))
        for (const object of objects)
          this.line(`${node(subject)} ${node(predicate)} ${node(object)} .`);
    this.flush();
  }

  /** A graph named '' is written without braces. */
  writeDocument(graphs: [name: string, graph: Graph][]): void {
    this.writePrefixes();
    const seen = new Set<string>();
    for (const [name, graph] of graphs.length > 1 || graphs[0]?.[0] ? graphs : []) {
      for (const node of new Set([...graph.subjects.keys(), ...graph.references.keys()]))
        if (isBlankName(node)) (seen.has(node) ? this.shared : seen).add(node);
      this.shared.add(name);
    }
    for (const [name, graph] of graphs) {
      if (name !== '')
        this.line(`\n${isBlankName(name) ? this.label(name) : this.terms.iri(name)} {`);
      this.writeGraph(graph);
      if (name !== '') this.line('}');
    }
    this.flush();
  }

  private writePrefixes(): void {
    const { terms } = this;
    const entries = [...terms.aliases].sort(([a], [b]) => compareText(b, a));
    const aligns = this.options.boolean('align_prefixes') ?? true;
    const width = aligns ? entries.reduce((most, [, alias]) => Math.max(most, alias.length), 0) : 0;
    if (terms.base !== undefined)
      this.line(`${'@base'.padEnd(width && width + 9)} ${terms.reference(terms.base, '')} .`);
    for (const [namespace, alias] of entries)
      this.line(`@prefix ${alias.padStart(width)}: ${terms.reference(namespace)} .`);
  }

  private writeGraph(graph: Graph): void {
    this.graph = graph;
    this.written = new Set();
    if (this.options.boolean('canonical')) this.order = blankOrder(graph);
    const subjects = [...graph.subjects.keys()];
    const blanks = subjects.filter(isBlankName).sort(this.order);
    this.writeSection(
      'Named toplevel resources',
      subjects.filter((name) => !isBlankName(name)).sort(compareText),
    );
    this.writeSection(
      'Toplevel blank-nodes',
      blanks.filter((name) => !graph.references.has(name)),
    );
    for (let level = 1, next = 0; ; level++) {
      if (this.pending.length === 0) {
        // What is left is on a cycle, or hangs from one.
        while (next < blanks.length && this.written.has(blanks[next]!)) next++;
        if (next === blanks.length) return;
        this.pending.push(blanks[next]!);
      }
      const waiting = [...new Set(this.pending.splice(0))].filter(
        (name) => !this.written.has(name),
      );
      this.writeSection(`Level ${level} multi-referenced blank-nodes`, waiting);
    }
  }

  private writeSection(title: string, subjects: string[]): void {
    if (subjects.length > 0 && (this.options.boolean('comment') ?? true))
      this.line(`\n# ${title} (${subjects.length})`);
    const gap = '\n'.repeat(this.options.integer('subject_white_lines') ?? 1);
    for (const subject of subjects) {
      this.written.add(subject);
      if (isBlankName(subject) && this.isAnonymous(subject, 0)) {
        this.writeBracketed(subject, 0);
        this.line(' .');
        continue;
      }
      this.buffer += gap;
      this.writeSubject(
        isBlankName(subject) ? this.label(subject) : this.terms.iri(subject),
        subject,
      );
    }
  }

  private writeSubject(name: string, subject: string): void {
    if (!this.groups) {
      for (const [predicate, objects] of this.graph.propertiesOf(subject))
        for (const object of this.ordered(objects)) {
          this.put(`${name} ${this.verb(predicate)} `);
          this.writeObject(object, 0);
          this.line(' .');
        }
      return;
    }
    this.put(name);
    if (this.indent > 0) this.breakTo(this.indent);
    else this.put(' ');
    this.writeProperties(subject, 0, false);
    this.line(' .');
  }

  private writeProperties(subject: string, depth: number, isSingleLine: boolean): void {
    const margin = this.column;
    for (const [index, [predicate, objects]] of this.graph.propertiesOf(subject).entries()) {
      if (index > 0) this.separate(' ;', margin, isSingleLine);
      this.put(`${this.verb(predicate)} `);
      const start = this.column;
      for (const [position, object] of this.ordered(objects).entries()) {
        if (position > 0) this.separate(' ,', start, isSingleLine);
        this.writeObject(object, depth);
      }
    }
  }

  private writeObject(object: Term, depth: number): void {
    if (typeof object !== 'string') return this.put(this.terms.literal(object));
    if (!isBlankName(object)) return this.put(this.terms.iri(object));
    const isFree = (node: string): boolean =>
      isBlankName(node) && !this.written.has(node) && this.isAnonymous(node, 1);
    const cells = depth < MAX_INLINE_DEPTH ? this.graph.listCells(object, isFree) : undefined;
    if (cells !== undefined) return this.writeList(cells, depth + 1);
    const isDescribed = this.graph.subjects.has(object);
    if (isDescribed && depth < MAX_INLINE_DEPTH && isFree(object))
      return this.writeBracketed(object, depth + 1);
    if (isDescribed) this.pending.push(object);
    this.put(this.label(object));
  }

  private writeBracketed(node: string, depth: number): void {
    const margin = this.column;
    this.written.add(node);
    this.put('[ ');
    this.writeProperties(node, depth, this.isSingleLine);
    this.separate('', margin, this.isSingleLine);
    this.put(']');
  }

  private writeList(cells: string[], depth: number): void {
    const margin = this.column;
    for (const cell of cells) this.written.add(cell);
    this.put('( ');
    for (const cell of cells) {
      this.writeObject(this.graph.firstOf(cell), depth);
      this.separate('', cell === cells.at(-1) ? margin : margin + 2, this.isSingleLine);
    }
    this.put(')');
  }

  private isAnonymous(node: string, references: number): boolean {
    const isNamed = this.shared.has(node) || this.labels.has(node);
    return this.inlines && !isNamed && (this.graph.references.get(node) ?? 0) === references;
  }

  private ordered(objects: Term[]): Term[] {
    if (this.order === compareText) return objects;
    return [
      ...objects.filter((object) => !isBlank(object)),
      ...objects.filter(isBlank).sort(this.order),
    ];
  }

  private verb(predicate: string): string {
    return predicate === RDF_TYPE && this.usesA ? 'a' : this.terms.iri(predicate);
  }

  private label(node: string): string {
    if (!this.labels.has(node)) this.labels.set(node, `_:bn${this.labels.size + 1}`);
    return this.labels.get(node)!;
  }

  private separate(mark: string, column: number, isSingleLine: boolean): void {
    if (isSingleLine) return this.put(`${mark} `);
    this.put(mark);
    this.breakTo(column);
  }

  private breakTo(column: number): void {
    const tabs = this.tabDistance > 0 ? Math.floor(column / this.tabDistance) : 0;
    this.line('');
    this.buffer += '\t'.repeat(tabs) + ' '.repeat(column - tabs * this.tabDistance);
    this.column = column;
  }

  private put(text: string): void {
    this.buffer += text;
    this.column += text.length;
  }

  private line(text: string): void {
    this.buffer += `${text}\n`;
    this.column = 0;
    if (this.buffer.length > BUFFER_LENGTH) this.flush();
  }

  private flush(): void {
    this.out.write(this.buffer);
    this.buffer = '';
  }
}
