// Finite-domain problems, each repeated for a second after a warm-up, beside swipl.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  HORNBEAM,
  isSelected,
  printTable,
  runProcess,
  scratchFolder,
  SWIPL,
  usesCpuTime,
} from '../measure.js';

const WORKLOADS = {
  '30 queens, first fail': 'queens(30, Answer)',
  '8 queens, all solutions': 'queens_count(8, Answer)',
  'SEND + MORE': 'money(Answer)',
  'sudoku, all_distinct': 'sudoku(Answer)',
  // Which tour comes first depends on how much is pruned.
  "knight's tour, 8 by 8": 'knights_tour(8, Tour), sum_list(Tour, Answer)',
  'cumulative schedule': 'schedule(Answer)',
  'Golomb ruler, 7 marks': 'golomb(7, Answer)',
  'magic series, reified': 'magic_series(20, Answer)',
  'Pythagorean triples': 'pythagorean_count(100, Answer)',
  'known integers': 'sum_of_squares(1000000, 0, Answer)',
};

async function measure(prolog, file) {
  const goal = `warm(${usesCpuTime ? 'cpu' : 'wall'})`;
  const files = ['../driver.pl', '../clpfd/puzzles.pl'].map((name) =>
    join(import.meta.dirname, name),
  );
  const command = [...prolog, '-q', '-g', goal, '-t', 'halt', ...files, file];
  const { stdout, stderr, status } = await runProcess(command);
  if (status !== 0) throw new Error(`${prolog.at(-1)} failed:\n${stderr}`);
  const [answer, seconds] = stdout.trimEnd().split('\n');
  return { answer, milliseconds: Number(seconds) * 1000 };
}

export default async function () {
  const file = join(scratchFolder(), 'workload.pl');
  const rows = [];
  for (const [workload, goal] of Object.entries(WORKLOADS)) {
    if (!isSelected(workload)) continue;
    writeFileSync(file, `bench(Answer) :- ${goal}.\n`);
    const [ours, theirs] = [await measure(HORNBEAM, file), await measure(SWIPL, file)];
    if (ours.answer !== theirs.answer)
      throw new Error(`${workload}: ${ours.answer}, but swipl gives ${theirs.answer}`);
    rows.push({
      workload,
      ms: ours.milliseconds,
      'swipl ms': theirs.milliseconds,
      'time / swipl': ours.milliseconds / theirs.milliseconds,
    });
  }
  printTable('CLP(FD)', rows);
}
