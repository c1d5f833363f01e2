/** The file format of snapshots and journals: lines of JSON. docs/rdf.md specifies it. */
import {
  closeStream,
  openFile,
  det,
  domainError,
  fileError,
  mustBeAtom,
  mustBeInput,
  Var,
  type Builtin,
  type Device,
  type InputStream,
  type Machine,
} from '../../../lib/foreign.ts';
import { collect, Cursor, joinRows, NO_ROWS, type Rows } from './cursor.ts';
import { graphRows } from './graphs.ts';
import type { Nodes } from './nodes.ts';
import { sessionOf, type Session } from './store.ts';
import { GRAPH, LINE, SUBJECT, type Table } from './table.ts';
import { decodeValue, encodeValue, type Encoded } from './values.ts';
import type { Source } from './view.ts';

const FORMAT = 'hornbeam-rdf';
const VERSION = 1;
const TRIPLES_PER_LINE = 20_000;

type StoredNode =
  string | { value: Encoded; language?: string | undefined; datatype?: string | undefined };

export interface StoredGraph {
  readonly name: string;
  readonly dropped?: true | undefined;
  readonly source?: Source | undefined;
}

/** `remove` and `add` hold five numbers a triple: four indexes into `nodes`, and the line. */
export interface Batch {
  nodes?: StoredNode[];
  remove?: number[];
  add?: number[];
  graphs?: readonly StoredGraph[];
  commit?: true;
}

export function writeLine(device: Device, record: object): number {
  const bytes = new TextEncoder().encode(`${JSON.stringify(record)}\n`);
  device.write!(bytes);
  return bytes.length;
}

export function writeFailure(error: unknown, path: string): unknown {
  return error instanceof Error ? fileError(error, 'write', 'file', path) : error;
}

export function header(epoch: number): object {
  return { format: FORMAT, version: VERSION, epoch };
}

function storedNode(nodes: Nodes, node: number): StoredNode {
  if (!nodes.isLiteral(node)) return nodes.name(node);
  return {
    value: encodeValue(nodes.values[node]!),
    language: nodes.language(node),
    datatype: nodes.datatype(node),
  };
}

/** The lines of one transaction. */
export function* batches(
  table: Table,
  removed: Rows,
  added: Rows,
  graphs: readonly StoredGraph[],
): Generator<Batch> {
  let batch: Batch = {};
  const indexes = new Map<number, number>();
  for (const [field, rows] of [
    ['remove', removed],
    ['add', added],
  ] as const) {
    for (let row = rows.next(); row !== 0; row = rows.next()) {
      const numbers = (batch[field] ??= []);
      for (let place = SUBJECT; place <= GRAPH; place++) {
        const node = table.get(row, place);
        if (!indexes.has(node))
          indexes.set(node, (batch.nodes ??= []).push(storedNode(table.nodes, node)) - 1);
        numbers.push(indexes.get(node)!);
      }
      if (numbers.push(table.get(row, LINE)) < 5 * TRIPLES_PER_LINE) continue;
      yield batch;
      batch = {};
      indexes.clear();
    }
  }
  yield { ...batch, ...(graphs.length > 0 && { graphs }), commit: true };
}

export function writeSnapshot(m: Machine, path: string, names: string[], epoch: number): void {
  const session = sessionOf(m);
  const { view } = session;
  const graphs = names.map((name) => ({ name, source: session.sourceOf(name) }));
  const rows = joinRows(names, (name) => graphRows(view, name));
  const device = m.runtime.host.open(path, 'write');
  try {
    writeLine(device, header(epoch));
    for (const batch of batches(view.table, NO_ROWS, rows, graphs)) writeLine(device, batch);
    if (epoch > 0) device.sync?.();
  } catch (error) {
    throw writeFailure(error, path);
  } finally {
    device.close?.();
  }
}

function applyBatch(
  session: Session,
  { nodes: stored = [], remove = [], add = [], graphs = [] }: Batch,
): void {
  const { nodes } = session;
  const numbers = stored.map((node) =>
    typeof node === 'string'
      ? nodes.resource(node)
      : nodes.literal(decodeValue(node.value), nodes.qualifier(node.language, node.datatype)),
  );
  const at = (list: number[], index: number): number => {
    const node = numbers[list[index]!];
    if (node === undefined) throw new SyntaxError('no such node');
    return node;
  };
  for (let i = 0; i < remove.length; i += 5) {
    const { view } = session;
    const rows = new Cursor(
      view,
      at(remove, i),
      at(remove, i + 1),
      at(remove, i + 2),
      at(remove, i + 3),
      false,
    );
    for (const row of collect(rows))
      if (view.table.get(row, LINE) === remove[i + 4]) session.remove(row);
  }
  for (let i = 0; i < add.length; i += 5)
    session.add(at(add, i), at(add, i + 1), at(add, i + 2), at(add, i + 3), add[i + 4]!);
  for (const { name, dropped, source } of graphs) session.setGraph(name, dropped !== true, source);
}

/** Reads a snapshot or a journal into the open transaction. */
export class ArchiveReader {
  /** Undefined if the file ends before its first line does. */
  readonly epoch: number | undefined;
  /** The length in bytes of the part that ends with a whole transaction. */
  soundLength = 0;
  private readonly input: InputStream;
  private lineNumber = 0;

  constructor(input: InputStream) {
    this.input = input;
    const first = this.readRecord() as
      { format?: string; version?: number; epoch?: number } | undefined;
    if (first !== undefined && first.format !== FORMAT)
      throw this.damaged('it is not a saved RDF store');
    if (first !== undefined && first.version !== VERSION)
      throw this.damaged(`it has format version ${first.version}, which needs a later Hornbeam`);
    this.epoch = first?.epoch;
    this.soundLength = input.byteCount;
  }

  /** Applies the whole transactions and counts them. An unfinished last one is left out. */
  replay(m: Machine): number {
    const session = sessionOf(m);
    let savepoint = session.transaction!.mark();
    let count = 0;
    for (let batch: Batch | undefined = this.readRecord(); batch; batch = this.readRecord()) {
      m.poll();
      try {
        applyBatch(session, batch);
      } catch (error) {
        throw error instanceof Error ? this.damaged(`line ${this.lineNumber} is damaged`) : error;
      }
      if (batch.commit !== true) continue;
      savepoint = session.transaction!.mark();
      this.soundLength = this.input.byteCount;
      count++;
    }
    session.transaction!.rollBackTo(savepoint);
    return count;
  }

  replaySnapshot(m: Machine): void {
    if (this.replay(m) === 0) throw this.damaged('it is cut short');
  }

  private readRecord(): object | undefined {
    const line = this.input.readLine();
    this.lineNumber++;
    if (!line.endsWith('\n')) return undefined;
    try {
      return Object(JSON.parse(line)) as object;
    } catch {
      throw this.damaged(
        this.lineNumber === 1
          ? 'it is not a saved RDF store'
          : `line ${this.lineNumber} is damaged`,
      );
    }
  }

  private damaged(reason: string) {
    return domainError('rdf_db_file', this.input.fileName ?? this.input, reason);
  }
}

export function readArchive<Result>(
  m: Machine,
  path: string,
  use: (reader: ArchiveReader) => Result,
): Result {
  const input = openFile(m, path, 'read', { bom: false });
  try {
    return use(new ArchiveReader(input));
  } finally {
    closeStream(m, input);
  }
}

export const archivePredicates: Builtin[] = [
  det('save_snapshot', 2, (m, path, graph) => {
    writeSnapshot(
      m,
      mustBeAtom(path),
      graph instanceof Var ? sessionOf(m).graphNames() : [mustBeAtom(graph)],
      0,
    );
    return true;
  }),
  det('load_snapshot', 1, (m, path) => {
    sessionOf(m).change(() =>
      readArchive(m, mustBeAtom(path), (reader) => reader.replaySnapshot(m)),
    );
    return true;
  }),
  det('read_snapshot', 1, (m, stream) => {
    const input = mustBeInput(m, stream);
    if (input.encoding === 'octet') input.setEncoding('utf8');
    new ArchiveReader(input).replaySnapshot(m);
    return true;
  }),
];
