// Smaller inputs for the programs, for a peer that would take minutes at full size.
import { readFileSync } from 'node:fs';

/** A piece of each program's text, and what takes its place. */
const SMALLER = {
  balanced_tree: ['count(40000,', 'count(200,'],
  choice_points: ['numbers(300000,', 'numbers(100,'],
  coroutines: ['produce(30000,', 'produce(200,'],
  cryptarithm: ['[0,2,3,4,5,6,7,8,9]', '[0,2,5,6,7,8,9]'],
  database_churn: ['Top = 30000', 'Top = 150'],
  derivative: ['nth_derivative(7,', 'nth_derivative(3,'],
  exceptions: ['rounds(30000,', 'rounds(100,'],
  grammar: ['text(30000,', 'text(100,'],
  mandelbrot: ['between(0, 79, Row)', 'Row = 40'],
  meta_interpreter: ['successor(21,', 'successor(8,'],
  million_facts: ['1000000', '1000', '50000', '200'],
  naive_reverse: ['count_down(400,', 'count_down(30,', 'repeated(30,', 'repeated(4,'],
  queens: ['[1,2,3,4,5,6,7,8,9]', '[1,2,3,4,5,6]'],
  quicksort: ['scrambled(50000,', 'scrambled(150,'],
  rewriting: ['formula(10,', 'formula(2,'],
  takeuchi: ['tak(21, 14, 7,', 'tak(12, 8, 4,'],
  zebra: ['between(1, 40, _)', 'true'],
};

/** The text of a program with its smaller input. Undefined if it has none. */
export function smallerProgram(name, file) {
  const changes = SMALLER[name] ?? [];
  let text = readFileSync(file, 'utf8');
  for (let i = 0; i < changes.length; i += 2) {
    if (!text.includes(changes[i])) throw new Error(`${name}.pl no longer has ${changes[i]}`);
    text = text.replace(changes[i], changes[i + 1]);
  }
  return changes.length === 0 ? undefined : text;
}
