// Running a workload in Hornbeam and its peers, and printing the comparison.
import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string' },
    peers: { type: 'string' },
    cpu: { type: 'boolean' },
    folder: { type: 'string' },
    baseline: { type: 'string' },
    runs: { type: 'string' },
  },
});

/** Stops because of something that the user has to mend. */
export function refuse(message) {
  console.error(message);
  process.exit(2);
}

/** npm runs a script in the package's folder, and says in INIT_CWD where it was called. */
function pathOption(name) {
  if (values[name] === undefined) return undefined;
  const path = resolve(process.env.INIT_CWD ?? '', values[name]);
  if (!existsSync(path)) refuse(`--${name}: ${path} does not exist.`);
  return path;
}

if (!/^[1-9]\d*$/.test(values.runs ?? '1')) refuse('--runs takes a whole number above 0.');

export const suiteNames = positionals;
export const usesCpuTime = values.cpu === true;
export const outsideFolder = pathOption('folder');
export const isSelected = (name) =>
  values.only?.split(',').some((word) => name.includes(word)) ?? true;
export const wantsPeer = (name) => values.peers?.split(',').includes(name) ?? true;

export const HORNBEAM = [process.execPath, join(import.meta.dirname, '../dist/cli.cjs')];
export const SWIPL = ['swipl'];
export const EMBEDDED = [process.execPath, join(import.meta.dirname, 'peers/embedded.js')];
export const BASELINE = values.baseline && [process.execPath, pathOption('baseline')];
const SECONDS_FOR_A_PEER = 15;

const folders = [];
process.on('exit', () => folders.forEach((path) => rmSync(path, { recursive: true, force: true })));

/** A folder that is removed at exit. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'hornbeam-bench-'));
  folders.push(folder);
  return folder;
}

function peakMegabytes(pid) {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
  } catch {
    return 0;
  }
}

/** Runs a process. Gives its output, status, wall seconds and, on Linux, its peak memory in MB. */
export function runProcess([command, ...args], { cwd, env, timeout = 600 } = {}) {
  const start = performance.now();
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: timeout * 1000,
    killSignal: 'SIGKILL',
  });
  const result = { stdout: '', stderr: '', megabytes: 0 };
  const sample = () => (result.megabytes = Math.max(result.megabytes, peakMegabytes(child.pid)));
  const sampler = setInterval(sample, 20);
  child.stdout.setEncoding('utf8').on('data', (data) => {
    result.stdout += data;
    sample();
  });
  child.stderr.setEncoding('utf8').on('data', (data) => (result.stderr += data));
  return new Promise((done) => {
    child.on('error', (error) => refuse(`Cannot run ${command}: ${error.message}`));
    child.on('close', (status) => {
      clearInterval(sampler);
      const failure = status === 0 ? undefined : child.killed ? 'time-out' : 'error';
      done({ ...result, status, failure, seconds: (performance.now() - start) / 1000 });
    });
  });
}

function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * Runs named commands in turn, so that a slow spell of the machine is shared among them. Gives for
 * each name its last run, with the median seconds and the highest memory. One that fails drops out.
 */
export async function takeTurns(commands, defaultRuns, options) {
  const runs = Object.fromEntries(Object.keys(commands).map((name) => [name, []]));
  for (let i = 0; i < Number(values.runs ?? defaultRuns); i++)
    for (const [name, command] of Object.entries(commands))
      if (!runs[name].at(-1)?.failure) runs[name].push(await runProcess(command, options));
  const summary = (each) => ({
    ...each.at(-1),
    seconds: median(each.map((run) => run.seconds)),
    megabytes: Math.round(Math.max(...each.map((run) => run.megabytes))),
  });
  return Object.fromEntries(Object.entries(runs).map(([name, each]) => [name, summary(each)]));
}

function timed({ setup = 'true', goal }, byCpu) {
  const clock = (name) => (byCpu ? `statistics(process_cputime, ${name})` : `get_time(${name})`);
  return `${setup}, ${clock('T0__')}, (${goal}), ${clock('T1__')}, T__ is T1__ - T0__,
    ignore(Answer = none), format('~N~q~n~6f~n', [Answer, T__])`;
}

/** Runs a process whose last two lines are an answer and seconds. `failure` says why they are not. */
export async function runTimed(command, options) {
  const { stdout, stderr, failure, megabytes } = await runProcess(command, options);
  if (failure) return { failure, stderr };
  const [answer, seconds] = stdout.trimEnd().split('\n').slice(-2);
  return { answer, seconds: Number(seconds), megabytes };
}

/** Times `goal`, after `setup`, in a Prolog with swipl's command line. The goal may bind `Answer`. */
export async function timeGoal(prolog, workload) {
  const { files = [], goal, cwd } = workload;
  const words = ['-q', '-g', timed(workload, usesCpuTime), '-t', 'halt', ...files];
  const result = await runTimed([...prolog, ...words], { cwd });
  if (result.failure) throw new Error(`${prolog.at(-1)} failed on ${goal}:\n${result.stderr}`);
  return result;
}

/** Why a peer's result cannot be compared, if it cannot. */
export function objection(peer, answer) {
  return peer.failure ?? (peer.answer === answer ? undefined : 'other answer');
}

/** A table row for one workload of `timeGoal`, in Hornbeam and swipl; undefined if not selected. */
export async function compare(name, workload, embedded = []) {
  if (!isSelected(name)) return undefined;
  const [ours, theirs] = [await timeGoal(HORNBEAM, workload), await timeGoal(SWIPL, workload)];
  if (ours.answer !== theirs.answer)
    throw new Error(`${name}: ${ours.answer}, but swipl gives ${theirs.answer}`);
  const row = {
    workload: name,
    seconds: ours.seconds,
    'swipl seconds': theirs.seconds,
    'time / swipl': ours.seconds / theirs.seconds,
    MB: Math.round(ours.megabytes),
    'swipl MB': Math.round(theirs.megabytes),
  };
  for (const engine of embedded) {
    const command = [
      ...EMBEDDED,
      engine,
      '--goal',
      timed(workload, false),
      ...(workload.files ?? []),
    ];
    const peer = await runTimed(command, { cwd: workload.cwd, timeout: SECONDS_FOR_A_PEER });
    const problem = objection(peer, theirs.answer);
    if (engine === 'library') row['library / swipl'] = problem ?? peer.seconds / theirs.seconds;
    else row[`time / ${engine}`] = problem ?? ours.seconds / peer.seconds;
    row[`${engine} MB`] = problem ? undefined : Math.round(peer.megabytes);
  }
  return row;
}

/** Prints a table of workloads, by name, beside the peers that have SWI-Prolog's libraries. */
export async function compareAll(title, workloads) {
  const embedded = usesCpuTime ? [] : ['library', 'swipl-wasm'].filter(wantsPeer);
  const rows = [];
  for (const [name, workload] of Object.entries(workloads))
    rows.push(await compare(name, workload, embedded));
  printTable(title, rows);
}

function geometricMean(numbers) {
  return Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);
}

/** Two rows to end a table: the geometric mean and the minimum of the figures in these columns. */
export function summaryRows(rows, columns) {
  const [label] = Object.keys(rows[0]);
  const [means, minima] = [{ [label]: 'geometric mean' }, { [label]: 'minimum' }];
  for (const column of columns) {
    const figures = rows.map((row) => row[column]).filter(Number.isFinite);
    if (figures.length === 0) continue;
    means[column] = geometricMean(figures);
    minima[column] = Math.min(...figures);
  }
  return [means, minima];
}

function cellText(value) {
  if (typeof value !== 'number') return value ?? '';
  return Number.isInteger(value) || value >= 100 ? value.toFixed(0) : value.toPrecision(3);
}

/** Prints objects as a Markdown table, a column for each key. */
export function printTable(title, rows) {
  const present = rows.filter(Boolean);
  if (present.length === 0) return;
  const columns = [...new Set(present.flatMap(Object.keys))];
  const lines = [columns, ...present.map((row) => columns.map((column) => cellText(row[column])))];
  const widths = columns.map((_, i) => Math.max(3, ...lines.map((line) => line[i].length)));
  lines.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  console.log(`\n## ${title}\n`);
  for (const line of lines)
    console.log(`| ${line.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`);
}
