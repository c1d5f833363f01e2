// Pure Prolog programs: warm, and as whole processes that take swipl about two seconds.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import {
  geometricMean,
  HORNBEAM,
  isSelected,
  printTable,
  runProcess,
  SWIPL,
  usesCpuTime,
  wantsPeer,
} from '../measure.js';

const folder = join(import.meta.dirname, '..');
const driver = join(folder, 'driver.pl');
const EMBEDDED = ['swipl-wasm', 'trealla', 'tau'];
const SECONDS_FOR_A_PEER = 12;

async function warm(command, timeout) {
  const { stdout, stderr, status, megabytes } = await runProcess(command, { timeout });
  const [answer, seconds] = stdout.trimEnd().split('\n').slice(-2);
  return { answer: status === 0 ? answer : stderr, seconds: Number(seconds), megabytes };
}

async function measure(name) {
  const file = join(folder, 'programs', `${name}.pl`);
  const command = (prolog, goal) => [...prolog, '-q', '-g', goal, '-t', 'halt', driver, file];
  const embedded = (engine, timeout) =>
    warm([process.execPath, join(folder, 'peers/embedded.js'), engine, file], timeout);
  const goal = `warm(${usesCpuTime ? 'cpu' : 'wall'})`;
  const [ours, theirs] = [await warm(command(HORNBEAM, goal)), await warm(command(SWIPL, goal))];
  if (ours.answer !== theirs.answer)
    throw new Error(`${name}: ${ours.answer}, but swipl gives ${theirs.answer}`);
  const row = { program: name, swipl: theirs.seconds / ours.seconds };
  if (wantsPeer('library')) {
    const repeats = `times(${Math.max(1, Math.round(2 / theirs.seconds))})`;
    const [whole, native] = [
      await runProcess(command(HORNBEAM, repeats)),
      await runProcess(command(SWIPL, repeats)),
    ];
    row['swipl, whole process'] = native.seconds / whole.seconds;
    const library = await embedded('library');
    if (library.answer !== theirs.answer)
      throw new Error(`${name}: the library gives ${library.answer}`);
    row['swipl, as a library'] = theirs.seconds / library.seconds;
  }
  for (const engine of EMBEDDED.filter(wantsPeer)) {
    const peer = await embedded(engine, SECONDS_FOR_A_PEER);
    row[engine] = peer.answer === theirs.answer ? peer.seconds / ours.seconds : '-';
  }
  return { ...row, MB: Math.round(ours.megabytes), 'swipl MB': Math.round(theirs.megabytes) };
}

export default async function () {
  const names = readdirSync(join(folder, 'programs')).map((file) => file.slice(0, -3));
  const rows = [];
  for (const name of names.filter(isSelected)) rows.push(await measure(name));
  if (rows.length === 0) return;
  const means = Object.keys(rows[0])
    .slice(1, -2)
    .map((column) => {
      const ratios = rows.map((row) => row[column]).filter(Number.isFinite);
      return [column, ratios.length === 0 ? '-' : geometricMean(ratios)];
    });
  printTable("Programs: Hornbeam's speed as a multiple of each peer's", [
    ...rows,
    { program: 'geometric mean', ...Object.fromEntries(means) },
  ]);
}
