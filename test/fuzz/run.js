// npm run fuzz -- [--seconds=N] [--seed=N] [PARSER...]: N seconds of CPU time for each parser.
import { parseArgs } from 'node:util';
import { fuzz } from './fuzzer.js';
import { PARSERS } from './parsers.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: 'string', default: '60' },
    seed: { type: 'string', default: String(Date.now() % 1e9) },
  },
});
const [seconds, seed] = [Number(values.seconds), Number(values.seed)];
const names = positionals.length > 0 ? positionals : Object.keys(PARSERS);
if (
  !(seconds > 0) ||
  !Number.isInteger(seed) ||
  !names.every((name) => Object.hasOwn(PARSERS, name))
) {
  console.error(
    `Usage: npm run fuzz -- [--seconds=N] [--seed=N] [${Object.keys(PARSERS).join('|')}]...`,
  );
  process.exit(2);
}

function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

for (const name of names) {
  const end = cpuSeconds() + seconds;
  const faults = new Set();
  let inputs = 0;
  for (const { goal, text, fault } of fuzz(name, seed)) {
    inputs++;
    if (fault !== undefined && !faults.has(fault)) {
      faults.add(fault);
      console.log(
        `${name}: ${fault.slice(0, 2000)}\n  goal: ${goal}\n  text: ${JSON.stringify(text)}`,
      );
      process.exitCode = 1;
    }
    if (cpuSeconds() >= end) break;
  }
  console.log(`${name}: ${inputs} inputs in ${seconds} s, seed ${seed}, ${faults.size} faults`);
}
