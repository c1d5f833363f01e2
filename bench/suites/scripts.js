// A short script: a process that loads 10,000 lines and answers one question.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  BASELINE,
  HORNBEAM,
  isSelected,
  printTable,
  runProcess,
  scratchFolder,
  SWIPL,
  takeTurns,
} from '../measure.js';

const LINES = 10_000;
const RUNS = 7;

/** Each gives the part of a program that has the number `i`, and a goal for the part numbered so. */
const KINDS = {
  facts: {
    part: (i) => `part(${i}, 'Part ${i}', kind_${i % 100}, [${i % 7}, ${(i % 1000) / 8}]).\n`,
    goal: (i) => `part(${i}, Answer, _, _)`,
  },
  rules: {
    part: (i) => `% The total of the items that pass test ${i}.
total_${i}([], Total, Total).
total_${i}([item(Kind, Price)|Items], Total0, Total) :-
    (   Price > ${i % 50},
        \\+ memberchk(Kind, [gift, kind_${i % 100}])
    ->  Total1 is Total0 + Price * ${i}
    ;   Total1 = Total0
    ),
    total_${i}(Items, Total1, Total).

`,
    goal: (i) => `total_${i}([item(book, 60), item(gift, 70)], 0, Answer)`,
  },
  grammar: {
    part: (i) => `command_${i}(go(Place, Steps)) -->
    [go, to, Place], { atom(Place) }, !,
    steps_${i}(Steps).
steps_${i}([Step|Steps]) --> [step(Step)], steps_${i}(Steps).
steps_${i}([]) --> [].
`,
    goal: (i) => `phrase(command_${i}(Answer), [go, to, town, step(1), step(2)])`,
  },
};

async function measure(name, { part, goal }, cwd, isSaved) {
  const length = LINES / part(0).match(/\n/g).length;
  writeFileSync(join(cwd, 'script.pl'), Array.from({ length }, (_, i) => part(i)).join(''));
  const words = ['-g', `${goal(length - 1)}, print(Answer), nl`, '-t', 'halt'];
  const command = async (prolog, saved) => {
    if (!isSaved) return [...prolog, ...words, 'script.pl'];
    await runProcess([...prolog, '-o', saved, '-c', 'script.pl'], { cwd });
    return [...prolog, '-x', saved, ...words];
  };
  const commands = {
    node: [process.execPath, 'empty.cjs'],
    ours: await command(HORNBEAM, 'ours'),
    swipl: await command(SWIPL, 'theirs'),
  };
  if (BASELINE) commands.baseline = await command(BASELINE, 'baseline');
  const { node, ours, swipl, baseline } = await takeTurns(commands, RUNS, { cwd });
  if (ours.failure || ours.stdout !== swipl.stdout)
    throw new Error(`${name}: ${ours.stdout}${ours.stderr}, but swipl gives ${swipl.stdout}`);
  const added = ours.seconds - node.seconds;
  return {
    script: name,
    'bare node, ms': node.seconds * 1000,
    'Hornbeam adds': added * 1000,
    'swipl, ms': swipl.seconds * 1000,
    'time / swipl': added / swipl.seconds,
    ...(baseline && {
      'time / baseline': baseline.failure ?? added / (baseline.seconds - node.seconds),
    }),
    MB: ours.megabytes,
    'swipl MB': swipl.megabytes,
  };
}

export default async function () {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'empty.cjs'), '');
  for (const isSaved of [false, true]) {
    const rows = [];
    for (const [name, kind] of Object.entries(KINDS))
      if (isSelected(name)) rows.push(await measure(name, kind, cwd, isSaved));
    const work = isSaved ? 'Starting from them saved' : 'Loading 10,000 lines';
    printTable(`${work} and answering, beyond Node's own start`, rows);
  }
}
