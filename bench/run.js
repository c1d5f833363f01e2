// Runs the benchmark suites. See README.md.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { refuse, suiteNames } from './measure.js';

const available = readdirSync(new URL('suites', import.meta.url))
  .filter((name) => name.endsWith('.js'))
  .map((name) => name.slice(0, -3));
const unknown = suiteNames.find((name) => !available.includes(name));
if (unknown !== undefined)
  refuse(`No suite is called ${unknown}. There are: ${available.join(', ')}.`);
console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}`);
for (const name of suiteNames.length > 0 ? suiteNames : available) {
  const suite = await import(`./suites/${name}.js`);
  if (suiteNames.length > 0 || !suite.isOptional) await suite.default();
}
