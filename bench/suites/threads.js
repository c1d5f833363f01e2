// Threads, beside swipl's, which use every core.
import { join } from 'node:path';
import { compare, HORNBEAM, isSelected, printTable, timeGoal } from '../measure.js';

const files = [join(import.meta.dirname, '../workloads/threads.pl')];
const GOALS = {
  'ring of 100 threads, 500 laps': 'ring(100, 500, Answer)',
  'two threads, 100,000 messages': 'ring(1, 50000, Answer)',
  'create and join 10,000': 'short_lives(10000), Answer = done',
  '200,000 jobs for 8 workers': 'work_queue(200000, Answer)',
  '4 threads lock a mutex 400,000 times': 'contended(100000, Answer)',
  '800,000 thread_local clauses': 'own_clauses(200000), Answer = done',
};

export default async function () {
  const rows = [];
  for (const [name, goal] of Object.entries(GOALS)) rows.push(await compare(name, { files, goal }));
  // With so many threads of the operating system, swipl can stall a small machine for minutes.
  const workload = 'ring of 10,000 threads, 20 laps';
  if (isSelected(workload)) {
    const { seconds, megabytes } = await timeGoal(HORNBEAM, {
      files,
      goal: 'ring(10000, 20, Answer)',
    });
    rows.push({ workload, seconds, MB: Math.round(megabytes) });
  }
  printTable('Threads', rows);
}
