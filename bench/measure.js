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

/** A folder that is removed at exit. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'hornbeam-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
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

/** Times `goal`, after `setup`, in a Prolog with swipl's command line. The goal may bind `Answer`. */
export async function timeGoal(prolog, { files = [], setup = 'true', goal, cwd }) {
  const clock = (name) =>
    usesCpuTime ? `statistics(process_cputime, ${name})` : `get_time(${name})`;
  const timed = `${setup}, ${clock('T0__')}, (${goal}), ${clock('T1__')}, T__ is T1__ - T0__,
    ignore(Answer = none), format('~N~q~n~6f~n', [Answer, T__])`;
  const { stdout, stderr, status, megabytes } = await runProcess(
    [...prolog, '-q', '-g', timed, '-t', 'halt', ...files],
    { cwd },
  );
  if (status !== 0) throw new Error(`${prolog.at(-1)} failed on ${goal}:\n${stderr}`);
  const [answer, seconds] = stdout.trimEnd().split('\n').slice(-2);
  return { answer, seconds: Number(seconds), megabytes };
}

/** A table row for one workload of `timeGoal`, in Hornbeam and swipl; undefined if not selected. */
export async function compare(name, workload) {
  if (!isSelected(name)) return undefined;
  const [ours, theirs] = [await timeGoal(HORNBEAM, workload), await timeGoal(SWIPL, workload)];
  if (ours.answer !== theirs.answer)
    throw new Error(`${name}: ${ours.answer}, but swipl gives ${theirs.answer}`);
  return {
    workload: name,
    seconds: ours.seconds,
    'swipl seconds': theirs.seconds,
    'time / swipl': ours.seconds / theirs.seconds,
    MB: Math.round(ours.megabytes),
    'swipl MB': Math.round(theirs.megabytes),
  };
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
