// Pure Prolog programs: warm, and as whole processes that take swipl about two seconds.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  BASELINE,
  EMBEDDED,
  HORNBEAM,
  isSelected,
  objection,
  printTable,
  runTimed,
  scratchFolder,
  summaryRows,
  SWIPL,
  takeTurns,
  usesCpuTime,
  wantsPeer,
} from '../measure.js';
import { beside, printProcesses } from '../processes.js';
import { smallerProgram } from '../peers/sizes.js';

const folder = join(import.meta.dirname, '..');
const driver = join(folder, 'driver.pl');
const TIME_OUTS = { library: 600, 'swipl-wasm': 30, trealla: 8, tau: 10 };
const SMALL = 'small input';

const command = (prolog, goal, file) => [...prolog, '-q', '-g', goal, '-t', 'halt', driver, file];
const embedded = (engine, file) =>
  runTimed([...EMBEDDED, engine, file], { timeout: TIME_OUTS[engine] });

async function warm(prolog, file) {
  const result = await runTimed(command(prolog, `warm(${usesCpuTime ? 'cpu' : 'wall'})`, file));
  if (result.failure) throw new Error(`${prolog.at(-1)} failed on ${file}:\n${result.stderr}`);
  return result;
}

async function wholeProcess(name, file, secondsOfRun) {
  const repeats = `times(${Math.max(1, Math.round(2 / secondsOfRun))})`;
  const commands = { ours: command(HORNBEAM, repeats, file), swipl: command(SWIPL, repeats, file) };
  if (BASELINE) commands.baseline = command(BASELINE, repeats, file);
  const { ours, ...peers } = await takeTurns(commands, 1);
  if (ours.failure) throw new Error(`${file} failed:\n${ours.stderr}`);
  return { program: name, ...beside(ours, peers) };
}

/** A row of each table. */
async function measure(name) {
  const file = join(folder, 'programs', `${name}.pl`);
  const [ours, theirs] = [await warm(HORNBEAM, file), await warm(SWIPL, file)];
  if (ours.answer !== theirs.answer)
    throw new Error(`${name}: ${ours.answer}, but swipl gives ${theirs.answer}`);
  const speed = { program: name, swipl: theirs.seconds / ours.seconds };
  const memory = {
    program: name,
    Hornbeam: Math.round(ours.megabytes),
    swipl: Math.round(theirs.megabytes),
  };
  if (wantsPeer('library')) {
    const library = await embedded('library', file);
    if (library.answer !== theirs.answer)
      throw new Error(`${name}: the library gives ${library.answer ?? library.stderr}`);
    speed['swipl, as a library'] = theirs.seconds / library.seconds;
    memory['as a library'] = Math.round(library.megabytes);
  }
  /** Gives the objection, if there is one. */
  const record = (column, peer, reference) => {
    const problem = objection(peer, reference.answer);
    speed[column] = problem ?? peer.seconds / reference.seconds;
    memory[column] = problem ? undefined : Math.round(peer.megabytes);
    return problem;
  };
  if (wantsPeer('swipl-wasm')) record('swipl-wasm', await embedded('swipl-wasm', file), ours);
  const needsSmall = [];
  if (wantsPeer('trealla') && record('trealla', await embedded('trealla', file), ours))
    needsSmall.push('trealla');
  if (wantsPeer('tau')) needsSmall.push('tau');
  const text = needsSmall.length > 0 ? smallerProgram(name, file) : undefined;
  if (text !== undefined) {
    const small = join(scratchFolder(), `${name}.pl`);
    writeFileSync(small, text);
    let reference;
    for (const engine of needsSmall) {
      const peer = await embedded(engine, small);
      record(
        `${engine}, ${SMALL}`,
        peer,
        peer.failure ? ours : (reference ??= await warm(HORNBEAM, small)),
      );
    }
  }
  return { speed, memory, whole: await wholeProcess(name, file, theirs.seconds) };
}

export default async function () {
  const names = readdirSync(join(folder, 'programs')).map((file) => file.slice(0, -3));
  const results = [];
  for (const name of names.filter(isSelected)) results.push(await measure(name));
  if (results.length === 0) return;
  const rows = results.map(({ speed }) => speed);
  const peers = new Set(rows.flatMap(Object.keys));
  printTable("Programs, warm: Hornbeam's speed as a multiple of each peer's", [
    ...rows,
    ...summaryRows(rows, peers),
  ]);
  printTable(
    'Programs, warm: peak MB',
    results.map(({ memory }) => memory),
  );
  printProcesses(
    'Programs, whole process',
    results.map(({ whole }) => whole),
  );
}
