// Running a workload in Hornbeam and its peers, and printing the comparison.
import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string' }, peers: { type: 'string' }, cpu: { type: 'boolean' } },
});

export const suiteNames = positionals;
export const usesCpuTime = values.cpu === true;
export const isSelected = (name) =>
  values.only?.split(',').some((word) => name.includes(word)) ?? true;
export const wantsPeer = (name) => values.peers?.split(',').includes(name) ?? true;

export const HORNBEAM = [process.execPath, join(import.meta.dirname, '../dist/cli.cjs')];
export const SWIPL = ['swipl'];
export const EMBEDDED = [process.execPath, join(import.meta.dirname, 'peers/embedded.js')];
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
export function runProcess([command, ...args], { cwd, timeout = 600 } = {}) {
  const start = performance.now();
  const child = spawn(command, args, {
    cwd,
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: timeout * 1000,
    killSignal: 'SIGKILL',
  });
  const result = { stdout: '', stderr: '', megabytes: 0 };
  const sample = () => (result.megabytes = Math.max(result.megabytes, peakMegabytes(child.pid)));
  const sampler = setInterval(sample, 20);
  child.stdout.on('data', (data) => {
    result.stdout += data;
    sample();
  });
  child.stderr.on('data', (data) => (result.stderr += data));
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (status) =>
      resolve({ ...result, status, seconds: (performance.now() - start) / 1000 }),
    );
  }).finally(() => clearInterval(sampler));
}

function timed({ setup = 'true', goal }, byCpu) {
  const clock = (name) => (byCpu ? `statistics(process_cputime, ${name})` : `get_time(${name})`);
  return `${setup}, ${clock('T0__')}, (${goal}), ${clock('T1__')}, T__ is T1__ - T0__,
    ignore(Answer = none), format('~N~q~n~6f~n', [Answer, T__])`;
}

/** Runs a process whose last two lines are an answer and seconds. `failure` says why they are not. */
export async function runTimed(command, options) {
  const {
    stdout,
    stderr,
    status,
    megabytes,
    seconds: elapsed,
  } = await runProcess(command, options);
  if (status !== 0) return { failure: elapsed >= options?.timeout ? 'time-out' : 'error', stderr };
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

export function geometricMean(numbers) {
  return Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);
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
