// Other people's programs, from the folder that --folder names, as whole processes.
import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { readJobs } from '../jobs.js';
import {
  BASELINE,
  HORNBEAM,
  isSelected,
  outsideFolder,
  refuse,
  SWIPL,
  takeTurns,
  wantsPeer,
} from '../measure.js';
import { beside, printProcesses } from '../processes.js';

export const isOptional = outsideFolder === undefined;

const RUNS = 3;
const SWIPL_WASM = [process.execPath, join(import.meta.dirname, '../peers/swipl-wasm.js')];

function commandsFor(job, folder) {
  const ourWords = [...job.hornbeamArguments, ...job.arguments];
  const commands = { Hornbeam: [...HORNBEAM, ...ourWords] };
  if (wantsPeer('swipl')) commands.swipl = [...SWIPL, ...job.arguments];
  if (BASELINE) commands.baseline = [...BASELINE, ...ourWords];
  if (wantsPeer('swipl-wasm'))
    commands['swipl-wasm'] = [...SWIPL_WASM, folder, JSON.stringify(job.env), ...job.arguments];
  return commands;
}

function linesOf({ stdout }, { ignore }) {
  return ignore
    .reduce((text, pattern) => text.replace(pattern, '…'), stdout)
    .trimEnd()
    .split(/\r?\n/);
}

/** Where two outputs first differ, if they do. */
function difference(ours, theirs) {
  const longer = ours.length > theirs.length ? ours : theirs;
  const at = longer.findIndex((_, i) => ours[i] !== theirs[i]);
  const show = (lines) => lines[at]?.slice(0, 200) ?? '(no such line)';
  return at < 0
    ? undefined
    : `line ${at + 1} is\n  ${show(theirs)}\nbut Hornbeam prints\n  ${show(ours)}`;
}

async function measure(job, folder) {
  const results = await takeTurns(commandsFor(job, folder), RUNS, job);
  const { Hornbeam: ours, ...peers } = results;
  for (const [name, result] of Object.entries(results)) {
    let detail = result.stderr.trimEnd().split('\n').slice(-5).join('\n');
    if (!ours.failure && !result.failure) {
      detail = difference(linesOf(ours, job), linesOf(result, job));
      if (detail !== undefined) result.failure = 'other answer';
    }
    if (!result.failure) continue;
    console.error(`${job.name}, ${name}: ${result.failure}\n${detail}`);
    // It is another version of SWI-Prolog, and lacks some libraries.
    if (name !== 'swipl-wasm') process.exitCode = 1;
  }
  return { job: job.name, ...beside(ours, peers) };
}

export default async function () {
  if (isOptional) refuse('The suite outside needs --folder=PATH, a folder that holds jobs.json.');
  const folder = realpathSync(outsideFolder);
  const jobs = readJobs(folder).filter(({ name }) => isSelected(name));
  if (jobs.length === 0) refuse(`No job of ${folder} is selected.`);
  const rows = [];
  for (const job of jobs) rows.push(await measure(job, folder));
  printProcesses('Outside programs, whole process', rows);
}
