// Each case of builtins/cases.txt in a loop, on small and large inputs, with the worst ratio first.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  BASELINE,
  HORNBEAM,
  isSelected,
  objection,
  printTable,
  runProcess,
  scratchFolder,
  summaryRows,
  SWIPL,
  usesCpuTime,
} from '../measure.js';

/** The large one is first, since it warms the code sooner. */
const SIZES = [10_000, 10];
/** The seconds to wait for cases to get faster. The fewer are selected, the longer each has. */
const PATIENCE_IN_ALL = 25;
const MOST_PATIENCE = 0.2;
/** It has no optimiser to wait for. */
const SHARE_OF_SWIPL = 0.3;

const SUSPECT_RATIO = 3;

const pathOf = (name) => join(import.meta.dirname, '../builtins', name);
const INPUTS = [...readFileSync(pathOf('inputs.pl'), 'utf8').matchAll(/^(sized|fixed)\('(\w+)'/gm)];

function casesOf(goal) {
  const words = goal.match(/\w+/g);
  const inputs = INPUTS.filter(([, , name]) => words.includes(name));
  const sizes = inputs.some(([, kind]) => kind === 'sized') ? SIZES : [undefined];
  return sizes.map((size) => ({ goal, size, names: inputs.map(([, , name]) => name) }));
}

/** A group is a title, directives and goals, a line each. It runs in a process of its own. */
function groupOf(text) {
  const [title, ...lines] = text.trim().split('\n');
  const isDirective = (line) => line.startsWith(':-');
  const goals = lines.filter(
    (line) => !isDirective(line) && (isSelected(line) || isSelected(title)),
  );
  return { directives: lines.filter(isDirective), cases: goals.flatMap(casesOf) };
}

/** The goal stands in the loop's own clause, as it would in a program. */
function clausesOf({ goal, size = 0, names }, id) {
  const head = (name, ...more) => `${name}_${id}(${['id', ...names, ...more].join(', ')})`;
  const inputs = names.map((name) => `'${name}'-${name}`).join(', ');
  return `case(${id}, ${size}, [${inputs}], ${head('answer')}, ${head('loop')}).
${head('answer', 'X')} :- ${goal}.
${head('loop', 'Count__')} :- \\+ (between(1, Count__, _), \\+ (${goal})).`;
}

/** For each case, its seconds and its answer; or `failure`, with the reason as the answer. */
async function timeGroup(prolog, { directives, cases }, patience) {
  const cwd = scratchFolder();
  const header = [':- style_check(-singleton).', ':- discontiguous case/5.', ...directives];
  writeFileSync(join(cwd, 'cases.pl'), [...header, ...cases.map(clausesOf), ''].join('\n'));
  const goal = `time_cases(${usesCpuTime ? 'cpu' : 'wall'}, ${patience.toFixed(3)})`;
  const words = ['-q', '-g', goal, '-t', 'halt', pathOf('driver.pl'), 'cases.pl'];
  const { stdout, stderr, failure = 'error' } = await runProcess([...prolog, ...words], { cwd });
  const results = cases.map(() => ({ failure, answer: stderr }));
  for (const [, id, seconds, answer] of stdout.matchAll(/^(\d+) (\S+) (.*)$/gm))
    results[id] =
      seconds === 'error' ? { failure: 'error', answer } : { seconds: Number(seconds), answer };
  return results;
}

/** A case that looks slow may only have been cold, so it gets a second and longer try. */
async function timeWithCare(prolog, group, patience, swipl) {
  const results = await timeGroup(prolog, group, patience);
  const suspects = [...results.keys()].filter(
    (i) => results[i].seconds > SUSPECT_RATIO * swipl[i].seconds,
  );
  if (suspects.length === 0 || patience === MOST_PATIENCE) return results;
  const cases = suspects.map((i) => group.cases[i]);
  const again = await timeGroup(prolog, { ...group, cases }, MOST_PATIENCE);
  for (const [n, i] of suspects.entries())
    if (again[n].seconds < results[i].seconds) results[i] = again[n];
  return results;
}

function rowOf({ goal, size }, ours, peers) {
  const row = { case: goal, size, µs: ours.failure ?? ours.seconds * 1e6 };
  for (const [name, peer] of Object.entries(peers)) {
    const problem = ours.failure ?? objection(peer, ours.answer);
    row[`time / ${name}`] = problem ?? ours.seconds / peer.seconds;
    if (problem)
      console.error(
        `${goal}\n  Hornbeam: ${ours.answer.slice(0, 200)}\n  ${name}: ${peer.answer.slice(0, 200)}`,
      );
  }
  return row;
}

export default async function () {
  const groups = readFileSync(pathOf('cases.txt'), 'utf8')
    .split(/^(?=%)/m)
    .map(groupOf)
    .filter(({ cases }) => cases.length > 0);
  if (groups.length === 0) return;
  const count = groups.flatMap(({ cases }) => cases).length;
  const patience = Math.min(MOST_PATIENCE, PATIENCE_IN_ALL / count);
  const rows = [];
  for (const group of groups) {
    const swipl = await timeGroup(SWIPL, group, patience * SHARE_OF_SWIPL);
    const ours = await timeWithCare(HORNBEAM, group, patience, swipl);
    const baseline = BASELINE && (await timeWithCare(BASELINE, group, patience, swipl));
    for (const [i, each] of group.cases.entries())
      rows.push(
        rowOf(each, ours[i], { swipl: swipl[i], ...(baseline && { baseline: baseline[i] }) }),
      );
  }
  // A case that has no ratio comes first.
  const rank = (row) => Number(row['time / swipl']) || Number.MAX_VALUE;
  rows.sort((a, b) => rank(b) - rank(a));
  const [means] = summaryRows(rows, ['time / swipl', 'time / baseline']);
  printTable("Built-ins: the time of a call, and as a multiple of swipl's", [...rows, means]);
}
