// Each file of cases/ holds queries (`?- Goal`), each followed by the answers that SWI-Prolog gives.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { cases } from '../../support/prolog.js';

const FOLDER = join(import.meta.dirname, 'cases');
const program = 'out(Goal, Text) :- with_output_to(string(Text), Goal).';

for (const file of readdirSync(FOLDER)) {
  const entries = readFileSync(join(FOLDER, file), 'utf8').split(/^\?- /m).slice(1);
  const rows = entries.map((entry) => {
    const [query, ...answers] = entry.trimEnd().split('\n');
    return [query, query, answers[0] === 'false' ? [] : answers];
  });
  cases(`${basename(file, '.txt')}:`, rows, { program });
}
