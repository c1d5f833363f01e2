/** A folder that mirrors the store: a snapshot, and a journal of the transactions since. */
import {
  atEnd,
  machineState,
  permissionError,
  type Device,
  type Machine,
} from '../../../lib/foreign.ts';
import {
  batches,
  header,
  readArchive,
  writeFailure,
  writeLine,
  writeSnapshot,
  type StoredGraph,
} from '../store/archive.ts';
import { rowsOf } from '../store/cursor.ts';
import { sessionOf, type Journal } from '../store/store.ts';
import { BORN, DIED, GRAPH } from '../store/table.ts';
import type { Transaction } from '../store/view.ts';
import { lockFolder } from './lock.ts';

const awaitingSync = machineState(() => new WeakSet<Folder>());

export class Folder implements Journal {
  readonly path: string;
  readonly isWritable: boolean;
  private readonly transient: ReadonlySet<string>;
  private lock: string | undefined = undefined;
  private journal: Device | undefined = undefined;
  private journalLength = 0;
  /** Counts merges. A journal of an earlier epoch is already part of the snapshot. */
  private epoch = 0;

  constructor(path: string, isWritable: boolean, transient: ReadonlySet<string>) {
    this.path = path;
    this.isWritable = isWritable;
    this.transient = transient;
  }

  open(m: Machine): void {
    const { host } = m.runtime;
    if (this.isWritable) {
      if (host.status(this.path) === undefined) host.makeDirectory(this.path);
      this.lock = lockFolder(m, this.path);
    }
    if (host.list(this.path).some((name) => /\.(?:trp|jrn)$/.test(name)))
      throw permissionError(
        'attach',
        'rdf_db',
        this.path,
        "it holds a store in SWI-Prolog's format",
      );
    sessionOf(m).change(() => {
      if (host.status(this.snapshotPath) !== undefined)
        readArchive(m, this.snapshotPath, (reader) => {
          reader.replaySnapshot(m);
          this.epoch = reader.epoch!;
        });
      if (host.status(this.journalPath) !== undefined)
        readArchive(m, this.journalPath, (reader) => {
          if (reader.epoch === undefined || reader.epoch < this.epoch) return;
          if (reader.epoch > this.epoch)
            throw permissionError(
              'attach',
              'rdf_db',
              this.path,
              'its journal belongs to a later snapshot',
            );
          reader.replay(m);
          this.journalLength = reader.soundLength;
        });
    });
    if (this.isWritable) this.openJournal(m);
  }

  close(m: Machine): void {
    this.journal?.sync?.();
    this.journal?.close?.();
    this.journal = undefined;
    const { host } = m.runtime;
    if (this.lock !== undefined && host.status(this.lock) !== undefined) host.remove(this.lock);
  }

  record(m: Machine, transaction: Transaction, isLone: boolean): void {
    const { log, removedAt, graphChanges } = transaction;
    const { table } = transaction.base;
    const isKept = (row: number): boolean =>
      !this.transient.has(table.nodes.name(table.get(row, GRAPH)));
    const added = log.filter((row) => row > 0 && !removedAt.has(row) && isKept(row));
    const isCommitted = (row: number): boolean =>
      table.get(row, BORN) > 0 && table.get(row, DIED) === 0;
    const removed = [...removedAt.keys()].filter((row) => isCommitted(row) && isKept(row));
    const graphs = graphChanges
      .filter(({ name }) => !this.transient.has(name))
      .map(({ name, exists, source }): StoredGraph =>
        exists ? { name, source } : { name, dropped: true },
      );
    if (added.length + removed.length + graphs.length === 0) return;
    const journal = this.journal!;
    let length = this.journalLength;
    try {
      if (length === 0) length = writeLine(journal, header(this.epoch));
      for (const batch of batches(table, rowsOf(removed), rowsOf(added), graphs))
        length += writeLine(journal, batch);
      if (isLone) this.syncLater(m);
      else journal.sync?.();
    } catch (error) {
      journal.truncate!(this.journalLength);
      throw writeFailure(error, this.journalPath);
    }
    this.journalLength = length;
  }

  /** The rename is the one step that takes effect, so a kill before or after it loses nothing. */
  merge(m: Machine): void {
    if (!this.isWritable) return;
    const session = sessionOf(m);
    if (session.transaction !== undefined)
      throw permissionError('flush', 'rdf_db', this.path, 'a transaction is open');
    const names = session.graphNames().filter((name) => !this.transient.has(name));
    writeSnapshot(m, `${this.path}/snapshot.new`, names, this.epoch + 1);
    m.runtime.host.rename(`${this.path}/snapshot.new`, this.snapshotPath);
    this.epoch++;
    this.journalLength = 0;
    // The journal must not be emptied on the disk before the snapshot has its name there.
    syncFile(m, this.snapshotPath);
    this.openJournal(m);
  }

  /** A sync takes milliseconds, so the lone changes of one query share one. */
  private syncLater(m: Machine): void {
    if (!awaitingSync(m).has(this)) atEnd(m, () => this.journal?.sync?.());
    awaitingSync(m).add(this);
  }

  private get snapshotPath(): string {
    return `${this.path}/snapshot.jsonl`;
  }

  private get journalPath(): string {
    return `${this.path}/journal.jsonl`;
  }

  private openJournal(m: Machine): void {
    this.journal ??= m.runtime.host.open(this.journalPath, 'append');
    this.journal.truncate!(this.journalLength);
  }
}

function syncFile(m: Machine, path: string): void {
  const device = m.runtime.host.open(path, 'append');
  try {
    device.sync?.();
  } finally {
    device.close?.();
  }
}
