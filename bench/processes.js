// The table that compares whole processes: their time and their peak memory.
import { printTable, summaryRows } from './measure.js';

/** The cells for one result of `takeTurns` beside those of the peers, by name. */
export function beside(ours, peers) {
  if (ours.failure) return { seconds: ours.failure };
  const cells = { seconds: ours.seconds };
  for (const [name, peer] of Object.entries(peers))
    cells[`speed / ${name}`] = peer.failure ?? peer.seconds / ours.seconds;
  cells.MB = ours.megabytes;
  for (const [name, peer] of Object.entries(peers))
    cells[`${name} MB`] = peer.failure ? undefined : peer.megabytes;
  return cells;
}

/** Prints rows that have the cells of `beside`, and sums up their speeds. */
export function printProcesses(title, rows) {
  const speeds = new Set(rows.flatMap(Object.keys).filter((key) => key.startsWith('speed')));
  printTable(title, [...rows, ...summaryRows(rows, speeds)]);
}
